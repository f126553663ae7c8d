//! A proposal becomes a fix only after trials show its fault gone, and no harm done.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::describe::describe;
use super::edits::Edits;
use super::effect::{Effect, effect_on};
use super::pending::Refusal::{self, Harmful, Unproven};
use super::pending::{Attempt, Occasion, Pending};
use super::trial::{Budget, Candidate, Specimen, Trial};
use crate::check::{Users, ordinary_calls, witness_page};
use crate::evidence::{Context, may_have_own_notation};
use crate::expand::Document;
use crate::expr::HOLE;
use crate::finding::{Category, Fix, Trait};
use crate::wiki::Title;
use crate::wikitext::{Span, View};

/// The trials that one page's findings may take, in bytes parsed. Findings past it get no fix.
pub(super) const BUDGET: usize = 32 << 20;
const BUDGET_PER_FINDING: usize = 2500;
/// How many made-up calls of each template that is built on the edited one are tried.
const CALLS_PER_WRAPPER: usize = 12;

pub(super) type Verdict = Result<Fix, Refusal>;

/// Checks the fixes of the faults that came up on one page, or the fixes that edit one page.
pub(crate) struct Verifier<'a> {
    context: Context<'a>,
    users: &'a Users,
    /// That page. Its budget also pays for trying a template's users.
    home: Arc<Title>,
    budgets: FxHashMap<Arc<Title>, Budget>,
    /// The page that a fault last came up on, as readers see it.
    last_page: Option<Arc<Document>>,
}

impl<'a> Verifier<'a> {
    pub fn new(home: &Arc<Title>, context: &Context<'a>, users: &'a Users) -> Self {
        Self {
            context: *context,
            users,
            home: home.clone(),
            budgets: FxHashMap::default(),
            last_page: None,
        }
    }

    /// The first of the proposals that passes its trials.
    pub fn fix(&mut self, pending: &mut Pending) -> Option<Fix> {
        self.allow(&pending.page, BUDGET_PER_FINDING);
        loop {
            match self.check(&[pending.next_attempt()?]).pop()? {
                Ok(fix) => return Some(fix),
                Err(refusal) => pending.refuse(refusal),
            }
        }
    }

    pub(super) fn allow(&mut self, page: &Arc<Title>, bytes: usize) {
        let budget = self.budget(page);
        budget.0 = budget.0.saturating_add(bytes);
    }

    fn budget(&mut self, page: &Arc<Title>) -> &mut Budget {
        self.budgets.entry(page.clone()).or_insert(Budget(BUDGET))
    }

    /// Tries some attempts with the edits of all, and gives a verdict on each. Those with one
    /// occasion must lie together.
    pub(super) fn check(&mut self, batch: &[Attempt]) -> Vec<Verdict> {
        self.try_batch(batch)
            .unwrap_or_else(|refusal| batch.iter().map(|_| Err(refusal)).collect())
    }

    fn try_batch(&mut self, batch: &[Attempt]) -> Result<Vec<Verdict>, Refusal> {
        let first = batch.first().ok_or(Unproven)?;
        let context = Context {
            wants_notes: first.pending.is_note,
            ..self.context
        };
        let distinct = BTreeSet::from_iter(batch.iter().map(|attempt| &attempt.proposed.edits));
        let edits = distinct.iter().flat_map(|edits| edits.0.iter().cloned());
        let edits = Edits::new(edits.collect()).ok_or(Unproven)?;
        let template = (first.edits_template())
            .then(|| {
                context
                    .library
                    .transcluded(&first.proposed.title)
                    .ok_or(Unproven)
            })
            .transpose()?;
        let edited = template.map(|template| self.edited(template, &edits).ok_or(Unproven));
        let candidate =
            Candidate::new(&context, batch, &edits, edited.transpose()?).ok_or(Unproven)?;

        let mut verdicts = Vec::new();
        for alike in batch.chunk_by(|left, right| occasion(left) == occasion(right)) {
            let fixes = self.try_on_occasion(&candidate, alike, template, distinct.len() > 1);
            let fixes = fixes.unwrap_or_else(|| alike.iter().map(|_| None).collect());
            verdicts.extend(fixes.into_iter().map(|fix| fix.ok_or(Unproven)));
        }
        if let Some(template) = template.filter(|_| verdicts.iter().any(Result::is_ok)) {
            let home = self.home.clone();
            let mut budget = Budget(self.budget(&home).0);
            let effect = self.try_on_users(&candidate, template, &mut budget);
            *self.budget(&home) = budget;
            for verdict in &mut verdicts {
                match (verdict.as_mut(), effect) {
                    (Ok(fix), Ok(effect)) => fix.is_safe &= effect == Effect::Harmless,
                    (Ok(_), Err(refusal)) => *verdict = Err(refusal),
                    (Err(_), _) => {}
                }
            }
        }
        Ok(verdicts)
    }

