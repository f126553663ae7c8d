//! How much a run looked at, what stood in its way, and what it did not look into.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::expand::Reason;

#[derive(Clone, Debug, Default)]
pub(crate) struct Coverage {
    pub calls: u64,
    /// Linted templates that hold some of those calls.
    pub templates: u64,
    /// Those of them in a wiki where no page reaches any template's calculation.
    pub templates_without_callers: u64,
    pub decided: u64,
    pub swallowed_errors: u64,
    /// What missing pages left undecided in an input that looks like a whole wiki.
    pub undecided_unless_whole: u64,
    undecided: BTreeMap<UndecidedCause, u64>,
    /// By cause and name: the count, and the first page by the alphabet.
    unchecked: BTreeMap<(Gap, String), (u64, String)>,
}

/// A template, module, function or setting that left evaluations undecided.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct UndecidedCause {
    pub reason: Reason,
    pub name: String,
    /// The flag or the key that would decide them.
    pub hint: Option<&'static str>,
}

/// Why something that may calculate was not looked into.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Gap {
    Tag,
    RowTemplate,
    Modules,
    NoText,
}

pub(crate) struct Unchecked<'a> {
    pub cause: Gap,
    pub name: &'a str,
    pub count: u64,
    pub example: &'a str,
}

impl Gap {
    pub const ALL: [Self; 4] = [Self::Tag, Self::RowTemplate, Self::Modules, Self::NoText];

    pub fn name(self) -> &'static str {
        match self {
            Self::Tag => "tag",
            Self::RowTemplate => "row-template",
            Self::Modules => "modules",
            Self::NoText => "no-text",
        }
    }
}

impl Coverage {
    pub(super) fn add(&mut self, other: Self) {
        self.calls += other.calls;
        self.templates += other.templates;
        self.templates_without_callers += other.templates_without_callers;
        self.decided += other.decided;
        self.swallowed_errors += other.swallowed_errors;
        self.undecided_unless_whole += other.undecided_unless_whole;
        for (cause, count) in other.undecided {
            *self.undecided.entry(cause).or_default() += count;
        }
        for ((cause, name), (count, example)) in other.unchecked {
            self.leave_unchecked(cause, name, count, &example);
        }
    }

    pub(super) fn leave_undecided(
        &mut self,
        reason: Reason,
        name: String,
        hint: Option<&'static str>,
    ) {
        // Reports know the two as one.
        let reason = match reason {
            Reason::MissingModule => Reason::Lua,
            reason => reason,
        };
        *self
            .undecided
            .entry(UndecidedCause { reason, name, hint })
            .or_default() += 1;
    }

    pub(super) fn leave_unchecked(&mut self, cause: Gap, name: String, count: u64, page: &str) {
        let (total, example) = self.unchecked.entry((cause, name)).or_default();
        if *total == 0 || page < example.as_str() {
            *example = page.into();
        }
        *total += count;
    }

    pub fn undecided_by(&self, counts: impl Fn(&UndecidedCause) -> bool) -> u64 {
        let causes = self.undecided.iter().filter(|(cause, _)| counts(cause));
        causes.map(|(_, count)| count).sum()
    }

    /// Each with its count, the commonest first.
    pub fn undecided_causes(&self) -> Vec<(&UndecidedCause, u64)> {
        let mut causes = Vec::from_iter(self.undecided.iter().map(|(it, count)| (it, *count)));
        causes.sort_by_key(|(_, count)| Reverse(*count));
        causes
    }

    /// By cause, and then the commonest first.
    pub fn unchecked(&self) -> Vec<Unchecked<'_>> {
        let all = self
            .unchecked
            .iter()
            .map(|((cause, name), (count, example))| Unchecked {
                cause: *cause,
                name,
                count: *count,
                example,
            });
        let mut all = Vec::from_iter(all);
        all.sort_by_key(|unchecked| (unchecked.cause, Reverse(unchecked.count)));
        all
    }
}
