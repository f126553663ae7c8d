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
}

impl Tags {
    pub fn body_of(&self, name: &str) -> Option<TagBody> {
        let among = |names: &[&str]| names.iter().any(|known| known.eq_ignore_ascii_case(name));
        match name {
            _ if self
                .inert
                .iter()
                .any(|known| known.eq_ignore_ascii_case(name)) =>
            {
                Some(TagBody::Inert)
            }
            _ if name
                .trim_end_matches(|last: char| last.is_ascii_digit())
                .eq_ignore_ascii_case("esc") =>
            {
                Some(TagBody::Escaped)
            }
            _ if among(DETACHED) => Some(TagBody::Detached),
            _ if among(INERT) => Some(TagBody::Inert),
            _ => among(LIVE).then_some(TagBody::Live),
        }
    }
}
