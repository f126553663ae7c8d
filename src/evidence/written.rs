//! Wikitext as it is written. It needs no caller, and can be judged beside holes and unknowns.

use std::ops::Range;

use super::{Fault, Skeleton, readable};
use crate::expand::{Document, FirstArgument, Function};
use crate::expr::{Calculation, PhpVersion};
use crate::finding::Rule;
use crate::wikitext::{Call, Span};

/// A call of a parser function.
#[derive(Clone, Copy)]
pub(crate) struct WrittenCall<'a> {
    pub document: &'a Document,
    pub call: &'a Call,
    pub function: Function,
    pub first: FirstArgument,
}

/// The expression of an `#expr` or `#ifexpr`, read with its parameters and inner calls as holes.
pub(crate) struct WrittenExpression<'a> {
    pub document: &'a Document,
    pub call: &'a Call,
    pub first: FirstArgument,
    pub skeleton: Skeleton,
    pub calculation: Calculation,
    is_condition: bool,
}

pub(crate) struct SuppressionComment<'a> {
    pub document: &'a Document,
    pub span: Span,
    /// What is wrong with the first of its names that is no rule's.
    pub misspelling: Option<String>,
}

impl<'a> WrittenCall<'a> {
    pub fn skeleton(&self) -> Skeleton {
        Skeleton::with_holes(self.document, self.call, self.first)
    }

    /// The first argument, trimmed.
    pub fn subject(&self) -> Span {
        self.first.span(self.call).trimmed(self.document.text())
    }

    /// The function's name, with its colon.
    pub fn name(&self) -> Span {
        Span::new(
            self.call.name.span.trimmed(self.document.text()).start,
            self.first.text.start,
        )
    }

    /// None for a function that does not calculate.
    pub fn expression(&self, php: PhpVersion) -> Option<WrittenExpression<'a>> {
        let Self {
            document,
            call,
            function,
            first,
        } = *self;
        function.calculates().then(|| {
            let skeleton = Skeleton::with_holes(document, call, first);
            let calculation = Calculation::with_holes(&skeleton.text, php);
            let is_condition = function.role(1).is_branch();
            WrittenExpression {
                document,
                call,
                first,
                skeleton,
                calculation,
                is_condition,
            }
        })
    }
}

impl<'a> WrittenExpression<'a> {
    pub fn source(&self, range: &Range<usize>) -> Span {
        self.skeleton.source(range.clone())
    }

    pub fn quote(&self, range: &Range<usize>) -> String {
        readable(self.source(range).of(self.document.text()))
    }

    pub fn fault(
        &self,
        rule: &'static Rule,
        range: &Range<usize>,
        message: impl Into<String>,
    ) -> Fault<'a> {
        let prints_value = !self.is_condition && !self.calculation.is_guessed;
        let result = self.calculation.value().filter(|_| prints_value);
        Fault {
            expression: Some(self.quote(&(0..self.skeleton.text.len()))),
            result: result.map(|value| value.to_string()),
            ..Fault::new(rule, self.document, self.source(range), message).in_call(self.call)
        }
    }
}
