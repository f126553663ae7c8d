//! A range of bytes in a page's text.

use std::ops::Range;

use super::{trim_end, trim_start};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    pub fn empty(at: usize) -> Self {
        Self::new(at, at)
    }

    pub fn len(self) -> usize {
        self.end.saturating_sub(self.start)
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    pub fn of(self, text: &str) -> &str {
        text.get(self.range()).unwrap_or_default()
    }

    pub fn contains(self, inner: Self) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }

    /// Whether the two share a byte or an edge.
    pub fn touches(self, other: Self) -> bool {
        self.start <= other.end && other.start <= self.end
    }

    /// Whether each starts before the other ends.
    pub fn overlaps(self, other: Self) -> bool {
        self.start < other.end && other.start < self.end
    }

    /// This stretch of the text after replacements, which are sorted, disjoint and inside it.
    pub fn edited(self, text: &str, edits: &[(Self, String)]) -> String {
        let mut after = String::new();
        let mut kept_from = self.start;
        for (span, replacement) in edits {
            after += Self::new(kept_from, span.start).of(text);
            after += replacement;
            kept_from = span.end;
        }
        after + Self::new(kept_from, self.end).of(text)
    }

    /// A range that counts from this span's start.
    pub fn part(self, range: Range<usize>) -> Self {
        Self::new(self.start + range.start, self.start + range.end)
    }

    /// Without the white space at either end.
    pub fn trimmed(self, text: &str) -> Self {
        let rest = trim_start(self.of(text));
        let start = self.end - rest.len();
        Self::new(start, start + trim_end(rest).len())
    }
}
