//! The pages that expansion has asked for, each parsed once and shared between threads. A long run
//! goes on with a successor when a library is full.

use std::hash::BuildHasher;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock, PoisonError, RwLock};

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::facts::{Facts, KnownEffects};
use super::{Document, Effects, FirstArgument, Function, Head, Reason, Vocabulary};
use crate::lua::{self, Runaways};
use crate::wiki::{self, Page, PageSource, Title, namespace};
use crate::wikitext::{self, BLANKS, Tags, View};

const MAX_REDIRECTS: usize = 2;
/// What a library may hold, and about what a page and each of its parsed calls take.
const MAX_BYTES: usize = 48 << 20;
const BYTES_PER_PAGE: usize = 200;
const BYTES_PER_CALL: usize = 600;

pub(crate) struct Library<'a> {
    source: &'a dyn PageSource,
    pub vocabulary: Arc<Vocabulary>,
    /// False to leave every template unknown.
    pub follows_templates: bool,
    /// Whether a page that is not in the input does not exist.
    pub is_whole_wiki: bool,
    /// Titles of which the input can tell that, also where it is not the whole wiki.
    pub known_titles: Arc<FxHashSet<Title>>,
    /// The pages of which it is noted whether any module reads one.
    pub edited_titles: Arc<FxHashSet<Title>>,
    /// False to run a module also where an earlier call was told the same.
    pub memoises_calls: bool,
    /// Tells this library and its successors from all others.
    pub(super) serial: u64,
    /// Tells it from its successors too.
    pub(super) generation: u64,
    pub(super) facts: Arc<Facts>,
    slots: boxcar::Vec<Slot>,
    bytes: AtomicUsize,
    /// In shards, so that threads seldom meet at a lock.
    numbers: [RwLock<FxHashMap<Title, usize>>; 32],
}

/// A page that exists.
struct Slot {
    title: Title,
    /// It is known not to redirect, so it is parsed only if its text is needed.
    is_no_redirect: bool,
    effects: OnceLock<Effects>,
    document: OnceLock<Box<Document>>,
}

impl<'a> Library<'a> {
    pub(super) fn new(source: &'a dyn PageSource, vocabulary: Vocabulary) -> Self {
        Self {
            source,
            vocabulary: vocabulary.into(),
            follows_templates: true,
            is_whole_wiki: false,
            known_titles: Arc::default(),
            edited_titles: Arc::default(),
            memoises_calls: true,
            serial: next_serial(),
            generation: next_serial(),
            facts: Arc::default(),
            slots: boxcar::Vec::new(),
            bytes: AtomicUsize::new(0),
            numbers: Default::default(),
        }
    }

    pub fn is_full(&self) -> bool {
        self.bytes.load(Ordering::Relaxed) > MAX_BYTES
    }

    /// One that knows the same facts, but holds no page.
    pub fn successor(&self) -> Self {
        Self {
            vocabulary: self.vocabulary.clone(),
            generation: next_serial(),
            known_titles: self.known_titles.clone(),
            edited_titles: self.edited_titles.clone(),
            facts: self.facts.clone(),
            slots: boxcar::Vec::new(),
            bytes: AtomicUsize::new(0),
            numbers: Default::default(),
            ..*self
        }
    }

    pub fn site(&self) -> &wiki::Site {
        self.source.site()
    }

    pub fn tags(&self) -> &Tags {
        &self.vocabulary.tags
    }

    pub fn page(&self, title: &Title) -> Option<Page> {
        self.source.page(title)
    }

    pub fn answers(&self) -> Option<&wiki::Answers> {
        self.source.answers()
    }

    pub(super) fn may_read_parent_frame(&self, module: &str) -> bool {
        lua::may_read_parent_frame(module, |name| {
            let title = self.site().title(name, namespace::MAIN)?;
            Some(self.page(&title)?.text)
        })
    }

    pub fn use_saved_calls(&self, saved: lua::Saved) {
        self.facts.call_memos.saved.get_or_init(|| saved);
    }

    pub fn saved_calls(&self) -> Option<&lua::Saved> {
        self.facts.call_memos.saved.get()
    }

    /// Whether a module would be told of a page what it was told in an earlier run.
    pub fn still_has(&self, lua::Read { title, seen }: &lua::Read) -> bool {
        let exists = self.exists(title);
        *seen
            == match (seen, exists) {
                (lua::Seen::Existence(_), _) => lua::Seen::Existence(exists),
                (_, Some(true)) => lua::Seen::content(self.page(title).as_ref().map(Some)),
                _ => lua::Seen::content(exists.map(|_| None)),
            }
    }

    pub fn runaways(&self) -> &Runaways {
        &self.facts.runaways
    }

    /// What a module has read is kept for later calls, so no one expansion can tell this.
    pub fn has_module_read_edited_page(&self) -> bool {
        self.facts
            .has_module_read_edited_page
            .load(Ordering::Relaxed)
    }

