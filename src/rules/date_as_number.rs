use std::ops::Range;
use std::sync::LazyLock;

use jiff::civil::Date;
use regex::Regex;

use crate::evidence::{Fault, Proposal, Run, Skeleton, WrittenCall, readable, rule};
use crate::expand::{
    Document, Effects, Evaluation, FirstArgument, Library, Piece, Printer, Source, slice,
};
use crate::expr::{Calculation, HOLE, NodeKind};
use crate::wikitext::{Call, Node, Span};

rule! {
    /// A whole date is read as subtractions or divisions.
    ///
    /// To `#expr`, `1990-05-04` is 1981. Where two dates are compared, the unsafe fix writes both
    /// as `#time` gives them with `Ymd`.
    ///
    /// ```wikitext reported
    /// Template:Age = {{#expr: {{CURRENTYEAR}} - {{{1}}} }}
    /// {{Age|1990-05-04}}
    /// {{#ifexpr: {{#time:Y-m-d}} > 2025-01-01|over|not yet}}
    /// ```
    ///
    /// ```wikitext quiet
    /// {{#expr: 2000 - 12 - 5}} {{#expr: 1990-45-3}} {{#expr: 100/4/5}} {{#expr: {{CURRENTYEAR}}-12-1}}
    /// ```
    name: "date-as-number",
    category: Pitfall,
    severity: Warning,
    looks_at: [Operands(check), Call(check_written)],
    triggers: [Trigger::CALCULATION],
    needs_one_of: [GluedOperator],
    traits: [TakesOver, JudgesText],
}

const DATE: &str = "[0-9]{1,4}[-/][0-9]{1,2}[-/][0-9]{1,4}";

fn check<'a>(evaluation: &Evaluation<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    // Templates pass anything at all through `#expr` to see whether it is a number.
    if evaluation.is_only_compared || evaluation.error().is_some() {
        return None;
    }
    let (range, origin) =
        dates_in(evaluation).find_map(|range| Some((range.clone(), origin(evaluation, range)?)))?;
    if only_sorts_its_input(evaluation, range.clone(), run) {
        return None;
    }
    let message = format!(
        "#expr reads the date {} as arithmetic",
        &evaluation.text[range]
    );
    let (document, call) = (evaluation.call_site.document(), evaluation.call_site.call);
    let fault = match origin {
        Origin::Argument(document, span) => Fault::new(&RULE, document, span, message)
            .advise("pass the number that the template expects, such as the year alone"),
        Origin::Call => in_call(document, call, message, run.library()),
    };
    Some(fault.during(evaluation))
}

/// A template that takes dates may ask whether it was given a timestamp instead. That test comes
/// out the same for any date, be it a year or written as `Ymd`.
fn only_sorts_its_input(evaluation: &Evaluation, date: Range<usize>, run: &Run) -> bool {
    let is_test_of_one_date = evaluation.calculation.is_test() && dates_in(evaluation).count() == 1;
    let outcome_for = |number: &str| {
        let mut text = evaluation.text.to_owned();
        text.replace_range(date.clone(), number);
        Calculation::of(&text, run.php()).value()
    };
    is_test_of_one_date
        && reads_dates(evaluation.call_site.document(), run.library())
        && ["1000", "22001231"]
            .iter()
            .all(|number| outcome_for(number) == evaluation.value())
}

/// `#time` prints a whole date whatever it is given.
fn check_written<'a>(written: &WrittenCall<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    let (document, library) = (written.document, run.library());
    let operands = written
        .first
        .nodes(written.call)
        .iter()
        .filter(|_| written.function.calculates());
    let format = operands
        .filter_map(|node| date_format(node, document, library))
        .next()?;
    let message = format!(
        "#expr reads the date that #time prints with \"{}\" as arithmetic",
        readable(format.of(document.text()))
    );
    Some(in_call(document, written.call, message, library).in_call(written.call))
}