    fn edited(&mut self, template: &Document, edits: &Edits) -> Option<Document> {
        let whole = Span::new(0, template.text().len());
        self.budget(&self.home.clone()).spend(whole.len())?;
        let text = edits.apply(template.text(), whole);
        Some(template.with_text(text, View::Transcluded, self.context.library.tags()))
    }

    fn page(&mut self, title: &Title) -> Option<Arc<Document>> {
        if (self.last_page.as_ref()).is_none_or(|last| last.page.title != *title) {
            let library = self.context.library;
            let page = Arc::new(library.page(title)?);
            self.last_page = Some(Document::new(page, View::Own, library.tags()).into());
        }
        self.last_page.clone()
    }

    /// Tries the edits where some faults came up, and gives the fix of each that is mended there.
    /// `is_joint` says that the edits are those of several proposals.
    fn try_on_occasion(
        &mut self,
        candidate: &Candidate,
        attempts: &[Attempt],
        template: Option<&Document>,
        is_joint: bool,
    ) -> Option<Vec<Option<Fix>>> {
        let (first, library) = (attempts.first()?, self.context.library);
        let page = self.page(&first.pending.page)?;
        let budget = self.budget(&first.pending.page);
        let mut subjects = Vec::from_iter(attempts.iter().map(|it| it.pending.subject.clone()));
        subjects.sort_unstable();
        let uses = Vec::from_iter(subjects.chunk_by(PartialEq::eq).map(<[_]>::len));
        subjects.dedup();
        let trial = match &first.pending.occasion {
            Occasion::Witness(call) => {
                let witness = witness_page(call.clone(), library);
                candidate.try_on(Specimen::whole(&witness), &subjects, budget)?
            }
            Occasion::Page(view, _) => {
                // The other edits of a joint trial may lie anywhere on the page.
                let holds_edits = |call: &Span| {
                    first.proposed.title != first.pending.page
                        || call.contains(candidate.edits.extent())
                };
                let part = (first.call_to_try().filter(holds_edits))
                    .unwrap_or(Span::new(0, page.text().len()));
                budget.spend(part.len())?;
                let specimen = Specimen {
                    document: &page.with_text(part.of(page.text()).into(), *view, library.tags()),
                    offset: part.start,
                    is_out_of_context: false,
                };
                candidate.try_on(specimen, &subjects, budget)?
            }
        };
        if candidate.brings_new_fault(&trial) {
            return None;
        }

        let is_here = first.proposed.title == first.pending.page;
        let views = Vec::from_iter(is_here.then_some(&*page).into_iter().chain(template));
        let is_same_output = trial.before.output == trial.after.output;
        let must_change_result =
            must_change_number(first.pending, &trial) && (is_joint || is_same_output);
        let fix = |attempt: &Attempt| {
            let Attempt { pending, proposed } = *attempt;
            let subject = subjects.binary_search(&pending.subject).ok()?;
            let results =
                [&trial.before, &trial.after].map(|outcome| &outcome.results[subject][..]);
            let is_mended =
                candidate.mends(pending, &trial) || pending.rule.has(Trait::JudgesSuppressions);
            let is_exposed = (proposed.hidden_from)
                .is_some_and(|place| trial.before.exposed.has(proposed.edits.extent(), place));
            if !is_mended || is_exposed || must_change_result && results[0] == results[1] {
                return None;
            }
            // Where several edits change one calculation, no result is that of any one.
            let results = if is_joint && uses[subject] > 1 {
                [&[][..]; 2]
            } else {
                results
            };
            let is_in_other_notation = |(span, _): &(Span, String)| {
                (views.iter()).any(|view| may_have_own_notation(view, *span, library))
            };
            let is_safe = proposed.is_safe && !proposed.edits.0.iter().any(is_in_other_notation);
            describe(*attempt, &views, results, is_safe)
        };
        Some(attempts.iter().map(fix).collect())
    }

