//! Dates for `#time` and the date words. The wiki's time zone is taken to be UTC.

mod read;
mod write;

pub(super) use read::{Invalid, read};
pub(super) use write::write;
