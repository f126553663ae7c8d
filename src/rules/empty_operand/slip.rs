//! The slips that leave a parameter without a value, though one was meant to be there.

use crate::evidence::{Culprit, Failure, MayRemove, Proposal, insert, readable};
use crate::expand::{Argument, CallSite, Document, Library, Piece, Source, Text};
use crate::expr::{Calculation, PhpVersion};
use crate::rules::shared::{has_parameter, name_of};
use crate::spelling::{may_be_typo, nearest};
use crate::wikitext::{Node, Span};

pub(super) struct Slip<'a> {
    pub document: &'a Document,
    pub span: Span,
    pub message: String,
    pub advice: String,
    pub proposal: Option<Proposal<'a>>,
}

impl<'a> Slip<'a> {
    fn mended_by(proposal: Proposal<'a>, span: Span, message: String) -> Self {
        Self {
            document: proposal.document,
            span,
            message,
            advice: proposal.help(None),
            proposal: Some(proposal),
        }
    }
}

/// `{{{CURRENTYEAR}}}`
pub(super) fn magic_word<'a>(parameter: CallSite<'a>, library: &Library) -> Option<Slip<'a>> {
    let (document, span) = (parameter.document(), parameter.call.span);
    let name = name_of(parameter.call, document);
    // A few words, such as `pageid`, are known in small letters too, and make likely parameters.
    let is_variable = library.vocabulary.variable(name).is_some() && name != name.to_lowercase();
    let is_function = !name.starts_with('#') && library.function_at_start(name).is_some();
    if !(is_variable && parameter.call.arguments.is_empty() || is_function) {
        return None;
    }
    let braces = [span.part(0..1), Span::new(span.end - 1, span.end)];
    let proposal = Proposal::rewrite(
        document,
        span,
        braces.map(|brace| (brace, String::new())).into(),
    );
    let message = format!(
        "three braces make a parameter of {}, and nobody passes it",
        readable(name)
    );
    Some(Slip::mended_by(
        proposal.removing(MayRemove::FaultyText),
        span,
        message,
    ))
}

/// The call of the template, and the named arguments that it has no use for. None unless the
/// parameter is left out.
fn unused_arguments<'a>(
    parameter: CallSite<'a>,
    input: Text<'a>,
) -> Option<(CallSite<'a>, Vec<&'a Argument<'a>>)> {
    const MAX_ARGUMENTS: usize = 200;
    let (frame, template) = (parameter.frame, parameter.document());
    if frame.argument(name_of(parameter.call, template)).is_some() {
        return None;
    }
    // Whether a module reads an argument elsewhere depends on whether that module had to run.
    let is_operand = |argument: &Argument<'a>| {
        let value = argument.value.get().unwrap_or_default().iter();
        let mut typed = value
            .filter_map(Piece::typed)
            .filter(|(_, span)| !span.is_empty());
        typed.any(|(frame, span)| {
            let mut operands = input.iter().filter_map(Piece::typed);
            operands.any(|(other, own)| std::ptr::eq(frame, other) && span.overlaps(own))
        })
    };
    let is_unused = |argument: &&Argument<'a>| {
        argument.part.equals.is_some()
            && !is_operand(argument)
            && !has_parameter(template, argument.name)
    };
    Some((
        frame.caller?,
        frame
            .arguments()
            .iter()
            .take(MAX_ARGUMENTS)
            .filter(is_unused)
            .collect(),
    ))
}

/// `poplation=500`
pub(super) fn misspelt_name<'a>(parameter: CallSite<'a>, input: Text<'a>) -> Option<Slip<'a>> {
    let (caller, unused) = unused_arguments(parameter, input)?;
    let (document, meant) = (
        caller.document(),
        name_of(parameter.call, parameter.document()),
    );
    // Any short name is near to any other.
    let is_near = |typed: &&str| {
        typed.eq_ignore_ascii_case(meant) || meant.chars().count() > 2 && may_be_typo(typed, meant)
    };
    let has_value = |argument: &&&Argument| {
        !argument
            .part
            .value_span()
            .trimmed(document.text())
            .is_empty()
    };
    let typed = nearest(
        meant,
        unused
            .iter()
            .filter(has_value)
            .map(|argument| argument.name)
            .filter(is_near),
    )?;
    let argument = unused.iter().rfind(|argument| argument.name == typed)?;
    let span = argument.part.key_span()?.trimmed(document.text());
    let message = format!(
        "{} has no parameter \"{}\", and its calculation lacks \"{}\"",
        parameter.document().page.name,
        readable(typed),
        readable(meant)
    );
    Some(Slip::mended_by(
        Proposal::replace(document, span, meant),
        span,
        message,
    ))
}

/// `{{T|5>=2}}` passes a parameter called `5>`.
pub(super) fn equals_sign<'a>(parameter: CallSite<'a>, input: Text<'a>) -> Option<Slip<'a>> {
    name_of(parameter.call, parameter.document())
        .parse::<usize>()
        .ok()?;
    let (caller, unused) = unused_arguments(parameter, input)?;
    let (document, text) = (caller.document(), caller.document().text());
    let part = unused
        .iter()
        .find(|argument| is_no_name(argument.name))?
        .part;
    let span = part.span.trimmed(text);

    let unnamed = caller
        .call
        .arguments
        .iter()
        .filter(|other| other.equals.is_none());
    let (earlier, later): (Vec<_>, Vec<_>) = unnamed.partition(|other| other.span < part.span);
    // A number for this one would not move the later ones to their places.
    let edits = if later.is_empty() {
        vec![insert(span.start, &format!("{}=", earlier.len() + 1))]
    } else {
        let typed = part
            .nodes
            .iter()
            .filter(|node| matches!(node, Node::Text(_)))
            .map(Node::span);
        let signs = typed.flat_map(|span| {
            span.of(text)
                .match_indices('=')
                .map(move |(at, _)| span.part(at..at + 1))
        });
        signs.map(|sign| (sign, "{{=}}".to_owned())).collect()
    };
    let message =
        "the = makes a name of what stands before it, so the calculation lacks this argument";
    Some(Slip::mended_by(
        Proposal::rewrite(document, span, edits),
        span,
        message.into(),
    ))
}