    pub(super) fn page_for_module(&self, title: &Title) -> Option<Page> {
        if self.edited_titles.contains(title) {
            self.facts
                .has_module_read_edited_page
                .store(true, Ordering::Relaxed);
        }
        self.page(title)
    }

    /// None where the input cannot tell.
    pub fn exists(&self, title: &Title) -> Option<bool> {
        let can_tell = self.follows_templates && title.namespace >= namespace::MAIN;
        let can_miss = || {
            !lua::is_on_shared_wiki(title)
                && (self.is_whole_wiki || self.known_titles.contains(title))
        };
        can_tell
            .then(|| self.source.exists(title))
            .filter(|exists| *exists || can_miss())
    }

    /// The titles of all templates or of all modules, sorted. None if they cannot be listed.
    pub fn titles_in(&self, namespace: i32) -> Option<&[Title]> {
        let titles = match namespace {
            namespace::TEMPLATE => &self.facts.template_titles,
            namespace::MODULE => &self.facts.module_titles,
            _ => return None,
        };
        titles
            .get_or_init(|| self.source.titles_in(namespace))
            .as_deref()
    }

    pub fn document(&self, number: usize) -> &Document {
        let Slot {
            title, document, ..
        } = &self.slots[number];
        // The source reports it if a page cannot be read again.
        let unreadable = || Page::made_up(title.clone(), String::new(), self.site());
        document.get_or_init(|| self.parse(self.page(title).unwrap_or_else(unreadable)))
    }

    /// The effects of transcluding a page, if they have been worked out.
    pub(super) fn known_effects(&self, number: usize) -> Option<Effects> {
        self.slots[number].effects.get().copied()
    }

    /// Keeps them for all successors too.
    pub(super) fn note_effects(&self, number: usize, effects: Effects) {
        let slot = &self.slots[number];
        slot.effects.get_or_init(|| effects);
        if self.redirect_at(number).is_none() {
            (self.facts).note_effects(&slot.title, KnownEffects::Exactly(effects));
        }
    }

    fn redirect_at(&self, number: usize) -> Option<&Title> {
        (!self.slots[number].is_no_redirect).then(|| self.redirect(self.document(number)))?
    }

    fn parse(&self, page: Page) -> Box<Document> {
        let document = Document::new(Arc::new(page), View::Transcluded, self.tags());
        let bytes = 3 * document.text().len() + BYTES_PER_CALL * (document.tree.call_count + 1);
        self.bytes.fetch_add(bytes, Ordering::Relaxed);
        Box::new(document)
    }

    /// A page as others transclude it, without following a redirect.
    pub fn transcluded(&self, title: &Title) -> Option<&Document> {
        self.number(title).map(|number| self.document(number))
    }

    fn number(&self, title: &Title) -> Option<usize> {
        let shard =
            &self.numbers[(FxBuildHasher.hash_one(title) >> 20) as usize % self.numbers.len()];
        if let Some(number) = shard
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .get(title)
        {
            return Some(*number);
        }
        let known = self.facts.effects_of(title);
        let document = match known {
            Some(_) => OnceLock::new(),
            None => self
                .parse(self.page(title).filter(|page| page.is_wikitext)?)
                .into(),
        };
        let slot = Slot {
            title: title.clone(),
            is_no_redirect: known.is_some(),
            effects: match known {
                Some(KnownEffects::Exactly(effects)) => effects.into(),
                _ => OnceLock::new(),
            },
            document,
        };
        self.bytes.fetch_add(BYTES_PER_PAGE, Ordering::Relaxed);
        let mut numbers = shard.write().unwrap_or_else(PoisonError::into_inner);
        Some(
            *numbers
                .entry(title.clone())
                .or_insert_with(|| self.slots.push(slot)),
        )
    }

