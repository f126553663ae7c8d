//! `--diff`.

use super::arguments::Check;
use super::output::{self, Escapes, complain};
use crate::lint::{MendedPage, Preview};
use crate::report::counted;
use crate::report::diff::{self, Reader};

pub(super) fn show(preview: &Preview, flags: &Check) -> anyhow::Result<()> {
    let (reader, escapes) = if output::is_for_people(flags.output_path()) {
        (Reader::Person, Escapes::Colours)
    } else {
        (Reader::Tool, Escapes::Data)
    };
    let mut patches = Vec::from_iter(
        preview
            .pages
            .iter()
            .map(|MendedPage { draft, .. }| (&draft.name, draft.versions())),
    );
    // Pages that are links to one file have the same patch.
    patches.dedup();
    output::to_file_with(escapes, flags.output_path(), &|out| {
        patches
            .iter()
            .try_for_each(|(name, [before, after])| diff::write(name, [before, after], reader, out))
    })?;
    if !flags.quiet && preview.report.pages > 0 {
        let findings = &preview.report.findings;
        let mut fixes = findings.iter().filter_map(|finding| finding.fix.as_ref());
        let has_more = !flags.unsafe_fixes && fixes.any(|fix| !fix.is_safe);
        let note = format!(
            "{}; {} would change {}{}",
            counted(findings.len() as u64, "finding"),
            counted(preview.fix_count, "fix"),
            counted(patches.len() as u64, "page"),
            if has_more {
                "; --unsafe-fixes shows more"
            } else {
                ""
            }
        );
        complain("note", &note);
    }
    Ok(())
}
