//! Reads the bytecode that Lua 5.1 has compiled a module to, for the interpreter and for the survey.

use std::ops::Range;
use std::sync::Arc;

/// The distance of a jump is stored with this added.
pub(super) const JUMP_BIAS: usize = (1 << 17) - 1;

/// A function as it is compiled, before it has upvalues.
pub(super) struct Prototype {
    pub upvalue_count: usize,
    pub parameter_count: usize,
    pub register_count: usize,
    pub is_variadic: bool,
    /// Lua 5.0's `arg`: the register after the parameters holds a table of the further arguments.
    pub has_arg_table: bool,
    pub code: Vec<Instruction>,
    pub constants: Vec<Constant>,
    pub children: Vec<Arc<Self>>,
    pub names: Arc<Names>,
}

/// What the source calls things.
pub(super) struct Names {
    /// Only the main function has it.
    pub chunk: Box<[u8]>,
    /// Of each instruction.
    pub lines: Vec<u32>,
    /// In the order of declaration, each with the instructions that see it.
    pub locals: Vec<(Box<[u8]>, Range<usize>)>,
    pub upvalues: Vec<Box<[u8]>>,
}

pub(super) enum Constant {
    Nil,
    Boolean(bool),
    Number(f64),
    Text(Arc<[u8]>),
}

#[derive(Clone, Copy)]
pub(super) struct Instruction(pub u32);

/// Lua's own names, in the order of their numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
#[rustfmt::skip]
pub(super) enum Opcode {
    Move, LoadK, LoadBool, LoadNil, GetUpval, GetGlobal, GetTable, SetGlobal, SetUpval, SetTable,
    NewTable, Method, Add, Sub, Mul, Div, Mod, Pow, Unm, Not, Len, Concat, Jmp, Eq, Lt, Le, Test,
    TestSet, Call, TailCall, Return, ForLoop, ForPrep, TForLoop, SetList, Close, Closure, Vararg,
    /// In no dump: see `vm/literal.rs`.
    Literal,
}

impl Instruction {
    /// None for the number that follows a long `SetList`.
    pub fn opcode(self) -> Option<Opcode> {
        use Opcode::*;
        #[rustfmt::skip]
        const OPCODES: [Opcode; 38] = [
            Move, LoadK, LoadBool, LoadNil, GetUpval, GetGlobal, GetTable, SetGlobal, SetUpval,
            SetTable, NewTable, Method, Add, Sub, Mul, Div, Mod, Pow, Unm, Not, Len, Concat, Jmp,
            Eq, Lt, Le, Test, TestSet, Call, TailCall, Return, ForLoop, ForPrep, TForLoop, SetList,
            Close, Closure, Vararg,
        ];
        OPCODES.get(self.bits(0, 6)).copied()
    }

    pub fn a(self) -> usize {
        self.bits(6, 8)
    }

    pub fn b(self) -> usize {
        self.bits(23, 9)
    }

    pub fn c(self) -> usize {
        self.bits(14, 9)
    }

    pub fn bx(self) -> usize {
        self.bits(14, 18)
    }

    /// Where a jump leads, if it stands at `place`.
    pub fn target(self, place: usize) -> Option<usize> {
        (place + 1 + self.bx()).checked_sub(JUMP_BIAS)
    }

    fn bits(self, from: u32, count: u32) -> usize {
        (self.0 >> from) as usize & ((1 << count) - 1)
    }
}

/// The main function of a dump that this program has made, with its debugging information.
pub(super) fn read(dump: &[u8]) -> Option<Prototype> {
    const HEADER: usize = 12;
    Reader(dump.get(HEADER..)?).prototype()
}

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn prototype(&mut self) -> Option<Prototype> {
        const NEEDS_ARG: u8 = 4;
        let (chunk, _first_line, _last_line) = (self.text()?, self.int()?, self.int()?);
        let [upvalues, parameters, vararg_flags, registers] = self.bytes()?;
        let code = self.list(|reader| reader.bytes().map(u32::from_ne_bytes).map(Instruction))?;
        let constants = self.list(Self::constant)?;
        let children = self.list(|reader| reader.prototype().map(Arc::new))?;
        let names = Names {
            chunk: chunk.into(),
            lines: self.list(|reader| reader.bytes().map(u32::from_ne_bytes))?,
            locals: self
                .list(|reader| Some((reader.text()?.into(), reader.int()?..reader.int()?)))?,
            upvalues: self.list(|reader| reader.text().map(Box::from))?,
        };
        Some(Prototype {
            upvalue_count: upvalues.into(),
            parameter_count: parameters.into(),
            register_count: registers.into(),
            is_variadic: vararg_flags != 0,
            has_arg_table: vararg_flags & NEEDS_ARG != 0,
            code,
            constants,
            children,
            names: names.into(),
        })
    }

    fn constant(&mut self) -> Option<Constant> {
        match self.bytes()? {
            [0] => Some(Constant::Nil),
            [1] => self.bytes().map(|[truth]| Constant::Boolean(truth != 0)),
            [3] => self.bytes().map(f64::from_ne_bytes).map(Constant::Number),
            [4] => self.text().map(|text| Constant::Text(text.into())),
            _ => None,
        }
    }

    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.int()?).map(|_| item(self)).collect()
    }

    /// Without the zero at its end.
    fn text(&mut self) -> Option<&'a [u8]> {
        let length = usize::from_ne_bytes(self.bytes()?);
        let text = self.0.split_off(..length)?;
        Some(&text[..length.saturating_sub(1)])
    }

    fn int(&mut self) -> Option<usize> {
        i32::from_ne_bytes(self.bytes()?).try_into().ok()
    }

    fn bytes<const COUNT: usize>(&mut self) -> Option<[u8; COUNT]> {
        self.0.split_off(..COUNT)?.try_into().ok()
    }
}
