//! Dates for `#time` and the date words.

mod forms;
mod moment;
mod pattern;
mod read;
mod shown;
mod write;
mod zone;

pub(crate) use read::Oddity;
pub(super) use read::{Refusal, read};
pub(super) use shown::Shown;
pub(super) use write::write;
