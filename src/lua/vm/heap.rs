//! The strings, tables and functions of one Lua state.
//!
//! Nothing here collects garbage. That happens only between two instructions, so a function that
//! calls no other need not keep its values anywhere.

use std::rc::Rc;
use std::sync::Arc;

use smallvec::SmallVec;

use super::instruction::Code;
use super::number::write_number;
use super::pool::Pool;
use super::strings::Strings;
use super::table::Table;
use crate::lua::meter::{Error, Result};
use crate::lua::word::Word;

pub(super) const BYTES_PER_CLOSURE: usize = size_of::<Closure>();
pub(super) const BYTES_PER_UPVALUE: usize = 24;

/// The fields of a metatable that have a meaning.
#[derive(Clone, Copy)]
#[rustfmt::skip]
pub(in crate::lua) enum Event {
    Index, NewIndex, Call, Concat, Eq, Lt, Le, Add, Sub, Mul, Div, Mod, Pow, Unm, Metatable,
    ToString, Pairs, Ipairs,
}

#[rustfmt::skip]
const EVENT_NAMES: [&str; 18] = [
    "__index", "__newindex", "__call", "__concat", "__eq", "__lt", "__le", "__add", "__sub", "__mul",
    "__div", "__mod", "__pow", "__unm", "__metatable", "__tostring", "__pairs", "__ipairs",
];

pub(in crate::lua) struct Heap {
    pub(super) strings: Strings,
    pub(super) tables: Pool<Table>,
    pub(super) closures: Pool<Closure>,
    pub(super) upvalues: Pool<Upvalue>,
    events: [Word; EVENT_NAMES.len()],
    /// The functions that loops call most, which the interpreter does by itself.
    pub next: Word,
    pub next_item: Word,
    /// What the methods of strings are looked up in.
    pub string_methods: Word,
    /// The data that the running call has loaded.
    pub frozen: Vec<Arc<[u8]>>,
    /// All else that stays from call to call.
    pub roots: Vec<Word>,
    /// Counts the tables and closures of a call. It stands for their address as a key, so that the
    /// order of `next` does not depend on earlier calls.
    pub serial: u32,
    /// What has been allocated and not yet collected, and how much of that the last cycle left.
    pub(super) bytes: usize,
    pub(super) bytes_after_cycle: usize,
    /// What the constants take. They are never collected.
    pub(super) constant_bytes: usize,
    pub(super) cycle: u32,
}

#[derive(Default)]
pub(super) struct Closure {
    pub code: Code,
    pub globals: Word,
    pub upvalues: SmallVec<u32, 4>,
    pub mark: u32,
}

#[derive(Default)]
pub(super) struct Upvalue {
    /// Its place on the stack, while the function that declares it runs.
    pub register: Option<u32>,
    pub value: Word,
    pub mark: u32,
}

impl Default for Heap {
    fn default() -> Self {
        let mut strings = Strings::default();
        Self {
            events: EVENT_NAMES.map(|name| strings.intern(name.as_bytes(), true).0),
            strings,
            tables: Pool::default(),
            closures: Pool::default(),
            upvalues: Pool::default(),
            next: Word::NIL,
            next_item: Word::NIL,
            string_methods: Word::NIL,
            frozen: Vec::new(),
            roots: Vec::new(),
            serial: 0,
            bytes: 0,
            bytes_after_cycle: 0,
            constant_bytes: 0,
            cycle: 0,
        }
    }
}

impl Heap {
    /// About all the memory that it takes, with garbage and with the room that it once needed.
    pub fn footprint(&self) -> usize {
        let places = self.tables.free.len() + self.closures.free.len() + self.upvalues.free.len();
        self.bytes
            + self.constant_bytes
            + (places + self.strings.free_places()) * size_of::<Closure>()
    }

    pub fn new_string(&mut self, bytes: impl AsRef<[u8]>) -> Word {
        let (string, taken) = self.strings.intern(bytes.as_ref(), false);
        self.bytes += taken;
        string
    }

