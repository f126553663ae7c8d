//! Keeps page text from acting as markup, one file a language.

pub(super) mod markdown;
pub(super) mod wikitext;
