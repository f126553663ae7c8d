//! Markdown that shows a text as it is.

use crate::report::printable;

/// Nothing acts inside a code span: no link, no HTML, and no mention of a person or an issue.
pub(in crate::report) fn code(text: &str) -> String {
    let runs = text.split(|character| character != '`');
    let fence = "`".repeat(runs.map(str::len).max().unwrap_or(0) + 1);
    let margin = if text.contains('`') { " " } else { "" };
    format!("{fence}{margin}{}{margin}{fence}", printable(text))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_gets_out_of_a_code_span() {
        assert_eq!(code("@a\n# <b>"), "`@a␊# <b>`");
        assert_eq!(code("`` [a](b) `"), "``` `` [a](b) ` ```");
    }
}
