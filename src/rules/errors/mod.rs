//! Errors: readers see red text.

pub(super) mod empty_operand;
mod failure;
pub(super) mod foreign_syntax;
pub(super) mod formatted_number;
pub(super) mod malformed_call;
pub(super) mod math_error;
pub(super) mod missing_template;
pub(super) mod syntax_error;

pub(super) use failure::{Culprit, Failure};

use super::examine::Run;
use super::{Fault, written};
use crate::expand::Reach;

/// One fault for each error that is still in the page's output, under the most specific rule.
pub(super) fn check<'a>(run: &Run<'a>, faults: &mut Vec<Fault<'a>>) {
    let shown = run
        .expansion
        .evaluations
        .iter()
        .filter(|evaluation| evaluation.reach != Reach::Dropped);
    faults.extend(
        shown
            .filter_map(|evaluation| Failure::behind(evaluation, run))
            .map(|failure| {
                let specific = [
                    math_error::check,
                    missing_template::check,
                    empty_operand::check,
                    written::missing_raw_flag::check_date,
                    formatted_number::check,
                    foreign_syntax::check,
                ];
                specific
                    .iter()
                    .find_map(|check| check(&failure))
                    .unwrap_or_else(|| syntax_error::check(&failure))
            }),
    );
}
