//! Finds the culprit of a failure.
//!
//! It is the piece under the token that failed. Where that token is innocent, it is the blank or
//! the argument that, replaced by a number, lets reading go on.

use std::ops::Range;

use super::culprit::{Culprit, Suspect};
use crate::expand::{CallSite, Evaluation, Piece, Segment, Source, Text, piece_at, slice};
use crate::expr::{Calculation, Error, PhpVersion};
use crate::wikitext::Node;

/// Each suspect costs one more evaluation.
const MAX_SUSPECTS: usize = 16;

pub(super) fn find_culprit<'a>(
    evaluation: &Evaluation<'a>,
    error: &Error,
    evaluations: &[Evaluation<'a>],
    php: PhpVersion,
) -> Culprit<'a> {
    let inquiry = Inquiry {
        evaluation,
        error,
        evaluations,
        php,
    };
    let Some((piece, start)) = piece_at(evaluation.input, error.span.start) else {
        return inquiry.stretch_of_call();
    };
    let token = error.span.start - start..(error.span.end - start).min(piece.text.len());
    let under_token = inquiry
        .author_of(piece, start, token)
        .unwrap_or_else(|| inquiry.stretch_of_call());

    let stands_for_nothing = matches!(
        under_token,
        Culprit::Unfilled(_) | Culprit::Blank(_) | Culprit::Unset(_) | Culprit::Missing(..)
    );
    if error.kind.is_mathematical() || stands_for_nothing {
        return under_token;
    }
    if let Some(gap) = inquiry.blank_parameter().or_else(|| inquiry.silent_call()) {
        return gap;
    }
    let is_typed_in_call = matches!(
        under_token,
        Culprit::Typed {
            is_argument: false,
            ..
        }
    );
    if !is_typed_in_call && !inquiry.reads_by_itself(piece.text) {
        return under_token;
    }
    // The token is fine where it stands, so an argument before it may have left the expression
    // hanging.
    match inquiry.hanging_argument() {
        Some(argument) => argument,
        None if is_typed_in_call => under_token,
        None => inquiry.stretch_of_call(),
    }
}

struct Inquiry<'r, 'a> {
    evaluation: &'r Evaluation<'a>,
    error: &'r Error,
    evaluations: &'r [Evaluation<'a>],
    php: PhpVersion,
}

