use crate::evidence::{Fault, Proposal, Run, rule};
use crate::expand::{Evaluation, Reach};
use crate::expr::{Binary, Node, NodeKind};

rule! {
    /// `div` gives a fraction: it is the same as `/`, not integer division.
    ///
    /// The unsafe fix is `floor(…)`. If the fraction is wanted, write `/`.
    ///
    /// ```wikitext reported
    /// {{#expr: 30 div 7}}
    /// ```
    ///
    /// ```wikitext quiet
    /// {{#expr: 28 div 7}} {{#expr: floor(30 div 7)}} {{#expr: 30 div 7 round 2}}
    /// ```
    name: "fractional-div",
    category: Pitfall,
    severity: Warning,
    looks_at: [Evaluation(check)],
    triggers: [Trigger::CALCULATION],
    needs_one_of: [Div],
}

fn check<'a>(evaluation: &Evaluation<'a>, _: &Run<'a>) -> Option<Fault<'a>> {
    let calculation = &evaluation.calculation;
    let rounds = |node: &Node| match node.kind {
        NodeKind::Unary(operator, _) => operator.drops_fraction(),
        NodeKind::Binary(operator, ..) => matches!(operator, Binary::Round | Binary::Mod),
        _ => false,
    };
    let (node, ..) = calculation.operations().find(|(node, operator, ..)| {
        *operator == Binary::Div
            && node.value.is_some_and(|value| value.has_fraction())
            && !calculation.ancestors(node).any(rounds)
    })?;
    // Whatever reads the result may round it.
    if evaluation.reach == Reach::Dropped && !evaluation.is_condition {
        return None;
    }
    let proposal = evaluation
        .source_of(node.span.clone())
        .map(|span| Proposal::wrap(evaluation.call_site.document(), span, "floor(", ")"));
    let fault = Fault::of_part(
        &RULE,
        evaluation,
        node.span.clone(),
        format!(
            "div gives {}: it keeps the fraction, just as / does",
            node.value?
        ),
    );
    Some(
        fault
            .help("put it inside floor(…), or use / if the fraction is wanted")
            .propose(proposal),
    )
}
