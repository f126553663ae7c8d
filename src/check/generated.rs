//! Moves a fault out of wikitext that a module or a function made up, to a place that somebody can
//! edit.

use crate::evidence::{Fault, Proposal, Wording};
use crate::expand::{Document, Expansion, Frame, Written, slice};
use crate::wikitext::Span;

/// It goes where its text was typed, if that can be told, or else to the call that made the text.
pub(super) fn relocate<'a>(mut fault: Fault<'a>, expansion: &Expansion<'a>) -> Option<Fault<'a>> {
    if expansion.generated.is_empty() && expansion.reruns.is_empty() {
        return Some(fault);
    }
    let maker = fault.calls().next()?;
    if fault.document.is_generated {
        let typed = where_typed(fault.document, fault.span, expansion);
        (fault.document, fault.span) = typed.unwrap_or((maker.document(), maker.call.span));
        fault.shared_cause = None;
    }
    if fault.subject.0.is_generated {
        fault.subject = (maker.document(), maker.call.span.start);
    }
    fault.aliases.retain(|alias| !alias.document.is_generated);
    let proposals = std::mem::take(&mut fault.proposals).into_iter();
    fault.proposals = proposals
        .filter_map(|proposal| moved(proposal, expansion))
        .collect();
    Some(fault)
}

fn rerun_of<'a>(document: &Document, expansion: &Expansion<'a>) -> Option<&'a Frame<'a>> {
    let mut reruns = expansion.reruns.iter().copied();
    reruns.find(|frame| std::ptr::eq(frame.document, document))
}

fn moved<'a>(mut proposal: Proposal<'a>, expansion: &Expansion<'a>) -> Option<Proposal<'a>> {
    if let Some(frame) = rerun_of(proposal.document, expansion) {
        return moved(out_of_rerun(proposal, frame)?, expansion);
    }
    if proposal.document.is_generated {
        let [(span, _)] = &mut proposal.edits[..] else {
            return None;
        };
        (proposal.document, *span) = where_typed(proposal.document, *span, expansion)?;
        proposal.is_safe = false;
    }
    Some(proposal)
}

/// The edits go to the source of the call that they are in, and are spelt as its braces are. None
/// if one would take a token away.
fn out_of_rerun<'a>(proposal: Proposal<'a>, frame: &'a Frame<'a>) -> Option<Proposal<'a>> {
    let call = frame
        .document
        .calls_around(proposal.edits.first()?.0)
        .last()?;
    let (source, coding) = (frame.written(call.span)?, frame.coding_at(call.span.start));
    let whole = |span| {
        let is_in_source =
            |it: &Written<'a>| it.frame.is_same(source.frame) && source.span.contains(it.span);
        Some(
            frame
                .written(span)
                .filter(|it| it.is_whole && is_in_source(it))?
                .span,
        )
    };
    let place = |span: Span| match span.is_empty() {
        false => whole(span),
        true => (whole(Span::new(span.start, span.start + 1)).map(|next| Span::empty(next.start)))
            .or_else(|| {
                Some(Span::empty(
                    whole(Span::new(span.start.checked_sub(1)?, span.start))?.end,
                ))
            }),
    };
    let edit = |(span, text): &(Span, String)| {
        Some((
            place(*span)?,
            coding.map_or(text.clone(), |coding| coding.spell(text)),
        ))
    };
    let edits = proposal
        .edits
        .iter()
        .map(edit)
        .collect::<Option<Vec<_>>>()?;
    let is_in_order = edits.is_sorted_by(|left, right| left.0.end <= right.0.start);
    let document = source.frame.document;
    is_in_order.then(|| Proposal {
        wording: Wording::about(source.span),
        document,
        edits,
        ..proposal
    })
}

fn where_typed<'a>(
    document: &'a Document,
    span: Span,
    expansion: &Expansion<'a>,
) -> Option<(&'a Document, Span)> {
    if !document.is_generated {
        return Some((document, span));
    }
    let (frame, span) = match rerun_of(document, expansion) {
        Some(rerun) => in_rerun(rerun, span)?,
        None => through_module(document, span, expansion)?,
    };
    where_typed(frame.document, span, expansion)
}

/// A stretch that starts or ends with the value of a token stands for the call round it.
fn in_rerun<'a>(frame: &'a Frame<'a>, span: Span) -> Option<(&'a Frame<'a>, Span)> {
    let of_call = || frame.written(frame.document.calls_around(span).last()?.span);
    frame
        .written(span)
        .or_else(of_call)
        .map(|written| (written.frame, written.span))
}

/// Only text that came through whole.
fn through_module<'a>(
    document: &Document,
    span: Span,
    expansion: &Expansion<'a>,
) -> Option<(&'a Frame<'a>, Span)> {
    let mut generated = expansion.generated.iter();
    let (_, origins) = generated.find(|(other, _)| std::ptr::eq(*other, document))?;
    let piece = slice(origins, span.range()).next()?;
    piece.typed().filter(|_| piece.text.len() == span.len())
}
