//! What happened while one page expanded.

use std::ops::Range;

use super::limits::Limit;
use super::time::Oddity;
use super::{CallSite, Document, Frame, Obstacle, Printed, Reason, Source, Text, only_filled};
use crate::expr::{Calculation, Error, Number};
use crate::wiki::Question;
use crate::wikitext::{Node, Span};

/// How much of a page is expanded. Each mode expands all that the one before it does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Mode {
    /// As `Selective`, but what can only show or swallow an argument is not run, and the argument
    /// is taken to be shown. The record may then hold more than the page does.
    Skim,
    /// Only the calls that may lead to the goal, and all that those read.
    #[default]
    Selective,
    /// Also each call that may read or set a variable. A page starts again in this mode when it
    /// first uses one.
    WithVariables,
    /// Everything.
    Full,
}

#[derive(Default)]
pub(crate) struct Expansion<'a> {
    /// The mode that it came to: `Skim` only if something was taken to be shown.
    pub mode: Mode,
    /// Unless the mode is `Full`, only the pieces that may come from the goal.
    pub output: Text<'a>,
    /// Inner ones before the outer ones that read them.
    pub evaluations: Vec<Evaluation<'a>>,
    /// Where a function that tests, compares or formats was given something computed.
    pub reads: Vec<Read<'a>>,
    pub loose_matches: Vec<LooseMatch<'a>>,
    /// Where `#ifeq` or `#switch` was given what looks like arithmetic.
    pub compared_arithmetic: Vec<Read<'a>>,
    pub catches: Vec<Catch<'a>>,
    pub odd_dates: Vec<OddDate<'a>>,
    /// Only where all modules are run.
    pub invocations: Vec<Invocation<'a>>,
    /// One for each evaluation whose outcome is unknown, for each unknown that kept calculations
    /// from being expanded, and for each error of a template that an unknown may hide.
    pub undecided: Vec<Obstacle<'a>>,
    /// What went into the wiki's database.
    pub saved: Vec<Text<'a>>,
    /// The templates that queries fill with rows.
    pub row_templates: Vec<&'a Document>,
    /// The first namespace of which it mattered, and was not known, whether it has subpages.
    pub asks_for_subpages: Option<i32>,
    /// The failures of functions other than `#expr`.
    pub complaints: Vec<Complaint<'a>>,
    /// Each text that a module had expanded: as it was parsed, and as pieces with their origins.
    pub generated: Vec<(&'a Document, Text<'a>)>,
    /// The frame of each text that an extension parsed again.
    pub reruns: Vec<&'a Frame<'a>>,
    /// Each time that a watched call ran: its place among those, and what it gave.
    pub watched: Vec<(usize, Text<'a>)>,
    pub transcludes_watched_page: bool,
    /// The limits that stopped some of the expansion, and the call in which the first did.
    pub limits: Vec<Limit>,
    pub stopped_at: Option<CallSite<'a>>,
    pub work: usize,
    /// Something may come out otherwise on another day.
    pub reads_clock: bool,
    /// Variables or arrays were used, so no call of the page need expand the same by itself.
    pub uses_store: bool,
}

/// One run of `#expr` or `#ifexpr`.
pub(crate) struct Evaluation<'a> {
    pub call_site: CallSite<'a>,
    pub is_condition: bool,
    pub input: Text<'a>,
    /// The input as one string, with a hole for each unknown.
    pub text: &'a str,
    /// Which part of the call's source each stretch of `text` came from.
    pub segments: &'a [Segment<'a>],
    pub calculation: Calculation,
    pub outcome: Outcome,
    /// It stands in an arm of an unknown branch, so it may never run.
    pub is_speculative: bool,
    pub reach: Reach,
    /// Its value has a say in what the page shows.
    pub matters: bool,
    /// It matters only to `#ifeq` or `#switch`, as in a test of whether something is a number.
    pub is_only_compared: bool,
}

/// Red text that a function other than `#expr` printed.
pub(crate) struct Complaint<'a> {
    pub call_site: CallSite<'a>,
    pub trouble: Trouble<'a>,
    /// What the function was given.
    pub from: Text<'a>,
    pub reach: Reach,
    pub is_speculative: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Trouble<'a> {
    /// With the message.
    InvalidDate(&'static str),
    /// With the module's name, and the error's message.
    Script(&'a str, &'a str),
    MissingModule(&'a str),
    Other,
}

pub(crate) enum Outcome {
    Value(Option<Number>),
    /// Also beside unknowns, if no filling of them mends it.
    Error(Error),
    Unknown(Reason),
}

/// Whether what a call printed is in the page's output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reach {
    Dropped,
    /// That depends on an unknown.
    Maybe,
    /// It goes into the wiki's database, and not to the page.
    Saved,
    Shown,
}

impl Reach {
    pub fn is_certain(self) -> bool {
        self >= Self::Saved
    }
}

#[derive(Clone)]
pub(crate) struct Segment<'a> {
    pub range: Range<usize>,
    pub source: Span,
    /// None for text that is typed in the call itself.
    pub node: Option<&'a Node>,
}

