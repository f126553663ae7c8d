//! What an edit does to the pages: expands those that can reach it, before and after.

mod compare;
mod difference;
mod edit;
mod given;
mod modules;
mod outcome;
mod pages;
mod trials;

use std::path::PathBuf;

pub(crate) use self::difference::{Change, Difference};
use self::edit::Edit;
pub(crate) use self::given::{Calculation, Given};
use crate::input::{self, Corpus, Earlier, PassedOver, Past, Problem, Progress, Wiki};
use crate::lint::{self, NoProgress, Settings};
use crate::wiki::Title;

#[derive(Default)]
pub(crate) struct Impact {
    /// The pages that were added, deleted or changed. Sorted.
    pub edited: Vec<String>,
    /// Those that show something else, by name.
    pub pages: Vec<PageChange>,
    pub compared: u64,
    /// The pages that are not known to change, nor to stay the same. Sorted.
    pub undecided: Vec<String>,
    pub trials: Vec<Trial>,
    pub passed_over: Vec<PassedOver>,
    pub errors: Vec<Problem>,
    pub warnings: Vec<Problem>,
}

pub(crate) struct PageChange {
    /// A title; in a trial, the call.
    pub name: String,
    pub change: Change,
    pub differences: Vec<Difference>,
}

/// A template that no page calls, tried on made-up calls.
pub(crate) struct Trial {
    pub template: String,
    pub tried: u64,
    pub undecided: u64,
    /// Those that show something else.
    pub calls: Vec<PageChange>,
}

impl Impact {
    pub fn count(&self, change: Change) -> u64 {
        let pages = self.pages.iter().filter(|page| page.change == change);
        pages.count() as u64
    }
}

/// The error is a message for what leaves nothing to compare.
pub(crate) fn run(
    paths: &[PathBuf],
    past: &Past,
    mut settings: Settings,
    progress: &dyn Progress,
) -> Result<Impact, String> {
    let jobs = settings.jobs;
    let work = || {
        if paths.iter().any(|path| input::is_address(path)) {
            settings.live.focus = Some(edited_titles(paths, past, &settings, progress));
        }
        let mut corpus = lint::read_with_past(paths, &settings, Some(past), progress);
        let (mut impact, errors) = match (&corpus.wikis[..], &corpus.earlier[..]) {
            ([after], [before]) => {
                check_versions(past, before, &corpus)?;
                with_needs_fetched([&before.wiki, after], progress, |progress| {
                    assess(before, after, &settings, progress)
                })
            }
            ([_, _, ..], _) => return Err("the input holds several wikis; name one".to_owned()),
            _ => Default::default(),
        };
        impact
            .errors
            .extend(corpus.errors.into_iter().chain(errors));
        impact.warnings.append(&mut corpus.warnings);
        impact.passed_over = corpus.passed_over;
        // Each version of a file may have said the same.
        for problems in [&mut impact.errors, &mut impact.warnings] {
            problems.sort();
            problems.dedup();
        }
        Ok(impact)
    };
    lint::on_pool(jobs, work).map_err(|problem| problem.message)?
}

/// A live wiki is asked only for the callers of these. It takes its settings to tell their titles.
fn edited_titles(
    paths: &[PathBuf],
    past: &Past,
    settings: &Settings,
    progress: &dyn Progress,
) -> Vec<Title> {
    let mut settings = settings.clone();
    settings.live.focus = Some(Vec::new());
    let corpus = lint::read_with_past(paths, &settings, Some(past), progress);
    let of_wiki = |(after, before): (&Wiki, &Earlier)| {
        let titles = |_: &dyn Progress| edit::edited_titles(before, after);
        // A wiki that fails here says so again when it is read in earnest.
        with_needs_fetched([&before.wiki, after], progress, titles).0
    };
    let wikis = corpus.wikis.iter().zip(&corpus.earlier);
    wikis.flat_map(of_wiki).collect()
}

/// Without a revision, a run that lacks either side would find nothing for no good reason.
fn check_versions(past: &Past, before: &Earlier, corpus: &Corpus) -> Result<(), String> {
    if matches!(past, Past::Revision(_)) || !corpus.errors.is_empty() {
        return Ok(());
    }
    if before.wiki.is_empty() {
        return Err(
            "there is nothing to compare with: give --since REV, or a dump or an address \
                    beside the page files"
                .into(),
        );
    }
    if before.touched.is_empty() {
        return Err("there is no edit: give the edited page files too, or --since REV".into());
    }
    Ok(())
}

/// Does the work once the live wikis have given all that it asks for. Also returns their errors.
fn with_needs_fetched<T>(
    [before, after]: [&Wiki; 2],
    progress: &dyn Progress,
    work: impl Fn(&dyn Progress) -> T,
) -> (T, Vec<Problem>) {
    let mut errors = Vec::new();
    let of_after = after.fetch_needs(progress, || {
        errors.extend(before.fetch_needs(progress, || drop(work(&NoProgress))));
    });
    errors.extend(of_after);
    (work(progress), errors)
}

fn assess(before: &Earlier, after: &Wiki, settings: &Settings, progress: &dyn Progress) -> Impact {
    let edit = Edit::new(before, after, settings);
    let mut impact = Impact {
        edited: edit.titles.iter().map(|title| edit.name(title)).collect(),
        ..Impact::default()
    };
    impact.edited.sort();
    if !edit.titles.is_empty() {
        let usage = pages::compare(&edit, progress, &mut impact);
        impact.trials = trials::of_uncalled(&edit, &usage);
    }
    impact.errors.extend(after.take_read_errors());
    impact.errors.extend(before.wiki.take_read_errors());
    impact
}
