//! Writes findings, one file a format. The types that are serialised live here and nowhere else.

mod changes;
mod concise;
pub(crate) mod diff;
mod github;
mod gitlab;
mod html;
mod impact;
mod json;
mod layout;
mod markup;
pub(crate) mod mending;
mod sarif;
mod sentences;
mod summary;
mod terminal;
mod text;
mod wikitext;
mod worklist;

use std::io::{self, Write};

pub(crate) use impact::ImpactFormat;
pub(crate) use json::write_json;
pub(crate) use layout::{window, wrapped};
pub(crate) use summary::{Summary, counted};
pub(crate) use terminal::printable;

use crate::finding::{Finding, Location, Rule};
use crate::wiki::Site;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    Text,
    Concise,
    Json,
    Sarif,
    Github,
    Gitlab,
    Html,
    Wikitext,
}

/// All that a report is made from.
pub(crate) struct Contents<'a> {
    pub findings: &'a [Finding],
    /// By [`Finding::wiki`].
    pub sites: &'a [Site],
    pub summary: Summary<'a>,
    /// The paths and addresses that were asked for.
    pub inputs: Vec<String>,
    /// The wiki's clock during the run.
    pub now: jiff::Timestamp,
    pub all_rules: &'a [&'static Rule],
    pub rules_run: &'a [&'static Rule],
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
            Self::Html => html::write(contents, out),
            Self::Wikitext => wikitext::write(contents, out),
        }
    }

    /// Whether it points at lines of files rather than of pages.
    pub fn uses_file_positions(self) -> bool {
        matches!(self, Self::Sarif | Self::Github | Self::Gitlab)
    }

    /// What a report for people has no room for, and standard error gets in its place.
    pub fn asides(self, contents: &Contents) -> Vec<String> {
        match self {
            Self::Concise if !contents.is_quiet => sentences::gaps(&contents.summary).collect(),
            _ => Vec::new(),
        }
    }

    /// What a reader of the report would not learn from it.
    pub fn caveat(self, contents: &Contents) -> Option<String> {
        match self {
            Self::Sarif => sarif::caveat(contents),
            Self::Wikitext => wikitext::caveat(contents),
            _ => None,
        }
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

/// What a fault comes to. It has a witness, a result, or both.
struct Seen<T> {
    label: &'static str,
    witness: Option<T>,
    result: Option<T>,
}

impl<'a> Seen<&'a str> {
    fn of(finding: &'a Finding) -> Option<Self> {
        let (witness, result) = (finding.witness.as_deref(), finding.result.as_deref());
        let label = match witness {
            Some(_) => "For example",
            None if finding.affected_count > 0 && finding.shows_result => "Readers see",
            None => "It gives",
        };
        witness.or(result).map(|_| Self {
            label,
            witness,
            result,
        })
    }
}

fn seen(finding: &Finding) -> Option<String> {
    let Seen {
        label,
        witness,
        result,
    } = Seen::of(finding)?;
    Some(match (witness, result) {
        (Some(witness), Some(result)) => format!("{witness} shows {result}"),
        (Some(witness), None) => format!("as in {witness}"),
        (None, result) => format!("{}: {}", label.to_lowercase(), result?),
    })
}

/// The listed pages that show the fault, and how many more there are. None where the only one is
/// the page to edit.
fn other_pages(finding: &Finding) -> Option<(&[String], u64)> {
    let (pages, count) = (&finding.affected_pages, finding.affected_count);
    let is_only_own = count == 1 && pages.first() == Some(&finding.location.page);
    (count > 0 && !is_only_own).then(|| (&pages[..], count - pages.len() as u64))
}

fn affected(finding: &Finding) -> Option<String> {
    let (pages, rest) = other_pages(finding)?;
    let more = if rest > 0 {
        format!(" and {} more", summary::grouped(rest))
    } else {
        String::new()
    };
    Some(format!(
        "shown on {}: {}{more}",
        counted(finding.affected_count, "page"),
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
