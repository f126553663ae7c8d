use crate::expand::{Function, Library, LooseMatch};
use crate::finding::Rule;
use crate::rules::fault::insert;
use crate::rules::written::shadowed_case;
use crate::rules::{Fault, Proposal, readable};

rule! {
    /// Two different codes match in `#ifeq` or `#switch`, because one looks like a number with an
    /// exponent.
    ///
    /// `00e100` is 0 × 10^100, and so equals `000000`. The unsafe fix puts a letter before both, to
    /// compare them as text.
    ///
    /// ```wikitext reported
    /// {{#ifeq: 00e100|000000|black|other}}
    /// {{#switch: 1E3|1000=a thousand|1E4=a seat}}
    /// ```
    ///
    /// ```wikitext quiet
    /// {{#ifeq: 03|3|March}}
    /// {{#ifeq: 1.5e3|1500|same}}
    /// ```
    "numeric-string-comparison", Pitfall, Warning
}

fn is_code(text: &str) -> bool {
    text.contains(['e', 'E']) && text.bytes().all(|byte| byte.is_ascii_alphanumeric())
}

pub(super) fn check<'a>(matched: &LooseMatch<'a>, library: &Library) -> Option<Fault<'a>> {
    let (document, call) = (matched.site.document(), matched.site.call);
    // `#ifeq: x|{{#expr: x}}` asks whether x is a number, and is meant to match.
    let is_number_test = call
        .parts()
        .take(2)
        .any(|part| document.nodes_calculate(&part.nodes, library));
    let is_shadowed = || {
        shadowed_case::shadowed(document, call, library)
            .iter()
            .any(|case| case.earlier == matched.right)
    };
    if !(is_code(matched.left) || is_code(matched.right)) || is_number_test || is_shadowed() {
        return None;
    }
    let message = format!(
        "\"{}\" matches \"{}\", since both read as the same number",
        readable(matched.left),
        readable(matched.right)
    );
    Some(
        in_comparison(&RULE, matched, message)
            .help("put a letter before both")
            .propose(as_text(matched, library)),
    )
}

pub(super) fn in_comparison<'a>(
    rule: &'static Rule,
    matched: &LooseMatch<'a>,
    message: String,
) -> Fault<'a> {
    let fault = Fault::new(
        rule,
        matched.site.document(),
        matched.site.call.span,
        message,
    );
    Fault {
        expression: Some(readable(&format!("{} = {}", matched.left, matched.right))),
        ..fault
    }
    .at(matched.site, !matched.is_speculative)
}

/// Puts a letter before each text that is compared.
pub(super) fn as_text<'a>(matched: &LooseMatch<'a>, library: &Library) -> Option<Proposal<'a>> {
    let (document, call) = (matched.site.document(), matched.site.call);
    let (function, first) = document.function(call, library)?;
    let others: Vec<_> = match function {
        Function::IfEq => vec![call.arguments.first()?.span],
        _ => shadowed_case::labels(document, call, library)
            .map(|(_, span)| span)
            .collect(),
    };
    let compared = [first.span(call)].into_iter().chain(others);
    let edits = compared
        .map(|span| insert(span.trimmed(document.text()).start, "x"))
        .collect();
    Some(Proposal::new(
        document,
        "put a letter before each side, to compare them as text",
        edits,
    ))
}
