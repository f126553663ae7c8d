//! `gsub`, by bytes and by characters.

use std::ops::Range;
use std::rc::Rc;

use super::call::{Call, Native, Shelf, VALUE_STEPS, count_value, is_marked};
use super::find::Subject;
use crate::lua::meter::Result;
use crate::lua::pattern::{Capture, Caret, Search, Unit};
use crate::lua::value::{LuaString, Table, Value};
use crate::lua::vm::{self, Results, Word, Words};

/// Scribunto has no more memory than this for everything.
const LONGEST_RESULT: usize = 50 << 20;

type Arguments = (Value, Value, Value, Value);

pub(super) fn install(shelf: &Shelf, unit: Unit) -> Result<()> {
    shelf.add_caller("gsub", move |it, native| {
        let with = it.get(3);
        // For `mw.ustring`, the library has made a plain table of any other.
        if with.is_function() || with.is_table() && !it.vm.heap.table(with).metatable.is_nil() {
            return replace_by_calling(it, native, unit);
        }
        let (text, count) = native.run(it, |call, arguments| replace(call, unit, arguments))?;
        it.give([text.word(), count.word()])
    })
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

/// A text with all that a pattern finds in it.
struct Matches {
    text: Rc<[u8]>,
    /// Each with where its captures end.
    found: Vec<(Range<usize>, usize)>,
    /// The whole match counts as one where there is none. A position is one for Lua, not an offset.
    captures: Vec<Capture>,
}

fn list_matches(call: &Call, unit: Unit, (text, source, _, limit): Arguments) -> Result<Matches> {
    let text = call.known_subject(unit, text)?.as_bytes();
    let most = most_matches(call, unit, limit)?;
    let source = if most == 0 && unit == Unit::Character {
        call.new_string("")?
    } else {
        source
    };
    let (subject, mut found, mut captures) = (
        Subject {
            call,
            unit,
            text: &text,
        },
        Vec::new(),
        Vec::new(),
    );
    each_match(&subject, source, most, |search, _, whole_match| {
        call.charge((1 + search.captures().len()) * VALUE_STEPS)?;
        captures.extend(search.captures().is_empty().then(|| whole(&whole_match)));
        for &capture in search.captures() {
            captures.push(match capture {
                Capture::Position(offset) => Capture::Position(subject.position(offset)?),
                Capture::Unclosed => return Err(call.failure(Capture::UNCLOSED)),
                text => text,
            });
        }
        found.push((whole_match, captures.len()));
        Ok(())
    })?;
    Ok(Matches {
        text,
        found,
        captures,
    })
}

/// `gsub` with a function, or with a table that may call one. All matches are found first, as in PHP.
fn replace_by_calling(it: &mut vm::Arguments, native: &Native, unit: Unit) -> Results {
    let Matches {
        text,
        found,
        captures,
    } = native.run(it, |call, arguments| list_matches(call, unit, arguments))?;
    let (with, mut output, mut end, mut first_capture) = (it.get(3), Vec::new(), 0, 0);
    for (range, end_of_captures) in &found {
        let value_of = |capture: &Capture| match *capture {
            Capture::Text { start, end } => it.vm.heap.new_string(&text[start..end]),
            Capture::Position(position) => position.into(),
            Capture::Unclosed => Word::NIL,
        };
        let given = Words::from_iter(
            captures[first_capture..*end_of_captures]
                .iter()
                .map(value_of),
        );
        let value = if with.is_table() {
            it.vm.index(with, given[0])?
        } else {
            it.vm.call::<1>(with, &given)?[0]
        };
        let before = output.len();
        output.extend_from_slice(&text[end..range.start]);
        match (value, unit) {
            (Word::NIL, _) | (Word::FALSE, Unit::Byte) => {
                output.extend_from_slice(&text[range.clone()])
            }
            _ if value.is_string() => it.vm.heap.write(value, &mut output),
            _ => output.extend_from_slice(
                &native
                    .run(it, |call, ()| call.string(unit, call.lua.value(value)))?
                    .as_bytes(),
            ),
        }
        it.vm.meter.charge((output.len() - before) / 4)?;
        (end, first_capture) = (range.end, *end_of_captures);
    }
    output.extend_from_slice(&text[end..]);
    let output = it.vm.heap.new_string(output);
    it.give([output, found.len().into()])
}

enum Replacement {
    Template(LuaString),
    Lookup(Table),
}

struct Output<'a, 'l> {
    subject: &'a Subject<'a, 'l>,
    bytes: Vec<u8>,
}

impl Output<'_, '_> {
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
        let mut value = call.lua.get(*table, key.word());
        if value.is_nil() && unit == Unit::Character {
            value = twin_key(call, key)?.map_or(Value::Nil, |twin| call.lua.get(*table, twin));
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
        return key
            .as_number()
            .map(|position| call.new_string(position.to_string()))
            .transpose();
    };
    let Some(number) = text.to_str().and_then(|text| text.parse().ok()) else {
        return Ok(None);
    };
    let twin = Value::Number(number);
    let is_same = text.to_str() != Some("-0")
        && call.string(Unit::Byte, twin.clone())?.as_bytes() == text.as_bytes();
    Ok(is_same.then_some(twin))
}
