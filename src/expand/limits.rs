//! MediaWiki's own limits. Past one it prints a complaint in place of the text, so here the text is
//! unknown.

pub(super) const MAX_CALLS: usize = 1_000_000;
pub(super) const MAX_DEPTH: usize = 100;
pub(super) const MAX_BYTES: usize = 2 * 1024 * 1024;
