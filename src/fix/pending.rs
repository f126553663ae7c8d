//! What is kept of a fault's proposals until all pages have been seen, and a template's callers are
//! known.

use std::sync::Arc;

use super::edits::Edits;
use crate::evidence::{Fault, MayRemove, Proposal};
use crate::expand::Document;
use crate::finding::Rule;
use crate::wiki::Title;
use crate::wikitext::{Node, Span, View};

pub(crate) struct Pending {
    pub(super) rule: &'static Rule,
    pub(super) place: Place,
    /// The start of the call whose result a fix changes.
    pub(super) subject: Place,
    /// The text is wrong for every caller, though expanding a caller brings up no fault.
    pub(super) is_as_written: bool,
    pub(super) proposals: Box<[Proposed]>,
    /// The page that the fault came up on.
    pub page: Arc<Title>,
    pub(super) occasion: Occasion,
    /// The help, if the proposals do harm.
    pub cautious_help: Option<String>,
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
}

/// What to expand to bring a fault up again.
pub(crate) enum Occasion {
    /// This view of the page, or only this outermost call in it if that expands the same by itself.
    Page(View, Option<Span>),
    /// This call of the page.
    Witness(String),
}

impl Occasion {
    pub fn of(fault: &Fault, page: &Document, uses_store: bool) -> Self {
        let origin = fault
            .call_site
            .map_or(fault.span, |call_site| call_site.origin().call.span);
        let outermost = Node::path_to(&page.tree.nodes, origin)
            .next()
            .filter(|node| !matches!(node, Node::Text(_)));
        let stands_alone = !uses_store && (page.view == View::Transcluded || !page.is_template());
        Self::Page(
            page.view,
            outermost.map(Node::span).filter(|_| stands_alone),
        )
    }
}

impl Pending {
    /// None if there is nothing to try.
    pub fn new(fault: Fault, page: &Document, occasion: Occasion) -> Option<Box<Self>> {
        let proposals: Box<[_]> = fault
            .proposals
            .into_iter()
            .filter_map(Proposed::new)
            .collect();
        let (subject_page, subject_start) = fault.subject;
        if proposals.is_empty() {
            return None;
        }
        Some(Box::new(Self {
            rule: fault.rule,
            place: Place::new(fault.document, fault.span),
            subject: Place::new(subject_page, Span::empty(subject_start)),
            is_as_written: fault.call_site.is_none(),
            proposals,
            page: page.label().title.clone(),
            occasion,
            cautious_help: fault.cautious_help,
        }))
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
    fn new(proposal: Proposal) -> Option<Self> {
        Some(Self {
            title: proposal.document.label().title.clone(),
            is_safe: proposal.is_safe,
            message: proposal.message,
            may_remove: proposal.may_remove,
            edits: Edits::new(proposal.edits)?,
        })
    }

    /// Where a place lies after the edits.
    pub fn moved(&self, place: &Place) -> Place {
        let span = if place.title == self.title {
            self.edits.moved(place.span)
        } else {
            place.span
        };
        Place {
            title: place.title.clone(),
            span,
        }
    }
}
