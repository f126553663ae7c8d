//! A page, and where pages come from.

use std::path::PathBuf;
use std::sync::Arc;

use super::{Site, Title};

/// The newest revision of a page.
#[derive(Clone, Debug)]
pub(crate) struct Page {
    pub title: Title,
    /// The title as the input spells it.
    pub name: String,
    pub text: String,
    /// False for Lua, CSS, JavaScript, JSON and other content models.
    pub is_wikitext: bool,
    pub origin: Origin,
}

/// The file that a page was read from.
#[derive(Clone, Debug)]
pub(crate) struct Origin {
    /// The path as reports show it.
    pub path: Arc<str>,
    /// Set only for a page file that can be rewritten.
    pub file: Option<PathBuf>,
    pub in_export: bool,
    /// False for a page that only serves expansion.
    pub linted: bool,
}

/// The pages of one wiki, by title.
pub(crate) trait PageSource: Sync {
    fn site(&self) -> &Site;

    /// None if the page does not exist, or is too large to read.
    fn page(&self, title: &Title) -> Option<Page>;

    fn exists(&self, title: &Title) -> bool;
}
