//! What the pages seen so far have given. Merging gives the same result in any order.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::collections::hash_map::Entry as Slot;

use rustc_hash::{FxHashMap, FxHashSet};

use super::coverage::Coverage;
use crate::check::{Users, identities_of};
use crate::evidence::{Alias, Fault, SharedCause};
use crate::finding::{Certainty, Finding, Identity, Severity};
use crate::fix::Pending;
use crate::input::Problem;
use crate::wiki::Title;
use crate::wikitext::Span;

/// What one finding is about.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Cause {
    At(Place),
    /// With the page, unless the whole wiki shares it.
    Shared(&'static str, Option<Title>, String),
}

/// A rule, at a place.
pub(super) type Place = (&'static str, Title, Span);

pub(super) fn place_of(alias: Alias) -> Place {
    (
        alias.rule.name,
        alias.document.page.title.clone(),
        alias.span,
    )
}

impl Cause {
    pub fn of(fault: &Fault) -> Self {
        let (rule, title) = (fault.rule.name, &fault.document.page.title);
        match &fault.shared_cause {
            None => Self::At(place_of(fault.alias())),
            Some(SharedCause::OnPage(name)) => {
                Self::Shared(rule, Some(title.clone()), name.clone())
            }
            Some(SharedCause::OnWiki(name)) => Self::Shared(rule, None, name.clone()),
        }
    }
}

/// Of the pages that bring up one cause, the least by this order gives the finding.
pub(super) type Rank = (Reverse<(Certainty, Severity)>, String);

pub(super) struct Entry {
    pub finding: Finding,
    pub pending: Option<Pending>,
    pub rank: Rank,
    pub affected: BTreeSet<String>,
    pub aliases: FxHashMap<Place, Vec<Identity>>,
}

#[derive(Default)]
pub(super) struct Tally {
    /// Boxed, since a table grows by doubling.
    pub entries: FxHashMap<Cause, Box<Entry>>,
    pub users: Users,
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

    /// Notes what baselines may know one of its faults by.
    pub fn add_aliases(&mut self, aliases: &[Alias]) {
        for alias in aliases {
            self.aliases
                .entry(place_of(*alias))
                .or_insert_with(|| identities_of(*alias));
        }
    }

    fn absorb(&mut self, mut other: Self, max_pages: usize) {
        if other.rank < self.rank {
            std::mem::swap(self, &mut other);
        }
        self.aliases.extend(other.aliases);
        self.affect(other.affected, other.finding.affected_count, max_pages);
    }
}

impl Tally {
    pub fn add(&mut self, cause: Cause, entry: Box<Entry>, max_pages: usize) {
        match self.entries.entry(cause) {
            Slot::Occupied(known) => known.into_mut().absorb(*entry, max_pages),
            Slot::Vacant(slot) => drop(slot.insert(entry)),
        }
    }

    /// All but the shared causes of which each place has a finding of its own. One caller can tell
    /// more of a place than the others do.
    pub fn take_entries(&mut self) -> Vec<Entry> {
        let has_own_finding = |place: &Place| self.entries.contains_key(&Cause::At(place.clone()));
        let repeats_others = |cause: &Cause, entry: &Entry| {
            matches!(cause, Cause::Shared(..))
                && entry.finding.certainty != Certainty::Observed
                && entry.aliases.keys().all(has_own_finding)
        };
        let repeated: FxHashSet<Cause> = self
            .entries
            .iter()
            .filter(|(cause, entry)| repeats_others(cause, entry))
            .map(|(cause, _)| cause.clone())
            .collect();
        let count = self.entries.len();
        let entries = std::mem::take(&mut self.entries)
            .into_iter()
            .filter(|(cause, _)| !repeated.contains(cause));
        let mut kept = Vec::with_capacity(count);
        kept.extend(entries.map(|(_, entry)| *entry));
        kept
    }

    pub fn merge(mut self, other: Self, max_pages: usize) -> Self {
        other
            .entries
            .into_iter()
            .for_each(|(cause, entry)| self.add(cause, entry, max_pages));
        self.users.merge(other.users);
        self.used_suppressions.extend(other.used_suppressions);
        self.coverage.add(other.coverage);
        self.warnings.extend(other.warnings);
        self
    }
}
