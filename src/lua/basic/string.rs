//! The functions of `string` that take no pattern.

use std::ops::Range;

use super::{BLOCK_BYTES, Function, LOOP_BYTES, MAX_VALUES, format};
use crate::lua::vm::{Arguments, Results, Word};

pub(super) const FUNCTIONS: &[Function] = &[
    ("byte", byte),
    ("char", from_codes),
    ("format", format::format),
    ("len", |it| {
        let length = it.string(1)?.len();
        it.give([length.into()])
    }),
    ("lower", |it| rewrite(it, <[u8]>::make_ascii_lowercase)),
    ("rep", repeat),
    ("reverse", |it| rewrite(it, <[u8]>::reverse)),
    ("sub", substring),
    ("upper", |it| rewrite(it, <[u8]>::make_ascii_uppercase)),
];

/// A position counts from 1, or from the end if it is negative.
fn from_start(position: i64, length: usize) -> i64 {
    if position < 0 {
        (position + length as i64 + 1).max(0)
    } else {
        position
    }
}

fn between(first: i64, last: i64, length: usize) -> Range<usize> {
    let end = (from_start(last, length) as usize).min(length);
    (from_start(first, length).max(1) as usize - 1).min(end)..end
}

fn substring(it: &mut Arguments) -> Results {
    let (text, first) = (it.string(1)?, it.long(2)?);
    let part = between(
        first,
        it.optional(3, Arguments::long)?.unwrap_or(-1),
        text.len(),
    );
    it.vm.meter.charge(part.len() / BLOCK_BYTES)?;
    it.give_string(&text[part])
}

fn byte(it: &mut Arguments) -> Results {
    let text = it.string(1)?;
    let first = from_start(it.optional(2, Arguments::long)?.unwrap_or(1), text.len());
    let part = between(
        first,
        it.optional(3, Arguments::long)?.unwrap_or(first),
        text.len(),
    );
    if part.len() + it.count > MAX_VALUES {
        return Err(it.error("stack overflow (string slice too long)"));
    }
    it.vm.meter.charge(part.len())?;
    it.give_all(&Vec::from_iter(
        text[part].iter().map(|byte| Word::from(f64::from(*byte))),
    ))
}

fn from_codes(it: &mut Arguments) -> Results {
    it.vm.meter.charge(it.count)?;
    let count = it.count;
    let code = |number| u8::try_from(it.int(number)?).map_err(|_| it.bad(number, "invalid value"));
    let bytes: Result<Vec<u8>, _> = (1..=count).map(code).collect();
    it.give_string(bytes?)
}

fn rewrite(it: &mut Arguments, change: fn(&mut [u8])) -> Results {
    let mut text = it.string(1)?.to_vec();
    it.vm.meter.charge(text.len() / LOOP_BYTES)?;
    change(&mut text);
    it.give_string(text)
}

fn repeat(it: &mut Arguments) -> Results {
    let (text, times) = (it.string(1)?, it.int(2)?.max(0) as usize);
    it.vm
        .meter
        .charge(times.saturating_mul(text.len() + 1) / LOOP_BYTES)?;
    it.vm.buffer_for(times.saturating_mul(text.len()))?;
    it.give_string(text.repeat(times))
}
