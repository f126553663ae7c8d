//! Whether a template shows a value as well as calculating with it.

use rustc_hash::FxHashSet;

use crate::evidence::Failure;
use crate::expand::{CallSite, Document, Frame, Library, Piece, Role};
use crate::wikitext::{Call, Node, Part, Span};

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
        let shown: Vec<&[Node]> = match node {
            Node::Parameter(parameter) => {
                names.insert(parameter.name.span.of(document.text()).trim().into());
                parameter.arguments.iter().map(Part::value).collect()
            }
            Node::Call(call) => shown_arguments(document, call, library),
            Node::Tag(tag) => {
                let uses = document.arguments_used_by(tag, library).into_iter();
                names.extend(uses.filter(|it| it.opens.is_none()).map(|it| it.name));
                vec![&tag.body]
            }
            Node::Text(_) | Node::TooDeep(_) => continue,
        };
        for nodes in shown {
            add_printed(document, nodes, library, names);
        }
    }
}

/// The arguments that a call may hand on to the page.
fn shown_arguments<'a>(document: &Document, call: &'a Call, library: &Library) -> Vec<&'a [Node]> {
    let others = call.arguments.iter().map(Part::value);
    let Some((function, first)) = document.function(call, library) else {
        // A template on the way to the calculation is asked itself.
        let calculates = document.effects_of_call(call, library).may_calculate();
        return others.filter(|_| !calculates).collect();
    };
    let is_only_judged = |number| {
        matches!(
            function.role(number),
            Role::Expression | Role::Condition | Role::Compared | Role::Tried | Role::Unused
        )
    };
    let all = [first.nodes(call)].into_iter().chain(others).enumerate();
    all.filter_map(|(number, nodes)| (!is_only_judged(number)).then_some(nodes))
        .collect()
}
