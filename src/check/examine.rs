//! Runs the rules on one view of one page.

use std::collections::BTreeSet;

use super::settings::{self, Agreement, Trial};
use super::{certainty, dispatch};
use crate::evidence::{Context, Fault, Run};
use crate::expand::{Arena, Document, Mode, Options};
use crate::wikitext::View;

/// The steps that a template may take without a caller. Few branches are decided then, so it needs
/// far fewer than a page.
const WORK_WITH_HOLES: usize = 100_000;
const WORK_PER_CALL: usize = 20;

pub(crate) struct Examination<'a> {
    pub faults: Vec<Fault<'a>>,
    pub run: Run<'a>,
}

/// As [`examine`], in the mode of the context. With shortcuts, a skim that shows nothing amiss is
/// enough: it holds all that the page does.
pub(crate) fn look_at<'a>(
    document: &'a Document,
    context: &'a Context<'a>,
    arena: &'a Arena,
) -> Examination<'a> {
    if context.options.mode != Mode::Full {
        let options = for_view(document, context.options.in_mode(Mode::Skim));
        if let Some(examination) = skim(Run::new(context, document, options, arena)) {
            return examination;
        }
    }
    examine(document, context, context.options, arena)
}

/// None if only an exact run can tell, for any value of the settings that the page depends on.
fn skim(run: Run) -> Option<Examination> {
    let faults = dispatch::faults_in_expansion(&run, None);
    if is_doubtful(&run, &faults) {
        return None;
    }
    if !run.vouches_for_remarks() {
        let is_first_try = run.options.unskimmed.is_empty();
        return is_first_try.then(|| skim(run.exact_where_remarked()))?;
    }
    if run.expansion.asks_for_subpages.is_none() {
        return Some(conclude(faults, run));
    }
    let trials = settings::try_each_value(&run)?;
    let is_sure = |it: &Trial| !is_doubtful(&it.run, &it.faults) && it.run.vouches_for_remarks();
    let are_sure = trials.iter().all(is_sure);
    are_sure.then(|| conclude_from_trials(faults, run, trials))
}

/// Whether a run has skimmed, and that may have made a difference.
fn is_doubtful(run: &Run, faults: &[Fault]) -> bool {
    let is_suspect = !faults.is_empty() || run.needs_exact_run() || run.expansion.is_cut_short();
    run.expansion.mode == Mode::Skim && is_suspect
}

/// In its transcluded view a page stands for all of its uses, with its parameters as holes.
pub(crate) fn examine<'a>(
    document: &'a Document,
    context: &'a Context<'a>,
    options: Options<'a>,
    arena: &'a Arena,
) -> Examination<'a> {
    let run = Run::new(context, document, for_view(document, options), arena);
    let faults = dispatch::faults_in_expansion(&run, None);
    match settings::try_each_value(&run) {
        Some(trials) => conclude_from_trials(faults, run, trials),
        None => conclude(faults, run),
    }
}

/// Adds the faults that each value of the settings shows.
fn conclude_from_trials<'a>(
    mut faults: Vec<Fault<'a>>,
    run: Run<'a>,
    trials: Vec<Trial<'a>>,
) -> Examination<'a> {
    let agreement = Agreement::of(trials);
    let known = BTreeSet::from_iter(faults.iter().map(settings::place));
    let is_new = |fault: &Fault<'a>| !known.contains(&settings::place(fault));
    faults.extend(agreement.faults.into_iter().filter(is_new));
    conclude(faults, agreement.run.unwrap_or(run))
}

/// Settles what expansion has shown, and adds what the source shows.
fn conclude<'a>(in_expansion: Vec<Fault<'a>>, run: Run<'a>) -> Examination<'a> {
    let mut faults: Vec<Fault> = in_expansion
        .into_iter()
        .filter_map(|fault| certainty::settle(fault, &run))
        .map(moved)
        .collect();
    for fault in dispatch::faults_in_calls(&run) {
        // Where the text is wrong as written, no page needs to show it, though this one does.
        let is_on_page = !run.options.has_holes && !fault.rule.is_note();
        faults.push(Fault {
            is_on_page,
            ..fault
        });
    }
    faults.extend(dispatch::faults_in_text(&run));
    Examination { faults, run }
}

fn moved(mut fault: Fault) -> Fault {
    if let Some(place) = fault.moves_to.take() {
        fault.aliases.push(fault.alias());
        ((fault.document, fault.span), fault.shared_cause) = (place, None);
    }
    fault
}

fn for_view<'a>(document: &Document, options: Options<'a>) -> Options<'a> {
    let is_anywhere = document.view == View::Transcluded;
    let max_work = if is_anywhere {
        options
            .max_work
            .min(WORK_WITH_HOLES + WORK_PER_CALL * document.tree.call_count)
    } else {
        options.max_work
    };
    Options {
        max_work,
        is_anywhere,
        has_holes: is_anywhere || document.is_template(),
        ..options
    }
}
