//! The white space that PHP's `trim` takes off, and so MediaWiki takes off arguments, and the
//! marks that it leaves.

pub(crate) const BLANKS: [char; 6] = [' ', '\t', '\n', '\r', '\0', '\x0B'];

pub(crate) fn is_blank(byte: &u8) -> bool {
    *byte <= b' ' && BLANKS.contains(&char::from(*byte))
}

/// By bytes, since expansion spends much of its time here.
#[inline]
pub(crate) fn trim_start(text: &str) -> &str {
    &text[text.bytes().take_while(is_blank).count()..]
}

#[inline]
pub(crate) fn trim_end(text: &str) -> &str {
    &text[..text.len() - text.bytes().rev().take_while(is_blank).count()]
}

/// Marks of direction, joining and hyphenation, which come along with pasted text.
pub(crate) fn is_invisible(character: char) -> bool {
    matches!(
        character,
        '\u{AD}' | '\u{61C}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}' | '\u{2066}'..='\u{2069}' | '\u{FEFF}'
    )
}
