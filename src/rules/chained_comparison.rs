use crate::evidence::{Fault, Proposal, Run, WrittenExpression, insert, rule};
use crate::expr::{Binary, Calculation, Node, NodeKind};

rule! {
    /// Comparisons are chained, as in `a < b < c`.
    ///
    /// `#expr` compares the 0 or 1 of the first comparison with `c`. The unsafe fix is
    /// `a < b and b < c`.
    ///
    /// ```wikitext reported
    /// {{#ifexpr: 5 > 4 > 3|yes|no}}
    /// Template:Teen = {{#ifexpr: 12 < {{{1}}} < 20|teen}}
    /// ```
    ///
    /// ```wikitext quiet
    /// {{#expr: (1 < 2) = (3 < 4)}}
    /// {{#expr: 5 > 4 = 0}} {{#expr: 5 > 0 != (4 > 0)}}
    /// ```
    name: "chained-comparison",
    category: Pitfall,
    severity: Warning,
    looks_at: [Expression(check)],
    triggers: [Trigger::CALCULATION],
}

/// The comparison that this one continues: its node, and its right operand.
fn previous<'a>(calculation: &'a Calculation, node: &Node) -> Option<(&'a Node, &'a Node)> {
    let NodeKind::Binary(operator, left, right) = node.kind else {
        return None;
    };
    let (inner, last) = (&calculation.nodes[left], &calculation.nodes[right]);
    let NodeKind::Binary(inner_operator, _, middle) = inner.kind else {
        return None;
    };
    let is_equality = |operator| matches!(operator, Binary::Equal | Binary::NotEqual);
    // `a > b = 0` asks whether the comparison is false.
    let is_truth = last.kind == NodeKind::Literal
        && last
            .value
            .is_some_and(|value| [0.0, 1.0].contains(&value.as_float()));
    let is_comparison =
        matches!(last.kind, NodeKind::Binary(operator, ..) if operator.is_comparison());
    let tests_truth =
        is_equality(operator) && (is_comparison || !is_equality(inner_operator) && is_truth);
    (operator.is_comparison()
        && inner_operator.is_comparison()
        && !inner.is_bracketed()
        && !tests_truth)
        .then(|| (inner, &calculation.nodes[middle]))
}

fn check<'a>(written: &WrittenExpression<'a>, _: &Run<'a>) -> Vec<Fault<'a>> {
    let mut faults = Vec::new();
    let calculation = &written.calculation;
    for node in &calculation.nodes {
        let is_continued = |parent| {
            previous(calculation, parent).is_some_and(|(inner, _)| std::ptr::eq(inner, node))
        };
        if previous(calculation, node).is_none()
            || calculation.ancestors(node).take(1).any(is_continued)
        {
            continue;
        }
        let links = std::iter::successors(previous(calculation, node), |(inner, _)| {
            previous(calculation, inner)
        });
        let repeat = |middle: &Node| {
            let source = written.source(&middle.outer);
            insert(
                source.end,
                &format!(" and {}", source.of(written.document.text())),
            )
        };
        let mut edits: Vec<_> = links.map(|(_, middle)| repeat(middle)).collect();
        edits.reverse();
        let fault = written.fault(
            &RULE,
            &node.span,
            "this compares the 0 or 1 of the first comparison, not the number in the middle",
        );
        let proposal = Proposal::rewrite(written.document, written.source(&node.span), edits);
        faults.push(
            fault
                .help("compare twice, as in a < b and b < c")
                .propose([proposal]),
        );
    }
    faults
}

#[cfg(test)]
mod tests {
    use crate::testing::fixed;

    #[test]
    fn every_operator_and_any_length() {
        for operator in ["<", "<=", ">", ">=", "=", "!=", "<>", "&lt;"] {
            let (after, is_safe) = fixed(&format!("{{{{#expr: 2 {operator} 3 {operator} 4}}}}"));
            assert_eq!(
                (after, is_safe),
                (
                    format!("{{{{#expr: 2 {operator} 3 and 3 {operator} 4}}}}"),
                    false
                )
            );
        }
        assert_eq!(
            fixed("{{#expr: 1 < 2 < 3 < 4}}").0,
            "{{#expr: 1 < 2 and 2 < 3 and 3 < 4}}"
        );
    }
}
