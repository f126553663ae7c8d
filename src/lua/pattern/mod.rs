//! Lua's patterns, for `string` and for `mw.ustring`.
//!
//! The matcher of Lua's C library cannot be stopped, so this one takes its place. It counts its
//! steps, and keeps its choices in a list rather than on the call stack.
//!
//! Scribunto runs the patterns of `mw.ustring` as regular expressions, which shows in a few places:
//! any mistake in a pattern is an error even if no search gets that far, `$` also fits before a
//! last line break, and `gsub` looks for a longer match where it found an empty one.

mod cache;
mod class;
mod compile;
mod search;
mod set;
mod unit;

pub(super) use cache::Cache;
pub(super) use class::is_recent;
pub(super) use search::{Capture, Search};
use set::Set;
pub(super) use unit::Unit;

/// What a `^` at the start of a pattern means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Caret {
    Anchor,
    /// As in `gmatch`.
    Literal,
}

/// Why a search has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Failure {
    Malformed(&'static str),
    /// The answer depends on the wiki's release of PHP.
    Disputed,
    OutOfSteps,
}

/// A pattern, read once.
pub(super) struct Pattern {
    unit: Unit,
    is_anchored: bool,
    items: Vec<Item>,
    /// Each capture, as it stands before a search.
    captures: Vec<Capture>,
}

enum Item {
    Repeat(Set, Times),
    Open(usize),
    Close(usize),
    Position(usize),
    /// `%1`
    SameAs(usize),
    /// `%b()`
    Balanced(u32, u32),
    /// `%f[…]`
    Frontier(Set),
    End,
    /// `string` complains of a mistake only when a search reaches it.
    Mistake(Failure),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Times {
    Once,
    /// `?`
    AtMostOnce,
    /// `*`
    Most,
    /// `-`
    Fewest,
}

impl Pattern {
    /// The set that the first unit of every match is in.
    fn first_set(&self) -> Option<&Set> {
        let takes_no_text = |item: &&Item| matches!(item, Item::Open(_) | Item::Position(_));
        match self.items.iter().find(|item| !takes_no_text(item))? {
            Item::Repeat(set, Times::Once) => Some(set),
            _ => None,
        }
    }
}
