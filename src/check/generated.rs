//! Moves a fault out of wikitext that a module made up, to a place that somebody can edit.

use crate::evidence::{Fault, Proposal};
use crate::expand::{Document, Expansion, slice};
use crate::wikitext::Span;

/// It goes where its text was typed, if that came through the module whole, or else to the
/// `#invoke`.
pub(super) fn relocate<'a>(mut fault: Fault<'a>, expansion: &Expansion<'a>) -> Option<Fault<'a>> {
    if expansion.generated.is_empty() {
        return Some(fault);
    }
    let invoke = fault.calls().next()?;
    if fault.document.is_generated {
        let typed = where_typed(fault.document, fault.span, expansion);
        (fault.document, fault.span) = typed.unwrap_or((invoke.document(), invoke.call.span));
        fault.shared_cause = None;
    }
    if fault.subject.0.is_generated {
        fault.subject = (invoke.document(), invoke.call.span.start);
    }
    fault.aliases.retain(|alias| !alias.document.is_generated);
    let proposals = std::mem::take(&mut fault.proposals).into_iter();
    fault.proposals = proposals
        .filter_map(|proposal| moved(proposal, expansion))
        .collect();
    Some(fault)
}

fn moved<'a>(mut proposal: Proposal<'a>, expansion: &Expansion<'a>) -> Option<Proposal<'a>> {
    if proposal.document.is_generated {
        let [(span, _)] = &mut proposal.edits[..] else {
            return None;
        };
        (proposal.document, *span) = where_typed(proposal.document, *span, expansion)?;
        proposal.is_safe = false;
    }
    Some(proposal)
}

fn where_typed<'a>(
    document: &Document,
    span: Span,
    expansion: &Expansion<'a>,
) -> Option<(&'a Document, Span)> {
    let (_, origins) = expansion
        .generated
        .iter()
        .find(|(other, _)| std::ptr::eq(*other, document))?;
    let piece = slice(origins, span.range())
        .next()
        .filter(|piece| piece.text.len() == span.len())?;
    let (frame, span) = piece.typed()?;
    if frame.document.is_generated {
        return where_typed(frame.document, span, expansion);
    }
    Some((frame.document, span))
}
