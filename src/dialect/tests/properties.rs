//! What must hold of any expression.

use super::random::Vocabulary;
use crate::dialect::syntax::typography::{is_comment, is_placeholder};
use crate::dialect::{Dialect, agree, diagnose, evaluate, rewrite, syntax, to_expr};
use fastrand::Rng;

const DIALECTS: [Dialect; 3] = [Dialect::MathJs, Dialect::Mendix, Dialect::Plain];

/// Small and exact in binary, so that no step is decided by rounding or by overflow.
const EXACT: Vocabulary = Vocabulary {
    atoms: "0 1 2 3 7 -1 -2 -8 0.5 -1.5 \u{E000} \u{E000} \u{E001} \u{E001}",
    infix: "+ - *",
    prefix: "-",
    functions: "abs1 sign1 floor1 ceil1 fix1 round1 square1 cube1 max2 max3 min2 min3 mod2 sum3 \
        mean2 xor2 smaller2",
    shapes: "(_),(_ ? _ : _),(_ == _),(_ <= _ == _),(_ xor _),(_) / 4",
};

#[track_caller]
fn assert_value(original: &str, rewritten: &str, wanted: f64) {
    let value = rewrite::evaluate(rewritten)
        .unwrap_or_else(|error| panic!("{original} → {rewritten}: {error:?}"));
    assert!(
        agree(value, wanted),
        "{original} → {rewritten}: {value}, not {wanted}"
    );
}

fn filled(text: &str, [a, b]: [f64; 2], open: &str, close: &str) -> String {
    text.replace('\u{E000}', &format!("{open}{a}{close}"))
        .replace('\u{E001}', &format!("{open}{b}{close}"))
}

/// Goes past `to_expr`, whose own comparison of the two values would hide a wrong rewrite.
#[test]
fn a_rewrite_has_the_value_of_its_original() {
    let mathjs = Vocabulary {
        atoms: "0 1 2 3 7 -1 -2 -8 0.5 -1.5 0xff 0b101 true",
        infix: "+ + - - * * % mod .* == != < <= > >= and or xor & | ^| << >>",
        prefix: "- + ~ not",
        shapes: "(_),(_),_ ? _ : _,(_)(_),(_) / 4,(_) ^ 2,- 2 ^ 2,2 ^ 2 ^ 3,3!",
        ..EXACT
    };
    let mendix = Vocabulary {
        infix: "+ - * mod",
        shapes: "(_),(_) : 4,(_) div -8",
        ..*Vocabulary::of(Dialect::Mendix)
    };
    let plain = Vocabulary {
        infix: "+ - * %",
        shapes: "(_),(_) / 4,(_) ^ 2,2 ^ 2 ^ -1",
        ..*Vocabulary::of(Dialect::Plain)
    };
    let mut random = Rng::with_seed(5);
    for (dialect, vocabulary) in DIALECTS.into_iter().zip([mathjs, mendix, plain]) {
        let mut checked = 0;
        for _ in 0..1500 {
            let text = vocabulary.expression(&mut random, 3);
            let Ok(outcome) = evaluate(dialect, &text) else {
                continue;
            };
            let tree = syntax::parse(&text, dialect.grammar()).unwrap();
            let rewritten = rewrite::write(&tree, &text, dialect.grammar().language, None)
                .expect(&text)
                .text;
            assert_value(&text, &rewritten, outcome.number());
            assert_ne!(
                rewrite::evaluate(&rewritten).unwrap().to_bits(),
                (-0.0f64).to_bits(),
                "{text} → {rewritten}"
            );
            checked += 1;
        }
        assert!(checked > 1000, "{dialect:?}: only {checked}");
    }
}

#[test]
fn a_first_reading_has_the_value_for_any_parameters() {
    let mut random = Rng::with_seed(6);
    let mut checked = 0;
    for _ in 0..1500 {
        let text = EXACT.expression(&mut random, 3);
        let Some(diagnosis) = diagnose(&text) else {
            continue;
        };
        for values in [[3.0, -2.0], [-7.5, 2.0], [0.0, -1.0], [-4.0, 0.0]] {
            let wanted = evaluate(Dialect::MathJs, &filled(&text, values, "(", ")"))
                .expect(&text)
                .number();
            assert_value(
                &text,
                &filled(&diagnosis.readings[0].text, values, "", ""),
                wanted,
            );
        }
        checked += 1;
    }
    assert!(checked > 1000, "only {checked}");
}

