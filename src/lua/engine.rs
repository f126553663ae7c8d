//! The Lua states of a thread, and the bounds on each call in one.

use std::cell::RefCell;

use super::ending::Ending;
use super::meter::{Allowance, Bound, Meter, Reason, Result};
use super::requests::Loader;
use super::runaways::Ration;
use super::trace::Trace;
use super::vm::{Heap, Program, Vm, Word};
use super::{library, requests};

/// A state that holds more than this after a call is dropped. Those of inner calls may hold less.
const MAX_KEPT_BYTES: usize = 64 << 20;

pub(crate) struct Invocation<'a> {
    pub module: &'a str,
    pub function: &'a str,
    /// Tell one wiki from another, and one expansion of a page from another.
    pub wiki: u64,
    pub page: u64,
    /// How many calls this one is inside.
    pub nesting: usize,
    /// What the page has left.
    pub most_steps: usize,
    pub ration: Ration,
    pub watch: Watch,
}

/// What a call tells the wiki of its own numbers. Each level tells all that the one before it does.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Watch {
    Nothing,
    /// The texts that it cannot read as numbers.
    Reading,
    /// The odd numbers that it turns into text. This slows it down several times.
    Printing,
}

impl Invocation<'_> {
    pub(super) fn steps_allowed(&self) -> usize {
        self.most_steps
            .min(self.ration.of_steps(Allowance::WHOLE.steps))
    }

    /// Whether it is the page's doing, and not the function's, if the call runs out of steps.
    pub fn is_starved(&self) -> bool {
        self.most_steps < self.ration.of_steps(Allowance::WHOLE.steps) / 4
    }
}

thread_local! {
    /// A call inside another takes a state of its own.
    static IDLE: RefCell<Vec<Engine>> = const { RefCell::new(Vec::new()) };
}

/// A Lua state with the libraries, for one wiki.
struct Engine {
    vm: Vm<'static>,
    invoke: Word,
    loader: Loader,
    wiki: u64,
}

/// How a call ends, and the steps that it took.
pub(super) fn run(call: &Invocation, trace: &mut Trace) -> (Ending, usize) {
    let idle = IDLE
        .with_borrow_mut(Vec::pop)
        .filter(|engine| engine.wiki == call.wiki);
    let Some(Engine {
        vm,
        invoke,
        mut loader,
        wiki,
    }) = idle.or_else(|| Engine::new(call.wiki).ok())
    else {
        return (Ending::GaveUp(Reason::Unsupported), 0);
    };
    loader.start_call(call.page);
    let mut answer = |heap: &mut Heap, program: &mut Program, meter: &Meter, request: &[Word]| {
        requests::answer(request, (heap, program, meter), &mut loader, trace)
    };
    let mut vm = vm.with_host(Some(&mut answer));
    let result = start(&mut vm, invoke, call);
    let mut vm = vm.with_host(None);
    loader.end_call(&vm.meter, trace);
    let outcome = outcome(&vm, result, call.steps_allowed());

    vm.tidy_up();
    if vm.heap.footprint() + vm.program.bytes + loader.bytes()
        <= MAX_KEPT_BYTES >> call.nesting.min(4)
    {
        IDLE.with_borrow_mut(|idle| {
            idle.push(Engine {
                vm,
                invoke,
                loader,
                wiki,
            })
        });
    }
    outcome
}

/// Gives whether the function has returned, and its text or its message.
fn start(vm: &mut Vm, invoke: Word, call: &Invocation) -> Result<[Word; 2]> {
    vm.meter.exchange(Allowance {
        steps: call.steps_allowed(),
        bytes: call.ration.of_bytes(Allowance::WHOLE.bytes),
        halt: None,
    });
    vm.heap.serial = 0;
    let [module, function] = [call.module, call.function].map(|name| vm.heap.new_string(name));
    vm.call(invoke, &[module, function, (call.watch as usize).into()])
}

fn outcome(vm: &Vm, result: Result<[Word; 2]>, steps: usize) -> (Ending, usize) {
    let left = vm.meter.exchange(Allowance::WHOLE);
    let ending = match (left.halt, result) {
        (Some(reason), _) => Ending::GaveUp(reason),
        (None, Ok([has_returned, text])) if text.is_string() => {
            let bytes = vm.heap.bytes_of(text);
            match str::from_utf8(bytes) {
                _ if !has_returned.is_true() => {
                    Ending::Failed(String::from_utf8_lossy(bytes).into())
                }
                Ok(text) => Ending::Returned(text.into()),
                Err(_) => Ending::GaveUp(Reason::Unsupported),
            }
        }
        (None, _) => Ending::GaveUp(Reason::Unsupported),
    };
    // Where memory or time runs out differs a little from run to run, and the cost must not.
    match ending {
        Ending::GaveUp(Reason::Limit(Bound::Memory | Bound::Clock)) => (ending, steps),
        _ => (ending, steps.saturating_sub(left.steps)),
    }
}

impl Engine {
    fn new(wiki: u64) -> Result<Self> {
        let mut vm = Vm::default();
        vm.meter.exchange(Allowance::WHOLE);
        let invoke = library::load(&mut vm)?;
        vm.heap.roots.push(invoke);
        Ok(Self {
            vm,
            invoke,
            loader: Loader::default(),
            wiki,
        })
    }
}
