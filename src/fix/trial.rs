//! Expands one text before and after a proposed edit, and says what changed.

use super::edits::Edits;
use super::pending::{Pending, Place, Proposed};
use crate::check::{Examination, examine};
use crate::evidence::{Context, Fault};
use crate::expand::{Arena, Document, Evaluation, Options, Reach, unstripped};
use crate::finding::{Category, Rule, Trait};
use crate::wiki::Title;
use crate::wikitext::Span;

const BYTES_PER_STEP: usize = 16;
const BYTES_PER_FAULT: usize = 1000;

/// The work that trials may still take, in bytes parsed.
pub(super) struct Budget(pub usize);

impl Budget {
    /// None if there is not enough left.
    pub fn spend(&mut self, bytes: usize) -> Option<()> {
        self.0 = self.0.checked_sub(bytes)?;
        Some(())
    }

    fn charge_for(&mut self, examination: &Examination) {
        let steps = examination.run.expansion.work * BYTES_PER_STEP;
        self.0 = self
            .0
            .saturating_sub(steps + examination.faults.len() * BYTES_PER_FAULT);
    }
}

/// A page, or a part of one that expands the same by itself.
#[derive(Clone, Copy)]
pub(super) struct Specimen<'a> {
    pub document: &'a Document,
    /// Where the text starts in its page.
    pub offset: usize,
    /// A call by itself, which some page may have set variables for.
    pub is_out_of_context: bool,
}

/// One proposal, ready to be tried on any text.
pub(super) struct Candidate<'a> {
    pub context: &'a Context<'a>,
    pub pending: &'a Pending,
    pub proposed: &'a Proposed,
    /// The edited page as others transclude it, if any do.
    pub edited_template: Option<Document>,
}

pub(super) struct Trial {
    pub before: Outcome,
    pub after: Outcome,
}

/// What one text gave.
pub(super) struct Outcome {
    pub faults: Vec<Found>,
    /// Whether readers may see the error of a calculation.
    pub shows_error: bool,
    /// Whether any calculation failed, seen or not.
    pub has_error: bool,
    pub output: String,
    /// What the fault's subject gave, each time that it ran.
    pub results: Vec<String>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Found {
    pub rule: &'static Rule,
    pub place: Place,
    /// Whether its own first proposal edits another page.
    pub edits_elsewhere: bool,
}

impl<'a> Specimen<'a> {
    pub fn whole(document: &'a Document) -> Self {
        Self {
            document,
            offset: 0,
            is_out_of_context: true,
        }
    }

    fn offset_in(self, title: &Title) -> usize {
        if *title == self.document.page.title {
            self.offset
        } else {
            0
        }
    }

    /// With a place that counts from the start of its page.
    fn found(self, fault: &Fault) -> Found {
        let offset = self.offset_in(&fault.document.page.title);
        let span = Span::new(fault.span.start + offset, fault.span.end + offset);
        let first_proposal = fault.proposals.first();
        Found {
            rule: fault.rule,
            place: Place::new(fault.document, span),
            edits_elsewhere: first_proposal
                .is_some_and(|proposal| !proposal.document.is_same_page(fault.document)),
        }
    }
}

impl Candidate<'_> {
    /// None if the budget is spent.
    pub fn try_on(&self, specimen: Specimen, budget: &mut Budget) -> Option<Trial> {
        let before = self.outcome(specimen, &[], &self.pending.subject, budget)?;
        let edited = self.with_edits(specimen);
        let after = self.outcome(
            Specimen {
                document: edited.as_ref().unwrap_or(specimen.document),
                ..specimen
            },
            self.edited_template.as_slice(),
            &self.proposed.moved(&self.pending.subject),
            budget,
        )?;
        Some(Trial { before, after })
    }

