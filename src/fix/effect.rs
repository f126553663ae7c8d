//! Judges what an edit of a template does to one call of it.

use std::sync::LazyLock;

use regex::Regex;

use super::found::Found;
use super::trial::{Candidate, Trial, TrialResult};
use crate::evidence::{MayRemove, read_alike};
use crate::finding::Category;
use crate::wiki::Title;

/// The order is from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Effect {
    Harmless,
    /// The call had no fault and shows something else now, but only in what the finding is about.
    Noticeable,
    Harmful,
}

/// `page` is the one that holds the call.
pub(super) fn effect_on(page: &Title, trial: &Trial, candidate: &Candidate) -> Effect {
    let (Trial { before, after }, pending) = (trial, candidate.first.pending);
    // One error is as bad as another.
    let only_errors_differ =
        before.shows_error && after.shows_error && sound_parts(before).eq(sound_parts(after));
    if before.output == after.output || only_errors_differ {
        return Effect::Harmless;
    }
    let mends_error = pending.rule.category == Category::Error;
    let may_remove = candidate.first.proposed.may_remove;
    // A test that never ran, or that ran on an error, has shown nothing rightly.
    let showed_by_chance =
        pending.is_as_written && (before.has_error || may_remove == MayRemove::FaultyText);
    if !mends_error && after.shows_error && !before.shows_error && !showed_by_chance {
        return Effect::Harmful;
    }
    // The text is wrong for every caller.
    if pending.is_as_written {
        return Effect::Harmless;
    }
    let has_the_fault = before.faults.iter().any(|found| found.rule == pending.rule);
    if before.shows_error && (mends_error || !has_the_fault) {
        let loses_text = may_remove == MayRemove::Nothing && !keeps_sound_text(trial);
        let does_harm = loses_text || hides_slip_of(page, trial, candidate);
        return if does_harm {
            Effect::Harmful
        } else {
            Effect::Harmless
        };
    }
    if !mends_error && has_the_fault {
        return Effect::Harmless;
    }
    let gains_digits = !mends_error && read_alike(&before.output, &after.output);
    if gains_digits || may_remove == MayRemove::FaultyText {
        return Effect::Noticeable;
    }
    Effect::Harmful
}

/// What stands between the errors, unfilled parameters and red links of an output.
fn sound_parts(outcome: &TrialResult) -> impl Iterator<Item = &str> {
    static FAULTY: LazyLock<Option<Regex>> = LazyLock::new(|| {
        Regex::new(r#"(?is)<strong class="error">.*?</strong>|\{\{\{.*?\}\}\}|\[\[:.*?\]\]"#).ok()
    });
    FAULTY
        .iter()
        .flat_map(|faulty| faulty.split(&outcome.output))
}

fn keeps_sound_text(Trial { before, after }: &Trial) -> bool {
    let mut rest = after.output.as_str();
    sound_parts(before).all(|text| {
        let found = rest.split_once(text.trim());
        found.inspect(|(_, later)| rest = later).is_some()
    })
}

/// Whether the edit hides a slip that needs an edit in the calling page.
fn hides_slip_of(page: &Title, trial: &Trial, candidate: &Candidate) -> bool {
    let is_own_slip = |found: &&Found| {
        found.rule.category == Category::Error
            && *found.place.title == *page
            && !found.edits_elsewhere
    };
    let own_slips = |outcome: &TrialResult| outcome.faults.iter().filter(is_own_slip).count();
    *page != *candidate.first.proposed.title && own_slips(&trial.after) < own_slips(&trial.before)
}
