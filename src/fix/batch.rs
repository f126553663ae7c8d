//! Tries many fixes at once.
//!
//! A trial expands the whole outermost call or template that holds an edit. So a trial for each of a
//! *crowd* of fixes in one such text would take time that grows with the square of their number.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::pending::{Attempt, Pending, Refusal};
use super::verify::{BUDGET, Verdict, Verifier, occasion};
use crate::check::Users;
use crate::evidence::Context;

/// Up to this many edits of one text have trials of their own.
const MAX_TRIED_SINGLY: usize = 32;
/// A larger crowd is divided, so that threads can share it.
const MAX_CROWD: usize = 4096;
/// Enough for about a dozen trials of a whole crowd.
const BUDGET_PER_MEMBER: usize = 32 << 10;
/// A crowd has the budget of each page that its faults came up on, up to this many.
const MAX_POOLED_BUDGETS: usize = 8;

/// The crowds among the next proposals of some faults, as the numbers that come with those.
pub(crate) fn crowds<'a>(all: impl Iterator<Item = (usize, &'a Pending)>) -> Vec<Vec<usize>> {
    let by_text = |attempt: Attempt<'a>| {
        let Attempt { pending, proposed } = attempt;
        let call = attempt.call_to_try().filter(|_| !attempt.edits_template());
        let kind = (
            pending.rule,
            pending.is_as_written,
            pending.rests_on_answer,
            proposed.is_safe,
            proposed.may_remove,
        );
        ((&proposed.title, call), (attempt.edits_template(), kind))
    };
    let mut attempts =
        Vec::from_iter(all.filter_map(|(number, pending)| Some((pending.next_attempt()?, number))));
    attempts.sort_by_key(|(attempt, _)| by_text(*attempt));
    let in_one_text = attempts.chunk_by(|left, right| by_text(left.0).0 == by_text(right.0).0);
    in_one_text
        .filter(|members| members.len() > MAX_TRIED_SINGLY)
        .flat_map(|members| members.chunk_by(|left, right| by_text(left.0) == by_text(right.0)))
        .flat_map(|alike| alike.chunks(MAX_CROWD))
        .map(|crowd| crowd.iter().map(|(_, number)| *number).collect())
        .collect()
}

/// A verdict on the next proposal of each member of one of the [`crowds`].
///
/// The fixes of a batch stand only if all of them pass. Any other batch is divided and tried again,
/// down to a single edit, as long as the budget lasts.
pub(crate) fn check_crowd(crowd: &[&Pending], context: &Context, users: &Users) -> Vec<Verdict> {
    let attempts = Vec::from_iter(crowd.iter().filter_map(|pending| pending.next_attempt()));
    let mut verdicts = Vec::from_iter(crowd.iter().map(|_| Err(Refusal::Unproven)));
    let Some(home) = attempts.first().map(|attempt| &attempt.proposed.title) else {
        return verdicts;
    };
    let mut verifier = Verifier::new(home, context, users);
    let pages = BTreeSet::from_iter(crowd.iter().map(|pending| &pending.page));
    verifier.allow(home, (pages.len().min(MAX_POOLED_BUDGETS) - 1) * BUDGET);
    for page in BTreeSet::from_iter(pages.into_iter().chain([home])) {
        verifier.allow(page, crowd.len() * BUDGET_PER_MEMBER);
    }

    let mut waiting = VecDeque::from(first_batches(&attempts));
    while let Some(mut batch) = waiting.pop_front() {
        batch.sort_by_key(|number| occasion(&attempts[*number]));
        let found = verifier.check(&Vec::from_iter(
            batch.iter().map(|number| attempts[*number]),
        ));
        let groups = with_same_edits(&batch, &attempts);
        let passed = found.iter().filter(|verdict| verdict.is_ok()).count();
        let found = batch.iter().copied().zip(found);
        if passed == batch.len() || groups.len() == 1 {
            found.for_each(|(number, verdict)| verdicts[number] = verdict);
        } else if passed == 0 {
            waiting.extend(groups.chunks(groups.len().div_ceil(2)).map(<[_]>::concat));
        } else {
            let (good, bad): (Vec<_>, Vec<_>) = found.partition(|(_, verdict)| verdict.is_ok());
            waiting
                .extend([good, bad].map(|part| part.iter().map(|(number, _)| *number).collect()));
        }
    }
    verdicts
}

/// One batch of as many edits as can be made together, and one for each of the others.
fn first_batches(attempts: &[Attempt]) -> Vec<Vec<usize>> {
    let groups = with_same_edits(&Vec::from_iter(0..attempts.len()), attempts);
    if groups.len() <= MAX_TRIED_SINGLY {
        return groups;
    }
    let (mut batches, mut last_end) = (vec![Vec::new()], None);
    for group in groups {
        let extent = attempts[group[0]].proposed.edits.extent();
        if last_end.is_none_or(|end| end < extent.start) {
            last_end = Some(extent.end);
            batches[0].extend(group);
        } else {
            batches.push(group);
        }
    }
    batches
}

/// The numbers of some attempts, in a group for each proposed edit, in the order of the text.
fn with_same_edits(numbers: &[usize], attempts: &[Attempt]) -> Vec<Vec<usize>> {
    let mut groups: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for number in numbers {
        groups
            .entry(&attempts[*number].proposed.edits)
            .or_default()
            .push(*number);
    }
    groups.into_values().collect()
}

#[cfg(test)]
mod tests {
    use crate::finding::Finding;
    use crate::testing::Case;

    /// Too many for the budget, if each had a trial of its own.
    const SLIPS: usize = 300;

    fn numbered(text: &str) -> String {
        (1..=SLIPS)
            .map(|number| text.replace('@', &number.to_string()))
            .collect()
    }

    fn count_safe(findings: &[Finding]) -> usize {
        let fixes = findings.iter().filter_map(|finding| finding.fix.as_ref());
        fixes.filter(|fix| fix.is_safe).count()
    }

    #[test]
    fn each_slip_of_a_crowd_gets_its_fix() {
        let in_call = |text| format!("{{{{#if: a|{}}}}}", numbered(text));
        for text in [
            in_call("{{#expr: @ × 2}}"),
            in_call("{{#expr @}}"),
            format!(
                "Template:T = {{{{#expr: {{{{{{1}}}}}} }}}}\n{}",
                in_call("{{T|@,000,000}}")
            ),
            format!(
                "{{{{#vardefine:a|1}}}}{}",
                numbered("{{#expr: {{#var:a}} + @,000,000}}")
            ),
            format!(
                "Template:T = {{{{#switch: {{{{{{1}}}}}}{}}}}}\n{{{{T|7}}}}",
                numbered("|@={{#expr: @ × 2}}")
            ),
        ] {
            assert_eq!(
                count_safe(&Case::new(&text).findings()),
                SLIPS,
                "{}",
                &text[..60]
            );
        }
    }

    #[test]
    fn a_fix_of_a_crowd_has_its_own_result() {
        let findings =
            Case::new(&format!("{{{{#if: a|{}}}}}", numbered("{{#expr: @ × 2}}"))).findings();
        assert_eq!(
            findings[20].fix.as_ref().unwrap().result.as_deref(),
            Some("42")
        );
    }

    #[test]
    fn a_fix_that_fails_costs_the_others_nothing() {
        let slips = numbered("{{#expr: @ × 2}}");
        let findings = Case::new(&format!("{{{{#if: a|{{{{#expr: 1 ÷ 0}}}}{slips}}}}}")).findings();
        assert!(findings[0].fix.is_none());
        assert_eq!(count_safe(&findings), SLIPS);
    }
}
