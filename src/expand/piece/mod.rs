//! Expanded text, as pieces that remember where they came from.

mod frame;
mod plain;
mod written;

pub(super) use frame::SORTED_FROM;
pub(super) use frame::Token;
pub(crate) use frame::{Argument, CallSite, Frame};
pub(crate) use written::Written;

use std::borrow::Cow;
use std::ops::Range;

use super::{Coding, Obstacle, Reason};
use crate::wikitext::{self, Span};

pub(crate) type Text<'a> = &'a [Piece<'a>];

#[derive(Clone, Copy)]
pub(crate) struct Piece<'a> {
    pub text: &'a str,
    pub source: Source<'a>,
}

#[derive(Clone, Copy)]
pub(crate) enum Source<'a> {
    /// The text is a slice of the frame's page.
    Typed(&'a Frame<'a>),
    /// The result or the error of the evaluation with this number.
    Computed(usize),
    Printed(&'a Printed<'a>),
    /// The marker that stands for a tag until the page is done.
    Tag(&'a Marker<'a>),
    /// No text: marks where a parameter gave nothing.
    Blank(CallSite<'a>),
    /// No text: marks where a variable or an array gave nothing.
    Unset(CallSite<'a>),
    /// No text: marks where a `#switch` found no case, and gave nothing.
    NoCase(&'a Lookup<'a>),
    /// The braces of a parameter with no value and no default.
    Unfilled(CallSite<'a>),
    /// The link that stands for a template that does not exist.
    Missing(CallSite<'a>),
    /// The text is one [`crate::expr::HOLE`].
    Unknown(&'a Unknown<'a>),
}

pub(crate) struct Lookup<'a> {
    pub call_site: CallSite<'a>,
    pub key: Text<'a>,
    /// It has a default, which is blank.
    pub has_default: bool,
}

/// What a function other than `#expr` made.
pub(crate) struct Printed<'a> {
    pub call_site: CallSite<'a>,
    pub printer: Printer,
    pub from: Text<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Printer {
    FormatNum,
    /// Changes the case, pads, or reads a formatted number: the value is still there.
    Respelling,
    /// With its number among the odd dates, if it is one.
    Date(Option<usize>),
    /// The red message of a function that failed, with the number of its complaint.
    Failure(usize),
    /// What a module printed, and did not only hand on.
    Module,
    /// It stands for the one piece that it was made from.
    Decoded(Coding),
    /// The escape for the one piece that it was made from.
    Escaped,
    Other,
}

pub(crate) struct Marker<'a> {
    pub frame: &'a Frame<'a>,
    pub span: Span,
    pub name: &'a str,
    pub body: Text<'a>,
    /// For a tag that `#tag` made: all of it, as the finished page has it.
    pub made: Text<'a>,
}

#[derive(Clone, Copy)]
pub(crate) struct Unknown<'a> {
    pub obstacle: Obstacle<'a>,
    /// The text is one of these. Empty where it could be anything.
    pub arms: &'a [Text<'a>],
    /// Arguments that may or may not be in the text.
    pub passed: Text<'a>,
    /// The evaluation that this is the result of. It reads `passed`, so only an error there could
    /// show.
    pub evaluation: Option<usize>,
    /// A branch whose arms were not looked at, and may hold half a pair of brackets.
    pub may_unbalance: bool,
    /// The statistic or the query that this is, if it may print a number for people.
    pub formatted_count: Option<CallSite<'a>>,
}

impl<'a> Unknown<'a> {
    pub fn because(obstacle: impl Into<Obstacle<'a>>) -> Self {
        Self {
            obstacle: obstacle.into(),
            arms: &[],
            passed: &[],
            evaluation: None,
            may_unbalance: false,
            formatted_count: None,
        }
    }
}

impl<'a> Piece<'a> {
    /// The frame and span where this was typed, if it was.
    pub fn typed(&self) -> Option<(&'a Frame<'a>, Span)> {
        let Source::Typed(frame) = self.source else {
            return None;
        };
        let start = self.text.as_ptr().addr() - frame.document.text().as_ptr().addr();
        Some((frame, Span::new(start, start + self.text.len())))
    }

    /// The coding that it was written in, and the piece that it was decoded from.
    pub fn decoded(&self) -> Option<(Coding, &'a Self)> {
        match self.source {
            Source::Printed(&Printed {
                printer: Printer::Decoded(coding),
                from: [from],
                ..
            }) => Some((coding, from)),
            _ => None,
        }
    }

