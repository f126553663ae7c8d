//! A fix for people: the source before and after, with the parts that change marked.

use anstyle::Style;
use unicode_width::UnicodeWidthStr;

use super::{BOLD, GREEN, RED, place_in_page};
use crate::finding::{Fix, Location};
use crate::report::changes::{Changes, Token, text_of};
use crate::report::printable;

/// The source is never broken to fit `room`, since it is there to be copied.
pub(super) fn lines(fix: &Fix, fault: &Location, room: usize) -> Vec<String> {
    let safety = if fix.is_safe { "safe" } else { "unsafe" };
    let place = fix
        .place_apart_from(fault)
        .map(|place| format!(" in {}", printable(&place_in_page(place))))
        .unwrap_or_default();
    let mut lines = vec![format!("{BOLD}{safety} fix{BOLD:#}{place}:")];
    let Changes { shown, rest } = Changes::of(fix);
    let source = |sign, style, tokens: &[Token]| {
        let lines = tokens.split(|(text, _)| *text == "\n");
        Vec::from_iter(lines.flat_map(|line| marked(sign, style, line, room)))
    };
    let gives = |result: &Option<String>| {
        result.as_deref().map(|result| match result {
            "" => "  gives nothing".into(),
            result => format!("  gives {}", printable(result)),
        })
    };
    for change in &shown {
        lines.extend(change.line.map(|line| format!("in line {line}:")));
        lines.extend(source('-', RED, &change.before));
        lines.extend(gives(&fix.result_before).filter(|_| shown.len() == 1));
        lines.extend(source('+', GREEN, &change.after));
    }
    lines.extend(rest);
    lines.extend(gives(&fix.result));
    lines
}

/// One line of source, and below it the marks, unless the terminal would wrap it away from them.
fn marked(sign: char, style: Style, tokens: &[Token], room: usize) -> impl Iterator<Item = String> {
    let (mut line, mut marks) = (format!("{style}{sign} {style:#}"), String::from("  "));
    for stretch in tokens.chunk_by(|one, next| one.1 == next.1) {
        let text = printable(&text_of(stretch));
        let (style, mark) = if stretch[0].1 {
            (style.bold().underline(), "^")
        } else {
            (style, " ")
        };
        line += &format!("{style}{text}{style:#}");
        marks += &mark.repeat(text.width());
    }
    let has_marks = marks.contains('^') && marks.len() <= room;
    let marks = has_marks.then(|| format!("{style}{}{style:#}", marks.trim_end()));
    [line].into_iter().chain(marks)
}
