use super::shared::other_sides;
use crate::evidence::{Fault, MayRemove, Proposal, Run, Skeleton, WrittenCall, readable, rule};
use crate::expand::{Document, Effects, Library, Read, Role, flatten};
use crate::expr::{self, Binary, HOLE, Number};
use crate::wikitext::{Call, Span};

rule! {
    /// `#ifeq` or `#switch` compares arithmetic, as text, with numbers that it can never match.
    ///
    /// Neither function calculates. Arithmetic that comes from an argument or a variable is
    /// reported if its result would have matched. The unsafe fix puts `#expr` round it.
    ///
    /// ```wikitext reported
    /// Template:Even = {{#ifeq: {{{1}}} mod 2|0|even|odd}}
    /// {{#switch: 2 * 3|6=six|other}}
    /// {{#vardefine:rest|4 mod 2}}{{#ifeq: {{#var:rest}}|0|even|odd}}
    /// ```
    ///
    /// ```wikitext quiet
    /// Template:Key = {{#switch: {{{1}}}-{{{2}}}|1-2=a|2-1=b}}
    /// Template:Second = {{#ifeq: {{{1|}}}-{{{2}}}|-1|a|b}}
    /// ```
    name: "unevaluated-expression",
    category: Pitfall,
    severity: Warning,
    looks_at: [Call(check), ComparedArithmetic(check_passed)],
    triggers: [
        Trigger::Written(Effects::COMPARES, |_| true),
        Trigger::Runs(Effects::COMPARES_NUMBERS),
    ],
    traits: [JudgesText],
}

fn check<'a>(written: &WrittenCall<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    let WrittenCall {
        document,
        call,
        function,
        ..
    } = *written;
    if !function.compares() {
        return None;
    }
    let text = document.text();
    let has_operator = |span: Span| {
        span.of(text)
            .contains(['+', '-', '*', '/', '^', '<', '>', ' '])
    };
    if has_operator(written.subject()) && is_arithmetic(&written.skeleton(), run) {
        return numbers_compared(document, call, run.library())
            .map(|_| fault(document, call, written.subject()));
    }
    // `#ifeq` may have its number first.
    let other = call
        .arguments
        .first()
        .filter(|_| function.role(1) == Role::Compared)?;
    expr::numeric_value(written.subject().of(text))?;
    is_arithmetic(&Skeleton::of_part(document, other), run)
        .then(|| fault(document, call, other.span.trimmed(text)))
}

fn check_passed<'a>(read: &Read<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    let (document, call) = (read.call_site.document(), read.call_site.call);
    let text = flatten(read.text);
    let value = expr::evaluate(&text, run.php())
        .ok()?
        .filter(|_| expr::numeric_value(&text).is_none())?;
    let would_match = numbers_compared(document, call, run.library())?
        .iter()
        .any(|number| number.as_float() == value.as_float());
    let (_, first) = document
        .function(call, run.library())
        .filter(|_| would_match)?;
    Some(
        fault(document, call, first.span(call).trimmed(document.text()))
            .at(read.call_site, !read.is_speculative),
    )
}

fn fault<'a>(document: &'a Document, call: &Call, span: Span) -> Fault<'a> {
    let message = format!(
        "\"{}\" is compared as text, without being calculated",
        readable(span.of(document.text()))
    );
    let proposal =
        Proposal::wrap(document, span, "{{#expr: ", " }}").removing(MayRemove::FaultyText);
    Fault::new(&RULE, document, span, message)
        .in_call(call)
        .help("put it inside {{#expr: …}}")
        .propose([proposal])
}

fn is_arithmetic(skeleton: &Skeleton, run: &Run) -> bool {
    let Some(calculation) = skeleton.reads_as(run.php()) else {
        return false;
    };
    // Without spaces, a dash may join keys, or be a sign after a blank.
    let is_key = |left: &expr::Node, right: &expr::Node| {
        let joint = &skeleton.text[left.outer.end..right.outer.start];
        joint == "-"
            && (skeleton.text[right.outer.clone()].contains(HOLE) || !skeleton.text.contains(HOLE))
    };
    let mut operations = calculation.operations();
    operations.any(|(_, operator, left, right)| {
        operator != Binary::TimesTenTo
            && left.outer.end <= right.outer.start
            && !is_key(left, right)
    })
}

/// What the first argument is compared with, if that is all numbers, and none has a sign that an
/// operator could pass for.
fn numbers_compared(document: &Document, call: &Call, library: &Library) -> Option<Vec<Number>> {
    let labels = other_sides(document, call, library)?;
    let (_, first) = document.function(call, library)?;
    let subject = first.span(call).of(document.text()).trim();
    let number = |label: &Span| {
        let label = label.of(document.text()).trim();
        expr::numeric_value(label)
            .filter(|_| !(label.starts_with(['-', '+']) && subject.ends_with(label)))
    };
    labels
        .iter()
        .map(number)
        .collect::<Option<Vec<_>>>()
        .filter(|numbers| !numbers.is_empty())
}

#[cfg(test)]
mod tests {
    use crate::testing::{Case, fixed};

    #[test]
    fn either_side_is_calculated() {
        assert_eq!(
            fixed("Template:T = {{#ifeq: 0|{{{1}}}-1|a|b}}").0,
            "{{#ifeq: 0|{{#expr: {{{1}}}-1 }}|a|b}}"
        );
        assert_eq!(
            fixed("{{#switch: 1 + 2|3=a}}").0,
            "{{#switch: {{#expr: 1 + 2 }}|3=a}}"
        );
    }

    #[test]
    fn text_that_could_match_or_is_no_sum_is_left_alone() {
        for text in [
            "Template:T = {{#switch: {{{1}}}/{{{2}}}|1/2=a|3=b}}",
            "{{#ifeq: 2020-01-05|0|a}}",
            "{{#vardefine:a|3 + 4}}{{#ifeq: {{#var:a}}|0|a}}",
        ] {
            assert!(Case::new(text).rules().is_empty(), "{text}");
        }
    }
}
