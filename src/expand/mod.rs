//! Expands wikitext as MediaWiki does, and says what happened. It judges nothing.
//!
//! What cannot be computed exactly is an unknown piece, never a guess.

mod analysis;
mod arena;
mod assumed;
mod coding;
mod document;
mod expander;
mod extensions;
mod facts;
mod heads;
mod library;
mod limits;
mod obstacle;
mod piece;
mod reach;
mod reason;
mod record;
mod signature;
mod store;
mod summary;
#[cfg(test)]
mod tests;
mod time;
mod vocabulary;

pub(crate) use analysis::{Goal, Need, Screen, Trigger};
pub(crate) use arena::Arena;
pub(crate) use assumed::Assumed;
pub(crate) use coding::Coding;
pub(crate) use document::{Document, FirstArgument, Head};
pub(crate) use expander::Options;
pub(crate) use extensions::functions;
pub(crate) use library::Library;
pub(crate) use limits::{Limit, ModuleFunction};
pub(crate) use obstacle::{Obstacle, WHOLE_WIKI};
pub(crate) use piece::{
    Argument, CallSite, Frame, Lookup, Marker, Piece, Printed, Printer, Source, Text, Unknown,
    Written, flatten, only_filled, piece_at, slice, unstripped,
};
pub(crate) use reason::Reason;
pub(crate) use record::{
    Catch, Catcher, Complaint, Evaluation, Expansion, Invocation, LooseMatch, Mode, OddDate,
    Outcome, Reach, Read, Reader, Segment, Trouble,
};
pub(crate) use signature::{Clock, Effects, Function, Prints, Role, TagUse, When};
pub(crate) use time::Oddity;
pub(crate) use vocabulary::Vocabulary;

pub(crate) use crate::lua::Watch;
use crate::wiki::{PageSource, Site};

/// The names that one wiki has for all functions and tags of the table.
pub(crate) fn vocabulary(site: &Site) -> Vocabulary {
    Vocabulary::new(site, &extensions::table().signatures())
}

pub(crate) fn library(source: &dyn PageSource) -> Library<'_> {
    Library::new(source, vocabulary(source.site()))
}

pub(crate) fn expand<'a>(
    document: &'a Document,
    library: &'a Library<'a>,
    options: Options<'a>,
    arena: &'a Arena,
) -> Expansion<'a> {
    expander::expand(document, library, extensions::table(), options, arena)
}
