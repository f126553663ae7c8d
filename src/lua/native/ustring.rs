//! The functions of `mw.ustring` that take no pattern.

use unicode_normalization::UnicodeNormalization;

use super::call::{Call, LONGEST_USTRING, LONGEST_USTRING_PATTERN, Shelf, count_value, from_start};
use crate::expr::{Number, numeric_value};
use crate::lua::meter::Result;
use crate::lua::pattern::Unit::Character;
use crate::lua::pattern::is_recent;
use crate::lua::value::{Table, Value};
use crate::lua::vm::Words;

type Stretch = (Value, Value, Value);
type Conversion = fn(&str) -> String;

const NORMAL_FORMS: [(&str, Conversion); 4] = [
    ("toNFC", |text| text.nfc().collect()),
    ("toNFD", |text| text.nfd().collect()),
    ("toNFKC", |text| text.nfkc().collect()),
    ("toNFKD", |text| text.nfkd().collect()),
];

pub(super) fn install(shelf: &Shelf) -> Result<()> {
    shelf.set("maxStringLength", LONGEST_USTRING.into())?;
    shelf.set("maxPatternLength", LONGEST_USTRING_PATTERN.into())?;
    shelf.add("isutf8", |call, text| Ok(length(call, text)?.is_some()))?;
    shelf.add("asText", |call, value| call.string(Character, value))?;
    shelf.add("len", length)?;
    shelf.add("sub", substring)?;
    shelf.add("char", from_codes)?;
    shelf.add("byteoffset", byte_offset)?;
    shelf.add("codepoint", |call, stretch| {
        Ok(Words::from_iter(
            codes(call, stretch)?.iter().map(Value::word),
        ))
    })?;
    shelf.add("listCodepoints", |call, stretch| -> Result<Table> {
        call.lua.create_list(codes(call, stretch)?)
    })?;
    shelf.add("upper", |call, text| {
        change_case(call, text, str::to_uppercase)
    })?;
    shelf.add("lower", |call, text| {
        change_case(call, text, lower_each_letter)
    })?;
    for (name, form) in NORMAL_FORMS {
        shelf.add(name, move |call, text| normalise(call, text, form))?;
    }
    Ok(())
}

fn length(call: &Call, text: Value) -> Result<Option<usize>> {
    let text = call.string(Character, text)?;
    Ok(call
        .try_utf8(&text.as_bytes())?
        .map(|text| text.chars().count()))
}

/// So many characters after so many others.
fn characters<'a>(call: &Call, text: &'a str, skipped: usize, count: usize) -> Result<&'a str> {
    let start = Character.offset(text.as_bytes(), skipped);
    let end = start + Character.offset(&text.as_bytes()[start..], count);
    call.charge_bytes(end)?;
    Ok(&text[start..end])
}

fn substring(call: &Call, (text, first, last): Stretch) -> Result<Value> {
    let bytes = call.string(Character, text)?.as_bytes();
    let text = call.utf8(&bytes)?;
    let length = text.chars().count();
    let first = from_start(call.php_float(&first)?.unwrap_or(1.0), length);
    let last = from_start(call.php_float(&last)?.unwrap_or(-1.0), length);
    if last < first {
        return call.new_string("");
    }
    // Both ends are moved into the text, so `sub(text, 0, 0)` is its first character.
    let length = length as i64;
    let [first, last] =
        [first, last].map(|end| Number::Float(end).truncated().clamp(1, length + 1));
    let count = match last - first + 1 {
        // PHP makes 0 of `math.huge`, and counts a negative length from the end.
        negative @ ..0 => (length + negative - first + 1).max(0),
        count => count,
    };
    call.new_string(characters(call, text, first as usize - 1, count as usize)?)
}

