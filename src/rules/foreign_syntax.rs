use std::sync::LazyLock;

use regex::Regex;

use super::shared::is_shown_elsewhere;
use crate::dialect::{self, Diagnosis, Reading};
use crate::evidence::{
    Culprit, Failure, Fault, MayRemove, Proposal, Run, Skeleton, readable, rule,
};
use crate::expand::Document;
use crate::wikitext::{Node, Span, is_invisible};

rule! {
    /// An expression uses another language's notation, or a typesetter's.
    ///
    /// That covers `%`, `==`, `&&`, `**`, `×`, `≤`, dashes for minus, `0xFF`, `max(a, b)`, `log`,
    /// `2 pi`, `? :` and more. The fix is the `#expr` that means the same. Where the text has two
    /// readings, it is unsafe and both are given. An invisible mark that came along with pasted
    /// text is taken out.
    ///
    /// A conversion of units becomes its factor, and any other expression of math.js whose value
    /// is a real number becomes its working, or that number. These fixes are unsafe.
    ///
    /// ```wikitext reported
    /// {{#expr: 30 % 7}}
    /// {{#ifexpr: 2 × 3 ≤ 6|yes|no}}
    /// {{#expr: max(2, 1, 5)}}
    /// {{#expr: 12 km to mi}}
    /// {{#expr: sum([1, 2, 3])}}
    /// ```
    ///
    /// ```wikitext quiet
    /// {{#expr: 9 − 4}} {{#expr: 1 &lt; 2}} {{#expr: 30 mod 7}}
    /// ```
    name: "foreign-syntax",
    category: Error,
    severity: Error,
    looks_at: [Failure(check), DeeperCause(deeper_cause)],
    triggers: [Trigger::CALCULATION],
    traits: [TypingSlip],
}

/// Stand for the operands outside a stretch of text, such as the arm `% 2`.
const BEFORE: &str = "\u{EFFE} ";
const AFTER: &str = " \u{EFFF}";

fn check<'a>(failure: &Failure<'_, 'a>, _: &Run<'a>) -> Option<Fault<'a>> {
    rewritten(failure, Look::AtSurface).or_else(|| stand_in(failure))
}

fn deeper_cause<'a>(failure: &Failure<'_, 'a>, _: &Run<'a>) -> Option<Fault<'a>> {
    invisible_mark(failure).or_else(|| rewritten(failure, Look::Beneath))
}

#[derive(Clone, Copy, PartialEq)]
enum Look {
    AtSurface,
    /// For notation in which another rule sees a slip of its own.
    Beneath,
}

static MARK: LazyLock<Option<Regex>> =
    LazyLock::new(|| Regex::new(r"&#?[0-9A-Za-z]{2,16};|\p{Cf}").ok());

fn invisible_mark<'a>(failure: &Failure<'_, 'a>) -> Option<Fault<'a>> {
    let Culprit::Typed {
        frame,
        piece,
        token,
        ..
    } = failure.culprit
    else {
        return None;
    };
    let (document, text) = (frame.document, frame.document.text());
    let marks: Vec<Span> = MARK
        .as_ref()?
        .find_iter(piece.of(text))
        .filter(|found| htmlize::unescape(found.as_str()).starts_with(is_invisible))
        .map(|found| piece.part(found.range()))
        .collect();
    let mark = *marks.iter().find(|mark| mark.contains(token))?;
    let code = htmlize::unescape(mark.of(text)).chars().next()? as u32;
    let message = format!("#expr cannot read the invisible mark U+{code:04X}");
    let help = "take the mark out";
    let edits = marks
        .into_iter()
        .map(|mark| (mark, String::new()))
        .collect();
    let proposal = Proposal::new(document, help, edits)
        .safe_if(true)
        .removing(MayRemove::FaultyText);
    Some(
        failure
            .fault(&RULE, document, mark, message)
            .help(help)
            .propose([proposal]),
    )
}

