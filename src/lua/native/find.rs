//! `find`, `match`, `gmatch` and `split`, by bytes and by characters.

use std::ops::Range;

use memchr::memmem;

use super::call::{Call, Shelf, count_value, from_start};
use crate::lua::meter::Result;
use crate::lua::pattern::{Capture, Caret, Search, Unit};
use crate::lua::value::{LuaString, Table, Value};
use crate::lua::vm::{Word, Words};

pub(super) fn install(shelf: &Shelf, unit: Unit) -> Result<()> {
    shelf.add("find", move |call, arguments| find(call, unit, arguments))?;
    shelf.add("match", move |call, arguments| {
        first_match(call, unit, arguments)
    })?;
    shelf.add("startMatches", move |call, arguments| {
        start_matches(call, unit, arguments)
    })?;
    shelf.add("nextMatch", move |call, arguments| {
        next_match(call, unit, arguments)
    })?;
    if unit == Unit::Character {
        shelf.add("split", split)?;
    }
    Ok(())
}

/// A text that is searched, from which matches take their values.
pub(super) struct Subject<'a, 'l> {
    pub call: &'a Call<'l>,
    pub unit: Unit,
    pub text: &'a [u8],
}

impl Subject<'_, '_> {
    fn units_in(&self, range: Range<usize>) -> Result<usize> {
        if self.unit == Unit::Character {
            self.call.charge_bytes(range.len())?;
        }
        Ok(self.unit.count(&self.text[range]))
    }

    pub fn part(&self, range: Range<usize>) -> Result<Value> {
        self.call.new_string(&self.text[range])
    }

    pub fn position(&self, offset: usize) -> Result<usize> {
        Ok(self.units_in(0..offset)? + 1)
    }

    pub fn value(&self, capture: Capture) -> Result<Value> {
        match capture {
            Capture::Text { start, end } => self.part(start..end),
            Capture::Position(offset) => self.position(offset).map(count_value),
            Capture::Unclosed => Err(self.call.failure(Capture::UNCLOSED)),
        }
    }

    fn add_captures(&self, search: &Search, mut values: Words) -> Result<Words> {
        for &capture in search.captures() {
            values.push(self.value(capture)?.word());
        }
        Ok(values)
    }

    /// The captures, or the whole match if the pattern has none.
    pub fn results(&self, search: &Search, found: Range<usize>) -> Result<Words> {
        let mut values = Words::new();
        if search.captures().is_empty() {
            values.push(self.part(found)?.word());
        }
        self.add_captures(search, values)
    }

    /// The first and the last position of a match.
    fn bounds(&self, found: Range<usize>) -> Result<Words> {
        let first = self.position(found.start)?;
        let last = first + self.units_in(found)? - 1;
        Ok([first, last].into_iter().map(Word::from).collect())
    }

    /// The offset that a search is told to start at.
    fn start(&self, position: Value) -> Result<usize> {
        let position = match self.unit {
            Unit::Byte => self
                .call
                .lua_integer(position)?
                .map(|position| position as f64),
            Unit::Character => self.call.php_float(&position)?,
        };
        let position = match position {
            None => return Ok(0),
            Some(back @ ..0.0) => from_start(back, self.units_in(0..self.text.len())?),
            Some(position) => position,
        };
        let offset = self.unit.offset(self.text, (position - 1.0) as usize);
        if self.unit == Unit::Character {
            self.call.charge_bytes(offset)?;
        }
        Ok(offset)
    }

    fn find_plain(&self, wanted: &[u8], start: usize) -> Result<Option<Range<usize>>> {
        let rest = &self.text[start..];
        let distance = memmem::find(rest, wanted);
        self.call
            .charge_bytes(distance.unwrap_or(rest.len()) + wanted.len())?;
        Ok(distance.map(|distance| start + distance..start + distance + wanted.len()))
    }

    pub fn find(&self, search: &mut Search, start: usize) -> Result<Option<Range<usize>>> {
        search
            .find(start)
            .map_err(|failure| self.call.failure(failure))
    }
}

fn no_match() -> Words {
    [Word::NIL].into_iter().collect()
}

/// Whether a search is to take its pattern as plain text.
fn is_plain(call: &Call, unit: Unit, source: &[u8], flag: &Value) -> Result<bool> {
    match (flag, unit) {
        (Value::Nil | Value::Boolean(false), Unit::Byte) => {
            let mut before_zero = source.iter().take_while(|&&byte| byte != 0);
            Ok(!before_zero.any(|byte| b"^$*+?.([%-".contains(byte)))
        }
        (Value::Nil | Value::Boolean(false), Unit::Character) => Ok(false),
        (Value::Boolean(true), _) | (_, Unit::Byte) => Ok(true),
        _ => Err(call.wrong_type("true or false", flag)),
    }
}

