//! What the parser must know of a wiki's extension tags.

use std::sync::LazyLock;

use regex::Regex;

use super::Span;

/// Gives the stretches of a tag that are parsed as wikitext, in order. The text is the page's.
pub(crate) type FindWikitext = fn(&str, TagParts) -> Vec<Span>;

#[derive(Clone, Copy, Debug)]
pub(crate) struct TagParts {
    pub attributes: Span,
    pub body: Span,
}

#[derive(Clone, Copy)]
pub(crate) struct TagSyntax {
    /// It is handed on in each [`super::Tag`] of this name.
    pub number: usize,
    pub wikitext: FindWikitext,
    pub decodes_references: bool,
    /// It is taken for a tag, though the wiki may well not have it.
    pub is_guessed: bool,
}

/// The tags of one wiki.
#[derive(Default)]
pub(crate) struct Tags {
    pub by_name: Vec<(String, TagSyntax)>,
    /// The Translate extension takes its marks out of a page before that is parsed.
    pub has_translation_marks: bool,
}

impl Tags {
    /// None for a name that is no extension tag, and so protects nothing.
    pub fn get(&self, name: &str) -> Option<TagSyntax> {
        let entry = (self.by_name.iter()).find(|(known, _)| known.eq_ignore_ascii_case(name));
        entry.map(|(_, syntax)| *syntax)
    }
}

impl TagParts {
    /// Where the value of an attribute lies. Of two with one name, the later counts.
    pub fn attribute(self, name: &str, page: &str) -> Option<Span> {
        let named = self
            .all_attributes(page)
            .filter(|(own, _)| own.eq_ignore_ascii_case(name));
        named.last()?.1
    }

    pub fn attribute_names(self, page: &str) -> impl Iterator<Item = &str> {
        self.all_attributes(page).map(|(name, _)| name)
    }

    fn all_attributes(self, page: &str) -> impl Iterator<Item = (&str, Option<Span>)> {
        static ATTRIBUTE: LazyLock<Option<Regex>> = LazyLock::new(|| {
            Regex::new(r#"([^\s=/]+)(?:\s*=\s*(?:"([^"]*)"?|'([^']*)'?|(\S*)))?"#).ok()
        });
        let text = self.attributes.of(page);
        let found = ATTRIBUTE.iter().flat_map(|it| it.captures_iter(text));
        found.filter_map(move |found| {
            let value = found.iter().skip(2).flatten().next();
            Some((
                found.get(1)?.as_str(),
                value.map(|it| self.attributes.part(it.range())),
            ))
        })
    }
}
