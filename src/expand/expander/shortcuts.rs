//! All that the modes other than [`Mode::Full`] leave out, and why they may.

use super::{Demand, Expander};
use crate::expand::summary::{CallSummary, only};
use crate::expand::{Argument, CallSite, Effects, Frame, Mode};
use crate::wikitext::Node;

/// A module with no effects but these can only show or swallow what it is handed.
const OF_ANY_MODULE: Effects = Effects::RUNS_MODULE
    .union(Effects::READS_ALL_ARGUMENTS)
    .union(Effects::RUNS_UNKNOWN_CODE);

impl<'a> Expander<'a> {
    pub(super) fn nodes_of_page(&mut self, nodes: &'a [Node], root: &'a Frame<'a>) {
        let (mode, unskimmed) = (self.options.mode, self.options.unskimmed);
        if mode != Mode::Skim || unskimmed.is_empty() {
            return self.nodes(nodes, root, self.demand_of_page());
        }
        for node in nodes {
            let is_exact = unskimmed.binary_search(&node.span()).is_ok();
            self.options.mode = if is_exact { Mode::Selective } else { mode };
            self.nodes(std::slice::from_ref(node), root, self.demand_of_page());
        }
    }

    /// For text that goes straight to the page, if it goes anywhere.
    pub fn demand_of_page(&self) -> Demand {
        match self.options.mode {
            Mode::Full => Demand::Value,
            _ => Demand::Results,
        }
    }

    /// Functions see only a tag's marker, so the text of its body is of no use to them.
    pub fn demand_behind_marker(&self) -> Demand {
        match self.options.mode {
            Mode::Skim => Demand::Results,
            _ => Demand::Value,
        }
    }

    /// Whether a node must be expanded even where its text is not wanted.
    #[inline]
    pub(super) fn node_matters(&self, node: &Node, frame: &Frame) -> bool {
        let summary = frame.document.summary_of_node(node, self.library);
        self.matters(summary, frame)
    }

    pub(super) fn matters(&self, summary: CallSummary, frame: &Frame) -> bool {
        // Tokens and origins put pieces into the text that the summary knows nothing of.
        !frame.is_as_typed()
            || summary.parameters & frame.arguments_that_matter != 0
            || (self.goal).may_be_met(summary.effects, frame.effects_handed_to(summary))
    }

    /// Whether all that may set a variable has been expanded so far.
    pub(super) fn follows_store(&self) -> bool {
        matches!(self.options.mode, Mode::WithVariables | Mode::Full)
    }

    /// Few pages use variables, and to follow those far more calls must be expanded.
    pub fn use_store(&mut self) {
        self.record.uses_store = true;
        self.store.uses += 1;
        if !self.follows_store() {
            self.start_again = Some(Mode::WithVariables);
        }
    }

    pub(super) fn may_skim(&self, demand: Demand) -> bool {
        self.options.mode == Mode::Skim && demand != Demand::Value
    }

    /// Whether a module leads to nothing that is wanted, and has no result of a calculation read
    /// by any function.
    pub fn may_skim_module(&self, CallSite { frame, call }: CallSite<'a>, demand: Demand) -> bool {
        let summary = frame.document.summary_of(call, self.library);
        let handed = summary.effects | frame.argument_effects;
        let may_misread = !OF_ANY_MODULE.contains(summary.own_effects) && handed.may_calculate();
        let is_wanted = self.goal.may_be_met(summary.own_effects, Effects::empty());
        self.may_skim(demand) && !is_wanted && !may_misread
    }

    /// Takes those of a frame's arguments that matter to be shown.
    pub fn skim_arguments(&mut self, frame: &'a Frame<'a>, is_wanted: impl Fn(&Argument) -> bool) {
        for argument in frame.arguments {
            if only(argument.hash) & frame.arguments_that_matter != 0 && is_wanted(argument) {
                self.skim(argument);
            }
        }
    }

    pub(super) fn skim(&mut self, argument: &'a Argument<'a>) {
        self.record.mode = Mode::Skim;
        if let Some(value) = argument.value.get() {
            self.repeat(value);
        } else if !argument.is_skimmed.replace(true) {
            self.nodes(argument.part.value(), argument.frame, Demand::Skimmed);
        }
    }
}
