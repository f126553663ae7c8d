use super::shared::{as_text, in_comparison, matches_printed_exponent};
use crate::evidence::{Fault, Proposal, Run, insert, rule};
use crate::expand::{Effects, Evaluation, LooseMatch};
use crate::expr::{self, Number};

rule! {
    /// An integer of 2^53 or more is compared with a float, and turning it into a float decides the
    /// outcome.
    ///
    /// Floats that large cannot tell neighbouring integers apart, so two different integers can
    /// both equal one float. In `#expr`, `trunc` and `mod` give integers; in `#ifeq` and `#switch`,
    /// digits without a point are one. The unsafe fix puts `trunc` on both sides, or compares as
    /// text.
    ///
    /// ```wikitext reported
    /// {{#ifexpr: 1e16 = trunc 1e16 + trunc 1|same|differs}}
    /// {{#ifeq: 12345678901234567|12345678901234568.0|same|differs}}
    /// ```
    ///
    /// ```wikitext quiet
    /// {{#ifeq: 12345678901234567|12345678901234568|same|differs}}
    /// {{#ifexpr: trunc 3 = 3|same|differs}}
    /// ```
    name: "non-transitive-comparison",
    category: NonTransitiveComparison,
    severity: Warning,
    looks_at: [Evaluation(check), Comparison(check_match)],
    triggers: [Trigger::CALCULATION, Trigger::Runs(Effects::COMPARES_NUMBERS)],
    needs_one_of: [HugeValue],
}

/// An integer and a float that are equal only because the integer is rounded.
fn confused(left: Number, right: Number) -> Option<(i64, f64)> {
    let ((Number::Integer(integer), Number::Float(float))
    | (Number::Float(float), Number::Integer(integer))) = (left, right)
    else {
        return None;
    };
    let is_large = integer.unsigned_abs() >= Number::FLOAT_EXACT_LIMIT;
    (is_large && integer as f64 == float && i128::from(integer) != float as i128)
        .then_some((integer, float))
}

fn message(integer: i64, float: f64) -> String {
    let other = if float as i64 == integer {
        integer - 1
    } else {
        float as i64
    };
    format!(
        "{integer} = {float:.1} and {float:.1} = {other}, but {integer} ≠ {other}: some of these comparisons drop the last digits"
    )
}

fn check<'a>(evaluation: &Evaluation<'a>, _: &Run<'a>) -> Option<Fault<'a>> {
    evaluation
        .calculation
        .operations()
        .find_map(|(node, operator, left, right)| {
            let (integer, float) =
                confused(left.value?, right.value?).filter(|_| operator.is_comparison())?;
            let is_left = left.value == Some(Number::Float(float));
            let order = i128::from(integer).cmp(&(float as i128));
            if operator.holds_for(Some(if is_left { order.reverse() } else { order }))
                == node.value?.is_true()
            {
                return None;
            }
            let (whole, side) = (
                evaluation.source_of(node.span.clone()),
                evaluation.source_of(if is_left { left } else { right }.outer.clone()),
            );
            let proposal = whole.zip(side).map(|(whole, side)| {
                Proposal::rewrite(
                    evaluation.call_site.document(),
                    whole,
                    vec![insert(side.start, "trunc("), insert(side.end, ")")],
                )
            });
            let fault = Fault::of_part(
                &RULE,
                evaluation,
                node.span.clone(),
                message(integer, float),
            );
            Some(fault.help("put trunc on both sides").propose(proposal))
        })
}

fn check_match<'a>(matched: &LooseMatch<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    if matches_printed_exponent(matched, run) {
        return None;
    }
    let (integer, float) = confused(
        expr::numeric_value(matched.left)?,
        expr::numeric_value(matched.right)?,
    )?;
    let fault = in_comparison(&RULE, matched, message(integer, float));
    Some(
        fault
            .help("compare as text, with a letter before both")
            .propose(as_text(matched, run.library())),
    )
}

#[cfg(test)]
mod tests {
    use crate::testing::Case;

    #[test]
    fn every_comparison_that_the_conversion_decides() {
        for (operator, decides) in [
            ("=", true),
            ("!=", true),
            ("<>", true),
            ("<", true),
            (">=", true),
            (">", false),
            ("<=", false),
        ] {
            let case = Case::new(&format!(
                "{{{{#expr: 1e16 {operator} trunc 1e16 + trunc 1}}}}"
            ));
            assert_eq!(
                case.rules(),
                if decides {
                    vec!["non-transitive-comparison"]
                } else {
                    vec![]
                },
                "{operator}"
            );
        }
    }

    #[test]
    fn a_template_need_not_calculate() {
        let relay =
            "Template:Relay = {{Is|{{{1}}}|{{{2}}}}}\nTemplate:Is = {{#ifeq: {{{1}}}|{{{2}}}|a|b}}";
        for text in [
            "{{Relay|12345678901234567|12345678901234568.0}}",
            "Template:Fixed = {{Relay|12345678901234567|12345678901234568.0}}\n{{Fixed}}",
        ] {
            assert_eq!(
                Case::new(&format!("{relay}\n{text}")).rules(),
                ["non-transitive-comparison"],
                "{text}"
            );
        }
        assert_eq!(
            Case::new(&format!("{relay}\n{{{{Relay|00e100|000000}}}}")).rules(),
            ["numeric-string-comparison"]
        );
    }
}
