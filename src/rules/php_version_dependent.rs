use crate::evidence::{Fault, Run, rule};
use crate::expand::Evaluation;
use crate::expr::{self, Binary, Number};

rule! {
    /// What the page shows changes with PHP 8.4, which rounds differently.
    ///
    /// Up to 8.3, `round` first rounds to 15 digits, which hides the error in a float such as 1.015
    /// × 100. From 8.4 it does not. `exprlint --select php-version-dependent` lists the numbers
    /// that an upgrade will change.
    ///
    /// ```wikitext reported
    /// {{#expr: 1.015 * 100 round 0}}
    /// ```
    ///
    /// ```wikitext quiet
    /// {{#expr: 101.5 round 0}}
    /// {{#expr: {{#expr: 1.015 * 100 round 0}} > 50}}
    /// ```
    name: "php-version-dependent",
    category: Pitfall,
    severity: Warning,
    looks_at: [Evaluation(check)],
    triggers: [Trigger::CALCULATION],
    needs_one_of: [Round],
}

fn check<'a>(evaluation: &Evaluation<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    let other_php = run.php().with_other_round();
    let (node, ..) =
        evaluation
            .calculation
            .operations()
            .find(|(node, operator, left, right)| {
                let rounded = |(left, right)| Binary::Round.apply(left, right, other_php);
                *operator == Binary::Round
                    && left.value.zip(right.value).and_then(rounded) != node.value
            })?;
    let shown = |value: Option<Number>| match value {
        _ if evaluation.is_condition => value.is_some_and(Number::is_true).to_string(),
        _ => value.map(|value| value.to_string()).unwrap_or_default(),
    };
    let (own, other) = (
        shown(evaluation.value()),
        shown(expr::evaluate(evaluation.text, other_php).ok()?),
    );

    if own == other || !run.changes_with_php() {
        return None;
    }
    let (old, new) = if other_php.has_new_round() {
        (own, other)
    } else {
        (other, own)
    };
    let message = format!("this gives {old} up to PHP 8.3, and {new} from PHP 8.4");
    Some(
        Fault::of_part(&RULE, evaluation, node.span.clone(), message)
            .help("round to more places first, as in (x round 10) round 0"),
    )
}
