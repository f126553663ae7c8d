//! Has the proposals of a wiki's findings tried, on all threads.

use std::sync::Arc;

use rayon::prelude::*;

use super::renewal::Renewed;
use super::tally::Entry;
use crate::check::Users;
use crate::evidence::Context;
use crate::finding::{Finding, Fix};
use crate::fix::{self, Refusal, Verifier};
use crate::wiki::Title;

const NO_HARMLESS_EDIT: &str =
    "the usual edit would change what other calls show, so mend this one by hand";

pub(super) fn check_fixes(entries: &mut [Entry], users: &Users, context: &Context) {
    entries.sort_unstable_by(|left, right| {
        let [left, right] = [left, right].map(|entry| (page(entry), entry.finding.order()));
        left.cmp(&right)
    });
    let renewed = Renewed::new(context);
    while check_crowds(entries, users, &renewed) {}
    let groups: Vec<_> = entries
        .chunk_by_mut(|left, right| page(left) == page(right))
        .collect();
    let check = |group| renewed.with(|context| check_on_page(group, users, context));
    groups.into_par_iter().with_max_len(1).for_each(check);
}

/// The page that a finding's fix is tried on.
fn page(entry: &Entry) -> Option<&Arc<Title>> {
    entry.pending.as_ref().map(|pending| &pending.page)
}

/// Settles the next proposal of each finding that is in a crowd. Returns whether there was any.
fn check_crowds(entries: &mut [Entry], users: &Users, renewed: &Renewed) -> bool {
    let pending = |number: usize| entries[number].pending.as_deref();
    let crowds =
        fix::crowds((0..entries.len()).filter_map(|number| Some((number, pending(number)?))));
    let check = |crowd: &Vec<usize>| {
        let members = Vec::from_iter(crowd.iter().filter_map(|number| pending(*number)));
        renewed.with(|context| fix::check_crowd(&members, context, users))
    };
    let verdicts: Vec<_> = crowds.par_iter().with_max_len(1).map(check).collect();
    for (number, verdict) in crowds.iter().flatten().zip(verdicts.into_iter().flatten()) {
        let Entry {
            finding, pending, ..
        } = &mut entries[*number];
        if let Some(pending) = pending {
            match verdict {
                Ok(fix) => {
                    pending.withdraw_proposals();
                    give_fix(finding, fix);
                }
                Err(refusal) => pending.refuse(refusal),
            }
        }
    }
    !crowds.is_empty()
}

fn check_on_page(group: &mut [Entry], users: &Users, context: &Context) {
    let Some(mut verifier) = page(&group[0]).map(|title| Verifier::new(title, context, users))
    else {
        return;
    };
    for Entry {
        finding, pending, ..
    } in group
    {
        let Some(mut pending) = pending.take().filter(|_| finding.fix.is_none()) else {
            continue;
        };
        match verifier.fix(&mut pending) {
            Some(fix) => give_fix(finding, fix),
            None if pending.refusal == Refusal::Harmful => {
                let help = pending.cautious_help.as_deref().unwrap_or(NO_HARMLESS_EDIT);
                finding.help = Some(help.into());
            }
            None => {}
        }
    }
}

fn give_fix(finding: &mut Finding, mut fix: Fix) {
    // One label for both saves memory.
    let places = fix.edits.iter_mut().map(|edit| &mut edit.location);
    for place in places.filter(|place| place.label == finding.location.label) {
        place.label = finding.location.label.clone();
    }
    finding.fix = Some(Box::new(fix));
}
