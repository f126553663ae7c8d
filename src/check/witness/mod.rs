//! Searches for arguments that bring a fault out of a template, and confirms them by expanding.
//!
//! The search is deterministic, and bounded by work rather than time.

mod calendar;
mod ordinary;
mod record;
mod scenario;
mod search;

pub(crate) use calendar::search_days;
pub(crate) use ordinary::{ordinary_calls, plain_calls};
pub(crate) use search::{search_witnesses, witness_page};
