//! The functions that are globals by themselves. As in Scribunto, `pairs` and `ipairs` honour a
//! metatable, and `tostring` prints no addresses.

use super::{Function, LOOP_BYTES, MAX_VALUES, add};
use crate::lua::meter::{Error, Reason, Result};
use crate::lua::vm::{Arguments, Event, Kind, Results, Vm, Word, read_number};

/// Raising an error makes its message.
const ERROR_STEPS: usize = 100;

pub(super) const FUNCTIONS: &[Function] = &[
    ("assert", assert),
    ("error", error),
    ("getmetatable", get_metatable),
    ("pcall", |it| {
        it.any(1).and_then(|_| it.call_protected(true, charged))
    }),
    ("rawequal", |it| {
        let is_equal = it.any(1)?.equals(it.any(2)?);
        it.give([is_equal.into()])
    }),
    ("rawget", |it| {
        let (table, key) = (it.table(1)?, it.any(2)?);
        it.give([it.vm.heap.table(table).get(key)])
    }),
    ("rawset", |it| {
        let (table, key, value) = (it.table(1)?, it.any(2)?, it.any(3)?);
        it.vm.heap.set(table, key, value)?;
        it.give([table])
    }),
    ("select", select),
    ("setmetatable", set_metatable),
    ("tonumber", to_number),
    ("tostring", to_string),
    ("unpack", unpack),
    ("xpcall", call_with_handler),
];

pub(super) fn install(vm: &mut Vm, globals: Word) -> Result<()> {
    (vm.heap.next, vm.heap.next_item) = (vm.add_native(next), vm.add_native(next_item));
    let version = vm.heap.constant("Lua 5.1");
    vm.heap.set_field(globals, "_VERSION", version)?;
    vm.heap.set_field(globals, "next", vm.heap.next)?;
    let loops = [
        ("pairs", Event::Pairs, vm.heap.next, Word::NIL),
        ("ipairs", Event::Ipairs, vm.heap.next_item, 0.0.into()),
    ];
    for (name, event, step, start) in loops {
        add(vm, globals, name, move |it| {
            let results = match it.vm.heap.handler(it.get(1), event) {
                own if own.is_true() => it.vm.call(own, &[it.get(1)])?,
                _ => [step, it.table(1)?, start],
            };
            it.give(results)
        })?;
    }
    // In the order of `Kind`.
    let names = [
        "nil", "boolean", "number", "string", "table", "function", "function",
    ]
    .map(|it| vm.heap.constant(it));
    add(vm, globals, "type", move |it| {
        let kind = it.any(1)?.kind();
        it.give([names[kind as usize]])
    })
}

fn assert(it: &mut Arguments) -> Results {
    if it.any(1)?.is_true() {
        return it.give_from(1);
    }
    let message = it.optional(2, Arguments::string)?;
    let before_zero = message
        .as_deref()
        .and_then(|it| it.split(|byte| *byte == 0).next());
    Err(it
        .vm
        .error_of_bytes(1, before_zero.unwrap_or(b"assertion failed!")))
}

fn error(it: &mut Arguments) -> Results {
    let level = it.optional(2, Arguments::int)?.unwrap_or(1);
    if level > 0 && it.get(1).is_text() {
        let message = it.string(1)?;
        return Err(it.vm.error_of_bytes(level as usize, &message));
    }
    Err(Error::Value(it.get(1)))
}

fn charged(vm: &mut Vm, problem: Word) -> Result<Word> {
    let length = if problem.is_string() {
        vm.heap.bytes_of(problem).len()
    } else {
        0
    };
    vm.meter
        .charge(ERROR_STEPS + length / LOOP_BYTES)
        .map(|()| problem)
}

fn call_with_handler(it: &mut Arguments) -> Results {
    let handler = it.any(2)?;
    it.call_protected(false, |vm, problem| {
        let problem = charged(vm, problem)?;
        // Lua hands an error of the handler to the handler again, as long as its stack lasts.
        let result = vm.call(handler, &[problem]);
        result
            .map(|[described]| described)
            .map_err(|_| vm.meter.give_up(Reason::Unsupported))
    })
}

