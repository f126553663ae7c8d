//! Hands what a run found to the format that was asked for.

use std::io::{IsTerminal, stderr};
use std::path::{Path, PathBuf};

use url::Url;

use super::arguments::Check;
use super::output::{self, complain};
use crate::expand::Reason;
use crate::input::is_address;
use crate::lint::{Report, absolute};
use crate::report::{Contents, Format, Summary, counted};
use crate::rules;

const MAX_CAUSES: usize = 20;

/// `baseline` and `fixed` are as in [`Summary`].
pub(super) fn write(
    report: &Report,
    baseline: Option<(u64, u64)>,
    fixed: Option<u64>,
    flags: &Check,
) -> anyhow::Result<()> {
    let contents = Contents {
        findings: &report.findings,
        sites: &report.sites,
        summary: Summary {
            baseline,
            fixed,
            ..summary(report)
        },
        inputs: input_names(&flags.paths()),
        now: report.now,
        all_rules: rules::all(),
        rules_run: &report.rules,
        shows_fixes: flags.fix_suggest,
        is_quiet: flags.quiet,
        width: output::terminal_width().filter(|_| flags.output.is_none()),
    };
    let file = flags.output.as_deref().filter(|path| path.is_file());
    // A slip in a path must not cost an editor the report that they are working through.
    let has_read_nothing = report.pages == 0 && !report.errors.is_empty();
    if let Some(file) = file.filter(|_| has_read_nothing && flags.format() == Format::Html) {
        complain("note", &format!("{} is left as it was", file.display()));
        return Ok(());
    }
    if let Some(caveat) = flags.format().caveat(&contents) {
        complain("warning", &caveat);
    }
    output::to_file(flags.output_path(), &|out| {
        flags.format().write(&contents, out)
    })?;
    if let Some(file) = flags.output.as_deref().filter(|path| path.is_file())
        && !flags.quiet
        && stderr().is_terminal()
    {
        let count = counted(report.findings.len() as u64, "finding");
        complain(
            "note",
            &format!("wrote the report to {}: {count}", file.display()),
        );
    }
    for aside in flags.format().asides(&contents) {
        complain("note", &aside);
    }
    Ok(())
}

fn input_names(paths: &[PathBuf]) -> Vec<String> {
    let name = |path: &PathBuf| match path.to_str() {
        Some("-") => "standard input".into(),
        Some(".") => absolute(path)
            .file_name()
            .unwrap_or_default()
            .display()
            .to_string(),
        _ if is_address(path) => without_secrets(path),
        _ => path.display().to_string(),
    };
    paths.iter().map(name).collect()
}

/// A report is passed on, and an address may have been typed with a password or a token.
fn without_secrets(address: &Path) -> String {
    let parsed = Url::parse(&address.to_string_lossy());
    parsed.map_or_default(|url| url.origin().ascii_serialization() + url.path())
}

fn summary(report: &Report) -> Summary<'_> {
    let coverage = &report.coverage;
    let undecided = |reason: Reason| {
        (
            reason.name(),
            coverage.undecided_by(|it| it.reason == reason),
        )
    };
    let causes = coverage.undecided_causes().into_iter().take(MAX_CAUSES);
    Summary {
        files: report.files,
        pages: report.pages,
        calls: coverage.calls,
        templates_without_callers: coverage.templates_without_callers,
        decided: coverage.decided,
        undecided: Reason::COUNTED.map(undecided).into(),
        undecided_causes: causes.collect(),
        undecided_unless_whole: coverage.undecided_unless_whole,
        unchecked: coverage.unchecked(),
        swallowed_errors: coverage.swallowed_errors,
        rules_left_out: report.rules_left_out as u64,
        input_errors: report.input_errors().collect(),
        input_warnings: report
            .warnings
            .iter()
            .map(|problem| (problem.path.as_str(), problem.message.as_str()))
            .collect(),
        skipped: report
            .passed_over
            .iter()
            .map(|file| file.path.as_str())
            .collect(),
        baseline: None,
        fixed: None,
    }
}
