//! Expands one text before and after a proposed edit, and says what changed.

use super::edits::{Edits, Shifts};
use super::exposure::Exposed;
use super::found::{Faults, Found};
use super::pending::{Attempt, Pending, Place};
use crate::check::{Examination, examine};
use crate::evidence::{Context, Fault};
use crate::expand::{Arena, Document, Evaluation, Mode, Options, Reach, unstripped};
use crate::finding::{Category, Trait};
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

/// The edits of a batch, ready to be tried on any text.
pub(super) struct Candidate<'a> {
    pub context: &'a Context<'a>,
    /// One attempt of the batch. All have its rule, its edited page and its kind of proposal.
    pub first: Attempt<'a>,
    pub edits: &'a Edits,
    /// The edited page as others transclude it, if any do.
    pub edited_template: Option<Document>,
    shifts: Shifts<'a>,
    /// Where the edits of each proposal lie afterwards, in order.
    edited_stretches: Vec<Span>,
}

pub(super) struct Trial {
    pub before: TrialResult,
    pub after: TrialResult,
}

/// What one text gave.
pub(super) struct TrialResult {
    pub faults: Faults,
    /// Whether readers may see the error of a calculation.
    pub shows_error: bool,
    /// Whether any calculation failed, seen or not.
    pub has_error: bool,
    pub output: String,
    /// What of the edited page stands in that output.
    pub exposed: Exposed,
    /// For each subject, what it gave each time that it ran.
    pub results: Vec<Vec<String>>,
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

impl<'a> Candidate<'a> {
    /// `edits` are those of all the attempts. None if there is no attempt.
    pub fn new(
        context: &'a Context<'a>,
        batch: &[Attempt<'a>],
        edits: &'a Edits,
        edited_template: Option<Document>,
    ) -> Option<Self> {
        let shifts = Shifts::of(edits);
        let stretches = batch
            .iter()
            .flat_map(|attempt| attempt.proposed.stretches());
        let mut edited_stretches = Vec::from_iter(stretches.map(|stretch| shifts.moved(stretch)));
        edited_stretches.sort_unstable();
        Some(Self {
            context,
            first: *batch.first()?,
            edits,
            edited_template,
            shifts,
            edited_stretches,
        })
    }

    /// Where a place lies after the edits.
    fn moved(&self, place: &Place) -> Place {
        let span = if place.title == self.first.proposed.title {
            self.shifts.moved(place.span)
        } else {
            place.span
        };
        Place {
            title: place.title.clone(),
            span,
        }
    }

    /// Keeps the results of the calls that start at `subjects`. None if the budget is spent.
    pub fn try_on(
        &self,
        specimen: Specimen,
        subjects: &[Place],
        budget: &mut Budget,
    ) -> Option<Trial> {
        let before = self.outcome(specimen, &[], subjects, budget)?;
        let edited = self.with_edits(specimen);
        let after = self.outcome(
            Specimen {
                document: edited.as_ref().unwrap_or(specimen.document),
                ..specimen
            },
            self.edited_template.as_slice(),
            &Vec::from_iter(subjects.iter().map(|subject| self.moved(subject))),
            budget,
        )?;
        Some(Trial { before, after })
    }

    /// Whether the trial had the pending fault, and has it no more.
    pub fn mends(&self, pending: &Pending, trial: &Trial) -> bool {
        let count = |outcome: &TrialResult, place: &Place| {
            let spans = outcome
                .faults
                .touching(pending.rule, place)
                .map(|found| found.place.span);
            spans
                .filter(|span| *span == place.span || span.overlaps(place.span))
                .count()
        };
        count(&trial.after, &self.moved(&pending.place)) < count(&trial.before, &pending.place)
    }

    /// None if the edits are on another page.
    fn with_edits(
        &self,
        Specimen {
            document, offset, ..
        }: Specimen,
    ) -> Option<Document> {
        if document.page.title != *self.first.proposed.title {
            return None;
        }
        let shifted = |(span, text): &(Span, String)| {
            (
                Span::new(span.start - offset, span.end - offset),
                text.clone(),
            )
        };
        let edits = Edits(self.edits.0.iter().map(shifted).collect());
        let text = edits.apply(document.text(), Span::new(0, document.text().len()));
        Some(document.with_text(text, document.view, self.context.library.tags()))
    }

    fn outcome<'s>(
        &self,
        specimen: Specimen,
        overlay: &[Document],
        subjects: &'s [Place],
        budget: &mut Budget,
    ) -> Option<TrialResult> {
        budget.spend(specimen.document.text().len())?;
        let start_of = |subject: &'s Place| {
            let start = subject
                .span
                .start
                .checked_sub(specimen.offset_in(&subject.title))?;
            Some((&*subject.title, start))
        };
        let mut watched_calls = Vec::from_iter(subjects.iter().filter_map(start_of));
        watched_calls.sort_unstable();
        watched_calls.dedup();
        let options = Options {
            mode: Mode::Full,
            overlay,
            watched_calls: &watched_calls,
            takes_answers: self.first.pending.rests_on_answer,
            follows_unknown_text: specimen.is_out_of_context,
            ..self.context.options
        };
        let arena = Arena::new();
        let examination = examine(specimen.document, self.context, options, &arena);
        budget.charge_for(&examination);

