//! The faults that a trial found, sorted so that those at one place are quick to find.

use super::pending::Place;
use crate::finding::Rule;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Found {
    pub rule: &'static Rule,
    pub place: Place,
    /// Whether its own first proposal edits another page.
    pub edits_elsewhere: bool,
}

pub(super) struct Faults {
    sorted: Vec<Found>,
    /// The length of the longest place.
    longest: usize,
}

impl FromIterator<Found> for Faults {
    fn from_iter<I: IntoIterator<Item = Found>>(faults: I) -> Self {
        let mut sorted = Vec::from_iter(faults);
        sorted.sort_unstable();
        sorted.dedup();
        let longest = sorted.iter().map(|found| found.place.span.len()).max();
        Self {
            longest: longest.unwrap_or(0),
            sorted,
        }
    }
}

impl Faults {
    pub fn iter(&self) -> impl Iterator<Item = &Found> {
        self.sorted.iter()
    }

    /// The faults of a rule that share a byte or an edge with a place.
    pub fn touching(&self, rule: &'static Rule, place: &Place) -> impl Iterator<Item = &Found> {
        let count_before = |offset| {
            self.sorted.partition_point(|found| {
                (found.rule, &found.place.title, found.place.span.start)
                    < (rule, &place.title, offset)
            })
        };
        let span = place.span;
        let near =
            count_before(span.start.saturating_sub(self.longest))..count_before(span.end + 1);
        self.sorted[near]
            .iter()
            .filter(move |found| found.place.span.touches(span))
    }
}
