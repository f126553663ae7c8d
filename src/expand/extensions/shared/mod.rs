//! What several extensions need.

mod clock;
mod generate;
mod html;
mod list;
mod markers;
mod pattern;
mod php;
mod rerun;
mod rewrite;
mod splice;

pub(super) use html::{escape_html, red};
pub(super) use list::Needle;
pub(super) use markers::{outside_markers, without_markers};
pub(super) use php::{has_disputed_capital, php_range};

use crate::expand::expander::{Attempt, Called};
use crate::expand::{Prints, Reason, TagUse};
use crate::memo::Memo;
use crate::wikitext::{Span, Tag, TagParts};

/// The `run` of a function that is not computed here.
pub(super) fn not_computed(call: Called) -> Attempt {
    match call.function.prints() {
        Prints::Unknown(reason) => Err(reason.into()),
        _ => Err(Reason::Unsupported.into()),
    }
}

/// The `wikitext` of a tag that has none.
pub(super) fn nothing(_: &str, _: TagParts) -> Vec<Span> {
    Vec::new()
}

/// The `wikitext` of a tag whose body is all that.
pub(super) fn whole_body(_: &str, parts: TagParts) -> Vec<Span> {
    vec![parts.body]
}

/// The `uses` of a tag that reads no argument by itself.
pub(super) fn no_arguments(_: &Memo, _: &str, _: &Tag) -> Vec<TagUse> {
    Vec::new()
}
