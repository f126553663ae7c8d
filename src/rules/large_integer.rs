use crate::evidence::{Fault, Run, readable, rule};
use crate::expand::Evaluation;
use crate::expr::{Binary, Exact, NodeKind, Number, PhpVersion, Unary};

rule! {
    /// An integer is too large: `trunc` or `mod` wraps it around, or a float cannot keep its
    /// digits.
    ///
    /// Integers end just below 2^63. A typed number is a float, which keeps every integer only up
    /// to 2^53, or about 16 digits. There is no fix: split the number, or compare it as text.
    ///
    /// ```wikitext reported
    /// {{#expr: trunc(2^63)}}
    /// {{#ifexpr: 12345678901234567 = 12345678901234568|same|differs}}
    /// {{#expr: 12345678901234567 mod 10}}
    /// {{#expr: trunc floor(trunc 2^trunc 62 - trunc 1)}}
    /// ```
    ///
    /// ```wikitext quiet
    /// {{#expr: trunc(2^62)}}
    /// {{#expr: 12345678901234567 / 1000000 round 0}}
    /// ```
    name: "large-integer",
    category: Pitfall,
    severity: Warning,
    looks_at: [Evaluation(check)],
    triggers: [Trigger::CALCULATION],
    needs_one_of: [HugeValue],
}

const FEWEST_LOST_DIGITS: usize = 16;

fn check<'a>(evaluation: &Evaluation<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    let is_large = |value: Number| value.as_float().abs() >= Number::FLOAT_EXACT_LIMIT as f64;
    let any_large = evaluation
        .calculation
        .nodes
        .iter()
        .any(|node| node.value.is_some_and(is_large));
    any_large
        .then(|| {
            wrapped(evaluation, run.php())
                .or_else(|| too_many_digits(evaluation))
                .or_else(|| made_a_float(evaluation))
        })
        .flatten()
}

fn wrapped<'a>(evaluation: &Evaluation<'a>, php: PhpVersion) -> Option<Fault<'a>> {
    let calculation = &evaluation.calculation;
    calculation.nodes.iter().find_map(|node| {
        let value = |index: usize| calculation.nodes[index].value;
        let (operand, unwrapped) = match node.kind {
            NodeKind::Unary(Unary::Trunc, operand) => (value(operand)?, value(operand)?),
            NodeKind::Binary(Binary::Mod, left, right) => {
                let (left, right) = (value(left)?, value(right)?);
                (
                    if left.wraps() { left } else { right },
                    Number::Float(left.as_float().trunc() % right.as_float().trunc()),
                )
            }
            _ => return None,
        };
        let meant = operand
            .wraps()
            .then(|| calculation.value_if(node, unwrapped, php))?;
        let message = format!(
            "{operand} is too large for a whole number, and turns into {}",
            operand.truncated()
        );
        let changes_result =
            meant.map(Number::as_float) != evaluation.value().map(Number::as_float);
        changes_result.then(|| {
            Fault::of_part(&RULE, evaluation, node.span.clone(), message)
                .help("use floor or fmod, which take larger numbers")
        })
    })
}

fn too_many_digits<'a>(evaluation: &Evaluation<'a>) -> Option<Fault<'a>> {
    let nodes = &evaluation.calculation.nodes;
    let exact = Exact::of(&evaluation.calculation, evaluation.text);
    let (index, literal) = nodes.iter().enumerate().find(|(index, node)| {
        let is_long = node.kind == NodeKind::Literal && node.token.len() >= FEWEST_LOST_DIGITS;
        is_long
            && exact.whole(*index).is_some()
            && node.value.is_some_and(|value| exact.differs(*index, value))
    })?;
    let changes_result = changes_result(evaluation, &exact)?;
    let message = format!(
        "{} has too many digits for #expr, which makes it {:.0}",
        exact.whole(index)?,
        literal.value?.as_float()
    );
    let fault = Fault::of_part(&RULE, evaluation, literal.token.clone(), readable(&message));
    changes_result.then(|| fault.help("split the number, or compare it as text with #ifeq"))
}

fn made_a_float<'a>(evaluation: &Evaluation<'a>) -> Option<Fault<'a>> {
    let nodes = &evaluation.calculation.nodes;
    let (integer, parent) =
        nodes
            .iter()
            .find_map(|node| match (node.value?, &nodes[node.parent?]) {
                (Number::Integer(integer), parent)
                    if matches!(parent.value?, Number::Float(_))
                        && integer as f64 as i128 != i128::from(integer) =>
                {
                    Some((integer, parent))
                }
                _ => None,
            })?;
    let message = format!(
        "this loses the last digits of {integer}, and makes it {:.0}",
        integer as f64
    );
    let fault = Fault::of_part(&RULE, evaluation, parent.span.clone(), message);
    let exact = Exact::of(&evaluation.calculation, evaluation.text);
    changes_result(evaluation, &exact)?.then(|| fault.help("keep all digits: put every number inside trunc(…), and leave out floor, ceil and round"))
}

fn changes_result(evaluation: &Evaluation, exact: &Exact) -> Option<bool> {
    let (result, value) = (evaluation.calculation.nodes.len() - 1, evaluation.value()?);
    Some(match value {
        _ if evaluation.is_condition => (exact.nearest(result)? != 0.0) != value.is_true(),
        Number::Integer(_) => exact.differs(result, value),
        Number::Float(float) => (exact.nearest(result)? - float).abs() > float.abs() * 1e-13,
    })
}
