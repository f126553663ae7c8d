//! An instruction with its fields taken apart.

use crate::lua::bytecode::{self, Opcode};

/// An operand from this on is a constant.
pub(super) const FIRST_CONSTANT: u16 = 256;
/// A constructor stores so many items of its list at a time.
pub(super) const ITEMS_PER_BATCH: usize = 50;
const BITS_OF_C: u32 = 9;

#[derive(Clone, Copy)]
#[repr(align(8))]
pub(super) struct Instruction {
    pub opcode: Opcode,
    pub a: u8,
    pub b: u16,
    pub c: u16,
}

impl Instruction {
    pub fn with_bx(opcode: Opcode, a: u8, bx: usize) -> Self {
        Self {
            opcode,
            a,
            b: (bx >> BITS_OF_C) as u16,
            c: (bx % (1 << BITS_OF_C)) as u16,
        }
    }

    /// `b` and `c` as one number.
    #[inline(always)]
    pub fn bx(self) -> usize {
        usize::from(self.b) << BITS_OF_C | usize::from(self.c)
    }

    /// Where it jumps to, if `next` is the instruction after it.
    #[inline(always)]
    pub fn target(self, next: usize) -> usize {
        (next + self.bx()).wrapping_sub(bytecode::JUMP_BIAS)
    }

    /// The room that a `NewTable` asks for, in the list and in nodes. Each is written as a tiny
    /// float: three bits of digits, and an exponent.
    #[inline]
    pub fn room(self) -> (usize, usize) {
        let size = |encoded| match usize::from(encoded) {
            small @ ..8 => small,
            large => (large & 7 | 8) << ((large >> 3) - 1),
        };
        (size(self.b), size(self.c))
    }
}

/// A long `SetList` is followed by a plain number. That becomes the `bx` of an instruction which
/// never runs.
pub(super) fn decoded(code: &[bytecode::Instruction]) -> Vec<Instruction> {
    let mut is_number = false;
    let decode = |raw: &bytecode::Instruction| {
        let opcode = raw.opcode().filter(|_| !is_number);
        is_number = opcode == Some(Opcode::SetList) && raw.c() == 0;
        match opcode {
            Some(opcode) => Instruction {
                opcode,
                a: raw.a() as u8,
                b: raw.b() as u16,
                c: raw.c() as u16,
            },
            None => Instruction::with_bx(Opcode::Close, 0, raw.0 as usize),
        }
    };
    code.iter().map(decode).collect()
}

/// A function as it is compiled: where its parts start in the program, and its shape.
#[derive(Clone, Copy, Default)]
pub(in crate::lua) struct Code {
    pub(super) start: u32,
    pub(super) constants: u32,
    pub(super) children: u32,
    pub(super) upvalue_count: u8,
    pub(super) parameter_count: u8,
    pub(super) register_count: u8,
    pub(super) is_variadic: bool,
    pub(super) has_arg_table: bool,
}
