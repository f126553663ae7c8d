//! `gsub`, by bytes and by characters.
//!
//! No code of a module's runs from here, since what it raises would not get through Rust unchanged.
//! For a function, `listMatches` hands all matches to Lua, which calls it.

use std::ops::Range;

use mlua::{LuaString, Result, Table, Value};

use super::call::{Call, Shelf, VALUE_STEPS, count_value, is_marked, number_in};
use super::find::Subject;
use crate::lua::pattern::{Capture, Caret, Search, Unit};

/// Scribunto has no more memory than this for everything.
const LONGEST_RESULT: usize = 50 << 20;

type Arguments = (Value, Value, Value, Value);

pub(super) fn install(shelf: &Shelf, unit: Unit) -> Result<()> {
    shelf.add("gsub", move |call, arguments| {
        replace(call, unit, arguments)
    })?;
    shelf.add("listMatches", move |call, arguments| {
        list_matches(call, unit, arguments)
    })?;
    shelf.add("asText", move |call, value| call.string(unit, value))
}

/// How many matches may be replaced.
fn most_matches(call: &Call, unit: Unit, limit: Value) -> Result<usize> {
    let limit = match unit {
        Unit::Byte => call
            .lua_integer(limit)?
            .map(|limit| f64::from(limit as i32)),
        Unit::Character => call.php_float(&limit)?,
    };
    match limit {
        // PHP itself fails on these.
        Some(huge) if huge >= i64::MAX as f64 => Err(call.unknown()),
        Some(limit) => Ok(limit as usize),
        None => Ok(usize::MAX),
    }
}

/// Shows `visit` each match with the text before it. Returns their number, and the text that is
/// left.
fn each_match(
    subject: &Subject,
    source: Value,
    most: usize,
    mut visit: impl FnMut(&Search, Range<usize>, Range<usize>) -> Result<()>,
) -> Result<(usize, Range<usize>)> {
    let Subject { call, unit, text } = *subject;
    let source = call.pattern_source(unit, source)?;
    let pattern = call.pattern(&source.as_bytes(), unit, Caret::Anchor)?;
    call.searching(&pattern, text, |search| {
        let (mut count, mut last) = (0, 0..0);
        while count < most {
            let found = if count == 0 {
                search.find(0)
            } else {
                search.find_after(&last)
            };
            let Some(found) = found.map_err(|failure| call.failure(failure))? else {
                break;
            };
            visit(search, last.end..found.start, found.clone())?;
            (count, last) = (count + 1, found);
        }
        Ok((count, last.end..text.len()))
    })
}

/// `gsub` with a string, or with a table whose metatable does not matter.
fn replace(
    call: &Call,
    unit: Unit,
    (text, source, with, limit): Arguments,
) -> Result<(Value, Value)> {
    let original = call.subject(unit, text)?;
    let most = most_matches(call, unit, limit)?;
    // `mw.ustring` does not look at the other arguments then.
    if most == 0 && unit == Unit::Character {
        return Ok((Value::String(original), count_value(0)));
    }
    let with = match with {
        Value::Table(table) => Replacement::Lookup(table),
        other => Replacement::Template(call.string(unit, other)?),
    };
    let text = original.as_bytes();
    let subject = Subject {
        call,
        unit,
        text: &text,
    };
    let mut output = Output {
        subject: &subject,
        bytes: Vec::new(),
    };
    let (count, rest) = each_match(&subject, source, most, |search, before, found| {
        output.push(&text[before])?;
        match &with {
            Replacement::Template(template) => output.fill_in(&template.as_bytes(), search, found),
            Replacement::Lookup(table) => output.look_up(table, search, found),
        }
    })?;
    if count == 0 {
        return Ok((Value::String(original), count_value(0)));
    }
    output.push(&text[rest])?;
    if is_marked(&text) && !is_marked(&output.bytes) {
        return Err(call.unknown());
    }
    Ok((call.new_string(output.bytes)?, count_value(count)))
}

