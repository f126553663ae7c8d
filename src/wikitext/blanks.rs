//! The white space that PHP's `trim` takes off, and so MediaWiki takes off arguments.

pub(crate) const BLANKS: [char; 6] = [' ', '\t', '\n', '\r', '\0', '\x0B'];

fn is_blank(byte: &u8) -> bool {
    *byte <= b' ' && BLANKS.contains(&char::from(*byte))
}

/// By bytes, since expansion spends much of its time here.
pub(crate) fn trim_start(text: &str) -> &str {
    &text[text.bytes().take_while(is_blank).count()..]
}

pub(crate) fn trim_end(text: &str) -> &str {
    &text[..text.len() - text.bytes().rev().take_while(is_blank).count()]
}
