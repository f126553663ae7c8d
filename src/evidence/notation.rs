//! Text that may be in some function's own notation, and so need not mean what wikitext does.

use crate::expand::{Document, Effects, Head, Library};
use crate::wikitext::{Call, Node, Span};

/// Whether a span lies in the arguments of a function that exprlint does not compute.
pub(crate) fn may_have_own_notation(document: &Document, span: Span, library: &Library) -> bool {
    let calls = Node::path_to(&document.tree.nodes, span).filter_map(|node| match node {
        Node::Call(call) => Some(call),
        _ => None,
    });
    calls
        .filter_map(|call| uncomputed_arguments(document, call, library))
        .any(|arguments| arguments.contains(span))
}

fn uncomputed_arguments(document: &Document, call: &Call, library: &Library) -> Option<Span> {
    let runs_unknown_code =
        || (document.own_effects_of(call, library)).contains(Effects::RUNS_UNKNOWN_CODE);
    let start = match document.head(call, library) {
        Head::Function(function, first) if !function.is_computed() || runs_unknown_code() => {
            first.text.start
        }
        // A function whose name is put together may be any.
        Head::Computed => {
            let name = call.name.span.trimmed(document.text());
            let colon = name.of(document.text()).strip_prefix('#')?.find(':')?;
            name.start + "#".len() + colon + ":".len()
        }
        _ => return None,
    };
    Some(Span::new(start, call.span.end - "}}".len()))
}
