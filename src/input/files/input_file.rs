//! One file to read, and what it is read for.

use std::path::PathBuf;

use super::{NameKind, Place};
use crate::input::past::Era;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Role {
    Linted,
    Excluded,
    Templates,
    /// Not asked for, but in the same repository as a page that was.
    Neighbour,
}

/// A larger export is a dump, which serves other pages only if it is asked to.
const LARGEST_NEIGHBOUR: u64 = 4 << 20;

#[derive(Clone)]
pub(in crate::input) struct InputFile {
    /// None for standard input.
    pub path: Option<PathBuf>,
    /// An earlier path that leads to the same file, by a symbolic or a hard link.
    pub same_as: Option<PathBuf>,
    /// The path as reports show it.
    pub shown: String,
    pub place: Place,
    /// None for a pipe.
    pub size: Option<u64>,
    /// Whether the user named this very file, and so should hear if it is of no use.
    pub is_named: bool,
    pub role: Role,
    pub era: Era,
}

impl InputFile {
    /// Whether this is the kind of file that a repository keeps a page in.
    pub(super) fn is_small_source(&self) -> bool {
        let is_xml = self.shown.to_ascii_lowercase().ends_with(".xml");
        let is_page = matches!(
            self.place.kind(),
            NameKind::Page | NameKind::Plain | NameKind::Included | NameKind::Module
        );
        (is_page || is_xml) && self.size.is_some_and(|size| size <= LARGEST_NEIGHBOUR)
    }
}
