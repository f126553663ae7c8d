//! `--diff`.

use std::path::PathBuf;

use super::arguments::Check;
use super::baseline::Baseline;
use super::output::{self, Escapes, complain};
use super::problems::{name_input_problems, suggest_command};
use super::progress::Bar;
use crate::finding::Finding;
use crate::lint::{self, Report, Settings};
use crate::report::counted;
use crate::report::diff::{self, Reader};

/// Returns the findings of the input as it is, since nothing changes.
pub(super) fn show(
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
