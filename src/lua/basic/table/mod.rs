//! `table`.

mod sort;

use super::{Function, LOOP_BYTES};
use crate::lua::meter::Result;
use crate::lua::vm::{Arguments, Results, Vm, Word};

/// What it costs to move an item to a key below 1, which has to be made.
const NEW_KEY_STEPS: usize = 10;

pub(super) const FUNCTIONS: &[Function] = &[
    ("concat", concat),
    ("foreach", for_each),
    ("foreachi", for_each_item),
    ("getn", |it| {
        let (_, length) = list(it)?;
        it.give([(length as f64).into()])
    }),
    ("insert", insert),
    ("maxn", largest_key),
    ("remove", remove),
    ("setn", |it| {
        it.table(1)
            .and_then(|_| Err(it.error("'setn' is obsolete")))
    }),
    ("sort", sort::sort),
];

/// The first argument, and its length.
pub(super) fn list(it: &mut Arguments) -> Result<(Word, i64)> {
    let table = it.table(1)?;
    Ok((table, it.vm.heap.table(table).length() as i64))
}

pub(super) fn item(vm: &Vm, table: Word, key: i64) -> Word {
    vm.heap.table(table).get((key as f64).into())
}

pub(super) fn set_item(vm: &mut Vm, table: Word, key: i64, value: Word) -> Result<()> {
    vm.heap.set(table, (key as f64).into(), value)
}

fn concat(it: &mut Arguments) -> Results {
    let separator = it.optional(2, Arguments::string)?.unwrap_or_default();
    let (table, length) = list(it)?;
    let first = it.optional(3, Arguments::int)?.unwrap_or(1);
    let last = it.optional(4, Arguments::int)?.unwrap_or(length);
    let mut text = Vec::new();
    for key in first..=last {
        let (value, before) = (item(it.vm, table, key), text.len());
        if !value.is_text() {
            return Err(it.error(&format!(
                "invalid value ({}) at index {key} in table for 'concat'",
                value.type_name()
            )));
        }
        it.vm.heap.write(value, &mut text);
        if key < last {
            text.extend_from_slice(&separator);
        }
        it.vm.meter.charge(2 + (text.len() - before) / LOOP_BYTES)?;
    }
    it.give_string(text)
}

fn insert(it: &mut Arguments) -> Results {
    let (table, length) = list(it)?;
    let position = match it.count {
        2 => length + 1,
        3 => it.int(2)?,
        _ => return Err(it.error("wrong number of arguments to 'insert'")),
    };
    let (moved, below_one) = ((length + 1 - position).max(0), (-position).max(0));
    it.vm.meter.charge(
        (moved as usize / 2).saturating_add((below_one as usize).saturating_mul(NEW_KEY_STEPS)),
    )?;
    for key in (position..=length).rev() {
        set_item(it.vm, table, key + 1, item(it.vm, table, key))?;
    }
    let value = it.get(it.count);
    set_item(it.vm, table, position, value)?;
    it.give([])
}

fn remove(it: &mut Arguments) -> Results {
    let (table, length) = list(it)?;
    let position = it.optional(2, Arguments::int)?.unwrap_or(length);
    if !(1..=length).contains(&position) {
        return it.give([]);
    }
    it.vm.meter.charge((length - position) as usize / 2)?;
    let removed = item(it.vm, table, position);
    for key in position..length {
        set_item(it.vm, table, key, item(it.vm, table, key + 1))?;
    }
    set_item(it.vm, table, length, Word::NIL)?;
    it.give([removed])
}

fn largest_key(it: &mut Arguments) -> Results {
    let table = it.table(1)?;
    let table = it.vm.heap.table(table);
    it.vm.meter.charge(table.room())?;
    let largest = table
        .entries()
        .filter_map(|(key, _)| key.as_number())
        .fold(0.0, |most, key| if key > most { key } else { most });
    it.give([largest.into()])
}

fn for_each(it: &mut Arguments) -> Results {
    let (table, visit, mut key) = (it.table(1)?, it.function(2)?, Word::NIL);
    while let [next, value] = it.vm.call(it.vm.heap.next, &[table, key])?
        && !next.is_nil()
    {
        key = next;
        it.keep(0, key);
        if let [result] = it.vm.call(visit, &[key, value])?
            && !result.is_nil()
        {
            return it.give([result]);
        }
    }
    it.give([])
}

fn for_each_item(it: &mut Arguments) -> Results {
    let ((table, length), visit) = (list(it)?, it.function(2)?);
    for key in 1..=length {
        if let [result] = it
            .vm
            .call(visit, &[(key as f64).into(), item(it.vm, table, key)])?
            && !result.is_nil()
        {
            return it.give([result]);
        }
    }
    it.give([])
}
