use crate::evidence::{Fault, Proposal, Run, insert, rule};
use crate::expand::{Evaluation, Source, piece_at};
use crate::expr::{Binary, Calculation, Exact, Node, NodeKind, Number};

rule! {
    /// A comparison, `floor`, `ceil`, `trunc`, `mod` or `fmod` comes out otherwise than in exact
    /// arithmetic.
    ///
    /// Floats are binary, so 4.35 × 100 is a hair below 435. Logarithms, roots and angles are
    /// judged to 80 places. A result that is printed with 14 digits and read again counts with its
    /// true value. A number that underflows to 0 is reported where that changes the result. The
    /// unsafe fix rounds that noise away first.
    ///
    /// ```wikitext reported
    /// {{#ifexpr: 0.1 + 0.2 - 0.3|left over|even}}
    /// {{#expr: floor(4.35 * 100)}}
    /// {{#ifexpr: 1.1 * 3 = 3.3|same|differs}}
    /// {{#expr: floor(ln 1000 / ln 10)}}
    /// {{#expr: (4.35 * 100) mod 100}}
    /// {{#expr: floor({{#expr: 1 / 3}} * 3)}}
    /// {{#expr: 1e-200 * 1e-200 * 1e300}}
    /// ```
    ///
    /// ```wikitext quiet
    /// {{#expr: 0.1 + 0.2}} {{#expr: 1 / 3}} {{#ifexpr: 1e-12|a}} {{#ifexpr: exp -200|a}}
    /// {{#expr: floor(4.35 * 100 round 10)}}
    /// {{#expr: floor(ln 999 / ln 10)}} {{#ifexpr: sqrt 16 = 4|a}} {{#ifexpr: exp -120 > 0|a}}
    /// ```
    name: "rounding-error",
    category: Pitfall,
    severity: Warning,
    looks_at: [Evaluation(check), Evaluation(check_truth), Evaluation(check_underflow)],
    triggers: [Trigger::CALCULATION],
    needs_one_of: [Step, Zero],
}

/// Floats nearer than this share of their size may be equal in exact arithmetic.
const NEAR: f64 = 1e-9;
/// How far back results that were printed and read again are followed.
const MAX_SOURCES: usize = 3;

