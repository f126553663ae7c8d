//! Tables that are written out in full. Each `#invoke` makes those of its modules anew, and copying
//! them is far quicker than filling them key by key.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::heap::Heap;
use super::instruction::{FIRST_CONSTANT, ITEMS_PER_BATCH, Instruction};
use super::table::{Slot, Table};
use crate::lua::bytecode::Opcode;
use crate::lua::word::Word;

/// A shorter stretch is as quick to run.
const LEAST_INSTRUCTIONS: usize = 6;

/// What comes of a stretch of instructions that read nothing but constants and each other's results.
/// In here, a table's word holds its place among `tables`.
#[derive(Default)]
pub(super) struct Literal {
    tables: Vec<Table>,
    /// Where a table holds another: the outer one, the slot, and the inner one.
    links: Vec<(usize, Slot, usize)>,
    registers: BTreeMap<u8, Word>,
    /// How many instructions it stands for.
    pub length: usize,
}

/// Puts a `Literal` instruction at the start of each such stretch. Returns the bytes that they take.
pub(super) fn make_all(
    instructions: &mut [Instruction],
    constants: &[Word],
    literals: &mut Vec<Literal>,
) -> usize {
    let (targets, mut start, mut bytes) = (jump_targets(instructions), 0, 0);
    while let Some(distance) = instructions[start..]
        .iter()
        .position(|it| it.opcode == Opcode::NewTable)
    {
        start += distance;
        let mut literal = Literal::default();
        for (place, instruction) in (start..).zip(&instructions[start..]) {
            if place > start && targets.contains(&place)
                || literal.run(*instruction, constants).is_none()
            {
                break;
            }
            literal.length += 1;
        }
        let length = literal.length;
        if length >= LEAST_INSTRUCTIONS {
            instructions[start] =
                Instruction::with_bx(Opcode::Literal, instructions[start].a, literals.len());
            bytes += literal.tables.iter().map(Table::bytes).sum::<usize>();
            literals.push(literal.with_links());
        }
        start += length;
    }
    bytes
}

fn jump_targets(instructions: &[Instruction]) -> FxHashSet<usize> {
    let target = |(next, instruction): (usize, &Instruction)| match instruction.opcode {
        Opcode::Jmp | Opcode::ForLoop | Opcode::ForPrep => Some(instruction.target(next)),
        Opcode::LoadBool if instruction.c != 0 => Some(next + 1),
        _ => None,
    };
    (1..).zip(instructions).filter_map(target).collect()
}

impl Literal {
    /// None, with nothing changed, for an instruction that cannot be run beforehand.
    fn run(&mut self, instruction: Instruction, constants: &[Word]) -> Option<()> {
        let Instruction { opcode, a, b, c } = instruction;
        let operand = |number: u16| match number.checked_sub(FIRST_CONSTANT) {
            Some(constant) => constants.get(usize::from(constant)).copied(),
            None => self.registers.get(&(number as u8)).copied(),
        };
        let target = operand(a.into())
            .filter(|it| it.is_table())
            .map(Word::place);
        let value = match opcode {
            Opcode::LoadK => constants[instruction.bx()],
            Opcode::LoadBool if c == 0 => (b != 0).into(),
            Opcode::LoadNil if b == u16::from(a) => Word::NIL,
            Opcode::NewTable => {
                self.tables.push(Table::with_room(instruction.room()));
                Word::table(0, self.tables.len() - 1)
            }
            Opcode::SetTable => {
                let key = operand(b).filter(|key| key.may_be_key() && !key.is_table())?;
                let (value, table) = (operand(c)?, &mut self.tables[target?]);
                table.set(key, value);
                return Some(());
            }
            Opcode::SetList if b != 0 && c != 0 => {
                let items: Option<Vec<Word>> = (1..=b)
                    .map(|offset| operand(u16::from(a) + offset))
                    .collect();
                self.tables[target?].set_items(usize::from(c - 1) * ITEMS_PER_BATCH, &items?);
                return Some(());
            }
            _ => return None,
        };
        self.registers.insert(a, value);
        Some(())
    }

    fn with_links(mut self) -> Self {
        for (outer, table) in self.tables.iter().enumerate() {
            let inner = table.entries().filter(|(_, value)| value.is_table());
            self.links.extend(
                inner.filter_map(|(key, value)| Some((outer, table.find(key)?, value.place()))),
            );
        }
        self
    }

    /// Does what its instructions would.
    pub fn copy_to(&self, registers: &mut [Word], heap: &mut Heap) {
        let copies: SmallVec<Word, 16> = self
            .tables
            .iter()
            .map(|table| heap.add_table(table.clone()))
            .collect();
        for &(outer, slot, inner) in &self.links {
            heap.table_mut(copies[outer]).put(slot, copies[inner]);
        }
        for (&register, &value) in &self.registers {
            registers[usize::from(register)] = if value.is_table() {
                copies[value.place()]
            } else {
                value
            };
        }
    }
}
