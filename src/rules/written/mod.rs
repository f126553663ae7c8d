//! Warnings about the text as it is written. They need no caller, and fire beside holes and
//! unknowns.

pub(super) mod chained_comparison;
pub(super) mod ignored_digits;
pub(super) mod missing_raw_flag;
pub(super) mod shadowed_case;
pub(super) mod surprising_precedence;
pub(super) mod truncating_mod;

use std::ops::Range;

use super::support::Skeleton;
use super::{Context, Fault, notes, readable};
use crate::expand::{Document, Function};
use crate::expr::Calculation;
use crate::finding::Rule;
use crate::wikitext::{Call, Span};

/// A call of `#expr` or `#ifexpr`, read with its parameters and inner calls as holes.
pub(super) struct Written<'a> {
    pub document: &'a Document,
    pub call: &'a Call,
    pub function: Function,
    pub skeleton: Skeleton,
    pub calculation: Calculation,
}

impl<'a> Written<'a> {
    fn source(&self, range: &Range<usize>) -> Span {
        self.skeleton.source(range.clone())
    }

    fn quote(&self, range: &Range<usize>) -> String {
        readable(self.source(range).of(self.document.text()))
    }

    fn fault(
        &self,
        rule: &'static Rule,
        range: &Range<usize>,
        message: impl Into<String>,
    ) -> Fault<'a> {
        let result = self
            .calculation
            .value()
            .filter(|_| self.function == Function::Expr && !self.calculation.is_guessed);
        Fault {
            expression: Some(self.quote(&(0..self.skeleton.text.len()))),
            result: result.map(|value| value.to_string()),
            ..Fault::new(rule, self.document, self.source(range), message).in_call(self.call)
        }
    }
}

pub(super) fn check<'a>(document: &'a Document, context: &Context, faults: &mut Vec<Fault<'a>>) {
    let library = context.library;
    for (call, function, first) in document.calls_of(
        |function| function.calculates() || function == Function::Switch,
        library,
    ) {
        if function == Function::Switch {
            shadowed_case::check(document, call, library, faults);
            continue;
        }
        missing_raw_flag::check(document, call, first.nodes(call), library, faults);
        let skeleton = Skeleton::with_holes(document, call, first);
        let calculation = Calculation::with_holes(&skeleton.text, context.options.php);
        // An error is the more pressing fault, and leaves the grouping in doubt.
        if calculation.error.is_some() {
            continue;
        }
        let written = Written {
            document,
            call,
            function,
            skeleton,
            calculation,
        };
        ignored_digits::check(&written, faults);
        truncating_mod::check(&written, faults);
        chained_comparison::check(&written, faults);
        surprising_precedence::check(&written, faults);
        if context.wants_notes {
            notes::nested_expr::check(&written, first, library, faults);
        }
    }
}
