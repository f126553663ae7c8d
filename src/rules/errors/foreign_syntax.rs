use super::{Culprit, Failure};
use crate::dialect::{self, Diagnosis, Reading};
use crate::expand::Document;
use crate::rules::support::Skeleton;
use crate::rules::{Fault, Proposal, readable};
use crate::wikitext::{Node, Span};

rule! {
    /// An expression uses another language's notation, or a typesetter's.
    ///
    /// That covers `%`, `==`, `&&`, `**`, `×`, `≤`, dashes for minus, `0xFF`, `max(a, b)`, `log`, `2 pi`, `? :` and more.
    /// The fix is the `#expr` that means the same. Where the text has two readings, it is unsafe and both are given.
    ///
    /// ```wikitext reported
    /// {{#expr: 30 % 7}}
    /// {{#ifexpr: 2 × 3 ≤ 6|yes|no}}
    /// {{#expr: max(2, 1, 5)}}
    /// ```
    ///
    /// ```wikitext quiet
    /// {{#expr: 9 − 4}} {{#expr: 1 &lt; 2}} {{#expr: 30 mod 7}}
    /// ```
    "foreign-syntax", Error, Error
}

/// Stands before an arm such as `% 2`, for the operand outside it.
const OUTSIDE: &str = "\u{EFFF} ";

pub(super) fn check<'a>(failure: &Failure<'_, 'a>) -> Option<Fault<'a>> {
    let Culprit::Typed { frame, piece, token, is_argument } = failure.culprit else { return None };
    let document = frame.document;
    let (span, nodes) = surrounding_text(document, token, failure).unwrap_or((piece, &document.tree.nodes));
    let span = span.trimmed(document.text());
    let skeleton = Skeleton::with_placeholders(document, span, nodes)?;
    let diagnosis =
        dialect::diagnose(&skeleton.text).or_else(|| after_operand(&skeleton.text).filter(|_| !is_argument))?;
    let place = skeleton.source(diagnosis.span.clone());
    let fault = failure.fault(&RULE, document, place, skeleton.restore(document, &diagnosis.message));
    let describe = |reading: &Reading| {
        let meaning = if reading.meaning.is_empty() { String::new() } else { format!(" ({})", reading.meaning) };
        readable(&skeleton.restore(document, &reading.text)) + &meaning
    };
    let Some(likeliest) = diagnosis.readings.first() else { return Some(fault.help("calculate this in a Lua module")) };
    let help = format!("write {}", diagnosis.readings.iter().map(describe).collect::<Vec<_>>().join(", or "));
    let rewritten = skeleton.restore(document, &likeliest.text);
    // Beside a branch, what looks like an operand may bring its own operator.
    let is_safe = diagnosis.certain && !nodes.iter().any(|node| is_branch(document, node, failure));
    let proposal = |text: &str| Proposal::new(document, &help, vec![difference(document, span, text)]).safe_if(is_safe);
    let bracketed =
        is_argument.then(|| proposal(&format!("({rewritten})")).saying(format!("write ({})", readable(&rewritten))));
    Some(fault.help(&help).propose([proposal(&rewritten)]).propose(bracketed))
}

/// The expression or the argument that a token is typed in.
fn surrounding_text<'a>(document: &'a Document, token: Span, failure: &Failure) -> Option<(Span, &'a [Node])> {
    let call = document.calls_around(token).last()?;
    let (number, part) = call.part_around(token)?;
    let span = match document.function(call, failure.library()) {
        Some((_, first)) if number == 0 => first.span(call),
        Some((function, _)) if function != crate::expand::Function::Switch => part.span,
        _ => part.value_span(),
    };
    span.contains(token).then_some((span, &part.nodes))
}

fn is_branch(document: &Document, node: &Node, failure: &Failure) -> bool {
    matches!(node, Node::Call(call) if !call.arguments.is_empty() && document.function(call, failure.library()).is_some())
}

fn after_operand(text: &str) -> Option<Diagnosis> {
    let mut diagnosis = dialect::diagnose(&format!("{OUTSIDE}{text}"))?;
    diagnosis.span = diagnosis.span.start.checked_sub(OUTSIDE.len())?..diagnosis.span.end.checked_sub(OUTSIDE.len())?;
    diagnosis.certain = false;
    diagnosis.readings.retain_mut(|reading| {
        let rest = reading.text.strip_prefix(OUTSIDE).filter(|rest| !rest.contains(OUTSIDE.trim())).map(String::from);
        rest.map(|rest| reading.text = rest).is_some()
    });
    Some(diagnosis)
        .filter(|diagnosis| diagnosis.span.start == 0 && !diagnosis.span.is_empty() && !diagnosis.readings.is_empty())
}

/// The least edit that makes a span read otherwise.
fn difference(document: &Document, span: Span, after: &str) -> (Span, String) {
    let before = span.of(document.text());
    let shared = |pairs: &mut dyn Iterator<Item = (char, char)>| -> usize {
        pairs.take_while(|(old, new)| old == new).map(|(old, _)| old.len_utf8()).sum()
    };
    let start = shared(&mut before.chars().zip(after.chars()));
    let end = shared(&mut before[start..].chars().rev().zip(after[start..].chars().rev()));
    (span.part(start..before.len() - end), after[start..after.len() - end].to_owned())
}

#[cfg(test)]
mod tests {
    use crate::rules::support::testing::fixed;

    #[test]
    fn spacing_comments_and_parameters_stay() {
        assert_eq!(
            fixed("Template:T = {{#expr:{{{1|3}}}  ×<!-- twice --> 2 }}").0,
            "{{#expr:{{{1|3}}}  *<!-- twice --> 2 }}"
        );
    }

    #[test]
    fn an_argument_is_rewritten_where_it_is_typed() {
        assert_eq!(fixed("Template:T = {{#expr: {{{1}}} * 2}}\n{{T|9 – 4}}").0, "{{T|(9 - 4)}}");
    }
}
