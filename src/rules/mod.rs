//! The rules, and their registry. Each is one file, whose doc comment is its manual page.

mod chained_comparison;
mod constant_condition;
mod date_as_number;
mod empty_operand;
mod error_as_condition;
/// The example of `CONTRIBUTING.md`, which is only compiled.
#[cfg(test)]
#[expect(dead_code)]
mod example;
mod foreign_syntax;
mod formatted_number;
mod fractional_div;
mod ignored_argument;
mod ignored_digits;
mod invalid_date;
mod large_integer;
mod malformed_call;
mod math_error;
mod misread_date;
mod misread_number;
mod missing_raw_flag;
mod missing_template;
mod negative_remainder;
mod negative_zero;
mod nested_expr;
mod non_finite_result;
mod non_transitive_comparison;
mod numeric_string_comparison;
mod padded_number;
mod php_version_dependent;
mod rounding_error;
mod scientific_output;
mod scientific_reuse;
mod script_error;
mod shadowed_case;
mod surprising_precedence;
mod swallowed_error;
mod syntax_error;
mod truncating_mod;
mod unbracketed_argument;
mod unevaluated_expression;
mod unpadded_remainder;
mod unused_suppression;
mod vanished_operand;
mod version_as_number;

mod shared;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

use crate::evidence::Definition;
use crate::finding::Rule;
use crate::spelling::nearest;

/// Every rule. Those in one row can fit the same cause, and then the first of them wins.
pub(crate) static REGISTRY: &[&[&Definition]] = &[
    // Why readers see an error.
    &[
        &math_error::DEFINITION,
        &missing_template::DEFINITION,
        &empty_operand::DEFINITION,
        &missing_raw_flag::DEFINITION,
        &formatted_number::DEFINITION,
        &foreign_syntax::DEFINITION,
        &syntax_error::DEFINITION,
    ],
    &[&malformed_call::DEFINITION],
    &[&invalid_date::DEFINITION],
    &[&script_error::DEFINITION],
    &[&error_as_condition::DEFINITION],
    &[&swallowed_error::DEFINITION],
    &[&misread_date::DEFINITION],
    &[&version_as_number::DEFINITION],
    &[&unpadded_remainder::DEFINITION],
    &[&negative_zero::DEFINITION],
    // Where digits were lost.
    &[
        &scientific_reuse::DEFINITION,
        &non_transitive_comparison::DEFINITION,
        &numeric_string_comparison::DEFINITION,
        &large_integer::DEFINITION,
        &non_finite_result::DEFINITION,
        &php_version_dependent::DEFINITION,
        &rounding_error::DEFINITION,
    ],
    &[&misread_number::DEFINITION, &ignored_digits::DEFINITION],
    &[&truncating_mod::DEFINITION],
    &[&fractional_div::DEFINITION],
    &[&chained_comparison::DEFINITION],
    &[&surprising_precedence::DEFINITION],
    &[
        &date_as_number::DEFINITION,
        &unbracketed_argument::DEFINITION,
    ],
    &[&vanished_operand::DEFINITION],
    &[&ignored_argument::DEFINITION],
    &[&constant_condition::DEFINITION],
    &[&unevaluated_expression::DEFINITION],
    &[&padded_number::DEFINITION],
    &[&negative_remainder::DEFINITION],
    &[&shadowed_case::DEFINITION],
    &[&scientific_output::DEFINITION],
    &[&nested_expr::DEFINITION],
    &[&unused_suppression::DEFINITION],
];

pub(crate) fn definitions() -> impl Iterator<Item = &'static Definition> {
    REGISTRY.iter().copied().flatten().copied()
}

/// As they are listed for users: errors first, and notes last.
pub(crate) fn all() -> &'static [&'static Rule] {
    static ALL: LazyLock<Vec<&Rule>> = LazyLock::new(|| {
        let mut all: Vec<_> = definitions().map(|definition| definition.rule).collect();
        all.sort_by_key(|rule| (std::cmp::Reverse(rule.severity), rule.name));
        all
    });
    &ALL
}

/// The error names the nearest right spelling.
pub(crate) fn named(name: &str) -> Result<&'static Rule, String> {
    all()
        .iter()
        .copied()
        .find(|rule| rule.name == name)
        .ok_or_else(|| {
            let hint = match nearest(name, all().iter().map(|rule| rule.name)) {
                Some(near) => format!("did you mean \"{near}\"?"),
                None => "`exprlint explain` lists them".to_owned(),
            };
            format!("there is no rule \"{name}\"; {hint}")
        })
}
