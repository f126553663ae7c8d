use crate::evidence::{Fault, Proposal, Run, SuppressionComment, readable, rule};

rule! {
    /// A suppression comment suppresses nothing.
    ///
    /// The fault may be mended, or the rule's name misspelt. The fix removes the comment. It is
    /// unsafe, since a fault in a template may show only on pages that were not in this run.
    ///
    /// ```wikitext reported
    /// <!-- exprlint-ignore: math-error -->{{#expr: 1 / 2}}
    /// ```
    ///
    /// ```wikitext quiet
    /// <!-- exprlint-ignore: math-error -->{{#expr: 1 / 0}}
    /// ```
    name: "unused-suppression",
    category: Pitfall,
    severity: Note,
    looks_at: [Suppression(check)],
    triggers: [Trigger::CALCULATION],
    traits: [JudgesSuppressions],
}

fn check<'a>(comment: &SuppressionComment<'a>, _: &Run<'a>) -> Option<Fault<'a>> {
    let SuppressionComment { document, span, .. } = *comment;
    let fault = Fault::new(&RULE, document, span, "this comment suppresses nothing");
    Some(match &comment.misspelling {
        Some(misspelling) => fault.help(readable(misspelling)),
        None => fault.propose([Proposal::replace(document, span, "").saying("remove the comment")]),
    })
}
