//! Tells how much a Lua state has allocated, counting what it has freed again.
//!
//! Lua only says how much it holds. So the collector is set to do each cycle in one go: between two
//! cycles that figure only grows, and a cycle starts when it has doubled.

use std::cell::Cell;

use mlua::Lua;
use mlua::state::{GcIncParams, GcMode};

const GROWTH_BETWEEN_CYCLES: usize = 2;

#[derive(Default)]
pub(super) struct Odometer {
    held_at_last_reading: Cell<usize>,
    held_after_last_cycle: Cell<usize>,
}

impl Odometer {
    pub fn set_up_collector(lua: &Lua) {
        // Lua takes a multiplier of 0 for no limit.
        let whole_cycles = GcIncParams::default()
            .pause(100 * GROWTH_BETWEEN_CYCLES as i32)
            .step_multiplier(0);
        lua.gc_set_mode(GcMode::Incremental(whole_cycles));
    }

    /// The bytes that were allocated since the last reading.
    pub fn read(&self, lua: &Lua) -> usize {
        let held = lua.used_memory();
        held.saturating_sub(self.held_at_last_reading.replace(held))
    }

    /// As [`Self::read`], at the end of a cycle.
    pub fn read_after_cycle(&self, lua: &Lua) -> usize {
        let held = lua.used_memory();
        let peak = held.max(GROWTH_BETWEEN_CYCLES * self.held_after_last_cycle.replace(held));
        peak.saturating_sub(self.held_at_last_reading.replace(held))
    }
}
