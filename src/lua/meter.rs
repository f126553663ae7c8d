//! Counts a module's steps, and remembers why it must stop.

use std::cell::Cell;

use super::word::Word;
use crate::expr::HOLE;

pub(super) type Result<T, E = Error> = std::result::Result<T, E>;

pub(super) enum Error {
    /// What a module has raised, or a message of Lua's own.
    Value(Word),
    /// A message that is not in Scribunto's words, between the marks of unknown text.
    #[allow(
        clippy::box_collection,
        reason = "each instruction's result has room for an error"
    )]
    Words(Box<String>),
    /// The call ends, and `pcall` cannot catch that. The meter knows why.
    Halt,
}

impl Error {
    pub fn runtime(message: impl std::fmt::Display) -> Self {
        Self::Words(format!("{HOLE}{message}{HOLE}").into())
    }
}

/// Why a call is unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize, serde::Serialize)]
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize, serde::Serialize)]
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
    #[inline]
    pub fn charge(&self, steps: usize) -> Result<()> {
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
    #[cold]
    pub fn give_up(&self, reason: Reason) -> Error {
        self.halt.set(self.halt.get().or(Some(reason)));
        Error::Halt
    }

    /// If work on an allowance of its own has given up, so does the call that needs it, which pays for
    /// its steps.
    pub fn inherit_halt(&self, left: Allowance) -> Result<()> {
        let Some(reason) = left.halt else {
            return Ok(());
        };
        let spent = Allowance::WHOLE.steps.saturating_sub(left.steps);
        self.charge(spent.min(self.steps_left()))?;
        Err(self.give_up(reason))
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
