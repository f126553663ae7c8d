//! Works out, once, which calls can lead to a calculation. The others need no expanding unless
//! their value is used.

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::traits::{Goal, LaidOut, Layout, Names, Traits, hash_of, only};
use super::vocabulary::{Expands, Extension};
use super::{Document, Function, Head, Library, TextFunction};
use crate::expr::is_numeric;
use crate::wikitext::{BLANKS, Call, Node};

impl Document {
    /// Whether expanding this page can reach `#expr` or `#ifexpr`. A computed name counts as
    /// reaching one.
    pub fn calculates(&self, library: &Library) -> bool {
        self.reaches(Goal::Calculation, library)
    }

    pub(super) fn reaches(&self, goal: Goal, library: &Library) -> bool {
        let verdict = &self.reaches[goal as usize];
        if let Some(known) = verdict.get() {
            return *known;
        }
        let mut search = Search {
            goal,
            library,
            seen: FxHashSet::default(),
            waiting: vec![self],
        };
        let is_found = search.finds_goal();
        *verdict.get_or_init(|| is_found)
    }

    /// The templates that it names, and that calculate.
    pub fn calculating_callees<'l>(
        &self,
        library: &'l Library,
    ) -> impl Iterator<Item = &'l Document> {
        self.heads(library).iter().filter_map(|head| match head {
            Head::Template(number) if library.head_reaches(head, Goal::Calculation) => {
                Some(library.document(*number))
            }
            _ => None,
        })
    }

    /// Whether the call itself can, whatever its arguments do.
    pub(super) fn call_reaches(&self, call: &Call, goal: Goal, library: &Library) -> bool {
        library.head_reaches(self.head(call, library), goal)
    }

    /// Whether expanding these nodes can reach a calculation, parameters aside.
    pub fn nodes_calculate(&self, nodes: &[Node], library: &Library) -> bool {
        self.nodes_reach(nodes, Goal::Calculation, library)
    }

    pub(super) fn nodes_reach(&self, nodes: &[Node], goal: Goal, library: &Library) -> bool {
        nodes.iter().any(|node| match node {
            Node::Call(call) | Node::Parameter(call) => {
                self.traits_of(call, goal, library).reaches_goal
            }
            Node::Tag(tag) => self.nodes_reach(&tag.body, goal, library),
            Node::Text(_) | Node::TooDeep(_) => false,
        })
    }

    pub(super) fn traits_of(&self, call: &Call, goal: Goal, library: &Library) -> Traits {
        self.traits[goal as usize].get_or_init(|| {
            let mut traits = vec![Traits::default(); self.tree.call_count];
            self.work_out(&self.tree.nodes, goal, library, &mut traits);
            traits
        })[call.index]
    }

    /// Worked out once, since citations hand a hundred arguments on, a hundred times a page.
    pub(super) fn layout_of(&self, call: &Call, library: &Library) -> Option<&Layout> {
        let layouts = self.layouts.get_or_init(|| {
            std::iter::repeat_with(OnceLock::new)
                .take(self.tree.call_count)
                .collect()
        });
        layouts[call.index]
            .get_or_init(|| self.lay_out(call, library))
            .as_ref()
    }

    fn lay_out(&self, call: &Call, library: &Library) -> Option<Layout> {
        let (mut layout, mut positions) = (Layout::new(), 1u32..);
        for (place, part) in (0..).zip(&call.arguments) {
            let name: Box<str> = match part.key() {
                Some(key) => Node::plain_text(key, self.text())?
                    .trim_matches(BLANKS)
                    .into(),
                None => positions.next()?.to_string().into(),
            };
            layout.push(LaidOut {
                hash: hash_of(&name),
                name,
                place,
                traits: self.traits_of_nodes(part.value(), library),
            });
        }
        layout.sort_unstable_by_key(|argument| (argument.hash, argument.place));
        Some(layout)
    }

    fn traits_of_nodes(&self, nodes: &[Node], library: &Library) -> Traits {
        let traits = nodes.iter().map(|node| match node {
            Node::Call(call) | Node::Parameter(call) => {
                self.traits_of(call, Goal::Calculation, library)
            }
            Node::Tag(tag) => self.traits_of_nodes(&tag.body, library),
            Node::Text(_) | Node::TooDeep(_) => Traits::default(),
        });
        traits.fold(Traits::default(), |all, one| all | one)
    }

    fn names_of(&self, parameter: &Call) -> Names {
        Node::plain_text(&parameter.name.nodes, self.text())
            .map_or(Names::MAX, |name| only(hash_of(name.trim_matches(BLANKS))))
    }

    /// A comparison with a word is a plain comparison of texts, about which there is nothing to
    /// say.
    fn may_compare_numbers(&self, call: &Call, library: &Library) -> bool {
        let may_be_number = |nodes| {
            Node::plain_text(nodes, self.text())
                .is_none_or(|text| text.contains('&') || is_numeric(&text))
        };
        match self.function(call, library) {
            Some((Function::IfEq, _)) => call
                .arguments
                .first()
                .is_some_and(|right| may_be_number(&right.nodes)),
            _ => call
                .arguments
                .iter()
                .any(|case| may_be_number(case.key().unwrap_or(&case.nodes))),
        }
    }

    fn own_traits(&self, call: &Call, goal: Goal, library: &Library) -> Traits {
        let function = self.function(call, library).map(|(function, _)| function);
        let reads_all = match function {
            Some(Function::Extension(extension)) => extension.reads_all_arguments(),
            other => matches!(other, Some(Function::Invoke(_))),
        };
        Traits {
            reaches_goal: self.call_reaches(call, goal, library),
            compares: function.is_some_and(Function::compares)
                && self.may_compare_numbers(call, library),
            parameters: if reads_all { Names::MAX } else { 0 },
        }
    }

    fn work_out(
        &self,
        nodes: &[Node],
        goal: Goal,
        library: &Library,
        traits: &mut [Traits],
    ) -> Traits {
        let mut all = Traits::default();
        for node in nodes {
            let (call, own) = match node {
                Node::Call(call) => (call, self.own_traits(call, goal, library)),
                Node::Parameter(call) => (
                    call,
                    Traits {
                        parameters: self.names_of(call),
                        ..Traits::default()
                    },
                ),
                Node::Tag(tag) => {
                    all = all | self.work_out(&tag.body, goal, library, traits);
                    continue;
                }
                Node::Text(_) | Node::TooDeep(_) => continue,
            };
            traits[call.index] = call.parts().fold(own, |own, part| {
                own | self.work_out(&part.nodes, goal, library, traits)
            });
            all = all | traits[call.index];
        }
        all
    }
}