    /// A name without the prefixes that change nothing. None if it stays text, as after `subst:`.
    pub(super) fn without_prefixes<'t>(&self, name: &'t str) -> Option<&'t str> {
        if !name.contains(':') {
            return Some(name);
        }
        let without = |name, word| self.vocabulary.after(word, name).unwrap_or(name);
        self.vocabulary
            .after("subst", name)
            .is_none()
            .then(|| ["safesubst", "msg", "raw"].into_iter().fold(name, without))
    }

    /// The function that a name starts with, and the text after its colon.
    pub fn function_at_start<'t>(&self, name: &'t str) -> Option<(Function, &'t str)> {
        let (function, argument) = self
            .without_prefixes(name.trim_start_matches(BLANKS))?
            .split_once(':')?;
        Some((self.vocabulary.function(function)?, argument))
    }

    /// What a whole, trimmed name means. A relative one is `Computed`.
    pub(super) fn head_named(&self, name: &str, has_arguments: bool) -> Head {
        self.title_named(name, has_arguments)
            .map_or_else(|head| head, |title| self.template(title))
    }

    /// What a relative name means on a page.
    pub(super) fn relative_head(&self, name: &str, shown: &Title, has_subpages: bool) -> Head {
        let title = self
            .without_prefixes(name)
            .and_then(|name| match has_subpages {
                true => self.subpage(shown, name),
                false => self.site().title(name, namespace::TEMPLATE),
            });
        title.map_or(Head::Literal, |title| self.template(title))
    }

    /// The page that a name calls, or what else it means.
    pub(super) fn title_named(&self, name: &str, has_arguments: bool) -> Result<Title, Head> {
        if let Some((function, _)) = self.function_at_start(name) {
            return Err(Head::Function(function, FirstArgument::default()));
        }
        let Some(name) = self.without_prefixes(name) else {
            return Err(Head::Literal);
        };
        if let Some(variable) = self.vocabulary.variable(name).filter(|_| !has_arguments) {
            return Err(Head::Variable(variable));
        }
        if name.contains(':') && self.vocabulary.after("msgnw", name).is_some() {
            return Err(Head::Unknown(Reason::Unsupported));
        }
        if let Some(interwiki) = self.site().interwiki_of(name) {
            return Err(if interwiki.gives_pages {
                Head::Unknown(Reason::Unsupported)
            } else {
                Head::Literal
            });
        }
        if name.starts_with('/') || name.starts_with("../") {
            return Err(Head::Computed);
        }
        (self.site().title(name, namespace::TEMPLATE)).ok_or(Head::Literal)
    }

    fn subpage(&self, shown: &Title, name: &str) -> Option<Title> {
        let full_name = self.site().full_name(shown);
        let (mut base, mut rest) = (full_name.as_str(), name.strip_prefix('/').unwrap_or(name));
        while let Some(below) = rest.strip_prefix("../").filter(|_| !name.starts_with('/')) {
            (base, rest) = (base.rsplit_once('/')?.0, below);
        }
        let path = format!("{base}/{}", rest.trim_end_matches('/').trim());
        self.site()
            .title(path.trim_end_matches('/'), shown.namespace)
    }

    /// The module that `#invoke` means by a name.
    pub(super) fn module_named(&self, name: &str) -> Option<Title> {
        let prefix = self.site().namespace_name(namespace::MODULE)?;
        self.site()
            .title(&format!("{prefix}:{name}"), namespace::MODULE)
    }

    /// What transcluding a page gives.
    pub fn template(&self, mut title: Title) -> Head {
        if !self.follows_templates {
            return Head::Unknown(Reason::MissingTemplate);
        }
        let mut redirects = 0;
        while let Some(number) = self.number(&title) {
            match self.redirect_at(number) {
                Some(target) if redirects < MAX_REDIRECTS => title = target.clone(),
                _ => return Head::Template(number),
            }
            redirects += 1;
        }
        match self.exists(&title) {
            Some(false) if !self.may_mean_more(&title) => Head::Missing(Box::new(title)),
            Some(_) => Head::Unknown(Reason::Unsupported),
            None => Head::Unknown(Reason::MissingTemplate),
        }
    }

    /// Whether a call may give something though its page does not exist.
    fn may_mean_more(&self, title: &Title) -> bool {
        let site = self.site();
        // Interface messages have a text even where they have no page.
        let is_message = title.namespace == namespace::MEDIAWIKI;
        let may_be_local_word = !site.knows_language && site.facts.magic_words.is_empty();
        is_message
            || site.may_have_variant(title)
            || may_be_local_word
            || !site.facts.lists_all_aliases && self.may_have_alias(title)
    }

    /// Exports do not list a wiki's own aliases, such as `WP:`. One is likely where the rest names
    /// a page.
    fn may_have_alias(&self, title: &Title) -> bool {
        let names_page = |rest, namespace| {
            self.site()
                .title(rest, namespace)
                .is_some_and(|title| self.source.exists(&title))
        };
        // No namespace has a slash in its name.
        let parts = title
            .text
            .split_once(':')
            .filter(|(prefix, _)| !prefix.contains('/'));
        parts.is_some_and(|(_, rest)| {
            names_page(rest, namespace::PROJECT) || names_page(rest, namespace::TEMPLATE)
        })
    }

    pub(super) fn redirect<'d>(&self, document: &'d Document) -> Option<&'d Title> {
        let read = || {
            let link =
                wikitext::redirect_target(document.text(), self.vocabulary.spellings("redirect"))?;
            self.site().title(
                &percent_encoding::percent_decode_str(link).decode_utf8_lossy(),
                namespace::MAIN,
            )
        };
        let stated = document.page.redirect.as_ref();
        stated.or_else(|| document.redirect.get_or_init(read).as_ref())
    }
}

/// A number that no earlier call has given.
pub(super) fn next_serial() -> u64 {
    static SERIAL: AtomicU64 = AtomicU64::new(0);
    SERIAL.fetch_add(1, Ordering::Relaxed)
}
