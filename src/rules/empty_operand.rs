use crate::evidence::{Culprit, Failure, Fault, Proposal, Run, insert, readable, rule};
use crate::expand::Source;

rule! {
    /// A parameter is left out or blank, so an operator has nothing to work on.
    ///
    /// The finding stands in the template, with every page that leaves the parameter out. The fix
    /// is a guard that shows nothing without a value, or else a default. Both are unsafe: the pages
    /// may be what needs mending.
    ///
    /// ```wikitext reported
    /// Template:Double = {{#expr: {{{1}}} * 2}}
    /// {{Double}}
    /// {{Double| }}
    /// ```
    ///
    /// ```wikitext quiet
    /// Template:Double = {{#if: {{{1|}}}|{{#expr: {{{1}}} * 2}}}}
    /// {{Double}}
    /// ```
    name: "empty-operand",
    category: Error,
    severity: Error,
    looks_at: [Failure(check)],
    traits: [CausedByArguments, NormalInPreview],
}

fn check<'a>(failure: &Failure<'_, 'a>, _: &Run<'a>) -> Option<Fault<'a>> {
    let (Culprit::Blank(call_site) | Culprit::Unfilled(call_site)) = failure.culprit else {
        return None;
    };
    let (document, parameter) = (call_site.document(), call_site.call);
    let name = parameter
        .name
        .span
        .trimmed(document.text())
        .of(document.text());
    let is_unfilled = matches!(failure.culprit, Culprit::Unfilled(_));
    let state = if is_unfilled {
        "is left out"
    } else {
        "is blank"
    };
    // Where one template hands a parameter on to another, editors know it by its outermost name.
    let mut handed_on = call_site
        .frame
        .argument(name)
        .and_then(|argument| argument.value.get())
        .into_iter()
        .flatten();
    let outer = handed_on.find_map(|piece| {
        if let Source::Blank(outer) = piece.source {
            Some(outer)
        } else {
            None
        }
    });
    let outer_name = outer.map(|outer| readable(outer.call.name.span.of(outer.document().text())));
    let origin = outer
        .zip(outer_name.as_ref())
        .map(|(outer, name)| format!(" (\"{name}\" of {})", outer.document().page.name));
    let message = format!(
        "the parameter \"{}\"{} {state}, so the calculation lacks a number",
        readable(name),
        origin.unwrap_or_default()
    );
    let fault = failure.fault(&RULE, document, parameter.span, message);
    if call_site.frame.is_detached {
        return Some(
            fault.help("a tag such as <ref> does not see parameters; write it as {{#tag:ref|…}}"),
        );
    }
    if call_site.frame.is_root() {
        return Some(fault.help("give it a default, or put the calculation in <includeonly>"));
    }
    let calculation = failure.evaluation.call_site;
    let guard = format!("{{{{#if: {{{{{{{name}|}}}}}}|");
    let guard_help = format!(
        "pass \"{}\", or guard the call: {} … }}}}",
        outer_name.unwrap_or_else(|| readable(name)),
        readable(&guard)
    );
    let is_local = std::ptr::eq(calculation.frame, call_site.frame);
    let guarded = is_local
        .then(|| Proposal::wrap(document, calculation.call.span, &guard, "}}").saying(&guard_help));
    let default = match &parameter.arguments[..] {
        [] => Some(insert(parameter.name.span.end, "|0")),
        [default] if default.span.is_empty() => Some(insert(default.span.end, "0")),
        _ => None,
    };
    let default = default.map(|edit| Proposal::rewrite(document, parameter.span, vec![edit]));
    Some(fault.help(guard_help).propose(guarded).propose(default))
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
}
