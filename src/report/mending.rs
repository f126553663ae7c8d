//! What `exprlint mend` tells an editor beside each diff.

use std::collections::BTreeSet;

use super::{counted, printable};
use crate::finding::{Finding, Fix};
use crate::wiki::Title;

const MAX_LISTED: usize = 10;

/// A line for each of the findings whose fix edits a page.
pub(crate) fn reasons(page: &Title, findings: &[&Finding]) -> impl Iterator<Item = String> {
    let reason = |finding: &&Finding| {
        let fix = finding.fix.as_deref()?;
        let place = &fix.edits.first()?.location;
        let line = place.in_page.start.line;
        (*place.title == *page)
            .then(|| format!("  Line {line}: {}. {}", finding.message, effect(fix)))
    };
    let reasons = findings.iter().filter_map(reason).take(MAX_LISTED);
    reasons.map(|line| printable(&line))
}

fn effect(fix: &Fix) -> String {
    let kind = if fix.is_safe {
        "The fix is safe"
    } else {
        "The fix is a guess, so check it"
    };
    match (&fix.result_before, &fix.result) {
        (Some(before), Some(after)) => format!("{kind}: \"{before}\" becomes \"{after}\"."),
        _ => format!("{kind}."),
    }
}

/// Of the findings for which no fix was offered: how many they are, and the ways on.
pub(crate) fn what_is_left(findings: &[&Finding]) -> Option<String> {
    let fixes = findings.iter().filter_map(|it| it.fix.as_deref());
    let (on_given_pages, elsewhere): (Vec<_>, Vec<_>) =
        fixes.partition(|fix| fix.is_on_linted_page);
    let mut ways = Vec::new();
    // On those pages only guesses are held back.
    if !on_given_pages.is_empty() {
        ways.push(format!(
            "--unsafe-fixes offers a fix for {}",
            on_given_pages.len()
        ));
    }
    let pages = elsewhere
        .iter()
        .filter_map(|fix| Some(&*fix.edits.first()?.location.page));
    let pages = Vec::from_iter(BTreeSet::from_iter(pages).into_iter().take(MAX_LISTED));
    if !pages.is_empty() {
        ways.push(format!(
            "mend has more fixes if you give it the address of {}",
            printable(&pages.join(", "))
        ));
    }
    let count = counted(findings.len() as u64, "finding");
    (!findings.is_empty()).then(|| match ways.is_empty() {
        true => format!("{count} left, to mend by hand"),
        false => format!("{count} left, and {}", ways.join(", and ")),
    })
}