#[test]
fn every_formula_holds_across_its_domain() {
    let samples = [
        -900.0, -27.0, -2.5, -1.0, -0.4, 0.0, 0.3, 1.0, 2.0, 3.0, 1000.0,
    ];
    let calls = Vocabulary::of(Dialect::MathJs)
        .functions
        .split(' ')
        .filter_map(|function| {
            let one = function
                .strip_suffix('1')
                .map(|name| format!("{name}(\u{E000})"));
            one.or_else(|| {
                function
                    .strip_suffix('2')
                    .map(|name| format!("{name}(\u{E000}, \u{E001})"))
            })
        });
    let lazy = [
        "A != 0 ? B / A : 0",
        "A > 0 ? sqrt(A) + log10(A) : B",
        "A < 9 ? exp(A) : A > 0 ? 2^(1 / A) : 0",
    ];
    let lazy = lazy.map(|text| text.replace('A', "\u{E000}").replace('B', "\u{E001}"));
    let mut checked = 0;
    for text in calls
        .chain(lazy)
        .filter(|text| !text.starts_with("leftShift"))
    {
        let Some(reading) =
            diagnose(&text).and_then(|diagnosis| diagnosis.readings.into_iter().next())
        else {
            continue;
        };
        for values in samples.into_iter().flat_map(|a| samples.map(|b| [a, b])) {
            let wanted = evaluate(Dialect::MathJs, &filled(&text, values, "(", ")"))
                .ok()
                .filter(|outcome| outcome.type_name != "complex")
                .map(|outcome| outcome.number());
            // math.js gets to a finite logarithm of base zero by way of an infinity.
            let is_degenerate = (text.starts_with("log(") && values[1] == 0.0)
                || (text.starts_with("nthRoot") && values[0] == 0.0);
            if let Some(wanted) = wanted.filter(|wanted| wanted.is_finite() && !is_degenerate) {
                assert_value(&text, &filled(&reading.text, values, "", ""), wanted);
                checked += 1;
            }
        }
    }
    assert!(checked > 4000, "only {checked}");
}

#[test]
fn any_text_gives_spans_inside_it_and_readings_that_parse() {
    let parts: Vec<_> =
        "1 1 2 0 7 . 0x f e pi x f( max( log sin round mod ( ( ) ) [ ] { } , ; : ? = < > ! % ^ * / \
         - + | & ~ \\ # ' \" &lt; &nbsp; &times; &#0; × – − ² ⁻ √ π ° é \u{A0} \u{E000} \u{E001} \
         \u{F000} \n deg in i Math."
            .split(' ')
            .chain([" "; 8])
            .collect();
    let mut random = Rng::with_seed(7);
    let mut readings = 0;
    for _ in 0..40_000 {
        let text: String = (0..random.usize(..8))
            .map(|_| *random.choice(&parts).unwrap())
            .collect();
        for dialect in DIALECTS {
            for failure in [
                evaluate(dialect, &text).err(),
                to_expr(dialect, &text).err(),
            ]
            .into_iter()
            .flatten()
            {
                assert!(text.get(failure.span).is_some(), "{text:?}");
            }
        }
        let Some(diagnosis) = diagnose(&text) else {
            continue;
        };
        assert!(
            text.get(diagnosis.span)
                .is_some_and(|piece| !piece.is_empty()),
            "{text:?}"
        );
        for reading in diagnosis.readings {
            let mut marks = text
                .chars()
                .filter(|&it| is_placeholder(it) || is_comment(it));
            assert!(
                marks.all(|mark| reading.text.contains(mark)),
                "{text:?} → {reading:?}"
            );
            let error = rewrite::evaluate(&reading.text.replace(is_placeholder, "1")).err();
            assert!(
                !error.is_some_and(|it| it.kind.to_string().starts_with("Expression")),
                "{text:?} → {reading:?}"
            );
            readings += 1;
        }
    }
    assert!(readings > 300, "only {readings}");
}