    /// The worst effect on any use of an edited template: without a caller, by the callers in the
    /// input, and by those that editors may yet write.
    fn try_on_users(
        &self,
        candidate: &Candidate,
        template: &Document,
        budget: &mut Budget,
    ) -> Result<Effect, Refusal> {
        let library = self.context.library;
        let alone = candidate
            .try_on(Specimen::whole(template), &[], budget)
            .ok_or(Unproven)?;
        if candidate.brings_new_fault(&alone) {
            return Err(Harmful);
        }
        let callers = self.users.callers(&template.page.title);
        let real = callers.map(|caller| (caller.alone(library), true));
        let made_up = self.made_up_calls(template, candidate.edits);
        let made_up = made_up
            .into_iter()
            .map(|call| (witness_page(call, library), false));

        let mut worst = Effect::Harmless;
        for (page, is_real) in real.chain(made_up) {
            let trial = candidate
                .try_on(Specimen::whole(&page), &[], budget)
                .ok_or(Unproven)?;
            worst = worst.max(effect_on(&page.page.title, &trial, candidate));
            // A made-up call may lack what the template needs, which an error was hiding.
            if worst == Effect::Harmful || is_real && candidate.brings_new_fault(&trial) {
                return Err(Harmful);
            }
        }
        Ok(worst)
    }

    fn made_up_calls(&self, template: &Document, edits: &Edits) -> Vec<String> {
        let library = self.context.library;
        let mut calls = ordinary_calls(template, edits.extent(), library);
        for wrapper in self.users.wrappers(&template.page.title, library) {
            let of_wrapper = ordinary_calls(wrapper, Span::default(), library);
            calls.extend(of_wrapper.into_iter().take(CALLS_PER_WRAPPER));
        }
        calls
    }
}

/// What is the same for the attempts that one trial can judge.
pub(super) fn occasion<'a>(attempt: &Attempt<'a>) -> (&'a Title, &'a Occasion) {
    (&attempt.pending.page, &attempt.pending.occasion)
}

/// An edit that only takes the finding away from a wrong number is no fix.
fn must_change_number(pending: &Pending, trial: &Trial) -> bool {
    // Digits that an exponent loses need not be among those that are shown.
    let is_number_wrong = !pending.is_as_written
        && !matches!(
            pending.rule.category,
            Category::Error | Category::ScientificReuse
        );
    is_number_wrong && !trial.before.output.contains(HOLE)
}

#[cfg(test)]
mod tests {
    use crate::testing::fixed;

    #[test]
    fn no_fix_is_safe_in_a_function_that_is_not_computed() {
        for slip in [
            "{{#expr: 1,234,567}}",
            "{{#expr: 2 × 3}}",
            "{{#expr 2}}",
            "{{{#expr: 2}}}",
        ] {
            for (text, is_safe) in [
                ("{{#dpl: @ }}", false),
                ("{{#ask: a | b = {{#if: a | @ }} }}", false),
                ("{{#set: a = @ }}", false),
                (
                    "Template:T = <includeonly>{{#dpl: a | @ }}</includeonly>",
                    false,
                ),
                ("{{#if: a | @ }} {{#dpl: a }}", true),
            ] {
                let text = text.replace('@', slip);
                assert_eq!(fixed(&text).1, is_safe, "{text}");
            }
        }
    }
}
