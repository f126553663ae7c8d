//! Entities, typesetters' variants of characters, and the characters that stand for pieces of
//! wikitext.

use crate::dialect::failure::Span;

/// `&NonBreakingSpace;` is the longest entity worth reading.
const LONGEST_ENTITY: usize = 18;

/// Stands for a template parameter or a nested call.
pub fn is_placeholder(character: char) -> bool {
    matches!(character, '\u{E000}'..='\u{EFFF}')
}

/// Stands for a wikitext comment.
pub fn is_comment(character: char) -> bool {
    matches!(character, '\u{F000}'..='\u{F8FF}')
}

/// What `#expr` passes over.
pub fn is_blank(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\r' | '\n') || is_comment(character)
}

/// The text after the four replacements that `#expr` makes itself.
pub fn as_expr_reads(text: &str) -> String {
    text.replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&minus;", "-")
        .replace('−', "-")
}

/// Each character of the text in its plainest form, with the bytes it was typed as.
pub fn plain_characters(text: &str) -> impl Iterator<Item = (char, Span)> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let rest = &text[start..];
        let first = rest.chars().next()?;
        let (character, length) = entity(rest).unwrap_or((first, first.len_utf8()));
        start += length;
        Some((plainest(character), start - length..start))
    })
}

fn entity(text: &str) -> Option<(char, usize)> {
    let length = text
        .strip_prefix('&')?
        .bytes()
        .take(LONGEST_ENTITY)
        .position(|byte| byte == b';')?
        + 2;
    let decoded = htmlize::unescape(&text[..length]);
    let character = decoded.parse::<char>().ok()?;
    let is_notation =
        !character.is_ascii_alphanumeric() && !is_placeholder(character) && !is_comment(character);
    is_notation.then_some((character, length))
}

fn plainest(character: char) -> char {
    match character {
        '−' | '\u{2010}'..='\u{2015}' | '﹣' => '-',
        '✕' | '✖' | '⨯' => '×',
        '⋅' | '∙' => '·',
        '∗' => '*',
        '∕' | '⁄' => '/',
        '∶' => ':',
        '⩽' | '≦' => '≤',
        '⩾' | '≧' => '≥',
        '（' | '）' | '＋' | '－' | '＊' | '／' | '＾' | '％' | '＜' | '＝' | '＞' => {
            char::from_u32(u32::from(character) - 0xFEE0).unwrap_or(character)
        }
        // Marks of direction and joining show nothing, and come along with pasted numbers.
        '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}' => ' ',
        _ if character.is_whitespace() && !is_blank(character) => ' ',
        _ => character.to_ascii_lowercase(),
    }
}

/// The ordinary form of a raised digit or minus sign.
pub fn lowered(character: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
        .chars()
        .zip("0123456789-".chars())
        .find(|&(raised, _)| raised == character)
        .map(|(_, plain)| plain)
}
