mod bracket;
mod stray_text;
mod words;

use super::shared::{Display, MissingKey, empty_lookups, failing_line};
use crate::evidence::{Culprit, Failure, Fault, Run, readable, rule};
use crate::expand::{Effects, Printer, Trouble, flatten};
use crate::expr::{ErrorKind, TokenKind, Tokens};
use bracket::missing_bracket;

rule! {
    /// An expression fails for a reason that no other rule names.
    ///
    /// A missing bracket is put in where only one place fits. Two slips have unsafe fixes. A
    /// template that gives a number and then a category or a line of text gets `<noinclude>` round
    /// that. An `#ifexpr` that compares words becomes `#ifeq`.
    ///
    /// Where a `#switch` that serves as a table finds no case, the finding is at the key. Where a
    /// template that is made for display is the operand, it is at that call, and the fix sets the
    /// template's flag for a bare number. The error of a module is reported at its line.
    ///
    /// ```wikitext reported
    /// Template:Double = {{#expr: {{{1}}} * 2}}
    /// {{Double|n/a}}
    /// {{#expr: (1 + 2}}
    /// {{#expr: 2 *}}
    /// ```
    ///
    /// ```wikitext quiet
    /// Template:Sum = {{#expr: 1 {{#if: {{{a|}}}|+ 2}} {{{op|+}}} 3}}
    /// {{#iferror: {{#expr: n/a}}|text|number}}
    /// ```
    name: "syntax-error",
    category: Error,
    severity: Error,
    looks_at: [Failure(check), DeeperCause(check_stray_text), DeeperCause(check_words), DeeperCause(check_lookup), DeeperCause(check_display)],
    triggers: [Trigger::CALCULATION],
}

fn check<'a>(failure: &Failure<'_, 'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    let call_site = failure.evaluation.call_site;
    let (message, help) = describe(&failure.error.kind);
    let (document, span, message, help) = match failure.culprit {
        Culprit::Typed {
            frame,
            piece,
            is_argument: true,
            ..
        } => {
            let span = piece.trimmed(frame.document.text());
            let message = format!(
                "#expr cannot calculate with \"{}\"",
                readable(span.of(frame.document.text()))
            );
            (
                frame.document,
                span,
                message,
                "pass a bare number, or have the template check it with #iferror",
            )
        }
        Culprit::Typed { frame, token, .. } => (frame.document, token, message, help),
        Culprit::Tag(marker) => (
            marker.frame.document,
            marker.span,
            format!("#expr cannot read the tag <{}>", marker.name),
            "move the tag out of the calculation",
        ),
        Culprit::Printed(printed, _) if matches!(printed.printer, Printer::Failure(_)) => {
            // A template may join the parts of a date. The one to blame is passed in, and likely
            // not a plain number.
            let parts = printed
                .from
                .iter()
                .filter(|piece| !piece.is_blank())
                .filter_map(|piece| Some((piece.typed()?, piece.text)));
            let is_plain = |text: &str| text.trim().bytes().all(|byte| byte.is_ascii_digit());
            let typed = parts
                .min_by_key(|((frame, _), text)| {
                    (
                        std::ptr::eq(*frame, printed.call_site.frame),
                        is_plain(text),
                    )
                })
                .map(|(typed, _)| typed);
            let (document, span) = typed.map_or(
                (printed.call_site.document(), printed.call_site.call.span),
                |(frame, span)| (frame.document, span),
            );
            let is_date = matches!(
                printed
                    .call_site
                    .document()
                    .function(printed.call_site.call, failure.library()),
                Some((function, _)) if function.effects().contains(Effects::READS_DATE)
            );
            match readable(&flatten(printed.from)) {
                date if date.is_empty() || !is_date => (
                    document,
                    span,
                    "this fails, and #expr is given its error message".into(),
                    "mend this call first",
                ),
                date => (
                    document,
                    span,
                    format!("\"{date}\" is no date, so #expr is given the error of #time"),
                    "give the date in the form YYYY-MM-DD",
                ),
            }
        }
        Culprit::Printed(printed, text) => {
            let message = format!(
                "this gives \"{}\", which #expr cannot calculate with",
                readable(text)
            );
            (
                printed.call_site.document(),
                printed.call_site.call.span,
                message,
                "make it give a bare number, or check it with #iferror",
            )
        }
        Culprit::Silent(span) => (
            call_site.document(),
            span,
            "this gives nothing where a number is due".into(),
            "give it a default",
        ),
        Culprit::Place(document, span) | Culprit::Footnote(document, span) => {
            (document, span, message, help)
        }
        Culprit::Blank(other)
        | Culprit::Unfilled(other)
        | Culprit::Unset(other)
        | Culprit::Missing(other, _) => (other.document(), other.call.span, message, help),
    };
    let is_own = matches!(
        failure.culprit,
        Culprit::Typed {
            is_argument: false,
            ..
        }
    ) && document.is_same_page(call_site.document());
    let bracket = is_own.then(|| missing_bracket(failure, run)).flatten();
    let fault = failure.fault(&RULE, document, span, message).help(help);
    Some(in_module(fault, failure, run).propose(bracket))
}

fn in_module<'a>(fault: Fault<'a>, failure: &Failure<'_, 'a>, run: &Run<'a>) -> Fault<'a> {
    let line = match failure.complaint().map(|complaint| complaint.trouble) {
        Some(Trouble::Script(module, message)) => failing_line(module, message, run),
        _ => None,
    };
    let Some((page, span, message)) = line else {
        return fault;
    };
    let message = format!(
        "{} fails, and #expr is given its error: {}",
        page.page.name,
        readable(message)
    );
    Fault {
        message,
        moves_to: Some((page, span)),
        ..fault
    }
    .help("mend the module, or pass what it expects")
}

