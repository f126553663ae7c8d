//! An error that a function has tested or compared, so that readers do not see it.

use super::{Culprit, Failure, Fault};
use crate::expand::{Catch, Piece};
use crate::finding::Rule;

pub(crate) struct Caught<'r, 'a> {
    pub catch: &'r Catch<'a>,
    pub failure: &'r Failure<'r, 'a>,
    /// Has the rules about errors judge it.
    pub judge: &'r dyn Fn() -> Option<Fault<'a>>,
}

impl<'a> Caught<'_, 'a> {
    /// What would be reported if readers saw the error, but under another rule.
    pub fn as_if_shown(&self, rule: &'static Rule) -> Option<Fault<'a>> {
        let fault =
            (self.judge)().filter(|fault| fault.proviso.as_ref().is_none_or(|it| !it.wanted))?;
        let fault = Fault {
            rule,
            category: rule.category,
            severity: rule.severity,
            aliases: Vec::new(),
            proviso: None,
            ..fault
        };
        Some(fault.at(
            self.failure.evaluation.call_site,
            !self.catch.is_speculative,
        ))
    }

    /// Whether a piece holds the text that the calculation failed on.
    pub fn is_operand(&self, piece: &Piece<'a>) -> bool {
        let Culprit::Typed {
            frame,
            piece: typed,
            ..
        } = self.failure.culprit
        else {
            return false;
        };
        piece
            .typed()
            .is_some_and(|(own, span)| own.is_same(frame) && span.overlaps(typed))
    }

    /// Whether the expression has more than what is typed in its call.
    pub fn has_passed_operand(&self) -> bool {
        self.failure
            .evaluation
            .segments
            .iter()
            .any(|segment| segment.node.is_some())
    }
}