/// A walk over the templates that a page calls, and those that they call.
struct Search<'s> {
    goal: Goal,
    library: &'s Library<'s>,
    seen: FxHashSet<usize>,
    waiting: Vec<&'s Document>,
}

impl Search<'_> {
    fn finds_goal(&mut self) -> bool {
        while let Some(document) = self.waiting.pop() {
            // A number that compares oddly counts as a calculation, so that its page is expanded.
            let is_odd =
                matches!(self.goal, Goal::Calculation | Goal::Store) && document.has_odd_number();
            if is_odd
                || document
                    .heads(self.library)
                    .iter()
                    .any(|head| self.is_goal(head))
            {
                return true;
            }
        }
        for document in self
            .seen
            .iter()
            .map(|number| self.library.document(*number))
        {
            document.reaches[self.goal as usize].get_or_init(|| false);
            if self.goal == Goal::Calculation {
                self.library.note_inert(document);
            }
        }
        false
    }

    /// A template of which that is not known yet is put by for later.
    fn is_goal(&mut self, head: &Head) -> bool {
        let (library, goal) = (self.library, self.goal);
        match *head {
            Head::Template(number) if goal == Goal::Calculation && library.is_inert(number) => {
                false
            }
            Head::Template(number) if self.seen.insert(number) => {
                let callee = library.document(number);
                let known = callee.reaches[goal as usize].get();
                self.waiting.extend(known.is_none().then_some(callee));
                known == Some(&true)
            }
            Head::Template(_) => false,
            Head::Function(Function::Invoke(Expands::Calls(list)), _)
                if goal.follows_modules() && !library.runs_every_module =>
            {
                library.heads_of_list(list).any(|head| self.is_goal(&head))
            }
            Head::Computed => library.follows_templates,
            _ => library.head_reaches(head, goal),
        }
    }
}

impl Library<'_> {
    pub(super) fn head_reaches(&self, head: &Head, goal: Goal) -> bool {
        match *head {
            Head::Function(Function::Invoke(_), _) if self.runs_every_module => true,
            Head::Function(Function::Invoke(Expands::Calls(list)), _) if goal.follows_modules() => {
                self.heads_of_list(list)
                    .any(|head| self.head_reaches(&head, goal))
            }
            Head::Function(Function::Time(_), first) => {
                !first.is_alone && matches!(goal, Goal::Calculation | Goal::Store)
            }
            // It may format a number that Lua has printed with an exponent.
            Head::Function(_, first) if first.holds_module => {
                matches!(goal, Goal::Calculation | Goal::Store)
            }
            Head::Function(function, _) => function_reaches(function, goal),
            Head::Template(number) if goal == Goal::Calculation && self.is_inert(number) => false,
            Head::Template(number) => self.document(number).reaches(goal, self),
            Head::Computed => true,
            // A template that is not at hand may set anything.
            Head::Unknown(_) => matches!(goal, Goal::Setting | Goal::Store),
            Head::Variable(_) | Head::Missing(_) | Head::Literal => false,
        }
    }
}

fn function_reaches(function: Function, goal: Goal) -> bool {
    let extension = match function {
        Function::Extension(extension) => Some(extension),
        _ => None,
    };
    match goal {
        Goal::Calculation => {
            function.calculates()
                || function == Function::Invoke(Expands::Maybe)
                || extension.is_some_and(Extension::calls_any_page)
        }
        Goal::Comparison => {
            function.compares()
                || matches!(
                    function,
                    Function::Text(TextFunction::PadLeft | TextFunction::PadRight)
                )
        }
        Goal::Setting => function.may_set_anything() || extension.is_some_and(Extension::sets),
        Goal::Store => {
            extension.is_some_and(Extension::uses_store)
                || function.calculates()
                || function.may_set_anything()
        }
    }
}
