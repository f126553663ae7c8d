//! Recorded results of each dialect.

use crate::dialect::{Dialect, agree, evaluate, rewrite, to_expr};
use crate::expr::{self, PhpVersion};

const TABLES: [(Dialect, &str); 3] = [
    (
        Dialect::MathJs,
        include_str!("../../../tests/data/dialects/mathjs.tsv"),
    ),
    (
        Dialect::Mendix,
        include_str!("../../../tests/data/dialects/mendix.tsv"),
    ),
    (
        Dialect::Plain,
        include_str!("../../../tests/data/dialects/plain.tsv"),
    ),
];

pub(super) fn rows(table: &str) -> impl Iterator<Item = (&str, &str)> {
    table.lines().map(|row| row.split_once('\t').unwrap())
}

pub(super) fn shown(dialect: Dialect, text: &str) -> String {
    evaluate(dialect, text).map_or("error".to_owned(), |outcome| outcome.display)
}

#[test]
fn recorded_results() {
    for (dialect, table) in TABLES {
        for (text, expected) in rows(table) {
            let shown = shown(dialect, text);
            // Libraries may differ in the last bit of a transcendental function.
            let is_next_float = match (shown.parse::<f64>(), expected.parse::<f64>()) {
                (Ok(a), Ok(b)) => a.to_bits().abs_diff(b.to_bits()) == 1 && expected.len() > 15,
                _ => false,
            };
            let is_transcendental =
                dialect == Dialect::MathJs && text.contains(char::is_alphabetic);
            assert!(
                shown == expected || (is_transcendental && is_next_float),
                "{text}: {shown}, not {expected}"
            );
        }
    }
}

#[test]
fn recorded_results_survive_rewriting() {
    let mut refused = Vec::new();
    for (dialect, table) in TABLES {
        for (text, _) in rows(table).filter(|&(_, expected)| expected != "error") {
            let wanted = evaluate(dialect, text).unwrap().number();
            match to_expr(dialect, text) {
                Ok(rewritten) => {
                    assert!(
                        agree(rewrite::evaluate(&rewritten).unwrap(), wanted),
                        "{text}: {rewritten}"
                    )
                }
                Err(_) => refused.push(text),
            }
        }
    }
    assert_eq!(refused, ["1 / 0", "0 / 0", "ceil((3 : 7) * 7)"]);
}

#[test]
fn a_failure_names_its_place_and_cause() {
    for (dialect, text, place, message) in [
        (
            Dialect::MathJs,
            "2 +",
            "",
            "expected a value, found the end",
        ),
        (
            Dialect::MathJs,
            "2 3",
            "3",
            "expected an operator, found \"3\"",
        ),
        (
            Dialect::MathJs,
            "1 + width",
            "width",
            "unknown name \"width\"",
        ),
        (
            Dialect::MathJs,
            "1 + sqrt(1, 2)",
            "sqrt(1, 2)",
            "sqrt takes 1 argument, not 2",
        ),
        (Dialect::MathJs, "pi(2)", "pi", "\"pi\" is not a function"),
        (
            Dialect::MathJs,
            "1.5 & 1",
            "&",
            "a bitwise operator needs whole numbers",
        ),
        (Dialect::Mendix, "6 / 3", "/", "unexpected character \"/\""),
        (
            Dialect::Mendix,
            "9223372036854775807 + 1",
            "+",
            "integer overflow",
        ),
        (Dialect::Mendix, "1 div 0.0", "div", "division by zero"),
        (Dialect::Mendix, "1 mod 0", "mod", "division by zero"),
        (
            Dialect::Mendix,
            "'a' * 2",
            "*",
            "expected a number, found a string",
        ),
        (Dialect::Mendix, "1 + 'a", "'", "the string is not closed"),
        (Dialect::Plain, "1; 2", "2", "expected the end, found \"2\""),
        (
            Dialect::Plain,
            "display(1",
            "",
            "expected \")\", found the end",
        ),
        (Dialect::Plain, "1 + 0b12", "0b12", "malformed number"),
        (Dialect::Plain, "1 % 0", "%", "division by zero"),
        (
            Dialect::Plain,
            "9^9^9",
            "^",
            "the number is too large for a float",
        ),
    ] {
        let failure = evaluate(dialect, text).unwrap_err();
        assert_eq!(
            (&text[failure.span], failure.message.as_str()),
            (place, message),
            "{text}"
        );
    }
}

