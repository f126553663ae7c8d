//! All code that one Lua state has loaded. It only grows, and the collector never looks at it.

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use super::heap::Heap;
use super::instruction::{Code, Instruction, decoded};
use super::literal::{self, Literal};
use crate::lua::bytecode::{self, Constant, Names, Prototype};
use crate::lua::word::Word;

/// Lua cuts the name of a chunk to this length in its messages.
const LONGEST_CHUNK_NAME: usize = 59;

#[derive(Default)]
pub(in crate::lua) struct Program {
    pub(super) instructions: Vec<Instruction>,
    pub(super) constants: Vec<Word>,
    /// The functions that are written in one function lie side by side.
    pub(super) functions: Vec<Code>,
    pub(super) literals: Vec<Literal>,
    /// In the order of their instructions.
    sources: Vec<Source>,
    pub bytes: usize,
}

/// What errors need to know of a function.
pub(super) struct Source {
    instructions: Range<usize>,
    pub chunk_name: Rc<[u8]>,
    pub names: Arc<Names>,
}

/// Whether it is worth making the tables of some code beforehand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::lua) enum Runs {
    Once,
    Often,
}

impl Program {
    /// Gives the main function of a dump. None if that is no dump.
    pub fn load(&mut self, dump: &[u8], runs: Runs, heap: &mut Heap) -> Option<Code> {
        let prototype = bytecode::read(dump)?;
        let name = prototype.names.chunk.get(1..).unwrap_or_default();
        let chunk_name = name[..name.len().min(LONGEST_CHUNK_NAME)].into();
        self.bytes += 2 * dump.len();
        Some(self.add(&prototype, &chunk_name, runs, heap))
    }

    fn add(
        &mut self,
        prototype: &Prototype,
        chunk_name: &Rc<[u8]>,
        runs: Runs,
        heap: &mut Heap,
    ) -> Code {
        let children = prototype
            .children
            .iter()
            .map(|child| self.add(child, chunk_name, runs, heap));
        let children = Vec::from_iter(children);
        let constants = Vec::from_iter(prototype.constants.iter().map(|constant| match constant {
            Constant::Nil => Word::NIL,
            Constant::Boolean(truth) => (*truth).into(),
            Constant::Number(number) => (*number).into(),
            Constant::Text(text) => heap.constant(text),
        }));
        let mut instructions = decoded(&prototype.code);
        if runs == Runs::Often {
            self.bytes += literal::make_all(&mut instructions, &constants, &mut self.literals);
        }
        let start = self.instructions.len();
        let code = Code {
            start: start as u32,
            constants: self.constants.len() as u32,
            children: self.functions.len() as u32,
            upvalue_count: prototype.upvalue_count as u8,
            parameter_count: prototype.parameter_count as u8,
            register_count: prototype.register_count as u8,
            is_variadic: prototype.is_variadic,
            has_arg_table: prototype.has_arg_table,
        };
        self.sources.push(Source {
            instructions: start..start + instructions.len(),
            chunk_name: chunk_name.clone(),
            names: prototype.names.clone(),
        });
        self.instructions.extend(instructions);
        self.constants.extend(constants);
        self.functions.extend(children);
        code
    }

    pub(super) fn source_of(&self, code: Code) -> Option<&Source> {
        let number = self
            .sources
            .partition_point(|it| it.instructions.end <= code.start as usize);
        self.sources.get(number)
    }

    #[inline(always)]
    pub(super) fn constant(&self, code: Code, number: usize) -> Word {
        self.constants[code.constants as usize + number]
    }

    #[inline(always)]
    pub(super) fn child(&self, code: Code, number: usize) -> Code {
        self.functions[code.children as usize + number]
    }
}
