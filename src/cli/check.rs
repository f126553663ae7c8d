//! The main job: lint, fix if asked, and report.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{bail, ensure};

use super::arguments::Check;
use super::baseline::Baseline;
use super::config::Config;
use super::output::{self, complain};
use super::problems::{name_input_problems, suggest_command};
use super::progress::Bar;
use super::shared_values::FailOn;
use super::{Exit, overwrite, preview, report, setup};
use crate::finding::Finding;
use crate::fix;
use crate::input::{self, Problem};
use crate::lint::{self, MAX_ROUNDS, Report, Settings, absolute};
use crate::report::{counted, printable};

pub(super) fn run(flags: &Check) -> anyhow::Result<Exit> {
    let paths = flags.paths();
    let config = Config::find(flags.wiki.config.as_deref(), &paths)?;
    let settings = setup::for_check(flags, &paths, &config)?;
    if flags.rules.ask
        && !paths
            .iter()
            .chain(&settings.templates)
            .any(|path| input::is_address(path))
    {
        complain(
            "warning",
            "--ask has no wiki to ask; give its address with --templates, or save its answers with exprlint fetch --ask",
        );
    }
    if let Some(format) = flags.format_of_file_name() {
        let file = flags.output_path().display();
        complain(
            "warning",
            &format!("{file} gets plain text; add --format {format} for what its name suggests"),
        );
    }
    if flags.list_pages {
        return list_pages(&paths, &settings, flags);
    }
    let baseline = flags
        .baseline
        .as_ref()
        .or(config.baseline.as_ref())
        .filter(|_| flags.write_baseline.is_none() && !flags.rules.no_baseline);
    refuse_to_overwrite_input(
        flags,
        &settings,
        paths.iter().chain(&settings.templates).chain(baseline),
    )?;
    let baseline = baseline.map(|path| Baseline::read(path)).transpose()?;
    let report = if flags.diff || flags.fixed_export.is_some() {
        preview::run(&paths, &settings, baseline.as_ref(), flags)?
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
    let mut refusals = BTreeMap::new();
    for _ in (0..MAX_ROUNDS).filter(|_| is_fixing) {
        match apply_fixes(&report, flags.unsafe_fixes, &mut refusals) {
            0 => break,
            count => fixed += count,
        }
        (report, known) = lint();
    }
    report.errors.extend(refusals.into_values());
    if is_fixing && report.has_dumps {
        complain(
            "warning",
            "dumps, exports and archives are not rewritten; --fix-suggest shows their fixes, \
             --fixed-export FILE saves the mended pages for Special:Import, and \
             \"exprlint mend ADDRESS\" saves them to the wiki itself",
        );
    }
    if is_fixing && paths.iter().any(|path| input::is_address(path)) {
        complain(
            "warning",
            "--fix has no files to write for an address; \"exprlint mend ADDRESS\" saves the fixes to \
             the wiki, and --fixed-export FILE saves the mended pages for Special:Import",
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
    report::write(&report, known, is_fixing.then_some(fixed), flags)?;
    Ok(report)
}

fn refuse_to_overwrite_input<'a>(
    flags: &Check,
    settings: &Settings,
    inputs: impl Iterator<Item = &'a PathBuf>,
) -> anyhow::Result<()> {
    if let Some((report, export)) = flags.output.as_ref().zip(flags.fixed_export.as_ref())
        && absolute(report) == absolute(export)
    {
        bail!(
            "{} would hold both the report and the export",
            export.display()
        );
    }
    let written = [&flags.output, &flags.write_baseline, &flags.fixed_export];
    overwrite::refuse(written.into_iter().flatten(), inputs, &flags.wiki, settings)
}

/// Returns how many fixes were written. A file that is refused once is not tried again.
fn apply_fixes(
    report: &Report,
    with_unsafe: bool,
    refusals: &mut BTreeMap<PathBuf, Problem>,
) -> u64 {
    let mut fixed = 0;
    for rewrite in fix::plan(&report.findings, with_unsafe) {
        if !refusals.contains_key(rewrite.file) {
            match input::rewrite(rewrite.file, rewrite.read_text, &rewrite.edits) {
                Ok(()) => fixed += rewrite.rules.len() as u64,
                Err(problem) => drop(refusals.insert(rewrite.file.into(), problem)),
            }
        }
    }
    fixed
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
