//! Where text that an extension parses again was written.

use super::{Frame, Piece};
use crate::expand::Coding;
use crate::wikitext::Span;

/// A stretch of a page, or of other text that was parsed again.
#[derive(Clone, Copy)]
pub(crate) struct Written<'a> {
    pub frame: &'a Frame<'a>,
    pub span: Span,
    /// No token in it has been replaced.
    pub is_whole: bool,
}

impl<'a> Frame<'a> {
    /// The pieces that a stretch of this frame's text is made of, and the marks among them.
    pub(in crate::expand) fn origins_of(&self, span: Span) -> impl Iterator<Item = Piece<'a>> {
        let first = self
            .origins
            .partition_point(|(at, it)| at + it.text.len() < span.start);
        let near = self.origins[first..]
            .iter()
            .take_while(move |(at, _)| *at <= span.end);
        near.filter_map(move |(at, piece)| {
            let range = span.start.saturating_sub(*at)..(span.end - at).min(piece.text.len());
            (!range.is_empty() || piece.text.is_empty()).then(|| piece.part(range))
        })
    }

    /// None unless the stretch starts and ends with text that was typed in one place.
    pub fn written(&self, span: Span) -> Option<Written<'a>> {
        let pieces = self.origins_of(span).filter(|piece| !piece.text.is_empty());
        let places = Vec::from_iter(pieces.map(|piece| piece.written()));
        let ((frame, first), (last_frame, last)) = ((*places.first()?)?, (*places.last()?)?);
        let follows = |pair: &[Option<(&Frame, Span)>]| {
            (pair[0].zip(pair[1])).is_some_and(|((_, left), (_, right))| left.end == right.start)
        };
        let is_in_order =
            std::ptr::eq(frame.document, last_frame.document) && first.start < last.end;
        is_in_order.then(|| Written {
            frame,
            span: Span::new(first.start, last.end),
            is_whole: places.windows(2).all(follows),
        })
    }

    /// The coding in which the character at an offset was written.
    pub fn coding_at(&self, offset: usize) -> Option<Coding> {
        let mut pieces = self.origins_of(Span::new(offset, offset + 1));
        Some(pieces.find(|piece| !piece.text.is_empty())?.decoded()?.0)
    }
}