    /// One that is never collected.
    pub fn constant(&mut self, bytes: impl AsRef<[u8]>) -> Word {
        let (string, taken) = self.strings.intern(bytes.as_ref(), true);
        self.constant_bytes += taken;
        string
    }

    #[inline]
    pub fn bytes_of(&self, string: Word) -> &Rc<[u8]> {
        self.strings.bytes(string)
    }

    /// A string as it is, and a number as a string. None for anything else.
    pub fn as_string(&mut self, value: Word) -> Option<Word> {
        let Some(number) = value.as_number() else {
            return value.is_string().then_some(value);
        };
        let mut text = Vec::new();
        write_number(number, &mut text);
        Some(self.new_string(text))
    }

    /// Adds a string or a number to a text.
    pub fn write(&self, value: Word, text: &mut Vec<u8>) {
        match value.as_number() {
            Some(number) => write_number(number, text),
            None => text.extend_from_slice(self.bytes_of(value)),
        }
    }

    pub fn new_table(&mut self, in_list: usize, in_nodes: usize) -> Word {
        self.add_table(Table::with_room((in_list, in_nodes)))
    }

    /// With the same keys and values, and no metatable.
    pub fn copy_table(&mut self, original: Word) -> Word {
        let mut copy = self.table(original).clone();
        (copy.metatable, copy.mark) = (Word::NIL, 0);
        self.add_table(copy)
    }

    #[inline]
    pub(super) fn add_table(&mut self, table: Table) -> Word {
        self.bytes += table.bytes();
        self.serial = self.serial.wrapping_add(1);
        Word::table(self.serial, self.tables.add(table))
    }

    #[inline]
    pub(super) fn add_closure(&mut self, closure: Closure) -> Word {
        self.bytes += BYTES_PER_CLOSURE;
        self.serial = self.serial.wrapping_add(1);
        Word::closure(self.serial, self.closures.add(closure))
    }

    /// The main function of a chunk.
    pub fn new_function(&mut self, code: Code, globals: Word) -> Word {
        self.add_closure(Closure {
            code,
            globals,
            ..Closure::default()
        })
    }

    /// Gives its number, which holds until the call ends.
    pub fn add_frozen(&mut self, data: Arc<[u8]>) -> usize {
        self.frozen.push(data);
        self.frozen.len() - 1
    }

    #[inline(always)]
    pub fn table(&self, table: Word) -> &Table {
        &self.tables.all[table.place()]
    }

    #[inline(always)]
    pub fn table_mut(&mut self, table: Word) -> &mut Table {
        &mut self.tables.all[table.place()]
    }

    /// As `rawset`.
    pub fn set(&mut self, table: Word, key: Word, value: Word) -> Result<()> {
        if !key.may_be_key() {
            let kind = if key.is_nil() { "nil" } else { "NaN" };
            return Err(Error::Value(
                self.new_string(format!("table index is {kind}")),
            ));
        }
        self.change(table, |table| table.set(key, value));
        Ok(())
    }

    pub fn set_field(&mut self, table: Word, name: &str, value: Word) -> Result<()> {
        let key = self.new_string(name);
        self.set(table, key, value)
    }

    /// For a change that may resize it. Each new layout counts, since making it is work.
    pub(super) fn change(&mut self, table: Word, change: impl FnOnce(&mut Table)) {
        let table = &mut self.tables.all[table.place()];
        let layout = |table: &Table| (table.nodes.as_ptr(), table.list.len());
        let before = layout(table);
        change(table);
        if layout(table) != before {
            self.bytes += table.bytes();
        }
    }

    /// Nil where a value has no metatable, or that has no such field.
    #[inline]
    pub fn handler(&self, value: Word, event: Event) -> Word {
        match value.is_table().then(|| self.table(value).metatable) {
            Some(metatable) if !metatable.is_nil() => {
                self.table(metatable).get(self.events[event as usize])
            }
            None if value.is_string() && matches!(event, Event::Index) => self.string_methods,
            _ => Word::NIL,
        }
    }
}
