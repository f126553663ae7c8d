use super::shared::printed_by_modules;
use crate::evidence::{Fault, Landing, Oddness, Run, rule};
use crate::expand::{Evaluation, Expansion, Reach};

rule! {
    /// Readers see a number with an exponent, such as `1.0E+14`.
    ///
    /// `#expr` prints a float that way below 0.0001 and from 10^14. An integer from `trunc` prints
    /// in full. A number in an attribute or in CSS is not reported.
    ///
    /// With `--modules all`, so it is for a number that a module calculates and prints.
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
    looks_at: [Evaluation(check), Expansion(check_modules)],
    triggers: [Trigger::CALCULATION],
    traits: [HarmlessInMarkup],
}

fn check_modules<'a>(_: &Expansion<'a>, run: &Run<'a>) -> Vec<Fault<'a>> {
    let help = "have the module round it, or print it with string.format";
    printed_by_modules(&RULE, Oddness::Exponent, help, run)
}

fn check<'a>(evaluation: &Evaluation<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    let value = evaluation
        .value()
        .filter(|_| evaluation.reach != Reach::Dropped && evaluation.prints_exponent())
        .filter(|_| run.landing(evaluation) != Some(Landing::Markup))?;
    let help = if value.as_float().abs() < 1.0 {
        "round it, or use a smaller unit"
    } else {
        "put it inside trunc(…), or use a larger unit"
    };
    Some(Fault::of_call(&RULE, evaluation, format!("this prints \"{value}\"")).help(help))
}
