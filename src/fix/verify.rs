//! A proposal becomes a fix only after trials show its fault gone, and no harm done.

use std::sync::Arc;

use super::describe::describe;
use super::effect::{Effect, effect_on};
use super::pending::{Occasion, Pending, Proposed};
use super::trial::{Budget, Candidate, Specimen, Trial};
use crate::check::{Users, ordinary_calls, witness_page};
use crate::evidence::Context;
use crate::expand::Document;
use crate::expr::HOLE;
use crate::finding::{Category, Fix, Trait};
use crate::wiki::Title;
use crate::wikitext::{Span, View};

/// The trials that one page's findings may take, in bytes parsed. Findings past it get no fix.
const BUDGET: usize = 32 << 20;
const BUDGET_PER_FINDING: usize = 2500;
/// How many made-up calls of each template that is built on the edited one are tried.
const CALLS_PER_WRAPPER: usize = 12;

/// Checks the fixes of the faults that came up on one page.
pub(crate) struct Verifier<'a> {
    context: Context<'a>,
    page: Document,
    users: &'a Users,
    budget: usize,
}

/// Why a proposal is no fix. Of several reasons, the greatest is given.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Refusal {
    /// It was not seen to mend the fault.
    Unproven,
    /// It mends the fault, and spoils a call that was right.
    Harmful,
}

use Refusal::{Harmful, Unproven};

impl<'a> Verifier<'a> {
    pub fn new(title: &Title, context: &Context<'a>, users: &'a Users) -> Option<Self> {
        let page = Arc::new(context.library.page(title)?);
        Some(Self {
            context: *context,
            page: Document::new(page, View::Own, context.library.tags),
            users,
            budget: BUDGET,
        })
    }

    /// The first of the proposals that passes its trials.
    pub fn fix(&mut self, pending: &Pending) -> Result<Fix, Refusal> {
        self.context.wants_notes = pending.rule.is_note();
        let mut budget = Budget(self.budget + BUDGET_PER_FINDING);
        let mut verdict = Err(Unproven);
        for proposed in &pending.proposals {
            let Err(worst) = verdict else { break };
            verdict = self
                .check(pending, proposed, &mut budget)
                .map_err(|refusal| refusal.max(worst));
        }
        self.budget = budget.0;
        verdict
    }

    fn check(
        &self,
        pending: &Pending,
        proposed: &Proposed,
        budget: &mut Budget,
    ) -> Result<Fix, Refusal> {
        let is_here = *proposed.title == self.page.page.title;
        let is_transcluded = !is_here || self.page.is_template() || self.page.tree.has_include_tags;
        let template = is_transcluded
            .then(|| {
                self.context
                    .library
                    .transcluded(&proposed.title)
                    .ok_or(Unproven)
            })
            .transpose()?;
        let edited =
            template.map(|template| self.edited(template, proposed, budget).ok_or(Unproven));
        let candidate = Candidate {
            context: &self.context,
            pending,
            proposed,
            edited_template: edited.transpose()?,
        };

        let trial = self.try_on_occasion(&candidate, budget).ok_or(Unproven)?;
        let is_mended = candidate.mends(&trial) || pending.rule.has(Trait::JudgesSuppressions);
        if !is_mended || candidate.brings_new_fault(&trial) || leaves_wrong_number(&trial, pending)
        {
            return Err(Unproven);
        }
        let effect = match template {
            Some(template) => self.try_on_users(&candidate, template, budget)?,
            None => Effect::Harmless,
        };
        let target = template.filter(|_| !is_here).unwrap_or(&self.page);
        let is_safe = proposed.is_safe && effect == Effect::Harmless;
        Ok(describe(&candidate, target, &trial, is_safe))
    }

    fn edited(
        &self,
        template: &Document,
        proposed: &Proposed,
        budget: &mut Budget,
    ) -> Option<Document> {
        let whole = Span::new(0, template.text().len());
        budget.spend(whole.len())?;
        let text = proposed.edits.apply(template.text(), whole);
        Some(template.with_text(text, View::Transcluded, self.context.library.tags))
    }

    /// Tries the edit where the fault came up.
    fn try_on_occasion(&self, candidate: &Candidate, budget: &mut Budget) -> Option<Trial> {
        let (library, proposed) = (self.context.library, candidate.proposed);
        let (view, call) = match &candidate.pending.occasion {
            Occasion::Page(view, call) => (*view, call),
            Occasion::Witness(call) => {
                let page = witness_page(call.clone(), library);
                return candidate.try_on(Specimen::whole(&page), budget);
            }
        };
        let is_enough = |call: &Span| {
            *proposed.title != self.page.page.title || call.contains(proposed.edits.extent())
        };
        let part = call
            .filter(is_enough)
            .unwrap_or(Span::new(0, self.page.text().len()));
        budget.spend(part.len())?;
        let document = &self
            .page
            .with_text(part.of(self.page.text()).into(), view, library.tags);
        candidate.try_on(
            Specimen {
                document,
                offset: part.start,
                is_out_of_context: false,
            },
            budget,
        )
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
            .try_on(Specimen::whole(template), budget)
            .ok_or(Unproven)?;
        if candidate.brings_new_fault(&alone) {
            return Err(Harmful);
        }
        let callers = self.users.callers(&template.page.title);
        let real = callers.map(|caller| (caller.alone(library), true));
        let made_up = self.made_up_calls(template, candidate.proposed);
        let made_up = made_up
            .into_iter()
            .map(|call| (witness_page(call, library), false));

        let mut worst = Effect::Harmless;
        for (page, is_real) in real.chain(made_up) {
            let trial = candidate
                .try_on(Specimen::whole(&page), budget)
                .ok_or(Unproven)?;
            worst = worst.max(effect_on(&page.page.title, &trial, candidate));
            // A made-up call may lack what the template needs, which an error was hiding.
            if worst == Effect::Harmful || is_real && candidate.brings_new_fault(&trial) {
                return Err(Harmful);
            }
        }
        Ok(worst)
    }

    fn made_up_calls(&self, template: &Document, proposed: &Proposed) -> Vec<String> {
        let library = self.context.library;
        let mut calls = ordinary_calls(template, proposed.edits.extent(), library);
        for wrapper in self.users.wrappers(&template.page.title, library) {
            let of_wrapper = ordinary_calls(wrapper, Span::default(), library);
            calls.extend(of_wrapper.into_iter().take(CALLS_PER_WRAPPER));
        }
        calls
    }
}

/// An edit that only takes the finding away from a wrong number is no fix.
fn leaves_wrong_number(Trial { before, after }: &Trial, pending: &Pending) -> bool {
    // Digits that an exponent loses need not be among those that are shown.
    let is_number_wrong = !pending.is_as_written
        && !matches!(
            pending.rule.category,
            Category::Error | Category::ScientificReuse
        );
    let is_known = !before.output.contains(HOLE);
    is_number_wrong && is_known && before.output == after.output && before.results == after.results
}
