//! The rules: what happened goes in, and faults come out. One file a rule, whose doc comment is its
//! manual page.

/// Declares a rule, and keeps its doc comment for `exprlint explain`.
macro_rules! rule {
    ($(#[doc = $line:literal])+ $name:literal, $category:ident, $severity:ident) => {
        $(#[doc = $line])+
        pub(crate) static RULE: crate::finding::Rule = crate::finding::Rule {
            name: $name,
            category: crate::finding::Category::$category,
            severity: crate::finding::Severity::$severity,
            doc_comment: concat!($($line, "\n"),+),
        };
    };
}

mod errors;
mod examine;
mod fault;
mod locate;
mod notes;
mod support;
mod suppression;
mod warnings;
mod witness;
mod written;

pub(crate) use examine::{Context, examine};
pub(crate) use fault::{Fault, Proposal};
pub(crate) use locate::locate;
pub(crate) use notes::unused_suppression;
pub(crate) use support::{nearest, readable};
pub(crate) use suppression::{Suppression, Suppressions};
pub(crate) use witness::{example_page, search_witnesses};

use crate::finding::Rule;

pub(crate) static ALL: [&Rule; 26] = [
    &errors::formatted_number::RULE,
    &errors::foreign_syntax::RULE,
    &errors::empty_operand::RULE,
    &errors::math_error::RULE,
    &errors::missing_template::RULE,
    &errors::malformed_call::RULE,
    &errors::syntax_error::RULE,
    &warnings::non_transitive_comparison::RULE,
    &warnings::scientific_reuse::RULE,
    &warnings::negative_zero::RULE,
    &written::missing_raw_flag::RULE,
    &warnings::non_finite_result::RULE,
    &warnings::rounding_error::RULE,
    &warnings::php_version_dependent::RULE,
    &written::ignored_digits::RULE,
    &written::truncating_mod::RULE,
    &warnings::fractional_div::RULE,
    &warnings::large_integer::RULE,
    &written::chained_comparison::RULE,
    &written::surprising_precedence::RULE,
    &warnings::unbracketed_argument::RULE,
    &written::shadowed_case::RULE,
    &warnings::numeric_string_comparison::RULE,
    &notes::scientific_output::RULE,
    &notes::nested_expr::RULE,
    &notes::unused_suppression::RULE,
];

/// The error names the nearest right spelling.
pub(crate) fn named(name: &str) -> Result<&'static Rule, String> {
    ALL.into_iter()
        .find(|rule| rule.name == name)
        .ok_or_else(|| {
            let hint = match nearest(name, ALL.iter().map(|rule| rule.name)) {
                Some(near) => format!("did you mean \"{near}\"?"),
                None => "`exprlint explain` lists them".to_owned(),
            };
            format!("there is no rule \"{name}\"; {hint}")
        })
}

/// Whether a fault is a slip in typing, which can hide behind another one in the same expression.
pub(crate) fn is_typing_slip(rule: &Rule) -> bool {
    [
        &errors::formatted_number::RULE,
        &errors::foreign_syntax::RULE,
    ]
    .contains(&rule)
}
