//! `exprlint impact`.

use std::path::{Path, PathBuf};

use anyhow::anyhow;

use super::arguments::Impact;
use super::config::Config;
use super::output::{self, complain};
use super::problems::name_problems;
use super::progress::Bar;
use super::{Exit, overwrite, setup};
use crate::impact::{self, Change};
use crate::input::{PassedOver, Past, Revision, is_address};

pub(super) fn run(flags: &Impact) -> anyhow::Result<Exit> {
    let here = [PathBuf::from(".")];
    let paths = if flags.paths.is_empty() {
        &here[..]
    } else {
        &flags.paths
    };
    let config = Config::find(flags.wiki.config.as_deref(), paths)?;
    let settings = setup::for_impact(flags, paths, &config)?;
    let inputs = paths.iter().chain(&settings.templates);
    overwrite::refuse(flags.output.iter(), inputs, &flags.wiki, &settings)?;
    let past = match &flags.since {
        Some(name) => Past::Revision(Box::new(revision(name, paths)?)),
        None => Past::WithoutPageFiles,
    };
    let impact = impact::run(paths, &past, settings, &Bar::new(flags.quiet))
        .map_err(|message| anyhow!(message))?;
    name_problems(&impact.errors, &impact.warnings, flags.quiet);
    if let Some(advice) = PassedOver::advice(&impact.passed_over).filter(|_| !flags.quiet) {
        complain("warning", &advice);
    }
    output::to_file(flags.output.as_deref().unwrap_or(Path::new("-")), &|out| {
        flags.format.write(&impact, flags.max_pages, out)
    })?;
    Ok(if !impact.errors.is_empty() {
        Exit::Trouble
    } else if impact.count(Change::Broken) > 0 {
        Exit::Findings
    } else {
        Exit::Clean
    })
}

/// Folders come first, since a dump beside them may lie in some other repository.
fn revision(name: &str, paths: &[PathBuf]) -> anyhow::Result<Revision> {
    let mut local: Vec<&Path> = paths.iter().map(PathBuf::as_path).collect();
    local.retain(|path| !is_address(path));
    anyhow::ensure!(
        !local.is_empty(),
        "--since needs the path of the page files too"
    );
    local.sort_by_key(|path| !path.is_dir());
    Revision::open(name, &local).map_err(|message| anyhow!(message))
}
