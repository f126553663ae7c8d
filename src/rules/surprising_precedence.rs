use crate::evidence::{Fault, Proposal, Run, WrittenExpression, insert, rule};
use crate::expr::{Binary, Calculation, Node, NodeKind, Unary};

rule! {
    /// `#expr` works this out in another order than mathematics does.
    ///
    /// `-2^2` is `(-2)^2`, `2^3^2` is `(2^3)^2`, and `x round 2 * 100` rounds to 200 places. The
    /// unsafe fix puts in the brackets for the usual reading. If the other one is meant, its
    /// brackets end the warning too.
    ///
    /// ```wikitext reported
    /// {{#expr: -2^2}}
    /// {{#expr: 2^3^2}}
    /// {{#expr: 2/3 round 2 * 100}}
    /// ```
    ///
    /// ```wikitext quiet
    /// {{#expr: (-2)^2}} {{#expr: -2^3}} {{#expr: 5 - 2^2}}
    /// Template:Sign = {{#expr: -1^{{{1}}} }} {{#expr: {{{1}}} round -1 * {{{2}}} }}
    /// Template:Round = {{#expr: {{{1}}} round {{{2}}} + 1}} {{#expr: {{{1}}} round 2 - floor(ln {{{1}}} / ln 10)}}
    /// ```
    name: "surprising-precedence",
    category: Pitfall,
    severity: Warning,
    looks_at: [Expression(check)],
    triggers: [Trigger::CALCULATION],
}

fn check<'a>(written: &WrittenExpression<'a>, _: &Run<'a>) -> Vec<Fault<'a>> {
    let mut faults = Vec::new();
    let nodes = &written.calculation.nodes;
    for (node, operator, left, right) in written.calculation.operations() {
        let (message, usual) = match (operator, left.kind) {
            (Binary::Power, NodeKind::Unary(Unary::Minus, base))
                if !left.is_bracketed() && !is_odd(right) && !is_one(&nodes[base]) =>
            {
                (
                    "the minus is applied before the ^ here: -2^2 gives 4, not -4".into(),
                    nodes[base].outer.start..node.span.end,
                )
            }
            (Binary::Power, NodeKind::Binary(Binary::Power, _, middle)) if !left.is_bracketed() => {
                (
                    "the left ^ is worked out first here: 2^3^2 gives 64, not 512".into(),
                    nodes[middle].outer.start..node.span.end,
                )
            }
            (Binary::Round, _) => match swallowed_digits(written, node, right) {
                Some(digits) => (
                    format!(
                        "round takes all of \"{}\" for the number of decimal places, not just the {}",
                        written.quote(&right.span),
                        written.quote(&digits.span)
                    ),
                    node.span.start..digits.outer.end,
                ),
                None => continue,
            },
            _ => continue,
        };
        let usual = written.source(&usual);
        let proposal = Proposal::rewrite(
            written.document,
            written.source(&node.span),
            vec![insert(usual.start, "("), insert(usual.end, ")")],
        );
        faults.push(
            written
                .fault(&RULE, &node.span, message)
                .help("put in the brackets that are meant")
                .propose([proposal]),
        );
    }
    faults
}

/// `-1^n` can only be meant as an alternating sign, and `-1 * n` as a negation.
fn is_one(number: &Node) -> bool {
    number
        .value
        .is_some_and(|value| value.as_float().abs() == 1.0)
}

/// With an odd exponent both readings agree.
fn is_odd(exponent: &Node) -> bool {
    exponent
        .value
        .is_some_and(|value| value.as_float().abs() % 2.0 == 1.0)
}

/// The typed number of places, if arithmetic that was meant for the result has become part of it.
fn swallowed_digits<'w>(
    written: &'w WrittenExpression,
    round: &Node,
    places: &'w Node,
) -> Option<&'w Node> {
    let Calculation { nodes, .. } = &written.calculation;
    let left_of = |node: &&'w Node| match node.kind {
        NodeKind::Binary(operator, left, _)
            if !node.is_bracketed() && operator.precedence() <= Binary::Times.precedence() =>
        {
            Some(&nodes[left])
        }
        _ => None,
    };
    let digits = std::iter::successors(Some(places), left_of)
        .skip(1)
        .last()?;
    let is_number = |node: &Node| node.kind == NodeKind::Literal;
    let is_negative = match digits.kind {
        NodeKind::Unary(Unary::Minus, number) => is_number(&nodes[number]),
        _ => false,
    };
    if !is_number(digits) && !is_negative {
        return None;
    }
    let operation = written.calculation.ancestors(digits).next()?;
    let text = &written.skeleton.text;
    let is_sum = matches!(
        operation.kind,
        NodeKind::Binary(Binary::Plus | Binary::Minus, ..)
    );
    let mut inside = nodes
        .iter()
        .filter(|node| places.span.contains(&node.token.start));
    let is_constant = inside.all(|node| {
        !matches!(node.kind, NodeKind::Hole | NodeKind::Unary(..)) || std::ptr::eq(node, digits)
    });
    let is_set_apart =
        text[round.token.end..].starts_with(' ') && !text[places.span.clone()].contains(' ');
    // People do compute places by adding and subtracting, and show it by a variable or by their
    // spacing.
    (if is_sum {
        is_constant && !is_set_apart
    } else {
        is_constant || !is_one(digits)
    })
    .then_some(digits)
}
