//! Reads the bytecode that Lua 5.1 has compiled a module to. The survey thus sees just what would
//! run, and needs no parser of its own.

use std::sync::Arc;

/// A function as it is compiled, before it has upvalues.
pub(super) struct Prototype {
    pub upvalue_count: usize,
    pub parameter_count: usize,
    pub register_count: usize,
    /// Lua 5.0's `arg`: the register after the parameters holds a table of the further arguments.
    pub has_arg_table: bool,
    pub code: Vec<Instruction>,
    pub constants: Vec<Constant>,
    pub children: Vec<Arc<Self>>,
    /// The instructions that see each local variable, in the order of declaration.
    pub locals: Vec<std::ops::Range<usize>>,
}

pub(super) enum Constant {
    Nil,
    /// A number or a boolean.
    Scalar,
    Text(Arc<[u8]>),
}

#[derive(Clone, Copy)]
pub(super) struct Instruction(u32);

/// Lua's own names, in the order of their numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
#[rustfmt::skip]
pub(super) enum Opcode {
    Move, LoadK, LoadBool, LoadNil, GetUpval, GetGlobal, GetTable, SetGlobal, SetUpval, SetTable,
    NewTable, Method, Add, Sub, Mul, Div, Mod, Pow, Unm, Not, Len, Concat, Jmp, Eq, Lt, Le, Test,
    TestSet, Call, TailCall, Return, ForLoop, ForPrep, TForLoop, SetList, Close, Closure, Vararg,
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
        const BIAS: usize = (1 << 17) - 1;
        (place + 1 + self.bx()).checked_sub(BIAS)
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
        let (_source, _first_line, _last_line) = (self.text()?, self.int()?, self.int()?);
        let [upvalues, parameters, vararg_flags, registers] = self.bytes()?;
        let code = self.list(|reader| reader.bytes().map(u32::from_ne_bytes).map(Instruction))?;
        let constants = self.list(Self::constant)?;
        let children = self.list(|reader| reader.prototype().map(Arc::new))?;
        let _lines = self.list(Self::int)?;
        let locals = self.list(|reader| {
            let _name = reader.text()?;
            Some(reader.int()?..reader.int()?)
        })?;
        let _upvalue_names = self.list(Self::text)?;
        Some(Prototype {
            upvalue_count: upvalues.into(),
            parameter_count: parameters.into(),
            register_count: registers.into(),
            has_arg_table: vararg_flags & NEEDS_ARG != 0,
            code,
            constants,
            children,
            locals,
        })
    }

    fn constant(&mut self) -> Option<Constant> {
        match self.bytes()? {
            [0] => Some(Constant::Nil),
            [1] => self.bytes::<1>().map(|_| Constant::Scalar),
            [3] => self.bytes::<8>().map(|_| Constant::Scalar),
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
