//! Dates for `#time` and the date words. The wiki's time zone is taken to be UTC.

mod forms;
mod moment;
mod pattern;
mod read;
mod write;
mod zone;

pub(super) use read::{Invalid, read};
pub(super) use write::write;