/// A list with the text before each match, the match itself and its captures, and the rest of the
/// text at its end; then the number of matches, and of captures in each.
fn list_matches(
    call: &Call,
    unit: Unit,
    (text, source, limit): (Value, Value, Value),
) -> Result<(Table, usize, usize)> {
    let text = call.known_subject(unit, text)?;
    let most = most_matches(call, unit, limit)?;
    let source = if most == 0 && unit == Unit::Character {
        call.new_string("")?
    } else {
        source
    };
    let text = text.as_bytes();
    let subject = Subject {
        call,
        unit,
        text: &text,
    };
    let list = call.lua.create_table()?;
    let mut captures = 0;
    let (count, rest) = each_match(&subject, source, most, |search, before, found| {
        captures = search.captures().len();
        list.raw_push(subject.part(before)?)?;
        list.raw_push(subject.part(found)?)?;
        call.charge(captures * VALUE_STEPS)?;
        (search.captures().iter()).try_for_each(|&capture| list.raw_push(subject.value(capture)?))
    })?;
    list.raw_push(subject.part(rest)?)?;
    Ok((list, count, captures))
}

enum Replacement {
    Template(LuaString),
    Lookup(Table),
}

struct Output<'a> {
    subject: &'a Subject<'a>,
    bytes: Vec<u8>,
}

impl Output<'_> {
    fn push(&mut self, bytes: &[u8]) -> Result<()> {
        if self.bytes.len() + bytes.len() > LONGEST_RESULT {
            return Err(self.subject.call.too_large());
        }
        self.bytes.extend_from_slice(bytes);
        self.subject.call.charge_bytes(bytes.len())
    }

    fn push_capture(&mut self, capture: Capture) -> Result<()> {
        match capture {
            Capture::Text { start, end } => self.push(&self.subject.text[start..end]),
            Capture::Position(at) => self.push(self.subject.position(at)?.to_string().as_bytes()),
            Capture::Unclosed => Err(self.subject.call.failure(Capture::UNCLOSED)),
        }
    }

    fn fill_in(&mut self, mut template: &[u8], search: &Search, found: Range<usize>) -> Result<()> {
        let Subject { call, unit, .. } = *self.subject;
        while let Some(at) = memchr::memchr(b'%', template) {
            call.charge(2)?;
            self.push(&template[..at])?;
            let escaped = template.get(at + 1).copied();
            template = template.get(at + 2..).unwrap_or_default();
            match (escaped, unit) {
                (Some(digit @ b'0'..=b'9'), _) => {
                    let capture = numbered(search, &found, usize::from(digit - b'0'));
                    let missing =
                        || call.error("the replacement names a capture that is not there");
                    self.push_capture(capture.ok_or_else(missing)?)?;
                }
                (Some(b'%'), _) | (None, Unit::Character) => self.push(b"%")?,
                (Some(other), Unit::Character) => self.push(&[b'%', other])?,
                // After a last `%`, Lua 5.1 reads the zero that ends the string.
                (other, Unit::Byte) => self.push(&[other.unwrap_or(0)])?,
            }
        }
        self.push(template)
    }

    fn look_up(&mut self, table: &Table, search: &Search, found: Range<usize>) -> Result<()> {
        let Subject { call, unit, text } = *self.subject;
        let key = self.subject.value(first_capture(search, &found))?;
        let mut value: Value = table.raw_get(&key)?;
        if value.is_nil() && unit == Unit::Character {
            value = twin_key(call, key)?.map_or(Ok(Value::Nil), |twin| table.raw_get(twin))?;
        }
        match (&value, unit) {
            (Value::Nil, _) | (Value::Boolean(false), Unit::Byte) => self.push(&text[found]),
            _ => self.push(&call.string(unit, value)?.as_bytes()),
        }
    }
}

fn whole(found: &Range<usize>) -> Capture {
    Capture::Text {
        start: found.start,
        end: found.end,
    }
}

fn first_capture(search: &Search, found: &Range<usize>) -> Capture {
    search.captures().first().copied().unwrap_or(whole(found))
}

/// What `%0` to `%9` stand for in a replacement.
fn numbered(search: &Search, found: &Range<usize>, number: usize) -> Option<Capture> {
    match number {
        0 => Some(whole(found)),
        1 => Some(first_capture(search, found)),
        _ => search.captures().get(number - 1).copied(),
    }
}

/// In PHP, `1` and `"1"` are the same key. This gives the one for the other.
fn twin_key(call: &Call, key: Value) -> Result<Option<Value>> {
    let Value::String(text) = &key else {
        return number_in(&key)
            .map(|position| call.new_string(position.to_string()))
            .transpose();
    };
    let Some(number) = text.to_str().ok().and_then(|text| text.parse().ok()) else {
        return Ok(None);
    };
    let twin = Value::Number(number);
    let is_same = *text != "-0" && call.string(Unit::Byte, twin.clone())? == *text;
    Ok(is_same.then_some(twin))
}
