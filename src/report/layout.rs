//! Fits text to a width, in the columns of a terminal.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Breaks between words only, so a long one still overflows. The first line already holds `taken`
/// columns.
pub(crate) fn wrapped(text: &str, taken: usize, width: usize) -> Vec<&str> {
    let (mut lines, mut start, mut end, mut used) = (Vec::new(), 0, 0, taken);
    for word in words(text) {
        if end > start && used + word.trim_end().width() > width {
            lines.push(text[start..end].trim_end());
            (start, used) = (end, 0);
        }
        (end, used) = (end + word.len(), used + word.width());
    }
    lines.push(&text[start..]);
    lines
}

/// Each with the space after it. A call, or code in backticks, is one word: it may be copied.
fn words(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let mut end = 0;
        while let Some(start) = text[end..].find([' ', '`', '{']) {
            let rest = &text[end + start..];
            end += start + length_of_code(rest).unwrap_or(1);
            if rest.starts_with(' ') {
                let word;
                (word, text) = text.split_at(end);
                return Some(word);
            }
        }
        (!text.is_empty()).then(|| std::mem::take(&mut text))
    })
}

/// Of the call or the code in backticks that `text` starts with, if it is closed.
fn length_of_code(text: &str) -> Option<usize> {
    if let Some(code) = text.strip_prefix('`') {
        return Some(code.find('`')? + 2);
    }
    let mut depth = 2_usize;
    let last = text.strip_prefix("{{")?.bytes().position(|byte| {
        depth = depth + usize::from(byte == b'{') - usize::from(byte == b'}');
        depth == 0
    })?;
    Some(last + 3)
}

/// Shortens the text before a fault, the fault and the text after it, since an underline is no use
/// once lines wrap.
pub(crate) fn window([before, fault, after]: [String; 3], width: usize) -> [String; 3] {
    let (has_before, has_after) = (
        usize::from(!before.is_empty()),
        usize::from(!after.is_empty()),
    );
    let fault = start_of(fault, width.saturating_sub(has_before + has_after));
    let room = width.saturating_sub(fault.width());
    let before = end_of(before, room - after.width().min(room / 2));
    let after = start_of(after, room.saturating_sub(before.width()));
    [before, fault, after]
}

fn start_of(text: String, width: usize) -> String {
    if text.width() <= width {
        text
    } else {
        shortened(text.chars(), width).into_iter().collect()
    }
}

fn end_of(text: String, width: usize) -> String {
    if text.width() <= width {
        text
    } else {
        shortened(text.chars().rev(), width)
            .into_iter()
            .rev()
            .collect()
    }
}

fn shortened(characters: impl Iterator<Item = char>, width: usize) -> Vec<char> {
    let mut used = 1;
    let fits = |character: &char| {
        used += character.width().unwrap_or(0);
        used <= width
    };
    characters.take_while(fits).chain(['…']).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_break_between_words() {
        assert_eq!(
            wrapped("one two three a-very-long-word b", 4, 9),
            ["one", "two three", "a-very-long-word", "b"]
        );
        assert_eq!(wrapped("", 0, 9), [""]);
    }

    #[test]
    fn the_fault_is_the_last_to_be_shortened() {
        let shown =
            |width| window(["東京 before ", "fault", " after"].map(String::from), width).join("|");
        assert_eq!(shown(23), "東京 before |fault| after");
        assert_eq!(shown(22), "…京 before |fault| after");
        assert_eq!(shown(13), "…re |fault| af…");
        assert_eq!(shown(5), "…|fa…|…");
    }

    #[test]
    fn code_is_never_broken() {
        assert_eq!(
            wrapped("as in {{A|{{{b| c}}} + 1}}, `2 pi` or {{ open", 0, 5),
            ["as in", "{{A|{{{b| c}}} + 1}},", "`2 pi`", "or {{", "open"]
        );
    }
}