fn in_call<'a>(
    document: &'a Document,
    call: &Call,
    message: String,
    library: &Library,
) -> Fault<'a> {
    let span = document
        .function(call, library)
        .map_or(call.span, |(_, first)| {
            first.span(call).trimmed(document.text())
        });
    let fault = Fault::new(&RULE, document, span, message)
        .advise("calculate with what #time gives for U, or compare what it gives for Ymd");
    fault.propose(compare_as_numbers(document, call, library))
}

fn reads_dates(document: &Document, library: &Library) -> bool {
    let mut has_time = false;
    Node::walk(&document.tree.nodes, &mut |node| {
        if let Node::Call(call) = node {
            has_time |= time_format(document, call, library).is_some();
        }
    });
    has_time
}

/// Three numbers with nothing but the same sign between them, that make a valid date.
fn dates_in<'e>(evaluation: &'e Evaluation) -> impl Iterator<Item = Range<usize>> + 'e {
    let (text, nodes) = (evaluation.text, &evaluation.calculation.nodes);
    let starts = nodes
        .iter()
        .filter(|node| node.kind == NodeKind::Literal)
        .map(|node| node.token.clone());
    starts
        .filter(move |first| matches!(text.as_bytes().get(first.end), Some(b'-' | b'/')))
        .filter_map(move |first| {
            let sign = char::from(text.as_bytes()[first.end]);
            let rest = &text[first.start..];
            let date = &rest[..rest.len()
                - rest
                    .trim_start_matches(|next: char| {
                        next.is_ascii_digit() || next == sign || next == '.'
                    })
                    .len()];
            let is_whole = !text[..first.start]
                .strip_suffix(sign)
                .is_some_and(|before| {
                    sign == '/' && before.ends_with(|last: char| last.is_ascii_digit())
                });
            (is_whole && is_date(date, sign)).then(|| first.start..first.start + date.len())
        })
}

fn is_date(text: &str, sign: char) -> bool {
    let mut parts = text.split(sign);
    let (Some(first), Some(second), Some(third), None) =
        (parts.next(), parts.next(), parts.next(), parts.next())
    else {
        return false;
    };
    let is_valid = |year: &str, month: &str, day: &str| {
        // Far more divisions than subtractions look like a date.
        let years = if sign == '/' { 1800..2100 } else { 1000..2200 };
        let date = || {
            Date::new(
                year.parse().ok().filter(|year| years.contains(year))?,
                month.parse().ok()?,
                day.parse().ok()?,
            )
            .ok()
        };
        date().is_some()
    };
    is_valid(first, second, third)
        || is_valid(third, second, first)
        || is_valid(third, first, second)
}

enum Origin<'a> {
    Argument(&'a Document, Span),
    Call,
}

/// None if the three numbers only happen to meet.
fn origin<'a>(evaluation: &Evaluation<'a>, range: Range<usize>) -> Option<Origin<'a>> {
    let pieces: Vec<Piece> = slice(evaluation.input, range).collect();
    let is_printed_date = |piece: &Piece| matches!(piece.source, Source::Printed(printed) if matches!(printed.printer, Printer::Date(_)));
    let [piece] = pieces[..] else {
        return pieces
            .iter()
            .all(|piece| is_printed_date(piece) || matches!(piece.text, "-" | "/"))
            .then_some(Origin::Call);
    };
    let Some((frame, span)) = piece.typed() else {
        return Some(Origin::Call);
    };
    let calculation = evaluation.call_site;
    if !frame.is_same(calculation.frame) || !calculation.call.name.span.contains(span) {
        return Some(Origin::Argument(frame.document, span));
    }
    // Typed in the call itself, `2000/12/5` may well be meant.
    let is_padded = piece
        .text
        .split(['-', '/'])
        .any(|part| part.starts_with('0'));
    (is_padded
        || evaluation.calculation.is_test()
        || piece.text.len() == "2000-12-25".len() && piece.text.contains('-'))
    .then_some(Origin::Call)
}

