//! The native part of the `kit`: what the libraries in Lua need of the state that runs them.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::lua::basic::add;
use crate::lua::meter::{Allowance, Bound, Error, Meter, Reason, Result};
use crate::lua::vm::{Arguments, Results, Vm, Word, Words};

/// By its key, each piece of work that ran away, and what it left of its allowance.
type Endless = RefCell<FxHashMap<Box<[u8]>, Allowance>>;

pub(super) fn install(vm: &mut Vm) -> Result<Word> {
    let controls = vm.heap.new_table(0, 0);
    add(vm, controls, "host", |it| {
        let answer = it.vm.ask(&Words::from_slice(it.all()))?;
        it.give_all(&answer)
    })?;
    add(vm, controls, "charge", |it| {
        let steps = it.number(1)?;
        it.vm
            .meter
            .charge(steps as usize)
            .and_then(|()| it.give([]))
    })?;
    add(vm, controls, "unknown", |it| {
        let reason = match it.optional(1, Arguments::string)?.as_deref() {
            Some(b"extension") => Reason::Extension,
            Some(b"live") => Reason::LiveValue,
            _ => Reason::Unsupported,
        };
        Err(it.vm.meter.give_up(reason))
    })?;
    add(vm, controls, "copy", |it| {
        let original = it.table(1)?;
        it.vm.meter.charge(it.vm.heap.table(original).room() / 4)?;
        let copy = it.vm.heap.copy_table(original);
        it.give([copy])
    })?;
    add(vm, controls, "withGlobals", |it| {
        let (function, globals) = (it.function(1)?, it.table(2)?);
        let bound = it
            .vm
            .heap
            .with_globals(function, globals)
            .ok_or(Error::Halt)?;
        it.give([bound])
    })?;
    let endless = Endless::default();
    add(vm, controls, "apart", move |it| apart(it, &endless))?;
    Ok(controls)
}

/// `apart(work, job)` runs work whose result is kept for later calls, such as loading data, on an
/// allowance of its own. Its steps count only if it gives up, or a call would cost more in a state
/// that is new to it. Work with a `job.key` runs away only once, unless it has set `job.isAboutPage`.
fn apart(it: &mut Arguments, endless: &Endless) -> Results {
    let (work, job) = (it.function(1)?, it.get(2));
    let field = |vm: &mut Vm, name| {
        let name = vm.heap.new_string(name);
        job.is_table()
            .then(|| vm.heap.table(job).get(name))
            .filter(|it| it.is_true())
    };
    let key = field(it.vm, "key").map(|key| Box::from(&**it.vm.heap.bytes_of(key)));
    if let Some(left) = key
        .as_ref()
        .and_then(|key| endless.borrow().get(key).copied())
    {
        pass_on_halt(left, &it.vm.meter)?;
    }
    let (outer, serial) = (
        it.vm.meter.exchange(Allowance::WHOLE),
        std::mem::take(&mut it.vm.heap.serial),
    );
    let result = it.vm.call(work, &[]);
    let left = it.vm.meter.exchange(outer);
    it.vm.heap.serial = serial;
    let has_run_away = matches!(left.halt, Some(Reason::Limit(bound)) if bound != Bound::Depth);
    if has_run_away && field(it.vm, "isAboutPage").is_none() {
        endless.borrow_mut().extend(key.map(|key| (key, left)));
    }
    pass_on_halt(left, &it.vm.meter)?;
    result.and_then(|[]| it.give([]))
}

/// If the work gave up, so does the call that needs it, which pays for its steps.
fn pass_on_halt(left: Allowance, meter: &Meter) -> Result<()> {
    let Some(reason) = left.halt else {
        return Ok(());
    };
    let spent = Allowance::WHOLE.steps.saturating_sub(left.steps);
    meter.charge(spent.min(meter.steps_left()))?;
    Err(meter.give_up(reason))
}
