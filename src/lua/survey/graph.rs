//! The slots of a survey, and the meetings of a value with a use that are yet to be looked at.

use std::collections::VecDeque;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::value::{Call, CallId, FunctionId, List, Slot, TableId, TextId, Use, Value};
use crate::lua::bytecode::Prototype;

/// A slot that would hold more strings holds any, and further tables and functions escape.
const MAX_TEXTS: usize = 8;
const MAX_VALUES: usize = 64;
const MAX_STEPS: usize = 2_000_000;
/// Later results share one slot.
const RESULTS_KEPT_APART: usize = 3;

#[derive(Default)]
pub(super) struct Graph {
    slots: Vec<Contents>,
    known_uses: FxHashSet<(Slot, Use)>,
    waiting: VecDeque<(Value, Use)>,
    steps: usize,
    constants: FxHashMap<Value, Slot>,
    texts: IndexSet<Arc<[u8]>, FxBuildHasher>,
    tables: Vec<Table>,
    functions: Vec<Function>,
    calls: Vec<Call>,
}

#[derive(Default)]
struct Contents {
    values: SmallVec<Value, 2>,
    uses: Vec<Use>,
}

pub(super) struct Table {
    /// None stands for all numbers and booleans.
    fields: FxHashMap<Option<TextId>, Slot>,
    /// What a field holds that the sandbox has not listed.
    pub default: Option<Value>,
    pub under_unknown_key: Slot,
    pub under_any_key: Slot,
    pub metatable: Slot,
    /// Its `__index` and its `__newindex`.
    pub fallback: Slot,
    pub interceptor: Slot,
    /// It holds [`Value::Untracked`] once the table has escaped.
    pub as_untracked: Slot,
}

#[derive(Clone)]
pub(super) struct Function {
    pub prototype: Arc<Prototype>,
    pub upvalues: Vec<Slot>,
    pub parameters: List,
    pub results: List,
}

impl Graph {
    pub fn new() -> Self {
        let mut graph = Self::default();
        graph.slot();
        for value in [Value::Untracked, Value::Scalar, Value::SomeText] {
            graph.constant(value);
        }
        graph.slot();
        graph
    }

    pub fn slot(&mut self) -> Slot {
        self.steps += 1;
        self.slots.push(Contents::default());
        Slot(self.slots.len() as u32 - 1)
    }

    pub fn list(&mut self, fixed: usize) -> List {
        List {
            fixed: (0..fixed).map(|_| self.slot()).collect(),
            rest: None,
        }
    }

    /// For any number of values.
    pub fn open_list(&mut self) -> List {
        List {
            rest: Some(self.slot()),
            ..self.list(RESULTS_KEPT_APART)
        }
    }

    /// A slot with this value alone. Nothing may be copied to it.
    pub fn constant(&mut self, value: Value) -> Slot {
        if let Some(slot) = self.constants.get(&value) {
            return *slot;
        }
        let slot = self.slot();
        self.add(slot, value);
        self.constants.insert(value, slot);
        slot
    }

    pub fn text_id(&mut self, text: &[u8]) -> TextId {
        let known = self.texts.get_index_of(text);
        TextId(known.unwrap_or_else(|| self.texts.insert_full(text.into()).0) as u32)
    }

    pub fn text_constant(&mut self, text: &[u8]) -> Slot {
        let text = self.text_id(text);
        self.constant(Value::Text(text))
    }

    pub fn text(&self, id: TextId) -> &[u8] {
        &self.texts[id.0 as usize]
    }

    pub fn new_table(&mut self) -> TableId {
        let table = Table {
            fields: FxHashMap::default(),
            default: None,
            under_unknown_key: self.slot(),
            under_any_key: self.slot(),
            metatable: self.slot(),
            fallback: self.slot(),
            interceptor: self.slot(),
            as_untracked: self.slot(),
        };
        self.copy(table.under_unknown_key, table.under_any_key);
        self.tables.push(table);
        TableId(self.tables.len() as u32 - 1)
    }

    pub fn table(&mut self, id: TableId) -> &mut Table {
        &mut self.tables[id.0 as usize]
    }