/// Signs that no language has, and that people type for want of the right one.
fn stand_in<'a>(failure: &Failure<'_, 'a>) -> Option<Fault<'a>> {
    const PIPES: &str = "{{!}}{{!}}";
    let (document, span, typed, operator) = match failure.culprit {
        Culprit::Typed { frame, token, .. }
            if matches!(token.of(frame.document.text()), "x" | "X")
                && has_number_after(failure) =>
        {
            failure.evaluation.text[..failure.error.span.start]
                .trim_end()
                .ends_with(|last: char| last.is_numeric() || last == ')')
                .then_some((frame.document, token, "x", "*"))?
        }
        Culprit::Printed(printed, "|") => {
            let span = printed.call_site.call.span.part(0..PIPES.len());
            (span.of(printed.call_site.document().text()) == PIPES).then_some((
                printed.call_site.document(),
                span,
                "||",
                "or",
            ))?
        }
        _ => return None,
    };
    let fault = failure.fault(
        &RULE,
        document,
        span,
        format!("#expr has no \"{typed}\" operator"),
    );
    let proposals = [operator.to_owned(), format!(" {operator} ")]
        .map(|operator| Proposal::replace(document, span, operator));
    Some(
        fault
            .help(format!("replace \"{typed}\" with \"{operator}\""))
            .propose(proposals),
    )
}

fn rewritten<'a>(failure: &Failure<'_, 'a>, look: Look) -> Option<Fault<'a>> {
    let Culprit::Typed {
        frame,
        piece,
        token,
        is_argument,
    } = failure.culprit
    else {
        return None;
    };
    let document = frame.document;
    let (whole, nodes) =
        surrounding_text(document, token, failure).unwrap_or((piece, &document.tree.nodes));
    let read = |span: Span, diagnose: &dyn Fn(&str) -> Option<Diagnosis>| {
        let skeleton = Skeleton::with_placeholders(document, span, nodes)
            .filter(|it| look == Look::AtSurface || dialect::may_hide_notation(&it.text))?;
        let diagnosis = diagnose(&skeleton.text).filter(|diagnosis| match look {
            Look::AtSurface => diagnosis.is_unmistakable,
            Look::Beneath => diagnosis.is_hidden,
        });
        Some((diagnosis?, skeleton, span))
    };
    let is_typeset = !token.of(document.text()).is_ascii() && has_number_after(failure);
    let in_part = || {
        read(whole.trimmed(document.text()), &|text| {
            among_operands(text, "")
        })
        .filter(|_| !is_argument)
        // A second fault makes the whole unreadable in any language, but a typesetter's sign means
        // the same anywhere.
        .or_else(|| read(token, &|text| among_operands(text, AFTER)).filter(|_| is_typeset))
    };
    let (diagnosis, skeleton, span) = read(whole.trimmed(document.text()), &dialect::diagnose)
        .or_else(|| (look == Look::AtSurface).then(in_part)?)?;
    let place = skeleton.source(diagnosis.span.clone());
    let fault = failure.fault(
        &RULE,
        document,
        place,
        skeleton.restore(document, &diagnosis.message),
    );
    let meaning = |reading: &Reading| match &*reading.meaning {
        "" => String::new(),
        meaning => format!(" ({meaning})"),
    };
    let describe = |reading: &Reading| {
        readable(&skeleton.restore(document, &reading.text)) + &meaning(reading)
    };
    let Some(likeliest) = diagnosis.readings.first() else {
        return Some(fault.help("calculate this in a Lua module"));
    };
    let is_range = is_argument
        && matches!(place.of(document.text()), "–" | "—" | "&ndash;" | "&mdash;")
        && document.text()[..place.start].ends_with(char::is_numeric);
    if is_range {
        return Some(fault.help("pass one number, not a range"));
    }
    let rewritten = skeleton.restore(document, &likeliest.text);
    // A space at either end of an argument would land wherever else the template puts it.
    let rewritten = if is_argument {
        rewritten.trim_matches(' ')
    } else {
        &rewritten
    };
    // Beside a branch, what looks like an operand may bring its own operator.
    let is_beside_branch = nodes.iter().any(|node| is_branch(document, node, failure));
    let is_safe =
        diagnosis.certain && !is_beside_branch && !is_shown_elsewhere(failure, frame, place);
    let others: Vec<_> = diagnosis.readings[1..].iter().map(describe).collect();
    let ending = match others.is_empty() {
        true => meaning(likeliest),
        false => format!(
            "{}; it could also mean {}",
            meaning(likeliest),
            others.join(", or ")
        ),
    };
    let proposal = |text: &str| {
        let edits = vec![difference(document, span, text)];
        Proposal::rewrite(document, span, edits)
            .ending_with(&ending)
            .safe_if(is_safe)
    };
    let is_sign_by_itself = span == token && is_typeset && !is_argument;
    let with_later = is_sign_by_itself.then(|| {
        let signs = same_signs_after(token, piece, document.text());
        proposal(rewritten).with_later(signs.map(|sign| difference(document, sign, rewritten)))
    });
    let bracketed = is_argument.then(|| proposal(&format!("({rewritten})")));
    Some(
        fault
            .help(proposal(rewritten).help(None))
            .propose(with_later.flatten())
            .propose([proposal(rewritten)])
            .propose(bracketed),
    )
}

