//! What one source says about a wiki. Any of them may leave anything unsaid.

use std::collections::BTreeMap;

use jiff::tz::TimeZone;

use super::Spellings;
use crate::expr::{MediaWikiVersion, PhpVersion};

/// From flags, the configuration, siteinfo, an export's header, or the table of Wikimedia's wikis.
#[derive(Clone, Debug, Default)]
pub(crate) struct SiteFacts {
    pub dbname: Option<String>,
    pub sitename: Option<String>,
    /// Such as `https://example.org` or `//example.org`.
    pub server: Option<String>,
    /// Such as `/wiki/$1`.
    pub article_path: Option<String>,
    pub script_path: Option<String>,
    /// Such as `/w/index.php`.
    pub script: Option<String>,
    pub main_page_url: Option<String>,
    /// As the source spells it.
    pub language_code: Option<String>,
    pub mediawiki: Option<MediaWikiVersion>,
    pub php: Option<PhpVersion>,
    pub time_zone: Option<TimeZone>,
    /// Whether numbers are written in the language's own digits.
    pub translates_numerals: Option<bool>,
    /// Whether titles start with a capital, as they do everywhere but in dictionaries.
    pub is_capitalised: Option<bool>,
    /// Where a number comes twice, the earlier entry wins, and the later name is an alias.
    pub namespaces: Vec<NamespaceFacts>,
    pub aliases: Vec<(String, AliasTarget)>,
    /// Whether the wiki has no aliases but these and its language's.
    pub lists_all_aliases: bool,
    /// By prefix, in lower case.
    pub interwikis: BTreeMap<String, Interwiki>,
    /// The names of all extension tags.
    pub tags: Option<Vec<String>>,
    /// What the configuration says of some tags.
    pub configured_tags: Vec<(String, TagKind)>,
    /// The ids of all parser functions.
    pub function_hooks: Option<Vec<String>>,
    /// The ids of the magic words that take no argument.
    pub variables: Vec<String>,
    /// By id, without the `#` that MediaWiki adds to most functions.
    pub magic_words: BTreeMap<String, Spellings>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct NamespaceFacts {
    pub number: i32,
    pub name: Option<String>,
    /// Its name on every wiki, whatever the language.
    pub canonical_name: Option<String>,
    pub has_subpages: Option<bool>,
    pub is_capitalised: Option<bool>,
    /// Whether its pages count as articles.
    pub is_content: Option<bool>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum AliasTarget {
    Number(i32),
    Name(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TagKind {
    /// Its body is wikitext, and is shown.
    Live,
    /// No call in it runs.
    Inert,
    /// Nothing is known of it.
    Opaque,
}

/// What a prefix such as `fr:` leads to.
#[derive(Clone, Debug)]
pub(crate) struct Interwiki {
    /// With `$1` for the title.
    #[expect(dead_code, reason = "nothing prints links yet")]
    pub url: String,
    /// Whether a call with it gives a page: it allows transclusion, or means this very wiki.
    pub gives_pages: bool,
}

impl NamespaceFacts {
    pub fn named(number: i32, name: impl Into<String>) -> Self {
        Self {
            number,
            name: Some(name.into()),
            ..Self::default()
        }
    }

    pub fn with_subpages(number: i32, has_subpages: bool) -> Self {
        Self {
            number,
            has_subpages: Some(has_subpages),
            ..Self::default()
        }
    }
}

impl SiteFacts {
    /// These facts, and those of `weaker` where these are silent.
    pub fn or(self, weaker: Self) -> Self {
        Self {
            dbname: self.dbname.or(weaker.dbname),
            sitename: self.sitename.or(weaker.sitename),
            server: self.server.or(weaker.server),
            article_path: self.article_path.or(weaker.article_path),
            script_path: self.script_path.or(weaker.script_path),
            script: self.script.or(weaker.script),
            main_page_url: self.main_page_url.or(weaker.main_page_url),
            language_code: self.language_code.or(weaker.language_code),
            mediawiki: self.mediawiki.or(weaker.mediawiki),
            php: self.php.or(weaker.php),
            time_zone: self.time_zone.or(weaker.time_zone),
            translates_numerals: self.translates_numerals.or(weaker.translates_numerals),
            is_capitalised: self.is_capitalised.or(weaker.is_capitalised),
            namespaces: [self.namespaces, weaker.namespaces].concat(),
            aliases: if self.lists_all_aliases {
                self.aliases
            } else {
                [self.aliases, weaker.aliases].concat()
            },
            lists_all_aliases: self.lists_all_aliases || weaker.lists_all_aliases,
            interwikis: weaker
                .interwikis
                .into_iter()
                .chain(self.interwikis)
                .collect(),
            tags: self.tags.or(weaker.tags),
            configured_tags: [self.configured_tags, weaker.configured_tags].concat(),
            function_hooks: self.function_hooks.or(weaker.function_hooks),
            variables: [self.variables, weaker.variables].concat(),
            magic_words: weaker
                .magic_words
                .into_iter()
                .chain(self.magic_words)
                .collect(),
        }
    }
}
