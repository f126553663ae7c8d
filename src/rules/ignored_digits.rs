use crate::evidence::{Fault, Proposal, Run, WrittenExpression, readable, rule};
use crate::expand::{Document, Evaluation, slice};
use crate::expr::{Node, NodeKind};
use crate::wikitext::Span;

rule! {
    /// A number has a second point, and `#expr` ignores all that follows it.
    ///
    /// `1.234.567` is read as 1.234. Where the points separate thousands, the unsafe fix takes them
    /// out.
    ///
    /// ```wikitext reported
    /// Template:Double = {{#expr: {{{1}}} * 2}}
    /// {{#expr: 1.234.567 + 1}}
    /// {{Double|1.234.567}}
    /// ```
    ///
    /// ```wikitext quiet
    /// {{#expr: 1.234 + 12.}}
    /// ```
    name: "ignored-digits",
    category: Pitfall,
    severity: Warning,
    looks_at: [Expression(check), Evaluation(check_passed)],
    triggers: [Trigger::CALCULATION],
    needs_one_of: [SecondPoint],
    traits: [JudgesText],
}

fn drops_digits(node: &Node, text: &str) -> bool {
    let parts = || text.as_bytes()[node.token.clone()].split(|byte| *byte == b'.');
    node.kind == NodeKind::Literal && parts().skip(2).any(|dropped| !dropped.is_empty())
}

fn check<'a>(written: &WrittenExpression<'a>, _: &Run<'a>) -> Vec<Fault<'a>> {
    let mut faults = Vec::new();
    for node in written
        .calculation
        .nodes
        .iter()
        .filter(|node| drops_digits(node, &written.skeleton.text))
    {
        let fault = written.fault(&RULE, &node.token, message(node, &written.skeleton.text));
        faults.push(with_fix(
            fault,
            written.document,
            written.source(&node.token),
        ));
    }
    faults
}

/// A number that reaches the calculation from somewhere else.
fn check_passed<'a>(evaluation: &Evaluation<'a>, _: &Run<'a>) -> Vec<Fault<'a>> {
    // Templates pass anything at all through `#expr` to see whether it is a number.
    if evaluation.is_only_compared {
        return Vec::new();
    }
    let nodes = evaluation.calculation.nodes.iter();
    nodes
        .filter(|node| node.token.len() > 2 && drops_digits(node, evaluation.text))
        .filter_map(|node| where_typed(evaluation, node))
        .collect()
}

/// None for a number in the call itself, which is judged as written.
fn where_typed<'a>(evaluation: &Evaluation<'a>, number: &Node) -> Option<Fault<'a>> {
    let (token, message) = (&number.token, message(number, evaluation.text));
    let whole = slice(evaluation.input, token.clone())
        .next()
        .filter(|piece| piece.text.len() == token.len());
    let Some((frame, span)) = whole.and_then(|piece| piece.typed()) else {
        let fault = Fault::of_part(&RULE, evaluation, token.clone(), message);
        return Some(fault.help("pass the bare number, with one point at most"));
    };
    if std::ptr::eq(frame, evaluation.call_site.frame)
        && evaluation.source_of(token.clone()) == Some(span)
    {
        return None;
    }
    let fault = Fault::new(&RULE, frame.document, span, message).during(evaluation);
    Some(with_fix(fault, frame.document, span))
}

fn message(node: &Node, text: &str) -> String {
    let read = node
        .value
        .map(|value| value.to_string())
        .unwrap_or_default();
    format!(
        "#expr stops at the second point, and reads {} as {read}",
        readable(&text[node.token.clone()])
    )
}

fn with_fix<'a>(fault: Fault<'a>, document: &'a Document, span: Span) -> Fault<'a> {
    let groups: Vec<&str> = span.of(document.text()).split('.').collect();
    let meant = match groups[..] {
        [whole, "", fraction] => Some(format!("{whole}.{fraction}")),
        [first, ref rest @ ..]
            if (1..=3).contains(&first.len()) && rest.iter().all(|group| group.len() == 3) =>
        {
            Some(groups.concat())
        }
        _ => None,
    };
    fault
        .help("give the number one point at most")
        .propose(meant.map(|meant| Proposal::replace(document, span, meant)))
}

#[cfg(test)]
mod tests {
    use crate::finding::Certainty;
    use crate::testing::Case;

    #[test]
    fn the_page_that_holds_the_number_is_affected() {
        for text in [
            "{{#expr: 1.234.567}}",
            "Template:T = {{#expr: {{{1}}} }}\n{{T|1.234.567}}",
        ] {
            let finding = &Case::new(text).findings()[0];
            assert_eq!(
                (finding.certainty, &finding.affected_pages[..]),
                (Certainty::Always, &["Test".to_owned()][..])
            );
        }
    }

    #[test]
    fn a_test_for_a_number_may_be_given_a_date() {
        for date in ["12.05.2020", "2020-01-05", "0.00001"] {
            let tests = "{{#ifeq: {{#expr: {{{1}}} }}|{{{1}}}|a|b}} {{#ifeq: {{#expr: {{{1}}} * 0}}|0|a|b}}";
            assert!(
                Case::new(&format!("Template:T = {tests}\n{{{{T|{date}}}}}"))
                    .rules()
                    .is_empty(),
                "{date}"
            );
        }
    }
}
