//! Ends a call whose instructions take far longer than they should.
//!
//! One lookup among many keys that collide is one step, however long it takes. Stretches that take a
//! thousand times as long as usual give that away. They end the call only after so long that a wiki
//! would end it too.

use std::time::{Duration, Instant};

use crate::lua::meter::{Bound, Meter, Reason, Result};

pub(super) const STEPS_PER_TICK: usize = 10_000;
const SLOW_TICK: Duration = Duration::from_millis(50);
const MAX_IN_SLOW_TICKS: Duration = Duration::from_secs(7);

#[derive(Default)]
pub(super) struct Ticker {
    steps: usize,
    /// None where the time since then is not the module's.
    last_tick: Option<Instant>,
    in_slow_ticks: Duration,
}

impl Ticker {
    pub fn skip(&mut self) {
        self.last_tick = None;
    }

    #[inline]
    pub fn pass(&mut self, steps: usize, meter: &Meter) -> Result<()> {
        self.steps += steps;
        match self.steps {
            ..STEPS_PER_TICK => Ok(()),
            _ => self.tick(meter),
        }
    }

    #[cold]
    fn tick(&mut self, meter: &Meter) -> Result<()> {
        let now = Instant::now();
        let tick = self.last_tick.replace(now).map(|last| now - last);
        self.steps = 0;
        // One tick is not enough, since the program may have been paused in it.
        let slow = tick.filter(|tick| *tick > SLOW_TICK).unwrap_or_default();
        self.in_slow_ticks += slow.min(MAX_IN_SLOW_TICKS / 2);
        if self.in_slow_ticks > MAX_IN_SLOW_TICKS {
            return Err(meter.give_up(Reason::Limit(Bound::Clock)));
        }
        Ok(())
    }
}
