//! Checks edits by expanding again, and chooses those that can be applied together.

mod edits;
mod plan;
mod verify;

pub(crate) use plan::plan;
pub(crate) use verify::{Caller, Example, Pending, Verifier};
