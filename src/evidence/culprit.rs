//! The text that is to blame for a failure, and the way back to it from an expanded piece.

use std::ops::Range;

use crate::expand::{
    CallSite, Coding, Document, Frame, Marker, Piece, Printed, Printer, Source, flatten,
};
use crate::expr::numeric_value;
use crate::wikitext::{Node, Span};

#[derive(Clone, Copy)]
pub(crate) enum Culprit<'a> {
    /// `token` lies in `piece`. It is an argument unless it is typed in the failing call itself.
    Typed {
        frame: &'a Frame<'a>,
        piece: Span,
        token: Span,
        is_argument: bool,
    },
    /// With the text that it printed.
    Printed(&'a Printed<'a>, &'a str),
    Tag(&'a Marker<'a>),
    /// A `<ref>` after a number, or a template there that gives one or some other markup.
    Footnote(&'a Document, Span),
    Blank(CallSite<'a>),
    Unfilled(CallSite<'a>),
    /// A variable or an array that gives nothing.
    Unset(CallSite<'a>),
    /// With the link that stands for it.
    Missing(CallSite<'a>, &'a str),
    /// A call that gives nothing where a number is due.
    Silent(Span),
    /// Nothing that anybody typed is wrong by itself: this stretch of a page gives the wrong thing.
    Place(&'a Document, Span),
}

/// A token in a piece of a failing calculation's input.
pub(super) struct Suspect<'a> {
    pub piece: Piece<'a>,
    /// Within the piece.
    pub token: Range<usize>,
    pub calculation: CallSite<'a>,
    pub follows_number: bool,
}

impl<'a> Suspect<'a> {
    /// Who wrote the token. None for a result or an unknown, which nobody wrote.
    pub fn culprit(&self) -> Option<Culprit<'a>> {
        if let Some((document, span)) = self.footnote() {
            return Some(Culprit::Footnote(document, span));
        }
        if let Some((coding, _)) = self.piece.decoded()
            && let Some((frame, span)) = self.piece.written()
        {
            let as_typed = (coding == Coding::Entities).then(|| self.reference(frame, span));
            return as_typed
                .flatten()
                .or(Some(Culprit::Place(frame.document, span)));
        }
        match self.piece.source {
            Source::Typed(_) => self.typed(),
            Source::Printed(printed) => self.printed(printed),
            Source::Tag(marker) => Some(Culprit::Tag(marker)),
            Source::Unfilled(parameter) => Some(Culprit::Unfilled(parameter)),
            Source::Missing(call) => Some(Culprit::Missing(call, self.piece.text)),
            Source::Blank(parameter) => Some(Culprit::Blank(parameter)),
            Source::Unset(read) => Some(Culprit::Unset(read)),
            Source::Computed(_) | Source::NoCase(_) | Source::Unknown(_) => None,
        }
    }

    /// A reference such as `&nbsp;` is to blame as it is typed, with the text round it.
    fn reference(&self, frame: &'a Frame<'a>, reference: Span) -> Option<Culprit<'a>> {
        let span = Node::path_to(&frame.document.tree.nodes, reference)
            .last()?
            .span();
        let piece = Piece {
            text: span.of(frame.document.text()),
            source: Source::Typed(frame),
        };
        let token = reference.start - span.start..reference.end - span.start;
        Self {
            piece,
            token,
            ..*self
        }
        .typed()
    }

    /// A `<ref>` after a number, or the call there that gives one or some other markup.
    fn footnote(&self) -> Option<(&'a Document, Span)> {
        if !self.follows_number {
            return None;
        }
        let call_that_gave = |frame| {
            let call_site = self.calculation.call_leading_to(frame)?;
            Some((call_site.document(), call_site.call.span))
        };
        let is_markup = self
            .piece
            .text
            .trim_start()
            .starts_with(['<', '[', '&', '\'']);
        match self.piece.source {
            Source::Tag(marker) if marker.name.eq_ignore_ascii_case("ref") => {
                call_that_gave(marker.frame).or(Some((marker.frame.document, marker.span)))
            }
            Source::Typed(frame) if is_markup => call_that_gave(frame),
            _ => None,
        }
    }

    fn typed(&self) -> Option<Culprit<'a>> {
        let (frame, span) = self.piece.typed()?;
        let is_in_calculation =
            frame.is_same(self.calculation.frame) && self.calculation.call.name.span.contains(span);
        Some(Culprit::Typed {
            frame,
            piece: span,
            token: span.part(self.token.clone()),
            is_argument: !is_in_calculation,
        })
    }

    /// A function is innocent where it only handed the token on.
    fn printed(&self, printed: &'a Printed<'a>) -> Option<Culprit<'a>> {
        let token = self.piece.text.get(self.token.clone())?;
        let handed_on = token_in_input(printed, token).and_then(|(piece, token)| {
            Self {
                piece,
                token,
                ..*self
            }
            .culprit()
        });
        Some(handed_on.unwrap_or(Culprit::Printed(printed, self.piece.text)))
    }
}

/// The piece of a function's input that a token of its output comes from, and the token's place in
/// it.
fn token_in_input<'a>(printed: &Printed<'a>, token: &str) -> Option<(Piece<'a>, Range<usize>)> {
    let has_failed = matches!(printed.printer, Printer::Failure(_));
    // What a function adds to a sound number, and its message of failure, are its own words.
    // A module's inputs are many, so only a word is surely one of theirs.
    let is_stray_sign =
        printed.printer == Printer::Module && !token.starts_with(char::is_alphabetic);
    let is_own_word =
        has_failed || is_stray_sign || numeric_value(&flatten(printed.from)).is_some();
    let token = token.to_ascii_lowercase();
    printed.from.iter().find_map(|from| match from.source {
        Source::Unfilled(_) | Source::Missing(_) => Some((*from, 0..0)),
        Source::Blank(_) if has_failed => Some((*from, 0..0)),
        _ if is_own_word => None,
        _ => {
            let start = from.text.to_ascii_lowercase().find(&token)?;
            Some((*from, start..start + token.len()))
        }
    })
}
