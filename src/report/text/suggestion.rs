//! A fix for people: the source before and after, with the parts that change marked.

use std::sync::LazyLock;

use anstyle::Style;
use regex::Regex;
use similar::{Algorithm, DiffTag, capture_diff_slices};
use unicode_width::UnicodeWidthStr;

use super::{BOLD, GREEN, RED, place_in_page};
use crate::finding::{Fix, Location};
use crate::report::printable;

/// Some source, and whether the fix changes it.
type Token<'a> = (&'a str, bool);

/// The source is never broken to fit `room`, since it is there to be copied.
pub(super) fn lines(fix: &Fix, fault: &Location, room: usize) -> Vec<String> {
    let safety = if fix.is_safe { "safe" } else { "unsafe" };
    let place = (fix.edits.first())
        .filter(|edit| edit.location.title != fault.title)
        .map(|edit| format!(" in {}", printable(&place_in_page(&edit.location))))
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

fn compared<'a>(before: &'a str, after: &'a str) -> [Vec<Token<'a>>; 2] {
    // A number with its separators is one token, so that it is marked whole.
    static TOKEN: LazyLock<Option<Regex>> =
        LazyLock::new(|| Regex::new(r"(?s)\w+([.,]\d+)*|.").ok());
    let [old, new] = [before, after].map(|text| {
        let tokens = TOKEN.iter().flat_map(|token| token.find_iter(text));
        tokens.map(|token| token.as_str()).collect::<Vec<_>>()
    });
    let (mut before, mut after) = (Vec::new(), Vec::new());
    for step in capture_diff_slices(Algorithm::Myers, &old, &new) {
        let changes = step.tag() != DiffTag::Equal;
        before.extend(old[step.old_range()].iter().map(|text| (*text, changes)));
        after.extend(new[step.new_range()].iter().map(|text| (*text, changes)));
    }
    [before, after]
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
