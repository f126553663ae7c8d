//! Whether a template shows a value as well as calculating with it.

use crate::evidence::Failure;
use crate::expand::{CallSite, Document, Frame, Function, Library, Piece};
use crate::wikitext::{Node, Part, Span};

/// Whether any template on the way to a calculation prints the argument that holds a piece.
pub(crate) fn is_also_printed<'a>(
    calculation: CallSite<'a>,
    is_wanted: impl Fn(&Piece<'a>) -> bool,
    library: &Library,
) -> bool {
    calculation.chain().any(|call_site| {
        let arguments = call_site.frame.arguments().iter();
        let mut holders = arguments.filter(|argument| {
            argument
                .value
                .get()
                .is_some_and(|value| value.iter().any(&is_wanted))
        });
        holders.any(|argument| {
            prints(
                call_site.document(),
                &call_site.document().tree.nodes,
                argument.name,
                library,
            )
        })
    })
}

/// Whether a template on the way to a failing calculation prints this typed text.
pub(crate) fn is_shown_elsewhere<'a>(
    failure: &Failure<'_, 'a>,
    frame: &'a Frame<'a>,
    span: Span,
) -> bool {
    let holds_text = |piece: &Piece<'a>| {
        piece
            .typed()
            .is_some_and(|(typed_in, typed)| std::ptr::eq(typed_in, frame) && typed.contains(span))
    };
    is_also_printed(failure.evaluation.call_site, holds_text, failure.library())
}

/// Whether these nodes put a parameter on the page as it is.
fn prints(document: &Document, nodes: &[Node], name: &str, library: &Library) -> bool {
    let any_prints = |parts: &[Part]| {
        parts
            .iter()
            .any(|part| prints(document, part.value(), name, library))
    };
    nodes.iter().any(|node| match node {
        Node::Parameter(parameter) => {
            parameter.name.span.of(document.text()).trim() == name
                || any_prints(&parameter.arguments)
        }
        Node::Call(call) => match document.function(call, library) {
            Some((Function::IfEq, _)) => any_prints(call.arguments.get(1..).unwrap_or_default()),
            Some((Function::If | Function::IfExpr | Function::IfError | Function::Switch, _)) => {
                any_prints(&call.arguments)
            }
            Some((Function::Expr, _)) => false,
            // Any other function or template may hand it on to the page.
            Some((_, first)) => {
                prints(document, first.nodes(call), name, library) || any_prints(&call.arguments)
            }
            None => {
                !document.nodes_calculate(std::slice::from_ref(node), library)
                    && any_prints(&call.arguments)
            }
        },
        Node::Tag(tag) => prints(document, &tag.body, name, library),
        _ => false,
    })
}