/// The expression or the argument that a token is typed in.
fn surrounding_text<'a>(
    document: &'a Document,
    token: Span,
    failure: &Failure,
) -> Option<(Span, &'a [Node])> {
    let call = document.calls_around(token).last()?;
    let (number, part) = call.part_around(token)?;
    let span = match document.function(call, failure.library()) {
        Some((_, first)) if number == 0 => first.span(call),
        Some((function, _)) if !function.role(number).has_key() => part.span,
        _ => part.value_span(),
    };
    span.contains(token).then_some((span, &part.nodes))
}

fn is_branch(document: &Document, node: &Node, failure: &Failure) -> bool {
    let Node::Call(call) = node else { return false };
    !call.arguments.is_empty() && document.function(call, failure.library()).is_some()
}

/// Where a sign stands again before a number, in the rest of its piece.
fn same_signs_after(sign: Span, piece: Span, text: &str) -> impl Iterator<Item = Span> {
    let rest = Span::new(sign.end, piece.end.max(sign.end));
    let later = rest.of(text).match_indices(sign.of(text));
    later
        .map(move |(at, _)| rest.part(at..at + sign.len()))
        .filter(move |later| starts_with_number(Span::new(later.end, rest.end).of(text)))
}

fn has_number_after(failure: &Failure) -> bool {
    starts_with_number(&failure.evaluation.text[failure.error.span.end..])
}

fn starts_with_number(text: &str) -> bool {
    text.trim_start()
        .starts_with(|next: char| next.is_numeric() || next == '(')
}

/// Reads text that starts with an operator, as long as the rewrite leaves the operands around it
/// where they are.
fn among_operands(text: &str, after: &str) -> Option<Diagnosis> {
    let mut diagnosis = dialect::diagnose(&format!("{BEFORE}{text}{after}"))?;
    diagnosis.span = 0..diagnosis
        .span
        .end
        .checked_sub(BEFORE.len())
        .filter(|_| diagnosis.span.start == BEFORE.len())?;
    diagnosis.certain &= !after.is_empty();
    diagnosis.readings.retain_mut(|reading| {
        let inner = reading
            .text
            .strip_prefix(BEFORE)
            .and_then(|rest| rest.strip_suffix(after));
        let inner = inner
            .filter(|inner| !inner.contains(BEFORE.trim()) && !inner.contains(AFTER.trim()))
            .map(String::from);
        inner.map(|inner| reading.text = inner).is_some()
    });
    Some(diagnosis)
        .filter(|diagnosis| diagnosis.span.end <= text.len() && !diagnosis.readings.is_empty())
}

/// The least edit that makes a span read otherwise.
fn difference(document: &Document, span: Span, after: &str) -> (Span, String) {
    let before = span.of(document.text());
    let shared = |pairs: &mut dyn Iterator<Item = (char, char)>| -> usize {
        pairs
            .take_while(|(old, new)| old == new)
            .map(|(old, _)| old.len_utf8())
            .sum()
    };
    let start = shared(&mut before.chars().zip(after.chars()));
    let end = shared(
        &mut before[start..]
            .chars()
            .rev()
            .zip(after[start..].chars().rev()),
    );
    (
        span.part(start..before.len() - end),
        after[start..after.len() - end].to_owned(),
    )
}

