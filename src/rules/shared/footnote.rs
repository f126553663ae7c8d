//! The edits that take a footnote out of a value.

use crate::evidence::{Proposal, insert};
use crate::expand::Document;
use crate::wikitext::Span;

/// Puts it after the call that it stands in, or else after all of them. `value` says what it
/// spoils.
pub(crate) fn move_footnote<'a>(
    document: &'a Document,
    span: Span,
    value: &str,
) -> Vec<Proposal<'a>> {
    let calls: Vec<_> = document
        .calls_around(span)
        .filter(|call| call.span != span)
        .collect();
    let places = [(calls.last(), "call"), (calls.first(), "outermost call")];
    let moves = places.into_iter().filter_map(|(call, which)| {
        let edits = vec![
            (span, String::new()),
            insert(call?.span.end, span.of(document.text())),
        ];
        Some(Proposal::new(
            document,
            format!("take the footnote out of the {value}, and put it after the {which}"),
            edits,
        ))
    });
    moves.collect()
}
