//! Keeps page text from acting on the terminal.

/// Controls, and the marks that reorder or break lines.
pub(super) fn is_active(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// One line, in which each character that a terminal would act on is a picture of itself or U+FFFD.
pub(crate) fn printable(text: &str) -> String {
    let picture = |character: char| match character {
        '\t' => ' ',
        '\0'..'\x20' => {
            char::from_u32(0x2400 + u32::from(character)).unwrap_or(char::REPLACEMENT_CHARACTER)
        }
        '\x7F' => '\u{2421}',
        _ if is_active(character) => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    text.chars().map(picture).collect()
}
