//! `--fixed-export`.

use std::io::{self, Write};
use std::path::Path;

use anyhow::{bail, ensure};
use jiff::{SignedDuration, Timestamp};

use super::compression::Compression;
use super::output::{self, Escapes, complain};
use crate::input::{ExportWriter, ExportedPage};
use crate::lint::{MendedPage, Preview};
use crate::report::counted;
use crate::wiki::Site;

/// Extensions give their namespaces content models of their own, which an import finds by itself.
const FIRST_ADDED_NAMESPACE: i32 = 100;

/// With nothing to mend the export is empty, so that nobody imports an earlier one by mistake.
pub(super) fn write(
    path: &Path,
    compression: Compression,
    preview: &Preview,
    now: Timestamp,
    is_quiet: bool,
) -> anyhow::Result<()> {
    let Preview { report, pages, .. } = preview;
    ensure!(
        report.errors.is_empty(),
        "{} was not written, since the input could not be read whole",
        path.display()
    );
    let wiki = pages.first().map_or(0, |page| page.wiki);
    if pages.iter().any(|page| page.wiki != wiki) {
        bail!(
            "{} was not written, since the fixes are for several wikis; name one at a time",
            path.display()
        );
    }
    let site = report.sites.get(wiki).cloned().unwrap_or_default();
    output::to_file_with(Escapes::Data, path, &|out| {
        compression.write(out, &|out| export(pages, &site, now, out))
    })?;
    if !is_quiet {
        let (count, fixes) = (
            counted(pages.len() as u64, "page"),
            counted(preview.fix_count, "fix"),
        );
        let advice = match pages.iter().filter(|page| page.saved_at.is_none()).count() {
            0 => String::new(),
            undated => format!(
                "; the input gives no date for {}, so an import buries any later edit there",
                counted(undated as u64, "page")
            ),
        };
        let note = format!("wrote {count} with {fixes} to {}{advice}", path.display());
        complain("note", &note);
    }
    Ok(())
}

fn export(
    pages: &[MendedPage],
    site: &Site,
    now: Timestamp,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut writer = ExportWriter::start(out, site)?;
    for mended in pages {
        let page = &mended.page;
        let is_plain_wikitext = page.is_wikitext && page.title.namespace < FIRST_ADDED_NAMESPACE;
        writer.page(&ExportedPage {
            name: &page.name,
            namespace: page.title.namespace,
            timestamp: Some(mended.saved_at.and_then(second_after).unwrap_or(now)),
            author: Some("Exprlint"),
            edit_summary: Some(&mended.edit_summary()),
            model: is_plain_wikitext.then_some("wikitext"),
            text: Some(&page.text),
            ..ExportedPage::default()
        })?;
    }
    writer.finish().map(drop)
}

/// An imported revision becomes the current one only if it is the newest. A second after the
/// revision that was read, it replaces that one and leaves any later edit current.
fn second_after(saved_at: Timestamp) -> Option<Timestamp> {
    saved_at.checked_add(SignedDuration::from_secs(1)).ok()
}