#[test]
fn number_models() {
    for (dialect, text, display, type_name) in [
        (Dialect::Mendix, "0.1 + 0.2", "0.3", "decimal"),
        (
            Dialect::Mendix,
            "2 : 3",
            "0.6666666666666666666666666666666667",
            "decimal",
        ),
        (Dialect::Mendix, "1000 : 10", "100.0", "decimal"),
        (Dialect::Mendix, "0 : 10", "0.0", "decimal"),
        (Dialect::Mendix, "-7.5 mod 2", "-1.5", "decimal"),
        (
            Dialect::Mendix,
            "round(-2.5) + floor(-0.5) + abs(-1)",
            "-3",
            "integer",
        ),
        (Dialect::Mendix, "round(2.675, 2)", "2.68", "decimal"),
        (Dialect::Mendix, "'foo' + 'bar'", "'foobar'", "string"),
        (Dialect::Mendix, "4.73 + ' km' + 1", "'4.73 km1'", "string"),
        (Dialect::Mendix, "1 + 2 + 'it''s'", "'3it''s'", "string"),
        (Dialect::Plain, "1 + // one\n2; // three", "3", "integer"),
        (Dialect::Plain, "display(10 / 4);", "2.5", "float"),
        (Dialect::Plain, "2^62 + 1", "4611686018427387905", "integer"),
        (Dialect::Plain, "2^64", "18446744073709552000", "float"),
        (Dialect::Plain, "1234.1", "1234.1", "float"),
        (Dialect::Plain, "1e-8", "0.00000001", "float"),
        (Dialect::Plain, "1e-20", "1e-20", "float"),
        (
            Dialect::MathJs,
            "f(n) = n < 2 ? 1 : n * f(n - 1); f(10)",
            "3628800",
            "number",
        ),
        (
            Dialect::MathJs,
            "a = 2 # two\nb = (a +\n1)\na b",
            "6",
            "number",
        ),
        (Dialect::MathJs, "floor(4.35 * 100)", "435", "number"),
        (Dialect::MathJs, "2 * 45 deg", "90 deg", "angle"),
        (Dialect::MathJs, "1 < 2", "true", "boolean"),
    ] {
        let outcome = evaluate(dialect, text).unwrap();
        assert_eq!(
            (outcome.display.as_str(), outcome.type_name),
            (display, type_name),
            "{text}"
        );
    }
    assert_eq!(
        evaluate(Dialect::Plain, "10 / 3").unwrap().full_precision,
        "3.3333333333333335"
    );
}

/// The table in the documentation is run, so that it cannot drift.
#[test]
fn documented_disagreements() {
    let page = include_str!("../../../docs/dialects.md");
    let table = page
        .split("\n## ")
        .find(|section| section.starts_with("Where they disagree"))
        .unwrap();
    let rows: Vec<Vec<_>> = table
        .lines()
        .filter_map(|line| line.strip_prefix("| `"))
        .map(|row| row.split('|').collect())
        .collect();
    assert!(rows.len() > 15);
    for row in rows {
        let text = row[0].trim().trim_end_matches('`');
        let in_expr =
            expr::evaluate(text, PhpVersion::default()).map(|value| value.unwrap().to_string());
        let mut results = vec![in_expr.unwrap_or("error".to_owned())];
        results.extend(TABLES.map(|(dialect, _)| shown(dialect, text)));
        assert_eq!(
            results,
            row[1..5].iter().map(|cell| cell.trim()).collect::<Vec<_>>(),
            "{text}"
        );
    }
}
