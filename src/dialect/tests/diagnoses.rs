//! What `diagnose` makes of text in no declared language. `Ⓐ` and `Ⓑ` stand for parameters, and `©`
//! for a comment.

use crate::dialect::{Diagnosis, diagnose, may_hide_notation};
use crate::expr::{self, PhpVersion};

fn with_placeholders(text: &str) -> String {
    text.replace('Ⓐ', "\u{E000}")
        .replace('Ⓑ', "\u{E001}")
        .replace('©', "\u{F000}")
}

#[track_caller]
fn diagnosed(text: &str) -> Diagnosis {
    diagnose(&with_placeholders(text)).unwrap_or_else(|| panic!("{text} is not recognised"))
}

/// Each line is a text and then its readings, with ` → ` between them.
#[track_caller]
fn assert_readings(certain: bool, lines: &str) {
    for line in lines.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let mut columns = line.split(" → ");
        let text = columns.next().unwrap();
        let diagnosis = diagnosed(text);
        assert!(
            !diagnosis.is_hidden || may_hide_notation(&with_placeholders(text)),
            "{line}"
        );
        let readings: Vec<_> = diagnosis
            .readings
            .into_iter()
            .map(|reading| reading.text)
            .collect();
        assert_eq!(
            (readings, diagnosis.certain),
            (columns.map(with_placeholders).collect(), certain),
            "{line}"
        );
    }
}

#[test]
fn other_spellings() {
    assert_readings(
        true,
        r"9 – 4 → 9 - 4
        &mdash;12 → -12
        1e–3 → 1e-3
        2 × 3 ≤ 6 ÷ 1 → 2 * 3 <= 6 / 1
        2 &times; 3&nbsp;+&#160;1 &ge; 9 → 2 * 3 + 1 >= 9
        （1＋2） → (1+2)
        2 == 2 && 1 =< 2 || 3 ≠ 4 → 2 = 2 and 1 <= 2 or 3 != 4
        !Ⓐ → not Ⓐ
        Ⓐ ** 2 → Ⓐ ^ 2
        2%3 → 2 mod 3
        7.5 % 2 → 7.5 fmod 2
        12 : 3 → 12 / 3
        0xFF + 0b1010 + 0o7 → 255 + 10 + 7
        √(Ⓐ+1) → sqrt(Ⓐ+1)
        πⒶ² → pi*Ⓐ^2
        10⁻³ → 10^-3
        6×10<sup>23</sup> → 6*10^23
        Ⓐ × 10<SUP>−Ⓑ</SUP> → Ⓐ * 10^−Ⓑ
        10<sup>Ⓐ+1</sup> → 10^(Ⓐ+1)
        log_2 Ⓐ → ln Ⓐ / ln 2
        log_10(Ⓐ + 1) → ln(Ⓐ + 1) / ln 10
        log<sub>3</sub> 9 → ln 9 / ln 3
        log_{Ⓑ} Ⓐ → ln Ⓐ / ln Ⓑ
        log₂ 8 → ln 8 / ln 2
        arctan2(Ⓐ, 2) → atan(Ⓐ / 2)
        arcsin(0.1) → asin(0.1)
        Math.floor(Math.PI / 2) → floor(pi / 2)",
    );
}

#[test]
fn what_expr_understands_keeps_its_bytes_and_its_meaning() {
    assert_readings(
        true,
        "1 &lt; 2 &amp;&amp; 3 − 1 → 1 &lt; 2 and 3 − 1
        2 PI round 2 → 2 * PI round 2
        ln 2 × 3 → ln 2 * 3
        1e3 % 7 → 1e3 mod 7
        floor(2.5)e1 × ( 2 e -3 ) → floor(2.5)e1 * ( 2 e -3 )
        0Ⓐ × 1.Ⓑ → 0Ⓐ * 1.Ⓑ
        2©%©3 → 2© mod ©3
        pow(2, © 3) → 2^3©",
    );
    assert_eq!(diagnosed("\n 2 ×\t3 ").readings[0].text, "\n 2 *\t3 ");
}

#[test]
fn formulas_get_the_brackets_they_need() {
    assert_readings(
        true,
        r"(1+2)(3+4) → (1+2)*(3+4)
        -2**2 → -(2^2)
        2**3**2 → 2^(3^2)
        -3² → -(3^2)
        2^^3 → 2^(2^2)
        pow(-2, Ⓐ+1) → (-2)^(Ⓐ+1)
        Ⓐ \ 2 + Ⓐ // Ⓑ → floor(Ⓐ / 2) + floor(Ⓐ / Ⓑ)
        2 / csc Ⓐ → 2 / (1 / sin Ⓐ)
        max(Ⓐ, 10) → (Ⓐ >= 10) * Ⓐ + (10 > Ⓐ) * 10
        round(2.567, 1) * 2 → (2.567 round 1) * 2
        sin(45 deg) → sin(45 * pi / 180)
        Ⓐ > 1 & Ⓐ < 5 → Ⓐ > 1 and Ⓐ < 5
        5! → 120",
    );
}