impl<'a> Inquiry<'_, 'a> {
    /// The part of the failing call that gave the token.
    fn stretch_of_call(&self) -> Culprit<'a> {
        let call_site = self.evaluation.call_site;
        let segment = self.evaluation.segment_at(self.error.span.start);
        Culprit::Place(
            call_site.document(),
            segment.map_or(call_site.call.span, |segment| segment.source),
        )
    }

    /// `start` is where the piece lies in the expression, and `token` counts from there.
    fn author_of(
        &self,
        piece: Piece<'a>,
        start: usize,
        token: Range<usize>,
    ) -> Option<Culprit<'a>> {
        if let Source::Computed(index) = piece.source {
            let inner = self.evaluations[index].call_site;
            return Some(Culprit::Place(inner.document(), inner.call.span));
        }
        let before = self.evaluation.text[..start].trim_end();
        let suspect = Suspect {
            piece: self.in_own_source(piece, start).unwrap_or(piece),
            token,
            calculation: self.evaluation.call_site,
            follows_number: before.ends_with(char::is_numeric),
        };
        suspect.culprit()
    }

    /// In a call that was parsed again, a piece of the call's own source counts as typed in it.
    /// What took the place of a token does not.
    fn in_own_source(&self, piece: Piece<'a>, start: usize) -> Option<Piece<'a>> {
        let CallSite { frame, call } = self.evaluation.call_site;
        let (source, (typed_in, typed)) = (frame.written(call.span)?, piece.written()?);
        let segment = self
            .evaluation
            .segment_at(start)
            .filter(|it| it.node.is_none())?;
        let at = start - segment.range.start;
        (typed_in.is_same(source.frame) && source.span.contains(typed)).then(|| Piece {
            text: segment
                .source
                .part(at..at + piece.text.len())
                .of(frame.document.text()),
            source: Source::Typed(frame),
        })
    }

    /// A parameter or a variable that gave nothing where a number is due.
    fn blank_parameter(&self) -> Option<Culprit<'a>> {
        blanks(self.evaluation.input, self.error.span.start)
            .into_iter()
            .find(|(at, _)| self.is_mended_by_number(*at..*at))
            .map(|(_, culprit)| culprit)
    }

    /// A call that gave nothing where a number is due, or the blank parameter that made it do so.
    fn silent_call(&self) -> Option<Culprit<'a>> {
        let segment = self
            .passed_in()
            .filter(|segment| self.text_of(segment).trim().is_empty())
            .take(MAX_SUSPECTS)
            .find(|segment| self.is_mended_by_number(segment.range.clone()))?;
        let tested = blank_test(segment.node, self.evaluation.call_site);
        Some(tested.map_or(Culprit::Silent(segment.source), Culprit::Blank))
    }

    /// The end of an argument such as `5-`, which makes a later token fail.
    fn hanging_argument(&self) -> Option<Culprit<'a>> {
        let segment = self
            .passed_in()
            .take(MAX_SUSPECTS)
            .filter(|segment| !self.reads_by_itself(self.text_of(segment)))
            .find(|segment| self.is_mended_by_number(segment.range.clone()))?;
        let pieces = slice(self.evaluation.input, segment.range.clone());
        let last = pieces.filter(|piece| !piece.is_blank()).last()?;
        let trimmed = last.text.len() - last.text.trim_start().len()..last.text.trim_end().len();
        self.author_of(last, segment.range.start, trimmed)
    }

    /// The stretches of the expression that calls and parameters gave.
    fn passed_in(&self) -> impl Iterator<Item = &'a Segment<'a>> {
        self.evaluation
            .segments
            .iter()
            .filter(|segment| segment.node.is_some())
    }

    fn text_of(&self, segment: &Segment) -> &'a str {
        &self.evaluation.text[segment.range.clone()]
    }

    fn reads_by_itself(&self, text: &str) -> bool {
        let error = Calculation::with_holes(text, self.php).error;
        error.is_none_or(|error| error.kind.is_mathematical())
    }

    fn is_mended_by_number(&self, range: Range<usize>) -> bool {
        is_mended_by_number(self.evaluation.text, self.error, range, self.php)
    }
}

/// Whether reading gets past the error with a number in place of this range.
pub(super) fn is_mended_by_number(
    text: &str,
    error: &Error,
    range: Range<usize>,
    php: PhpVersion,
) -> bool {
    const NUMBER: &str = " 1 ";
    let mended = [&text[..range.start], NUMBER, &text[range.end..]].concat();
    let Some(next) = Calculation::with_holes(&mended, php).error else {
        return true;
    };
    // Only an expression that reads well gets as far as its arithmetic.
    if next.kind.is_mathematical() {
        return true;
    }
    let Some(past_number) = next.span.start.checked_sub(range.start + NUMBER.len()) else {
        return false;
    };
    let (old_place, new_place) = (error.span.start, range.end + past_number);
    new_place > old_place || new_place == old_place && next.kind != error.kind
}

/// The parameter that a branch tests, if it is blank or left out.
fn blank_test<'a>(branch: Option<&'a Node>, call_site: CallSite<'a>) -> Option<CallSite<'a>> {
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
    let text = call_site.document().text();
    let is_blank = match call_site
        .frame
        .argument(parameter.name.span.trimmed(text).of(text))
    {
        Some(argument) => argument.value.get()?.iter().all(Piece::is_blank),
        None => parameter
            .arguments
            .first()
            .is_none_or(|default| default.span.trimmed(text).is_empty()),
    };
    is_blank.then_some(CallSite {
        frame: call_site.frame,
        call: parameter,
    })
}

/// The parameters and variables that gave nothing, nearest to the token first. Of those in one
/// place, the innermost counts.
fn blanks<'a>(input: Text<'a>, token: usize) -> Vec<(usize, Culprit<'a>)> {
    let mut offset = 0;
    let mut blanks = Vec::new();
    for piece in input {
        offset += piece.text.len();
        match piece.source {
            Source::Blank(parameter) => blanks.push((offset, Culprit::Blank(parameter))),
            Source::Unset(read) => blanks.push((offset, Culprit::Unset(read))),
            _ => {}
        }
    }
    blanks.reverse();
    blanks.sort_by_key(|(at, _)| at.abs_diff(token));
    blanks.truncate(MAX_SUSPECTS);
    blanks
}
