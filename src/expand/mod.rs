//! Expands wikitext as MediaWiki does, and says what happened. It judges nothing.
//!
//! What cannot be computed exactly is an unknown piece, never a guess.

mod document;
mod expander;
mod frame;
mod functions;
mod library;
mod piece;
mod reach;
mod record;
#[cfg(test)]
mod tests;
mod time;
mod transclude;
mod vocabulary;

pub(crate) use document::{Document, FirstArgument, Head};
pub(crate) use expander::{MAX_CALLS, Options, expand};
pub(crate) use frame::{Frame, Site};
pub(crate) use library::Library;
pub(crate) use piece::{
    Marker, Piece, Printed, Printer, Reason, Source, Text, Unknown, flatten, piece_at, slice,
    unstripped,
};
pub(crate) use reach::Screen;
pub(crate) use record::{Evaluation, Expansion, LooseMatch, Outcome, Reach, Segment};
pub(crate) use vocabulary::{Function, Variable};
