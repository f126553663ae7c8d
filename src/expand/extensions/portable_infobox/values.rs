//! The texts of an infobox: arguments, labels, formats and defaults, each expanded once.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;
use rustc_hash::FxHashMap;

use super::xml::{self, Element};
use crate::expand::expander::{Demand, Expander, TagSite};
use crate::expand::{CallSite, Coding, Obstacle, Reason, Text, Unknown, piece};
use crate::wiki::namespace;
use crate::wikitext::{Node, Span};

/// Whether something is empty, or why that is not known.
pub(super) type Emptiness<'a> = Result<bool, Obstacle<'a>>;

pub(super) struct Values<'e, 'a> {
    pub expander: &'e mut Expander<'a>,
    pub site: TagSite<'a>,
    pub call_site: CallSite<'a>,
    /// The extension parses equal texts once.
    parsed: FxHashMap<&'a str, Text<'a>>,
    /// Set once the order in which the texts are parsed is not known.
    pub disorder: Option<Obstacle<'a>>,
}

impl<'e, 'a> Values<'e, 'a> {
    pub fn new(expander: &'e mut Expander<'a>, site: TagSite<'a>) -> Self {
        let call_site = expander.call_site_of(site);
        Self {
            expander,
            site,
            call_site,
            parsed: FxHashMap::default(),
            disorder: None,
        }
    }

    /// The argument that an element's `source` names, as the template got it.
    pub fn argument(&mut self, element: &Element) -> Text<'a> {
        let Some(name) = element.attribute("source").filter(|name| !name.is_empty()) else {
            return &[];
        };
        match (
            self.site.frame.unknown_arguments,
            self.site.frame.argument(name),
        ) {
            (Some(obstacle), _) => self.expander.capture(|expander| expander.unknown(obstacle)),
            (None, argument) => argument.map_or(&[], |argument| self.expander.value_of(argument)),
        }
    }

    /// The default if the argument is empty, or else the format, or else the argument.
    pub fn value(&mut self, element: Option<&Element>) -> Text<'a> {
        let Some(element) = element else {
            return &[];
        };
        let argument = self.argument(element);
        let call_site = self.call_site;
        let argument = self
            .expander
            .capture(|it| it.rerun_without_calls(call_site, argument));
        let [default, format] = ["default", "format"].map(|name| element.child(name));
        match self.emptiness(argument) {
            Ok(true) => self.content(default),
            Ok(false) => format.map_or(argument, |_| self.content(format)),
            Err(_) if default.is_none() && format.is_none() => argument,
            Err(obstacle) => {
                let filled = format.map_or(argument, |format| self.maybe(format, obstacle));
                let empty = default.map_or(&[][..], |default| self.maybe(default, obstacle));
                let arms = self.expander.arena.alloc_slice_copy(&[filled, empty]);
                self.expander.capture(|it| {
                    it.push_unknown(Unknown {
                        arms,
                        ..Unknown::because(obstacle)
                    })
                })
            }
        }
    }

    /// An element's wikitext that may not run. Only the shown page's own is expanded.
    pub fn maybe(&mut self, element: &Element, obstacle: Obstacle<'a>) -> Text<'a> {
        let (frame, content) = (self.site.frame, element.content.unwrap_or_default());
        if frame.is_root() {
            let (site, call_site) = (self.site, self.call_site);
            return self
                .expander
                .speculate(obstacle, |it| it.infobox_text(site, call_site, content));
        }
        let nodes = self.site.tag.nodes_in(content);
        self.expander
            .leave_unexpanded(frame, [nodes].into_iter(), obstacle);
        &[]
    }

    pub fn content(&mut self, element: Option<&Element>) -> Text<'a> {
        let Some(content) = element.map_or(Some(Span::default()), |element| element.content) else {
            let obstacle = self.site.meets(Reason::Unsupported);
            self.expander.record.undecided.push(obstacle);
            return self
                .expander
                .capture(|expander| expander.unknown_tag(self.site, obstacle));
        };
        let source = content.of(self.site.page());
        // Text that was parsed again has origins, which equal texts need not share.
        let is_plain = self
            .site
            .tag
            .nodes_in(content)
            .iter()
            .all(|it| matches!(it, Node::Text(_)));
        if let Some(known) = self.parsed.get(source).filter(|_| !is_plain) {
            return known;
        }
        self.forget_if_disordered();
        let text = self.uncached(content);
        self.parsed.insert(source, text);
        text
    }

    pub fn uncached(&mut self, content: Span) -> Text<'a> {
        self.expander
            .capture(|it| it.infobox_text(self.site, self.call_site, content))
    }

    pub fn forget_if_disordered(&mut self) {
        if let Some(obstacle) = self.disorder {
            self.expander
                .forget_what_sets(&self.site.tag.body, self.site.frame, obstacle);
        }
    }

    /// The extension asks that of the HTML that a text becomes, without its line breaks and the
    /// braces of parameters.
    pub fn emptiness(&mut self, text: Text<'a>) -> Emptiness<'a> {
        static PARAMETER: LazyLock<Option<Regex>> =
            LazyLock::new(|| Regex::new(r"(?s)\{\{\{.*?\}\}\}").ok());
        /// All that may come to nothing in HTML.
        static MARKUP: LazyLock<Option<Regex>> = LazyLock::new(|| {
            Regex::new(
                r"(?s)\[\[.*?\]\]|__[A-Z_]+__|\x7F[^\x7F]*\x7F|<[^<>]*>|-\{.*?\}-|\u{FFFC}|[\s']",
            )
            .ok()
        });
        let flat = self.expander.flat(text);
        let rest = PARAMETER
            .as_ref()
            .map_or(flat.into(), |it| it.replace_all(flat, ""));
        if matches!(&*rest, "" | "\n") {
            return Ok(true);
        }
        let markup = Vec::from_iter(
            MARKUP
                .iter()
                .flat_map(|it| it.find_iter(&rest))
                .map(|it| it.as_str()),
        );
        let has_words = markup.iter().map(|it| it.len()).sum::<usize>() < rest.len();
        let is_only_spaces = rest.bytes().all(|byte| byte == b' ');
        if has_words || is_only_spaces || markup.iter().any(|it| self.is_visible(it) == Some(true))
        {
            return Ok(false);
        }
        if markup.iter().all(|it| self.is_visible(it) == Some(false)) {
            return Ok(true);
        }
        Err(piece::obstacle_in(text).unwrap_or(self.site.meets(Reason::Unsupported)))
    }

    fn is_visible(&self, markup: &str) -> Option<bool> {
        const VISIBLE_TAGS: [&str; 5] = ["<br", "<hr", "<span", "<div", "\x7F'\"`UNIQ--ref-"];
        let Some(link) = markup.strip_prefix("[[") else {
            return VISIBLE_TAGS
                .iter()
                .any(|tag| markup.starts_with(tag))
                .then_some(true);
        };
        let target = link.split(['|', ']']).next().unwrap_or_default();
        let title = self
            .expander
            .library
            .site()
            .title(target, namespace::MAIN)?;
        match title.namespace {
            _ if target.starts_with(':') => Some(true),
            namespace::CATEGORY => Some(false),
            // It may lead to the same page in another language.
            namespace::MAIN if target.contains(':') => None,
            _ => Some(true),
        }
    }
}

