//! What standard error says about the paths and what lies in them.

use std::path::{Path, PathBuf};

use anyhow::bail;
use clap::CommandFactory;

use super::arguments::Arguments;
use super::output::complain;
use crate::input::{PassedOver, Problem, is_address};
use crate::lint::Report;
use crate::spelling;

pub(super) fn name_input_problems(report: &Report, is_quiet: bool) {
    name_problems(&report.errors, &report.warnings, is_quiet);
    // With no pages, the error has said it.
    if let Some(advice) =
        PassedOver::advice(&report.passed_over).filter(|_| !is_quiet && report.pages > 0)
    {
        complain("warning", &advice);
    }
}

pub(super) fn name_problems(errors: &[Problem], warnings: &[Problem], is_quiet: bool) {
    let warnings = warnings
        .iter()
        .filter(|_| !is_quiet)
        .map(|problem| ("warning", problem));
    for (level, Problem { path, message }) in
        warnings.chain(errors.iter().map(|problem| ("error", problem)))
    {
        complain(level, &format!("{path}: {message}"));
    }
}

pub(super) fn refuse_other_than_addresses(paths: &[PathBuf]) -> anyhow::Result<()> {
    match paths.iter().find(|path| !is_address(path)) {
        Some(path) => bail!(
            "{} is no address; if it is a wiki, put https:// in front",
            path.display()
        ),
        None => Ok(()),
    }
}

/// Whether a path that does not exist looks like an address without its `https://`.
fn lacks_scheme(word: &str) -> bool {
    let (host, path) = word.split_once('/').unwrap_or((word, ""));
    let is_host = host.trim_matches('.').contains('.') && !host.contains('@');
    let has_usual_ending = [".org", ".com", ".net", ".gg"]
        .iter()
        .any(|end| host.ends_with(end));
    is_host && (has_usual_ending || path.starts_with("wiki/") || path.contains(".php"))
}

/// A misspelt command is taken for a path, and so is one that follows an option.
pub(super) fn suggest_command(first_path: &Path) {
    let Some(word) = first_path.to_str().filter(|_| !first_path.exists()) else {
        return;
    };
    let definition = Arguments::command();
    let commands = definition
        .get_subcommands()
        .filter(|command| !command.is_hide_set())
        .map(clap::Command::get_name);
    match spelling::nearest(word, commands.chain(["help"])) {
        Some(near) if near == word => complain(
            "note",
            &format!("a command goes before its options: exprlint {near} …"),
        ),
        Some(near) => complain("note", &format!("did you mean \"exprlint {near}\"?")),
        None if ["check", "lint"].contains(&word) => {
            complain("note", "linting needs no command: exprlint PATH…")
        }
        None if lacks_scheme(word) => complain(
            "note",
            &format!("if this is a wiki, put https:// in front: https://{word}"),
        ),
        None => {}
    }
}
