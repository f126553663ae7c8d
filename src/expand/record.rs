//! What happened while one page expanded.

use std::ops::Range;

use super::limits::{Limit, MAX_CALLS};
use super::{CallSite, Document, Obstacle, Piece, Printer, Reason, Source, Text, only_filled};
use crate::expr::{Calculation, Error, Number};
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
    /// One for each evaluation whose outcome is unknown, and for each unknown branch that had
    /// calculations in its arms, which were left alone.
    pub undecided: Vec<Obstacle<'a>>,
    /// A template handed a calculation to an unknown, which may or may not have it run.
    pub passes_calculation_on: bool,
    /// The failures of functions other than `#expr`.
    pub complaints: Vec<Complaint<'a>>,
    /// Each text that a module had expanded: as it was parsed, and as pieces with their origins.
    pub generated: Vec<(&'a Document, Text<'a>)>,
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
    /// That hangs on an unknown.
    Maybe,
    Shown,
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
            Some(_) => Some(first.source.start)
                .filter(|_| self.text[first.range.start..range.start].trim().is_empty())?,
        };
        let end = match last.node {
            None => last.source.start + range.end - last.range.start,
            Some(_) => Some(last.source.end)
                .filter(|_| self.text[range.end..last.range.end].trim().is_empty())?,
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
    }

    /// The evaluation whose result is all of a text, white space aside.
    pub fn evaluation_behind(&self, text: Text<'a>) -> Option<&Evaluation<'a>> {
        match only_filled(text)?.source {
            Source::Computed(index) => Some(&self.evaluations[index]),
            _ => None,
        }
    }

    /// Follows the output back to the evaluations that it came from.
    pub(super) fn trace_output(&mut self) {
        if self.evaluations.is_empty() && self.complaints.is_empty() {
            return;
        }
        self.mark(self.output, Reach::Shown, None);
        for evaluation in &mut self.evaluations {
            evaluation.matters |=
                evaluation.is_condition && !evaluation.call_site.call.arguments.is_empty();
        }
        self.mark_inputs(|_| true);
        self.evaluations
            .iter_mut()
            .for_each(|evaluation| evaluation.is_only_compared = !evaluation.matters);
        for index in 0..self.reads.len() {
            if self.reads[index].reader == Reader::Comparison {
                self.mark(self.reads[index].text, Reach::Dropped, None);
            }
        }
        self.mark_inputs(|evaluation| evaluation.is_only_compared);
    }

    /// What goes into an evaluation that matters, matters too.
    fn mark_inputs(&mut self, is_due: impl Fn(&Evaluation) -> bool) {
        for index in (0..self.evaluations.len()).rev() {
            let evaluation = &self.evaluations[index];
            if evaluation.matters && is_due(evaluation) {
                self.mark(evaluation.input, Reach::Dropped, None);
            }
        }
    }

    /// `rewritten` is the text that functions have since made of these pieces.
    fn mark(&mut self, text: Text<'a>, reach: Reach, rewritten: Option<(&str, Printer)>) {
        // Pieces are shared, so a page can hold far more paths to one than it did work.
        self.work += text.len();
        if self.work > 4 * MAX_CALLS {
            return;
        }
        for piece in text {
            match piece.source {
                Source::Computed(index) => {
                    let evaluation = &mut self.evaluations[index];
                    evaluation.matters = true;
                    if rewritten
                        .is_none_or(|(text, printer)| survives(evaluation, piece, text, printer))
                    {
                        evaluation.reach = evaluation.reach.max(reach);
                    }
                }
                Source::Printed(printed) => {
                    if let Printer::Failure(index) = printed.printer
                        && rewritten.is_none_or(|(text, printer)| keeps_error(text, printer))
                    {
                        self.complaints[index].reach = self.complaints[index].reach.max(reach);
                    }
                    let outermost = rewritten.unwrap_or((piece.text, printed.printer));
                    let printer = match (outermost.1, printed.printer) {
                        (failure @ Printer::Failure(_), _) | (_, failure @ Printer::Failure(_)) => {
                            failure
                        }
                        (outer, Printer::FormatNum | Printer::Respelling) => outer,
                        _ => Printer::Other,
                    };
                    self.mark(printed.from, reach, Some((outermost.0, printer)));
                }
                Source::Tag(marker) => self.mark(marker.body, reach, None),
                Source::Unknown(unknown) => {
                    unknown
                        .evaluation
                        .into_iter()
                        .for_each(|index| self.evaluations[index].matters = true);
                    let rewritten = if unknown.evaluation.is_some() {
                        Some(("class=\"error\">", Printer::Other))
                    } else {
                        rewritten
                    };
                    for text in unknown.arms.iter().chain([&unknown.passed]) {
                        self.mark(text, reach.min(Reach::Maybe), rewritten);
                    }
                }
                _ => {}
            }
        }
    }
}

/// Whether readers still see a result in the text that a function made of it.
fn survives(evaluation: &Evaluation, piece: &Piece, rewritten: &str, printer: Printer) -> bool {
    if evaluation.error().is_some() {
        return keeps_error(rewritten, printer);
    }
    match evaluation.value() {
        _ if !matches!(printer, Printer::FormatNum | Printer::Respelling) => false,
        Some(value) if value.is_negative_zero() => {
            rewritten.starts_with(['-', '\u{2212}']) || rewritten.contains(" -0")
        }
        Some(value) if !value.is_finite() => true,
        _ => holds_in_any_case(rewritten, piece.text),
    }
}

/// Whether an error that went into a function is still one in what it made.
fn keeps_error(rewritten: &str, printer: Printer) -> bool {
    !matches!(printer, Printer::Failure(_)) && holds_in_any_case(rewritten, "class=\"error\">")
}

fn holds_in_any_case(text: &str, ascii: &str) -> bool {
    let is_it = |part: &[u8]| part.eq_ignore_ascii_case(ascii.as_bytes());
    ascii.is_empty() || text.as_bytes().windows(ascii.len()).any(is_it)
}
