//! `exprlint fetch`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{bail, ensure};

use super::arguments::Fetch;
use super::compression::Compression;
use super::output::{self, Escapes, complain};
use super::problems::name_problems;
use super::progress::Bar;
use super::{Exit, setup};
use crate::input::{Mirror, is_address};
use crate::lint::{self, Selection, Settings};
use crate::report::{counted, write_json};
use crate::rules;

pub(super) fn run(flags: &Fetch) -> anyhow::Result<Exit> {
    let (file, compression) = (&flags.output, Compression::of(&flags.output)?);
    check_before_reading(flags)?;
    // The export is to serve any later run, so this one asks for all that any could.
    let settings = Settings {
        live: setup::live(&flags.live, flags.addresses.iter())?,
        rules: Selection {
            is_audit: true,
            extra: rules::all().to_vec(),
            ..Selection::default()
        },
        shortcuts: false,
        ..Settings::default()
    };
    let report = lint::fetch(&flags.addresses, &settings, &Bar::new(flags.quiet));
    name_problems(&report.errors, &report.warnings, flags.quiet);
    ensure!(
        report.errors.is_empty(),
        "{} was not written, since the wiki could not be read whole",
        file.display()
    );
    let [mirror] = &settings.live.mirrors()[..] else {
        bail!("an export holds one wiki, and these addresses are of several");
    };
    let siteinfo = siteinfo_beside(file);
    save(mirror, file, compression, siteinfo.as_deref())?;
    if let Some(siteinfo) = siteinfo.filter(|_| !flags.quiet) {
        let (pages, file) = (counted(mirror.page_count(), "page"), file.display());
        let note = format!(
            "saved {pages} in {file}, and the settings in {}",
            siteinfo.display()
        );
        complain("note", &note);
    }
    Ok(Exit::Clean)
}

/// Reading may take an hour, so what is bound to fail should fail now.
fn check_before_reading(flags: &Fetch) -> anyhow::Result<()> {
    if let Some(path) = flags.addresses.iter().find(|path| !is_address(path)) {
        bail!(
            "{} is no address: one starts with https:// or http://",
            path.display()
        );
    }
    let file = &flags.output;
    let folder = file
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    ensure!(
        !file.is_dir(),
        "cannot write {}: it is a folder",
        file.display()
    );
    ensure!(
        folder.is_none_or(Path::is_dir),
        "cannot write {}: its folder does not exist",
        file.display()
    );
    Ok(())
}

/// None for standard output, a pipe or a device, which have nothing beside them.
fn siteinfo_beside(file: &Path) -> Option<PathBuf> {
    let is_stream = file.as_os_str() == "-" || file.exists() && !file.is_file();
    (!is_stream).then(|| file.with_added_extension("siteinfo.json"))
}

/// The siteinfo is saved once the export is whole, and before that takes an earlier one's place.
fn save(
    mirror: &Mirror,
    file: &Path,
    compression: Compression,
    siteinfo: Option<&Path>,
) -> anyhow::Result<()> {
    let write_siteinfo = |out: &mut dyn Write| write_json(mirror.siteinfo(), true, out);
    output::to_file_with(Escapes::Data, file, &|out| {
        compression.write(out, &|out| mirror.write_export(out))?;
        out.flush()?;
        let saved = siteinfo.map_or(Ok(()), |path| output::to_file(path, &write_siteinfo));
        saved.map_err(|error| io::Error::other(format!("{error:#}")))
    })
}
