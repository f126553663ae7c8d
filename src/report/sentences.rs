//! What the reports for people say about how much was covered.

use super::printable;
use super::summary::{Summary, counted, grouped};
use crate::expand::{Reason, WHOLE_WIKI};
use crate::lint::{Gap, Unchecked, UndecidedCause};

pub(super) fn coverage(summary: &Summary) -> impl Iterator<Item = String> {
    let others = [
        without_callers(summary),
        decided(summary),
        commonest_cause(summary),
        unchecked(summary),
        swallowed(summary),
        rules_left_out(summary),
        baseline(summary),
        whole_wiki(summary),
    ];
    std::iter::once(read(summary)).chain(others.into_iter().flatten())
}

/// Only what keeps a report from being the whole story.
pub(super) fn gaps(summary: &Summary) -> impl Iterator<Item = String> {
    let undecided =
        commonest_cause(summary).and_then(|cause| Some(format!("{} {cause}", decided(summary)?)));
    let others = [unchecked, swallowed, rules_left_out, whole_wiki].map(|it| it(summary));
    undecided.into_iter().chain(others.into_iter().flatten())
}

/// "subpages, a setting that the input does not give; set subpages in exprlint.toml".
pub(super) fn cause(cause: &UndecidedCause) -> String {
    let why = match cause.reason {
        Reason::MissingTemplate if cause.name.starts_with('#') => {
            "which needs a page that is not in the input"
        }
        Reason::MissingTemplate | Reason::MissingModule => "which is not in the input",
        Reason::Lua if cause.hint == Some(WHOLE_WIKI) => "which is not in the input",
        Reason::Lua | Reason::Unsupported => "which does something that exprlint cannot work out",
        Reason::Extension => "which needs an extension that exprlint cannot run",
        Reason::LiveValue => "whose value only the wiki itself knows",
        Reason::Limit => "which is too large or takes too long",
        Reason::Setting => "a setting that the input does not give",
        Reason::Parameter => "which only a calling page gives",
    };
    let advice = match cause.hint {
        Some(WHOLE_WIKI) => "; add the page, or --whole-wiki if the wiki lacks it".into(),
        Some("--ask") => "; --ask would tell, given the wiki's address".into(),
        Some(flag) if flag.starts_with("--") => format!("; {flag} would tell"),
        Some(key) => format!("; set {key} in exprlint.toml"),
        None => String::new(),
    };
    format!("{}, {why}{advice}", cause.name)
}

fn commonest_cause(summary: &Summary) -> Option<String> {
    let (commonest, _) = summary.undecided_causes.first()?;
    Some(format!("The commonest cause is {}.", cause(commonest)))
}

pub(super) fn unchecked(summary: &Summary) -> Option<String> {
    let by_cause = summary
        .unchecked
        .chunk_by(|one, next| one.cause == next.cause);
    let phrases = Vec::from_iter(by_cause.filter_map(unchecked_of_one_cause));
    (!phrases.is_empty()).then(|| format!("Not checked: {}.", phrases.join("; ")))
}

fn unchecked_of_one_cause(all: &[Unchecked]) -> Option<String> {
    let (first, others) = all.split_first()?;
    let name = printable(first.name);
    let more = |noun: &str| match others.len() {
        0 => String::new(),
        count => format!(" and {}", counted(count as u64, &format!("other {noun}"))),
    };
    Some(match first.cause {
        Gap::Tag => format!(
            "{} inside <{name}>{} (live-tags or inert-tags in exprlint.toml can say what a tag does)",
            counted(all.iter().map(|it| it.count).sum(), "call"),
            more("tag")
        ),
        Gap::RowTemplate => format!("the rows that queries put into {name}{}", more("template")),
        Gap::Modules => format!(
            "the arithmetic inside {name}{} (--modules all checks it)",
            more("module")
        ),
        Gap::NoText => format!("{name}{}, whose text the input lacks", more("page")),
    })
}

pub(super) fn swallowed(summary: &Summary) -> Option<String> {
    (summary.swallowed_errors > 0).then(|| {
        let count = counted(summary.swallowed_errors, "calculation");
        format!(
            "{count} failed where no reader sees it, such as inside #iferror; that needs no fix."
        )
    })
}

pub(super) fn rules_left_out(summary: &Summary) -> Option<String> {
    (summary.rules_left_out > 0).then(|| {
        let count = counted(summary.rules_left_out, "rule");
        format!("Only some rules ran: --select, --ignore or their keys turned off {count}.")
    })
}

pub(super) fn whole_wiki(summary: &Summary) -> Option<String> {
    (summary.undecided_unless_whole > 0).then(|| {
        format!(
            "Missing pages left {} undecided. If this input is the whole wiki, run again with \
             {WHOLE_WIKI}: that may find more.",
            counted(summary.undecided_unless_whole, "calculation")
        )
    })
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
    let left = match summary.all_undecided() {
        // Two zeros would read as if the templates had not been checked.
        0 if summary.decided == 0 && summary.templates_without_callers > 0 => return None,
        0 => "none".to_owned(),
        count => grouped(count),
    };
    let decided = counted(summary.decided, "calculation");
    Some(format!(
        "Worked out {decided} that the pages make, and left {left} undecided."
    ))
}

pub(super) fn baseline(summary: &Summary) -> Option<String> {
    let (known, stale) = summary.baseline?;
    // In a run on some of the pages, the other pages' entries match nothing either.
    let rest = if stale > 0 {
        format!(
            "; {} matched nothing in this run, as when a fault has been mended",
            counted(stale, "entry")
        )
    } else {
        String::new()
    };
    let way_to_see = if known > 0 {
        " --no-baseline shows them."
    } else {
        ""
    };
    let known = counted(known, "known finding");
    Some(format!("The baseline left out {known}{rest}.{way_to_see}"))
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