pub(crate) struct Read<'a> {
    pub call_site: CallSite<'a>,
    pub text: Text<'a>,
    pub reader: Reader<'a>,
    pub is_speculative: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reader<'a> {
    Comparison,
    /// `#if`, which only asks whether it is blank.
    Test,
    FormatNum,
    /// With what it wrote.
    NumberFormat(&'a str),
    /// `padleft` or `padright`, with what it wrote.
    Padding(&'a str),
}

/// The error of an evaluation, where a function has tested it or compared it.
pub(crate) struct Catch<'a> {
    pub call_site: CallSite<'a>,
    pub catcher: Catcher<'a>,
    /// The argument that holds the error.
    pub text: Text<'a>,
    pub evaluation: usize,
    pub is_speculative: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Catcher<'a> {
    IfError,
    /// With the other side, which is empty for a `#switch`.
    Comparison(Text<'a>),
}

/// A date that `#time` read, but perhaps not as it was meant.
pub(crate) struct OddDate<'a> {
    /// What it printed, and from which pieces.
    pub printed: &'a Printed<'a>,
    pub result: &'a str,
    pub format: &'a str,
    pub oddity: Oddity,
    /// The result has a say in what the page shows, other than in a comparison.
    pub matters: bool,
    pub is_speculative: bool,
}

/// One run of a module's function.
pub(crate) struct Invocation<'a> {
    pub call_site: CallSite<'a>,
    /// The full name of the module, and the name of the function. Empty where they are not known.
    pub callee: (&'a str, &'a str),
    /// None if that is not known.
    pub output: Option<Text<'a>>,
    /// All that it was handed.
    pub inputs: Vec<Text<'a>>,
    /// What it could not read as a number, and the odd numbers that it turned into text.
    pub unread: Vec<&'a str>,
    pub printed_numbers: Vec<&'a str>,
    pub is_speculative: bool,
}

/// Two different texts that `#ifeq` or `#switch` took as the same number.
pub(crate) struct LooseMatch<'a> {
    pub call_site: CallSite<'a>,
    pub left: &'a str,
    pub right: &'a str,
    pub is_speculative: bool,
}

impl<'a> Evaluation<'a> {
    pub fn value(&self) -> Option<Number> {
        if let Outcome::Value(value) = self.outcome {
            value
        } else {
            None
        }
    }

    pub fn error(&self) -> Option<&Error> {
        if let Outcome::Error(error) = &self.outcome {
            Some(error)
        } else {
            None
        }
    }

    /// Whether it is the same evaluation as one of another expansion of the page.
    pub fn is_twin_of(&self, other: &Self) -> bool {
        let calls = |it: &Self| it.call_site.chain().map(|call_site| call_site.call.span);
        self.text == other.text && calls(self).eq(calls(other))
    }

    /// Whether readers see its error, or may.
    pub fn shows_error(&self) -> bool {
        self.error().is_some() && self.reach != Reach::Dropped
    }

    pub fn prints_exponent(&self) -> bool {
        let is_extreme =
            |value: &Number| !(1e-4..9.9e13).contains(&value.as_float().abs()) && value.is_true();
        !self.is_condition
            && self
                .value()
                .filter(is_extreme)
                .is_some_and(|value| value.to_string().contains('E'))
    }

    /// The segment that holds a byte of `text`.
    pub fn segment_at(&self, offset: usize) -> Option<&'a Segment<'a>> {
        self.segments
            .iter()
            .find(|segment| segment.range.contains(&offset))
    }

    /// The span of the call's source that gave exactly this range of `text`, if there is one.
    pub fn source_of(&self, range: Range<usize>) -> Option<Span> {
        let (first, last) = (
            self.segment_at(range.start)?,
            self.segment_at(range.end.checked_sub(1)?)?,
        );
        let start = match first.node {
            None => first.source.start + range.start - first.range.start,
            Some(_) => self.text[first.range.start..range.start]
                .trim()
                .is_empty()
                .then_some(first.source.start)?,
        };
        let end = match last.node {
            None => last.source.start + range.end - last.range.start,
            Some(_) => self.text[range.end..last.range.end]
                .trim()
                .is_empty()
                .then_some(last.source.end)?,
        };
        (start <= end).then(|| Span::new(start, end))
    }
}

impl<'a> Expansion<'a> {
    pub fn is_cut_short(&self) -> bool {
        !self.limits.is_empty()
    }

    pub(super) fn note_limit(&mut self, limit: Limit) {
        if !self.limits.contains(&limit) {
            self.limits.push(limit);
        }
    }

    /// Whether nothing happened that a rule could look at.
    pub fn is_uneventful(&self) -> bool {
        self.evaluations.is_empty()
            && self.complaints.is_empty()
            && self.reads.is_empty()
            && self.loose_matches.is_empty()
            && self.compared_arithmetic.is_empty()
            && self.odd_dates.is_empty()
            && self.invocations.is_empty()
    }

    /// What a live wiki would have to answer to decide more.
    pub fn questions(&self, page: &str) -> impl Iterator<Item = Question> {
        let open = self
            .evaluations
            .iter()
            .filter(|it| matches!(it.outcome, Outcome::Unknown(_)));
        let operands = open
            .flat_map(|it| it.input)
            .filter_map(|piece| Some(&piece.unknown()?.obstacle));
        operands
            .chain(&self.undecided)
            .filter_map(move |it| it.question(page))
    }

    /// The evaluation whose result is all of a text, white space aside.
    pub fn evaluation_behind(&self, text: Text<'a>) -> Option<&Evaluation<'a>> {
        match only_filled(text)?.source {
            Source::Computed(index) => Some(&self.evaluations[index]),
            _ => None,
        }
    }
}
