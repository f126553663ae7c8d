use crate::expand::Document;
use crate::rules::{self, Fault, Proposal, Suppression};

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
    "unused-suppression", Pitfall, Note
}

/// The fault that stands unless the suppression turns out to be used.
pub(crate) fn fault<'a>(document: &'a Document, suppression: &Suppression) -> Fault<'a> {
    let fault = Fault::new(
        &RULE,
        document,
        suppression.comment,
        "this comment suppresses nothing",
    );
    match suppression
        .rules
        .iter()
        .find_map(|name| rules::named(name).err())
    {
        Some(misspelt) => fault.help(rules::readable(&misspelt)),
        None => {
            fault
                .propose([Proposal::replace(document, suppression.comment, "")
                    .saying("remove the comment")])
        }
    }
}
