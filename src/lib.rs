//! A linter for calculations in MediaWiki wikitext.

mod dialect;
mod expand;
mod expr;
mod input;
mod wiki;
mod wikitext;
