//! A template that is made for display, and that is called as an operand.

use crate::evidence::{Culprit, Failure, Proposal, insert};
use crate::expand::{CallSite, Document, Frame, Library, Printer, Role, When};
use crate::wikitext::Node;

use super::parameters::name_of;

const MAX_FLAGS: usize = 6;
/// What the flag for a bare number tends to be called, or set to.
const LIKELY_NAMES: [&str; 9] = [
    "raw", "plain", "bare", "num", "fmt", "format", "value", "calc", "no",
];

pub(crate) struct Display<'a> {
    pub call_site: CallSite<'a>,
    pub message: String,
    /// It adds no markup, only a unit or separators.
    pub writes_number: bool,
    /// Each sets one of the template's flags.
    pub proposals: Vec<Proposal<'a>>,
}

impl<'a> Display<'a> {
    pub const HELP: &'static str =
        "calculate with a bare number, from a template that gives only that";

    /// A template that only holds a badly written number is not one.
    pub fn behind(failure: &Failure<'_, 'a>) -> Option<Self> {
        let (frame, text) = match failure.culprit {
            Culprit::Typed { frame, piece, .. } => (frame, piece.of(frame.document.text())),
            Culprit::Printed(printed, _) if printed.printer == Printer::FormatNum => {
                (printed.call_site.frame, "")
            }
            _ => return None,
        };
        let call_site = failure.evaluation.call_site.call_leading_to(frame)?;
        let called = outermost_under(call_site, frame)?;
        let is_markup =
            failure.evaluation.text[failure.error.span.start..].starts_with(['<', '[', '\'']);
        let proposals = flags(call_site, called, failure.library());
        // Words that stand for no number at all, such as "unknown", are the template's answer.
        let has_number = failure
            .evaluation
            .segment_at(failure.error.span.start)
            .is_some_and(|it| failure.evaluation.text[it.range.clone()].contains(char::is_numeric));
        let dresses_number = !text.contains(char::is_numeric) && !called.arguments().is_empty();
        (has_number && (is_markup || dresses_number || !proposals.is_empty())).then(|| Self {
            call_site,
            message: format!(
                "{} formats its number for readers, and #expr cannot read that",
                called.document.page.name
            ),
            writes_number: !is_markup,
            proposals,
        })
    }
}

/// The frame that a call made, on the way to an inner one.
fn outermost_under<'a>(call_site: CallSite<'a>, inner: &'a Frame<'a>) -> Option<&'a Frame<'a>> {
    let mut frames = std::iter::successors(Some(inner), |frame| Some(frame.caller?.frame));
    let called = frames.find(|frame| {
        frame
            .caller
            .is_some_and(|it| std::ptr::eq(it.call, call_site.call))
    });
    called.filter(|frame| !frame.document.is_generated)
}

fn flags<'a>(call_site: CallSite<'a>, called: &Frame<'a>, library: &Library) -> Vec<Proposal<'a>> {
    let mut flags = tested_parameters(called.document, library);
    let is_likely = |text: &str| {
        LIKELY_NAMES
            .iter()
            .any(|it| text.to_lowercase().contains(it))
    };
    flags.retain(|(name, value)| {
        called.argument(name).is_none() && (is_likely(name) || is_likely(value))
    });
    let end = call_site.call.span.end - "}}".len();
    let proposal = |(name, value): &(&str, String)| {
        let flag = format!("|{name}={value}");
        Proposal::new(
            call_site.document(),
            format!("add {flag}, for the bare number"),
            vec![insert(end, &flag)],
        )
    };
    flags.iter().take(MAX_FLAGS).map(proposal).collect()
}

/// Each parameter that decides a branch, with a value that takes the branch.
fn tested_parameters<'a>(template: &'a Document, library: &Library) -> Vec<(&'a str, String)> {
    let mut found = Vec::new();
    for (call, function, first) in template.calls_of(|it| it.role(2).is_branch(), library) {
        let plain = |nodes| Node::plain_text(nodes, template.text()).map(|it| it.trim().to_owned());
        let values: Vec<String> = match function.role(1) {
            Role::Branch(When::Filled) => vec!["1".into()],
            Role::Compared => call
                .arguments
                .iter()
                .take(1)
                .filter_map(|it| plain(&it.nodes))
                .collect(),
            Role::Case => call
                .arguments
                .iter()
                .filter_map(|it| plain(it.key().unwrap_or(&it.nodes)))
                .collect(),
            _ => continue,
        };
        Node::walk(first.nodes(call), &mut |node| {
            if let Node::Parameter(parameter) = node {
                found.extend(
                    values
                        .iter()
                        .map(|value| (name_of(parameter, template), value.clone())),
                );
            }
        });
    }
    found
}
