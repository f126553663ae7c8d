//! What a rule says about one place, before it is merged with what other pages show.

use super::{Proposal, Proviso, readable};
use crate::expand::{CallSite, Complaint, Document, Evaluation, Reach};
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
    /// Takes the place of `help` if the edit that it names turns out to do harm.
    pub cautious_help: Option<String>,
    pub expression: Option<String>,
    pub result: Option<String>,
    pub shows_result: bool,
    pub is_beside_unknown: bool,
    /// Counts the page as affected, also where the certainty is not `Observed`.
    pub is_on_page: bool,
    /// The call that computes the wrong thing, as it ran. None for a fault in the text as written.
    pub call_site: Option<CallSite<'a>>,
    /// The page and the offset of the call whose result a fix changes.
    pub subject: (&'a Document, usize),
    /// The first that is seen to work becomes the fix.
    pub proposals: Vec<Proposal<'a>>,
    /// Set where faults at several places make one finding.
    pub shared_cause: Option<SharedCause>,
    /// Baselines and suppression comments may know the fault by these.
    pub aliases: Vec<Alias<'a>>,
    pub proviso: Option<Proviso>,
    /// It shows only with what a live wiki has answered.
    pub rests_on_answer: bool,
    /// A better place, in a module. It takes effect once the page has vouched for the fault.
    pub moves_to: Option<(&'a Document, Span)>,
}

/// The name of something that is at fault wherever it is used.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum SharedCause {
    OnPage(String),
    OnWiki(String),
}

/// A rule and a place under which a fault is, or once was, reported.
#[derive(Clone, Copy)]
pub(crate) struct Alias<'a> {
    pub rule: &'static Rule,
    pub document: &'a Document,
    pub span: Span,
}

impl<'a> Fault<'a> {
    /// A fault in the text as written.
    pub fn new(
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
            cautious_help: None,
            shared_cause: None,
            aliases: Vec::new(),
            proviso: None,
            rests_on_answer: false,
            moves_to: None,
            expression: None,
            result: None,
            shows_result: true,
            is_beside_unknown: false,
            is_on_page: false,
            call_site: None,
            subject: (document, span.start),
            proposals: Vec::new(),
        }
    }

    /// A fault in what a whole call computed.
    pub fn of_call(
        rule: &'static Rule,
        evaluation: &Evaluation<'a>,
        message: impl Into<String>,
    ) -> Self {
        Self::new(
            rule,
            evaluation.call_site.document(),
            evaluation.call_site.call.span,
            message,
        )
        .during(evaluation)
    }

    /// A fault in a stretch of an evaluation's text, at its source in the call if it has one.
    pub fn of_part(
        rule: &'static Rule,
        evaluation: &Evaluation<'a>,
        range: std::ops::Range<usize>,
        message: impl Into<String>,
    ) -> Self {
        let span = evaluation
            .source_of(range)
            .unwrap_or(evaluation.call_site.call.span);
        Self::new(rule, evaluation.call_site.document(), span, message).during(evaluation)
    }

    pub fn alias(&self) -> Alias<'a> {
        Alias {
            rule: self.rule,
            document: self.document,
            span: self.span,
        }
    }

    pub fn is_observed(&self) -> bool {
        self.certainty == Certainty::Observed
    }

    /// Whether the page that it came up on counts as affected.
    pub fn affects_page(&self) -> bool {
        self.is_observed() || self.is_on_page
    }

    /// The calculation, then each call that led to it, out to the page.
    pub fn calls(&self) -> impl Iterator<Item = CallSite<'a>> + use<'a> {
        let calls = self.call_site.into_iter().flat_map(CallSite::chain);
        calls.filter(|call_site| !call_site.document().is_generated)
    }

    pub fn at(mut self, call_site: CallSite<'a>, is_certain: bool) -> Self {
        self.certainty = if is_certain {
            Certainty::Observed
        } else {
            Certainty::Always
        };
        self.call_site = Some(call_site);
        self.subject = (call_site.document(), call_site.call.span.start);
        self
    }

    pub fn during(mut self, evaluation: &Evaluation<'a>) -> Self {
        self.expression = Some(readable(evaluation.text));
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
            evaluation.call_site,
            !evaluation.is_speculative && evaluation.reach != Reach::Maybe,
        )
    }

    pub fn behind(self, complaint: &Complaint<'a>) -> Self {
        self.at(
            complaint.call_site,
            !complaint.is_speculative && complaint.reach.is_certain(),
        )
    }

    pub fn in_call(mut self, call: &Call) -> Self {
        self.subject.1 = call.span.start;
        self
    }

    pub fn showing(mut self, result: impl Into<String>) -> Self {
        (self.result, self.shows_result) = (Some(result.into()), true);
        self
    }

    /// Says so if its error goes into the wiki's database.
    pub fn mention(&mut self, reach: Reach) {
        if reach == Reach::Saved {
            self.message += "; the error is stored in the wiki's data, not shown on the page";
            self.shows_result = false;
        }
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// Advice that names no edit, and so holds whatever the trials say.
    pub fn advise(mut self, advice: impl Into<String>) -> Self {
        self.help = Some(advice.into());
        self.cautious_help = self.help.clone();
        self
    }

    pub fn sharing(mut self, cause: SharedCause) -> Self {
        self.shared_cause = Some(cause);
        self
    }

    pub fn propose(mut self, proposals: impl IntoIterator<Item = Proposal<'a>>) -> Self {
        self.proposals.extend(proposals);
        self
    }
}
