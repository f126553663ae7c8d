//! Counts a module's steps, and remembers why it must stop.

use std::cell::Cell;

use super::odometer::Odometer;

/// Why a call is unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    /// A part of `mw` that is not computed here.
    Unsupported,
    Extension,
    LiveValue,
    Limit(Bound),
    /// The host knows why.
    Host,
}

/// One of the limits on a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bound {
    Steps,
    Memory,
    Depth,
    Clock,
}

pub(super) const TOO_MANY_STEPS: Reason = Reason::Limit(Bound::Steps);
pub(super) const TOO_MUCH_MEMORY: Reason = Reason::Limit(Bound::Memory);
pub(super) const TOO_DEEP: Reason = Reason::Limit(Bound::Depth);

/// The bytes that one call may hold at a time.
pub(super) const MAX_HELD: usize = 128 << 20;

#[derive(Default)]
pub(super) struct Meter {
    steps_left: Cell<usize>,
    /// Bytes that may yet be allocated, counting those that are freed again.
    bytes_left: Cell<usize>,
    halt: Cell<Option<Reason>>,
    pub odometer: Odometer,
}

/// What is left to one call.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    pub steps: usize,
    pub bytes: usize,
    pub halt: Option<Reason>,
}

impl Allowance {
    pub const WHOLE: Self = Self {
        steps: 50_000_000,
        bytes: 3 << 30,
        halt: None,
    };
}

impl Meter {
    /// A step is about one instruction.
    pub fn charge(&self, steps: usize) -> mlua::Result<()> {
        match (self.halt.get(), self.steps_left.get().checked_sub(steps)) {
            (None, Some(left)) => {
                self.steps_left.set(left);
                Ok(())
            }
            (halt, _) => {
                self.steps_left
                    .set(halt.map_or(0, |_| self.steps_left.get()));
                Err(self.give_up(TOO_MANY_STEPS))
            }
        }
    }

    /// One instruction can copy a long string, so steps alone do not bound the work.
    pub fn note_allocated(&self, bytes: usize) {
        match self.bytes_left.get().checked_sub(bytes) {
            Some(left) => self.bytes_left.set(left),
            None => drop(self.give_up(TOO_MUCH_MEMORY)),
        }
    }

    pub fn steps_left(&self) -> usize {
        self.steps_left.get()
    }

    /// The first reason stands.
    pub fn give_up(&self, reason: Reason) -> mlua::Error {
        self.halt.set(self.halt.get().or(Some(reason)));
        mlua::Error::runtime("the call is unknown")
    }

    #[cfg(test)]
    pub fn halt(&self) -> Option<Reason> {
        self.halt.get()
    }

    /// Starts on another allowance, and gives back what was left.
    pub fn exchange(&self, allowance: Allowance) -> Allowance {
        Allowance {
            steps: self.steps_left.replace(allowance.steps),
            bytes: self.bytes_left.replace(allowance.bytes),
            halt: self.halt.replace(allowance.halt),
        }
    }
}