fn get_metatable(it: &mut Arguments) -> Results {
    let value = it.any(1)?;
    let shown = match it.vm.heap.handler(value, Event::Metatable) {
        Word::NIL if value.is_table() => it.vm.heap.table(value).metatable,
        guard => guard,
    };
    it.give([shown])
}

fn set_metatable(it: &mut Arguments) -> Results {
    let (table, metatable) = (it.table(1)?, it.get(2));
    if it.count < 2 || !metatable.is_nil() && !metatable.is_table() {
        return Err(it.bad(2, "nil or table expected"));
    }
    if !it.vm.heap.handler(table, Event::Metatable).is_nil() {
        return Err(it.error("cannot change a protected metatable"));
    }
    it.vm.heap.table_mut(table).metatable = metatable;
    it.give([table])
}

fn next(it: &mut Arguments) -> Results {
    let table = it.table(1)?;
    let table = it.vm.heap.table(table);
    let Some(position) = table.position_after(it.get(2)) else {
        return Err(it.vm.error_at(0, "invalid key to 'next'"));
    };
    let (entry, skipped) = table.entry_from(position);
    it.vm.meter.charge(skipped / LOOP_BYTES)?;
    match entry {
        Some(entry) => it.give(<[Word; 2]>::from(entry)),
        None => it.give([Word::NIL]),
    }
}

fn next_item(it: &mut Arguments) -> Results {
    let key = Word::from(f64::from((it.int(2)? as i32).wrapping_add(1)));
    let table = it.table(1)?;
    match it.vm.heap.table(table).get(key) {
        Word::NIL => it.give([]),
        value => it.give([key, value]),
    }
}

fn select(it: &mut Arguments) -> Results {
    if it.get(1).is_string() && it.vm.heap.bytes_of(it.get(1)).starts_with(b"#") {
        return it.give([(it.count - 1).into()]);
    }
    let number = it.int(1)?;
    match if number < 0 {
        it.count as i64 + number
    } else {
        number
    } {
        ..1 => Err(it.bad(1, "index out of range")),
        first => it.give_from(first as usize + 1),
    }
}

fn to_number(it: &mut Arguments) -> Results {
    let number = match it.optional(2, Arguments::int)?.unwrap_or(10) {
        10 => it.any(1).and_then(|value| it.vm.to_number(value))?,
        base => {
            let text = it.string(1)?;
            if !(2..=36).contains(&base) {
                return Err(it.bad(2, "base out of range"));
            }
            it.vm.meter.charge(text.len() / LOOP_BYTES)?;
            read_number(&text, base as u32)
        }
    };
    it.give([number.map_or(Word::NIL, Word::from)])
}

fn to_string(it: &mut Arguments) -> Results {
    let value = it.any(1)?;
    let text = match (it.vm.heap.handler(value, Event::ToString), value.kind()) {
        (Word::NIL, Kind::Boolean) => it.vm.heap.new_string(value.is_true().to_string()),
        (Word::NIL, _) => it
            .vm
            .heap
            .as_string(value)
            .unwrap_or_else(|| it.vm.heap.new_string(value.type_name())),
        (handler, _) => it.vm.call::<1>(handler, &[value])?[0],
    };
    it.give([text])
}

fn unpack(it: &mut Arguments) -> Results {
    // The message would name the function that Scribunto has wrapped round this one.
    let table = (it.table(1)).map_err(|_| Error::runtime("unpack needs a table"))?;
    let first = it.optional(2, Arguments::number)?.unwrap_or(1.0);
    let last = it
        .optional(3, Arguments::number)?
        .unwrap_or_else(|| it.vm.heap.table(table).length() as f64);
    // Scribunto refuses the positions that would wrap round in C.
    let would_wrap = [first, last]
        .iter()
        .any(|end| end.abs() > f64::from(i32::MAX));
    let (first, last) = (first as i64, last as i64);
    if would_wrap || last - first + 1 > (MAX_VALUES.saturating_sub(it.count)) as i64 {
        return Err(it.error("too many results to unpack"));
    }
    let table = it.vm.heap.table(table);
    let values = Vec::from_iter((first..=last).map(|key| table.get((key as f64).into())));
    it.vm.meter.charge(values.len())?;
    it.give_all(&values)
}