fn codes(call: &Call, (text, first, last): Stretch) -> Result<Vec<Value>> {
    let bytes = call.string(Character, text)?.as_bytes();
    let text = call.utf8(&bytes)?;
    let length = text.chars().count();
    let first = call.php_float(&first)?.unwrap_or(1.0);
    let last = call.php_float(&last)?.unwrap_or(first);
    let [first, last] = [first, last].map(|end| from_start(end, length));
    if last < first {
        return Ok(Vec::new());
    }
    let [first, last] = [first, last].map(|end| end.clamp(1.0, length as f64 + 1.0));
    let chosen = characters(
        call,
        text,
        (first - 1.0) as usize,
        (last - first + 1.0) as usize,
    )?;
    call.charge(2 * chosen.len())?;
    Ok(chosen
        .chars()
        .map(|character| count_value(character as usize))
        .collect())
}

fn from_codes(call: &Call, codes: Vec<Value>) -> Result<Value> {
    call.charge(codes.len())?;
    let text: Result<String> = codes.iter().map(|code| from_code(call, code)).collect();
    call.new_string(text?)
}

fn from_code(call: &Call, code: &Value) -> Result<char> {
    let number = match code {
        Value::String(digits) => {
            call.charge_bytes(digits.as_bytes().len())?;
            numeric_value(&digits.to_string_lossy()).map(Number::as_float)
        }
        _ => code.as_number(),
    };
    let number = number
        .ok_or_else(|| call.wrong_type("a number", code))?
        .floor();
    if number.is_nan() || number.abs() >= i64::MAX as f64 {
        return Err(call.unknown());
    }
    if !(0.0..=f64::from(u32::from(char::MAX))).contains(&number) {
        return Err(call.error("no character has this code"));
    }
    // Releases of PHP differ over half a surrogate pair.
    char::from_u32(number as u32).ok_or_else(|| call.unknown())
}

fn byte_offset(call: &Call, (text, steps, start): Stretch) -> Result<Option<usize>> {
    let bytes = call.string(Character, text)?.as_bytes();
    let text = call.utf8(&bytes)?;
    call.charge_bytes(text.len())?;
    let steps = call.php_float(&steps)?.unwrap_or(1.0);
    let start = from_start(call.php_float(&start)?.unwrap_or(1.0), text.len());
    if steps.fract() != 0.0 || start.fract() != 0.0 {
        return Err(call.unknown());
    }
    if !(1.0..=text.len() as f64).contains(&start) {
        return Ok(None);
    }
    let start = start as usize - 1;
    // Character 1 is the first that starts there or later; character 0 is the one that is there.
    let is_first_here = steps > 0.0 && text.is_char_boundary(start);
    let before = text[..text.floor_char_boundary(start)].chars().count();
    let index = before as f64 + steps - f64::from(is_first_here);
    let found = (index >= 0.0).then(|| text.char_indices().nth(index as usize));
    Ok(found.flatten().map(|(offset, _)| offset + 1))
}

/// PHP does not give a word's last sigma its own form.
fn lower_each_letter(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    text.chars().flat_map(char::to_lowercase).collect()
}

fn change_case(call: &Call, text: Value, change: Conversion) -> Result<Value> {
    let bytes = call.strict_string(text)?.as_bytes();
    let text = str::from_utf8(&bytes).map_err(|_| call.unknown())?;
    convert(call, text, change)
}

fn normalise(call: &Call, text: Value, form: Conversion) -> Result<Value> {
    let string = call.string(Character, text)?;
    match call.try_utf8(&string.as_bytes())? {
        None => Ok(Value::Nil),
        Some(text) if text.is_ascii() => Ok(Value::String(string)),
        Some(text) => convert(call, text, form),
    }
}

fn convert(call: &Call, text: &str, conversion: Conversion) -> Result<Value> {
    if text.is_ascii() {
        return call.new_string(conversion(text));
    }
    call.charge(2 * text.len())?;
    let converted = conversion(text);
    if text.chars().chain(converted.chars()).any(is_recent) {
        return Err(call.unknown());
    }
    call.new_string(converted)
}
