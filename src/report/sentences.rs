//! What the reports for people say about how much was covered.

use super::summary::{Summary, counted, grouped};

pub(super) fn coverage(summary: &Summary) -> impl Iterator<Item = String> {
    let others = [
        without_callers(summary),
        decided(summary),
        baseline(summary),
    ];
    std::iter::once(read(summary)).chain(others.into_iter().flatten())
}

pub(super) fn read(summary: &Summary) -> String {
    // The pages of a live wiki lie in no file.
    let place = match summary.files {
        0 if summary.pages > 0 => String::new(),
        files => format!(" in {}", counted(files, "file")),
    };
    format!(
        "Read {}{place}, with {} of #expr and #ifexpr.",
        counted(summary.pages, "page"),
        counted(summary.calls, "call")
    )
}

pub(super) fn without_callers(summary: &Summary) -> Option<String> {
    (summary.templates_without_callers > 0).then(|| {
        format!(
            "Checked {} without callers: for faults that any call would show, and with made-up \
             arguments. Real values are checked only with the pages that pass them.",
            counted(summary.templates_without_callers, "template")
        )
    })
}

pub(super) fn decided(summary: &Summary) -> Option<String> {
    let reasons: Vec<_> = summary
        .undecided
        .iter()
        .filter(|(_, count)| *count > 0)
        .map(|(reason, count)| format!("{reason} {}", grouped(*count)))
        .collect();
    let left = match summary.undecided.iter().map(|(_, count)| count).sum() {
        // Two zeros would read as if the templates had not been checked.
        0 if summary.decided == 0 && summary.templates_without_callers > 0 => return None,
        0 => "none".to_owned(),
        count => format!("{} ({})", grouped(count), reasons.join(", ")),
    };
    let decided = counted(summary.decided, "evaluation");
    Some(format!("Decided {decided}; undecided: {left}."))
}

pub(super) fn baseline(summary: &Summary) -> Option<String> {
    let (known, stale) = summary.baseline?;
    // In a run on some of the pages, the other pages' entries match nothing either.
    let rest = if stale > 0 {
        format!("; {} matched nothing in this run", counted(stale, "entry"))
    } else {
        String::new()
    };
    let known = counted(known, "known finding");
    Some(format!("The baseline left out {known}{rest}."))
}

pub(super) fn no_findings(summary: &Summary) -> String {
    let has_known = summary.baseline.is_some_and(|(known, _)| known > 0);
    let is_whole = summary.input_errors.is_empty() && summary.skipped.is_empty();
    format!(
        "No{} findings{}.",
        if has_known { " new" } else { "" },
        if is_whole { "" } else { " in what was read" }
    )
}

pub(super) fn unread(summary: &Summary) -> Option<String> {
    let errors = summary.input_errors.len() as u64;
    (errors > 0).then(|| {
        format!(
            "The input could not be read whole: {}.",
            counted(errors, "error")
        )
    })
}
