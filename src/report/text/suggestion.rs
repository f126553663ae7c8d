//! A fix for people: the source before and after, with the parts that change marked.

use anstyle::Style;
use unicode_width::UnicodeWidthStr;

use super::{BOLD, GREEN, RED, place_in_page};
use crate::finding::{Fix, Location};
use crate::report::changes::{Token, compared};
use crate::report::printable;

/// The source is never broken to fit `room`, since it is there to be copied.
pub(super) fn lines(fix: &Fix, fault: &Location, room: usize) -> Vec<String> {
    let safety = if fix.is_safe { "safe" } else { "unsafe" };
    let place = fix
        .place_apart_from(fault)
        .map(|place| format!(" in {}", printable(&place_in_page(place))))
        .unwrap_or_default();
    let [before, after] = compared(&fix.before, &fix.after);
    let mut lines = vec![format!("{BOLD}{safety} fix{BOLD:#}{place}:")];
    for (sign, style, tokens, result) in [
        ('-', RED, before, &fix.result_before),
        ('+', GREEN, after, &fix.result),
    ] {
        for line in tokens.split(|(text, _)| *text == "\n") {
            lines.extend(marked(sign, style, line, room));
        }
        lines.extend(result.as_deref().map(|result| match result {
            "" => "  gives nothing".into(),
            result => format!("  gives {}", printable(result)),
        }));
    }
    lines
}

/// One line of source, and below it the marks, unless the terminal would wrap it away from them.
fn marked(sign: char, style: Style, tokens: &[Token], room: usize) -> impl Iterator<Item = String> {
    let (mut line, mut marks) = (format!("{style}{sign} {style:#}"), String::from("  "));
    for stretch in tokens.chunk_by(|one, next| one.1 == next.1) {
        let text = printable(&stretch.iter().map(|(text, _)| *text).collect::<String>());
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
