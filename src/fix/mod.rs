//! Tries edits by expanding again, and chooses those that can be applied together. Nothing here
//! names a rule.

mod describe;
mod edits;
mod pending;
mod plan;
mod trial;
mod verify;

pub(crate) use pending::{Caller, Occasion, Pending};
pub(crate) use plan::plan;
pub(crate) use verify::Verifier;
