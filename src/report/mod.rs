//! Writes findings, one file a format. The types that are serialised live here and nowhere else.

mod concise;
pub(crate) mod diff;
mod github;
mod gitlab;
mod json;
mod layout;
mod sarif;
mod summary;
mod terminal;
mod text;

use std::io::{self, Write};

pub(crate) use json::write_json;
pub(crate) use layout::{window, wrapped};
pub(crate) use summary::{Summary, UndecidedCause, counted};
pub(crate) use terminal::printable;

use crate::finding::{Finding, Location, Rule};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    Text,
    Concise,
    Json,
    Sarif,
    Github,
    Gitlab,
}

/// All that a report is made from.
pub(crate) struct Contents<'a> {
    pub findings: &'a [Finding],
    pub summary: Summary<'a>,
    pub rules: &'a [&'static Rule],
    pub shows_fixes: bool,
    /// Leave out the summary, where it is for people.
    pub is_quiet: bool,
    /// The columns of the terminal, if the report goes to one.
    pub width: Option<usize>,
}

impl Format {
    /// Text has colours, for the writer to keep or strip.
    pub fn write(self, contents: &Contents, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Text => text::write(contents, out),
            Self::Concise => concise::write(contents, out),
            Self::Json => json::write(contents, out),
            Self::Sarif => sarif::write(contents, out),
            Self::Github => github::write(contents, out),
            Self::Gitlab => gitlab::write(contents, out),
        }
    }

    /// Whether it points at lines of files rather than of pages.
    pub fn uses_file_positions(self) -> bool {
        matches!(self, Self::Sarif | Self::Github | Self::Gitlab)
    }

    /// What a reader of the report would not learn from it.
    pub fn caveat(self, findings: usize) -> Option<String> {
        (self == Self::Sarif && findings > sarif::MOST_RESULTS).then(|| {
            format!(
                "the report holds only the {} most severe of {findings} findings",
                sarif::MOST_RESULTS
            )
        })
    }
}

/// The file, with the page if the file holds many.
fn source_of(location: &Location) -> String {
    if location.in_export {
        format!("{}: {}", location.path, location.page)
    } else {
        location.path.to_string()
    }
}

/// A finding in a few sentences, for formats that have one field for it all.
fn description(finding: &Finding) -> String {
    let page = if finding.location.in_export {
        format!("{}: ", finding.location.page)
    } else {
        String::new()
    };
    let lines = [
        Some(format!("{page}{}", finding.message)),
        seen(finding),
        affected(finding),
        finding.help().map(|help| format!("help: {help}")),
    ];
    lines
        .into_iter()
        .flatten()
        .map(|line| printable(&line))
        .collect::<Vec<_>>()
        .join("\n")
}

fn seen(finding: &Finding) -> Option<String> {
    match (&finding.witness, &finding.result) {
        (Some(witness), Some(result)) => Some(format!("{witness} shows {result}")),
        (Some(witness), None) => Some(format!("as in {witness}")),
        (None, Some(result)) if finding.affected_count > 0 && finding.shows_result => {
            Some(format!("readers see: {result}"))
        }
        (None, Some(result)) => Some(format!("it gives: {result}")),
        (None, None) => None,
    }
}

/// None where the only page to show the fault is the one to edit.
fn affected(finding: &Finding) -> Option<String> {
    let (pages, count) = (&finding.affected_pages, finding.affected_count);
    if count == 0 || count == 1 && pages.first() == Some(&finding.location.page) {
        return None;
    }
    let rest = count - pages.len() as u64;
    let more = if rest > 0 {
        format!(" and {} more", summary::grouped(rest))
    } else {
        String::new()
    };
    Some(format!(
        "shown on {}: {}{more}",
        counted(count, "page"),
        pages.join(", ")
    ))
}

/// A path as CI services want it: from the current folder, with forward slashes.
fn relative_path(path: &str) -> String {
    let path = std::path::Path::new(path);
    let below = std::env::current_dir()
        .ok()
        .and_then(|current| path.strip_prefix(current).ok());
    below
        .unwrap_or(path)
        .to_string_lossy()
        .replace(std::path::MAIN_SEPARATOR, "/")
}
