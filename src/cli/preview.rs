//! The runs that make the fixes in memory, and rewrite no page file.

use std::path::PathBuf;

use super::arguments::Check;
use super::baseline::Baseline;
use super::compression::Compression;
use super::output::complain;
use super::problems::{name_input_problems, suggest_command};
use super::progress::Bar;
use super::{diff, fixed_export, report};
use crate::finding::Finding;
use crate::lint::{self, Report, Settings};

/// Returns the findings of the input as it is, since nothing changes.
pub(super) fn run(
    paths: &[PathBuf],
    settings: &Settings,
    baseline: Option<&Baseline>,
    flags: &Check,
) -> anyhow::Result<Report> {
    let export = flags.fixed_export.as_deref();
    let compression = export.map(Compression::of).transpose()?;
    let drop_known = |findings: &mut Vec<Finding>| baseline.map(|known| known.apply(findings));
    let mut preview = lint::preview(
        paths,
        settings,
        &Bar::new(flags.quiet),
        flags.unsafe_fixes,
        &|findings| _ = drop_known(findings),
    );
    let known = drop_known(&mut preview.report.findings);
    name_input_problems(&preview.report, flags.quiet);
    suggest_command(&paths[0]);
    // A report on the same stream would spoil the export.
    let is_stream_taken = export == Some(flags.output_path());
    match (is_stream_taken, flags.diff) {
        (true, _) => {}
        (false, true) => diff::show(&preview, flags)?,
        (false, false) => report::write(&preview.report, known, None, flags)?,
    }
    if let Some((path, compression)) = export.zip(compression) {
        fixed_export::write(path, compression, &preview, settings.now, flags.quiet)?;
        if flags.fix {
            complain(
                "warning",
                "with --fixed-export, --fix rewrites no page file",
            );
        }
    }
    Ok(preview.report)
}
