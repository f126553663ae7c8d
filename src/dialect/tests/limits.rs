//! Inputs that would take all the stack, time or memory there is.

use crate::dialect::{Dialect, diagnose, evaluate, to_expr};

fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new()
        .stack_size(2 << 20)
        .spawn(test)
        .unwrap()
        .join()
        .unwrap();
}

#[track_caller]
fn assert_refused(dialect: Dialect, text: &str, cause: &str) {
    for message in [
        evaluate(dialect, text).unwrap_err().message,
        to_expr(dialect, text).unwrap_err().message,
    ] {
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn deep_nesting_is_refused() {
    on_a_small_stack(|| {
        for (opening, closing) in [
            ("(", ")"),
            ("-", ""),
            ("2^", ""),
            ("abs(", ")"),
            ("1?1:", ""),
            ("", "!"),
            ("a=", ""),
            ("[", "]"),
            ("{a:", "}"),
        ] {
            let text = format!("{}1{}", opening.repeat(5000), closing.repeat(5000));
            assert_refused(Dialect::MathJs, &text, "nested more than 200 levels");
            assert_eq!(diagnose(&text), None);
        }
        for dialect in [Dialect::Mendix, Dialect::Plain] {
            assert_refused(dialect, &"(".repeat(5000), "nested more than 200 levels");
        }
    });
}

#[test]
fn nesting_just_within_the_bound_is_answered() {
    on_a_small_stack(|| {
        let text = format!("{}0x1{}", "abs(".repeat(198), ")".repeat(198));
        assert_eq!(evaluate(Dialect::MathJs, &text).unwrap().display, "1");
        assert!(
            to_expr(Dialect::MathJs, &text)
                .unwrap_err()
                .message
                .contains("Stack exhausted")
        );
        assert_eq!(diagnose(&text).unwrap().readings, []);
    });
}

#[test]
fn runaway_recursion_is_refused() {
    on_a_small_stack(|| {
        for body in [
            "f(x)",
            "1 + f(x)",
            "x ? f(x) : 0",
            "max(f(x), 1)",
            "x and f(x)",
            "1 < f(x) < 2",
            "-f(x)!",
        ] {
            assert_refused(
                Dialect::MathJs,
                &format!("f(x) = {body}; f(1)"),
                "recursion is too deep",
            );
            // With a parameter there is nothing to evaluate, so it is the writer that must stop.
            assert_eq!(diagnose(&format!("f(x) = {body}; f(\u{E000})")), None);
        }
        assert_refused(
            Dialect::MathJs,
            "f(n) = n < 1 ? 1 : f(n - 1) + f(n - 1); f(60)",
            "steps",
        );
    });
}

#[test]
fn runaway_recursion_through_other_values_is_refused() {
    on_a_small_stack(|| {
        for body in [
            "[f(x)][1]",
            "{a: f(x)}.a",
            "{g: f}.g(x)",
            "sum(map([x], f))",
            "sum(map([x], f(y)))",
            "[1].map(f)[1]",
            "sort([1, 2], g(a, b) = f(a))[1]",
            "typed({any: f})?.(x)",
            "evaluate(\"f(1)\", {f: f})",
        ] {
            let text = format!("f(x) = {body}; f(1)");
            assert_refused(Dialect::MathJs, &text, "recursion is too deep");
            let nested = format!(
                "{}sum(map([1], f(x) = {body})){}",
                "abs(".repeat(190),
                ")".repeat(190)
            );
            for text in [text, nested] {
                assert!(diagnose(&text).is_none_or(|it| it.readings.is_empty()));
            }
        }
    });
}

#[test]
fn huge_values_are_refused() {
    assert_refused(Dialect::MathJs, "1e9!", "too large");
    assert_refused(Dialect::Plain, "2^99999999999", "too large");
    assert_refused(
        Dialect::Mendix,
        &format!("1{}", " * 1.23456789".repeat(5000)),
        "1000 digits",
    );
    assert_refused(Dialect::Mendix, "round(1.5, 999999999999)", "1000 digits");
    assert_eq!(
        evaluate(Dialect::MathJs, "combinations(1e15, 1e14)")
            .unwrap()
            .display,
        "Infinity"
    );
}

#[test]
fn values_that_would_fill_the_memory_are_refused() {
    let repeated = |start: &str, step: &str, times| format!("{start}{}", step.repeat(times));
    for (text, cause) in [
        ("zeros(1e5, 1e5)".to_owned(), "more than 1000000 elements"),
        ("zeros(1e9, 0)".to_owned(), "more than 1000000 elements"),
        ("1:1e12".to_owned(), "more than 1000000 elements"),
        (
            "(1:2000) + ones(2000, 1)".to_owned(),
            "more than 1000000 elements",
        ),
        (
            "a = []; a[1e15] = 1".to_owned(),
            "more than 1000000 elements",
        ),
        (
            repeated("s = \"ab\"", "; s = concat(s, s)", 40),
            "the string is too long",
        ),
        (
            "format(1, {notation: \"fixed\", precision: 1e9})".to_owned(),
            "the string is too long",
        ),
        (
            repeated("o = {}", "; o = {a: o, b: o}", 40),
            "more than 1000000 elements",
        ),
        (
            repeated("o = {}", "; o = {a: o}", 200),
            "nested more than 100 levels",
        ),
        ("fraction(2, 3) ^ 1e9".to_owned(), "more than 10000 digits"),
        (
            "bignumber(\"1e99999\") & 1".to_owned(),
            "more than 10000 digits",
        ),
        ("bignumber(1e9)!".to_owned(), "steps"),
        (
            repeated("u = 1 m", "; u = u * u", 40),
            "more than 100 factors",
        ),
    ] {
        assert_refused(Dialect::MathJs, &text, cause);
    }
}

#[test]
fn a_bignumber_too_small_for_a_float_keeps_its_sign() {
    let root = evaluate(Dialect::MathJs, "sqrt(bignumber(\"-1e-9999\"))").unwrap();
    assert_eq!(root.type_name, "complex");
}

#[test]
fn a_rewrite_that_would_explode_is_refused() {
    let doubling = format!("a = 1{}", "; a = a + a".repeat(100));
    assert!(
        to_expr(Dialect::MathJs, &doubling)
            .unwrap_err()
            .message
            .contains("too long")
    );
    let nested = format!("{}\u{E000}{}", "max(1, ".repeat(40), ")".repeat(40));
    assert_eq!(diagnose(&nested).unwrap().readings, []);
    assert_eq!(
        diagnose(&format!("max(1{})", ", 1".repeat(20_000)))
            .unwrap()
            .readings,
        []
    );
}

#[test]
fn a_long_sum_is_not_deep() {
    on_a_small_stack(|| {
        let text = format!("0{}", "+1".repeat(30_000));
        for dialect in [Dialect::MathJs, Dialect::Mendix, Dialect::Plain] {
            assert_eq!(evaluate(dialect, &text).unwrap().display, "30000");
        }
        assert_eq!(diagnose(&text), None);
    });
}