/// The first argument of a call, if it is one of `#time` or its kin.
fn time_format(document: &Document, call: &Call, library: &Library) -> Option<FirstArgument> {
    let (function, first) = document.function(call, library)?;
    (function.effects().contains(Effects::READS_DATE)).then_some(first)
}

/// The format of a `#time` that prints a whole date.
fn date_format(node: &Node, document: &Document, library: &Library) -> Option<Span> {
    let Node::Call(call) = node else { return None };
    let first = time_format(document, call, library)?;
    let format = first.span(call).trimmed(document.text());
    let is_whole_date = match format.of(document.text()).as_bytes() {
        [one, b'-' | b'/', two, b'-' | b'/', three] => [&b"Y"[..], b"mn", b"dj"]
            .iter()
            .all(|codes| [one, two, three].iter().any(|code| codes.contains(code))),
        _ => false,
    };
    is_whole_date.then_some(format)
}

fn compare_as_numbers<'a>(
    document: &'a Document,
    call: &Call,
    library: &Library,
) -> Option<Proposal<'a>> {
    static COMPARISON: LazyLock<Option<Regex>> = LazyLock::new(|| {
        let side = format!("({DATE}|{HOLE}-{HOLE}-{HOLE}|{HOLE})");
        Regex::new(&format!(r"^\s*{side}\s*(?:[<>!]=|<>|[<=>])\s*{side}\s*$")).ok()
    });
    let (_, first) = document.function(call, library)?;
    let skeleton = Skeleton::with_holes(document, call, first);
    let sides = COMPARISON.as_ref()?.captures(&skeleton.text)?;
    let edit = |side: regex::Match| {
        let span = skeleton.source(side.range());
        let node = first.nodes(call).iter().find(|node| node.span() == span);
        match node.and_then(|node| date_format(node, document, library)) {
            Some(format) => (format, "Ymd".to_owned()),
            None => (
                span,
                format!("{{{{#time:Ymd|{}}}}}", span.of(document.text())),
            ),
        }
    };
    Some(Proposal::rewrite(
        document,
        first.span(call),
        sides.iter().skip(1).flatten().map(edit).collect(),
    ))
}

#[cfg(test)]
mod tests {
    use crate::testing::{Case, fires, fixed};

    #[test]
    fn both_sides_become_numbers() {
        assert_eq!(
            fixed("{{#ifexpr: {{#time:Y-m-d}} > 2025-01-01|a|b}}").0,
            "{{#ifexpr: {{#time:Ymd}} > {{#time:Ymd|2025-01-01}}|a|b}}"
        );
        fires(
            "date-as-number",
            "{{#ifexpr: {{CURRENTYEAR}}-{{CURRENTMONTH}}-{{CURRENTDAY2}} > 5|a}}",
        );
        fires(
            "date-as-number",
            "Template:T = {{#ifexpr: {{#time:Y-m-d|{{{1}}}}} > 2025-01-01|a}}",
        );
    }

    #[test]
    fn an_argument_is_blamed_in_any_order() {
        for date in ["1990-5-4", "04/05/1990", "12/31/1990", "31-12-1990"] {
            let findings = Case::new(&format!(
                "Template:T = {{{{#expr: 2026-{{{{{{1}}}}}} }}}}\n{{{{T|{date}}}}}"
            ))
            .findings();
            assert_eq!(
                (findings.len(), findings[0].rule(), &*findings[0].quote),
                (1, "date-as-number", date)
            );
        }
    }

    #[test]
    fn a_test_for_a_timestamp_is_meant() {
        let template =
            "Template:T = {{#ifexpr: {{{1}}} > 10000000000000|a stamp|{{#time:Y|{{{1}}}}}}}";
        assert!(
            Case::new(&format!("{template}\n{{{{T|2011-12-25}}}}"))
                .rules()
                .is_empty()
        );
        fires(
            "date-as-number",
            "Template:T = {{#ifexpr: {{{1}}} > 20100101|new|old}} {{#time:Y|{{{1}}}}}\n{{T|2011-12-25}}",
        );
    }
}
