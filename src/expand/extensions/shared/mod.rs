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

pub(super) use html::{escape_html, red};
pub(super) use list::Needle;
pub(super) use markers::{outside_markers, without_markers};
pub(super) use php::{has_disputed_capital, php_range};

use crate::expand::expander::{Attempt, Called};
use crate::expand::{Prints, Reason};
use crate::wikitext::{Span, TagParts};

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