#[test]
fn a_rewrite_brings_no_fault_of_its_own() {
    assert_readings(
        true,
        "round(Ⓐ, 2) → 0 + (Ⓐ round 2)
        round(-0.2) → 0 + (-0.2 round 0)
        floor(log10(Ⓐ)) + 1 → floor(ln Ⓐ / ln 10 round 12) + 1
        Ⓐ > 0 && ln(Ⓐ) > 1 → Ⓐ > 0 and ln(Ⓐ^(Ⓐ > 0)) > 1
        Ⓐ ? 1 / Ⓐ : 2 → (Ⓐ != 0) * (1 / Ⓐ^(Ⓐ != 0)) + not Ⓐ * 2
        1 ? 2 : 1/0 → 2",
    );
}

#[test]
fn disagreements_give_both_readings() {
    assert_readings(
        false,
        "-8 % 3 → -8 mod 3 → -8 - 3 * floor(-8 / 3)
        Ⓐ % 2 → Ⓐ mod 2 → Ⓐ - 2 * floor(Ⓐ / 2)
        mod(Ⓐ, 4) → Ⓐ - 4 * floor(Ⓐ / 4) → Ⓐ mod 4
        log 100 → ln 100 → ln 100 / ln 10
        -2^2 × 3 → (-2)^2 * 3 → -(2^2) * 3
        1 ≤ Ⓐ ≤ 5 → 1 <= Ⓐ and Ⓐ <= 5 → (1 <= Ⓐ) <= 5
        8 pi / 2 pi → 8 * pi / (2 * pi) → 8 * pi / 2 * pi
        100 + 3% → 100 + 100 * 3 / 100 → 100 + 3 / 100
        5 & 3 → 1 → 5 and 3",
    );
    let meanings: Vec<_> = diagnosed("log 2")
        .readings
        .into_iter()
        .map(|reading| reading.meaning)
        .collect();
    assert_eq!(
        meanings,
        ["the natural logarithm", "the logarithm to base 10"]
    );
}

#[test]
fn guesses_are_not_certain() {
    assert_readings(
        false,
        "50% + 3 → 50 / 100 + 3
        1990–1995 → 1990-1995
        16:9 → 16/9
        0.3 // 0.1 → floor(0.3 / 0.1 round 11)
        6/2(1+2) → 6/2*(1+2)
        [1+2]*3 → (1+2)*3
        Ⓐ round 2 × 100 → Ⓐ round (2 * 100)
        Ⓐ >> 1 → floor(Ⓐ / 2^1)
        0.1 + 0.2 == 0.3 → 0.1 + 0.2 round 12 = 0.3 round 12
        a = 2; b = Ⓐ; a * b → 2 * Ⓐ
        3 * 4 # area → 3 * 4",
    );
}

#[test]
fn a_conversion_shows_its_working() {
    assert_readings(
        false,
        "Ⓐ km to mi → Ⓐ * 1000 / 1609.344
        90 km/h to m/s → 90 * 1000 / 3600
        Ⓐ in in cm → Ⓐ * 0.0254 / 0.01
        (Ⓐ + 1) acre to km^2 → (Ⓐ + 1) * 4046.8564224 / 1000^2
        Ⓐ ft + Ⓑ in to m → Ⓐ * 0.3048 + Ⓑ * 0.0254
        Ⓐ deg to rad → Ⓐ * pi / 180
        Ⓐ degC to degF → Ⓐ * 9 / 5 + 32
        Ⓐ °F to °C → (Ⓐ - 32) * 5 / 9
        -Ⓐ celsius in kelvin → -Ⓐ + 273.15
        Ⓐ K to fahrenheit → Ⓐ * 9 / 5 - 459.67
        Ⓐ degC/s to degF/s → Ⓐ * 9 / 5
        Ⓐ lb to kg round 1 → 0 + (Ⓐ * 0.45359237 round 1)
        floor(Ⓐ days to weeks) → floor(Ⓐ * 86400 / 604800)
        Ⓐ km / Ⓑ m → Ⓐ / Ⓑ * 1000
        Ⓐ km > 5 mi → Ⓐ * 1000 > 5 * 1609.344",
    );
}

