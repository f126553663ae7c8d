//! Follows an error that readers see back to its first cause.

use rustc_hash::FxHashSet;

use super::{Culprit, Fault, Run, blame};
use crate::expand::{
    Complaint, Document, Evaluation, Library, Piece, Printed, Printer, Reach, Source, piece_at,
};
use crate::expr::Error;
use crate::finding::Rule;
use crate::wikitext::Span;

pub(crate) struct Failure<'r, 'a> {
    library: &'a Library<'a>,
    /// The evaluation that failed first.
    pub evaluation: &'r Evaluation<'a>,
    pub error: &'r Error,
    pub culprit: Culprit<'a>,
    /// The evaluation whose error reaches the page.
    shown: &'r Evaluation<'a>,
    complaints: &'r [Complaint<'a>],
}

impl<'r, 'a> Failure<'r, 'a> {
    /// None if the evaluation did not fail.
    pub fn behind(shown: &'r Evaluation<'a>, run: &'r Run<'a>) -> Option<Self> {
        let evaluations = &run.expansion.evaluations;
        let cause = |evaluation: &&Evaluation<'a>| {
            let (piece, _) = piece_at(evaluation.input, evaluation.error()?.span.start)?;
            failed_input(&[piece], evaluations)
        };
        let evaluation = std::iter::successors(Some(shown), cause).last()?;
        let error = evaluation.error()?;
        let culprit = blame::find_culprit(evaluation, error, evaluations, run.php());
        Some(Self {
            library: run.library(),
            evaluation,
            error,
            culprit,
            shown,
            complaints: &run.expansion.complaints,
        })
    }

    /// The other failures whose errors went into the one that is shown, and that this one hides.
    pub fn hidden(&self, run: &'r Run<'a>) -> Vec<Self> {
        let (mut seen, mut hidden) = (FxHashSet::default(), Vec::new());
        let mut waiting = vec![self.shown];
        while let Some(evaluation) = waiting.pop() {
            let inputs = evaluation.input.chunks(1);
            let failed = inputs.filter_map(|piece| failed_input(piece, &run.expansion.evaluations));
            for input in failed.filter(|input| seen.insert(std::ptr::from_ref(*input))) {
                waiting.push(input);
                let is_first_cause = |failure: &Self| std::ptr::eq(failure.evaluation, input);
                if !std::ptr::eq(input, self.evaluation) {
                    hidden.extend(Self::behind(input, run).filter(is_first_cause));
                }
            }
        }
        hidden
    }

    /// Whether reading gets past the error with a number at this offset.
    pub fn is_mended_by_number_at(&self, offset: usize, run: &Run) -> bool {
        !self.error.kind.is_mathematical()
            && blame::is_mended_by_number(
                self.evaluation.text,
                self.error,
                offset..offset,
                run.php(),
            )
    }

    pub fn reach(&self) -> Reach {
        self.shown.reach
    }

    pub fn library(&self) -> &'a Library<'a> {
        self.library
    }

    /// The failure of another function, if its red text is what the calculation could not read.
    pub fn complaint(&self) -> Option<&Complaint<'a>> {
        let (piece, _) = piece_at(self.evaluation.input, self.error.span.start)?;
        let Source::Printed(Printed {
            printer: Printer::Failure(index),
            ..
        }) = piece.source
        else {
            return None;
        };
        self.complaints.get(*index)
    }

    pub fn fault(
        &self,
        rule: &'static Rule,
        document: &'a Document,
        span: Span,
        message: impl Into<String>,
    ) -> Fault<'a> {
        let error = self.shown.error().unwrap_or(self.error);
        let seen = error.kind.message(self.library.site().mediawiki());
        let is_certain = self.shown.reach.is_certain();
        let fault = Fault::new(rule, document, span, message)
            .during(self.evaluation)
            .at(self.evaluation.call_site, is_certain);
        Fault {
            subject: (
                self.shown.call_site.document(),
                self.shown.call_site.call.span.start,
            ),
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
