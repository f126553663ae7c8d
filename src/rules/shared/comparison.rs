//! Faults of `#ifeq` and `#switch`, which compare numeric texts as numbers.

use super::other_sides;
use crate::evidence::{Fault, Proposal, Run, insert, readable};
use crate::expand::{Evaluation, Library, LooseMatch};
use crate::finding::Rule;

/// Whether one side is an exponent that a calculation printed. The fault then lies in the printing.
pub(crate) fn matches_printed_exponent(matched: &LooseMatch, run: &Run) -> bool {
    let has_exponent = |side: &str| side.contains("E+") || side.contains("E-");
    let mut evaluations = run.expansion.evaluations.iter();
    let is_printed = (has_exponent(matched.left) || has_exponent(matched.right))
        && evaluations.any(Evaluation::prints_exponent);
    if is_printed {
        run.ask_for_exact_run();
    }
    is_printed
}

pub(crate) fn in_comparison<'a>(
    rule: &'static Rule,
    matched: &LooseMatch<'a>,
    message: String,
) -> Fault<'a> {
    let fault = Fault::new(
        rule,
        matched.call_site.document(),
        matched.call_site.call.span,
        message,
    );
    Fault {
        expression: Some(readable(&format!("{} = {}", matched.left, matched.right))),
        ..fault
    }
    .at(matched.call_site, !matched.is_speculative)
}

/// Puts a letter before each text that is compared.
pub(crate) fn as_text<'a>(matched: &LooseMatch<'a>, library: &Library) -> Option<Proposal<'a>> {
    let (document, call) = (matched.call_site.document(), matched.call_site.call);
    let (_, first) = document.function(call, library)?;
    let others = other_sides(document, call, library)?;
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
