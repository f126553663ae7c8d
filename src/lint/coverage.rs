//! How much a run looked at, and what stood in its way.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::expand::Reason;

#[derive(Clone, Debug, Default)]
pub(crate) struct Coverage {
    pub calls: u64,
    /// Linted templates that hold some of those calls.
    pub templates: u64,
    /// Those of them in a wiki where no page reaches any template's calculation.
    pub templates_without_callers: u64,
    pub decided: u64,
    /// By reason, and by the name of the template, module or function.
    undecided: FxHashMap<(Reason, String), u64>,
}

impl Coverage {
    pub(super) fn add(&mut self, other: Self) {
        self.calls += other.calls;
        self.templates += other.templates;
        self.templates_without_callers += other.templates_without_callers;
        self.decided += other.decided;
        for (cause, count) in other.undecided {
            *self.undecided.entry(cause).or_default() += count;
        }
    }

    pub(super) fn leave_undecided(&mut self, reason: Reason, name: impl FnOnce() -> String) {
        // A template without a caller is not something that a reader sees.
        if reason != Reason::Parameter {
            *self.undecided.entry((reason, name())).or_default() += 1;
        }
    }

    pub fn undecided_for(&self, reason: Reason) -> u64 {
        let causes = self.undecided.iter().filter(|((own, _), _)| *own == reason);
        causes.map(|(_, count)| count).sum()
    }

    /// Each with its name and count, the commonest first.
    pub fn undecided_causes(&self) -> Vec<(Reason, &str, u64)> {
        let mut causes: Vec<_> = self
            .undecided
            .iter()
            .map(|((reason, name), count)| (*reason, name.as_str(), *count))
            .collect();
        causes.sort_unstable_by_key(|&(reason, name, count)| (Reverse(count), reason, name));
        causes
    }
}
