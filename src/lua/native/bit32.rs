//! `bit32`, as in Lua 5.2, but that fractions are rounded down.

use super::call::{Call, Shelf};
use crate::lua::meter::Result;
use crate::lua::value::Value;

const BITS: f64 = 32.0;

type Combine = fn(u32, u32) -> u32;
type Move = fn(u32, f64) -> u32;

const COMBINATIONS: [(&str, u32, Combine); 3] = [
    ("band", u32::MAX, |left, right| left & right),
    ("bor", 0, |left, right| left | right),
    ("bxor", 0, |left, right| left ^ right),
];

const MOVES: [(&str, Move); 5] = [
    ("lshift", shift_left),
    ("rshift", |word, by| shift_left(word, -by)),
    ("arshift", shift_right_with_sign),
    ("lrotate", |word, by| {
        word.rotate_left(by.rem_euclid(BITS) as u32)
    }),
    ("rrotate", |word, by| {
        word.rotate_right(by.rem_euclid(BITS) as u32)
    }),
];

pub(super) fn install(shelf: &Shelf) -> Result<()> {
    for (name, start, combine) in COMBINATIONS {
        shelf.add(name, move |call, values| fold(call, values, start, combine))?;
    }
    for (name, moved) in MOVES {
        shelf.add(name, move |call, (value, by)| {
            Ok(moved(word(call, value)?, whole(call, by)?))
        })?;
    }
    shelf.add("btest", |call, values| {
        Ok(fold(call, values, u32::MAX, |left, right| left & right)? != 0)
    })?;
    shelf.add("bnot", |call, value| Ok(!word(call, value)?))?;
    shelf.add("extract", |call, (value, start, width)| {
        let mask = field_mask(call, start, width)?;
        Ok((word(call, value)? & mask) >> mask.trailing_zeros())
    })?;
    shelf.add("replace", |call, (value, field, start, width)| {
        let mask = field_mask(call, start, width)?;
        Ok(word(call, value)? & !mask | word(call, field)? << mask.trailing_zeros() & mask)
    })
}

fn whole(call: &Call, value: Value) -> Result<f64> {
    let number = call.lua_number(value)?;
    if number.is_finite() {
        Ok(number.floor())
    } else {
        Err(call.unknown())
    }
}

fn word(call: &Call, value: Value) -> Result<u32> {
    Ok(whole(call, value)?.rem_euclid(BITS.exp2()) as u32)
}

fn fold(call: &Call, values: Vec<Value>, start: u32, combine: Combine) -> Result<u32> {
    call.charge(values.len())?;
    values.into_iter().try_fold(start, |result, value| {
        Ok(combine(result, word(call, value)?))
    })
}

fn shift_left(word: u32, by: f64) -> u32 {
    if by < 0.0 {
        word.unbounded_shr(-by as u32)
    } else {
        word.unbounded_shl(by as u32)
    }
}

fn shift_right_with_sign(word: u32, by: f64) -> u32 {
    if by < 0.0 {
        return shift_left(word, -by);
    }
    word.cast_signed().unbounded_shr(by as u32).cast_unsigned()
}

fn field_mask(call: &Call, start: Value, width: Value) -> Result<u32> {
    let start = whole(call, start)?;
    let width = match width {
        Value::Nil | Value::Boolean(false) => 1.0,
        width => whole(call, width)?,
    };
    if start < 0.0 || width < 1.0 || start + width > BITS {
        return Err(call.error("the field does not lie within the 32 bits"));
    }
    Ok((u32::MAX >> (BITS - width) as u32) << start as u32)
}
