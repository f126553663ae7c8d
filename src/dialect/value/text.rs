//! Strings. As in JavaScript, they are counted and indexed in UTF-16 units.

use super::{MAX_SIZE, Value, work};
use crate::dialect::failure::{Answer, refuse};
use crate::dialect::syntax::literal;

const LONGEST_QUOTE: usize = 30;

pub fn check_length(bytes: usize) -> Answer<()> {
    if bytes > MAX_SIZE {
        return refuse!("the string is too long: it has more than {MAX_SIZE} bytes");
    }
    Ok(())
}

pub fn value(text: &str) -> Answer<Value> {
    check_length(text.len())?;
    work::spend(text.len()).map(|()| Value::Text(text.into()))
}

pub fn units(text: &str) -> Vec<u16> {
    text.encode_utf16().collect()
}

/// The number that a string spells to JavaScript, where `0x` has neither a point nor a word size.
pub fn number(text: &str) -> Answer<f64> {
    match literal::split_radix(text.trim()) {
        Some((_, digits)) if digits.contains(['.', 'i']) => {
            refuse!("{} is not a number", excerpt(text))
        }
        _ => literal(text),
    }
}

/// The number that a string spells as a literal of math.js. A blank one is 0.
pub fn literal(text: &str) -> Answer<f64> {
    work::spend(text.len())?;
    let trimmed = text.trim();
    let unsigned = trimmed.strip_prefix(['+', '-']).unwrap_or(trimmed);
    let starts_as_number =
        unsigned.starts_with(|first: char| first.is_ascii_digit() || first == '.');
    match literal::value(trimmed) {
        _ if trimmed.is_empty() => Ok(0.0),
        Ok(number) if starts_as_number || unsigned == "Infinity" => Ok(number),
        _ => refuse!("{} is not a number", excerpt(text)),
    }
}

/// The start of a string, in quotes, for a message.
pub fn excerpt(text: &str) -> String {
    match text.char_indices().nth(LONGEST_QUOTE) {
        Some((end, _)) => quoted(&format!("{}…", &text[..end])),
        None => quoted(text),
    }
}

pub fn quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match literal::ESCAPES
            .iter()
            .find(|(_, meant)| *meant == character)
        {
            Some(&(letter, _)) => quoted.extend(['\\', letter]),
            None => quoted.push(character),
        }
    }
    quoted + "\""
}
