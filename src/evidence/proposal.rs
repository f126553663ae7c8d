//! An edit that a rule thinks will mend its fault. It becomes a fix only after a trial.

use std::collections::BTreeMap;

use super::readable;
use crate::expand::Document;
use crate::wikitext::Span;

pub(crate) struct Proposal<'a> {
    pub document: &'a Document,
    pub is_safe: bool,
    pub message: String,
    pub edits: Vec<(Span, String)>,
    pub may_remove: MayRemove,
    /// Each edit mends a slip of its own, so the text between them is no part of the fix.
    pub mends_several: bool,
    /// It is no fix if the page has the edited text there.
    pub hidden_from: Option<Exposure>,
}

/// Where a page has some text. Each place is part of the next.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Exposure {
    Link,
    Text,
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
            mends_several: false,
            hidden_from: None,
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

    /// The same with edits for the later slips that this one's error hides. An expression stops at
    /// its first error, so each would otherwise take a round of `--fix`. None if no edit is new.
    pub fn with_later(&self, later: impl IntoIterator<Item = (Span, String)>) -> Option<Self> {
        let edits = BTreeMap::from_iter(later.into_iter().chain(self.edits.iter().cloned()));
        (edits.len() > self.edits.len()).then(|| Self {
            message: match self.mends_several {
                true => self.message.clone(),
                false => format!("{}, and mend the later ones likewise", self.message),
            },
            edits: Vec::from_iter(edits),
            mends_several: true,
            ..*self
        })
    }

    pub fn safe_if(mut self, is_safe: bool) -> Self {
        self.is_safe = is_safe;
        self
    }

    pub fn removing(mut self, may_remove: MayRemove) -> Self {
        self.may_remove = may_remove;
        self
    }

    pub fn hidden_from(mut self, exposure: Exposure) -> Self {
        self.hidden_from = Some(exposure);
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
