//! What is kept of a fault's proposals until all pages have been seen, and a template's callers are
//! known.

use std::sync::Arc;

use super::edits::Edits;
use crate::evidence::{Exposure, Fault, MayRemove, Proposal};
use crate::expand::{Document, Effects, Library};
use crate::finding::{Rule, Severity};
use crate::wiki::Title;
use crate::wikitext::{Node, Span, View};

pub(crate) struct Pending {
    pub(super) rule: &'static Rule,
    /// Only a run that wants notes brings the fault up.
    pub(super) is_note: bool,
    pub(super) rests_on_answer: bool,
    pub(super) place: Place,
    /// The start of the call whose result a fix changes.
    pub(super) subject: Place,
    /// The text is wrong for every caller, though expanding a caller brings up no fault.
    pub(super) is_as_written: bool,
    /// Those that are yet to be tried, the best first.
    pub(super) proposals: Vec<Proposed>,
    /// Why the others are no fix.
    pub refusal: Refusal,
    /// Whether other pages can include the one that the fault came up on.
    is_page_transcluded: bool,
    /// The page that the fault came up on.
    pub page: Arc<Title>,
    pub(super) occasion: Occasion,
    /// The help, if the proposals do harm.
    pub cautious_help: Option<String>,
}

/// Why a proposal is no fix. Of several reasons, the greatest is given.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Refusal {
    /// It was not seen to mend the fault.
    Unproven,
    /// It mends the fault, and spoils a call that was right.
    Harmful,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    pub title: Arc<Title>,
    pub span: Span,
}

/// A [`Proposal`] that does not hold on to its page.
pub(super) struct Proposed {
    pub title: Arc<Title>,
    pub is_safe: bool,
    pub message: String,
    pub edits: Edits,
    pub may_remove: MayRemove,
    pub hidden_from: Option<Exposure>,
    mends_several: bool,
}

/// What to expand to bring a fault up again.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Occasion {
    /// This view of the page, or only this outermost call in it if that expands the same by itself.
    Page(View, Option<Span>),
    /// This call of the page.
    Witness(String),
}

impl Occasion {
    /// `uses_store` says whether the page was seen to use variables.
    pub fn of(fault: &Fault, page: &Document, uses_store: bool, library: &Library) -> Self {
        let origin = fault
            .call_site
            .map_or(fault.span, |call_site| call_site.origin().call.span);
        let outermost = Node::path_to(&page.tree.nodes, origin)
            .next()
            .filter(|node| !matches!(node, Node::Text(_)));
        let stands_alone = |node: &&Node| {
            let effects = page.effects_of(std::slice::from_ref(node), library);
            let shares_variables = effects.intersects(Effects::USES_STORE)
                || uses_store && effects.may_have(Effects::USES_STORE);
            !shares_variables && (page.view == View::Transcluded || !page.is_template())
        };
        Self::Page(page.view, outermost.filter(stands_alone).map(Node::span))
    }
}

impl Pending {
    /// None if there is nothing to try.
    pub fn new(fault: Fault, page: &Document, occasion: Occasion) -> Option<Box<Self>> {
        let proposals: Box<[_]> = fault
            .proposals
            .into_iter()
            .filter_map(|proposal| Proposed::new(proposal, fault.document, fault.span))
            .collect();
        let (subject_page, subject_start) = fault.subject;
        if proposals.is_empty() {
            return None;
        }
        Some(Box::new(Self {
            rule: fault.rule,
            is_note: fault.rule.is_note() || fault.severity == Severity::Note,
            rests_on_answer: fault.rests_on_answer,
            place: Place::new(fault.document, fault.span),
            subject: Place::new(subject_page, Span::empty(subject_start)),
            is_as_written: fault.call_site.is_none(),
            proposals: proposals.into(),
            refusal: Refusal::Unproven,
            is_page_transcluded: page.is_template() || page.tree.has_include_tags,
            page: page.label().title.clone(),
            occasion,
            cautious_help: fault.cautious_help,
        }))
    }

    /// Drops the proposal that has been tried.
    pub fn refuse(&mut self, refusal: Refusal) {
        self.proposals.drain(..self.proposals.len().min(1));
        self.refusal = self.refusal.max(refusal);
    }

    /// Drops all proposals, since one has become the fix.
    pub fn withdraw_proposals(&mut self) {
        self.proposals = Vec::new();
    }

    pub(super) fn next_attempt(&self) -> Option<Attempt<'_>> {
        Some(Attempt {
            pending: self,
            proposed: self.proposals.first()?,
        })
    }
}

/// One proposal for one fault.
#[derive(Clone, Copy)]
pub(super) struct Attempt<'a> {
    pub pending: &'a Pending,
    pub proposed: &'a Proposed,
}

impl Attempt<'_> {
    /// Whether the edited page may have users beside the page that the fault came up on.
    pub fn edits_template(self) -> bool {
        self.proposed.title != self.pending.page || self.pending.is_page_transcluded
    }

    /// The outermost call that shows both the fault and the edit by itself, if there is one.
    pub fn call_to_try(self) -> Option<Span> {
        let Occasion::Page(_, call) = self.pending.occasion else {
            return None;
        };
        call.filter(|call| {
            self.proposed.title != self.pending.page || call.contains(self.proposed.edits.extent())
        })
    }
}

impl Place {
    pub fn new(document: &Document, span: Span) -> Self {
        Self {
            title: document.label().title.clone(),
            span,
        }
    }
}

impl Proposed {
    /// The text that it answers for.
    pub fn stretches(&self) -> Vec<Span> {
        match self.mends_several {
            true => self.edits.0.iter().map(|(span, _)| *span).collect(),
            false => vec![self.edits.extent()],
        }
    }

    /// The fault lies at `span` of `document`.
    fn new(proposal: Proposal, document: &Document, span: Span) -> Option<Self> {
        let proposal = proposal.spelt_for_its_place();
        let message = match proposal.document.is_same_page(document) {
            true => proposal.help(Some(span)),
            false => proposal.help(None),
        };
        Some(Self {
            title: proposal.document.label().title.clone(),
            is_safe: proposal.is_safe,
            message,
            may_remove: proposal.may_remove,
            hidden_from: proposal.hidden_from,
            mends_several: proposal.mends_several,
            edits: Edits::new(proposal.edits)?,
        })
    }
}