    /// Whether the trial had the pending fault, and has it no more.
    pub fn mends(&self, trial: &Trial) -> bool {
        let count = |outcome: &Outcome, place: &Place| {
            let is_there = |found: &&Found| {
                let Place { title, span } = &found.place;
                *title == place.title && (*span == place.span || span.overlaps(place.span))
            };
            outcome
                .faults
                .iter()
                .filter(|found| found.rule == self.pending.rule)
                .filter(is_there)
                .count()
        };
        let place = &self.pending.place;
        count(&trial.after, &self.proposed.moved(place)) < count(&trial.before, place)
    }

    /// None if the edits are on another page.
    fn with_edits(
        &self,
        Specimen {
            document, offset, ..
        }: Specimen,
    ) -> Option<Document> {
        if document.page.title != *self.proposed.title {
            return None;
        }
        let shifted = |(span, text): &(Span, String)| {
            (
                Span::new(span.start - offset, span.end - offset),
                text.clone(),
            )
        };
        let edits = Edits(self.proposed.edits.0.iter().map(shifted).collect());
        let text = edits.apply(document.text(), Span::new(0, document.text().len()));
        Some(document.with_text(text, document.view, self.context.library.tags))
    }

    fn outcome(
        &self,
        specimen: Specimen,
        overlay: &[Document],
        subject: &Place,
        budget: &mut Budget,
    ) -> Option<Outcome> {
        budget.spend(specimen.document.text().len())?;
        let subject_start = subject
            .span
            .start
            .checked_sub(specimen.offset_in(&subject.title));
        let watch = subject_start.map(|start| (&*subject.title, start));
        let options = Options {
            shortcuts: false,
            overlay,
            watch,
            follows_unknown_text: specimen.is_out_of_context,
            ..self.context.options
        };
        let arena = Arena::new();
        let examination = examine(specimen.document, self.context, options, &arena);
        budget.charge_for(&examination);

        let mut faults: Vec<_> = examination
            .faults
            .iter()
            .map(|fault| specimen.found(fault))
            .collect();
        faults.sort_unstable();
        faults.dedup();
        let expansion = &examination.run.expansion;
        Some(Outcome {
            faults,
            shows_error: expansion.evaluations.iter().any(Evaluation::shows_error)
                || expansion
                    .complaints
                    .iter()
                    .any(|complaint| complaint.reach != Reach::Dropped),
            has_error: expansion
                .evaluations
                .iter()
                .any(|evaluation| evaluation.error().is_some()),
            output: unstripped(expansion.output),
            results: expansion
                .watched
                .iter()
                .map(|text| unstripped(text))
                .collect(),
        })
    }

    pub fn brings_new_fault(&self, trial: &Trial) -> bool {
        let moved = |found: &Found| (found.rule.name, self.proposed.moved(&found.place));
        let mut old: Vec<_> = trial.before.faults.iter().map(moved).collect();
        old.sort_unstable();
        let is_old = |Found { rule, place, .. }: &Found| {
            let is_beside = |(old_rule, old_place): &(&str, Place)| {
                *old_rule == rule.name
                    && old_place.title == place.title
                    && old_place.span.touches(place.span)
            };
            // Most have only moved, and are quick to find.
            old.binary_search_by(|old| (old.0, &old.1).cmp(&(rule.name, place)))
                .is_ok()
                || old.iter().any(is_beside)
        };
        let counts = |found: &&Found| !found.rule.is_note() || found.rule == self.pending.rule;
        trial
            .after
            .faults
            .iter()
            .filter(counts)
            .any(|found| !is_old(found) && !self.only_uncovers(found))
    }

    /// An expression stops at its first error, so mending that can bring a second slip to light.
    fn only_uncovers(&self, found: &Found) -> bool {
        let edited = self.proposed.edits.moved(self.proposed.edits.extent());
        let is_in_edit =
            found.place.title == self.proposed.title && found.place.span.overlaps(edited);
        let is_another_of_its_kind =
            found.rule == self.pending.rule && found.place.title == self.proposed.title;
        let can_hide = found.rule.has(Trait::TypingSlip) || is_another_of_its_kind;
        self.pending.rule.category == Category::Error && can_hide && !is_in_edit
    }
}
