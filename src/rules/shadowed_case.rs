use super::shared::shadowed_cases;
use crate::evidence::{Fault, Run, WrittenCall, readable, rule};
use crate::expand::Effects;

rule! {
    /// A `#switch` case is the same number as an earlier one, so its result can never be chosen for
    /// it.
    ///
    /// `#switch` compares numbers by value: `1`, `01` and `1.0` are one case. To tell them apart,
    /// put a letter before the value and before each case.
    ///
    /// ```wikitext reported
    /// Template:Pick = {{#switch: {{{1}}}|1=first|1.0=second}}
    /// Template:Version = {{#switch: {{{1}}}|1.1=old|1.10=new}}
    /// ```
    ///
    /// ```wikitext quiet
    /// Template:Month = {{#switch: {{{1}}}|1|01=January|2|02=February}}
    /// Template:Same = {{#switch: {{{1}}}|1=January|01=January}}
    /// ```
    name: "shadowed-case",
    category: Pitfall,
    severity: Warning,
    looks_at: [Call(check)],
    triggers: [Trigger::Written(Effects::COMPARES, |_| true)],
}

fn check<'a>(written: &WrittenCall<'a>, run: &Run<'a>) -> Vec<Fault<'a>> {
    let WrittenCall { document, call, .. } = *written;
    let mut faults = Vec::new();
    for case in shadowed_cases(document, call, run.library()) {
        let (own, earlier) = (
            readable(case.label.of(document.text())),
            readable(&case.earlier),
        );
        let (message, help) = if own == earlier {
            (
                format!("the case \"{own}\" comes twice, so this one never matches"),
                "remove or correct one of the two",
            )
        } else {
            (
                format!(
                    "\"{own}\" is the same number as the earlier case \"{earlier}\", so it never matches"
                ),
                "put a letter before the value and each case",
            )
        };
        faults.push(
            Fault::new(&RULE, document, case.label, message)
                .in_call(call)
                .help(help),
        );
    }
    faults
}
