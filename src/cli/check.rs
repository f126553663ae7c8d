//! The main job: lint, fix if asked, and report.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{bail, ensure};
use clap::CommandFactory;

use super::arguments::{Arguments, Check};
use super::baseline::Baseline;
use super::config::Config;
use super::output::{self, Escapes, complain};
use super::progress::Bar;
use super::shared_values::FailOn;
use super::{Exit, setup};
use crate::expand::Reason;
use crate::finding::Finding;
use crate::input::{self, PassedOver, Problem};
use crate::lint::{self, MOST_ROUNDS, Report, Settings, absolute};
use crate::report::diff::{self, Reader};
use crate::report::{Contents, Summary, UndecidedCause, counted, printable};
use crate::spelling;
use crate::{fix, rules};

const MOST_CAUSES: usize = 20;

pub(super) fn run(flags: &Check) -> anyhow::Result<Exit> {
    let paths = if flags.paths.is_empty() {
        vec![PathBuf::from(".")]
    } else {
        flags.paths.clone()
    };
    let config = Config::find(flags.wiki.config.as_deref(), &paths)?;
    let settings = setup::for_check(flags, &paths, &config)?;
    if flags.list_pages {
        return list_pages(&paths, &settings, flags);
    }
    let baseline = flags
        .baseline
        .as_ref()
        .or(config.baseline.as_ref())
        .filter(|_| flags.write_baseline.is_none());
    refuse_to_overwrite_input(
        flags,
        &settings,
        paths.iter().chain(&settings.templates).chain(baseline),
    )?;
    let baseline = baseline.map(|path| Baseline::read(path)).transpose()?;
    let report = if flags.diff {
        show_diff(&paths, &settings, baseline.as_ref(), flags)?
    } else {
        fix_and_report(&paths, &settings, baseline.as_ref(), flags)?
    };
    let fail_on = flags.fail_on.or(config.fail_on).unwrap_or(FailOn::Warning);
    let fails = |finding: &Finding| fail_on.fails_on(finding.severity);
    Ok(if !report.errors.is_empty() {
        Exit::Trouble
    } else if report.findings.iter().any(fails) {
        Exit::Findings
    } else {
        Exit::Clean
    })
}

/// Returns the findings that are left.
fn fix_and_report(
    paths: &[PathBuf],
    settings: &Settings,
    baseline: Option<&Baseline>,
    flags: &Check,
) -> anyhow::Result<Report> {
    let lint = || {
        let mut report = lint::run(paths, settings, &Bar::new(flags.quiet));
        let known = baseline.map(|baseline| baseline.apply(&mut report.findings));
        (report, known)
    };
    let is_fixing = flags.fix || flags.unsafe_fixes;
    ensure!(
        !is_fixing || !paths.iter().any(|path| path.as_os_str() == "-"),
        "--fix cannot rewrite standard input; --fix-suggest or --diff shows the fixes"
    );
    let (mut report, mut known) = lint();
    let mut fixed = 0;
    let mut refusals = Vec::new();
    for _ in (0..MOST_ROUNDS).filter(|_| is_fixing) {
        match apply_fixes(&report, flags.unsafe_fixes, &mut refusals) {
            0 => break,
            count => fixed += count,
        }
        (report, known) = lint();
    }
    report
        .errors
        .extend(refusals.into_iter().map(|(_, problem)| problem));
    if is_fixing && report.has_dumps {
        complain(
            "warning",
            "dumps, exports and archives are not rewritten; --fix-suggest or --diff shows their \
             fixes",
        );
    }
    name_input_problems(&report, flags.quiet);
    suggest_command(&paths[0]);
    if let Some(path) = &flags.write_baseline {
        known = Some(write_baseline(path, &mut report, flags.quiet)?);
        // A report on the same stream would spoil the baseline.
        if path.as_os_str() == "-" && flags.output.is_none() {
            return Ok(report);
        }
    }
    write_report(
        &report,
        Summary {
            baseline: known,
            fixed: is_fixing.then_some(fixed),
            ..summary(&report)
        },
        flags,
    )?;
    Ok(report)
}

/// Returns the findings of the input as it is, since nothing changes.
fn show_diff(
    paths: &[PathBuf],
    settings: &Settings,
    baseline: Option<&Baseline>,
    flags: &Check,
) -> anyhow::Result<Report> {
    let drop_known = |findings: &mut Vec<Finding>| {
        if let Some(baseline) = baseline {
            baseline.apply(findings);
        }
    };
    let preview = lint::preview(
        paths,
        settings,
        &Bar::new(flags.quiet),
        flags.unsafe_fixes,
        &drop_known,
    );
    name_input_problems(&preview.report, flags.quiet);
    suggest_command(&paths[0]);
    let (reader, escapes) = if output::is_for_people(flags.output_path()) {
        (Reader::Person, Escapes::Colours)
    } else {
        (Reader::Tool, Escapes::Data)
    };
    output::to_file_with(escapes, flags.output_path(), &|out| {
        preview.drafts.iter().try_for_each(|draft| {
            let [before, after] = draft.versions();
            diff::write(&draft.name, [&before, &after], reader, out)
        })
    })?;
    if !flags.quiet && preview.report.pages > 0 {
        let findings = &preview.report.findings;
        let mut fixes = findings.iter().filter_map(|finding| finding.fix.as_ref());
        let has_more = !flags.unsafe_fixes && fixes.any(|fix| !fix.is_safe);
        let note = format!(
            "{}; {} would change {}{}",
            counted(findings.len() as u64, "finding"),
            counted(preview.fix_count, "fix"),
            counted(preview.drafts.len() as u64, "page"),
            if has_more {
                "; --unsafe-fixes shows more"
            } else {
                ""
            }
        );
        complain("note", &note);
    }
    Ok(preview.report)
}

