use super::shared::{MissingKey, default_of, empty_lookups, name_of, with_default_for_blank};
use crate::evidence::{Fault, Proposal, Run, readable, rule};
use crate::expand::{CallSite, Evaluation, Source};
use crate::expr::{self, Number, TokenKind, Tokens};

rule! {
    /// A blank argument turns the next `+` or `-` into a sign, and the result is wrong.
    ///
    /// A default serves only a parameter that is left out. With a blank, `{{{died|2026}}} - 1950`
    /// is -1950. So it is when `e` becomes the constant. The result is compared with what the
    /// default gives, or 0 where there is none. The unsafe fix gives a blank that value too.
    ///
    /// A `#switch` that finds no case does the same before a minus. That finding is at the key.
    ///
    /// ```wikitext reported
    /// Template:Age = {{#expr: {{{died|{{CURRENTYEAR}}}}} - {{{born}}} }}
    /// {{Age|born=1950|died=}}
    /// ```
    ///
    /// ```wikitext quiet
    /// Template:Sum = {{#expr: {{{a|0}}} + {{{b|}}} - {{{c}}} + 0}}
    /// {{Sum|a=|b=3|c=1}} {{Sum|a=1|b=|c=1}}
    /// ```
    name: "vanished-operand",
    category: Pitfall,
    severity: Warning,
    looks_at: [Evaluation(check), Evaluation(check_lookup)],
    triggers: [Trigger::CALCULATION],
    needs_one_of: [Blank],
    traits: [CausedByArguments, NormalInPreview],
}

fn check<'a>(evaluation: &Evaluation<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    const MAX_BLANKS: usize = 16;
    // Templates pass anything at all through `#expr` to see whether it is a number.
    let value = evaluation
        .value()
        .filter(|_| !evaluation.is_only_compared)?;
    let (mut blanks, mut offset): (Vec<(usize, CallSite)>, _) = (Vec::new(), 0);
    for piece in evaluation.input {
        offset += piece.text.len();
        if let Source::Blank(parameter) = piece.source {
            // Of a parameter that is handed on, the innermost counts.
            blanks.pop_if(|(at, _)| *at == offset);
            blanks.push((offset, parameter));
        }
    }
    let mut vanished = blanks
        .into_iter()
        .take(MAX_BLANKS)
        .filter(|(at, _)| leaves_sign(evaluation.text, *at));
    vanished.find_map(|(at, parameter)| {
        let meant = value_meant(evaluation, at, parameter, run)?;
        let differs = if evaluation.is_condition {
            meant.is_true() != value.is_true()
        } else {
            meant.as_float() != value.as_float()
        };
        differs.then(|| fault(parameter, evaluation, value, meant))
    })
}

fn check_lookup<'a>(evaluation: &Evaluation<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    let text = evaluation.text;
    let is_before_minus =
        |at: usize| text[at..].trim_start().starts_with('-') && leaves_sign(text, at);
    let lookups = empty_lookups(evaluation)
        .filter(|(at, lookup)| !lookup.has_default && is_before_minus(*at));
    let mut keys = lookups.filter_map(|(_, lookup)| MissingKey::of(lookup, run.library()));
    let key = keys.next().filter(|_| !evaluation.is_only_compared)?;
    let message = format!("{}, so the minus after it is read as a sign", key.message);
    let fault = Fault::new(&RULE, key.document, key.span, message).during(evaluation);
    Some(fault.advise(key.help).propose(key.proposal))
}

/// Whether an operand is due at this offset, and what follows could have been an operator.
fn leaves_sign(text: &str, at: usize) -> bool {
    let (before, after) = text.split_at(at);
    let next = Tokens::new(after, false).next().map(|token| token.kind);
    let previous = || Tokens::new(before, false).last().map(|token| token.kind);
    matches!(next, Some(TokenKind::Sign(..) | TokenKind::E))
        && !matches!(
            previous(),
            Some(TokenKind::Number(_) | TokenKind::Pi | TokenKind::Close)
        )
}

/// None for a parameter with a blank default, which is meant to vanish.
fn value_meant<'a>(
    evaluation: &Evaluation<'a>,
    at: usize,
    parameter: CallSite<'a>,
    run: &Run<'a>,
) -> Option<Number> {
    let default = match default_of(parameter.call, parameter.document()) {
        None if parameter.call.arguments.is_empty() => "0",
        default => default?,
    };
    if default.contains(['{', '<']) {
        return run.value_with_default(evaluation, parameter.call);
    }
    let (before, after) = evaluation.text.split_at(at);
    expr::evaluate(&[before, default, after].concat(), run.php()).ok()?
}

fn fault<'a>(
    parameter: CallSite<'a>,
    evaluation: &Evaluation<'a>,
    value: Number,
    meant: Number,
) -> Fault<'a> {
    let (document, call) = (parameter.document(), parameter.call);
    let name = name_of(call, document);
    let outcome = if evaluation.is_condition {
        format!("is {}, not {}", value.is_true(), meant.is_true())
    } else {
        format!("gives {value}, not {meant}")
    };
    let message = format!(
        "the parameter \"{}\" is blank, so what follows it is read as a sign, and this {outcome}",
        readable(name)
    );
    let written = call.span.of(document.text());
    let guarded = with_default_for_blank(call, document)
        .unwrap_or_else(|| format!("{{{{#if: {written}|{written}|0}}}}"));
    let fault = Fault::new(&RULE, document, call.span, message).during(evaluation);
    fault
        .advise(format!(
            "pass a number for \"{}\", or leave it out",
            readable(name)
        ))
        .propose([Proposal::replace(document, call.span, guarded)])
}

#[cfg(test)]
mod tests {
    use crate::testing::{fires, fixed};

    #[test]
    fn a_blank_gets_the_default_or_zero() {
        assert_eq!(
            fixed("Template:T = {{#expr: 5 * {{{1}}} + 3}}\n{{T|}}").0,
            "{{#expr: 5 * {{#if: {{{1}}}|{{{1}}}|0}} + 3}}"
        );
        assert_eq!(
            fixed("Template:T = {{#expr: {{{1|2}}}e-3}}\n{{T|}}").0,
            "{{#expr: {{#if: {{{1|}}}|{{{1}}}|2}}e-3}}"
        );
    }

    #[test]
    fn through_a_template_or_a_variable() {
        fires(
            "vanished-operand",
            "Template:T = {{U|{{{1|}}}}}\nTemplate:U = {{#expr: {{{1|9}}} - 3}}\n{{T}}",
        );
        fires(
            "vanished-operand",
            "Template:T = {{#vardefine:a|{{{1|9}}}}}{{#expr: {{#var:a}} - 3}}\n{{T|}}",
        );
    }
}
