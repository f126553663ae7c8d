//! The two versions of a wiki, the pages in which they differ, and what can reach those.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::expand::{Document, Library, Need};
use crate::input::{Earlier, Wiki};
use crate::lint::{self, Renewed, Settings};
use crate::sync::locked;
use crate::wiki::{PageSource, Title};

pub(super) struct Edit<'a> {
    pub before: Library<'a>,
    pub after: Library<'a>,
    /// As it is after.
    pub wiki: &'a Wiki,
    pub settings: &'a Settings,
    pub titles: BTreeSet<Title>,
    /// Those of them that only one version has.
    added_or_deleted: FxHashSet<Title>,
    verdicts: Mutex<FxHashMap<Need, bool>>,
}

/// A file that has only moved, or has other line ends, is no edit.
pub(super) fn edited_titles(before: &Earlier, after: &Wiki) -> BTreeSet<Title> {
    let differs = |title: &&Title| {
        // MediaWiki drops the white space at the end of a page when it saves it.
        let [old, new] = [&before.wiki, after].map(|wiki| wiki.page(title));
        let [old, new] = [&old, &new].map(|page| Some(page.as_ref()?.text.trim_ascii_end()));
        old != new
    };
    before.touched.iter().filter(differs).cloned().collect()
}

impl<'a> Edit<'a> {
    pub fn new(before: &'a Earlier, after: &'a Wiki, settings: &'a Settings) -> Self {
        let titles = edited_titles(before, after);
        let is_in_one = |title: &&Title| before.wiki.exists(title) != after.exists(title);
        let added_or_deleted: FxHashSet<_> = titles.iter().filter(is_in_one).cloned().collect();
        let shared_titles = Arc::new(FxHashSet::from_iter(titles.iter().cloned()));
        let library = |wiki: &'a Wiki| {
            let mut library = lint::library(wiki, settings);
            library.known_titles = added_or_deleted.clone().into();
            library.edited_titles = shared_titles.clone();
            library
        };
        Self {
            before: library(&before.wiki),
            after: library(after),
            wiki: after,
            settings,
            titles,
            added_or_deleted,
            verdicts: Mutex::default(),
        }
    }

    pub fn name(&self, title: &Title) -> String {
        self.wiki.site().full_name(title)
    }

    /// Before and after, for work on any number of pages.
    pub fn renewed(&self) -> [Renewed<'_>; 2] {
        [&self.before, &self.after]
            .map(|library| Renewed::new(&lint::context(library, None, self.settings)))
    }

    /// Whether a page that transcludes no edited page in one version expands the same in the other.
    pub fn shows_only_in_transclusions(&self) -> bool {
        let is_alike = |title| match (
            self.before.transcluded(title),
            self.after.transcluded(title),
        ) {
            (Some(old), Some(new)) => old
                .outside(&self.before)
                .is_some_and(|old| Some(old) == new.outside(&self.after)),
            _ => false,
        };
        let is_read_by_modules = [&self.before, &self.after]
            .into_iter()
            .any(Library::has_module_read_edited_page);
        !is_read_by_modules && self.titles.iter().all(is_alike)
    }

    /// The way to the first edited page is the same in both versions, so either library tells.
    pub fn is_reached_from(&self, document: &Document, library: &Library) -> bool {
        let needs = document.needs(library);
        needs
            .into_iter()
            .any(|need| self.is_reached_through(need, library))
    }

    fn is_reached_through(&self, first: Need, library: &Library) -> bool {
        let (mut seen, mut waiting) = (FxHashSet::default(), vec![first.clone()]);
        while let Some(need) = waiting.pop() {
            let known = locked(&self.verdicts).get(&need).copied();
            if known == Some(true) || self.touches(&need) {
                locked(&self.verdicts).insert(first, true);
                return true;
            }
            if known.is_none() && seen.insert(need.clone()) {
                waiting.extend(library.needs_behind(&need));
            }
        }
        let worth_keeping = seen
            .into_iter()
            .filter(|need| !matches!(need, Need::Existence(_)));
        locked(&self.verdicts).extend(worth_keeping.map(|need| (need, false)));
        false
    }

    fn touches(&self, need: &Need) -> bool {
        match need {
            Need::Transclusion(title) | Need::Invocation((title, _)) | Need::Code(title) => {
                self.titles.contains(title)
            }
            Need::Existence(Some(title)) => self.added_or_deleted.contains(title),
            Need::Existence(None) => !self.added_or_deleted.is_empty(),
            Need::AnyPage => true,
        }
    }
}
