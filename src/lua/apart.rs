//! Runs work whose result is kept for later calls, such as loading data, on an allowance of its own.
//!
//! Its steps count only if it gives up, or a call would cost more on a thread that is new to it.

use std::cell::RefCell;
use std::rc::Rc;

use mlua::{Function, Lua, Table};
use rustc_hash::FxHashMap;

use super::meter::{Allowance, Bound, Meter, Reason};
use super::ticker::Ticker;

/// By its key, each piece of work that ran away, and what it left of its allowance.
type Endless = RefCell<FxHashMap<String, Allowance>>;

/// The Lua function `apart(work, job)`. Work with a `job.key` runs away only once, unless it has
/// set `job.isAboutPage`.
pub(super) fn control(lua: &Lua, meter: Rc<Meter>) -> mlua::Result<Function> {
    let endless = Endless::default();
    lua.create_function(move |lua, (work, job): (Function, Option<Table>)| {
        let key = || job.as_ref()?.raw_get::<String>("key").ok();
        if let Some(left) = key().and_then(|key| endless.borrow().get(&key).copied()) {
            return pass_on_halt(left, &meter);
        }
        let (result, left) = run(&work, lua, &meter)?;
        let has_run_away = matches!(left.halt, Some(Reason::Limit(bound)) if bound != Bound::Depth);
        let is_about_page = |job: &Table| job.raw_get("isAboutPage").unwrap_or(true);
        if has_run_away && !job.as_ref().is_some_and(is_about_page) {
            endless.borrow_mut().extend(key().map(|key| (key, left)));
        }
        pass_on_halt(left, &meter).and(result)
    })
}

fn run(
    work: &Function,
    lua: &Lua,
    meter: &Rc<Meter>,
) -> mlua::Result<(mlua::Result<()>, Allowance)> {
    let outer = meter.exchange(Allowance::WHOLE);
    let result = Ticker::start(lua, meter).and_then(|_| work.call(()));
    let left = meter.exchange(outer);
    Ticker::start(lua, meter)?;
    Ok((result, left))
}

/// If the work gave up, so does the call that needs it, which pays for its steps.
fn pass_on_halt(left: Allowance, meter: &Meter) -> mlua::Result<()> {
    let Some(reason) = left.halt else {
        return Ok(());
    };
    let spent = Allowance::WHOLE.steps.saturating_sub(left.steps);
    meter.charge(spent.min(meter.steps_left()))?;
    Err(meter.give_up(reason))
}
