//! Follows an error that readers see back to its first cause, and finds the text to blame.

use std::ops::Range;

use crate::expand::{
    Document, Evaluation, Frame, Library, Marker, Piece, Printed, Printer, Reach, Site, Source,
    Text, flatten, piece_at, slice,
};
use crate::expr::{Calculation, Error, PhpVersion};
use crate::finding::Rule;
use crate::rules::examine::Run;
use crate::rules::{Context, Fault};
use crate::wikitext::{Node, Span};

/// Each suspect costs one more evaluation.
const MOST_SUSPECTS: usize = 16;

pub(crate) struct Failure<'r, 'a> {
    pub context: &'a Context<'a>,
    /// The evaluation that failed first.
    pub evaluation: &'r Evaluation<'a>,
    pub error: &'r Error,
    pub culprit: Culprit<'a>,
    /// The evaluation whose error reaches the page.
    shown: &'r Evaluation<'a>,
}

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
    Blank(Site<'a>),
    Unfilled(Site<'a>),
    /// With the link that stands for it.
    Missing(Site<'a>, &'a str),
    /// A call that gives nothing where a number is due.
    Silent(Span),
    /// Nothing that anybody typed is wrong by itself: this stretch of a page gives the wrong thing.
    Place(&'a Document, Span),
}

impl<'r, 'a> Failure<'r, 'a> {
    pub fn behind(shown: &'r Evaluation<'a>, run: &'r Run<'a>) -> Option<Self> {
        let evaluations = &run.expansion.evaluations;
        let failed_piece = |evaluation: &Evaluation<'a>| {
            Some(piece_at(evaluation.input, evaluation.error()?.span.start)?.0)
        };
        let cause =
            |evaluation: &&Evaluation<'a>| failed_input(&[failed_piece(evaluation)?], evaluations);
        let evaluation = std::iter::successors(Some(shown), cause).last()?;
        let error = evaluation.error()?;
        let culprit = culprit(evaluation, error, evaluations, run.options.php);
        Some(Self {
            context: run.context,
            evaluation,
            error,
            culprit,
            shown,
        })
    }

    pub fn library(&self) -> &'a Library<'a> {
        self.context.library
    }

    pub fn fault(
        &self,
        rule: &'static Rule,
        document: &'a Document,
        span: Span,
        message: impl Into<String>,
    ) -> Fault<'a> {
        let seen = self.shown.error().unwrap_or(self.error).kind.to_string();
        let is_certain = self.shown.reach == Reach::Shown;
        let fault = Fault::new(rule, document, span, message)
            .during(self.evaluation)
            .at(self.evaluation.site, is_certain);
        Fault {
            subject: (self.shown.site.document(), self.shown.site.call.span.start),
            ..fault.showing(seen)
        }
    }
}

fn failed_input<'r, 'a>(
    text: &[Piece<'a>],
    evaluations: &'r [Evaluation<'a>],
) -> Option<&'r Evaluation<'a>> {
    text.iter().find_map(|piece| match piece.source {
        Source::Computed(index) => {
            Some(&evaluations[index]).filter(|evaluation| evaluation.error().is_some())
        }
        Source::Printed(printed) => failed_input(printed.from, evaluations),
        _ => None,
    })
}

fn culprit<'a>(
    evaluation: &Evaluation<'a>,
    error: &Error,
    evaluations: &[Evaluation<'a>],
    php: PhpVersion,
) -> Culprit<'a> {
    let site = evaluation.site;
    let segment = evaluation.segment_at(error.span.start);
    let in_call = Culprit::Place(
        site.document(),
        segment.map_or(site.call.span, |segment| segment.source),
    );
    let Some((piece, start)) = piece_at(evaluation.input, error.span.start) else {
        return in_call;
    };
    let token = error.span.start - start..(error.span.end - start).min(piece.text.len());
    let blame = |piece, start: usize, token| match piece {
        Piece {
            source: Source::Computed(index),
            ..
        } => Some(Culprit::Place(
            evaluations[index].site.document(),
            evaluations[index].site.call.span,
        )),
        _ => blame(
            piece,
            token,
            site,
            evaluation.text[..start]
                .trim_end()
                .ends_with(char::is_numeric),
        ),
    };
    let under_token = blame(piece, start, token).unwrap_or(in_call);
    if error.kind.is_mathematical()
        || matches!(
            under_token,
            Culprit::Unfilled(_) | Culprit::Blank(_) | Culprit::Missing(..)
        )
    {
        return under_token;
    }
    let mends = |range: Range<usize>| is_mended_by_number(evaluation, error, range, php);
    if let Some(blank) = blanks(evaluation.input, error.span.start)
        .into_iter()
        .find(|(at, _)| mends(*at..*at))
    {
        return Culprit::Blank(blank.1);
    }
    let silent = evaluation.segments.iter().filter(|segment| {
        segment.node.is_some() && evaluation.text[segment.range.clone()].trim().is_empty()
    });
    if let Some(segment) = silent
        .take(MOST_SUSPECTS)
        .find(|segment| mends(segment.range.clone()))
    {
        return blank_test(segment.node, site)
            .map_or(Culprit::Silent(segment.source), Culprit::Blank);
    }
    let is_sound = |text| {
        Calculation::with_holes(text, php)
            .error
            .is_none_or(|error| error.kind.is_mathematical())
    };
    if !matches!(
        under_token,
        Culprit::Typed {
            is_argument: false,
            ..
        }
    ) && !is_sound(piece.text)
    {
        return under_token;
    }
    // The token is fine where it stands, so an argument before it may have left the expression
    // hanging.
    let passed = evaluation
        .segments
        .iter()
        .filter(|segment| segment.node.is_some())
        .take(MOST_SUSPECTS);
    let mut unsound = passed
        .map(|segment| segment.range.clone())
        .filter(|range| !is_sound(&evaluation.text[range.clone()]));
    let hanging = unsound
        .find(|range| mends(range.clone()))
        .and_then(|range| {
            let last = slice(evaluation.input, range.clone())
                .filter(|piece| !piece.is_blank())
                .last()?;
            blame(
                last,
                range.start,
                last.text.len() - last.text.trim_start().len()..last.text.trim_end().len(),
            )
        });
    hanging.unwrap_or(
        if matches!(
            under_token,
            Culprit::Typed {
                is_argument: false,
                ..
            }
        ) {
            under_token
        } else {
            in_call
        },
    )
}