#[test]
fn other_rich_values_that_come_to_a_number() {
    assert_readings(
        false,
        r#"sum([1, Ⓐ, 3]) → 1 + Ⓐ + 3
        det([Ⓐ, 2; 3, 4]) → Ⓐ * 4 - 2 * 3
        [1, 2] * [Ⓐ, Ⓑ] → 1 * Ⓐ + 2 * Ⓑ
        sum(1:100) → 5050
        Ⓐ * abs(3 + 4i) → Ⓐ * 5
        fraction(1, 3) + Ⓐ → 1 / 3 + Ⓐ
        count("abc") → 3
        a = [1, 2]; a[2] = 5; sum(a) → 6
        bignumber(1e20) + 1 - 1e20 → 1
        12<sup>2</sup> → 12^2"#,
    );
}

#[test]
fn the_message_names_the_notation() {
    for (text, piece, message, has_form) in [
        ("1 + 30 % 7 × 2", "%", "#expr has no \"%\" operator", true),
        (
            "max(1, 2 × 3)",
            "max",
            "#expr has no function \"max\"",
            true,
        ),
        (
            "round(1.5, 0)",
            "round",
            "\"round\" is an operator in #expr, not a function",
            true,
        ),
        (
            "1\u{A0}+ 2",
            "\u{A0}",
            "#expr does not read U+00A0 as a space",
            true,
        ),
        (
            "[1,2;3,4] * 2",
            "[1,2;3,4]",
            "a matrix has no equivalent in #expr",
            false,
        ),
        (
            "2 + 3i",
            "i",
            "a complex number has no equivalent in #expr",
            false,
        ),
        ("2 inch to cm", "2 inch to cm", "#expr has no units", true),
        (
            "5 km to kg",
            "5 km to kg",
            "the units \"km\" and \"kg\" do not match",
            false,
        ),
        (
            "2 * std([1, 2])",
            "std",
            "#expr has no function \"std\"",
            true,
        ),
        ("Ⓐ!", "!", "#expr has no factorial", false),
        ("2^^7", "^^", "#expr has no \"^^\" operator", false),
        ("gcd(Ⓐ, 2)", "gcd", "#expr has no function \"gcd\"", false),
    ] {
        let diagnosis = diagnosed(text);
        let found = (
            &with_placeholders(text)[diagnosis.span],
            diagnosis.message.as_str(),
        );
        assert_eq!(
            (found, !diagnosis.readings.is_empty()),
            ((piece, message), has_form)
        );
    }
}

#[test]
fn first_readings_print_what_was_meant() {
    for (text, printed) in [
        ("15 > 100 ? 1 : -1", "-1"),
        ("max(2, 1, 5) + round(2.567, 1)", "7.6"),
        ("log(10000, 10)", "4"),
        ("floor(log10 1000)", "3"),
        ("sinh 0.1", "0.10016675001984"),
        ("tanh 0.1", "0.099667994624956"),
        ("arsinh -0.1", "-0.099834078899208"),
        ("sgn -1.2", "-1"),
        ("3 xor 4", "0"),
        ("∛-27", "-3"),
        ("Math.round(-2.5)", "-2"),
    ] {
        let value = expr::evaluate(&diagnosed(text).readings[0].text, PhpVersion::default());
        assert_eq!(value.unwrap().unwrap().to_string(), printed, "{text}");
    }
}

#[test]
fn prose_and_plain_mistakes_are_no_notation() {
    let texts = "n/a¦abc¦x>0¦x = 5¦12 km¦12 in¦5 ft 11 in¦45°¦45 deg¦5 min 3¦5 sec + 3¦5 to 10¦(1+2\
        ¦2 *¦2 e¦1 2¦Ⓐ Ⓑ¦1 ! 2¦3,5¦1,234 × 2¦floor(3,5)¦1&nbsp;234¦c. 12¦~500¦12?¦$5¦\"12\"¦5'11\"\
        ¦{¦[[Foo]]¦[[2010]]¦[1]¦12[1]¦[http://example.org]¦<b>5</b>¦5<br>¦12:30:05¦12:30¦2020–01–05\
        ¦12 May 2010¦1234 (2010)¦ round 2¦ mod (3)¦pi7¦e5¦—¦%¦1'234'567¦12'¦5' 11¦12 km to 15 km¦12<sup>[1]</sup>¦5<sup>th</sup>¦90 km/h¦1_000\
        ¦Ⓐ km¦1;2¦1/0¦()¦";
    for text in texts.split('¦') {
        assert_eq!(diagnose(&with_placeholders(text)), None, "{text}");
    }
}
