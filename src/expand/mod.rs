//! Expands wikitext as MediaWiki does, and says what happened. It judges nothing.
//!
//! What cannot be computed exactly is an unknown piece, never a guess.

mod arena;
mod arguments;
mod document;
mod expander;
mod extensions;
mod facts;
mod functions;
mod heads;
mod invoke;
mod library;
mod limits;
mod modules;
mod needs;
mod obstacle;
mod piece;
mod reach;
mod reason;
mod record;
mod screen;
mod store;
#[cfg(test)]
mod tests;
mod time;
mod tokens;
mod traits;
mod transclude;
mod vocabulary;

pub(crate) use arena::Arena;
pub(crate) use document::{Document, FirstArgument, Head};
pub(crate) use expander::{Options, expand};
pub(crate) use library::Library;
pub(crate) use limits::{Limit, ModuleFunction};
pub(crate) use needs::Need;
pub(crate) use obstacle::Obstacle;
pub(crate) use piece::{
    Argument, CallSite, Frame, Marker, Piece, Printed, Printer, Source, Text, Unknown, flatten,
    only_filled, piece_at, slice, unstripped,
};
pub(crate) use reason::Reason;
pub(crate) use record::{
    Complaint, Evaluation, Expansion, LooseMatch, Outcome, Reach, Read, Reader, Segment, Trouble,
};
pub(crate) use screen::Screen;
pub(crate) use vocabulary::{Clock, Expands, Function, TextFunction, Variable};
