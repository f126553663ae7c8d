mod mend;
mod slip;
mod spelling;

use self::slip::Slip;
use super::shared::{likelier_name, name_of};
use crate::evidence::{Culprit, Failure, Fault, Run, SharedCause, readable, rule};
use crate::expand::{CallSite, Source};

rule! {
    /// A parameter or a variable is left out or blank, so an operator has nothing to work on.
    ///
    /// There is one finding for each parameter. It stands in the template, with every page that
    /// leaves the parameter out. The fix gives a blank the parameter's default, adds the pipe that
    /// a guard lacks, or else guards the calculation. All are unsafe: the pages may be what needs
    /// mending.
    ///
    /// Where the call misspells the parameter's name, or an `=` turns an unnamed argument into a
    /// named one, the finding and the fix are at that argument. Where several calls agree on a name and
    /// none has the template's, they are at the template.
    ///
    /// ```wikitext reported
    /// Template:Double = {{#expr: {{{1}}} * 2}}
    /// {{Double}}
    /// {{Double| }}
    /// {{Double|5>=2}}
    /// {{#expr: {{#var:n}} * 2}}{{#vardefine:n|4}}
    /// ```
    ///
    /// ```wikitext quiet
    /// Template:Double = {{#if: {{{1|}}}|{{#expr: {{{1}}} * 2}}}}
    /// {{Double}}
    /// ```
    name: "empty-operand",
    category: Error,
    severity: Error,
    looks_at: [Failure(check), Failure(check_variable), DeeperCause(check_slip)],
    triggers: [Trigger::CALCULATION],
    traits: [CausedByArguments, NormalInPreview],
}

/// The parameter that gave no number.
fn empty_parameter<'a>(failure: &Failure<'_, 'a>) -> Option<CallSite<'a>> {
    match failure.culprit {
        Culprit::Blank(parameter) | Culprit::Unfilled(parameter) => Some(parameter),
        _ => None,
    }
}

/// Where one template hands a blank parameter on to another, editors know it by its outermost name.
fn outermost(parameter: CallSite) -> Option<CallSite> {
    let argument = parameter
        .frame
        .argument(name_of(parameter.call, parameter.document()))?;
    argument
        .value
        .get()?
        .iter()
        .find_map(|piece| match piece.source {
            Source::Blank(outer) => Some(outer),
            _ => None,
        })
}

fn check<'a>(failure: &Failure<'_, 'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    let parameter = empty_parameter(failure)?;
    let document = parameter.document();
    let name = name_of(parameter.call, document);
    let is_unfilled = matches!(failure.culprit, Culprit::Unfilled(_));
    let state = if is_unfilled {
        "is left out"
    } else {
        "is blank"
    };
    let outer = outermost(parameter).map(|outer| {
        (
            readable(name_of(outer.call, outer.document())),
            &outer.document().page.name,
        )
    });
    let origin = outer
        .as_ref()
        .map(|(name, page)| format!(" (\"{name}\" of {page})"));
    let message = format!(
        "the parameter \"{}\"{} {state}, so the calculation lacks a number",
        readable(name),
        origin.unwrap_or_default()
    );
    let fault = failure.fault(&RULE, document, parameter.call.span, message);
    if parameter.frame.is_detached {
        return Some(
            fault.help(
                "a tag such as <ref> does not see parameters; use {{#tag:ref|…}} in its place",
            ),
        );
    }
    let fault = fault.sharing(SharedCause::OnPage(name.into()));
    if parameter.frame.is_root() {
        return Some(fault.help("give it a default, or put the calculation in <includeonly>"));
    }
    if let Some(meant) = likelier_name(document, name).filter(|_| is_unfilled) {
        let message = format!(
            "the parameter \"{}\" stands only here, and is likely a misspelling of \"{}\"",
            readable(name),
            readable(meant)
        );
        let renaming = mend::renaming(document, name, meant);
        return Some(
            Fault { message, ..fault }
                .advise(renaming.help(None))
                .propose([renaming]),
        );
    }
    let known_as = outer.map_or_else(|| readable(name), |(name, _)| name);
    Some(
        fault
            .advise(format!("pass a number for \"{known_as}\""))
            .propose(mend::proposals(parameter, run)),
    )
}

fn check_variable<'a>(failure: &Failure<'_, 'a>, _: &Run<'a>) -> Option<Fault<'a>> {
    let Culprit::Unset(read) = failure.culprit else {
        return None;
    };
    let (document, span) = (read.document(), read.call.span);
    let written = readable(span.of(document.text()));
    let message = format!("{written} gives nothing here, so the calculation lacks a number");
    let fault = failure
        .fault(&RULE, document, span, message)
        .sharing(SharedCause::OnPage(written));
    Some(fault.advise("define it before it is read, or give it a default"))
}

fn check_slip<'a>(failure: &Failure<'_, 'a>, run: &Run<'a>) -> Vec<Fault<'a>> {
    let fault_of = |slip: Slip<'a>| {
        let fault = failure.fault(&RULE, slip.document, slip.span, slip.message);
        fault.advise(slip.advice).propose(slip.proposal)
    };
    let parameter = empty_parameter(failure).map(|it| outermost(it).unwrap_or(it));
    let input = failure.evaluation.input;
    if let Some(slip) = parameter.and_then(|it| slip::magic_word(it, failure.library())) {
        return vec![fault_of(slip)];
    }
    if let Some((parameter, slip)) =
        parameter.and_then(|it| Some((it, slip::misspelt_name(it, input)?)))
    {
        return spelling::either_side(parameter, fault_of(slip), failure, run).into();
    }
    let slip = parameter.and_then(|it| slip::equals_sign(it, input));
    Vec::from_iter(
        slip.or_else(|| slip::emptied_argument(failure))
            .map(fault_of),
    )
}

#[cfg(test)]
mod tests {
    use crate::testing::Case;

    #[test]
    fn a_parameter_that_is_handed_on_is_named_as_the_editor_knows_it() {
        let case = Case::new(
            "Template:T = {{U|{{{pop}}}}}\nTemplate:U = {{#expr: 2 * {{{1}}} }}\n{{T|pop=}}",
        );
        assert!(
            case.findings()[0]
                .message()
                .starts_with("the parameter \"1\" (\"pop\" of Template:T) is blank")
        );
    }

    #[test]
    fn one_parameter_is_one_finding() {
        let case = Case::new(
            "Template:T = {{#expr: {{{1}}} * 2}} {{#expr: {{{1}}} * 3}} {{#expr: {{{2}}} * 4}}\n{{T}}",
        );
        assert_eq!(case.rules(), ["empty-operand"; 2]);
    }
}