    /// The piece that `<esc>` made this of.
    pub fn before_escaping(&self) -> Option<&'a Self> {
        match self.source {
            Source::Printed(printed) if printed.printer == Printer::Escaped => printed.from.first(),
            _ => None,
        }
    }

    /// Whether it starts a call that `<esc>` has kept from running.
    pub fn is_escaped_brace(&self) -> bool {
        self.before_escaping().is_some_and(|it| it.text == "{")
    }

    /// The text of a `<nowiki>`, unless releases differ in how they escape it.
    pub fn nowiki(&self) -> Option<&'a str> {
        let Source::Tag(tag) = self.source else {
            return None;
        };
        let source = tag.span.of(tag.frame.document.text());
        let text = source.strip_prefix("<nowiki>")?.strip_suffix("</nowiki>")?;
        (!text.contains(['<', '>']) && !text.contains("-{") && !text.contains("}-")).then_some(text)
    }

    /// As [`Self::typed`], also for a piece that was decoded.
    pub fn written(&self) -> Option<(&'a Frame<'a>, Span)> {
        self.decoded()
            .map_or_else(|| self.typed(), |(_, from)| from.written())
    }

    pub fn unknown(&self) -> Option<&'a Unknown<'a>> {
        if let Source::Unknown(unknown) = self.source {
            Some(unknown)
        } else {
            None
        }
    }

    pub fn is_blank(&self) -> bool {
        self.text.bytes().all(|byte| wikitext::is_blank(&byte))
    }

    pub(super) fn part(&self, range: Range<usize>) -> Self {
        Self {
            text: self.text.get(range).unwrap_or(self.text),
            source: self.source,
        }
    }
}

pub(crate) fn flatten<'a>(text: &[Piece<'a>]) -> Cow<'a, str> {
    let mut filled = text.iter().filter(|piece| !piece.text.is_empty());
    match (filled.next(), filled.next()) {
        (None, _) => Cow::Borrowed(""),
        (Some(only), None) => Cow::Borrowed(only.text),
        _ => Cow::Owned(text.iter().map(|piece| piece.text).collect()),
    }
}

/// The one piece that is not blank, if there is just one.
pub(crate) fn only_filled<'a>(text: Text<'a>) -> Option<&'a Piece<'a>> {
    let mut filled = text.iter().filter(|piece| !piece.is_blank());
    filled.next().filter(|_| filled.next().is_none())
}

/// In bytes, as if flattened.
pub(super) fn length(text: &[Piece]) -> usize {
    text.iter().map(|piece| piece.text.len()).sum()
}

/// The text of a finished page: each tag is back in place of its marker, with its body expanded.
pub(crate) fn unstripped(text: &[Piece]) -> String {
    let restore = |piece: &Piece| match piece.source {
        Source::Tag(marker) if !marker.made.is_empty() => unstripped(marker.made),
        Source::Tag(marker) if marker.body.is_empty() => {
            marker.span.of(marker.frame.document.text()).to_owned()
        }
        Source::Tag(marker) => {
            let source = marker.span.of(marker.frame.document.text());
            let opening = source.split_inclusive('>').next().unwrap_or_default();
            format!("{opening}{}</{}>", unstripped(marker.body), marker.name)
        }
        _ => piece.text.to_owned(),
    };
    text.iter().map(restore).collect()
}

/// Why the text is not known, if it is not. A parameter comes first, since it says that no page
/// shows this.
pub(super) fn obstacle_in<'a>(text: &[Piece<'a>]) -> Option<Obstacle<'a>> {
    let mut obstacles = text
        .iter()
        .filter_map(|piece| Some(piece.unknown()?.obstacle));
    let first = obstacles.next()?;
    let mut all = std::iter::once(first).chain(obstacles);
    all.find(|obstacle| obstacle.reason == Reason::Parameter)
        .or(Some(first))
}

/// Takes white space off both ends. Pieces that become empty stay, as marks.
pub(super) fn trim(text: &mut [Piece]) {
    trim_start(text);
    trim_end(text);
}

/// Returns how many bytes it took off.
pub(super) fn trim_start(text: &mut [Piece]) -> usize {
    trim_while_blank(text.iter_mut(), wikitext::trim_start)
}

pub(super) fn trim_end(text: &mut [Piece]) -> usize {
    trim_while_blank(text.iter_mut().rev(), wikitext::trim_end)
}

fn trim_while_blank<'p, 'a: 'p>(
    pieces: impl Iterator<Item = &'p mut Piece<'a>>,
    trim: impl Fn(&str) -> &str,
) -> usize {
    let mut taken = 0;
    for piece in pieces {
        let rest = trim(piece.text);
        taken += piece.text.len() - rest.len();
        piece.text = rest;
        if !rest.is_empty() {
            break;
        }
    }
    taken
}

/// The piece that holds a byte of the flattened text, and where it starts.
pub(crate) fn piece_at<'a>(text: &[Piece<'a>], offset: usize) -> Option<(Piece<'a>, usize)> {
    let mut end = 0;
    text.iter().find_map(|piece| {
        end += piece.text.len();
        (offset < end).then_some((*piece, end - piece.text.len()))
    })
}

/// The pieces under a range of the flattened text, cut to it.
pub(crate) fn slice<'a>(
    text: &[Piece<'a>],
    range: Range<usize>,
) -> impl Iterator<Item = Piece<'a>> {
    let mut end = 0;
    text.iter().filter_map(move |piece| {
        let start = end;
        end += piece.text.len();
        let (from, to) = (range.start.max(start), range.end.min(end));
        (from < to).then(|| piece.part(from - start..to - start))
    })
}
