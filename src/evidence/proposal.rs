//! An edit that a rule thinks will mend its fault. It becomes a fix only after a trial.

use super::readable;
use crate::expand::Document;
use crate::wikitext::Span;

pub(crate) struct Proposal<'a> {
    pub document: &'a Document,
    pub is_safe: bool,
    pub message: String,
    pub edits: Vec<(Span, String)>,
    pub may_remove: MayRemove,
}

/// What an edit of a template may take from the calls of that template, beside their errors.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum MayRemove {
    Nothing,
    /// Text that was only meant to go with the result that failed.
    TextBesideError,
    /// The very text that the fault is about, also from calls that show no error.
    FaultyText,
}

impl<'a> Proposal<'a> {
    /// Unsafe, until [`Self::safe_if`] says otherwise.
    pub fn new(
        document: &'a Document,
        message: impl Into<String>,
        edits: Vec<(Span, String)>,
    ) -> Self {
        Self {
            document,
            is_safe: false,
            message: message.into(),
            edits,
            may_remove: MayRemove::Nothing,
        }
    }

    /// Edits, described by what the span reads afterwards.
    pub fn rewrite(document: &'a Document, span: Span, edits: Vec<(Span, String)>) -> Self {
        let after = span.edited(document.text(), &edits);
        Self::new(document, format!("write {}", readable(after.trim())), edits)
    }

    pub fn replace(document: &'a Document, span: Span, text: impl Into<String>) -> Self {
        Self::rewrite(document, span, vec![(span, text.into())])
    }

    pub fn wrap(document: &'a Document, span: Span, before: &str, after: &str) -> Self {
        Self::rewrite(
            document,
            span,
            vec![insert(span.start, before), insert(span.end, after)],
        )
    }

    pub fn safe_if(mut self, is_safe: bool) -> Self {
        self.is_safe = is_safe;
        self
    }

    pub fn removing(mut self, may_remove: MayRemove) -> Self {
        self.may_remove = may_remove;
        self
    }

    pub fn saying(mut self, message: impl Into<String>) -> Self {
        self.message = message.into();
        self
    }
}

pub(crate) fn insert(at: usize, text: &str) -> (Span, String) {
    (Span::empty(at), text.to_owned())
}
