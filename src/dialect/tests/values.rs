//! The values of math.js beyond plain numbers.

use super::cases::{rows, shown};
use super::likeness::are_alike;
use crate::dialect::{Dialect, evaluate, to_expr};

/// Recorded from math.js with `ask-mathjs.js`.
pub const TABLE: &str = include_str!("../../../tests/data/dialects/mathjs-rich.tsv");

#[test]
fn recorded_values() {
    for (text, expected) in rows(TABLE) {
        let shown = shown(Dialect::MathJs, text);
        let is_exact = expected.starts_with('"') || text.contains("bignumber");
        let is_right = shown == expected || (!is_exact && are_alike(&shown, expected, 1e-12));
        assert!(is_right, "{text}: {shown}, not {expected}");
    }
}

#[test]
fn every_finite_real_value_has_an_expr_form() {
    let mut count = 0;
    for (text, _) in rows(TABLE) {
        if evaluate(Dialect::MathJs, text).is_ok_and(|outcome| outcome.number().is_finite()) {
            to_expr(Dialect::MathJs, text).expect(text);
            count += 1;
        }
    }
    assert!(count > 100, "only {count}");
}

#[test]
fn a_value_that_is_no_number_has_none() {
    for (text, kind) in [
        ("2 + 3i", "a complex number"),
        ("12 km", "a unit"),
        ("\"12\"", "a string"),
        ("1:4", "a matrix"),
        ("{a: 1}", "an object"),
        ("f(x) = x", "a function"),
        ("null", "a missing value"),
    ] {
        let message = to_expr(Dialect::MathJs, text).unwrap_err().message;
        assert_eq!(message, format!("{kind} has no equivalent in #expr"));
    }
}

#[test]
fn a_refusal_says_what_is_wrong_and_where() {
    for (text, place, message) in [
        ("1 + 3e.5", "3e.5", "malformed number"),
        ("17%%", "", "expected a value, found the end"),
        ("5 kg + 2 m", "+", "the units \"kg\" and \"m\" do not match"),
        ("2 m to s", "to", "the units \"m\" and \"s\" do not match"),
        (
            "[1, 2, 3][4]",
            "[4]",
            "index 4 is out of range: the last is 3",
        ),
        ("[1, 2; 3, 4][1]", "[1]", "expected 2 indices, found 1"),
        (
            "[1, 2] + [1, 2, 3]",
            "+",
            "the sizes [2] and [3] do not match",
        ),
        (
            "2 * inv([1, 2; 2, 4])",
            "inv([1, 2; 2, 4])",
            "the matrix is singular: its determinant is zero",
        ),
        ("\"a\" + 1", "+", "\"a\" is not a number"),
        ("a = null; a.b", ".b", "null has no property \"b\""),
        ("map([1], f(x) = x + y)", "y", "unknown name \"y\""),
        (
            "1 + evaluate(\"2 * 3 + y\")",
            "evaluate(\"2 * 3 + y\")",
            "unknown name \"y\"",
        ),
        (
            "simplify(\"x\")",
            "simplify",
            "simplify is not supported: exprlint does no symbolic algebra",
        ),
    ] {
        let failure = evaluate(Dialect::MathJs, text).unwrap_err();
        assert_eq!(
            (&text[failure.span], &*failure.message),
            (place, message),
            "{text}"
        );
    }
}

#[test]
fn results_are_the_statements_that_no_semicolon_hides() {
    for (text, display, results) in [
        ("a = 2\nb = 3; a * b\n[a, b];", "[2, 3]", &["2", "6"][..]),
        ("2 in\n4 in;", "4 in", &["2 in"]),
        ("# nothing", "undefined", &[]),
    ] {
        let outcome = evaluate(Dialect::MathJs, text).unwrap();
        assert_eq!(outcome.display, display);
        assert_eq!(outcome.results.unwrap(), results);
    }
}

#[test]
fn one_text_does_not_choose_the_units_of_the_next() {
    assert_eq!(
        shown(Dialect::MathJs, "1 acre; 9 km * 3 km"),
        "6671.845299613464 acre"
    );
    assert_eq!(shown(Dialect::MathJs, "9 km * 3 km"), "27 km^2");
}

/// The table in the documentation is run, so that it cannot drift.
#[test]
fn documented_types() {
    let page = include_str!("../../../docs/dialects.md");
    let section = page
        .split("\n### ")
        .find(|it| it.starts_with("Values"))
        .unwrap();
    let rows: Vec<_> = section
        .lines()
        .filter(|line| line.starts_with("| `"))
        .skip(1)
        .collect();
    assert!(rows.len() > 10);
    for row in rows {
        let cells: Vec<_> = row.split('`').skip(1).step_by(2).collect();
        let outcome = evaluate(Dialect::MathJs, cells[1]).unwrap();
        assert_eq!([outcome.type_name, &outcome.display], [cells[0], cells[2]]);
    }
}
