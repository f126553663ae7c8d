use super::shared::brackets_for_call;
use crate::evidence::{Fault, Landing, Run, Skeleton, WrittenExpression, rule};
use crate::expand::Document;
use crate::expr::{Binary, Calculation, NodeKind, Unary};
use crate::wikitext::{Call, Node};

rule! {
    /// A call of `#expr` is an operand of another, where brackets would keep full precision.
    ///
    /// The inner result is cut to 14 digits on its way out. The fix is unsafe, since it can change
    /// the last digits. A result with no digits to lose is not reported, nor is one that ends in an
    /// attribute.
    ///
    /// ```wikitext reported
    /// {{#expr: {{#expr: 1 / 3}} * 3}}
    /// ```
    ///
    /// ```wikitext quiet
    /// {{#expr: (1 / 3) * 3}} {{#expr: {{#expr: 2 > 1}} + {{#expr: 1 / 4}} }}
    /// {{#ifexpr: 1 < 2|{{#expr: 1 / 3}}}}
    /// ```
    name: "nested-expr",
    category: Pitfall,
    severity: Note,
    looks_at: [Expression(check)],
    triggers: [Trigger::CALCULATION],
}

fn check<'a>(written: &WrittenExpression<'a>, run: &Run<'a>) -> Vec<Fault<'a>> {
    let mut faults = Vec::new();
    let document = written.document;
    let holes = written
        .calculation
        .nodes
        .iter()
        .filter(|node| node.kind == NodeKind::Hole);
    for span in holes.map(|hole| written.skeleton.source(hole.token.clone())) {
        // Digits glued to the call would not survive brackets.
        let Some(Node::Call(inner)) = Node::path_to(written.first.nodes(written.call), span)
            .next()
            .filter(|node| node.span() == span)
        else {
            continue;
        };
        if let Some(proposal) = brackets_for_call(document, inner, run.library())
            && may_lose_digits(document, inner, run)
            && !is_in_markup(written, run)
        {
            let fault = Fault::new(
                &RULE,
                document,
                span,
                "this result is cut to 14 digits before it is used",
            );
            faults.push(
                fault
                    .in_call(written.call)
                    .help("use brackets in place of the inner call")
                    .propose([proposal]),
            );
        }
    }
    faults
}

/// A comparison, a rounded number and a sum of typed ones have no digits to lose.
fn may_lose_digits(document: &Document, call: &Call, run: &Run) -> bool {
    let read = |(_, first)| Skeleton::with_holes(document, call, first).reads_as(run.php());
    let Some(Calculation { nodes, .. }) = document.function(call, run.library()).and_then(read)
    else {
        return false;
    };
    let mut is_long: Vec<bool> = Vec::new();
    for node in &nodes {
        is_long.push(match (node.value, node.kind) {
            (Some(value), _) => value.to_string().parse() != Ok(value.as_float()),
            (_, NodeKind::Unary(Unary::Plus | Unary::Minus | Unary::Abs, operand)) => {
                is_long[operand]
            }
            (_, NodeKind::Unary(operator, _)) => {
                !operator.drops_fraction() && operator != Unary::Not
            }
            (
                _,
                NodeKind::Binary(
                    Binary::Plus | Binary::Minus | Binary::Times | Binary::Fmod,
                    left,
                    right,
                ),
            ) => is_long[left] || is_long[right],
            (_, NodeKind::Binary(operator, ..)) => {
                matches!(operator, Binary::Divide | Binary::Div | Binary::Power)
            }
            _ => false,
        });
    }
    is_long.pop().unwrap_or(false)
}

fn is_in_markup(written: &WrittenExpression, run: &Run) -> bool {
    let mut evaluations = run.expansion.evaluations.iter();
    let own = evaluations.find(|it| std::ptr::eq(it.call_site.call, written.call));
    own.is_some_and(|evaluation| run.landing(evaluation) == Some(Landing::Markup))
}
