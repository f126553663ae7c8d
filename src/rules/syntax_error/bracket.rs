//! Finds the place for a bracket that is missing.

use crate::evidence::{Failure, Proposal, Run, Skeleton, insert};
use crate::expr::{Calculation, ErrorKind, Tokens};

/// Each place for a bracket is tried, so long expressions are left to their authors.
const LONGEST_SEARCH: usize = 500;

/// The bracket that mends the call, if it encloses an operation in only one place.
pub(super) fn missing_bracket<'a>(failure: &Failure<'_, 'a>, run: &Run) -> Option<Proposal<'a>> {
    let bracket = match failure.error.kind {
        ErrorKind::UnclosedBracket => ")",
        ErrorKind::UnexpectedClosingBracket => "(",
        _ => return None,
    };
    let (document, call) = (
        failure.evaluation.call_site.document(),
        failure.evaluation.call_site.call,
    );
    let (_, first) = document.function(call, failure.library())?;
    let skeleton = Skeleton::with_holes(document, call, first);
    let text = Some(&skeleton.text).filter(|text| text.len() <= LONGEST_SEARCH)?;
    let places = Tokens::new(text, true).map(|token| {
        (
            if bracket == ")" {
                token.span.end
            } else {
                token.span.start
            },
            token.span,
        )
    });
    let mut groupings = Vec::new();
    for (at, token) in places {
        let calculation =
            Calculation::with_holes(&[&text[..at], bracket, &text[at..]].concat(), run.php());
        let is_wasted = |node: &crate::expr::Node| {
            let is_operand = !matches!(node.kind, crate::expr::NodeKind::Binary(..));
            is_operand
                && node.is_bracketed()
                && (node.outer.start == at || node.outer.end == at + 1)
                && node.outer.len() < text.trim().len()
        };
        let is_empty = text[..at].trim_end().ends_with(['(', '+', '-', '*', '/']) && bracket == ")";
        let shape: Vec<_> = calculation.nodes.iter().map(|node| node.kind).collect();
        if calculation.error.is_none()
            && !calculation.is_guessed
            && !is_empty
            && !calculation.nodes.iter().any(is_wasted)
        {
            let source = skeleton.source(token);
            groupings.push((
                shape,
                if bracket == ")" {
                    source.end
                } else {
                    source.start
                },
            ));
        }
    }
    let (shape, at) = if bracket == ")" {
        groupings.last()
    } else {
        groupings.first()
    }?;
    let proposal = Proposal::rewrite(document, first.span(call), vec![insert(*at, bracket)]);
    groupings
        .iter()
        .all(|(other, _)| other == shape)
        .then(|| proposal.safe_if(true))
}
