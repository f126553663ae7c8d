//! What a call may lead to, in a form that is quick to test.

use std::hash::BuildHasher;
use std::ops::BitOr;

use rustc_hash::FxBuildHasher;

/// A set of parameters' names, in which names with like hashes stand for one another.
pub(super) type Names = u128;

pub(super) fn hash_of(name: &str) -> u64 {
    FxBuildHasher.hash_one(name)
}

pub(super) fn only(hash: u64) -> Names {
    1 << (hash % u64::from(Names::BITS))
}

/// What is asked of a call: whether it can lead to one of these.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// `#expr`, `#ifexpr`, or a date that `#time` must read.
    Calculation,
    /// `#ifeq`, `#switch`, or padding: what can make a fault of a sound number.
    Comparison,
    /// Setting a variable or an array.
    Setting,
    /// A calculation, or setting or reading a variable or an array.
    Store,
}

impl Goal {
    pub const COUNT: usize = 4;

    /// Whether the calls that a module's source names tell if it leads there.
    pub fn follows_modules(self) -> bool {
        matches!(self, Self::Calculation | Self::Comparison)
    }
}

/// What a call may lead to, counting all that it holds.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Traits {
    pub reaches_goal: bool,
    pub compares: bool,
    pub parameters: Names,
}

impl BitOr for Traits {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self {
            reaches_goal: self.reaches_goal | other.reaches_goal,
            compares: self.compares | other.compares,
            parameters: self.parameters | other.parameters,
        }
    }
}

/// The arguments of a call whose names are all plain text, in the order of a frame's.
pub(super) type Layout = Vec<LaidOut>;

pub(super) struct LaidOut {
    pub name: Box<str>,
    pub hash: u64,
    pub place: u32,
    /// Of its value, for [`Goal::Calculation`].
    pub traits: Traits,
}
