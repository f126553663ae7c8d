use std::sync::LazyLock;

use regex::Regex;

use super::shared::as_ifeq;
use crate::evidence::{Fault, MayRemove, Proposal, Run, Skeleton, WrittenCall, rule};
use crate::expand::functions::{EXPR, IF, IF_EXPR};
use crate::expand::{Document, Effects, Read, Reader};
use crate::expr::{Calculation, HOLE};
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
    /// {{#vardefine:big|{{#expr: 3 > 10}}}}{{#if: {{#var:big}}|big|small}}
    /// ```
    ///
    /// ```wikitext quiet
    /// Template:Trim = {{#if: x|{{{1}}}}}
    /// Template:Given = {{#if: {{#expr: {{{1|}}} }}|given}}
    /// {{#if: {{#expr: 3 > 10}}||}}
    /// {{#vardefine:wins|{{#expr: 3 > 10}}}}{{#if: {{#var:wins}}|Wins: {{#var:wins}}}}
    /// ```
    name: "constant-condition",
    category: Pitfall,
    severity: Warning,
    looks_at: [Call(check), Read(check_passed)],
    triggers: [Trigger::CALCULATION, Trigger::Written(Effects::TESTS, may_have_words)],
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

/// Whether the raw text of a test may have words of its own, beside its parameters and calls.
fn may_have_words(test: &[u8]) -> bool {
    const MAX_LENGTH: usize = 500;
    let mut depth = 0usize;
    for byte in test.iter().take(MAX_LENGTH) {
        match (byte, depth) {
            (b'{', _) => depth += 1,
            (b'|' | b'}', 0) => return false,
            (b'}', _) => depth -= 1,
            // A comment or a tag may hide a brace.
            (b'<' | b'&', _) => return true,
            (_, 0) if !byte.is_ascii_whitespace() => return true,
            _ => {}
        }
    }
    true
}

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
    if !function.is(&IF) || nodes.is_empty() || nodes.iter().any(is_lone_parameter) {
        return None;
    }
    if has_like_arms(document, call) {
        return None;
    }
    let (what, proposal) = calculation(written, run).or_else(|| words(written, run))?;
    let message = format!("{what}, so #if always takes its first branch");
    let fault = Fault::new(&RULE, document, written.subject(), message).in_call(call);
    Some(
        fault
            .help(proposal.help(None))
            .propose([proposal.removing(MayRemove::FaultyText)]),
    )
}

/// The 0 of a false test comes from a template, a variable or an argument.
fn check_passed<'a>(read: &Read<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    if read.reader != Reader::Test {
        return None;
    }
    let test = run.expansion.evaluation_behind(read.text)?;
    let (document, call) = (read.call_site.document(), read.call_site.call);
    let is_false_test = test.calculation.is_test() && !test.value()?.is_true();
    let is_written_here = test.call_site.frame.is_same(read.call_site.frame)
        && call.span.contains(test.call_site.call.span);
    if !is_false_test || is_written_here || has_like_arms(document, call) {
        return None;
    }
    // Where the 0 goes on to the page or into a sum, the #if only asked whether there is a value.
    if test.matters {
        run.ask_for_exact_run();
        return None;
    }
    let (function, first) = document.function(call, run.library())?;
    let written = WrittenCall {
        document,
        call,
        function,
        first,
    };
    let message =
        "this is the 0 of a false test, which is not blank, so #if takes its first branch";
    let proposal = Proposal::replace(document, written.name(), "#ifexpr:");
    let fault = Fault::new(&RULE, document, written.subject(), message)
        .at(read.call_site, !read.is_speculative);
    Some(
        fault
            .help("use #ifexpr in place of #if")
            .propose([proposal]),
    )
}

fn has_like_arms(document: &Document, call: &Call) -> bool {
    let arm = |number: usize| {
        call.arguments
            .get(number)
            .map_or("", |arm| arm.span.of(document.text()).trim())
    };
    arm(0) == arm(1)
}

/// What goes before and after an expression, so that it is blank where a blank parameter would make
/// it fail.
fn guards(skeleton: &Skeleton, document: &Document, run: &Run) -> (String, String) {
    const MAX_OPERANDS: usize = 20;
    let mut needed: Vec<&str> = Vec::new();
    for (at, hole) in skeleton.text.match_indices(HOLE).take(MAX_OPERANDS) {
        let operand = skeleton.source(at..at + hole.len()).of(document.text());
        let is_blank_by_default = operand.starts_with("{{{") && operand.ends_with("|}}}");
        let without = [&skeleton.text[..at], &skeleton.text[at + hole.len()..]].concat();
        let fails_without = Calculation::with_holes(&without, run.php()).error.is_some();
        if is_blank_by_default && fails_without && !needed.contains(&operand) {
            needed.push(operand);
        }
    }
    let opening = |parameter: &&str| format!("{{{{#if: {parameter}|");
    (
        needed.iter().map(opening).collect(),
        "}}".repeat(needed.len()),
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
    let skeleton = Skeleton::with_holes(document, inner, first);
    let always_prints = match &inner.arguments[..] {
        _ if function.is(&EXPR) => skeleton
            .text
            .contains(|next: char| next != HOLE && !" \t\n()".contains(next)),
        [then, otherwise] if function.is(&IF_EXPR) => {
            is_digit(then, "1") && is_digit(otherwise, "0")
        }
        _ => false,
    };
    if !always_prints {
        return None;
    }
    let expression = first.span(inner).trimmed(text);
    let (opening, closing) = guards(&skeleton, document, run);
    let edits = vec![
        (
            Span::new(written.name().start, expression.start),
            format!("#ifexpr: {opening}"),
        ),
        (Span::new(expression.end, inner.span.end), closing),
    ];
    Some((
        "this always prints a number, even 0",
        Proposal::rewrite(document, written.call.name.span, edits),
    ))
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
        let (opening, closing) = guards(&skeleton, document, run);
        let test = written.subject().of(document.text());
        (what, head(format!("#ifexpr: {opening}{test}{closing}")))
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
            (
                "{{{1|}}} > 2",
                "#ifexpr: {{#if: {{{1|}}}|{{{1|}}} > 2}}|a|b",
            ),
        ] {
            assert_eq!(
                fixed(&format!("Template:T = {{{{#if: {test}|a|b}}}}")),
                (format!("{{{{{mended}}}}}"), false)
            );
        }
    }
}
