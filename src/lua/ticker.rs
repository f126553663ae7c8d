//! Charges a running module for its instructions, a thousand at a time, and for what it
//! allocates.

use std::cell::Cell;
use std::rc::Rc;
use std::time::{Duration, Instant};

use mlua::{HookTriggers, Lua, VmState};

use super::meter::{Bound, Meter, Reason};

const STEPS_PER_TICK: usize = 1000;
/// For the instructions since the last tick, which a new start loses.
const STEPS_PER_RESTART: usize = STEPS_PER_TICK / 4;
/// Joining or comparing huge strings is one instruction, and may allocate nothing, so no count sees
/// it. Ticks that take a thousand times as long as usual give it away. They end the call only after
/// so long that a wiki would end it too.
const SLOW_TICK: Duration = Duration::from_millis(5);
const MAX_IN_SLOW_TICKS: Duration = Duration::from_secs(7);

pub(super) struct Ticker {
    meter: Rc<Meter>,
    last_tick: Cell<Instant>,
    in_slow_ticks: Cell<Duration>,
}

impl Ticker {
    /// Counts from nothing, so that earlier calls have no say in it.
    pub fn start(lua: &Lua, meter: &Rc<Meter>) -> mlua::Result<Rc<Self>> {
        let ticker = Rc::new(Self {
            meter: meter.clone(),
            last_tick: Cell::new(Instant::now()),
            in_slow_ticks: Cell::new(Duration::ZERO),
        });
        ticker.set_hook(lua)?;
        Ok(ticker)
    }

    /// Before a question, since other modules may run for its answer.
    pub fn charge_for_allocations(&self, lua: &Lua) {
        self.meter.note_allocated(self.meter.odometer.read(lua));
    }

    /// After a question. Other modules may have run for its answer, or have been spared by a
    /// memo, and the count must go on alike. The time of the answer is not this module's.
    pub fn restart(self: &Rc<Self>, lua: &Lua, asked_at: Instant) -> mlua::Result<()> {
        self.set_hook(lua)?;
        self.pass(asked_at, STEPS_PER_RESTART)?;
        self.last_tick.set(Instant::now());
        Ok(())
    }

    fn set_hook(self: &Rc<Self>, lua: &Lua) -> mlua::Result<()> {
        // What was allocated up to here is another's.
        self.meter.odometer.read(lua);
        let ticker = self.clone();
        let triggers = HookTriggers::new().every_nth_instruction(STEPS_PER_TICK as u32);
        lua.set_hook(triggers, move |lua, _| {
            ticker.charge_for_allocations(lua);
            ticker.pass(Instant::now(), STEPS_PER_TICK)?;
            Ok(VmState::Continue)
        })
    }

    fn pass(&self, now: Instant, steps: usize) -> mlua::Result<()> {
        let tick = now.duration_since(self.last_tick.replace(now));
        if tick > SLOW_TICK {
            // One tick is not enough, since the program may have been paused in it.
            let counted = tick.min(MAX_IN_SLOW_TICKS / 2);
            self.in_slow_ticks.set(self.in_slow_ticks.get() + counted);
        }
        if self.in_slow_ticks.get() > MAX_IN_SLOW_TICKS {
            return Err(self.meter.give_up(Reason::Limit(Bound::Clock)));
        }
        self.meter.charge(steps)
    }
}
