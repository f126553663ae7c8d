use crate::expand::{Document, FirstArgument, Function, Library};
use crate::expr::NodeKind;
use crate::rules::written::Written;
use crate::rules::{Fault, Proposal};
use crate::wikitext::{Call, Node, Span};

rule! {
    /// A call of `#expr` is an operand of another, where brackets would keep full precision.
    ///
    /// The inner result is cut to 14 digits on its way out. The fix is unsafe, since it can change
    /// the last digits.
    ///
    /// ```wikitext reported
    /// {{#expr: {{#expr: 1 / 3}} * 3}}
    /// ```
    ///
    /// ```wikitext quiet
    /// {{#expr: (1 / 3) * 3}}
    /// {{#ifexpr: 1 < 2|{{#expr: 1 / 3}}}}
    /// ```
    "nested-expr", Pitfall, Note
}

pub(crate) fn check<'a>(
    written: &Written<'a>,
    first: FirstArgument,
    library: &Library,
    faults: &mut Vec<Fault<'a>>,
) {
    let document = written.document;
    let holes = written
        .calculation
        .nodes
        .iter()
        .filter(|node| node.kind == NodeKind::Hole);
    for span in holes.map(|hole| written.skeleton.source(hole.token.clone())) {
        // Digits glued to the call would not survive brackets.
        let Some(Node::Call(inner)) = Node::path_to(first.nodes(written.call), span)
            .next()
            .filter(|node| node.span() == span)
        else {
            continue;
        };
        if let Some(proposal) = brackets(document, inner, library) {
            let fault = Fault::new(
                &RULE,
                document,
                span,
                "this result is cut to 14 digits before it is used",
            );
            faults.push(
                fault
                    .in_call(written.call)
                    .help("write brackets in place of the inner call")
                    .propose([proposal]),
            );
        }
    }
}

/// Brackets in place of a call, if it is one of `#expr`.
pub(crate) fn brackets<'a>(
    document: &'a Document,
    call: &Call,
    library: &Library,
) -> Option<Proposal<'a>> {
    let (_, first) = document
        .function(call, library)
        .filter(|(function, _)| *function == Function::Expr)?;
    let expression = first.span(call).trimmed(document.text());
    let edits = vec![
        (Span::new(call.span.start, expression.start), "(".into()),
        (Span::new(expression.end, call.span.end), ")".into()),
    ];
    Some(Proposal::rewrite(document, call.span, edits))
}
