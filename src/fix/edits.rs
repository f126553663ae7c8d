//! Sorted, disjoint replacements in one text.

use crate::wikitext::Span;

#[derive(Clone)]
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

    /// Where a span lies afterwards. It grows by what is inserted at its ends.
    pub fn moved(&self, span: Span) -> Span {
        let shift = |offset: usize, counts: &dyn Fn(Span) -> bool| {
            let passed = self.0.iter().filter(|(edited, _)| counts(*edited));
            passed.fold(offset, |offset, (edited, replacement)| {
                (offset + replacement.len()).saturating_sub(edited.len())
            })
        };
        let start = shift(span.start, &|edited| {
            edited.end <= span.start && edited.start < span.start
        });
        Span::new(
            start,
            shift(span.end, &|edited| {
                edited.start < span.end || edited == Span::empty(span.end)
            })
            .max(start),
        )
    }
}
