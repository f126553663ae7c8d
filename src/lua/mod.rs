//! Runs Scribunto's modules on embedded Lua 5.1. It reaches the wiki only through [`Host`].
//!
//! What cannot be computed exactly ends the whole call as unknown, and `pcall` cannot catch that.

mod engine;
mod host;
mod library;
mod meter;
mod native;
mod pattern;
mod requests;
mod survey;

pub(crate) use engine::{Ending, Invocation, invoke};
pub(crate) use host::{Answer, Host, Key, Refusal};
pub(crate) use meter::Reason;
pub(crate) use survey::{Name, Survey};
