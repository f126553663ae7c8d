use crate::evidence::{Fault, Proposal, Run, insert, rule};
use crate::expand::Evaluation;
use crate::expr::{Binary, Calculation, Exact, Node, NodeKind, Number};

rule! {
    /// A comparison, `floor`, `ceil` or `trunc` comes out otherwise than in exact arithmetic.
    ///
    /// Floats are binary, so 4.35 × 100 is a hair below 435. The unsafe fix rounds that noise away
    /// first.
    ///
    /// ```wikitext reported
    /// {{#expr: floor(4.35 * 100)}}
    /// {{#ifexpr: 1.1 * 3 = 3.3|same|differs}}
    /// ```
    ///
    /// ```wikitext quiet
    /// {{#expr: 0.1 + 0.2}} {{#expr: 1 / 3}}
    /// {{#expr: floor(4.35 * 100 round 10)}}
    /// ```
    name: "rounding-error",
    category: Pitfall,
    severity: Warning,
    looks_at: [Evaluation(check)],
}

/// Floats nearer than this share of their size may be equal in exact arithmetic.
const NEAR: f64 = 1e-9;

fn check<'a>(evaluation: &Evaluation<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    let calculation = &evaluation.calculation;
    let nodes = &calculation.nodes;
    // Exact arithmetic is slow, and can differ only on a knife's edge. Floats that land right on
    // one are right, unless the calculation asks for more digits than they have.
    let mut edges = nodes
        .iter()
        .filter_map(|node| edge(node, calculation))
        .peekable();
    edges.peek()?;
    if edges.all(|(left, right)| left == right) && !exceeds_floats(calculation) {
        return None;
    }
    let exact = Exact::of(calculation, evaluation.text);
    let (index, node) = nodes.iter().enumerate().find(|(index, node)| {
        edge(node, calculation).is_some()
            && node
                .value
                .is_some_and(|value| value.as_float().abs() < 1e14 && exact.differs(*index, value))
    })?;
    let (actual, meant) = (node.value?, Number::Float(exact.nearest(index)?));
    let shown = |value: Number| {
        if evaluation.is_condition {
            value.is_true().to_string()
        } else {
            value.to_string()
        }
    };
    if calculation.value_if(node, meant, run.php()).map(shown) == evaluation.value().map(shown) {
        return None;
    }
    let (operands, message) = match node.kind {
        NodeKind::Unary(operator, operand) => {
            let value = nodes[operand].value?.full_precision();
            (
                vec![operand],
                format!(
                    "{} gives {actual}, not {meant}, since the float here is {value}",
                    operator.name()
                ),
            )
        }
        NodeKind::Binary(_, left, right) => {
            let (first, second) = (
                nodes[left].value?.full_precision(),
                nodes[right].value?.full_precision(),
            );
            (
                vec![left, right],
                format!(
                    "this is {}, not {}, since the floats are {first} and {second}",
                    actual.is_true(),
                    meant.is_true()
                ),
            )
        }
        _ => return None,
    };
    let fault = Fault::of_part(&RULE, evaluation, node.span.clone(), message);
    Some(
        fault
            .help("round first, as in floor(x round 10)")
            .propose(round_first(evaluation, node, &operands)),
    )
}

/// The two numbers that decide a node's result, if they are all but equal.
fn edge(node: &Node, calculation: &Calculation) -> Option<(f64, f64)> {
    let value = |index: usize| Some(calculation.nodes[index].value?.as_float());
    let is_typed = |index: usize| calculation.nodes[index].kind == NodeKind::Literal;
    let (left, right) = match node.kind {
        NodeKind::Unary(operator, operand) if operator.drops_fraction() && !is_typed(operand) => {
            (value(operand)?, value(operand)?.round())
        }
        NodeKind::Binary(operator, left, right)
            if operator.is_comparison() && !(is_typed(left) && is_typed(right)) =>
        {
            (value(left)?, value(right)?)
        }
        _ => return None,
    };
    ((left - right).abs() <= NEAR * left.abs().max(right.abs()).max(1.0)).then_some((left, right))
}

fn exceeds_floats(calculation: &Calculation) -> bool {
    let sizes = calculation
        .nodes
        .iter()
        .filter_map(|node| Some(node.value?.as_float().abs()))
        .filter(|size| *size > 0.0);
    calculation.nodes.iter().any(|node| node.token.len() > 14)
        || sizes.clone().fold(0.0, f64::max) > 1e12 * sizes.fold(f64::MAX, f64::min)
}

fn round_first<'a>(
    evaluation: &Evaluation<'a>,
    node: &Node,
    operands: &[usize],
) -> Option<Proposal<'a>> {
    let nodes = &evaluation.calculation.nodes;
    let size = nodes
        .iter()
        .filter(|inner| node.span.contains(&inner.token.start))
        .filter_map(|inner| inner.value);
    let digits = size
        .map(|value| value.as_float().abs())
        .fold(1.0, f64::max)
        .log10()
        .ceil() as i32;
    let rounding = format!(" round {}", (13 - digits).clamp(0, 10));
    let mut edits = Vec::new();
    for operand in operands
        .iter()
        .map(|operand| &nodes[*operand])
        .filter(|operand| operand.kind != NodeKind::Literal)
    {
        let source = evaluation.source_of(operand.span.clone())?;
        let binds_looser = match operand.kind {
            NodeKind::Binary(operator, ..) => operator.precedence() < Binary::Round.precedence(),
            _ => false,
        };
        match node.kind {
            _ if binds_looser => {}
            NodeKind::Unary(..) if !operand.is_bracketed() => edits.extend([
                insert(source.start, "("),
                insert(source.end, &format!("{rounding})")),
            ]),
            _ => edits.push(insert(source.end, &rounding)),
        }
    }
    Some(Proposal::rewrite(
        evaluation.call_site.document(),
        evaluation.source_of(node.span.clone())?,
        edits,
    ))
}

#[cfg(test)]
mod tests {
    use crate::testing::{fires, fixed};

    #[test]
    fn every_operator() {
        for text in [
            "1.1*3 != 3.3",
            "1.1*3 <> 3.3",
            "1.1*3 > 3.3",
            "1.1*3 <= 3.3",
            "3.3 < 1.1*3",
            "3.3 >= 1.1*3",
            "ceil(1.1*100)",
            "trunc(4.35*100)",
            "1 + 1e-17 > 1",
        ] {
            fires("rounding-error", &format!("{{{{#expr: {text}}}}}"));
        }
        assert_eq!(
            fixed("{{#expr: floor(4.35*100)}}"),
            ("{{#expr: floor(4.35*100 round 10)}}".into(), false)
        );
    }
}
