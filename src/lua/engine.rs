//! One Lua state for each thread, and the bounds on each call in it.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::Instant;

use mlua::{Function, Lua, LuaOptions, LuaString, MultiValue, StdLib, Table, Value};

use super::apart;
use super::library;
use super::meter::{Allowance, Bound, MAX_HELD, Meter, Reason, TOO_DEEP, TOO_MUCH_MEMORY};
use super::odometer::Odometer;
use super::requests;
use super::runaways::Ration;
use super::ticker::Ticker;
use super::trace::Trace;

/// A state that keeps more than this in compiled modules and data is dropped.
const MAX_CACHED: usize = 48 << 20;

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

#[derive(Clone)]
pub(crate) enum Ending {
    Returned(String),
    /// With Lua's message, or the library's.
    Failed(String),
    GaveUp(Reason),
}

struct Engine {
    lua: Lua,
    meter: Rc<Meter>,
    invoke: Function,
    wiki: u64,
    /// How many calls are running, one inside the other.
    depth: Cell<usize>,
}

thread_local! {
    static ENGINE: RefCell<Option<Rc<Engine>>> = const { RefCell::new(None) };
}

/// How a call ends, and the steps that it took.
pub(super) fn run(call: &Invocation, trace: &mut Trace) -> (Ending, usize) {
    let kept = ENGINE
        .with_borrow(Clone::clone)
        .filter(|engine| engine.is_fit_for(call.wiki));
    let Some(engine) = kept.or_else(|| Engine::new(call.wiki).ok().map(Rc::new)) else {
        return (Ending::GaveUp(TOO_MUCH_MEMORY), 0);
    };
    ENGINE.set(Some(engine.clone()));
    engine.run(call, trace)
}

impl Engine {
    fn new(wiki: u64) -> mlua::Result<Self> {
        let lua = Lua::new_with(
            StdLib::STRING | StdLib::TABLE | StdLib::MATH,
            LuaOptions::new(),
        )?;
        Odometer::set_up_collector(&lua);
        let meter = Rc::new(Meter::default());
        meter.exchange(Allowance::WHOLE);
        let invoke = library::load(&lua, &meter, controls(&lua, &meter)?)?;
        // The libraries keep theirs. For each error, mlua searches the globals for functions' names.
        lua.set_globals(lua.create_table()?)?;
        Ok(Self {
            lua,
            meter,
            invoke,
            wiki,
            depth: Cell::new(0),
        })
    }

    fn is_fit_for(&self, wiki: u64) -> bool {
        let is_too_large = || {
            self.lua.used_memory() > 2 * MAX_CACHED
                && (self.lua.gc_collect().is_err() || self.lua.used_memory() > MAX_CACHED)
        };
        self.wiki == wiki && (self.depth.get() > 0 || !is_too_large())
    }

    fn run(&self, call: &Invocation, trace: &mut Trace) -> (Ending, usize) {
        let steps = call.steps_allowed();
        let outer = self.meter.exchange(Allowance {
            steps,
            bytes: call.ration.of_bytes(Allowance::WHOLE.bytes),
            halt: None,
        });
        let depth = self.depth.replace(self.depth.get() + 1);
        let result = self.call(call, trace, depth == 0);
        self.depth.set(depth);
        let left = self.meter.exchange(outer);
        let ending = match (left.halt, result) {
            (Some(reason), _) => Ending::GaveUp(reason),
            (None, Ok((false, message))) => Ending::Failed(message.to_string_lossy()),
            (None, Ok((true, text))) => match text.to_str() {
                Ok(text) => Ending::Returned(text.to_owned()),
                Err(_) => Ending::GaveUp(Reason::Unsupported),
            },
            (None, Err(mlua::Error::MemoryError(_))) => Ending::GaveUp(TOO_MUCH_MEMORY),
            (None, Err(_)) => Ending::GaveUp(TOO_DEEP),
        };
        // Where memory or time runs out differs a little from run to run, and the cost must not.
        match ending {
            Ending::GaveUp(Reason::Limit(Bound::Memory | Bound::Clock)) => (ending, steps),
            _ => (ending, steps.saturating_sub(left.steps)),
        }
    }

