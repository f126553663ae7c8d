//! Freezes a Lua table, with all that it holds.

use rustc_hash::FxHashMap;

use super::{Frozen, Item, TAG_BITS, Tag, WORD};
use crate::lua::meter::{Error, Result};
use crate::lua::meter::{Meter, TOO_MUCH_MEMORY};
use crate::lua::value::{Lua, LuaString, Table, Value};
use crate::lua::word::Word;

const STEPS_PER_ENTRY: usize = 30;
const BYTES_PER_STEP: usize = 16;

struct Writer<'a, 'l> {
    lua: &'a Lua<'l>,
    meter: &'a Meter,
    bytes: Vec<u8>,
    /// The word of each string and table that has been met.
    words: FxHashMap<Word, u32>,
    /// The tables that have been met, in order.
    tables: Vec<Table>,
}

/// Fails for what `mw.loadData` refuses: functions, metatables, and tables as keys.
pub(in crate::lua) fn freeze(data: Table, lua: &Lua, meter: &Meter) -> Result<Vec<u8>> {
    let mut writer = Writer {
        meter,
        bytes: Vec::new(),
        words: FxHashMap::default(),
        tables: Vec::new(),
        lua,
    };
    writer.table_word(data)?;
    let mut offsets = Vec::new();
    while let Some(&table) = writer.tables.get(offsets.len()) {
        offsets.push(writer.write_table(table)?);
    }
    for offset in offsets.into_iter().rev() {
        writer.push(offset)?;
    }
    Ok(writer.bytes)
}

fn not_plain() -> Error {
    Error::runtime("loaded data cannot hold a function, a metatable, or a table as a key")
}

impl Writer<'_, '_> {
    fn too_large(&self) -> Error {
        self.meter.give_up(TOO_MUCH_MEMORY)
    }

    fn push(&mut self, word: usize) -> Result<()> {
        let word = u32::try_from(word).map_err(|_| self.too_large())?;
        self.bytes.extend_from_slice(&word.to_le_bytes());
        Ok(())
    }

    fn tagged(&self, tag: Tag, payload: usize) -> Result<u32> {
        u32::try_from((payload as u64) << TAG_BITS | tag as u64).map_err(|_| self.too_large())
    }

    /// Returns the table's offset.
    fn write_table(&mut self, table: Table) -> Result<usize> {
        if !self.lua.0.borrow().table(table.0).metatable.is_nil() {
            return Err(not_plain());
        }
        let mut entries = Vec::new();
        for (key, value) in self.lua.entries(table) {
            self.meter.charge(STEPS_PER_ENTRY)?;
            if key.is_table() {
                return Err(not_plain());
            }
            entries.push([self.word(key)? as usize, self.word(value)? as usize]);
        }
        let mut positions: Vec<usize> = (0..entries.len()).collect();
        let written = Frozen(&self.bytes);
        positions.sort_by_cached_key(|&at| written.item(entries[at][0]).map(Item::rank));
        let offset = self.bytes.len();
        self.bytes.reserve(WORD * (1 + 3 * entries.len()));
        self.push(entries.len())?;
        for word in entries.into_iter().flatten().chain(positions) {
            self.push(word)?;
        }
        Ok(offset)
    }

    fn word(&mut self, value: Word) -> Result<u32> {
        match self.lua.value(value) {
            Value::Boolean(truth) => self.tagged(Tag::Boolean, truth.into()),
            Value::Number(number) => self.number_word(number),
            Value::String(string) => self.string_word(value, &string),
            Value::Table(table) => self.table_word(table),
            _ => Err(not_plain()),
        }
    }

    fn number_word(&mut self, number: f64) -> Result<u32> {
        let word = self.tagged(Tag::Number, self.bytes.len())?;
        self.bytes.extend_from_slice(&number.to_le_bytes());
        Ok(word)
    }

    fn string_word(&mut self, address: Word, string: &LuaString) -> Result<u32> {
        if let Some(&word) = self.words.get(&address) {
            return Ok(word);
        }
        let (word, bytes) = (
            self.tagged(Tag::String, self.bytes.len())?,
            string.as_bytes(),
        );
        self.meter.charge(bytes.len() / BYTES_PER_STEP)?;
        self.push(bytes.len())?;
        self.bytes.extend_from_slice(&bytes);
        self.words.insert(address, word);
        Ok(word)
    }

    /// A new table gets its number now, and is written in its turn.
    fn table_word(&mut self, table: Table) -> Result<u32> {
        let address = table.0;
        if let Some(&word) = self.words.get(&address) {
            return Ok(word);
        }
        let word = self.tagged(Tag::Table, self.tables.len())?;
        self.tables.push(table);
        self.words.insert(address, word);
        Ok(word)
    }
}
