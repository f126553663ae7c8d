//! What can be told of a page without expanding it. All of it is read from the table of functions,
//! and whatever cannot be told counts as [`Effects::EXPANDS_ANYTHING`](super::Effects).

mod calls;
mod goal;
mod leads;
mod modules;
mod needs;
mod opaque;
mod raw;
mod screen;
mod templates;

pub(crate) use goal::{Goal, Trigger};
pub(crate) use needs::Need;
pub(crate) use screen::Screen;