    pub fn field(&mut self, id: TableId, name: Option<TextId>) -> Slot {
        if let Some(slot) = self.table(id).fields.get(&name) {
            return *slot;
        }
        let slot = self.slot();
        let table = self.table(id);
        table.fields.insert(name, slot);
        let (unknown, any, default) = (table.under_unknown_key, table.under_any_key, table.default);
        self.copy(unknown, slot);
        self.copy(slot, any);
        default.into_iter().for_each(|value| self.add(slot, value));
        slot
    }

    pub fn named_field(&mut self, id: TableId, name: &str) -> Slot {
        let name = self.text_id(name.as_bytes());
        self.field(id, Some(name))
    }

    pub fn new_function(&mut self, prototype: Arc<Prototype>, upvalues: Vec<Slot>) -> FunctionId {
        let function = Function {
            parameters: List {
                rest: Some(self.slot()),
                ..self.list(prototype.parameter_count)
            },
            results: self.open_list(),
            prototype,
            upvalues,
        };
        self.functions.push(function);
        FunctionId(self.functions.len() as u32 - 1)
    }

    pub fn function(&self, id: FunctionId) -> Function {
        self.functions[id.0 as usize].clone()
    }

    pub fn new_call(&mut self, call: Call) -> CallId {
        self.calls.push(call);
        CallId(self.calls.len() as u32 - 1)
    }

    pub fn call(&self, id: CallId) -> Call {
        self.calls[id.0 as usize].clone()
    }

    /// Has each value of a slot called.
    pub fn add_call(&mut self, callee: Slot, arguments: List, results: List) {
        let call = self.new_call(Call {
            arguments,
            results,
            loop_variables: None,
        });
        self.add_use(callee, Use::Call(call));
    }

    pub fn add(&mut self, slot: Slot, value: Value) {
        if slot == Slot::ESCAPED {
            return self.waiting.push_back((value, Use::Escape));
        }
        let Contents { values, uses } = &mut self.slots[slot.0 as usize];
        if values.contains(&value) {
            return;
        }
        let is_text = |value: &&Value| matches!(value, Value::Text(_) | Value::TextStartingWith(_));
        if is_text(&&value) && values.iter().filter(is_text).count() == MAX_TEXTS {
            return self.add(slot, Value::SomeText);
        }
        if matches!(value, Value::Table(_) | Value::Function(_)) && values.len() >= MAX_VALUES {
            self.add(Slot::ESCAPED, value);
            return self.add(slot, Value::Untracked);
        }
        values.push(value);
        self.steps += uses.len();
        self.waiting
            .extend(uses.iter().map(|usage| (value, *usage)));
    }

    pub fn add_use(&mut self, slot: Slot, usage: Use) {
        if !self.known_uses.insert((slot, usage)) {
            return;
        }
        let Contents { values, uses } = &mut self.slots[slot.0 as usize];
        uses.push(usage);
        self.steps += 1 + values.len();
        self.waiting
            .extend(values.iter().map(|value| (*value, usage)));
    }

    pub fn copy(&mut self, from: Slot, to: Slot) {
        self.add_use(from, Use::CopyTo(to));
    }

    pub fn escape(&mut self, slot: Slot) {
        self.add_use(slot, Use::Escape);
    }

    /// Copies each value of one list to its place in another.
    pub fn pass(&mut self, from: &List, to: &List) {
        for index in 0..=from.fixed.len().max(to.fixed.len()) {
            if let Some((from, to)) = from.get(index).zip(to.get(index)) {
                self.copy(from, to);
            }
        }
    }

    /// A key escapes, since `__index` and `pairs` hand it on.
    pub fn read(&mut self, table: Slot, key: Slot) -> Slot {
        let into = self.slot();
        self.escape(key);
        self.add_use(table, Use::Read { key, into });
        into
    }

    pub fn write(&mut self, table: Slot, key: Slot, value: Slot) {
        self.escape(key);
        self.add_use(table, Use::Write { key, value });
    }

    pub fn next_meeting(&mut self) -> Option<(Value, Use)> {
        self.waiting.pop_front()
    }

    pub fn is_too_large(&self) -> bool {
        self.steps > MAX_STEPS
    }
}
