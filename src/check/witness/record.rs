//! Judges what the trials bring out, and reports each fault with its first witness.

use rustc_hash::FxHashSet;

use crate::check::dispatch::faults_in_expansion;
use crate::evidence::{Definition, Fault, Landing, LooksAt, Run, readable};
use crate::expand::{CallSite, Document, Evaluation, unstripped};
use crate::finding::{Category, Certainty, Rule, Severity};
use crate::rules;
use crate::wiki::Title;
use crate::wikitext::Span;

/// Of a call that shows more, only the faulty result is quoted.
const LONGEST_QUOTED_PAGE: usize = 40;

/// The faults that have a witness already, and who to tell of new ones.
pub(super) struct Witnessed<'a> {
    found: FxHashSet<(&'static str, Title, Span)>,
    /// The template's calls that those faults came up under.
    leads: FxHashSet<(&'static str, Span)>,
    report: &'a mut dyn FnMut(Fault, &Document),
}

impl<'a> Witnessed<'a> {
    pub fn new(report: &'a mut dyn FnMut(Fault, &Document)) -> Self {
        Self {
            found: FxHashSet::default(),
            leads: FxHashSet::default(),
            report,
        }
    }

    pub fn has_witness(&self, rule: &Rule, lead: Span) -> bool {
        self.leads.contains(&(rule.name, lead))
    }

    /// An ordinary call is one that works. It counts only for the rules that ask for a witness.
    pub fn note_ordinary(&mut self, trial: &Run) {
        if trial
            .expansion
            .evaluations
            .iter()
            .any(Evaluation::shows_error)
        {
            return;
        }
        for fault in faults_in_expansion(trial, Some(|definition| definition.witness.is_some())) {
            if self.is_news(&fault, trial) && does_harm(fault.rule, trial) {
                self.add(fault, trial);
            }
        }
    }

    /// What only an unusual call brings out is a note.
    pub fn note_unusual(&mut self, trial: &Run) {
        // Nearly any made-up slip sends some comparison astray, which tells nothing new.
        let has_own_cause = |definition: &Definition| {
            !definition
                .looks_at
                .iter()
                .any(|it| matches!(it, LooksAt::Caught(_)))
        };
        for fault in faults_in_expansion(trial, Some(has_own_cause)) {
            if self.is_news(&fault, trial) && !is_number_in_markup(&fault, trial) {
                self.add(
                    Fault {
                        severity: Severity::Note,
                        ..fault
                    },
                    trial,
                );
            }
        }
    }

    fn is_news(&self, fault: &Fault, trial: &Run) -> bool {
        let blames_witness = fault.document.is_same_page(trial.document);
        fault.is_observed() && !blames_witness && !self.found.contains(&key(fault))
    }

    fn add(&mut self, fault: Fault, trial: &Run) {
        self.found.insert(key(&fault));
        let leads = fault.calls().filter(is_in_tried_template);
        self.leads
            .extend(leads.map(|lead| (fault.rule.name, lead.call.span)));
        let result = match fault.category {
            Category::Error => fault.result.clone(),
            _ => short_output(trial).or(fault.result.clone()),
        };
        (self.report)(
            Fault {
                certainty: Certainty::Possible,
                result,
                ..fault
            },
            trial.document,
        );
    }
}

/// An odd number does no harm in an attribute or in CSS, though an error does.
fn is_number_in_markup(fault: &Fault, trial: &Run) -> bool {
    let is_its_own = |it: &&Evaluation| {
        fault
            .call_site
            .is_some_and(|own| std::ptr::eq(own.call, it.call_site.call))
    };
    let mut landings = trial
        .expansion
        .evaluations
        .iter()
        .filter(is_its_own)
        .map(|it| trial.landing(it));
    fault.category != Category::Error && landings.next_back() == Some(Some(Landing::Markup))
}

fn key(fault: &Fault) -> (&'static str, Title, Span) {
    (
        fault.rule.name,
        fault.document.page.title.clone(),
        fault.span,
    )
}

fn is_in_tried_template(call_site: &CallSite) -> bool {
    call_site
        .frame
        .caller
        .is_some_and(|caller| caller.frame.is_root())
}

fn does_harm(rule: &Rule, trial: &Run) -> bool {
    let definition = rules::definitions().find(|definition| definition.rule == rule);
    let plan = definition.and_then(|definition| definition.witness);
    plan.is_some_and(|plan| (plan.does_harm)(trial))
}

fn short_output(trial: &Run) -> Option<String> {
    let output = readable(&unstripped(trial.in_full().output));
    (output.len() <= LONGEST_QUOTED_PAGE).then_some(output)
}
