//! The limits on one page. Past its own, MediaWiki prints a complaint in place of the text, so here
//! the text is unknown.

use std::fmt;

use crate::wikitext::MAX_NESTING;

pub(super) const MAX_CALLS: usize = 1_000_000;
pub(super) const MAX_DEPTH: usize = 100;
pub(super) const MAX_BYTES: usize = 2 * 1024 * 1024;

/// A limit that was passed.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Limit {
    Work,
    Depth,
    Size,
    Nesting,
    /// A call of a module's function did not finish.
    Runaway(ModuleFunction),
    /// A call was stopped early, since its function has run away on other pages. It might have
    /// finished.
    Ration(ModuleFunction),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ModuleFunction {
    pub module: String,
    pub function: String,
}

impl Limit {
    /// The function that is to blame, if it is not the page.
    pub fn function(&self) -> Option<&ModuleFunction> {
        match self {
            Self::Runaway(function) | Self::Ration(function) => Some(function),
            Self::Work | Self::Depth | Self::Size | Self::Nesting => None,
        }
    }
}

/// Follows a page's name, as in "Town is partly undecided: …".
impl fmt::Display for Limit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Work => write!(out, "it takes too many steps to expand"),
            Self::Depth => write!(out, "its expansion goes more than {MAX_DEPTH} levels deep"),
            Self::Size => write!(out, "its templates give more than 2 MiB of text"),
            Self::Nesting => write!(out, "its calls nest more than {MAX_NESTING} deep"),
            Self::Runaway(function) | Self::Ration(function) => {
                write!(out, "{function} does not finish")
            }
        }
    }
}

impl fmt::Display for ModuleFunction {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} (function {})", self.module, self.function)
    }
}
