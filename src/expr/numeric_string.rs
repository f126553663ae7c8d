//! How PHP 8 reads numbers in strings, and compares strings that look like numbers.

use super::Number;

const WHITE_SPACE: [char; 6] = [' ', '\t', '\n', '\r', '\x0B', '\x0C'];

/// The longest start of the text that is a number; empty if there is none.
fn numeric_prefix(text: &str) -> &str {
    let bytes = text.as_bytes();
    let after_sign = |at: usize| at + usize::from(matches!(bytes.get(at), Some(b'+' | b'-')));
    let after_digits = |at: usize| {
        at + bytes[at..]
            .iter()
            .take_while(|byte| byte.is_ascii_digit())
            .count()
    };
    let start = after_sign(0);
    let whole = after_digits(start);
    let has_point = bytes.get(whole) == Some(&b'.');
    let mut end = if has_point {
        after_digits(whole + 1)
    } else {
        whole
    };
    if end - start == usize::from(has_point) {
        return "";
    }
    if matches!(bytes.get(end), Some(b'e' | b'E')) {
        let exponent = after_sign(end + 1);
        if after_digits(exponent) > exponent {
            end = after_digits(exponent);
        }
    }
    &text[..end]
}

fn parse(number: &str) -> Option<Number> {
    number
        .parse()
        .map(Number::Integer)
        .or_else(|_| number.parse().map(Number::Float))
        .ok()
}

/// The value of a string that is wholly a number.
pub(crate) fn numeric_value(text: &str) -> Option<Number> {
    let text = text.trim_matches(WHITE_SPACE);
    if numeric_prefix(text).len() == text.len() {
        parse(text)
    } else {
        None
    }
}

/// Whether [`numeric_value`] has an answer.
pub(crate) fn is_numeric(text: &str) -> bool {
    let is_bare = !text.is_empty() && numeric_prefix(text).len() == text.len();
    is_bare || numeric_value(text).is_some()
}

/// PHP's `(float)` of a string.
pub(crate) fn leading_float(text: &str) -> f64 {
    numeric_prefix(text.trim_start_matches(WHITE_SPACE))
        .parse()
        .unwrap_or(0.0)
}

/// PHP's `(int)` of a string.
pub(crate) fn leading_integer(text: &str) -> i64 {
    match parse(numeric_prefix(text.trim_start_matches(WHITE_SPACE))) {
        Some(Number::Integer(value)) => value,
        Some(Number::Float(value)) => value as i64,
        None => 0,
    }
}

/// PHP's `==` on two strings, which `#ifeq` and `#switch` use.
pub(crate) fn loosely_equal(left: &str, right: &str) -> bool {
    if left == right {
        return true;
    }
    let Some((first, second)) =
        numeric_value(left).and_then(|first| Some((first, numeric_value(right)?)))
    else {
        return false;
    };
    let is_integer = |number| matches!(number, Number::Integer(_));
    // PHP notices an overflow by counting digits, before it sees whether a point follows 20 of
    // them.
    let overflows = |text: &str, number| {
        let digits = text
            .trim_matches(WHITE_SPACE)
            .trim_start_matches(['+', '-'])
            .trim_start_matches('0');
        let count = digits.bytes().take_while(u8::is_ascii_digit).count();
        !is_integer(number) && (count >= 20 || count > 0 && count == digits.len())
    };
    match (overflows(left, first), overflows(right, second)) {
        (true, true) => false,
        (true, false) if is_integer(second) => false,
        (false, true) if is_integer(first) => false,
        _ => first.is_finite() && first.compare(second).is_some_and(std::cmp::Ordering::is_eq),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_as_numbers() {
        for (left, right) in [
            ("01", "1"),
            ("+1", "1."),
            ("-0", "0"),
            ("1e3", "1000"),
            ("00e100", "0"),
            (".5", "0.50"),
        ] {
            assert!(loosely_equal(left, right), "{left} {right}");
        }
        assert!(loosely_equal("12345678901234567", "12345678901234568.0"));
    }

    #[test]
    fn different() {
        for (left, right) in [
            ("", "0"),
            (".", "0"),
            ("1e", "1"),
            ("0x1", "1"),
            ("inf", "INF"),
            ("1e999", "2e999"),
            ("12345678901234567", "12345678901234568"),
            ("9223372036854775808", "9223372036854775809"),
            ("9223372036854775807", "9223372036854775808"),
        ] {
            assert!(!loosely_equal(left, right), "{left} {right}");
        }
    }

    #[test]
    fn casts() {
        assert_eq!(
            ["12px", " -3.9", "1e2", "x", ""].map(leading_integer),
            [12, -3, 100, 0, 0]
        );
    }
}
