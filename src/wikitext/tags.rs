//! The extension tags that the parser knows.

/// What becomes of the calls in a tag's body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TagBody {
    /// They stay text.
    Inert,
    /// They run, but do not see the parameters of the template around them.
    Detached,
    /// They run as anywhere else.
    Live,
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
            _ if among(DETACHED) => Some(TagBody::Detached),
            _ if among(INERT) => Some(TagBody::Inert),
            _ => among(LIVE).then_some(TagBody::Live),
        }
    }
}
