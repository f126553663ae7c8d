use super::shared::{calculation_around, guard};
use crate::evidence::{Culprit, Failure, Fault, Run, rule};
use crate::expr::{Binary, ErrorKind, NodeKind};

rule! {
    /// A calculation divides by zero, or takes `ln`, `sqrt`, `asin` or `acos` of a number out of
    /// range.
    ///
    /// `mod` drops the fractions of both sides first, so a divisor between -1 and 1 is zero to it.
    /// The fix is a guard that shows the call's "else", or nothing, for such a value. It is unsafe,
    /// since something else may be wanted there.
    ///
    /// ```wikitext reported
    /// Template:Density = {{#expr: {{{people}}} / {{{area}}} round 1}}
    /// {{Density|people=500|area=0}}
    /// {{#expr: 6 mod 0.25}}
    /// {{#expr: sqrt -1}}
    /// ```
    ///
    /// ```wikitext quiet
    /// Template:Density = {{#ifexpr: {{{area}}} > 0|{{#expr: {{{people}}} / {{{area}}} }}|?}}
    /// {{Density|people=500|area=0}}
    /// {{#iferror: {{#expr: 1/0}}|none}}
    /// ```
    name: "math-error",
    category: Error,
    severity: Error,
    looks_at: [Failure(check)],
    triggers: [Trigger::CALCULATION],
    traits: [CausedByArguments],
}

fn check<'a>(failure: &Failure<'_, 'a>, _: &Run<'a>) -> Option<Fault<'a>> {
    let evaluation = failure.evaluation;
    let nodes = &evaluation.calculation.nodes;
    let node = nodes
        .last()
        .filter(|_| failure.error.kind.is_mathematical())?;
    let (NodeKind::Unary(_, operand) | NodeKind::Binary(_, _, operand)) = node.kind else {
        return None;
    };
    let value = nodes[operand].value?;
    let (message, condition) = match (&failure.error.kind, node.kind) {
        (_, NodeKind::Binary(Binary::Mod, ..)) if value.is_true() => (
            format!("mod cuts its divisor {value} down to zero"),
            ("trunc(", ") != 0"),
        ),
        (ErrorKind::DivisionByZero, _) => ("this divides by zero".into(), ("(", ") != 0")),
        (ErrorKind::LogarithmOfNonPositive, _) => (
            format!("ln needs a number above zero, not {value}"),
            ("(", ") > 0"),
        ),
        (ErrorKind::OutsideUnitRange(name), _) => (
            format!("{name} needs a number from -1 to 1, not {value}"),
            ("abs(", ") <= 1"),
        ),
        _ => (
            format!("sqrt needs zero or more, not {value}"),
            ("(", ") >= 0"),
        ),
    };
    let (document, call) = (evaluation.call_site.document(), evaluation.call_site.call);
    let source = evaluation.source_of(nodes[operand].span.clone());
    let fault = match failure.culprit {
        Culprit::Typed {
            frame,
            token,
            is_argument: true,
            ..
        } => {
            return Some(failure.fault(&RULE, frame.document, token, message));
        }
        _ => {
            let operation = evaluation.source_of(node.token.start..nodes[operand].outer.end);
            failure.fault(&RULE, document, operation.unwrap_or(call.span), message)
        }
    };
    // A guard on a constant would only hide the calculation for good.
    let Some(operand) = source
        .map(|span| span.of(document.text()))
        .filter(|text| text.contains("{{"))
    else {
        let is_mod = matches!(node.kind, NodeKind::Binary(Binary::Mod, ..)) && value.is_true();
        return Some(fault.help(if is_mod {
            "use fmod, which keeps fractions"
        } else {
            "correct the number, or put the call inside #iferror"
        }));
    };
    let opening = format!("{{{{#ifexpr: {}{operand}{}|", condition.0, condition.1);
    let guarded = calculation_around(document, call.span, failure.library()).unwrap_or(call);
    let proposal = guard(document, &[guarded], &opening, failure.library());
    Some(
        fault
            .advise("pass a number that it can calculate with")
            .propose(proposal),
    )
}

#[cfg(test)]
mod tests {
    use crate::testing::{Case, fixed};

    #[test]
    fn a_function_that_takes_the_number_before_it_is_blamed_as_a_call() {
        // With nothing after it, `sqrt` gets the -1, and fails before `*` can.
        let call = "{{#expr: -1 * sqrt }}";
        let found = Case::new(call).findings();
        assert_eq!(found[0].rule.name, "math-error");
        assert_eq!(found[0].location.bytes, 0..call.len());
    }

    #[test]
    fn a_guard_keeps_the_else() {
        assert_eq!(
            fixed("Template:T = {{#ifexpr: 9 / {{{1}}} > 1|high|low}}\n{{T|0}}").0,
            "{{#ifexpr: ({{{1}}}) != 0|{{#ifexpr: 9 / {{{1}}} > 1|high|low}}|low}}"
        );
        assert_eq!(
            fixed("Template:T = {{#if: {{{1|}}}|{{#expr: 9 / {{{1}}} }}|n/a}}\n{{T|0}}").0,
            "{{#if: {{{1|}}}|{{#ifexpr: ({{{1}}}) != 0|{{#expr: 9 / {{{1}}} }}|n/a}}|n/a}}"
        );
    }
}
