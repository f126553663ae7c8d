//! Cuts expanded text, and replaces stretches of it, without losing where the rest came from.

use std::ops::Range;

use crate::expand::expander::Expander;
use crate::expand::{CallSite, Coding, Piece, Printer, Text};
use crate::wikitext::Span;

impl<'a> Expander<'a> {
    /// The text before the first place, that of the place, the text up to the next, and so on.
    /// The places are in order, and count in the flattened text.
    pub(in crate::expand::extensions) fn cut(
        &mut self,
        text: Text<'a>,
        places: &[Range<usize>],
    ) -> Vec<Text<'a>> {
        let mut cuts = places
            .iter()
            .flat_map(|place| [place.start, place.end])
            .peekable();
        let (mut parts, start, mut offset) = (Vec::new(), self.pieces.len(), 0);
        for piece in text {
            let mut rest = *piece;
            while let Some(cut) = cuts.next_if(|cut| *cut < offset + rest.text.len()) {
                let length = cut.saturating_sub(offset);
                self.pieces
                    .extend((length > 0).then(|| rest.part(0..length)));
                parts.push(self.take(start));
                (rest, offset) = (rest.part(length..rest.text.len()), offset + length);
            }
            self.pieces.push(rest);
            offset += rest.text.len();
        }
        parts.push(self.take(start));
        parts.resize(2 * places.len() + 1, &[]);
        self.record.work += places.len() / 2;
        parts
    }

    /// `replace` is given the number of a place and its text, and prints what stands there instead.
    pub(in crate::expand::extensions) fn splice(
        &mut self,
        text: Text<'a>,
        places: &[Range<usize>],
        mut replace: impl FnMut(&mut Self, usize, Text<'a>),
    ) -> Text<'a> {
        if places.is_empty() {
            return text;
        }
        let (parts, start) = (self.cut(text, places), self.pieces.len());
        for (number, part) in parts.into_iter().enumerate() {
            match number % 2 {
                _ if self.is_exhausted() => break,
                0 => self.repeat(part),
                _ => replace(self, number / 2, part),
            }
        }
        let mut pieces = self.pieces.split_off(start);
        pieces.dedup_by(|next, last| joined(last, next).map(|both| *last = both).is_some());
        self.arena.alloc_slice_copy(&pieces)
    }

    /// Each place is written in a coding, and has its meaning beside it.
    pub(in crate::expand::extensions) fn decode(
        &mut self,
        call_site: CallSite<'a>,
        text: Text<'a>,
        coding: Coding,
        meanings: &[(Range<usize>, impl AsRef<str>)],
    ) -> Text<'a> {
        let places = Vec::from_iter(meanings.iter().map(|(place, _)| place.clone()));
        self.splice(text, &places, |expander, number, written| {
            let meaning = meanings[number].1.as_ref();
            match written.first().and_then(Piece::before_escaping) {
                Some(original) if original.text == meaning => expander.pieces.push(*original),
                _ => expander.print(call_site, Printer::Decoded(coding), meaning, written),
            }
        })
    }
}

/// One piece for two that were typed side by side.
fn joined<'a>(first: &Piece<'a>, second: &Piece<'a>) -> Option<Piece<'a>> {
    let ((frame, left), (other_frame, right)) = (first.typed()?, second.typed()?);
    (std::ptr::eq(frame, other_frame) && left.end == right.start).then(|| Piece {
        text: Span::new(left.start, right.end).of(frame.document.text()),
        ..*first
    })
}
