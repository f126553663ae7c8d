//! What becomes of the arguments and the arms of a call whose result is not known.

use super::tokens::likely_tokens;
use super::{Called, Demand, Expander, First};
use crate::expand::{CallSite, Frame, Obstacle, Piece, Role, Source, Text, Unknown, piece};
use crate::wikitext::Node;

impl<'a> Expander<'a> {
    /// A call of a template or a module that is not at hand, and may set any variable.
    pub fn unknown_template(&mut self, call_site: CallSite<'a>, obstacle: impl Into<Obstacle<'a>>) {
        let obstacle = call_site.meets(obstacle);
        self.store.forget_all(obstacle);
        self.unknown_call(call_site, obstacle);
    }

    /// Calculations in a function's arguments can be faulty whatever becomes of them.
    pub(super) fn unknown_function(&mut self, call: Called<'a>, obstacle: Obstacle<'a>) {
        let Called { function, site, .. } = call;
        let obstacle = site.meets(obstacle);
        if super::forget::may_set_any_name(function) {
            self.store.forget_all(obstacle);
        }
        let written_first = match call.first {
            First::Written(first) => Some((0, first.nodes(site.call))),
            First::Expanded(_) | First::Absent => None,
        };
        let others = (1..).zip(site.call.arguments.iter().map(|part| &part.nodes[..]));
        let (unsure, steering): (Vec<_>, Vec<_>) = (written_first.into_iter().chain(others))
            .partition(|(number, _)| may_reach_result(function.role(*number)));
        let runs = |(number, nodes)| (function.role(number) != Role::Unused).then_some(nodes);
        self.leave_unexpanded(site.frame, steering.into_iter().filter_map(runs), obstacle);
        let frame = self.with_unknown_tokens(site.frame, likely_tokens(call).into_iter(), obstacle);
        let passed = self.pass_on(frame, unsure.into_iter().map(|(_, nodes)| nodes), obstacle);
        let first = may_reach_result(function.role(0)).then_some(call.first_text());
        let passed = [first.unwrap_or_default(), passed].concat();
        self.push_unknown(Unknown {
            passed: self.arena.alloc_slice_copy(&passed),
            ..Unknown::because(obstacle)
        });
    }

    /// None stands for an arm that is left out, and gives nothing.
    pub fn unknown_branch(
        &mut self,
        call_site: CallSite<'a>,
        obstacle: Obstacle<'a>,
        arms: &[Option<&'a [Node]>],
        demand: Demand,
    ) {
        let obstacle = call_site.meets(obstacle);
        let arms = arms.iter().map(|arm| arm.unwrap_or_default());
        if !call_site.frame.is_root() {
            self.leave_unexpanded(call_site.frame, arms, obstacle);
            return self.push_unknown(Unknown {
                may_unbalance: true,
                ..Unknown::because(obstacle)
            });
        }
        let arms: Vec<Text> = arms
            .map(|arm| {
                self.speculate(obstacle, |expander| {
                    expander.trimmed(arm, call_site.frame, demand)
                })
            })
            .collect();
        self.push_unknown(Unknown {
            arms: self.arena.alloc_slice_copy(&arms),
            ..Unknown::because(obstacle)
        });
    }

    pub fn unknown_call(&mut self, call_site: CallSite<'a>, obstacle: impl Into<Obstacle<'a>>) {
        let arguments = call_site.call.arguments.iter().map(|part| &part.nodes[..]);
        self.pass_to_unknown(call_site.frame, arguments, call_site.meets(obstacle));
    }

    /// Calculations in the arguments can be faulty whatever becomes of them.
    pub fn pass_to_unknown(
        &mut self,
        frame: &'a Frame<'a>,
        arguments: impl Iterator<Item = &'a [Node]>,
        obstacle: Obstacle<'a>,
    ) {
        let passed = self.pass_on(frame, arguments, obstacle);
        self.push_unknown(Unknown {
            passed,
            ..Unknown::because(obstacle)
        });
    }

    /// What arguments that may or may not run give. Only the shown page's own are expanded.
    pub fn pass_on(
        &mut self,
        frame: &'a Frame<'a>,
        arguments: impl Iterator<Item = &'a [Node]>,
        obstacle: Obstacle<'a>,
    ) -> Text<'a> {
        if !frame.is_root() {
            self.leave_unexpanded(frame, arguments, obstacle);
            return &[];
        }
        let demand = self.demand_of_page();
        let passed = self.speculate(obstacle, |expander| {
            arguments.for_each(|nodes| expander.nodes(nodes, frame, demand))
        });
        // Calls that `<esc>` has kept from running may be run by whatever gets them.
        self.record.undecided.extend(
            passed
                .iter()
                .any(Piece::is_escaped_brace)
                .then_some(obstacle),
        );
        passed
    }

