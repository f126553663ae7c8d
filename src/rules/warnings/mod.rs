//! Warnings about what a calculation gave: readers see a wrong or ugly number, and nothing tells
//! them.

pub(super) mod fractional_div;
pub(super) mod large_integer;
pub(super) mod negative_zero;
pub(super) mod non_finite_result;
pub(super) mod non_transitive_comparison;
pub(super) mod numeric_string_comparison;
pub(super) mod php_version_dependent;
pub(super) mod rounding_error;
pub(super) mod scientific_reuse;
pub(super) mod unbracketed_argument;

use std::cell::OnceCell;

use super::examine::Run;
use super::{Fault, written};
use crate::expand::Outcome;

pub(super) fn check<'a>(run: &Run<'a>, faults: &mut Vec<Fault<'a>>) {
    let php = run.options.php;
    let page_depends_on_php = OnceCell::new();
    scientific_reuse::check(run, faults);
    for evaluation in run
        .expansion
        .evaluations
        .iter()
        .filter(|evaluation| evaluation.matters)
    {
        written::missing_raw_flag::check_passed(evaluation, run.library(), faults);
        if !matches!(evaluation.outcome, Outcome::Value(_)) {
            continue;
        }
        // Several of these can fit one cause, and the first wins.
        let inexact = || {
            (non_transitive_comparison::check(evaluation))
                .or_else(|| large_integer::check(evaluation, php))
                .or_else(|| non_finite_result::check(evaluation))
                .or_else(|| php_version_dependent::check(evaluation, run, &page_depends_on_php))
                .or_else(|| rounding_error::check(evaluation, php))
        };
        if scientific_reuse::exponents_in(evaluation.input, &run.expansion)
            .next()
            .is_none()
        {
            faults.extend(inexact());
        }
        faults.extend(negative_zero::check(evaluation, run));
        faults.extend(fractional_div::check(evaluation));
        // Templates pass anything at all through `#expr` to see whether it is a number.
        if !evaluation.is_only_compared {
            faults.extend(unbracketed_argument::check(evaluation, php));
            written::ignored_digits::check_passed(evaluation, faults);
        }
    }
    for matched in &run.expansion.loose_matches {
        let fault = non_transitive_comparison::check_match(matched, run.library());
        let is_computed = scientific_reuse::explains(matched, &run.expansion);
        faults.extend(
            fault
                .or_else(|| numeric_string_comparison::check(matched, run.library()))
                .filter(|_| !is_computed),
        );
    }
}