        let expansion = &examination.run.expansion;
        let mut results = vec![Vec::new(); watched_calls.len()];
        for (number, text) in &expansion.watched {
            results[*number].push(unstripped(text));
        }
        let results_of = |subject| {
            let number = watched_calls.binary_search(&start_of(subject)?).ok()?;
            Some(results[number].clone())
        };
        let (faults, edited) = (examination.faults.iter(), &*self.first.proposed.title);
        Some(TrialResult {
            faults: faults.map(|fault| specimen.found(fault)).collect(),
            shows_error: expansion.evaluations.iter().any(Evaluation::shows_error)
                || expansion
                    .complaints
                    .iter()
                    .any(|complaint| complaint.reach != Reach::Dropped),
            has_error: expansion
                .evaluations
                .iter()
                .any(|evaluation| evaluation.error().is_some()),
            output: (std::iter::once(&expansion.output).chain(&expansion.saved))
                .map(|text| unstripped(text))
                .collect(),
            exposed: Exposed::of_page(edited, specimen.offset_in(edited), expansion.output),
            results: (subjects
                .iter()
                .map(results_of)
                .map(Option::unwrap_or_default))
            .collect(),
        })
    }

    pub fn brings_new_fault(&self, trial: &Trial) -> bool {
        let moved = |found: &Found| Found {
            place: self.moved(&found.place),
            ..*found
        };
        let old: Faults = trial.before.faults.iter().map(moved).collect();
        let is_old = |found: &Found| old.touching(found.rule, &found.place).next().is_some();
        let counts =
            |found: &&Found| !found.rule.is_note() || found.rule == self.first.pending.rule;
        trial
            .after
            .faults
            .iter()
            .filter(counts)
            .any(|found| !is_old(found) && !self.only_uncovers(found))
    }

    /// An expression stops at its first error, so mending that can bring a second slip to light.
    fn only_uncovers(&self, found: &Found) -> bool {
        let (Attempt { pending, proposed }, span) = (self.first, found.place.span);
        let is_on_edited_page = found.place.title == proposed.title;
        let next = self
            .edited_stretches
            .partition_point(|edited| edited.end <= span.start);
        let is_in_edit = is_on_edited_page
            && (self.edited_stretches.get(next)).is_some_and(|edited| edited.overlaps(span));
        let is_another_of_its_kind = found.rule == pending.rule && is_on_edited_page;
        let can_hide = found.rule.has(Trait::TypingSlip) || is_another_of_its_kind;
        pending.rule.category == Category::Error && can_hide && !is_in_edit
    }
}
