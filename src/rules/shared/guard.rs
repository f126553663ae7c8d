//! Guards, which keep a calculation from running on a value that it cannot take.

use crate::evidence::{Proposal, insert, readable};
use crate::expand::{Document, Library, Role, When};
use crate::wikitext::{Call, Span};

/// The outermost calculation whose expression holds this span. A guard on an inner one would leave
/// it without an operand.
pub(crate) fn calculation_around<'a>(
    document: &'a Document,
    span: Span,
    library: &Library,
) -> Option<&'a Call> {
    document.calls_around(span).find(|call| {
        let function = document.function(call, library);
        call.name.span.contains(span) && function.is_some_and(|(function, _)| function.calculates())
    })
}

/// Puts each of some calls, which are in order and apart, into a branch that starts with `opening`.
/// None if an "else" is too long to write twice.
pub(crate) fn guard<'a>(
    document: &'a Document,
    calls: &[&Call],
    opening: &str,
    library: &Library,
) -> Option<Proposal<'a>> {
    const LONGEST_ELSE: usize = 200;
    let mut elses = calls
        .iter()
        .filter_map(|call| kept_else(document, call, library));
    if elses.any(|otherwise| otherwise.len() > LONGEST_ELSE) {
        return None;
    }
    let closing = |call: &Call| match kept_else(document, call, library) {
        Some(otherwise) => format!("|{otherwise}}}}}"),
        None => "}}".to_owned(),
    };
    let edits = calls.iter().flat_map(|call| {
        [
            insert(call.span.start, opening),
            insert(call.span.end, &closing(call)),
        ]
    });
    let which = if calls.len() == 1 {
        "the call"
    } else {
        "each call"
    };
    let ending = closing(calls.first()?);
    let message = format!(
        "put {which} inside a test: {} … {}",
        readable(opening),
        readable(&ending)
    );
    Some(Proposal::new(document, message, edits.collect()))
}

/// The "else" of the call itself, or of the branch whose whole "then" it is.
fn kept_else<'a>(document: &'a Document, call: &Call, library: &Library) -> Option<&'a str> {
    let text = document.text();
    let else_of = |branch: &Call| {
        let (function, _) = document.function(branch, library)?;
        let arm = branch
            .arguments
            .get(1)
            .filter(|_| matches!(function.role(1), Role::Branch(When::Filled | When::True)))?;
        Some(arm.span.trimmed(text).of(text)).filter(|arm| !arm.is_empty())
    };
    let is_its_then = |branch: &&Call| {
        branch
            .arguments
            .first()
            .is_some_and(|arm| arm.span.trimmed(text) == call.span)
    };
    else_of(call).or_else(|| {
        document
            .calls_around(call.span)
            .find(is_its_then)
            .and_then(else_of)
    })
}
