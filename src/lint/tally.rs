//! What the pages seen so far have given. Merging gives the same result in any order.

use std::cmp::Reverse;
use std::collections::hash_map::Entry as Slot;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::coverage::Coverage;
use crate::finding::{Certainty, Finding, Severity};
use crate::fix::{Caller, Pending};
use crate::input::Problem;
use crate::wiki::Title;
use crate::wikitext::Span;

/// How many different calls of a template its fixes are checked on.
const MOST_CALLERS: usize = 100;

/// One cause: a rule at a place.
pub(super) type Cause = (Title, Span, &'static str);

/// Of the pages that bring up one cause, the least by this order gives the finding.
pub(super) type Rank = (Reverse<(Certainty, Severity)>, String);

pub(super) struct Entry {
    pub finding: Finding,
    pub pending: Option<Pending>,
    pub rank: Rank,
    pub affected: BTreeSet<String>,
}

#[derive(Default)]
pub(super) struct Tally {
    pub entries: FxHashMap<Cause, Entry>,
    /// For each template, the calls with the lowest hashes: a sample that does not depend on the
    /// order of pages.
    pub callers: FxHashMap<Title, BTreeMap<u64, Caller>>,
    pub used_suppressions: FxHashSet<(Title, Span)>,
    pub coverage: Coverage,
    pub warnings: Vec<Problem>,
}

impl Entry {
    pub fn affect(
        &mut self,
        pages: impl IntoIterator<Item = String>,
        count: u64,
        max_pages: usize,
    ) {
        self.finding.affected_count += count;
        self.affected.extend(pages);
        while max_pages > 0 && self.affected.len() > max_pages {
            self.affected.pop_last();
        }
    }

    fn absorb(&mut self, mut other: Self, max_pages: usize) {
        if other.rank < self.rank {
            std::mem::swap(self, &mut other);
        }
        self.affect(other.affected, other.finding.affected_count, max_pages);
    }
}

impl Tally {
    pub fn add(&mut self, cause: Cause, entry: Entry, max_pages: usize) {
        match self.entries.entry(cause) {
            Slot::Occupied(known) => known.into_mut().absorb(entry, max_pages),
            Slot::Vacant(slot) => drop(slot.insert(entry)),
        }
    }

    pub fn add_caller(&mut self, template: &Title, hash: u64, caller: impl FnOnce() -> Caller) {
        if !self.callers.contains_key(template) {
            self.callers.insert(template.clone(), BTreeMap::new());
        }
        let Some(callers) = self.callers.get_mut(template) else {
            return;
        };
        if callers.len() < MOST_CALLERS
            || callers
                .last_key_value()
                .is_some_and(|(last, _)| hash <= *last)
        {
            let caller = caller();
            if callers.get(&hash).is_none_or(|known| caller < *known) {
                callers.insert(hash, caller);
            }
            if callers.len() > MOST_CALLERS {
                callers.pop_last();
            }
        }
    }

    pub fn merge(mut self, other: Self, max_pages: usize) -> Self {
        other
            .entries
            .into_iter()
            .for_each(|(cause, entry)| self.add(cause, entry, max_pages));
        for (template, callers) in other.callers {
            callers
                .into_iter()
                .for_each(|(hash, caller)| self.add_caller(&template, hash, || caller));
        }
        self.used_suppressions.extend(other.used_suppressions);
        self.coverage.add(other.coverage);
        self.warnings.extend(other.warnings);
        self
    }
}
