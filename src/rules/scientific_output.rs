use crate::evidence::{Fault, Run, rule};
use crate::expand::{Evaluation, Reach};

rule! {
    /// Readers see a number with an exponent, such as `1.0E+14`.
    ///
    /// `#expr` prints a float that way below 0.0001 and from 10^14. An integer from `trunc` prints
    /// in full.
    ///
    /// ```wikitext reported
    /// {{#expr: 10^14}}
    /// ```
    ///
    /// ```wikitext quiet
    /// {{#expr: trunc(10^14)}} {{#ifexpr: 10^14|large}}
    /// ```
    name: "scientific-output",
    category: Pitfall,
    severity: Note,
    looks_at: [Evaluation(check)],
    triggers: [Trigger::CALCULATION],
}

fn check<'a>(evaluation: &Evaluation<'a>, _: &Run<'a>) -> Option<Fault<'a>> {
    let value = evaluation
        .value()
        .filter(|_| evaluation.reach != Reach::Dropped && evaluation.prints_exponent())?;
    let help = if value.as_float().abs() < 1.0 {
        "round it, or use a smaller unit"
    } else {
        "put trunc round it, or use a larger unit"
    };
    Some(Fault::of_call(&RULE, evaluation, format!("this prints \"{value}\"")).help(help))
}
