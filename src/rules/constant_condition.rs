use std::sync::LazyLock;

use regex::Regex;

use super::shared::as_ifeq;
use crate::evidence::{Fault, MayRemove, Proposal, Run, Skeleton, WrittenCall, rule};
use crate::expand::Function;
use crate::expr::HOLE;
use crate::wikitext::{Call, Node, Part, Span};

rule! {
    /// `#if` is given a test that is never empty, so it always takes its first branch.
    ///
    /// `#if` only asks whether its text is blank. The `0` of a false `#expr` is not, nor is the
    /// word `or` or a sign of comparison. The unsafe fix calls `#ifexpr` or `#ifeq`, or writes the
    /// test that was meant.
    ///
    /// ```wikitext reported
    /// {{#if: {{#expr: 3 > 10}}|big|small}}
    /// Template:Any = {{#if: {{{a|}}} or {{{b|}}}|some|none}}
    /// Template:Big = {{#if: {{{1}}} > 10|big|small}}
    /// ```
    ///
    /// ```wikitext quiet
    /// Template:Trim = {{#if: x|{{{1}}}}}
    /// Template:Given = {{#if: {{#expr: {{{1|}}} }}|given}}
    /// {{#if: {{#expr: 3 > 10}}||}}
    /// ```
    name: "constant-condition",
    category: Pitfall,
    severity: Warning,
    looks_at: [Call(check)],
}

/// Parameters and calls, joined by the words of logic.
static LOGIC: LazyLock<Option<Regex>> = LazyLock::new(|| {
    let operand = format!(r"(?:(?:not\b|!)\s*)?{HOLE}+");
    Regex::new(&format!(
        r"(?i)^\s*{operand}(?:\s*(?:or|and|&&)\s*{operand})*\s*$"
    ))
    .ok()
});
static EQUATION: LazyLock<Option<Regex>> = LazyLock::new(|| {
    Regex::new(&format!(
        r#"^\s*"?({HOLE})"?\s*(==?|!=|<>)\s*"?({HOLE}|[\w .-]+?)"?\s*$"#
    ))
    .ok()
});

fn check<'a>(written: &WrittenCall<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    let WrittenCall {
        document,
        call,
        function,
        first,
    } = *written;
    let nodes = first.nodes(call);
    let is_lone_parameter =
        |node: &Node| matches!(node, Node::Parameter(_)) && node.span() == written.subject();
    if function != Function::If || nodes.is_empty() || nodes.iter().any(is_lone_parameter) {
        return None;
    }
    let arm = |number: usize| {
        call.arguments
            .get(number)
            .map_or("", |arm| arm.span.of(document.text()).trim())
    };
    if arm(0) == arm(1) {
        return None;
    }
    let (what, proposal) = calculation(written, run).or_else(|| words(written, run))?;
    let message = format!("{what}, so #if always takes its first branch");
    let fault = Fault::new(&RULE, document, written.subject(), message).in_call(call);
    Some(
        fault
            .help(&proposal.message)
            .propose([proposal.removing(MayRemove::FaultyText)]),
    )
}

/// The test is one `#expr` or `#ifexpr` that always prints.
fn calculation<'a>(written: &WrittenCall<'a>, run: &Run) -> Option<(&'static str, Proposal<'a>)> {
    let (document, text) = (written.document, written.document.text());
    let inner: &Call = written
        .first
        .nodes(written.call)
        .iter()
        .find_map(|node| match node {
            Node::Call(inner) if inner.span == written.subject() => Some(&**inner),
            _ => None,
        })?;
    let (function, first) = document.function(inner, run.library())?;
    let is_digit = |arm: &Part, digit: &str| arm.span.of(text).trim() == digit;
    let always_prints = match (function, &inner.arguments[..]) {
        (Function::Expr, _) => Skeleton::with_holes(document, inner, first)
            .text
            .contains(|next: char| next != HOLE && !" \t\n()".contains(next)),
        (Function::IfExpr, [then, otherwise]) => is_digit(then, "1") && is_digit(otherwise, "0"),
        _ => false,
    };
    let expression = first.span(inner).trimmed(text);
    let edits = vec![
        (
            Span::new(written.name().start, expression.start),
            "#ifexpr: ".to_owned(),
        ),
        (Span::new(expression.end, inner.span.end), String::new()),
    ];
    always_prints.then(|| {
        (
            "this always prints a number, even 0",
            Proposal::rewrite(document, written.call.name.span, edits),
        )
    })
}

