//! The names that one wiki has for the functions, magic words and tags of the table.

mod lookup;
mod tables;
mod tags;

use rustc_hash::FxHashMap;

use self::lookup::Lookup;
use self::tables::ById;
use super::Function;
use super::signature::{Signatures, TagSignature};
use crate::wiki::{Site, Spellings};
use crate::wikitext::{Tag, Tags};

pub(crate) struct Vocabulary {
    functions: Lookup<Function>,
    variables: Lookup<Function>,
    by_id: ById,
    unlisted: Unlisted,
    words: FxHashMap<&'static str, Spellings>,
    pub(super) tags: Tags,
    tag_signatures: Vec<&'static TagSignature>,
}

/// What a `#name` is that neither the language nor siteinfo has.
enum Unlisted {
    /// Nothing says which extensions the wiki has.
    OfAnyExtension,
    /// Siteinfo lists the functions, but not their names in the wiki's language.
    MaybeLocalName,
    Text,
}

impl Vocabulary {
    pub(super) fn new(site: &Site, signatures: &Signatures) -> Self {
        let by_id = ById::new(&signatures.functions);
        Self {
            functions: tables::functions(site, &by_id),
            variables: tables::variables(site, &by_id),
            by_id,
            unlisted: match site.facts.function_hooks {
                None => Unlisted::OfAnyExtension,
                Some(_) if site.facts.magic_words.is_empty() && !site.is_english() => {
                    Unlisted::MaybeLocalName
                }
                Some(_) => Unlisted::Text,
            },
            words: tables::words(site),
            tags: tags::of_wiki(&site.facts, &signatures.tags),
            tag_signatures: signatures.tags.clone(),
        }
    }

    /// `name` is what stands before the colon. Any other `#name` belongs to an extension, unless
    /// siteinfo rules that out.
    pub fn function(&self, name: &str) -> Option<Function> {
        self.functions.get(name).or_else(|| {
            let id = name.strip_prefix('#');
            let id = id.filter(|id| !id.is_empty() && !id.contains(char::is_whitespace))?;
            let function = self.by_id.hook(id)?;
            match self.unlisted {
                Unlisted::OfAnyExtension => Some(function),
                Unlisted::MaybeLocalName => (!function.is_computed()).then_some(function),
                Unlisted::Text => None,
            }
        })
    }

    /// A magic word that takes no colon.
    pub fn variable(&self, name: &str) -> Option<Function> {
        self.variables.get(name)
    }

    pub(super) fn tag(&self, tag: &Tag) -> &'static TagSignature {
        self.tag_signatures[tag.number]
    }

    pub(super) fn tag_named(&self, name: &str) -> Option<&'static TagSignature> {
        Some(self.tag_signatures[self.tags.get(name)?.number])
    }

    /// Each tag of the wiki, with its name.
    pub(super) fn all_tags(&self) -> impl Iterator<Item = (&str, &'static TagSignature)> {
        let tags = self.tags.by_name.iter();
        tags.map(|(name, syntax)| (name.as_str(), self.tag_signatures[syntax.number]))
    }

    pub fn spellings(&self, word: &str) -> &[String] {
        self.words
            .get(word)
            .map_or(&[], |spellings| &spellings.names)
    }

    /// Whether the text is one spelling of a word such as `default` or `rawsuffix`.
    pub fn is(&self, word: &str, text: &str) -> bool {
        self.after(word, text) == Some("")
    }

    /// The text without a word such as `safesubst` at its start.
    pub fn after<'a>(&self, word: &str, text: &'a str) -> Option<&'a str> {
        let spellings = self.words.get(word)?;
        spellings.names.iter().find_map(|name| {
            let (start, rest) = text.split_at_checked(name.len())?;
            (start == name || spellings.any_case && small(start).eq(small(name))).then_some(rest)
        })
    }
}

fn small(text: &str) -> impl Iterator<Item = char> {
    text.chars().flat_map(char::to_lowercase)
}
