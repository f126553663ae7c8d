use crate::evidence::{Fault, Proposal, Run, WrittenExpression, rule};
use crate::expr::{Binary, Node, NodeKind, Unary};

rule! {
    /// A fraction is typed as an operand of `mod`, which drops it.
    ///
    /// `9.5 mod 2.5` is `9 mod 2`. The unsafe fix is `fmod`, which keeps fractions. A fraction that
    /// is computed or passed in is not reported, since `mod` is often used to drop one.
    ///
    /// ```wikitext reported
    /// {{#expr: 9.5 mod 2.5}}
    /// Template:Phase = {{#expr: {{{1}}} mod 29.53}}
    /// ```
    ///
    /// ```wikitext quiet
    /// {{#expr: (12.58 * 60) mod 60}} {{#expr: 9.0 mod 2}}
    /// ```
    name: "truncating-mod",
    category: Pitfall,
    severity: Warning,
    looks_at: [Expression(check)],
    triggers: [Trigger::CALCULATION],
}

fn check<'a>(written: &WrittenExpression<'a>, _: &Run<'a>) -> Vec<Fault<'a>> {
    let mut faults = Vec::new();
    let nodes = &written.calculation.nodes;
    let is_typed_fraction = |node: &&Node| {
        let number = if let NodeKind::Unary(Unary::Minus | Unary::Plus, number) = node.kind {
            &nodes[number]
        } else {
            *node
        };
        number.kind == NodeKind::Literal && number.value.is_some_and(|value| value.has_fraction())
    };
    for (node, _, left, right) in written
        .calculation
        .operations()
        .filter(|(_, operator, ..)| *operator == Binary::Mod)
    {
        let Some(fraction) = [left, right].into_iter().find(is_typed_fraction) else {
            continue;
        };
        let edit = (written.source(&node.token), "fmod".into());
        let fault = written.fault(
            &RULE,
            &node.span,
            format!(
                "mod drops the fraction of {}",
                written.quote(&fraction.span)
            ),
        );
        faults.push(fault.help("use fmod").propose([Proposal::rewrite(
            written.document,
            written.source(&node.span),
            vec![edit],
        )]));
    }
    faults
}
