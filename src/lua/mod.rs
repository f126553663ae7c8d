//! Runs Scribunto's modules as Lua 5.1 does. It reaches the wiki only through [`Host`].
//!
//! What cannot be computed exactly ends the whole call as unknown, and `pcall` cannot catch that.

mod basic;
mod bytecode;
mod compile;
mod ending;
mod engine;
mod frozen;
mod host;
mod library;
mod memo;
mod meter;
mod native;
mod pattern;
mod question;
mod reads;
mod requests;
mod runaways;
mod saved;
mod store;
mod survey;
#[cfg(test)]
mod tests;
mod trace;
mod value;
mod vm;
mod word;

pub(crate) use compile::{may_calculate, may_read_parent_frame};
pub(crate) use ending::Ending;
pub(crate) use engine::{Invocation, Watch};
pub(crate) use host::{Answer, EMPTY_FRAME, Host, Key, Refusal, Remark};
pub(crate) use memo::{CallMemos, invoke};
pub(crate) use meter::Reason;
pub(crate) use reads::{Read, Seen};
pub(crate) use requests::{is_module, is_on_shared_wiki};
pub(crate) use runaways::Runaways;
pub(crate) use saved::{MAX_SAVED_BYTES, Saved};
pub(crate) use store::Store;
pub(crate) use survey::{Code, Expanded, Name, Survey};
