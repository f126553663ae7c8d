//! Whether a template shows a value as well as calculating with it.

use rustc_hash::FxHashSet;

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
        holders.any(|argument| prints(call_site.document(), argument.name, library))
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

/// Whether a template puts a parameter on the page as it is.
fn prints(template: &Document, name: &str, library: &Library) -> bool {
    struct Printed(FxHashSet<String>);
    let printed = template.memo.get_or_init(|| {
        let mut names = FxHashSet::default();
        add_printed(template, &template.tree.nodes, library, &mut names);
        Printed(names)
    });
    printed.0.contains(name)
}

/// Adds the names of the parameters that these nodes print.
fn add_printed(
    document: &Document,
    nodes: &[Node],
    library: &Library,
    names: &mut FxHashSet<String>,
) {
    for node in nodes {
        let shown_parts: &[Part] = match node {
            Node::Parameter(parameter) => {
                names.insert(parameter.name.span.of(document.text()).trim().into());
                &parameter.arguments
            }
            Node::Call(call) => match document.function(call, library) {
                Some((Function::IfEq, _)) => call.arguments.get(1..).unwrap_or_default(),
                Some((
                    Function::If | Function::IfExpr | Function::IfError | Function::Switch,
                    _,
                )) => &call.arguments,
                Some((Function::Expr, _)) => &[],
                // Any other function or template may hand it on to the page.
                Some((_, first)) => {
                    add_printed(document, first.nodes(call), library, names);
                    &call.arguments
                }
                None if document.nodes_calculate(std::slice::from_ref(node), library) => &[],
                None => &call.arguments,
            },
            Node::Tag(tag) => {
                add_printed(document, &tag.body, library, names);
                &[]
            }
            _ => &[],
        };
        for part in shown_parts {
            add_printed(document, part.value(), library, names);
        }
    }
}
