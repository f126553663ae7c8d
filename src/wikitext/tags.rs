//! The extension tags that the parser knows.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

/// What becomes of the calls in a tag's body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TagBody {
    /// They stay text.
    Inert,
    /// They run, but do not see the parameters of the template around them.
    Detached,
    /// They run as anywhere else.
    Live,
    /// They run when a function of ParserPower's has replaced its tokens in them.
    Escaped,
}

const INERT: &[&str] = &[
    "nowiki",
    "pre",
    "syntaxhighlight",
    "source",
    "math",
    "chem",
    "ce",
    "score",
    "timeline",
    "graph",
    "hiero",
    "templatestyles",
    "templatedata",
    "categorytree",
    "charinsert",
    "mapframe",
    "maplink",
    "section",
    "dynamicpagelist",
    "inputbox",
    "html",
    "rss",
    "youtube",
    "dpl",
    "infobox",
];
const DETACHED: &[&str] = &["ref", "references", "gallery"];
const LIVE: &[&str] = &["poem", "indicator", "imagemap", "langconvert", "tabber"];
/// Those of the tags above that most wikis lack.
const RARE: &[&str] = &[
    "tabber",
    "dpl",
    "dynamicpagelist",
    "infobox",
    "html",
    "rss",
    "youtube",
];
/// The Translate extension takes these away before the parser sees them.
const STRIPPED: &[&str] = &["translate", "tvar"];

/// The attributes that are wikitext, each with its tag.
const EXPANDED_ATTRIBUTES: [(&str, &str); 3] = [
    ("gallery", "caption"),
    ("mapframe", "text"),
    ("maplink", "text"),
];

/// Where the value of the attribute that is wikitext lies among a tag's attributes. Its calls do
/// not see the parameters of the template around them.
pub(super) fn expanded_attribute(tag: &str, attributes: &str) -> Option<Range<usize>> {
    static ATTRIBUTE: LazyLock<Option<Regex>> =
        LazyLock::new(|| Regex::new(r#"([^\s=/]+)\s*=\s*(?:"([^"]*)"?|'([^']*)'?|(\S*))"#).ok());
    let (_, wanted) = EXPANDED_ATTRIBUTES
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(tag))?;
    let found = ATTRIBUTE
        .as_ref()?
        .captures_iter(attributes)
        .filter(|found| found[1].eq_ignore_ascii_case(wanted))
        .last()?;
    Some(found.iter().skip(2).flatten().next()?.range())
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Tags {
    /// The wiki's own inert tags, beyond the usual ones.
    pub inert: Vec<String>,
    /// All extension tags of the wiki, where they are known.
    pub installed: Option<Vec<String>>,
}

impl Tags {
    /// None for a name that is no extension tag, and so protects nothing.
    pub fn body_of(&self, name: &str) -> Option<TagBody> {
        match &self.installed {
            _ if is_among(name, &self.inert) => Some(TagBody::Inert),
            None => usual_body_of(name),
            Some(installed) if !is_among(name, installed) || is_among(name, STRIPPED) => None,
            // Nothing says whether calls run in it, and an inert tag causes no finding.
            Some(_) => usual_body_of(name).or(Some(TagBody::Inert)),
        }
    }

    /// Whether this is taken for a tag, though the wiki may well not have it.
    pub fn is_guessed(&self, name: &str) -> bool {
        self.installed.is_none() && is_among(name, RARE) && !is_among(name, &self.inert)
    }
}

fn usual_body_of(name: &str) -> Option<TagBody> {
    let stem = name.trim_end_matches(|last: char| last.is_ascii_digit());
    match name {
        _ if stem.eq_ignore_ascii_case("esc") => Some(TagBody::Escaped),
        _ if is_among(name, DETACHED) => Some(TagBody::Detached),
        _ if is_among(name, INERT) => Some(TagBody::Inert),
        _ => is_among(name, LIVE).then_some(TagBody::Live),
    }
}

fn is_among(name: &str, names: &[impl AsRef<str>]) -> bool {
    names
        .iter()
        .any(|known| known.as_ref().eq_ignore_ascii_case(name))
}
