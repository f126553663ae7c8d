//! Rations the functions that run away, so that one endless loop cannot make a run last for hours.
//!
//! A ration changes only in [`Runaways::settle`], which is called while no page is being expanded.
//! So no result depends on which thread came first.

use std::sync::Mutex;

use rustc_hash::{FxHashMap, FxHashSet};

use super::meter::Bound;
use super::trace::{Situation, hash_of};
use crate::sync::locked;

const RUNAWAYS_PER_HALVING: usize = 2;
/// What is left then still serves an infobox or a citation.
const MAX_HALVINGS_OF_STEPS: u32 = 8;
const MAX_HALVINGS: usize = 10;

/// The part of the usual limits that a function's calls get.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Ration {
    halvings: u32,
}

impl Ration {
    const NOTHING: Self = Self { halvings: u32::MAX };

    pub fn is_whole(self) -> bool {
        self.halvings == 0
    }

    pub(super) fn of_steps(self, whole: usize) -> usize {
        match self {
            Self::NOTHING => 0,
            _ => whole >> self.halvings.min(MAX_HALVINGS_OF_STEPS),
        }
    }

    pub(super) fn of_bytes(self, whole: usize) -> usize {
        whole.checked_shr(self.halvings).unwrap_or(0)
    }
}

/// The calls of one wiki's modules that did not finish.
#[derive(Default)]
pub(crate) struct Runaways(Mutex<Ledger>);

/// A hash of a module's name and a function's.
type FunctionId = u128;

#[derive(Default)]
struct Ledger {
    settled: FxHashMap<FunctionId, History>,
    unsettled: FxHashMap<Situation, (FunctionId, Bound)>,
}

#[derive(Default)]
struct History {
    /// Calls that were told the same count as one, since only the first of them runs.
    calls: FxHashSet<Situation>,
    /// No count sees what it spends its time on, so a smaller count would not end it sooner.
    was_stopped_by_clock: bool,
}

impl Runaways {
    pub fn ration(&self, module: &str, function: &str) -> Ration {
        let function = hash_of((module, function));
        let ledger = locked(&self.0);
        (ledger.settled.get(&function)).map_or_else(Ration::default, History::ration)
    }

    pub(super) fn note(&self, module: &str, function: &str, call: Situation, bound: Bound) {
        let entry = (hash_of((module, function)), bound);
        locked(&self.0).unsettled.insert(call, entry);
    }

    /// How many different calls have run away since the last settling.
    pub fn unsettled(&self) -> usize {
        locked(&self.0).unsettled.len()
    }

    pub fn discard_unsettled(&self) {
        locked(&self.0).unsettled.clear();
    }

    /// Cuts the rations of the functions that have run away.
    pub fn settle(&self) {
        let Ledger { settled, unsettled } = &mut *locked(&self.0);
        for (call, (function, bound)) in unsettled.drain() {
            let history = settled.entry(function).or_default();
            history.calls.insert(call);
            history.was_stopped_by_clock |= bound == Bound::Clock;
        }
    }
}

impl History {
    fn ration(&self) -> Ration {
        if self.was_stopped_by_clock {
            return Ration::NOTHING;
        }
        let halvings = (self.calls.len() / RUNAWAYS_PER_HALVING).min(MAX_HALVINGS);
        Ration {
            halvings: halvings as u32,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(calls: impl IntoIterator<Item = Situation>, bound: Bound) -> Runaways {
        let runaways = Runaways::default();
        for call in calls {
            runaways.note("Module:M", "f", call, bound);
        }
        assert!(runaways.ration("Module:M", "f").is_whole());
        runaways.settle();
        runaways
    }

    #[test]
    fn a_ration_shrinks_with_each_different_runaway_down_to_a_floor() {
        let share = |runaways: Runaways| runaways.ration("Module:M", "f").of_steps(1024);
        assert_eq!(share(after([7; 100], Bound::Steps)), 1024);
        assert_eq!(share(after(0..4, Bound::Memory)), 256);
        assert_eq!(share(after(0..1000, Bound::Steps)), 4);
        assert_eq!(share(after([7], Bound::Clock)), 0);
        let least = after(0..1000, Bound::Memory).ration("Module:M", "f");
        assert_eq!(least.of_bytes(1024), 1);
    }

    #[test]
    fn other_functions_keep_theirs() {
        let runaways = after(0..1000, Bound::Steps);
        assert!(runaways.ration("Module:M", "g").is_whole());
        assert!(runaways.ration("Module:N", "f").is_whole());
    }
}
