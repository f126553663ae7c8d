//! Cuts Lua's source into words, strings and signs.

use memchr::memmem;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'s> {
    /// Also a number, and `...`, whose dots start no field.
    Word(&'s str),
    /// Without its quotes, and with its escapes as they are written.
    Text(&'s str),
    /// `..`
    Join,
    Sign(u8),
}

pub(super) fn tokens(mut source: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    while let Some(&first) = source.as_bytes().first() {
        let (token, rest) = if let Some(comment) = source.strip_prefix("--") {
            let line_end = || &comment[comment.find('\n').unwrap_or(comment.len())..];
            (
                None,
                long_text(comment).map_or_else(line_end, |(_, rest)| rest),
            )
        } else if let Some((text, rest)) = long_text(source).or_else(|| quoted_text(source)) {
            (Some(Token::Text(text)), rest)
        } else if let Some(rest) = source.strip_prefix("...") {
            (Some(Token::Word("...")), rest)
        } else if let Some(rest) = source.strip_prefix("..") {
            (Some(Token::Join), rest)
        } else if is_in_word(first) {
            let goes_on = |byte: &u8| is_in_word(*byte) || *byte == b'.' && first.is_ascii_digit();
            let (word, rest) = source.split_at(source.bytes().take_while(goes_on).count());
            (Some(Token::Word(word)), rest)
        } else {
            (
                (!first.is_ascii_whitespace()).then_some(Token::Sign(first)),
                &source[1..],
            )
        };
        tokens.extend(token);
        source = rest;
    }
    tokens
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

/// What stands in `[[…]]` or `[==[…]==]`, and what follows.
fn long_text(source: &str) -> Option<(&str, &str)> {
    let after_bracket = source.strip_prefix('[')?;
    let after_level = after_bracket.trim_start_matches('=');
    let body = after_level.strip_prefix('[')?;
    let end = format!(
        "]{}]",
        &after_bracket[..after_bracket.len() - after_level.len()]
    );
    Some(match memmem::find(body.as_bytes(), end.as_bytes()) {
        Some(length) => (&body[..length], &body[length + end.len()..]),
        None => (body, ""),
    })
}

fn quoted_text(source: &str) -> Option<(&str, &str)> {
    let body = source.strip_prefix(['"', '\''])?;
    let (quote, mut is_escaped) = (source.as_bytes()[0], false);
    let length = body.bytes().position(|byte| {
        let ends = byte == quote && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        ends
    });
    Some(length.map_or((body, ""), |length| (&body[..length], &body[length + 1..])))
}
