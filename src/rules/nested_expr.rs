use super::shared::brackets_for_call;
use crate::evidence::{Fault, Run, WrittenExpression, rule};
use crate::expr::NodeKind;
use crate::wikitext::Node;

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
        if let Some(proposal) = brackets_for_call(document, inner, run.library()) {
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
    faults
}