fn check_lookup<'a>(failure: &Failure<'_, 'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    let mut lookups = empty_lookups(failure.evaluation)
        .filter(|(at, _)| failure.is_mended_by_number_at(*at, run));
    let key = lookups.find_map(|(_, lookup)| MissingKey::of(lookup, run.library()))?;
    let message = format!("{}, so the calculation lacks a number", key.message);
    Some(
        failure
            .fault(&RULE, key.document, key.span, message)
            .advise(key.help)
            .propose(key.proposal),
    )
}

fn check_display<'a>(failure: &Failure<'_, 'a>, _: &Run<'a>) -> Option<Fault<'a>> {
    let display = Display::behind(failure)?;
    let site = display.call_site;
    let fault = failure.fault(&RULE, site.document(), site.call.span, display.message);
    Some(fault.help(Display::HELP).propose(display.proposals))
}

fn check_stray_text<'a>(failure: &Failure<'_, 'a>, _: &Run<'a>) -> Option<Fault<'a>> {
    let (template, span) = stray_text::find(failure)?;
    let message = "this goes into the calculation along with the template's number";
    let fault = failure.fault(&RULE, template, span.trimmed(template.text()), message);
    Some(
        fault
            .help("keep it to the template's own page with <noinclude>")
            .propose(stray_text::hide(template, span)),
    )
}

fn check_words<'a>(failure: &Failure<'_, 'a>, _: &Run<'a>) -> Option<Fault<'a>> {
    let (span, proposal) = words::compared(failure)?;
    let fault = failure.fault(
        &RULE,
        proposal.document,
        span,
        "#ifexpr compares numbers, not words",
    );
    Some(fault.help("compare them with #ifeq").propose([proposal]))
}

fn describe(kind: &ErrorKind) -> (String, &'static str) {
    match kind {
        ErrorKind::UnknownWord(word) if matches!(&**word, "inf" | "nan") => (
            format!("#expr cannot read {} back", word.to_uppercase()),
            "keep the inner calculation from growing this large",
        ),
        ErrorKind::UnknownWord(word) => (
            format!("#expr does not know the word \"{}\"", readable(word)),
            "put a number or a sign such as + in its place",
        ),
        ErrorKind::UnknownCharacter('{' | '}') => (
            "a lone brace stands in this expression".into(),
            "count the braces: this call, or one in it, is likely a brace short",
        ),
        ErrorKind::UnknownCharacter(character) => (
            format!("#expr does not know the character \"{character}\""),
            "put a number or a sign such as + in its place",
        ),
        ErrorKind::UnexpectedNumber => (
            "two numbers stand side by side".into(),
            "put an operator between them",
        ),
        ErrorKind::UnexpectedOperator(name)
            if *name == "(" || name.ends_with(char::is_alphabetic) && !is_infix(name) =>
        {
            (
                format!("an operator is missing before \"{name}\""),
                "put an operator there",
            )
        }
        ErrorKind::UnexpectedOperator(name) => (
            format!("a number is missing before \"{name}\""),
            "put a number there, or remove the operator",
        ),
        ErrorKind::MissingOperand(name) => (
            format!("\"{name}\" lacks a number"),
            "put a number after it, or remove it",
        ),
        ErrorKind::UnclosedBracket => (
            "this bracket is never closed".into(),
            "close it, or remove it",
        ),
        ErrorKind::UnexpectedClosingBracket => (
            "this bracket was never opened".into(),
            "open it, or remove it",
        ),
        _ => (
            "the expression nests more than 100 deep".into(),
            "split it into smaller calculations",
        ),
    }
}

fn is_infix(name: &str) -> bool {
    matches!(
        Tokens::new(name, false).next().map(|token| token.kind),
        Some(TokenKind::Infix(..))
    )
}

#[cfg(test)]
mod tests {
    use crate::testing::{Case, fixed};

    #[test]
    fn a_bracket_with_one_place() {
        assert_eq!(
            fixed("{{#expr: (1+2 }}"),
            ("{{#expr: (1+2) }}".into(), true)
        );
        assert_eq!(fixed("{{#expr: 1+2) * 3}}").0, "{{#expr: (1+2) * 3}}");
        assert_eq!(
            fixed("Template:T = {{#expr: ({{{1}}} / 2}}").0,
            "{{#expr: ({{{1}}} / 2)}}"
        );
        assert!(Case::new("{{#expr: (1+2*3}}").findings()[0].fix.is_none());
    }

    #[test]
    fn an_argument_that_leaves_an_operator_hanging_is_blamed() {
        assert_eq!(
            Case::new("Template:T = {{#expr: {{{1}}} * 2}}\n{{T|5-}}").findings()[0].page(),
            "Test"
        );
    }

    #[test]
    fn a_template_that_misplaces_a_good_argument_is_blamed() {
        assert_eq!(
            Case::new("Template:T = {{#expr: 2 {{{1}}} }}\n{{T|5}}").findings()[0].page(),
            "Template:T"
        );
    }

    #[test]
    fn a_branch_fails_only_if_each_arm_does() {
        assert_eq!(
            Case::new("Template:T = {{#expr: 1 {{#if: {{{1|}}}|2|3}} }}").rules(),
            ["syntax-error"]
        );
        assert!(
            Case::new("Template:T = {{#expr: {{#if: {{{1|}}}|(2*|(3*}} 4) }}")
                .rules()
                .is_empty()
        );
        assert!(
            Case::new("Template:T = {{#expr: 1 {{#if: {{{1|}}}|<|>}}= 2 }}")
                .rules()
                .is_empty()
        );
    }
}
