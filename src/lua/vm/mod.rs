//! Runs the bytecode of Lua 5.1.
//!
//! Lua's own compiler makes that bytecode. Its own interpreter is not used, since it spends most of
//! a wiki's time on memory: each `#invoke` builds its modules anew, and each cycle of the collector
//! walks all code that is loaded. Here code lies outside the collected heap, so a cycle is short and
//! the garbage of a call stays in the processor's cache. All work is counted, too.
//!
//! What a module can observe is as in Lua: the order of `next`, the borders of `#`, how numbers are
//! read and printed, and the words of errors. `tests/against_lua.rs` holds it to that. Weak tables
//! keep their entries, as if the collector had not run.

mod arguments;
mod calls;
mod collect;
mod debug;
mod heap;
mod instruction;
mod literal;
mod number;
mod operators;
mod pool;
mod program;
mod run;
mod step;
mod strings;
mod table;
mod ticker;

use std::rc::Rc;

pub(super) use super::word::{Kind, Word, Words};
pub(super) use arguments::{Arguments, Results};
pub(super) use heap::{Event, Heap};
pub(super) use instruction::Code;
pub(super) use number::{exponential, general, read_number};
pub(super) use program::{Program, Runs};

use self::ticker::Ticker;
use super::meter::{Error, Meter, Result};

const USUAL_STACK: usize = 1 << 14;

/// A function that is written in Rust.
pub(super) type Native = Rc<dyn Fn(&mut Arguments) -> Results>;

/// Answers a request of the libraries.
pub(super) type Answerer<'h> =
    dyn FnMut(&mut Heap, &mut Program, &Meter, &[Word]) -> Result<Words> + 'h;

/// One Lua state, which runs one `#invoke` at a time.
#[derive(Default)]
pub(super) struct Vm<'h> {
    pub heap: Heap,
    pub program: Program,
    pub meter: Meter,
    /// The registers and arguments of all running functions. It never shrinks during a call.
    stack: Vec<Word>,
    /// Where the latest list of results ends.
    top: usize,
    frames: Vec<Frame>,
    /// The upvalues that still lie on the stack, each with its place, the lowest first.
    open_upvalues: Vec<(usize, u32)>,
    /// How many calls are open that Rust has made.
    nested_calls: usize,
    natives: Vec<Native>,
    ticker: Ticker,
    host: Option<&'h mut Answerer<'h>>,
}

/// A running function.
struct Frame {
    /// Where the function lies on the stack, and where its results go.
    function: usize,
    /// Its first register or argument, and the end of those.
    base: usize,
    top: usize,
    /// In the whole program. A native function has none.
    next_instruction: usize,
    /// How many results its caller takes. None for all.
    wanted: Option<usize>,
    /// How many functions have left their place to it.
    tail_calls: usize,
}

impl<'h> Vm<'h> {
    /// The same state with no function running, for another call or for none.
    pub fn with_host<'n>(mut self, host: Option<&'n mut Answerer<'n>>) -> Vm<'n> {
        self.unwind(0);
        self.heap.frozen.clear();
        self.stack.clear();
        self.stack.shrink_to(USUAL_STACK);
        Vm {
            heap: self.heap,
            program: self.program,
            meter: self.meter,
            stack: self.stack,
            top: 0,
            frames: self.frames,
            open_upvalues: self.open_upvalues,
            nested_calls: 0,
            natives: self.natives,
            ticker: Ticker::default(),
            host,
        }
    }

    pub fn add_native(&mut self, native: impl Fn(&mut Arguments) -> Results + 'static) -> Word {
        self.natives.push(Rc::new(native));
        Word::native(self.natives.len() - 1)
    }

    /// Puts a request to the host. Its time is not the module's.
    pub fn ask(&mut self, request: &[Word]) -> Result<Words> {
        let host = self.host.as_mut().ok_or(Error::Halt)?;
        let answer = host(&mut self.heap, &mut self.program, &self.meter, request);
        self.ticker.skip();
        answer
    }

    /// None for a native function.
    #[inline(always)]
    fn code_of(&self, frame: &Frame) -> Option<Code> {
        let function = self.stack[frame.function];
        (function.kind() == Kind::Closure).then(|| self.heap.closures.all[function.place()].code)
    }

    fn spend(&mut self, steps: usize) -> Result<()> {
        self.meter.charge(steps)?;
        self.ticker.pass(steps, &self.meter)
    }
}
