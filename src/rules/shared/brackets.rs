//! The edit that joins an inner calculation with the one that reads it.

use crate::evidence::Proposal;
use crate::expand::functions::EXPR;
use crate::expand::{Document, Library};
use crate::wikitext::{Call, Span};

/// Brackets in place of a call, if it is one of `#expr`.
pub(crate) fn brackets_for_call<'a>(
    document: &'a Document,
    call: &Call,
    library: &Library,
) -> Option<Proposal<'a>> {
    let first = document.call_of(call, &EXPR, library)?;
    let expression = first.span(call).trimmed(document.text());
    let edits = vec![
        (Span::new(call.span.start, expression.start), "(".into()),
        (Span::new(expression.end, call.span.end), ")".into()),
    ];
    Some(Proposal::rewrite(document, call.span, edits))
}
