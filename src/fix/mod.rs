//! Tries edits by expanding again, and chooses those that can be applied together. Nothing here
//! names a rule.

mod describe;
mod edits;
mod effect;
mod pending;
mod plan;
mod trial;
mod verify;

pub(crate) use pending::{Occasion, Pending};
pub(crate) use plan::{Rewrite, plan};
pub(crate) use verify::{Refusal, Verifier};
