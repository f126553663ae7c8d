//! Character references such as `&amp;`, which MediaWiki reads more strictly than a browser does.

use std::borrow::Cow;

/// Decodes the references that end in a semicolon.
pub(crate) fn decode_references(text: &str) -> Cow<'_, str> {
    if !text.contains('&') {
        return Cow::Borrowed(text);
    }
    let mut decoded = String::with_capacity(text.len());
    for stretch in text.split_inclusive(';') {
        let (before, reference) = stretch.split_at(stretch.rfind('&').unwrap_or(stretch.len()));
        decoded += before;
        decoded += &decode(reference).unwrap_or(Cow::Borrowed(reference));
    }
    Cow::Owned(decoded)
}

fn decode(reference: &str) -> Option<Cow<'_, str>> {
    let name = reference.strip_prefix('&')?.strip_suffix(';')?;
    let Some(number) = name.strip_prefix('#') else {
        return name
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric())
            .then(|| htmlize::unescape_attribute(reference));
    };
    let (digits, radix) = number
        .strip_prefix(['x', 'X'])
        .map_or((number, 10), |digits| (digits, 16));
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        return None;
    }
    let is_allowed = |found: &char| match found {
        '\t' | '\n' | ' '..='~' => true,
        _ => matches!(found, '\u{A0}'..='\u{FFFD}' | '\u{10000}'..),
    };
    let character = u32::from_str_radix(digits, radix)
        .ok()
        .and_then(char::from_u32)
        .filter(is_allowed);
    Some(
        character
            .unwrap_or(char::REPLACEMENT_CHARACTER)
            .to_string()
            .into(),
    )
}