/// The test has words or signs of its own that `#if` does not know.
fn words<'a>(written: &WrittenCall<'a>, run: &Run) -> Option<(&'static str, Proposal<'a>)> {
    let (document, skeleton) = (written.document, written.skeleton());
    let head = |text: String| Proposal::replace(document, written.call.name.span, text);
    if !skeleton
        .text
        .contains(|next: char| next != HOLE && !next.is_whitespace())
    {
        return None;
    }
    if LOGIC.as_ref()?.is_match(&skeleton.text) {
        let test = blank_unless(written, &skeleton);
        return Some((
            "the words of this test are text",
            Proposal::replace(document, written.subject(), test),
        ));
    }
    let what = "this comparison is text";
    if let Some(found) = EQUATION.as_ref()?.captures(&skeleton.text) {
        let sides = [found.get(1)?, found.get(3)?].map(|side| skeleton.source(side.range()));
        return Some((
            what,
            as_ifeq(document, written.call, sides, found[2].starts_with('=')),
        ));
    }
    skeleton.reads_as(run.php())?.is_test().then(|| {
        (
            what,
            head(format!(
                "#ifexpr: {}",
                written.subject().of(document.text())
            )),
        )
    })
}

/// Text that is blank exactly when a test of `or`, `and` and `not` is false.
fn blank_unless(written: &WrittenCall, skeleton: &Skeleton) -> String {
    let (mut alternatives, mut factors) = (String::new(), Vec::<String>::new());
    let all_of = |factors: &mut Vec<String>| {
        factors
            .drain(..)
            .reduce(|left, right| format!("{{{{#if: {left}|{right}}}}}"))
            .unwrap_or_default()
    };
    let mut end = 0;
    for (at, hole) in skeleton.text.match_indices(HOLE) {
        let before = skeleton.text[end..at].to_lowercase();
        end = at + hole.len();
        let source = skeleton.source(at..end).of(written.document.text());
        let lacks_default = source.starts_with("{{{") && !source.contains('|');
        let operand = if lacks_default {
            source.replacen("}}}", "|}}}", 1)
        } else {
            source.to_owned()
        };
        if before.contains("or") {
            alternatives += &all_of(&mut factors);
        }
        match factors.last_mut() {
            _ if before.contains("not") || before.contains('!') => {
                factors.push(format!("{{{{#if: {operand}||1}}}}"))
            }
            Some(last) if before.is_empty() => *last += &operand,
            _ => factors.push(operand),
        }
    }
    alternatives + &all_of(&mut factors)
}

#[cfg(test)]
mod tests {
    use crate::testing::fixed;

    #[test]
    fn the_test_that_was_meant() {
        for (test, mended) in [
            ("{{#expr: {{{1}}} > 3 }}", "#ifexpr: {{{1}}} > 3|a|b"),
            ("{{#ifexpr: {{{1}}} > 3|1|0}}", "#ifexpr: {{{1}}} > 3|a|b"),
            ("{{{1}}} or {{{2|}}}", "#if: {{{1|}}}{{{2|}}}|a|b"),
            (
                "{{{1|}}} AND not {{{2|}}}",
                "#if: {{#if: {{{1|}}}|{{#if: {{{2|}}}||1}}}}|a|b",
            ),
            ("{{{1}}} == yes", "#ifeq: {{{1}}}|yes|a|b"),
            ("{{{1}}} != 0", "#ifeq: {{{1}}}|0|b|a"),
            ("{{{1}}} >= 2", "#ifexpr: {{{1}}} >= 2|a|b"),
        ] {
            assert_eq!(
                fixed(&format!("Template:T = {{{{#if: {test}|a|b}}}}")),
                (format!("{{{{{mended}}}}}"), false)
            );
        }
    }
}
