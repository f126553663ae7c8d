//! What the reports for people say alike. `quote` makes page text fit to print.

use super::groups::Row;
use crate::impact::{Change, Impact, PageChange, Trial};
use crate::report::counted;
use crate::report::summary::grouped;

const MAX_NAMES: usize = 10;

type Quote = fn(&str) -> String;

pub(super) fn counts(impact: &Impact) -> String {
    if impact.edited.is_empty() && impact.errors.is_empty() {
        return "No page was edited.".into();
    }
    let pages = format!("{} compared", counted(impact.compared, "page"));
    let of_pages = tally(&pages, impact.pages.iter(), impact.undecided.len() as u64);
    if impact.trials.is_empty() {
        return of_pages;
    }
    let trials = || impact.trials.iter();
    let calls = counted(trials().map(|trial| trial.tried).sum(), "trial call");
    let differing = trials().flat_map(|trial| &trial.calls);
    let of_calls = tally(
        &calls,
        differing,
        trials().map(|trial| trial.undecided).sum(),
    );
    match impact.compared {
        0 => format!("No page compared. {of_calls}"),
        _ => format!("{of_pages} {of_calls}"),
    }
}

fn tally<'a>(
    subject: &str,
    differing: impl Iterator<Item = &'a PageChange> + Clone,
    undecided: u64,
) -> String {
    let count = |change| grouped(differing.clone().filter(|it| it.change == change).count() as u64);
    let [broken, mended, changed] = [Change::Broken, Change::Mended, Change::Changed].map(count);
    format!(
        "{subject}: {broken} broken, {mended} mended, {changed} changed, {} undecided.",
        grouped(undecided)
    )
}

/// What follows the counts.
pub(super) fn introduction(impact: &Impact, quote: Quote) -> impl Iterator<Item = String> {
    let errors = impact.errors.len() as u64;
    let unread = (errors > 0).then(|| {
        format!(
            "The input could not be read whole: {}.",
            counted(errors, "error")
        )
    });
    let edited = names(&impact.edited, quote).map(|names| format!("Edited: {names}."));
    let undecided = names(&impact.undecided, quote)
        .map(|names| format!("Undecided, since a calculation depends on something that exprlint cannot know: {names}."));
    [unread, edited, undecided].into_iter().flatten()
}

fn names(all: &[String], quote: Quote) -> Option<String> {
    let listed = Vec::from_iter(all.iter().take(MAX_NAMES).map(|name| quote(name))).join(", ");
    match all.len().saturating_sub(MAX_NAMES) {
        _ if all.is_empty() => None,
        0 => Some(listed),
        rest => Some(format!("{listed} and {} more", grouped(rest as u64))),
    }
}

pub(super) fn trial(trial: &Trial, quote: Quote) -> String {
    let undecided = match trial.undecided {
        0 => String::new(),
        count => format!(", {} undecided", grouped(count)),
    };
    format!(
        "No page in the paths calculates with {}, so it was tried on {}: {} different{undecided}.",
        quote(&trial.template),
        counted(trial.tried, "call"),
        grouped(trial.calls.len() as u64)
    )
}

/// What follows the two sides of a row, in brackets.
pub(super) fn remarks(row: &Row) -> String {
    let change = Some(row.change()).filter(|change| *change != Change::Changed);
    let others = (row.others > 0).then(|| format!("and {} more there", grouped(row.others as u64)));
    let remarks = [change.map(|it| it.name().into()), row.percentage(), others];
    match Vec::from_iter(remarks.into_iter().flatten()).join(", ") {
        none if none.is_empty() => none,
        remarks => format!(" ({remarks})"),
    }
}
