//! The edit that makes an `#ifeq` of a branch that compares two texts.

use crate::evidence::Proposal;
use crate::expand::Document;
use crate::wikitext::{Call, Span};

/// For `!=` the arms change places.
pub(crate) fn as_ifeq<'a>(
    document: &'a Document,
    call: &Call,
    sides: [Span; 2],
    is_equal: bool,
) -> Proposal<'a> {
    let text = document.text();
    let arm = |number: usize| {
        call.arguments
            .get(number)
            .map_or("", |arm| arm.span.of(text))
    };
    let [left, right] = sides.map(|side| side.of(text));
    let head = format!("{{{{#ifeq: {left}|{right}");
    let edit = if is_equal {
        (Span::new(call.span.start, call.name.span.end), head)
    } else {
        (call.span, format!("{head}|{}|{}}}}}", arm(1), arm(0)))
    };
    Proposal::rewrite(document, call.span, vec![edit])
}