/// Whether what stands before an `=` is the start of an expression or of markup.
fn is_no_name(key: &str) -> bool {
    let is_expression =
        || !key.is_empty() && Calculation::of(key, PhpVersion::default()).error.is_none();
    key.contains(['<', '>', '!', '(', '*', '+']) || is_expression()
}

/// A string function made nothing of an argument.
pub(super) fn emptied_argument<'a>(failure: &Failure<'_, 'a>) -> Option<Slip<'a>> {
    if !matches!(failure.culprit, Culprit::Silent(_) | Culprit::Blank(_)) {
        return None;
    }
    let mut offset = 0;
    let emptied = failure.evaluation.input.iter().filter_map(|piece| {
        offset += piece.text.len();
        let Source::Printed(printed) = piece.source else {
            return None;
        };
        let is_passed_in = |from: &&Piece<'a>| {
            !from.is_blank()
                && from
                    .typed()
                    .is_some_and(|(frame, _)| !std::ptr::eq(frame, printed.call_site.frame))
        };
        let argument = printed
            .from
            .iter()
            .find(is_passed_in)
            .filter(|_| piece.text.is_empty())?;
        Some((offset, printed.call_site, argument.typed()?))
    });
    let (error, text) = (failure.error.span.clone(), failure.evaluation.text);
    let is_beside_error = |at: usize| {
        let between = if at <= error.start {
            text.get(at..error.start)
        } else {
            text.get(error.end..at)
        };
        between.is_some_and(|between| between.trim_matches([' ', '\n', '(', ')']).is_empty())
    };
    let (_, function, (frame, span)) = emptied.filter(|(at, ..)| is_beside_error(*at)).last()?;
    let (document, span) = (frame.document, span.trimmed(frame.document.text()));
    let message = format!(
        "{} makes nothing of \"{}\", so the calculation lacks a number",
        readable(function.call.span.of(function.document().text())),
        readable(span.of(document.text()))
    );
    let advice = format!(
        "give it in the form that {} expects",
        function.document().page.name
    );
    Some(Slip {
        document,
        span,
        message,
        advice,
        proposal: None,
    })
}

#[cfg(test)]
mod tests {
    use crate::testing::{Case, fixed};

    const DENSITY: &str = "Template:D = {{#expr: {{{people}}} / {{{area}}} }}";

    #[test]
    fn a_misspelt_name_is_corrected_in_the_call() {
        for typed in ["peple", "People", "poeple"] {
            assert_eq!(
                fixed(&format!("{DENSITY}\n{{{{D|{typed}=8|area=4}}}}")).0,
                "{{D|people=8|area=4}}"
            );
        }
        let outer = "Template:O = {{D|people={{{count|}}}|area=2}}";
        assert_eq!(
            fixed(&format!("{DENSITY}\n{outer}\n{{{{O|cuont=8}}}}")).0,
            "{{O|count=8}}"
        );
    }

    #[test]
    fn another_name_is_no_slip() {
        for call in [
            "{{D|people2=8|area=4}}",
            "{{D|name=8|area=4}}",
            "{{D|peple=|area=4}}",
        ] {
            assert_eq!(
                Case::new(&format!("{DENSITY}\n{call}")).findings()[0].page(),
                "Template:D",
                "{call}"
            );
        }
    }

    #[test]
    fn an_equals_sign_is_kept_from_naming() {
        let template = "Template:T = {{#ifexpr: {{{1}}}|{{#expr: {{{2|1}}} }}}}";
        assert_eq!(
            fixed(&format!("{template}\n{{{{T|5>=2}}}}")).0,
            "{{T|1=5>=2}}"
        );
        let template = "Template:T = {{#expr: ({{{1}}}) * {{{2}}} }}";
        assert_eq!(
            fixed(&format!("{template}\n{{{{T|5>=2|7}}}}")).0,
            "{{T|5>{{=}}2|7}}"
        );
    }

    #[test]
    fn a_magic_word_loses_its_third_brace() {
        assert_eq!(
            fixed("Template:T = {{#expr: {{{CURRENTYEAR}}} - {{{1}}} }}\n{{T|1990}}").0,
            "{{#expr: {{CURRENTYEAR}} - {{{1}}} }}"
        );
    }

    #[test]
    fn blame_goes_through_string_functions() {
        for function in [
            "{{#explode:{{{1}}}|/|1}}",
            "{{#sub:{{{1}}}|3}}",
            "{{#sub:123|{{{1}}}}}",
            "{{#pos:{{{1}}}|.}}",
        ] {
            let case = Case::new(&format!(
                "Template:T = {{{{#expr: 2 * {function} }}}}\n{{{{T|7}}}}"
            ));
            let finding = &case.findings()[0];
            assert_eq!(
                (finding.page(), &*finding.quote),
                ("Test", "7"),
                "{function}"
            );
        }
    }

    #[test]
    fn a_slip_in_a_template_s_own_example_is_reported() {
        let case =
            Case::new("Template:T = {{#expr: {{{size}}} * 2}}<noinclude>{{T|sise=4}}</noinclude>");
        assert_eq!(case.rules(), ["empty-operand"]);
    }
}
