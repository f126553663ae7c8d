//! Calls whose braces pair, but whose name MediaWiki does not take for a function's.

use std::sync::LazyLock;

use regex::Regex;

use super::RULE;
use crate::evidence::{Fault, Proposal, insert};
use crate::expand::{Document, Function, Library, Vocabulary};
use crate::wikitext::{BLANKS, Call, Node, Span};

/// A name, and what separates it from the expression.
static NAME: LazyLock<Option<Regex>> =
    LazyLock::new(|| Regex::new(r"^\s*(#[\p{L}\p{M}_]+)(\s*[:;：]|)").ok());
/// What stands before a name, and the name with its colon.
static LEAD: LazyLock<Option<Regex>> =
    LazyLock::new(|| Regex::new(r"^((?:[\s\p{Cf}]|&nbsp;)*(?:#\s*)?)([\p{L}\p{M}_]+):").ok());

/// Whether the first word of a name is a calculation's, whatever stands round it.
pub(super) fn is_nearly_calculation(name: &str, vocabulary: &Vocabulary) -> bool {
    static WORD: LazyLock<Option<Regex>> = LazyLock::new(|| Regex::new(r"[\p{L}\p{M}_]+").ok());
    let word = name
        .contains(['#', ':'])
        .then(|| WORD.as_ref()?.find(name))
        .flatten();
    let function = word.and_then(|word| vocabulary.function(&format!("#{}", word.as_str())));
    function.is_some_and(Function::calculates)
}

/// The name of a calculation at the start of a call, and the separator after it.
fn name_in(document: &Document, call: &Call, library: &Library) -> Option<(Span, Span)> {
    let Some(Node::Text(span)) = call.name.nodes.first() else {
        return None;
    };
    let found = NAME
        .as_ref()?
        .captures(Some(span.of(document.text())).filter(|text| text.contains('#'))?)?;
    library
        .vocabulary
        .function(&found[1])?
        .calculates()
        .then_some((
            span.part(found.get(1)?.range()),
            span.part(found.get(2)?.range()),
        ))
}

pub(super) fn three_braces<'a>(
    document: &'a Document,
    parameter: &Call,
    library: &Library,
) -> Option<Fault<'a>> {
    let (_, separator) = name_in(document, parameter, library)?;
    let Span { start, end } = parameter.span;
    let mut edits = vec![
        (Span::new(start, start + 1), String::new()),
        (Span::new(end - 1, end), String::new()),
    ];
    if separator.of(document.text()) != ":" {
        edits.insert(1, (separator, ":".into()));
    }
    let fault = Fault::new(
        &RULE,
        document,
        parameter.span,
        "three braces make a parameter, not a call",
    );
    Some(
        fault
            .help("use two braces on each side")
            .propose([Proposal::rewrite(document, parameter.span, edits).safe_if(true)]),
    )
}

pub(super) fn misspelt<'a>(
    document: &'a Document,
    call: &Call,
    library: &Library,
) -> Option<Fault<'a>> {
    bad_colon(document, call, library).or_else(|| bad_start(document, call, library))
}

fn bad_start<'a>(document: &'a Document, call: &Call, library: &Library) -> Option<Fault<'a>> {
    let Some(Node::Text(span)) = call.name.nodes.first() else {
        return None;
    };
    let span = span.trimmed(document.text());
    let found = LEAD
        .as_ref()?
        .captures(Some(span.of(document.text())).filter(|text| text.contains(':'))?)?;
    let is_calculation = library
        .vocabulary
        .function(&format!("#{}", &found[2]))
        .is_some_and(Function::calculates);
    // A wiki may have a namespace of that name.
    if !is_calculation || library.site().namespace_named(&found[2]).is_some() {
        return None;
    }
    let message = match found[1].trim_start_matches(BLANKS) {
        "#" => return None,
        lead if !lead.contains('#') => "the # is missing, so this calls a template",
        lead if lead.starts_with('#') => "a space stands after the #, so this is no call",
        _ => "an odd space stands before the name, so this is no call",
    };
    let is_sure = found[1].contains('#') || library.is_whole_wiki;
    let edit = (span.part(found.get(1)?.range()), "#".into());
    let proposal = Proposal::rewrite(document, call.span, vec![edit]).safe_if(is_sure);
    Some(
        Fault::new(&RULE, document, call.span, message)
            .help(format!("start it with {{{{#{}:", &found[2]))
            .propose([proposal]),
    )
}

fn bad_colon<'a>(document: &'a Document, call: &Call, library: &Library) -> Option<Fault<'a>> {
    let (name, separator) = name_in(document, call, library)?;
    let rest = Span::new(separator.end, call.name.span.end);
    let is_glued_to_more = separator.is_empty() && rest.of(document.text()).starts_with(['{', '<']);
    let (message, edit) = match separator.of(document.text()) {
        ":" => return None,
        // What is glued to the name may supply the colon.
        "" if is_glued_to_more && rest.of(document.text()).contains(':') => return None,
        "" if rest.trimmed(document.text()).is_empty() => (
            "a pipe stands where the colon belongs",
            (
                Span::new(name.end, call.arguments.first()?.span.start),
                ":".into(),
            ),
        ),
        "" => ("the colon is missing", insert(name.end, ":")),
        typed if typed.ends_with(':') => {
            ("a space stands before the colon", (separator, ":".into()))
        }
        _ => ("this is not a colon", (separator, ":".into())),
    };
    let fault = Fault::new(
        &RULE,
        document,
        call.span,
        format!("{message}, so this is no call"),
    );
    Some(
        fault
            .help("put a colon right after the name")
            .propose([Proposal::rewrite(document, call.span, vec![edit]).safe_if(true)]),
    )
}

#[cfg(test)]
mod tests {
    use crate::testing::{Case, fires, fixed};

    #[test]
    fn what_stands_before_the_name() {
        for start in ["", "\u{A0}#", "\u{200E}#", "\u{3000}#", "&nbsp;#", "# "] {
            assert_eq!(
                fixed(&format!("{{{{{start}ifexpr: 2 > 1|a}}}}")).0,
                "{{#ifexpr: 2 > 1|a}}",
                "{start}"
            );
        }
        assert_eq!(
            fixed("Template:T = {{expr: {{{1}}} * 2}}").0,
            "{{#expr: {{{1}}} * 2}}"
        );
    }

    #[test]
    fn as_an_operand_it_is_one_finding() {
        fires("malformed-call", "{{#expr: {{expr: 2*3}} + 1}}");
    }

    #[test]
    fn a_template_may_have_such_a_name() {
        assert!(
            Case::new("Template:Expr:a = 1\n{{Expr:a}}")
                .rules()
                .is_empty()
        );
    }
}
