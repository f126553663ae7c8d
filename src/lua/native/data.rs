//! Reads frozen data for the read-only tables of `mw.loadData`.

use std::sync::Arc;

use super::call::{Call, Shelf};
use crate::lua::frozen::{Frozen, Item};
use crate::lua::meter::Result;
use crate::lua::value::Value;

/// The number of the frozen data, that of a table in it, and a key.
type Field = (usize, usize, Value);
/// A plain value, or else nil and the number of a table.
type Content = (Value, Option<usize>);

pub(super) fn install(shelf: &Shelf) -> Result<()> {
    shelf.add("get", get)?;
    shelf.add("next", next)
}

fn get(call: &Call, (data, number, key): Field) -> Result<Content> {
    let data = frozen(call, data)?;
    let table = Frozen(&data).table(number).ok_or_else(|| call.unknown())?;
    let position = with_item(call, &key, |key| table.position_of(key))?;
    content(call, position.and_then(|position| table.value(position)))
}

/// The key after the given one, then its content.
fn next(call: &Call, (data, number, key): Field) -> Result<(Value, Value, Option<usize>)> {
    let data = frozen(call, data)?;
    let table = Frozen(&data).table(number).ok_or_else(|| call.unknown())?;
    let position = match key {
        Value::Nil => 0,
        // Lua may or may not refuse a key that is not there.
        _ => {
            with_item(call, &key, |key| table.position_of(key))?.ok_or_else(|| call.unknown())? + 1
        }
    };
    let (key, _) = content(call, table.key(position))?;
    let (value, inner) = content(call, table.value(position))?;
    Ok((key, value, inner))
}

fn frozen(call: &Call, number: usize) -> Result<Arc<[u8]>> {
    let data = call.lua.0.borrow().frozen.get(number).cloned();
    data.ok_or_else(|| call.unknown())
}

/// None for a value that cannot be a key in frozen data.
fn with_item<T>(
    call: &Call,
    key: &Value,
    look: impl FnOnce(Item) -> Option<T>,
) -> Result<Option<T>> {
    Ok(match key {
        Value::Boolean(truth) => look(Item::Boolean(*truth)),
        Value::String(string) => {
            let bytes = string.as_bytes();
            call.charge_bytes(bytes.len())?;
            look(Item::String(&bytes))
        }
        other => other.as_number().map(Item::Number).and_then(look),
    })
}

fn content(call: &Call, item: Option<Item>) -> Result<Content> {
    Ok(match item {
        None => (Value::Nil, None),
        Some(Item::Boolean(truth)) => (Value::Boolean(truth), None),
        Some(Item::Number(number)) => (Value::Number(number), None),
        Some(Item::String(bytes)) => (call.new_string(bytes)?, None),
        Some(Item::Table(number)) => (Value::Nil, Some(number)),
    })
}
