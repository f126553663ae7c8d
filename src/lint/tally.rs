//! What the pages seen so far have given. Merging gives the same result in any order.

use std::cmp::Reverse;
use std::collections::hash_map::Entry as Slot;
use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};
use xxhash_rust::xxh3::Xxh3Default;

use super::coverage::Coverage;
use super::limits::LimitWarnings;
use crate::check::{Remarks, Users, identities_of};
use crate::evidence::{Alias, Fault, Proviso, SharedCause};
use crate::finding::{Certainty, Finding, Identity, Severity};
use crate::fix::Pending;
use crate::wiki::Title;
use crate::wikitext::Span;

/// What one finding is about, as a hash that is too long to collide.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Cause {
    hash: [u64; 2],
    is_shared: bool,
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
            None => Self::at(&place_of(fault.alias())),
            Some(SharedCause::OnPage(name)) => Self::new((rule, Some(title), name), true),
            Some(SharedCause::OnWiki(name)) => Self::new((rule, None::<&Title>, name), true),
        }
    }

    fn at(place: &Place) -> Self {
        Self::new(place, false)
    }

    fn new(key: impl Hash, is_shared: bool) -> Self {
        let mut hasher = Xxh3Default::new();
        key.hash(&mut hasher);
        let hash = hasher.digest128();
        Self {
            hash: [(hash >> 64) as u64, hash as u64],
            is_shared,
        }
    }
}

/// Of the pages that bring up one cause, the least by this order gives the finding.
pub(super) type Rank = (Reverse<(Certainty, Severity)>, String);

pub(super) struct Entry {
    pub finding: Finding,
    pub pending: Option<Box<Pending>>,
    pub rank: Rank,
    pub proviso: Option<Box<Proviso>>,
    pub aliases: FxHashMap<Place, Vec<Identity>>,
}

#[derive(Default)]
pub(super) struct Tally {
    /// Boxed, since a table grows by doubling.
    pub entries: FxHashMap<Cause, Box<Entry>>,
    pub users: Users,
    pub remarks: Remarks,
    pub used_suppressions: FxHashSet<(Title, Span)>,
    pub coverage: Coverage,
    pub warnings: LimitWarnings,
}

impl Entry {
    pub fn affect(
        &mut self,
        pages: impl IntoIterator<Item = String>,
        count: u64,
        max_pages: usize,
    ) {
        self.finding.affected_count += count;
        self.finding.affected_pages.extend(pages);
        if max_pages > 0 && self.finding.affected_pages.len() / 2 >= max_pages {
            self.keep_first_pages(max_pages);
        }
    }

    fn keep_first_pages(&mut self, max_pages: usize) {
        let pages = &mut self.finding.affected_pages;
        pages.sort_unstable();
        pages.dedup();
        if max_pages > 0 {
            pages.truncate(max_pages);
        }
    }

    pub fn into_finding(mut self, max_pages: usize) -> Finding {
        self.keep_first_pages(max_pages);
        self.finding.aliases = self.aliases.into_values().flatten().collect();
        self.finding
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
        let pages = std::mem::take(&mut other.finding.affected_pages);
        self.affect(pages, other.finding.affected_count, max_pages);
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
        let has_own_finding = |place: &Place| self.entries.contains_key(&Cause::at(place));
        let repeats_others = |cause: &Cause, entry: &Entry| {
            cause.is_shared
                && entry.finding.certainty != Certainty::Observed
                && entry.aliases.keys().all(has_own_finding)
        };
        let repeated: FxHashSet<Cause> = self
            .entries
            .iter()
            .filter(|(cause, entry)| repeats_others(cause, entry))
            .map(|(cause, _)| *cause)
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
        self.remarks.merge(other.remarks);
        self.used_suppressions.extend(other.used_suppressions);
        self.coverage.add(other.coverage);
        self.warnings.merge(other.warnings);
        self
    }
}
