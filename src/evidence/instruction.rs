//! Tells an editor what to type for some edits.

use crate::wikitext::Span;

/// An excerpt shows this many characters of a fault whole.
const LONGEST_REPLACED: usize = 70;
const LONGEST_WRITTEN: usize = 160;
/// How many characters say where a small edit of a long text lies.
const LANDMARK: usize = 24;
const MAX_STEPS: usize = 2;

/// "write …", whose text takes the place of just what is underlined. None if it could not be read so.
pub(super) fn in_place_of(
    underlined: Span,
    text: &str,
    edits: &[(Span, String)],
) -> Option<String> {
    let (_, new) = whole_change(underlined, text, edits)?;
    // "write or" reads as a broken sentence, and a space at either end could not be seen.
    let stands_out = new.contains(|it: char| it.is_numeric() || matches!(it, '{' | '('));
    (stands_out && new.trim() == new).then(|| format!("write {new}"))
}

/// Words that hold wherever the underline is. `subject` is the text that the edits are about.
pub(super) fn by_quoting(subject: Span, text: &str, edits: &[(Span, String)]) -> String {
    let mut spans = [subject.trimmed(text), subject]
        .into_iter()
        .filter(|it| !it.is_empty());
    if let Some((old, new)) = spans.find_map(|span| whole_change(span, text, edits)) {
        return replacement(old, &new);
    }
    let step = |(span, new): &(Span, String)| match span.is_empty() {
        true => insertion(text, span.start, new),
        false => replacement(span.of(text), new),
    };
    let steps = Vec::from_iter(edits.iter().take(MAX_STEPS).map(step)).join(", and ");
    match edits.len() > MAX_STEPS {
        true => format!("{steps}, and so on"),
        false => steps,
    }
}

/// A span before and after, if it holds all edits and is short enough to quote.
fn whole_change<'a>(
    span: Span,
    text: &'a str,
    edits: &[(Span, String)],
) -> Option<(&'a str, String)> {
    let fits = |text: &str, most| !text.contains('\n') && text.chars().nth(most).is_none();
    let old = span.of(text);
    if !fits(old, LONGEST_REPLACED) || !edits.iter().all(|(edited, _)| span.contains(*edited)) {
        return None;
    }
    let new = span.edited(text, edits);
    fits(&new, LONGEST_WRITTEN).then_some((old, new))
}

fn replacement(old: &str, new: &str) -> String {
    match new {
        "" => format!("take out {}", quoted(old)),
        _ => format!("replace {} with {}", quoted(old), quoted(new)),
    }
}

fn insertion(text: &str, offset: usize, new: &str) -> String {
    let (before, after) = text.split_at(offset);
    let following = after.chars().take(LANDMARK).take_while(|it| *it != '\n');
    let following = String::from_iter(following);
    let before = before.trim_end();
    let preceding = before.char_indices().rev().take(LANDMARK);
    let start = preceding.take_while(|(_, it)| *it != '\n').last();
    let preceding = start.map_or("", |(start, _)| &before[start..]);
    // What opens belongs to the text after it, and what closes to the text before it.
    let opens = new.matches(['(', '{']).count() > new.matches([')', '}']).count();
    if preceding.is_empty() || opens && !following.trim().is_empty() {
        format!("put {} before {}", quoted(new), quoted(following.trim()))
    } else {
        format!("put {} after {}", quoted(new), quoted(preceding.trim()))
    }
}

/// The start of a long text stands for all of it.
fn quoted(text: &str) -> String {
    let start = text
        .chars()
        .take(LONGEST_WRITTEN)
        .take_while(|it| *it != '\n');
    let start = String::from_iter(start);
    let more = if start.len() < text.len() { "…" } else { "" };
    format!("\"{start}{more}\"")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_to_be_written_stands_for_the_underline() {
        let (text, edits) = ("{{#expr: 1,500 + 1}}", [(Span::new(10, 11), String::new())]);
        let written = |start, end| in_place_of(Span::new(start, end), text, &edits);
        assert_eq!(written(9, 14).unwrap(), "write 1500");
        assert_eq!(written(0, 20).unwrap(), "write {{#expr: 1500 + 1}}");
        assert_eq!(written(15, 16), None);
    }

    #[test]
    fn a_bare_word_is_quoted_with_what_it_replaces() {
        let (text, pipes) = ("1||0", Span::new(1, 3));
        let edits = [(pipes, " or ".into())];
        assert_eq!(in_place_of(pipes, text, &edits), None);
        assert_eq!(
            by_quoting(pipes, text, &edits),
            "replace \"||\" with \" or \""
        );
    }

    #[test]
    fn edits_of_a_long_text_are_told_one_by_one() {
        let text = format!("first\n{}last\n", "+ 1\n".repeat(300));
        let whole = Span::new(0, text.len());
        let edits = [
            (Span::empty(0), "floor(".into()),
            (Span::empty(text.len()), ")".into()),
        ];
        assert_eq!(in_place_of(whole, &text, &edits), None);
        assert_eq!(
            by_quoting(whole, &text, &edits),
            "put \"floor(\" before \"first\", and put \")\" after \"last\""
        );
    }
}
