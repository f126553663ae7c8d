//! A linter for calculations in MediaWiki wikitext.

mod dialect;
mod expr;
mod input;
mod wiki;
