//! The input as it was before an edit.
//!
//! Both versions come from one reading. So a dump is unpacked once, and a file has the same title
//! in both.

mod git;
mod revision;

pub(super) use self::revision::Former;
pub(crate) use self::revision::Revision;

pub(crate) enum Past {
    /// The dumps and live wikis alone.
    WithoutPageFiles,
    Revision(Box<Revision>),
}

/// In which versions of the input a file is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Era {
    Both,
    Before,
    After,
    /// The past does not have it, but it may be a dump, which no edit has added.
    Unlisted,
}

impl Past {
    pub(super) fn revision(&self) -> Option<&Revision> {
        match self {
            Self::WithoutPageFiles => None,
            Self::Revision(revision) => Some(revision),
        }
    }
}