#[cfg(test)]
mod tests {
    use crate::testing::{Case, fixed};

    #[test]
    fn spacing_comments_and_parameters_stay() {
        assert_eq!(
            fixed("Template:T = {{#expr:{{{1|3}}}  ×<!-- twice --> 2 }}").0,
            "{{#expr:{{{1|3}}}  *<!-- twice --> 2 }}"
        );
    }

    #[test]
    fn a_sign_is_mended_beside_another_slip() {
        assert_eq!(
            fixed("{{#expr: 2 × 1,234,567}}"),
            ("{{#expr: 2 * 1,234,567}}".into(), true)
        );
    }

    #[test]
    fn stand_ins_for_operators() {
        assert_eq!(
            fixed("{{#expr: 2 x 3}}"),
            ("{{#expr: 2 * 3}}".into(), false)
        );
        assert_eq!(
            fixed("{{#ifexpr: 1 {{!}}{{!}} 0|a}}").0,
            "{{#ifexpr: 1 or 0|a}}"
        );
    }

    #[test]
    fn a_conversion_becomes_its_factor() {
        for (text, mended) in [
            (
                "Template:T = {{#expr: {{{1}}} km to mi}}\n{{T|5}}",
                "{{#expr: {{{1}}} * 1000 / 1609.344}}",
            ),
            (
                "{{#expr: 70 degF to degC round 1}}",
                "{{#expr: (70 - 32) * 5 / 9 round 1}}",
            ),
            (
                "{{#expr: 5 ft + 11 in to m}}",
                "{{#expr: 5 * 0.3048 + 11 * 0.0254}}",
            ),
            ("{{#expr: det([1, 2; 3, 4])}}", "{{#expr: 1 * 4 - 2 * 3}}"),
        ] {
            assert_eq!(Case::new(text).rules(), ["foreign-syntax"], "{text}");
            assert_eq!(fixed(text), (mended.into(), false));
        }
        assert_eq!(Case::new("{{#expr: 12 km}}").rules(), ["formatted-number"]);
    }

    #[test]
    fn a_raised_exponent_is_a_power() {
        assert_eq!(
            fixed("{{#expr: 6×10<sup>23</sup>}}").0,
            "{{#expr: 6*10^23}}"
        );
    }

    #[test]
    fn a_range_of_years_is_no_subtraction() {
        assert!(
            Case::new("Template:T = {{#expr: 2026 - {{{1}}} }}\n{{T|1990–1995}}").findings()[0]
                .fix
                .is_none()
        );
    }

    #[test]
    fn an_arm_may_start_with_its_operator() {
        assert_eq!(
            fixed("Template:T = {{#expr: 6 {{#if: {{{1|}}}|× 2}} }}\n{{T|y}}").0,
            "{{#expr: 6 {{#if: {{{1|}}}|* 2}} }}"
        );
    }

    #[test]
    fn an_argument_is_rewritten_where_it_is_typed() {
        assert_eq!(
            fixed("Template:T = {{#expr: {{{1}}} * 2}}\n{{T|9 – 4}}").0,
            "{{T|(9 - 4)}}"
        );
    }

    #[test]
    fn an_invisible_mark_leaves_no_space() {
        let template = "Template:T = [[File:A{{{1}}}.png]] {{#expr: {{{1}}} * 2}}";
        for typed in [
            "125\u{200E}",
            "\u{202A}125\u{202C}",
            "12\u{AD}5",
            "125&lrm;",
            "\u{FEFF}125",
            "125\u{A0}",
        ] {
            assert_eq!(
                fixed(&format!("{template}\n{{{{T|{typed}}}}}")).0,
                "{{T|125}}",
                "{typed}"
            );
        }
        assert_eq!(fixed("{{#expr: 2×3\u{200E}+1}}").0, "{{#expr: 2*3+1}}");
    }

    #[test]
    fn an_argument_that_is_also_shown_is_not_safe_to_rewrite() {
        let (text, is_safe) = fixed("Template:T = {{{1}}} = {{#expr: {{{1}}} }}\n{{T|2×3}}");
        assert_eq!((&*text, is_safe), ("{{T|2*3}}", false));
    }
}
