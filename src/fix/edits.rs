//! Sorted, disjoint replacements in one text.

use crate::wikitext::Span;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edits(pub Vec<(Span, String)>);

impl Edits {
    /// None if the edits overlap, are out of order, or change nothing.
    pub fn new(edits: Vec<(Span, String)>) -> Option<Self> {
        let is_ordered = edits
            .windows(2)
            .all(|pair| pair[0].0.end <= pair[1].0.start);
        (is_ordered && !edits.is_empty()).then_some(Self(edits))
    }

    pub fn extent(&self) -> Span {
        Span::new(
            self.0.first().map_or(0, |edit| edit.0.start),
            self.0.last().map_or(0, |edit| edit.0.end),
        )
    }

    /// A stretch of the text that holds all of the edits, as it reads afterwards.
    pub fn apply(&self, text: &str, within: Span) -> String {
        within.edited(text, &self.0)
    }
}

/// Tells where text lies after some edits.
pub(super) struct Shifts<'a> {
    edits: &'a Edits,
    /// The bytes that the first so many edits add, and those that they remove.
    totals: Vec<(usize, usize)>,
}

impl<'a> Shifts<'a> {
    pub fn of(edits: &'a Edits) -> Self {
        let mut totals = vec![(0, 0)];
        for (span, replacement) in &edits.0 {
            let (added, removed) = totals[totals.len() - 1];
            totals.push((added + replacement.len(), removed + span.len()));
        }
        Self { edits, totals }
    }

    /// Where a span lies afterwards. It grows by what is inserted at its ends.
    pub fn moved(&self, span: Span) -> Span {
        let shift = |offset: usize, is_passed: &dyn Fn(Span) -> bool| {
            let passed = self
                .edits
                .0
                .partition_point(|(edited, _)| is_passed(*edited));
            let (added, removed) = self.totals[passed];
            (offset + added).saturating_sub(removed)
        };
        let start = shift(span.start, &|edited| {
            edited.end <= span.start && edited.start < span.start
        });
        let end = shift(span.end, &|edited| {
            edited.start < span.end || edited == Span::empty(span.end)
        });
        Span::new(start, end.max(start))
    }
}