fn find(
    call: &Call,
    unit: Unit,
    (text, source, start, plain): (Value, Value, Value, Value),
) -> Result<Words> {
    let (text, source) = (
        call.known_subject(unit, text)?,
        call.pattern_source(unit, source)?,
    );
    let (text, source) = (text.as_bytes(), source.as_bytes());
    let subject = Subject {
        call,
        unit,
        text: &text,
    };
    let has_fraction = start.as_number().is_some_and(|start| start.fract() != 0.0);
    let start = subject.start(start)?;
    if is_plain(call, unit, &source, &plain)? {
        // PHP would answer with a fraction.
        if unit == Unit::Character && has_fraction && source.is_empty() {
            return Err(call.unknown());
        }
        let found = subject.find_plain(&source, start)?;
        return found.map_or_else(|| Ok(no_match()), |found| subject.bounds(found));
    }
    let pattern = call.pattern(&source, unit, Caret::Anchor)?;
    call.searching(&pattern, &text, |search| {
        match subject.find(search, start)? {
            Some(found) => subject.add_captures(search, subject.bounds(found)?),
            None => Ok(no_match()),
        }
    })
}

fn first_match(
    call: &Call,
    unit: Unit,
    (text, source, start): (Value, Value, Value),
) -> Result<Words> {
    let (text, source) = (
        call.known_subject(unit, text)?,
        call.pattern_source(unit, source)?,
    );
    let text = text.as_bytes();
    let subject = Subject {
        call,
        unit,
        text: &text,
    };
    let start = subject.start(start)?;
    let pattern = call.pattern(&source.as_bytes(), unit, Caret::Anchor)?;
    call.searching(&pattern, &text, |search| {
        match subject.find(search, start)? {
            Some(found) => subject.results(search, found),
            None => Ok(no_match()),
        }
    })
}

/// Checks the arguments of `gmatch` once, and gives them back as strings for `next_match`.
fn start_matches(
    call: &Call,
    unit: Unit,
    (text, source): (Value, Value),
) -> Result<(Value, Value)> {
    if unit == Unit::Character
        && let Some(other) = [&text, &source]
            .into_iter()
            .find(|value| !value.word().is_string())
    {
        return Err(call.wrong_type("a string", other));
    }
    let (text, source) = (
        call.known_subject(unit, text)?,
        call.pattern_source(unit, source)?,
    );
    call.pattern(&source.as_bytes(), unit, Caret::Literal)?;
    Ok((Value::String(text), Value::String(source)))
}

/// The offset to go on from, then what `gmatch` gives.
fn next_match(
    call: &Call,
    unit: Unit,
    (text, source, start): (LuaString, LuaString, usize),
) -> Result<Words> {
    let text = text.as_bytes();
    let subject = Subject {
        call,
        unit,
        text: &text,
    };
    let pattern = call.pattern(&source.as_bytes(), unit, Caret::Literal)?;
    call.searching(&pattern, &text, |search| {
        let Some(found) = subject.find(search, start)? else {
            return Ok([start.into()].into_iter().collect());
        };
        // `mw.ustring` never gets past an empty match.
        let next = found.end + usize::from(found.is_empty() && unit == Unit::Byte);
        let mut values = subject.results(search, found)?;
        values.insert(0, next.into());
        Ok(values)
    })
}

/// `mw.text.split`
fn split(call: &Call, (text, source, plain): (Value, Value, Value)) -> Result<Table> {
    let unit = Unit::Character;
    let (text, source) = (
        call.known_subject(unit, text)?,
        call.pattern_source(unit, source)?,
    );
    let (text, source) = (text.as_bytes(), source.as_bytes());
    let subject = Subject {
        call,
        unit,
        text: &text,
    };
    if is_plain(call, unit, &source, &plain)? {
        return parts_between(&subject, |start| subject.find_plain(&source, start));
    }
    let pattern = call.pattern(&source, unit, Caret::Anchor)?;
    call.searching(&pattern, &text, |search| {
        parts_between(&subject, |start| subject.find(search, start))
    })
}

fn parts_between(
    subject: &Subject,
    mut next_separator: impl FnMut(usize) -> Result<Option<Range<usize>>>,
) -> Result<Table> {
    let parts = subject.call.lua.create_table();
    let mut start = 0;
    while let Some(mut separator) = next_separator(start)? {
        // An empty separator cuts after the next character, unless that is the last.
        if separator.is_empty() {
            match subject.unit.read(subject.text, separator.end) {
                Some((_, next)) if next < subject.text.len() => separator = next..next,
                _ => break,
            }
        }
        subject
            .call
            .lua
            .push(parts, subject.part(start..separator.start)?)?;
        start = separator.end;
    }
    subject
        .call
        .lua
        .push(parts, subject.part(start..subject.text.len())?)?;
    Ok(parts)
}
