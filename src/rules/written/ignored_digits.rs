use super::Written;
use crate::expand::{Document, Evaluation, slice};
use crate::expr::{Node, NodeKind};
use crate::rules::{Fault, Proposal, readable};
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
    "ignored-digits", Pitfall, Warning
}

fn drops_digits(node: &Node, text: &str) -> bool {
    node.kind == NodeKind::Literal
        && text[node.token.clone()]
            .split('.')
            .skip(2)
            .any(|dropped| !dropped.is_empty())
}

pub(super) fn check<'a>(written: &Written<'a>, faults: &mut Vec<Fault<'a>>) {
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
}

/// A number that reaches the calculation from somewhere else.
pub(crate) fn check_passed<'a>(evaluation: &Evaluation<'a>, faults: &mut Vec<Fault<'a>>) {
    for node in evaluation
        .calculation
        .nodes
        .iter()
        .filter(|node| node.token.len() > 2 && drops_digits(node, evaluation.text))
    {
        let whole = slice(evaluation.input, node.token.clone())
            .next()
            .filter(|piece| piece.text.len() == node.token.len());
        let message = message(node, evaluation.text);
        match whole.and_then(|piece| piece.typed()) {
            Some((frame, span))
                if std::ptr::eq(frame, evaluation.site.frame)
                    && evaluation.source_of(node.token.clone()) == Some(span) => {}
            Some((frame, span)) => faults.push(with_fix(
                Fault::new(&RULE, frame.document, span, message).during(evaluation),
                frame.document,
                span,
            )),
            None => faults.push(
                Fault::of_part(&RULE, evaluation, node.token.clone(), message)
                    .help("pass the bare number, with one point at most"),
            ),
        }
    }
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
        .help("write the number with one point at most")
        .propose(meant.map(|meant| Proposal::replace(document, span, meant)))
}

#[cfg(test)]
mod tests {
    use crate::finding::Certainty;
    use crate::rules::support::testing::Case;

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
