//! Where a page depends on a setting that nothing gives, each value of it is tried.

use std::collections::BTreeSet;

use super::dispatch;
use crate::evidence::{Fault, Run};
use crate::expand::Options;
use crate::wiki::Title;
use crate::wikitext::Span;

/// What a page does whatever the settings are.
pub(super) struct Agreement<'a> {
    /// The faults that each value shows.
    pub faults: Vec<Fault<'a>>,
    /// If no value shows any other: the run that leaves most undecided.
    pub run: Option<Run<'a>>,
}

/// A run that takes one value for each setting, and what it shows.
pub(super) struct Trial<'a> {
    pub run: Run<'a>,
    pub faults: Vec<Fault<'a>>,
}

/// None if the page depends on no such setting, or on too many.
pub(super) fn try_each_value<'a>(run: &Run<'a>) -> Option<Vec<Trial<'a>>> {
    let mut runs = Vec::new();
    add_runs_beyond(run, &mut runs)?;
    let judged = |run| Trial {
        faults: dispatch::faults_in_expansion(&run, None),
        run,
    };
    Some(runs.into_iter().map(judged).collect())
}

impl<'a> Agreement<'a> {
    pub fn of(trials: Vec<Trial<'a>>) -> Self {
        let (runs, mut found): (Vec<_>, Vec<_>) =
            trials.into_iter().map(|it| (it.run, it.faults)).unzip();
        let places: Vec<BTreeSet<_>> = found
            .iter()
            .map(|it| it.iter().map(place).collect())
            .collect();

        let mut faults = found.pop().unwrap_or_default();
        faults.retain(|fault| places.iter().all(|own| own.contains(&place(fault))));
        let is_unanimous = places.iter().all(|own| *own == places[0]);
        let runs = runs.into_iter().filter(|_| is_unanimous);
        let run = runs.max_by_key(|run| run.expansion.undecided.len());
        Self { faults, run }
    }
}

/// Adds a run for each way to answer what this one has asked, and what those go on to ask.
fn add_runs_beyond<'a>(run: &Run<'a>, runs: &mut Vec<Run<'a>>) -> Option<()> {
    for assumed in run
        .options
        .assumed
        .each_way(run.expansion.asks_for_subpages?)?
    {
        let next = run.with_options(Options {
            assumed,
            ..run.options
        });
        match next.expansion.asks_for_subpages {
            Some(_) => add_runs_beyond(&next, runs)?,
            None => runs.push(next),
        }
    }
    Some(())
}

/// What tells a fault from the others, in whichever run.
pub(super) fn place<'a>(fault: &Fault<'a>) -> (&'static str, &'a Title, Span, bool) {
    (
        fault.rule.name,
        &fault.document.page.title,
        fault.span,
        fault.is_observed(),
    )
}
