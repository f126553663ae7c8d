//! What a call may lead to, in a form that is quick to test. `analysis` works these out.

use std::hash::BuildHasher;
use std::ops::BitOr;
use std::sync::OnceLock;

use rustc_hash::FxBuildHasher;

use super::{Effects, Function};
use crate::wiki::Title;

/// A set of parameters' names, in which names with like hashes stand for one another.
pub(super) type NameSet = u128;

pub(super) fn hash_of(name: &str) -> u64 {
    FxBuildHasher.hash_one(name)
}

/// The set of the one name with this hash.
pub(super) fn only(hash: u64) -> NameSet {
    1 << (hash % u64::from(NameSet::BITS))
}

/// What a call, or a row of nodes, may lead to.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct CallSummary {
    /// The effects of the template or function that is called, whatever its arguments do.
    pub own_effects: Effects,
    /// Those, and the effects of all that the call holds.
    pub effects: Effects,
    /// The parameters that it may read.
    pub parameters: NameSet,
}

impl BitOr for CallSummary {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self {
            own_effects: self.own_effects | other.own_effects,
            effects: self.effects | other.effects,
            parameters: self.parameters | other.parameters,
        }
    }
}

/// What one function of a module may lead to.
#[derive(Default)]
pub(super) struct ModuleSummary {
    /// Its effects, without those of the templates.
    pub direct_effects: Effects,
    pub all_effects: OnceLock<Effects>,
    pub templates: Vec<Title>,
    /// Each with its first argument, where that is known.
    pub functions: Vec<(Function, Option<String>)>,
    pub modules: Vec<Title>,
    /// It may look at pages that are not among these.
    pub reads_any_page: bool,
}

/// The arguments of a call whose names are all plain text, in the order of a frame's.
pub(super) type Layout = Vec<LaidOut>;

pub(super) struct LaidOut {
    pub name: Box<str>,
    pub hash: u64,
    pub place: u32,
    /// The summary of its value.
    pub summary: CallSummary,
}
