//! Tries edits by expanding again, and chooses those that can be applied together. Nothing here
//! names a rule.

mod batch;
mod describe;
mod edits;
mod effect;
mod exposure;
mod found;
mod pending;
mod plan;
mod trial;
mod verify;

pub(crate) use batch::{check_crowd, crowds};
pub(crate) use pending::{Occasion, Pending, Refusal};
pub(crate) use plan::{Rewrite, plan};
pub(crate) use verify::Verifier;
