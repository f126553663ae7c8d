//! JSON as PHP reads it, and single values as PHP writes them.

use std::sync::LazyLock;

use regex::bytes::Regex;
use serde_json::Value as Json;

use super::call::{Call, Shelf, VALUE_STEPS, count_value, php_number};
use crate::expr::Number;
use crate::lua::meter::Result;
use crate::lua::value::Value;

const PRESERVE_KEYS: i64 = 1;
const TRY_FIXING: i64 = 2;

/// The tree that is read takes memory that Lua does not count. No page is half as long.
const LONGEST_JSON: usize = 4 << 20;

/// A comma before a closing bracket, where a line's end shows that it is outside any string.
static LAST_COMMA: LazyLock<Option<Regex>> = LazyLock::new(|| {
    let bracket_on_later_line = r"[ \t]*[\r\n][ \t\r\n]*[\]}]";
    let bracket_before_line_end = r#"[ \t]*[\]}][^"\r\n]*(?:[\r\n]|\z)"#;
    Regex::new(&format!(
        "(?-u),({bracket_before_line_end}|{bracket_on_later_line})"
    ))
    .ok()
});

pub(super) fn install(shelf: &Shelf) -> Result<()> {
    shelf.add("jsonDecode", decode)?;
    shelf.add("jsonEncode", encode_scalar)?;
    shelf.add("flags", |call, flags| {
        read_flags(call, &flags).map(|flags| flags & 0xFF)
    })
}

fn read_flags(call: &Call, flags: &Value) -> Result<i64> {
    Ok(call
        .php_float(flags)?
        .map_or(0, |flags| Number::Float(flags).truncated()))
}

fn decode(call: &Call, (text, flags): (Value, Value)) -> Result<Value> {
    let text = call.strict_string(text)?.as_bytes();
    let flags = read_flags(call, &flags)?;
    if text.len() > LONGEST_JSON {
        return Err(call.too_large());
    }
    call.charge(text.len())?;
    let mut parsed = serde_json::from_slice(&text);
    if parsed.is_err()
        && flags & TRY_FIXING != 0
        && let Some(last_comma) = &*LAST_COMMA
    {
        parsed = serde_json::from_slice(&last_comma.replace_all(&text, b"$1"));
    }
    match parsed {
        Ok(json) => to_lua(call, &json, usize::from(flags & PRESERVE_KEYS == 0)),
        Err(error) if is_beyond_reader(&error) => Err(call.unknown()),
        Err(_) => Err(call.error("the text is not JSON")),
    }
}

/// PHP reads deeper nests and larger numbers than serde_json does.
fn is_beyond_reader(error: &serde_json::Error) -> bool {
    let message = error.to_string();
    message.starts_with("recursion limit") || message.starts_with("number out of range")
}

/// Tables are filled key by key as Scribunto's are, so that `pairs` and `#` agree.
fn to_lua(call: &Call, json: &Json, first_index: usize) -> Result<Value> {
    let fill = |entries: &mut dyn Iterator<Item = (Result<Value>, &Json)>| {
        let table = call.lua.create_table();
        for (key, value) in entries {
            call.charge(VALUE_STEPS)?;
            call.lua
                .set(table, key?, to_lua(call, value, first_index)?)?;
        }
        Ok(Value::Table(table))
    };
    let indices = (first_index..).map(|index| Ok(count_value(index)));
    match json {
        Json::Null => Ok(Value::Nil),
        Json::Bool(truth) => Ok(Value::Boolean(*truth)),
        Json::Number(number) => match number.as_f64() {
            // PHP keeps the sign of `-0.0` but not of `-0`, and serde_json does not tell them
            // apart.
            Some(number) if !Number::Float(number).is_negative_zero() => Ok(Value::Number(number)),
            _ => Err(call.unknown()),
        },
        Json::String(text) => call.new_string(text),
        Json::Array(values) => fill(&mut indices.zip(values)),
        // PHP cannot tell this from a list.
        Json::Object(map)
            if map
                .keys()
                .zip(0..)
                .all(|(key, index)| integer_key(key) == Some(index)) =>
        {
            fill(&mut indices.zip(map.values()))
        }
        Json::Object(map) => {
            fill(&mut map.iter().map(|(key, value)| (key_value(call, key), value)))
        }
    }
}

/// The number that PHP makes of a key, if Lua can hold it.
fn integer_key(key: &str) -> Option<i64> {
    let number: i64 = key.parse().ok()?;
    (number.unsigned_abs() <= Number::FLOAT_EXACT_LIMIT && number.to_string() == key)
        .then_some(number)
}

fn key_value(call: &Call, key: &str) -> Result<Value> {
    integer_key(key).map_or_else(
        || call.new_string(key),
        |number| Ok(Value::Number(number as f64)),
    )
}

/// A string or a number.
fn encode_scalar(call: &Call, value: Value) -> Result<Value> {
    if let Some(number) = value.as_number() {
        return match php_number(number) {
            Number::Integer(whole) => call.new_string(whole.to_string()),
            _ if number.is_finite() => call.new_string(float_text(number)),
            _ => Err(call.error("JSON has only finite numbers")),
        };
    }
    let bytes = call.strict_string(value)?.as_bytes();
    call.charge(bytes.len())?;
    let text = str::from_utf8(&bytes).map_err(|_| call.error("the text is not UTF-8"))?;
    let quoted = Json::from(text).to_string();
    call.new_string(
        quoted
            .replace('\u{2028}', r"\u2028")
            .replace('\u{2029}', r"\u2029"),
    )
}

fn float_text(number: f64) -> String {
    if (1e-4..1e17).contains(&number.abs()) {
        return number.to_string();
    }
    let scientific = format!("{number:e}");
    let (digits, exponent) = scientific.split_once('e').unwrap_or_default();
    let point = if digits.contains('.') { "" } else { ".0" };
    let sign = if exponent.starts_with('-') { "" } else { "+" };
    format!("{digits}{point}e{sign}{exponent}")
}