/// A misspelt command is taken for a path, and so is one that follows an option.
fn suggest_command(first_path: &Path) {
    let Some(word) = first_path.to_str().filter(|_| !first_path.exists()) else {
        return;
    };
    let definition = Arguments::command();
    let commands = definition
        .get_subcommands()
        .filter(|command| !command.is_hide_set())
        .map(clap::Command::get_name);
    match spelling::nearest(word, commands.chain(["--help"])) {
        Some(near) if near == word => complain(
            "note",
            &format!("a command goes before its options: exprlint {near} …"),
        ),
        Some(near) => complain("note", &format!("did you mean \"exprlint {near}\"?")),
        None if ["check", "lint"].contains(&word) => {
            complain("note", "linting needs no command: exprlint PATH…")
        }
        None => {}
    }
}

fn refuse_to_overwrite_input<'a>(
    flags: &Check,
    settings: &Settings,
    inputs: impl Iterator<Item = &'a PathBuf>,
) -> anyhow::Result<()> {
    let inputs: Vec<_> = inputs.map(|input| absolute(input)).collect();
    for written in flags
        .output
        .iter()
        .chain(&flags.write_baseline)
        .filter(|written| written.is_file())
    {
        let target = absolute(written);
        let is_read_in_walks =
            input::is_named_as_input(written) || settings.included_paths.matches(written);
        if inputs
            .iter()
            .any(|input| *input == target || is_read_in_walks && target.starts_with(input))
        {
            bail!(
                "{} is an input, and will not be overwritten",
                written.display()
            );
        }
    }
    Ok(())
}

/// Returns how many fixes were written. A file that is refused once is not tried again.
fn apply_fixes(report: &Report, with_unsafe: bool, refusals: &mut Vec<(PathBuf, Problem)>) -> u64 {
    let mut fixed = 0;
    for rewrite in fix::plan(&report.findings, with_unsafe) {
        if refusals.iter().all(|(file, _)| file != rewrite.file) {
            match input::rewrite(rewrite.file, rewrite.read_text, &rewrite.edits) {
                Ok(()) => fixed += rewrite.fix_count as u64,
                Err(problem) => refusals.push((rewrite.file.into(), problem)),
            }
        }
    }
    fixed
}

fn name_input_problems(report: &Report, is_quiet: bool) {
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

/// The findings are known from now on, so the run that records them is clean.
fn write_baseline(path: &Path, report: &mut Report, is_quiet: bool) -> anyhow::Result<(u64, u64)> {
    ensure!(
        report.errors.is_empty(),
        "{} was not written, since the input could not be read whole",
        path.display()
    );
    output::to_file(path, &|out| Baseline::write(&report.findings, out))?;
    let recorded = std::mem::take(&mut report.findings).len() as u64;
    if !is_quiet {
        complain(
            "note",
            &format!(
                "recorded {} in {}",
                counted(recorded, "finding"),
                path.display()
            ),
        );
    }
    Ok((recorded, 0))
}

fn summary(report: &Report) -> Summary<'_> {
    let coverage = &report.coverage;
    let undecided = |reason: Reason| (reason.name(), coverage.undecided_for(reason));
    let cause = |(reason, name, count): (Reason, _, _)| UndecidedCause {
        reason: reason.name(),
        name,
        count,
    };
    let causes = coverage.undecided_causes().into_iter().take(MOST_CAUSES);
    Summary {
        files: report.files,
        pages: report.pages,
        calls: coverage.calls,
        templates_without_callers: coverage.templates_without_callers,
        decided: coverage.decided,
        undecided: Reason::COUNTED.map(undecided).into(),
        undecided_causes: causes.map(cause).collect(),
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

fn write_report(report: &Report, summary: Summary, flags: &Check) -> anyhow::Result<()> {
    let contents = Contents {
        findings: &report.findings,
        summary,
        rules: rules::all(),
        shows_fixes: flags.fix_suggest,
        is_quiet: flags.quiet,
        width: output::terminal_width().filter(|_| flags.output.is_none()),
    };
    if let Some(caveat) = flags.format.caveat(report.findings.len()) {
        complain("warning", &caveat);
    }
    output::to_file(flags.output_path(), &|out| {
        flags.format.write(&contents, out)
    })
}

fn list_pages(paths: &[PathBuf], settings: &Settings, flags: &Check) -> anyhow::Result<Exit> {
    let (pages, report) = lint::list(paths, settings, &Bar::new(flags.quiet));
    name_input_problems(&report, flags.quiet);
    let write = |out: &mut dyn Write| {
        pages
            .iter()
            .try_for_each(|(path, name)| writeln!(out, "{}\t{}", printable(path), printable(name)))
    };
    output::to_file(flags.output_path(), &write)?;
    Ok(if report.errors.is_empty() {
        Exit::Clean
    } else {
        Exit::Trouble
    })
}