    fn call(
        &self,
        call: &Invocation,
        trace: &mut Trace,
        is_outermost: bool,
    ) -> mlua::Result<(bool, LuaString)> {
        if is_outermost {
            self.lua
                .set_memory_limit(self.lua.used_memory() + MAX_HELD)?;
        }
        let ticker = Ticker::start(&self.lua, &self.meter)?;
        self.lua.scope(|scope| {
            let ask = scope.create_function_mut(
                |lua, (request, arguments): (LuaString, MultiValue)| {
                    ticker.charge_for_allocations(lua);
                    let (heard, asked_at) = (trace.questions_heard(), Instant::now());
                    let reply =
                        requests::answer(&request.as_bytes(), arguments, lua, trace, &self.meter);
                    if trace.questions_heard() > heard {
                        ticker.restart(lua, asked_at)?;
                    }
                    reply
                },
            )?;
            self.invoke
                .call((ask, call.module, call.function, call.page, call.watch as u8))
        })
    }
}

/// The functions with which the sandbox keeps modules in bounds.
fn controls(lua: &Lua, meter: &Rc<Meter>) -> mlua::Result<Table> {
    let controls = lua.create_table()?;
    let own = meter.clone();
    controls.set(
        "charge",
        lua.create_function(move |_, steps: f64| own.charge(steps as usize))?,
    )?;
    let own = meter.clone();
    let give_up = move |_: &Lua, why: Option<LuaString>| -> mlua::Result<()> {
        Err(
            own.give_up(match why.as_ref().map(LuaString::as_bytes).as_deref() {
                Some(b"extension") => Reason::Extension,
                Some(b"live") => Reason::LiveValue,
                _ => Reason::Unsupported,
            }),
        )
    };
    controls.set("giveUp", lua.create_function(give_up)?)?;
    let own = meter.clone();
    controls.set(
        "caught",
        lua.create_function(move |lua, error| caught(error, lua, &own))?,
    )?;
    let own = meter.clone();
    let new_proxy: Function = lua.globals().get("newproxy")?;
    let collected = move |lua: &Lua, proxy: Value| {
        own.note_allocated(own.odometer.read_after_cycle(lua));
        // It shares the finaliser, and is the next cycle's garbage.
        new_proxy.call::<()>(proxy)
    };
    controls.set("collected", lua.create_function(collected)?)?;
    controls.set("apart", apart::control(lua, meter.clone())?)?;
    let metafield = |_: &Lua, (table, name): (Table, LuaString)| {
        table
            .metatable()
            .map_or(Ok(Value::Nil), |metatable| metatable.raw_get(name))
    };
    controls.set("metafield", lua.create_function(metafield)?)?;
    Ok(controls)
}

/// An error as a module may see it. One that must end the call is raised again.
fn caught(error: Value, lua: &Lua, meter: &Meter) -> mlua::Result<Value> {
    meter.charge(0)?;
    let message = match &error {
        Value::String(message) => message.to_string_lossy(),
        Value::Error(error) => innermost(error).to_string(),
        _ => return Ok(error),
    };
    let first_line = message.lines().next().unwrap_or_default();
    if first_line.ends_with("not enough memory") {
        return Err(meter.give_up(TOO_MUCH_MEMORY));
    }
    if first_line.contains("stack overflow") {
        return Err(meter.give_up(TOO_DEEP));
    }
    if error.is_string() {
        return Ok(error);
    }
    let words = first_line.trim_start_matches("runtime error: ");
    lua.create_string(format!("{0}{words}{0}", library::OWN_WORDS))
        .map(Value::String)
}

fn innermost(error: &mlua::Error) -> &mlua::Error {
    match error {
        mlua::Error::CallbackError { cause, .. } => innermost(cause),
        other => other,
    }
}
