//! A proposal becomes a fix only after trials show its fault gone, and no new one.

use std::sync::Arc;

use super::describe::describe;
use super::pending::{Caller, Occasion, Pending, Proposed};
use super::trial::{Budget, Candidate, Found, Outcome, Specimen, Trial};
use crate::check::witness_page;
use crate::evidence::Context;
use crate::expand::Document;
use crate::finding::{Category, Fix, Trait};
use crate::wiki::{Page, Title};
use crate::wikitext::{Span, View};

/// The trials that one page's findings may take, in bytes parsed. Findings past it get no fix.
const BUDGET: usize = 32 << 20;
const BUDGET_PER_FINDING: usize = 2500;

/// Checks the fixes of the faults that came up on one page.
pub(crate) struct Verifier<'a> {
    context: Context<'a>,
    page: Document,
    callers: &'a dyn Fn(&Title) -> Vec<&'a Caller>,
    budget: usize,
}

/// What an edit of a template does to a call of it. The order is from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Effect {
    Harmless,
    /// The call had no fault, and now shows something else.
    ChangesSoundCall,
    Harmful,
}

impl<'a> Verifier<'a> {
    pub fn new(
        title: &Title,
        context: &Context<'a>,
        callers: &'a dyn Fn(&Title) -> Vec<&'a Caller>,
    ) -> Option<Self> {
        let page = Document::new(
            Arc::new(context.library.page(title)?),
            View::Own,
            context.library.tags,
        );
        Some(Self {
            context: *context,
            page,
            callers,
            budget: BUDGET,
        })
    }

    /// The first of the proposals that passes its trials.
    pub fn fix(&mut self, pending: &Pending) -> Option<Fix> {
        self.context.wants_notes = pending.rule.is_note();
        let mut budget = Budget(self.budget + BUDGET_PER_FINDING);
        let fix = pending
            .proposals
            .iter()
            .find_map(|proposed| self.check(pending, proposed, &mut budget));
        self.budget = budget.0;
        fix
    }

    fn check(&self, pending: &Pending, proposed: &Proposed, budget: &mut Budget) -> Option<Fix> {
        let library = self.context.library;
        let is_here = proposed.title == self.page.page.title;
        let target = if is_here {
            &self.page
        } else {
            library.transcluded(&proposed.title)?
        };
        let is_transcluded = !is_here || target.is_template() || target.tree.has_include_tags;
        let callers = if is_transcluded {
            (self.callers)(&proposed.title)
        } else {
            Vec::new()
        };
        // Where the fault came up in the template without a caller, its own trial covers that view.
        let needs_trial_as_template = is_transcluded
            && !(is_here && matches!(pending.occasion, Occasion::Page(View::Transcluded, _)));

        let mut candidate = Candidate {
            context: &self.context,
            pending,
            proposed,
            edited_template: None,
        };
        if needs_trial_as_template || !callers.is_empty() {
            candidate.edited_template = Some(self.as_template(target, proposed, budget)?);
        }
        let trial = self.try_on_occasion(&candidate, budget)?;
        if !candidate.mends(&trial) && !pending.rule.has(Trait::JudgesSuppressions) {
            return None;
        }
        if needs_trial_as_template {
            candidate.try_on(
                Specimen::whole(library.transcluded(&proposed.title)?),
                budget,
            )?;
        }
        let effect = self.try_on_callers(&candidate, &callers, budget)?;
        let is_safe = proposed.is_safe && effect == Effect::Harmless;
        Some(describe(&candidate, target, &trial, is_safe))
    }

    fn as_template(
        &self,
        target: &Document,
        proposed: &Proposed,
        budget: &mut Budget,
    ) -> Option<Document> {
        let whole = Span::new(0, target.text().len());
        budget.spend(whole.len())?;
        let text = proposed.edits.apply(target.text(), whole);
        Some(target.with_text(text, View::Transcluded, self.context.library.tags))
    }

    /// Tries the edit where the fault came up.
    fn try_on_occasion(&self, candidate: &Candidate, budget: &mut Budget) -> Option<Trial> {
        let (library, proposed) = (self.context.library, candidate.proposed);
        let (view, call) = match &candidate.pending.occasion {
            Occasion::Page(view, call) => (*view, call),
            Occasion::Witness(call) => {
                return candidate.try_on(
                    Specimen::whole(&witness_page(call.clone(), library)),
                    budget,
                );
            }
        };
        let is_enough = |call: &Span| {
            proposed.title != self.page.page.title || call.contains(proposed.edits.extent())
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
            },
            budget,
        )
    }

    /// The worst effect on any caller. None if the edit harms one.
    fn try_on_callers(
        &self,
        candidate: &Candidate,
        callers: &[&Caller],
        budget: &mut Budget,
    ) -> Option<Effect> {
        let library = self.context.library;
        callers.iter().try_fold(Effect::Harmless, |worst, caller| {
            let page = Page::made_up(caller.title.clone(), caller.text.clone(), library.site());
            let document = Document::new(Arc::new(page), View::Own, library.tags);
            let trial = candidate.try_on(Specimen::whole(&document), budget)?;
            let effect = effect_on(caller, &trial, candidate.pending);
            (effect != Effect::Harmful).then_some(worst.max(effect))
        })
    }
}

fn effect_on(caller: &Caller, Trial { before, after }: &Trial, pending: &Pending) -> Effect {
    if before.output == after.output || pending.is_as_written {
        return Effect::Harmless;
    }
    if pending.rule.category == Category::Error {
        // Mending one caller's error must not spoil another's number.
        if !before.has_errors {
            return Effect::Harmful;
        }
        // Nor may it hide a slip that needs an edit in the caller.
        let is_own_slip = |found: &&Found| {
            found.rule == pending.rule
                && found.place.title == caller.title
                && !found.edits_elsewhere
        };
        let own_slips = |outcome: &Outcome| outcome.faults.iter().filter(is_own_slip).count();
        if own_slips(after) < own_slips(before) {
            return Effect::Harmful;
        }
    }
    if before.faults.is_empty() {
        Effect::ChangesSoundCall
    } else {
        Effect::Harmless
    }
}
