//! A compiled function, made ready for one Lua state.

use std::rc::Rc;
use std::sync::Arc;

use super::heap::{Closure, Heap};
use crate::lua::bytecode::{self, Constant, Names, Opcode, Prototype};
use crate::lua::word::Word;

/// An operand from this on is a constant.
pub(super) const FIRST_CONSTANT: u16 = 256;
/// Lua cuts the name of a chunk to this length in its messages.
const LONGEST_CHUNK_NAME: usize = 59;

pub(super) struct Code {
    pub instructions: Box<[Instruction]>,
    pub constants: Box<[Word]>,
    pub children: Box<[Rc<Self>]>,
    pub upvalue_count: usize,
    pub parameter_count: usize,
    pub register_count: usize,
    pub is_variadic: bool,
    pub has_arg_table: bool,
    pub chunk_name: Rc<[u8]>,
    pub names: Arc<Names>,
}

/// With its fields taken apart.
#[derive(Clone, Copy)]
pub(super) struct Instruction {
    pub opcode: Opcode,
    pub a: u8,
    pub b: u16,
    pub c: u16,
}

impl Instruction {
    /// `b` and `c` as one number.
    #[inline(always)]
    pub fn bx(self) -> usize {
        usize::from(self.b) << 9 | usize::from(self.c)
    }

    /// Where it jumps to, if `next` is the instruction after it.
    #[inline(always)]
    pub fn target(self, next: usize) -> usize {
        (next + self.bx()).wrapping_sub(bytecode::JUMP_BIAS)
    }
}

impl Heap {
    /// The main function of a dump. None if that is no dump.
    pub fn load(&mut self, dump: &[u8], globals: Word) -> Option<Word> {
        let prototype = bytecode::read(dump)?;
        let name = prototype.names.chunk.get(1..).unwrap_or_default();
        let code = self.code_of(
            &prototype,
            &name[..name.len().min(LONGEST_CHUNK_NAME)].into(),
        );
        self.code_bytes += 2 * dump.len();
        Some(self.add_closure(Closure {
            code: Some(code),
            globals,
            ..Closure::default()
        }))
    }

    fn code_of(&mut self, prototype: &Prototype, chunk_name: &Rc<[u8]>) -> Rc<Code> {
        let constant = |constant: &Constant| match constant {
            Constant::Nil => Word::NIL,
            Constant::Boolean(truth) => (*truth).into(),
            Constant::Number(number) => (*number).into(),
            Constant::Text(text) => self.constant(text),
        };
        Rc::new(Code {
            instructions: instructions(&prototype.code),
            constants: prototype.constants.iter().map(constant).collect(),
            children: prototype
                .children
                .iter()
                .map(|child| self.code_of(child, chunk_name))
                .collect(),
            upvalue_count: prototype.upvalue_count,
            parameter_count: prototype.parameter_count,
            register_count: prototype.register_count,
            is_variadic: prototype.is_variadic,
            has_arg_table: prototype.has_arg_table,
            chunk_name: chunk_name.clone(),
            names: prototype.names.clone(),
        })
    }
}

/// A long `SetList` is followed by a plain number. That becomes the `bx` of an instruction which
/// never runs.
fn instructions(code: &[bytecode::Instruction]) -> Box<[Instruction]> {
    let mut is_number = false;
    let decoded = |raw: &bytecode::Instruction| {
        let opcode = raw.opcode().filter(|_| !is_number);
        is_number = opcode == Some(Opcode::SetList) && raw.c() == 0;
        match opcode {
            Some(opcode) => Instruction {
                opcode,
                a: raw.a() as u8,
                b: raw.b() as u16,
                c: raw.c() as u16,
            },
            None => Instruction {
                opcode: Opcode::Close,
                a: 0,
                b: (raw.0 >> 9) as u16,
                c: (raw.0 & 0x1FF) as u16,
            },
        }
    };
    code.iter().map(decoded).collect()
}