fn check<'a>(evaluation: &Evaluation<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    let calculation = &evaluation.calculation;
    let nodes = &calculation.nodes;
    // Exact arithmetic is slow, and can differ only on a knife's edge. Floats that land right on
    // one are right, unless the calculation asks for more digits than they have.
    let edge = |node: &Node| edge(node, evaluation);
    let mut edges = nodes.iter().filter_map(edge).peekable();
    edges.peek()?;
    if edges.all(|(left, right)| left == right) && !exceeds_floats(calculation) {
        return None;
    }
    let exact = exact_values(evaluation, run, MAX_SOURCES);
    let (index, node) = nodes.iter().enumerate().find(|(index, node)| {
        edge(node).is_some()
            && node
                .value
                .is_some_and(|value| value.as_float().abs() < 1e14 && exact.differs(*index, value))
    })?;
    let (actual, meant) = (node.value?, Number::Float(exact.nearest(index)?));
    let shown = |value| shown(evaluation, value);
    if calculation.value_if(node, meant, run.php()).map(shown) == evaluation.value().map(shown) {
        return None;
    }
    let (operands, message) = match node.kind {
        NodeKind::Unary(operator, operand) => {
            let value = nodes[operand].value?.full_precision();
            (
                vec![operand],
                format!(
                    "{} gives {actual}, not {meant}, since the computer holds this number as {value}",
                    operator.name()
                ),
            )
        }
        NodeKind::Binary(operator @ (Binary::Mod | Binary::Fmod), left, right) => {
            let (first, second) = (
                nodes[left].value?.full_precision(),
                nodes[right].value?.full_precision(),
            );
            let message = format!(
                "{} gives {actual}, not {meant}, since the computer holds the numbers as {first} and {second}",
                operator.name()
            );
            (vec![left, right], message)
        }
        NodeKind::Binary(_, left, right) => {
            let (first, second) = (
                nodes[left].value?.full_precision(),
                nodes[right].value?.full_precision(),
            );
            (
                vec![left, right],
                format!(
                    "this is {}, not {}, since the computer holds the numbers as {first} and {second}",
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

/// `#ifexpr` takes what is left of a zero for true.
fn check_truth<'a>(evaluation: &Evaluation<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    let value = evaluation.value().filter(|_| evaluation.is_condition)?;
    // A still smaller number is no noise, and may be too small to be told from 0 exactly.
    if !(1e-30..NEAR).contains(&value.as_float().abs()) {
        return None;
    }
    let nodes = &evaluation.calculation.nodes;
    let (result, index) = (nodes.last()?, nodes.len() - 1);
    let is_zero = exact_values(evaluation, run, MAX_SOURCES).nearest(index)? == 0.0;
    is_zero.then(|| {
        let message = format!(
            "this is true, since the computer makes it {}, not quite 0",
            value.full_precision()
        );
        let rounded = evaluation
            .source_of(result.outer.clone())
            .map(|span| Proposal::wrap(evaluation.call_site.document(), span, "(", ") round 10"));
        Fault::of_part(&RULE, evaluation, result.span.clone(), message)
            .help("round first, as in x round 10")
            .propose(rounded)
    })
}

fn check_underflow<'a>(evaluation: &Evaluation<'a>, _: &Run<'a>) -> Option<Fault<'a>> {
    let nodes = &evaluation.calculation.nodes;
    let is_ordinary = |index: usize| {
        nodes[index]
            .value
            .is_some_and(|value| value.is_true() && value.is_finite())
    };
    let node = nodes.iter().find(|node| match node.kind {
        NodeKind::Binary(
            Binary::Times | Binary::Divide | Binary::Power | Binary::TimesTenTo,
            left,
            right,
        ) => node.value == Some(Number::Float(0.0)) && is_ordinary(left) && is_ordinary(right),
        _ => false,
    })?;
    let meant = Number::Float(
        Exact::of(&evaluation.calculation, evaluation.text).nearest(nodes.len() - 1)?,
    );
    let (actual, meant) = (
        shown(evaluation, evaluation.value()?),
        shown(evaluation, meant),
    );
    let message = format!(
        "this is too small for #expr and becomes 0, so the result is {actual}, not {meant}"
    );
    let differs = actual.trim_start_matches('-') != meant.trim_start_matches('-');
    differs.then(|| {
        Fault::of_part(&RULE, evaluation, node.span.clone(), message)
            .help("multiply by the large numbers first")
    })
}

fn shown(evaluation: &Evaluation, value: Number) -> String {
    if evaluation.is_condition {
        value.is_true().to_string()
    } else {
        value.to_string()
    }
}

/// The evaluation that printed a number, if that may have cut it to 14 digits.
fn printer_of(number: &Node, evaluation: &Evaluation) -> Option<usize> {
    const FEWEST_DIGITS: usize = 12;
    if number.kind != NodeKind::Literal || number.token.len() < FEWEST_DIGITS {
        return None;
    }
    let (piece, _) = piece_at(evaluation.input, number.token.start)?;
    let is_whole = piece.text.trim_start_matches('-') == &evaluation.text[number.token.clone()];
    match piece.source {
        Source::Computed(index) if is_whole => Some(index),
        _ => None,
    }
}

fn exact_values(evaluation: &Evaluation, run: &Run, depth: usize) -> Exact {
    Exact::with_operands(&evaluation.calculation, evaluation.text, |number| {
        let source = &run.expansion.evaluations[printer_of(number, evaluation)?];
        Some(exact_values(source, run, depth.checked_sub(1)?))
    })
}

/// The two numbers that decide a node's result, if they are all but equal.
fn edge(node: &Node, evaluation: &Evaluation) -> Option<(f64, f64)> {
    let nodes = &evaluation.calculation.nodes;
    let value = |index: usize| Some(nodes[index].value?.as_float());
    let is_typed = |index: usize| {
        nodes[index].kind == NodeKind::Literal && printer_of(&nodes[index], evaluation).is_none()
    };
    let (left, right) = match node.kind {
        NodeKind::Unary(operator, operand) if operator.drops_fraction() && !is_typed(operand) => {
            (value(operand)?, value(operand)?.round())
        }
        NodeKind::Binary(Binary::Mod, left, _) if !is_typed(left) => {
            (value(left)?, value(left)?.round())
        }
        NodeKind::Binary(Binary::Fmod, left, right) => (
            value(left)?,
            value(left)? - nearest_remainder(node, value(right)?)?,
        ),
        NodeKind::Binary(operator, left, right)
            if operator.is_comparison() && !(is_typed(left) && is_typed(right)) =>
        {
            (value(left)?, value(right)?)
        }
        _ => return None,
    };
    let is_near = (left - right).abs() <= NEAR * left.abs().max(right.abs()).max(1.0);
    // What `fmod` leaves can be lost when it is taken from the number again.
    let is_left_over =
        matches!(node.kind, NodeKind::Binary(Binary::Fmod, ..)) && node.value?.is_true();
    is_near.then_some(if is_left_over {
        (0.0, node.value?.as_float())
    } else {
        (left, right)
    })
}

/// How far the result of `fmod` is from nothing, or from a whole divisor.
fn nearest_remainder(fmod: &Node, divisor: f64) -> Option<f64> {
    let remainder = fmod.value?.as_float().abs();
    Some(remainder.min(divisor.abs() - remainder))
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
        .filter(|operand| {
            operand.kind != NodeKind::Literal || printer_of(operand, evaluation).is_some()
        })
    {
        let source = evaluation.source_of(operand.span.clone())?;
        let binds_looser = match operand.kind {
            NodeKind::Binary(operator, ..) => operator.precedence() < Binary::Round.precedence(),
            _ => false,
        };
        match node.kind {
            _ if binds_looser => {}
            NodeKind::Unary(..) | NodeKind::Binary(Binary::Mod | Binary::Fmod, ..)
                if !operand.is_bracketed() =>
            {
                edits.extend([
                    insert(source.start, "("),
                    insert(source.end, &format!("{rounding})")),
                ])
            }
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
