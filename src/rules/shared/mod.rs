//! What several rules need.

mod brackets;
mod comparison;
mod display;
mod equality;
mod footnote;
mod guard;
mod lookup;
mod modules;
mod parameters;
mod people_number;
mod printing;
mod switch_cases;

pub(super) use brackets::brackets_for_call;
pub(super) use comparison::{as_text, in_comparison, matches_printed_exponent};
pub(super) use display::Display;
pub(super) use equality::as_ifeq;
pub(super) use footnote::move_footnote;
pub(super) use guard::{calculation_around, guard};
pub(super) use lookup::{MissingKey, empty_lookups};
pub(super) use modules::{UnreadArgument, failing_line, printed_by_modules};
pub(super) use parameters::{
    default_of, has_blank_default, has_parameter, likelier_name, mentions, name_of, uses_of,
    with_default_for_blank,
};
pub(super) use people_number::{PeopleNumber, digit_value};
pub(super) use printing::{is_also_printed, is_shown_elsewhere};
pub(super) use switch_cases::{
    case_labels, case_results, default_case, other_sides, shadowed_cases,
};
