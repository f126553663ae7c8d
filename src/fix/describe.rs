//! Turns a proposal that has passed its trials into a fix, with what it changes for readers.

use super::pending::Attempt;
use crate::check::locate;
use crate::evidence::readable;
use crate::expand::Document;
use crate::expr::HOLE;
use crate::finding::{Edit, Fix};
use crate::wikitext::{Node, Span};

/// A call that is longer than this is not shown whole beside its fix.
const LONGEST_SHOWN: usize = 160;

/// `views` are those of the page to edit. `results` are those of the fault's subject, before and after.
pub(super) fn describe(
    Attempt { pending, proposed }: Attempt,
    views: &[&Document],
    [before, after]: [&[String]; 2],
    is_safe: bool,
) -> Option<Fix> {
    let target = *views.first()?;
    let mut pairs = before.iter().zip(after);
    let first_changed = pairs
        .position(|(before, after)| before != after)
        .unwrap_or(0);
    let result = |results: &[String]| {
        let text = results.get(first_changed)?;
        (!text.contains(HOLE)).then(|| as_seen(text))
    };
    let fault = (pending.place.title == proposed.title).then_some(pending.place.span);
    let shown = shown_around(views, target.text(), proposed.edits.extent(), fault);
    let edit = |(span, replacement): &(Span, String)| Edit {
        location: locate(target, *span),
        replacement: replacement.clone(),
    };
    Some(Fix {
        is_safe,
        message: proposed.message.clone(),
        edits: proposed.edits.0.iter().map(edit).collect(),
        file: Some(target.page.clone())
            .filter(|page| page.origin.file.is_some() && page.origin.linted),
        is_on_linted_page: target.page.origin.linted,
        start: shown.start,
        before: shown.of(target.text()).into(),
        // The copy has no room to spare.
        after: proposed.edits.apply(target.text(), shown).as_str().into(),
        result_before: result(before),
        result: result(after),
    })
}

/// A call's result, with an error in plain words.
fn as_seen(text: &str) -> String {
    let message = text
        .strip_prefix("<strong class=\"error\">")
        .and_then(|rest| rest.strip_suffix("</strong>"));
    readable(&message.map_or(text.into(), htmlize::unescape))
}

/// The call around some edits, or else their argument or the fault, if it is short enough to show.
fn shown_around(views: &[&Document], text: &str, edits: Span, fault: Option<Span>) -> Span {
    let calls = views
        .iter()
        .flat_map(|view| Node::path_to(&view.tree.nodes, edits));
    let call = calls
        .filter_map(|node| match node {
            Node::Call(call) => Some(call),
            _ => None,
        })
        .last();
    let part = call
        .and_then(|call| call.part_around(edits))
        .map(|(_, part)| part.span.trimmed(text));
    let is_short = |span: &Span| {
        span.contains(edits) && span.len() <= LONGEST_SHOWN && !span.of(text).contains('\n')
    };
    [call.map(|call| call.span), part, fault]
        .into_iter()
        .flatten()
        .find(is_short)
        .unwrap_or(edits)
}
