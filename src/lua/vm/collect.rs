//! Frees what nothing refers to any more, and holds a call to its limits on memory.

use super::Vm;
use super::heap::{BYTES_PER_CLOSURE, BYTES_PER_UPVALUE, Heap};
use crate::lua::meter::{MAX_HELD, Result, TOO_MUCH_MEMORY};
use crate::lua::word::{Kind, Word};

/// So much garbage is worth a cycle. Between calls that has least to keep, and so comes soon enough
/// for the next call to find its memory in the processor's cache.
const GARBAGE_IN_CALL: usize = 8 << 20;
const GARBAGE_BETWEEN_CALLS: usize = 1 << 20;

impl Vm<'_> {
    /// Every value that is still needed must be on the stack.
    #[inline]
    pub(super) fn collect_if_due(&mut self) -> Result<()> {
        match self.heap.is_cycle_due() {
            true => self.collect(),
            false => Ok(()),
        }
    }

    pub fn tidy_up(&mut self) {
        if self.heap.bytes > GARBAGE_BETWEEN_CALLS {
            self.heap.collect(&[], std::iter::empty());
        }
    }

    #[cold]
    fn collect(&mut self) -> Result<()> {
        let heap = &mut self.heap;
        self.meter
            .note_allocated(heap.bytes - heap.bytes_after_cycle);
        let top = self
            .frames
            .iter()
            .map(|frame| frame.top)
            .fold(self.top, usize::max);
        let open = self.open_upvalues.iter().map(|(_, upvalue)| *upvalue);
        heap.collect(&self.stack[..top.min(self.stack.len())], open);
        if heap.bytes > MAX_HELD {
            self.meter.give_up(TOO_MUCH_MEMORY);
        }
        self.meter.charge(0)
    }
}

impl Heap {
    #[inline]
    pub fn is_cycle_due(&self) -> bool {
        let held = self.bytes_after_cycle;
        self.bytes - held > held.clamp(GARBAGE_IN_CALL, MAX_HELD / 2)
    }

    /// The stack may hold stale words. To mark what lies in their places does no harm.
    fn collect(&mut self, stack: &[Word], open_upvalues: impl Iterator<Item = u32>) {
        self.cycle += 1;
        let (cycle, mut waiting) = (
            self.cycle,
            [stack, &self.roots, &[self.string_methods]].concat(),
        );
        open_upvalues.for_each(|upvalue| self.upvalues.all[upvalue as usize].mark = cycle);
        while let Some(value) = waiting.pop() {
            self.mark(value, &mut waiting);
        }
        self.bytes = self.strings.sweep(cycle)
            + self
                .tables
                .sweep(|table| (table.mark == cycle).then(|| table.bytes()))
            + self
                .closures
                .sweep(|closure| (closure.mark == cycle).then_some(BYTES_PER_CLOSURE))
            + self
                .upvalues
                .sweep(|upvalue| (upvalue.mark == cycle).then_some(BYTES_PER_UPVALUE));
        self.bytes_after_cycle = self.bytes;
    }

    fn mark(&mut self, value: Word, waiting: &mut Vec<Word>) {
        let cycle = self.cycle;
        let is_new = |mark: &mut u32| std::mem::replace(mark, cycle) != cycle;
        match value.kind() {
            Kind::String => self.strings.mark(value, cycle),
            Kind::Table if is_new(&mut self.tables.all[value.place()].mark) => {
                let table = &self.tables.all[value.place()];
                let in_nodes = table.nodes.iter().flat_map(|node| [node.key, node.value]);
                for inner in in_nodes
                    .chain(table.list.iter().copied())
                    .chain([table.metatable])
                {
                    match inner.kind() {
                        Kind::String => self.strings.mark(inner, cycle),
                        Kind::Table | Kind::Closure => waiting.push(inner),
                        _ => {}
                    }
                }
            }
            Kind::Closure if is_new(&mut self.closures.all[value.place()].mark) => {
                let closure = &self.closures.all[value.place()];
                waiting.push(closure.globals);
                for &place in &closure.upvalues {
                    let upvalue = &mut self.upvalues.all[place as usize];
                    upvalue.mark = cycle;
                    waiting.push(upvalue.value);
                }
            }
            _ => {}
        }
    }
}
