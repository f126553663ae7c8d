use std::ops::Range;

use crate::evidence::{Fault, Proposal, Run, readable, rule};
use crate::expand::Evaluation;
use crate::expr::{self, Binary, Calculation, NodeKind, Number};
use crate::wikitext::Node;

rule! {
    /// An argument such as `1+2` falls apart in the template's expression.
    ///
    /// Arguments are pasted in as text, so `1+2` in `{{{1}}} * 2` makes `1 + 2 * 2`. The unsafe fix
    /// puts brackets round the parameter.
    ///
    /// ```wikitext reported
    /// Template:Double = {{#expr: {{{1}}} * 2}}
    /// {{Double|1+2}}
    /// ```
    ///
    /// ```wikitext quiet
    /// Template:Double = {{#expr: {{{1}}} * 2}}
    /// Template:Apply = {{#expr: 10 {{{1}}} }}
    /// {{Double|3*4}} {{Double|-3}} {{Apply|+ 1 * 2}}
    /// ```
    name: "unbracketed-argument",
    category: Pitfall,
    severity: Warning,
    looks_at: [Evaluation(check)],
    triggers: [Trigger::CALCULATION],
}

fn check<'a>(evaluation: &Evaluation<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    // Templates pass anything at all through `#expr` to see whether it is a number.
    if evaluation.is_only_compared {
        return None;
    }
    let php = run.php();
    let (text, value) = (evaluation.text, evaluation.value()?);
    let parameters = evaluation
        .segments
        .iter()
        .filter(|segment| matches!(segment.node, Some(Node::Parameter(_))));
    let mut expressions = parameters.filter(|segment| {
        !is_in_brackets(&segment.range, text)
            && !is_number(&text.as_bytes()[segment.range.clone()])
            && !is_one_operand(segment.range.clone(), evaluation)
    });
    expressions.by_ref().take(20).find_map(|segment| {
        let argument = &text[segment.range.clone()];
        let alone = Calculation::of(argument, php);
        let root = alone
            .nodes
            .last()
            .filter(|root| alone.error.is_none() && !root.is_bracketed())?;
        if !matches!(root.kind, NodeKind::Binary(operator, ..) if operator != Binary::TimesTenTo) {
            return None;
        }
        let bracketed = format!(
            "{}({argument}){}",
            &text[..segment.range.start],
            &text[segment.range.end..]
        );
        let meant = expr::evaluate(&bracketed, php).ok()??;
        let differs = |meant: Number| {
            (meant.as_float() - value.as_float()).abs() > 1e-12 * meant.as_float().abs()
        };
        if !(if evaluation.is_condition {
            meant.is_true() != value.is_true()
        } else {
            differs(meant)
        }) {
            return None;
        }
        let document = evaluation.call_site.document();
        let message = format!(
            "the argument \"{}\" is not calculated as a whole here, which gives {value}, not {meant}",
            readable(argument)
        );
        let fault = Fault::new(&RULE, document, segment.source, message).during(evaluation);
        Some(
            fault
                .help("put the parameter in brackets")
                .propose([Proposal::wrap(document, segment.source, "(", ")")]),
        )
    })
}

fn is_in_brackets(range: &Range<usize>, text: &str) -> bool {
    let (before, after) = (
        &text.as_bytes()[..range.start],
        &text.as_bytes()[range.end..],
    );
    before.ends_with(b"(") && after.starts_with(b")")
}

fn is_number(argument: &[u8]) -> bool {
    let argument = argument.trim_ascii();
    let digits = argument.strip_prefix(b"-").unwrap_or(argument);
    digits.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'.'))
}

/// Whether a stretch is calculated by itself already, so that brackets would change nothing.
fn is_one_operand(range: Range<usize>, evaluation: &Evaluation) -> bool {
    let stretch = &evaluation.text[range.clone()];
    let trimmed =
        range.end - stretch.trim_ascii_start().len()..range.start + stretch.trim_ascii_end().len();
    evaluation
        .calculation
        .nodes
        .iter()
        .any(|node| node.span == trimmed)
}
