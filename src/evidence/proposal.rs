//! An edit that a rule thinks will mend its fault. It becomes a fix only after a trial.

use std::collections::BTreeMap;

use super::instruction;
use crate::expand::Document;
use crate::wikitext::Span;

pub(crate) struct Proposal<'a> {
    pub document: &'a Document,
    pub is_safe: bool,
    pub wording: Wording,
    pub edits: Vec<(Span, String)>,
    pub may_remove: MayRemove,
    /// Each edit mends a slip of its own, so the text between them is no part of the fix.
    pub mends_several: bool,
    /// It is no fix if the page has the edited text there.
    pub hidden_from: Option<Exposure>,
}

/// The help that goes with a proposal. Where it has a subject, what to type is told between its
/// opening and its ending.
#[derive(Clone, Default)]
pub(crate) struct Wording {
    opening: String,
    subject: Option<Span>,
    ending: String,
}

impl Wording {
    pub fn about(subject: Span) -> Self {
        Self {
            subject: Some(subject),
            ..Self::default()
        }
    }

    fn own(words: impl Into<String>) -> Self {
        Self {
            opening: words.into(),
            ..Self::default()
        }
    }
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
            wording: Wording::own(message),
            edits,
            may_remove: MayRemove::Nothing,
            mends_several: false,
            hidden_from: None,
        }
    }

    /// Edits that the help spells out. It tells only of those within `span`.
    pub fn rewrite(document: &'a Document, span: Span, edits: Vec<(Span, String)>) -> Self {
        Self {
            wording: Wording::about(span),
            ..Self::new(document, "", edits)
        }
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
            wording: self.wording.clone(),
            edits: Vec::from_iter(edits),
            mends_several: true,
            ..*self
        })
    }

    /// `underlined` is the fault's place, if that is on the page to edit.
    pub fn help(&self, underlined: Option<Span>) -> String {
        let Wording {
            opening,
            subject,
            ending,
        } = &self.wording;
        let (text, mut told) = (self.document.text(), self.edits.clone());
        told.retain(|(span, _)| subject.is_none_or(|subject| subject.contains(*span)));
        let underlined = underlined.filter(|it| told.iter().all(|(span, _)| it.contains(*span)));
        let what_to_type = subject.map(|subject| {
            let in_place = underlined.and_then(|it| instruction::in_place_of(it, text, &told));
            in_place.unwrap_or_else(|| {
                instruction::by_quoting(underlined.unwrap_or(subject), text, &told)
            })
        });
        let others = match self.mends_several || told.len() < self.edits.len() {
            true => ", and mend the others likewise",
            false => "",
        };
        format!(
            "{opening}{}{ending}{others}",
            what_to_type.unwrap_or_default()
        )
    }

    /// Writes the new text as its place needs, such as `&lt;` within an infobox.
    pub fn spelt_for_its_place(mut self) -> Self {
        let Wording {
            opening, ending, ..
        } = &mut self.wording;
        let first = self.edits.first().map_or_default(|(span, _)| *span);
        let edits = self.edits.iter_mut().map(|(span, text)| (*span, text));
        for (span, text) in edits.chain([(first, opening), (first, ending)]) {
            if let Some(coding) = self.document.coding_at(span) {
                *text = coding.spell(text);
            }
        }
        self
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

    pub fn saying(mut self, words: impl Into<String>) -> Self {
        self.wording = Wording::own(words);
        self
    }

    pub fn opening_with(mut self, words: &str) -> Self {
        self.wording.opening = words.into();
        self
    }

    pub fn ending_with(mut self, words: impl Into<String>) -> Self {
        self.wording.ending = words.into();
        self
    }
}

pub(crate) fn insert(at: usize, text: &str) -> (Span, String) {
    (Span::empty(at), text.to_owned())
}
