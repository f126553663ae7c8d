//! `#expr` itself: its tokens, its evaluation, and PHP's numbers. No wikitext and no I/O.

mod calculation;
mod error;
mod exact;
mod number;
mod numeric_string;
mod operator;
mod outline;
mod precise;
mod round;
mod token;
mod version;

pub(crate) use calculation::{Calculation, Node, NodeKind};
pub(crate) use error::{Error, ErrorKind};
pub(crate) use exact::Exact;
pub(crate) use number::Number;
pub(crate) use numeric_string::{
    is_numeric, leading_float, leading_integer, loosely_equal, numeric_value,
};
pub(crate) use operator::{Binary, Unary};
pub(crate) use outline::Outline;
pub use round::{PhpVersion, UnknownPhpVersion};
pub(crate) use token::{HOLE, Token, TokenKind, Tokens};
pub(crate) use version::MediaWikiVersion;

/// The value of an expression; None for one that prints nothing, such as `()`.
pub(crate) fn evaluate(text: &str, php: PhpVersion) -> Result<Option<Number>, Error> {
    let calculation = Calculation::of(text, php);
    let value = calculation.value();
    calculation.error.map_or(Ok(value), Err)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_recorded_from_mediawiki_1_39() {
        for row in include_str!("../../tests/data/expressions.tsv").lines() {
            let (expression, expected) = row.split_once('\t').unwrap();
            let printed = match evaluate(expression, PhpVersion::default()) {
                Ok(value) => value.map(|value| value.to_string()).unwrap_or_default(),
                Err(error) => error.kind.message(MediaWikiVersion::V1_39),
            };
            assert_eq!(printed, expected, "{expression}");
        }
    }

    #[test]
    fn an_error_points_at_its_token() {
        for (text, token) in [
            ("1 &lt; 2 × 3", "×"),
            ("2 + 1/0", "/"),
            ("(1+(2)", "("),
            ("3 km", "km"),
            ("2 *", "*"),
        ] {
            assert_eq!(
                &text[evaluate(text, PhpVersion::default()).unwrap_err().span],
                token
            );
        }
    }

    #[test]
    fn any_text_gives_spans_inside_it() {
        let parts = [
            "1", ".", "e", "(", ")", "-", "&lt;", "&", "=", "<", "!", "−", "é", " ", "round", "^",
            "trunc", "\u{FFFC}",
        ];
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let text: String = (0..random.usize(..12))
                .map(|_| parts[random.usize(..parts.len())])
                .collect();
            for read in [Calculation::of, Calculation::with_holes] {
                let calculation = read(&text, PhpVersion::default());
                let nodes = calculation
                    .nodes
                    .iter()
                    .flat_map(|node| [&node.token, &node.span, &node.outer]);
                for span in nodes.chain(calculation.error.iter().map(|error| &error.span)) {
                    assert!(text.get(span.clone()).is_some(), "{text:?}");
                }
            }
        }
    }

    #[test]
    fn later_releases_spell_out_their_comparisons() {
        let message = |text| {
            evaluate(text, PhpVersion::default())
                .unwrap_err()
                .kind
                .to_string()
        };
        assert_eq!(
            message("ln 0"),
            "Invalid argument for ln: less than or equal to 0."
        );
        assert_eq!(
            message("acos 2"),
            "Invalid argument for acos: less than -1 or greater than 1."
        );
    }
}
