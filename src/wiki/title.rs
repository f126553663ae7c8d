//! Page titles, and the spelling rules that make two titles the same.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

/// The numbers of the namespaces that every wiki has.
pub(crate) mod namespace {
    pub const SPECIAL: i32 = -1;
    pub const MAIN: i32 = 0;
    pub const TALK: i32 = 1;
    pub const USER: i32 = 2;
    pub const USER_TALK: i32 = 3;
    pub const PROJECT: i32 = 4;
    pub const PROJECT_TALK: i32 = 5;
    pub const FILE: i32 = 6;
    pub const MEDIAWIKI: i32 = 8;
    pub const MEDIAWIKI_TALK: i32 = 9;
    pub const TEMPLATE: i32 = 10;
    pub const CATEGORY: i32 = 14;
    pub const CATEGORY_TALK: i32 = 15;
    pub const MODULE: i32 = 828;
    pub const MODULE_TALK: i32 = 829;
}

const MAX_BYTES: usize = 255;

/// A normalised title. Make one with [`super::Site::title`].
#[derive(
    Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, serde::Deserialize, serde::Serialize,
)]
pub(crate) struct Title {
    pub namespace: i32,
    /// The part after the namespace, with spaces rather than underscores.
    pub text: String,
}

/// Whether a text is a valid name as it stands, with no prefix and nothing to tidy. Most are.
pub(super) fn is_plain(text: &str) -> bool {
    let mut last = b' ';
    let fits = |byte: u8| {
        let before = std::mem::replace(&mut last, byte);
        byte.is_ascii_alphanumeric()
            || matches!(byte, b'(' | b')' | b'-' | b',' | b'\'')
            || byte == b' ' && before != b' '
    };
    text.len() <= MAX_BYTES && text.bytes().all(fits) && last != b' '
}

/// Decodes entities, drops direction marks, and turns each run of spaces and underscores into one
/// space.
pub(crate) fn tidy(text: &str) -> String {
    let mut text = super::decode_references(text);
    if !text.is_ascii() && !is_nfc(&text) {
        text = Cow::Owned(text.nfc().collect());
    }
    let mut tidied = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' => {}
            _ if is_space(character) => {
                if !tidied.is_empty() && !tidied.ends_with(' ') {
                    tidied.push(' ');
                }
            }
            _ => tidied.push(character),
        }
    }
    tidied.truncate(tidied.trim_end_matches(' ').len());
    tidied
}

fn is_space(character: char) -> bool {
    matches!(character, ' ' | '_' | '\u{180E}') || character > '\u{85}' && character.is_whitespace()
}

/// Whether a page can have this name, once the namespace and the fragment are off.
pub(super) fn is_valid(text: &str) -> bool {
    let bytes = text.as_bytes();
    let has_escape = || {
        bytes
            .windows(3)
            .any(|at| at[0] == b'%' && at[1..].iter().all(u8::is_ascii_hexdigit))
    };
    let is_reference = |after: &str| {
        let rest =
            after.trim_start_matches(|next: char| next.is_ascii_alphanumeric() || !next.is_ascii());
        rest.len() < after.len() && rest.starts_with(';')
    };
    !text.is_empty()
        && text.len() <= MAX_BYTES
        && !text.starts_with(':')
        && !bytes
            .iter()
            .any(|byte| byte.is_ascii_control() || b"<>[]{}|".contains(byte))
        && !text.contains("~~~")
        && !has_escape()
        && !(bytes.contains(&b'&') && text.split('&').skip(1).any(is_reference))
        && !text.split('/').any(|part| part == "." || part == "..")
}
