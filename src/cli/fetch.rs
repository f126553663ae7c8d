//! `exprlint fetch`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{bail, ensure};

use super::arguments::Fetch;
use super::compression::Compression;
use super::output::{self, Escapes, complain};
use super::problems::{name_problems, refuse_other_than_addresses};
use super::progress::Bar;
use super::setup::Purpose;
use super::{Exit, setup};
use crate::input::{EarlierFetch, Mirror, answers_beside, write_answers};
use crate::lint::{self, NoProgress, Settings};
use crate::report::{counted, write_json};
use crate::wiki::PageSource;

/// The files that go with an export. Standard output, a pipe or a device has none.
struct Beside {
    siteinfo: PathBuf,
    answers: PathBuf,
    /// Holds the pages of a fetch until it has ended.
    journal: PathBuf,
}

pub(super) fn run(flags: &Fetch) -> anyhow::Result<Exit> {
    let (file, compression) = (&flags.output, Compression::of(&flags.output)?);
    let beside = Beside::of(file);
    check_before_reading(flags, beside.is_some())?;
    let purpose = Purpose {
        asks: flags.ask,
        edits: false,
    };
    let mut live = setup::live(&flags.live, purpose, &flags.addresses, &[])?;
    live.earlier = earlier(flags, beside.as_ref())?.map(Arc::new);
    let settings = Settings {
        live,
        ..Settings::default()
    };
    let report = lint::fetch(&flags.addresses, &settings, &Bar::new(flags.quiet));
    name_problems(&report.errors, &report.warnings, flags.quiet);
    if !report.errors.is_empty() {
        let has_begun = beside.is_some_and(|it| it.journal.exists());
        let advice = if has_begun {
            "; --update goes on from here"
        } else {
            ""
        };
        bail!(
            "{} was not written, since the wiki could not be read whole{advice}",
            file.display()
        );
    }
    let [mirror] = &settings.live.mirrors()[..] else {
        bail!("an export holds one wiki, and these addresses are of several");
    };
    save(mirror, flags, compression, beside.as_ref())?;
    if let Some(beside) = beside {
        // It is not there if no page had to be fetched.
        std::fs::remove_file(&beside.journal).unwrap_or_default();
        if !flags.quiet {
            complain("note", &what_was_saved(mirror, flags, &beside));
        }
    }
    Ok(Exit::Clean)
}

fn earlier(flags: &Fetch, beside: Option<&Beside>) -> anyhow::Result<Option<EarlierFetch>> {
    let has_export = flags.output.metadata().is_ok_and(|file| file.len() > 0);
    // If a fetch over an export is cut short, an update can start from that export.
    let Some(beside) = beside.filter(|_| flags.update || !has_export) else {
        return Ok(None);
    };
    let earlier = EarlierFetch::new(beside.journal.clone(), flags.update);
    if !has_export {
        return Ok(Some(earlier));
    }
    let mut corpus = lint::read(
        std::slice::from_ref(&flags.output),
        &Settings::default(),
        &NoProgress,
    );
    // Of an export that is damaged, the pages that can be read still serve.
    let Some(wiki) = corpus.wikis.pop().filter(|_| corpus.has_dumps) else {
        bail!(
            "{} is no export, so it cannot be updated; without --update it is replaced",
            flags.output.display()
        );
    };
    Ok(Some(earlier.with_export(
        wiki.site().facts.dbname.clone(),
        wiki.titles().iter().map(|title| title.namespace).collect(),
        move |title| {
            Some((
                wiki.revision_id(title)?,
                wiki.saved_at(title)?,
                wiki.page(title)?.text,
            ))
        },
    )))
}

fn what_was_saved(mirror: &Mirror, flags: &Fetch, beside: &Beside) -> String {
    let (pages, file) = (counted(mirror.page_count(), "page"), flags.output.display());
    let answers = beside.answers.display();
    let more = if flags.ask {
        format!(
            "; {} in {answers}",
            counted(mirror.answers().all().len() as u64, "answer")
        )
    } else if beside.answers.exists() {
        format!("; {answers} is as it was, and --ask renews it")
    } else {
        String::new()
    };
    format!(
        "saved {pages} in {file}, and the settings in {}{more}",
        beside.siteinfo.display()
    )
}

/// Reading may take an hour, so what is bound to fail should fail now.
fn check_before_reading(flags: &Fetch, is_file: bool) -> anyhow::Result<()> {
    refuse_other_than_addresses(&flags.addresses)?;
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
    ensure!(
        is_file || !(flags.ask || flags.update),
        "--ask and --update need a file after -o"
    );
    Ok(())
}

impl Beside {
    fn of(file: &Path) -> Option<Self> {
        let is_stream = file.as_os_str() == "-" || file.exists() && !file.is_file();
        (!is_stream).then(|| Self {
            siteinfo: file.with_added_extension("siteinfo.json"),
            answers: answers_beside(file),
            journal: file.with_added_extension("unfinished.jsonl"),
        })
    }
}

/// Each file takes an earlier one's place only once all are written.
fn save(
    mirror: &Mirror,
    flags: &Fetch,
    compression: Compression,
    beside: Option<&Beside>,
) -> anyhow::Result<()> {
    let as_io = |error: anyhow::Error| io::Error::other(format!("{error:#}"));
    let write_others = |beside: &Beside| {
        output::to_file(&beside.siteinfo, &|out| {
            write_json(mirror.siteinfo(), true, out).and_then(|()| out.flush())?;
            let answers = |out: &mut dyn Write| write_answers(mirror.answers(), out);
            let saved = flags
                .ask
                .then(|| output::to_file_with(Escapes::Data, &beside.answers, &answers));
            saved.unwrap_or(Ok(())).map_err(as_io)
        })
    };
    output::to_file_with(Escapes::Data, &flags.output, &|out| {
        compression.write(out, &|out| mirror.write_export(out))?;
        out.flush()?;
        beside.map_or(Ok(()), write_others).map_err(as_io)
    })
}