impl<'a> Expander<'a> {
    /// Its references are decoded before it is parsed.
    fn infobox_text(&mut self, site: TagSite<'a>, call_site: CallSite<'a>, content: Span) {
        let (source, nodes) = (content.of(site.page()), site.tag.nodes_in(content));
        let meanings = xml::meanings(source);
        let has_calls = source.contains("{{");
        let makes_markup = |(place, meaning): &(Range<usize>, String)| match meaning.as_str() {
            "{" | "}" => true,
            "[" | "]" | "|" | "=" | "\n" => has_calls,
            "<" => self.may_open_tag(&source[place.end..]),
            _ => false,
        };
        if meanings.iter().any(makes_markup) {
            let typed = self.capture(|expander| expander.typed(site.frame, content));
            let meanings = xml::meanings(self.flat(typed));
            let decoded = self.decode(call_site, typed, Coding::Entities, &meanings);
            return self.rerun_without_calls(call_site, decoded);
        }
        let frame = match meanings.is_empty() {
            true => site.frame,
            false => {
                let tokens = meanings
                    .into_iter()
                    .map(|(place, meaning)| (&source[place], meaning));
                self.with_decoded_tokens(call_site, Coding::Entities, tokens)
            }
        };
        self.nodes(nodes, frame, Demand::Value);
    }

    /// Whether the preprocessor would mind a `<` before some text.
    fn may_open_tag(&self, rest: &str) -> bool {
        let name = rest
            .trim_start_matches('/')
            .split(|next: char| !next.is_ascii_alphanumeric())
            .next();
        let name = name.unwrap_or_default();
        rest.starts_with("!--")
            || name.contains("include")
            || self.library.tags().get(name).is_some()
    }
}