fn blame<'a>(
    piece: Piece<'a>,
    token: Range<usize>,
    site: Site<'a>,
    follows_number: bool,
) -> Option<Culprit<'a>> {
    let remark = match piece.source {
        Source::Tag(marker) if marker.name.eq_ignore_ascii_case("ref") => Some(
            call_leading_to(marker.frame, site).unwrap_or((marker.frame.document, marker.span)),
        ),
        Source::Typed(frame) if piece.text.trim_start().starts_with(['<', '[', '&', '\'']) => {
            call_leading_to(frame, site)
        }
        _ => None,
    };
    if let Some((document, span)) = remark.filter(|_| follows_number) {
        return Some(Culprit::Footnote(document, span));
    }
    Some(match piece.source {
        Source::Typed(_) => {
            let (frame, span) = piece.typed()?;
            let is_own = std::ptr::eq(frame, site.frame) && site.call.span.contains(span);
            Culprit::Typed {
                frame,
                piece: span,
                token: span.part(token),
                is_argument: !is_own,
            }
        }
        Source::Printed(printed) => {
            let wanted = piece.text.get(token)?;
            let is_number = crate::expr::numeric_value(&flatten(printed.from)).is_some();
            let is_failure = printed.printer == Printer::Failure;
            let source = printed.from.iter().find_map(|from| match from.source {
                Source::Unfilled(_) | Source::Missing(_) => Some((*from, 0..0)),
                Source::Blank(_) if is_failure => Some((*from, 0..0)),
                _ if is_number || is_failure => None,
                _ => from
                    .text
                    .to_ascii_lowercase()
                    .find(&wanted.to_ascii_lowercase())
                    .map(|at| (*from, at..at + wanted.len())),
            });
            source
                .and_then(|(from, token)| blame(from, token, site, follows_number))
                .unwrap_or(Culprit::Printed(printed, piece.text))
        }
        Source::Tag(marker) => Culprit::Tag(marker),
        Source::Unfilled(parameter) => Culprit::Unfilled(parameter),
        Source::Missing(call) => Culprit::Missing(call, piece.text),
        Source::Blank(parameter) => Culprit::Blank(parameter),
        Source::Computed(_) | Source::Unknown(_) => return None,
    })
}

/// For a frame that is not on the way to the calculation, the call on that way which led to it.
pub(super) fn call_leading_to<'a>(
    frame: &'a Frame<'a>,
    calculation: Site<'a>,
) -> Option<(&'a Document, Span)> {
    let call = frame
        .caller
        .filter(|_| !calculation.passes_through(frame))?
        .chain()
        .find(|site| calculation.passes_through(site.frame))?;
    Some((call.document(), call.call.span))
}

/// The parameter that a branch tests, if it is blank or left out.
fn blank_test<'a>(branch: Option<&'a Node>, site: Site<'a>) -> Option<Site<'a>> {
    let Some(Node::Call(branch)) = branch else {
        return None;
    };
    let parameter = branch.name.nodes.iter().find_map(|node| {
        if let Node::Parameter(call) = node {
            Some(&**call)
        } else {
            None
        }
    })?;
    let text = site.document().text();
    let is_blank = match site
        .frame
        .argument(parameter.name.span.trimmed(text).of(text))
    {
        Some(argument) => argument.value.get()?.iter().all(Piece::is_blank),
        None => parameter
            .arguments
            .first()
            .is_none_or(|default| default.span.trimmed(text).is_empty()),
    };
    is_blank.then_some(Site {
        frame: site.frame,
        call: parameter,
    })
}

/// The parameters that gave nothing, nearest to the token first. Of those in one place, the
/// innermost counts.
fn blanks<'a>(input: Text<'a>, token: usize) -> Vec<(usize, Site<'a>)> {
    let mut offset = 0;
    let mut blanks = Vec::new();
    for piece in input {
        offset += piece.text.len();
        if let Source::Blank(site) = piece.source {
            blanks.push((offset, site));
        }
    }
    blanks.reverse();
    blanks.sort_by_key(|(at, _)| at.abs_diff(token));
    blanks.truncate(MOST_SUSPECTS);
    blanks
}

/// Whether reading gets past the error with a number in place of this range.
fn is_mended_by_number(
    evaluation: &Evaluation,
    error: &Error,
    range: Range<usize>,
    php: PhpVersion,
) -> bool {
    const NUMBER: &str = " 1 ";
    let text = [
        &evaluation.text[..range.start],
        NUMBER,
        &evaluation.text[range.end..],
    ]
    .concat();
    Calculation::with_holes(&text, php)
        .error
        .is_none_or(|next| {
            let moved = (next.span.start + range.len()).checked_sub(NUMBER.len());
            let at = if next.span.start < range.start {
                Some(next.span.start)
            } else {
                moved.filter(|at| *at >= range.end)
            };
            let is_other = at.is_some_and(|at| {
                at > error.span.start || at == error.span.start && next.kind != error.kind
            });
            next.kind.is_mathematical() || is_other && next.span.start >= range.start + NUMBER.len()
        })
}
