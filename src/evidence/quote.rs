//! Quotes text in a message.

use crate::expr::HOLE;

const LONGEST_QUOTE: usize = 200;

/// Expanded text for a message: on one line, not too long, and with `…` for what is unknown.
pub(crate) fn readable(text: &str) -> String {
    let start = &text[..text.floor_char_boundary(5 * LONGEST_QUOTE)];
    let without_markers =
        start
            .split('\x7F')
            .enumerate()
            .map(|(index, part)| match part.split('-').nth(2) {
                Some(tag) if index % 2 == 1 && part.contains("UNIQ") => format!("<{tag}>"),
                _ => part.replace(HOLE, "…"),
            });
    let line = without_markers
        .collect::<String>()
        .split_ascii_whitespace()
        .collect::<Vec<_>>()
        .join(" ");
    match line.char_indices().nth(LONGEST_QUOTE) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line,
    }
}
