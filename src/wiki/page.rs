//! A page, and where pages come from.

use std::path::PathBuf;
use std::sync::Arc;

use super::{Answers, Site, Title};

/// The newest revision of a page.
#[derive(Clone, Debug)]
pub(crate) struct Page {
    pub title: Title,
    /// The title as the input spells it.
    pub name: String,
    pub text: String,
    /// False for Lua, CSS, JavaScript, JSON and other content models.
    pub is_wikitext: bool,
    /// Where an export says that the page redirects to.
    pub redirect: Option<Title>,
    pub origin: Origin,
}

/// The file that a page was read from.
#[derive(Clone, Debug)]
pub(crate) struct Origin {
    /// The path as reports show it.
    pub path: Arc<str>,
    /// Set only for a page file that can be rewritten. Links to one file all have the same path here.
    pub file: Option<PathBuf>,
    pub in_export: bool,
    /// False for a page that only serves expansion.
    pub linted: bool,
    /// What earlier releases called the page, and so what baselines may know it by.
    pub former_titles: Vec<Title>,
}

/// The pages of one wiki, by title.
pub(crate) trait PageSource: Sync {
    fn site(&self) -> &Site;

    /// None if the page does not exist, or is too large to read.
    fn page(&self, title: &Title) -> Option<Page>;

    fn exists(&self, title: &Title) -> bool;

    /// All titles in a namespace, sorted. None where they cannot be listed. This may be slow, so
    /// keep the result.
    fn titles_in(&self, _namespace: i32) -> Option<Vec<Title>> {
        None
    }

    /// Whether every page of the wiki can be had. None where only the user can say.
    fn is_whole(&self) -> Option<bool> {
        None
    }

    /// None unless the wiki may be asked, or has been.
    fn answers(&self) -> Option<&Answers> {
        None
    }
}

/// A site by itself is a wiki with no pages.
impl PageSource for Site {
    fn site(&self) -> &Site {
        self
    }

    fn page(&self, _: &Title) -> Option<Page> {
        None
    }

    fn exists(&self, _: &Title) -> bool {
        false
    }
}

/// All that a report says of the page that a place is on.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Label {
    pub path: Arc<str>,
    /// The title as the input spells it.
    pub page: String,
    pub title: Arc<Title>,
    pub in_export: bool,
}

impl Page {
    pub fn label(&self) -> Label {
        Label {
            path: self.origin.path.clone(),
            page: self.name.clone(),
            title: self.title.clone().into(),
            in_export: self.origin.in_export,
        }
    }

    /// Wikitext that no input holds, such as an example.
    pub fn made_up(title: Title, text: String, site: &Site) -> Self {
        let origin = Origin {
            path: "".into(),
            file: None,
            in_export: false,
            linted: true,
            former_titles: Vec::new(),
        };
        Self {
            name: site.full_name(&title),
            title,
            text,
            is_wikitext: true,
            redirect: None,
            origin,
        }
    }
}