    /// For text that may or may not run: what it could set is unknown, and what it could calculate
    /// is undecided.
    pub fn leave_unexpanded(
        &mut self,
        frame: &'a Frame<'a>,
        texts: impl Iterator<Item = &'a [Node]>,
        obstacle: Obstacle<'a>,
    ) {
        let mut may_calculate = false;
        for nodes in texts {
            may_calculate |= self.may_calculate(nodes, frame);
            self.forget_what_sets(nodes, frame, obstacle);
        }
        self.record
            .undecided
            .extend(may_calculate.then_some(obstacle));
    }

    /// For an unknown that may read any argument of a template. Those that the shown page gives are
    /// expanded when the template ends.
    pub fn leave_arguments_unread(&mut self, frame: &'a Frame<'a>, obstacle: Obstacle<'a>) {
        let unread = frame.arguments.iter().filter(|it| it.value.get().is_none());
        let mut unread = unread.filter(|it| !it.frame.is_root()).peekable();
        if let Some(caller) = unread.peek().map(|argument| argument.frame) {
            self.leave_unexpanded(caller, unread.map(|it| it.part.value()), obstacle);
        }
    }

    /// If an unknown is among the latest pieces, it may stand for text that reads these arguments.
    pub(super) fn pass_to_any_unknown_since(
        &mut self,
        start: usize,
        frame: &'a Frame<'a>,
        arguments: impl Iterator<Item = &'a [Node]>,
    ) {
        let Some(obstacle) = piece::obstacle_in(&self.pieces[start..]) else {
            return;
        };
        let passed = self.pass_on(frame, arguments, obstacle);
        // The result of a calculation could show only their errors.
        let unknowns = self.pieces[start..].iter_mut();
        let taker = unknowns
            .filter_map(|piece| Some((piece.unknown()?, piece)))
            .min_by_key(|(unknown, _)| unknown.evaluation.is_some());
        if let Some((unknown, piece)) = taker.filter(|_| !passed.is_empty()) {
            piece.source = Source::Unknown(
                self.arena.alloc(Unknown {
                    passed: self
                        .arena
                        .alloc_slice_copy(&[unknown.passed, passed].concat()),
                    ..*unknown
                }),
            );
        }
    }

    /// Whether some nodes, or the arguments that they read, may calculate.
    fn may_calculate(&self, nodes: &[Node], frame: &Frame) -> bool {
        let summary = frame.document.summary_of_nodes(nodes, self.library);
        let reads_what_matters = summary.parameters & frame.arguments_that_matter != 0;
        summary.effects.may_calculate()
            || reads_what_matters && frame.argument_effects.may_calculate()
    }

    /// Expands what may or may not run, for want of `obstacle`. Only the shown page's own text is
    /// worth that: each template has its own check.
    pub fn speculate(
        &mut self,
        obstacle: Obstacle<'a>,
        expand: impl FnOnce(&mut Self),
    ) -> Text<'a> {
        let (was_speculating, mark) = (
            std::mem::replace(&mut self.is_speculating, true),
            self.store.mark(),
        );
        let text = self.capture(expand);
        self.is_speculating = was_speculating;
        self.store.forget_since(mark, obstacle);
        text
    }
}

/// Whether the text of an argument may be part of what the function gives, now or later.
fn may_reach_result(role: Role) -> bool {
    use Role::*;
    match role {
        Tried | Alternative | Branch(_) | Case | Repeated | Shown | Lazy | Stored | Saved
        | Style | Passed | Pattern | Unknown => true,
        Expression | Condition | Compared | Date | Setting | DefinedVariable | Page
        | ExistingPage | Tag | Module | ModuleFunction | Token | Unused => false,
    }
}
