//! Literals: where one ends, and what it is worth.

use super::grammar::Language;
use super::typography::is_placeholder;
use crate::dialect::failure::{Answer, Refusal, refuse};

/// What a backslash makes of a letter, in a string of math.js.
pub const ESCAPES: [(char, char); 7] = [
    ('"', '"'),
    ('\\', '\\'),
    ('b', '\u{8}'),
    ('f', '\u{C}'),
    ('n', '\n'),
    ('r', '\r'),
    ('t', '\t'),
];
const UNCLOSED: Refusal = Refusal::Invalid("the string is not closed");
const MALFORMED: Refusal = Refusal::Invalid("malformed number");

/// The radix of a literal that starts with `0x`, `0o` or `0b`, and what follows that prefix.
pub fn split_radix(text: &str) -> Option<(u32, &str)> {
    let radix = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => 16,
        [b'0', b'o', ..] => 8,
        [b'0', b'b' | b'B', ..] => 2,
        _ => return None,
    };
    Some((radix, &text[2..]))
}

fn span_of(text: &str, accepts: impl Fn(char) -> bool) -> usize {
    text.find(|character| !accepts(character))
        .unwrap_or(text.len())
}

/// The length of the literal that `text` starts with, or 0.
pub fn length(text: &str, language: Language) -> usize {
    let has_radix = match language {
        Language::MathJs => !text.starts_with("0X") && !text.starts_with("0B"),
        Language::Plain => !text.starts_with("0o"),
        Language::Mendix => false,
        Language::Mixed => true,
    };
    match split_radix(text) {
        Some((_, digits)) if has_radix => 2 + radix_length(digits, language),
        _ => decimal_length(text, language),
    }
}

/// A point belongs to a number unless it starts `.*`, `./` or `.^`.
fn starts_with_point(text: &str) -> bool {
    text.strip_prefix('.')
        .is_some_and(|rest| !rest.starts_with(['*', '/', '^']))
}

/// Takes digits that are too large for the radix too, so that `0b12` is one bad number.
fn radix_length(text: &str, language: Language) -> usize {
    let whole = span_of(text, |character| character.is_ascii_hexdigit());
    let rest = &text[whole..];
    if language != Language::Plain && (starts_with_point(rest) || rest.starts_with('i')) {
        whole + 1 + span_of(&rest[1..], |character| character.is_ascii_hexdigit())
    } else {
        whole
    }
}

fn decimal_length(text: &str, language: Language) -> usize {
    let is_digit = |character: char| character.is_ascii_digit() || is_placeholder(character);
    let mut end = span_of(text, is_digit);
    // `#expr` reads `1.2.3` as one number, and `2.*3` as `2.` times 3.
    if language == Language::Mixed {
        end = span_of(text, |character| is_digit(character) || character == '.');
    } else if starts_with_point(&text[end..]) {
        end += 1 + span_of(&text[end + 1..], is_digit);
    }
    if !text[..end].contains(is_digit) {
        return 0;
    }
    let Some(exponent) = text[end..]
        .strip_prefix(['e', 'E'])
        .filter(|_| language != Language::Mendix)
    else {
        return end;
    };
    let unsigned = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    let digits = span_of(unsigned, is_digit);
    let rest = &unsigned[digits..];
    // To math.js `3e.5` and `2e+a` are bad numbers, not products with `e`.
    if language == Language::MathJs && starts_with_point(rest) {
        return text.len() - rest.len() + 1 + span_of(&rest[1..], is_digit);
    }
    if language == Language::MathJs && unsigned.len() < exponent.len() {
        return text.len() - rest.len();
    }
    // In `#expr` the `e` of `1e2.5` is an operator.
    if digits == 0 || (language == Language::Mixed && rest.starts_with('.')) {
        end
    } else {
        text.len() - rest.len()
    }
}

pub fn value(text: &str) -> Result<f64, Refusal> {
    let Some((radix, digits)) = split_radix(text) else {
        return text.parse().map_err(|_| MALFORMED);
    };
    if let Some((digits, bits)) = digits.split_once('i') {
        return twos_complement(
            whole_value(digits, radix)?,
            bits.parse().map_err(|_| MALFORMED)?,
        );
    }
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let fraction = fraction.chars().try_rfold(0.0, |tail, digit| {
        digit
            .to_digit(radix)
            .map(|digit| (f64::from(digit) + tail) / f64::from(radix))
            .ok_or(MALFORMED)
    });
    Ok(whole_value(whole, radix)? + fraction?)
}

fn whole_value(digits: &str, radix: u32) -> Result<f64, Refusal> {
    match u128::from_str_radix(digits, radix) {
        Ok(exact) => Ok(exact as f64),
        Err(_) if digits.is_empty() => Err(MALFORMED),
        Err(_) => digits.chars().try_fold(0.0, |head, digit| {
            digit
                .to_digit(radix)
                .map(|digit| head * f64::from(radix) + f64::from(digit))
                .ok_or(MALFORMED)
        }),
    }
}

fn twos_complement(unsigned: f64, bits: u16) -> Result<f64, Refusal> {
    let modulus = 2f64.powi(bits.into());
    if unsigned >= modulus {
        return Err(Refusal::Invalid("the number does not fit its word size"));
    }
    Ok(if unsigned >= modulus / 2.0 {
        unsigned - modulus
    } else {
        unsigned
    })
}

/// The characters of the string that `text` starts with, and its length there. Mendix doubles a
/// quote inside it, and math.js has backslashes.
pub fn string(text: &str, language: Language) -> Answer<(String, usize)> {
    let mut characters = text.chars();
    let (quote, mut units) = (characters.next(), Vec::new());
    loop {
        let meant = match characters.next().ok_or(UNCLOSED)? {
            '\'' if language == Language::Mendix && characters.as_str().starts_with('\'') => {
                characters.next().ok_or(UNCLOSED)?
            }
            closing if Some(closing) == quote => {
                return Ok((
                    String::from_utf16_lossy(&units),
                    text.len() - characters.as_str().len(),
                ));
            }
            '\\' if language == Language::MathJs => match characters.next().ok_or(UNCLOSED)? {
                'u' => {
                    let digits: String = characters
                        .by_ref()
                        .take(4)
                        .take_while(char::is_ascii_hexdigit)
                        .collect();
                    let unit = u16::from_str_radix(&digits, 16)
                        .ok()
                        .filter(|_| digits.len() == 4);
                    units.push(unit.ok_or(Refusal::Invalid("\\u needs four hexadecimal digits"))?);
                    continue;
                }
                itself @ ('\'' | '/') => itself,
                letter => match ESCAPES.iter().find(|escape| escape.0 == letter) {
                    Some(&(_, meant)) => meant,
                    None => return refuse!("the string has the unknown escape \\{letter}"),
                },
            },
            other => other,
        };
        units.extend_from_slice(meant.encode_utf16(&mut [0; 2]));
    }
}
