//! A linter for calculations in MediaWiki wikitext.

mod dialect;
mod input;
