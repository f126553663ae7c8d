//! What a calculation would give for good operands, and which branch each result takes.

use crate::evidence::{Caught, Run};
use crate::expand::{CallSite, Evaluation, Library, Piece, Role, Segment, Source, Text, flatten};
use crate::expr::{self, Number, TokenKind, Tokens};
use crate::rules::shared::{case_labels, case_results, default_case};
use crate::wikitext::{Part, Span};

const OPERANDS: [f64; 8] = [0.0, 1.0, 2.0, 3.0, 7.0, 2.5, 100.0, 2000.0];
const MAX_CONSTANTS: usize = 8;

/// The branches of an `#ifeq` or a `#switch`.
pub(super) struct Branches<'a> {
    page: &'a str,
    /// Each label, with the source of what it gives.
    cases: Vec<(String, &'a str)>,
    otherwise: Span,
}

impl<'a> Branches<'a> {
    /// None if some label is not known.
    pub fn of(site: CallSite<'a>, other_side: Text<'a>, library: &'a Library) -> Option<Self> {
        let (document, parts) = (site.document(), &site.call.arguments);
        let page = document.text();
        let span_of = |part: Option<&Part>| part.map(|it| it.span).unwrap_or_default();
        if document.function(site.call, library)?.0.role(1) != Role::Case {
            let label = flatten(other_side).into_owned();
            let is_known = !label.is_empty() && other_side.iter().all(|it| it.unknown().is_none());
            let cases = vec![(label, span_of(parts.get(1)).of(page).trim())];
            return is_known.then(|| Self {
                page,
                cases,
                otherwise: span_of(parts.get(2)),
            });
        }
        let results = case_results(document, site.call);
        let case = |(place, _): (usize, Span)| {
            let label = site
                .frame
                .plain_text(parts[place].key().unwrap_or(&parts[place].nodes))?;
            Some((label.trim().to_owned(), results[place]))
        };
        let default = default_case(document, site.call, library).and_then(|place| {
            parts[place..]
                .iter()
                .find(|it| it.key().is_some())
                .or(parts.last())
        });
        Some(Self {
            page,
            cases: case_labels(document, site.call, library)
                .map(case)
                .collect::<Option<_>>()?,
            otherwise: default.map(Part::value_span).unwrap_or_default(),
        })
    }

    pub fn otherwise(&self) -> Span {
        self.otherwise
    }

    /// The source of the branch that a text takes.
    pub fn taken_by(&self, text: &str) -> &'a str {
        let case = self
            .cases
            .iter()
            .find(|(label, _)| expr::loosely_equal(label, text.trim()));
        case.map_or(self.otherwise.of(self.page).trim(), |(_, source)| source)
    }
}

/// The compared text, with ordinary numbers in place of the operand that failed.
pub(super) fn good_results<'a>(caught: &Caught<'_, 'a>, run: &Run<'a>) -> Option<Vec<String>> {
    let evaluation = &run.expansion.evaluations[caught.catch.evaluation];
    if evaluation
        .input
        .iter()
        .any(|piece| piece.unknown().is_some())
    {
        return None;
    }
    let constants = Tokens::new(evaluation.text, false).filter_map(|token| match token.kind {
        TokenKind::Number(number) => Some([number - 1.0, number, number + 1.0]),
        _ => None,
    });
    let operands = OPERANDS
        .into_iter()
        .chain(constants.take(MAX_CONSTANTS).flatten());
    let results = operands
        .filter(|it| *it >= 0.0)
        .filter_map(|it| result_with(evaluation, it, caught, run));
    let in_place = |result: String| {
        let is_error = |piece: &Piece| matches!(piece.source, Source::Computed(it) if it == caught.catch.evaluation);
        String::from_iter(
            caught
                .catch
                .text
                .iter()
                .map(|it| if is_error(it) { &*result } else { it.text }),
        )
    };
    Some(results.map(in_place).collect())
}

/// The number takes the place of each passed operand that is none. If all are numbers, as before a
/// division by zero, it takes the place of each.
fn result_with<'a>(
    evaluation: &Evaluation<'a>,
    operand: f64,
    caught: &Caught<'_, 'a>,
    run: &Run<'a>,
) -> Option<String> {
    let is_mathematical = caught.failure.error.kind.is_mathematical();
    let stretch = |segment: &Segment| {
        let text = &evaluation.text[segment.range.clone()];
        let is_number = || expr::evaluate(text, run.php()).is_ok_and(|it| it.is_some());
        match segment.node.is_some() && (is_mathematical || !is_number()) {
            true => format!(" {operand} "),
            false => text.to_owned(),
        }
    };
    let value = expr::evaluate(
        &String::from_iter(evaluation.segments.iter().map(stretch)),
        run.php(),
    )
    .ok()?;
    if !evaluation.is_condition {
        return Some(value?.to_string());
    }
    let CallSite { frame, call } = evaluation.call_site;
    let arm = call
        .arguments
        .get(usize::from(!value.is_some_and(Number::is_true)));
    arm.map_or(Some(String::new()), |arm| frame.plain_text(&arm.nodes))
}
