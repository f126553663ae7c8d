//! What a rule says about one place, before it is merged with what other pages show.

use crate::expand::{Document, Evaluation, Reach, Site};
use crate::finding::{Category, Certainty, Rule, Severity};
use crate::wikitext::{Call, Span};

pub(crate) struct Fault<'a> {
    pub rule: &'static Rule,
    pub category: Category,
    pub severity: Severity,
    pub certainty: Certainty,
    pub document: &'a Document,
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
    pub expression: Option<String>,
    pub result: Option<String>,
    pub shows_result: bool,
    pub is_beside_unknown: bool,
    /// Counts the page as affected, also where the certainty is not `Observed`.
    pub is_on_page: bool,
    /// The call that computes the wrong thing, as it ran. None for a fault in the text as written.
    pub site: Option<Site<'a>>,
    /// The page and the offset of the call whose result a fix changes.
    pub subject: (&'a Document, usize),
    /// The first that is seen to work becomes the fix.
    pub proposals: Vec<Proposal<'a>>,
}

pub(crate) struct Proposal<'a> {
    pub document: &'a Document,
    pub is_safe: bool,
    pub message: String,
    pub edits: Vec<(Span, String)>,
}

impl<'a> Fault<'a> {
    /// A fault in the text as written.
    pub(super) fn new(
        rule: &'static Rule,
        document: &'a Document,
        span: Span,
        message: impl Into<String>,
    ) -> Self {
        Self {
            rule,
            category: rule.category,
            severity: rule.severity,
            certainty: Certainty::Always,
            document,
            span,
            message: message.into(),
            help: None,
            expression: None,
            result: None,
            shows_result: true,
            is_beside_unknown: false,
            is_on_page: false,
            site: None,
            subject: (document, span.start),
            proposals: Vec::new(),
        }
    }

    /// A fault in what a whole call computed.
    pub(super) fn of_call(
        rule: &'static Rule,
        evaluation: &Evaluation<'a>,
        message: impl Into<String>,
    ) -> Self {
        Self::new(
            rule,
            evaluation.site.document(),
            evaluation.site.call.span,
            message,
        )
        .during(evaluation)
    }

    /// A fault in a stretch of an evaluation's text, at its source in the call if it has one.
    pub(super) fn of_part(
        rule: &'static Rule,
        evaluation: &Evaluation<'a>,
        range: std::ops::Range<usize>,
        message: impl Into<String>,
    ) -> Self {
        let span = evaluation
            .source_of(range)
            .unwrap_or(evaluation.site.call.span);
        Self::new(rule, evaluation.site.document(), span, message).during(evaluation)
    }

    pub(super) fn at(mut self, site: Site<'a>, is_certain: bool) -> Self {
        self.certainty = if is_certain {
            Certainty::Observed
        } else {
            Certainty::Always
        };
        self.site = Some(site);
        self.subject = (site.document(), site.call.span.start);
        self
    }

    pub(super) fn during(mut self, evaluation: &Evaluation<'a>) -> Self {
        self.expression = Some(super::readable(evaluation.text));
        self.result = evaluation
            .value()
            .filter(|_| !evaluation.is_condition)
            .map(|value| value.to_string());
        self.is_beside_unknown = evaluation
            .input
            .iter()
            .any(|piece| piece.unknown().is_some());
        self.shows_result = evaluation.reach == Reach::Shown;
        self.at(
            evaluation.site,
            !evaluation.is_speculative && evaluation.reach != Reach::Maybe,
        )
    }

    pub(super) fn in_call(mut self, call: &Call) -> Self {
        self.subject.1 = call.span.start;
        self
    }

    pub(super) fn showing(mut self, result: impl Into<String>) -> Self {
        (self.result, self.shows_result) = (Some(result.into()), true);
        self
    }

    pub(super) fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub(super) fn propose(mut self, proposals: impl IntoIterator<Item = Proposal<'a>>) -> Self {
        self.proposals.extend(proposals);
        self
    }
}

impl<'a> Proposal<'a> {
    /// Unsafe, until [`Self::safe_if`] says otherwise.
    pub(super) fn new(
        document: &'a Document,
        message: impl Into<String>,
        edits: Vec<(Span, String)>,
    ) -> Self {
        Self {
            document,
            is_safe: false,
            message: message.into(),
            edits,
        }
    }

    /// Edits, described by what the span reads afterwards.
    pub(super) fn rewrite(document: &'a Document, span: Span, edits: Vec<(Span, String)>) -> Self {
        let after = span.edited(document.text(), &edits);
        Self::new(
            document,
            format!("write {}", super::readable(after.trim())),
            edits,
        )
    }

    pub(super) fn replace(document: &'a Document, span: Span, text: impl Into<String>) -> Self {
        Self::rewrite(document, span, vec![(span, text.into())])
    }

    pub(super) fn wrap(document: &'a Document, span: Span, before: &str, after: &str) -> Self {
        Self::rewrite(
            document,
            span,
            vec![insert(span.start, before), insert(span.end, after)],
        )
    }

    pub(super) fn safe_if(mut self, is_safe: bool) -> Self {
        self.is_safe = is_safe;
        self
    }

    pub(super) fn saying(mut self, message: impl Into<String>) -> Self {
        self.message = message.into();
        self
    }
}

pub(super) fn insert(at: usize, text: &str) -> (Span, String) {
    (Span::empty(at), text.to_owned())
}
