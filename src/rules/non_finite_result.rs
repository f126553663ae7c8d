use super::shared::printed_by_modules;
use crate::evidence::{Fault, Oddness, Run, rule};
use crate::expand::{Evaluation, Expansion, Reach};

rule! {
    /// `INF` or `NAN` is shown, or decides a branch.
    ///
    /// A number past 1.8 × 10^308 is `INF`. A fractional power of a negative number is `NAN`, which
    /// `#ifexpr` takes as true and which makes each comparison but `!=` false.
    ///
    /// With `--modules all`, so it is for a number that a module calculates and prints.
    ///
    /// ```wikitext reported
    /// {{#expr: 10^400}}
    /// {{#ifexpr: (-2)^0.5|yes|no}}
    /// {{#ifexpr: (-2)^0.5 > 1|yes|no}}
    /// ```
    ///
    /// ```wikitext quiet
    /// {{#expr: 1 / 10^400}}
    /// {{#ifexpr: 5 < 1e999|finite}}
    /// ```
    name: "non-finite-result",
    category: Pitfall,
    severity: Warning,
    looks_at: [Evaluation(check), Expansion(check_modules)],
    triggers: [Trigger::CALCULATION],
    needs_one_of: [HugeValue],
}

fn check_modules<'a>(_: &Expansion<'a>, run: &Run<'a>) -> Vec<Fault<'a>> {
    let help = "correct the argument, or have the module check for a division by zero";
    printed_by_modules(&RULE, Oddness::NotFinite, help, run)
}

fn check<'a>(evaluation: &Evaluation<'a>, _: &Run<'a>) -> Option<Fault<'a>> {
    let calculation = &evaluation.calculation;
    let first = calculation
        .nodes
        .iter()
        .find(|node| node.value.is_some_and(|value| !value.is_finite()))?;
    let result = evaluation.value().filter(|value| !value.is_finite());
    let message = if evaluation.is_condition {
        // One infinity beside a finite number compares as the true value would.
        let compared = calculation
            .operations()
            .filter(|(_, operator, ..)| operator.is_comparison())
            .find_map(|(_, _, left, right)| {
                let (left, right) = (left.value?, right.value?);
                let is_blind = left.compare(right).is_none() || !left.is_finite() && left == right;
                is_blind.then_some(if left.is_finite() { right } else { left })
            });
        format!("{} decides this branch", result.or(compared)?)
    } else {
        format!(
            "this prints \"{}\"",
            result.filter(|_| evaluation.reach != Reach::Dropped)?
        )
    };
    let is_nan = first.value?.as_float().is_nan();
    let help = if is_nan {
        "check first for a negative number before ^, or one that is too large"
    } else {
        "check first for numbers this large"
    };
    Some(Fault::of_part(&RULE, evaluation, first.span.clone(), message).help(help))
}
