//! How `mw.html` escapes attributes and styles.

use super::call::{Call, Shelf};
use crate::lua::meter::Result;
use crate::lua::pattern::Unit;
use crate::lua::value::Value;

/// The two ends of a strip marker, whose quotation marks must stay.
const MARKER_ENDS: [&[u8]; 2] = [b"\x7F'\"`UNIQ-", b"-QINU`\"'\x7F"];

pub(super) fn install(shelf: &Shelf) -> Result<()> {
    shelf.add("escape", |call, text| {
        let text = call.string(Unit::Byte, text)?;
        escape(call, &text.as_bytes())
    })?;
    shelf.add("escapeCss", |call, (name, value)| {
        let rule = format!("{}:{}", css_word(call, name)?, css_word(call, value)?);
        escape(call, rule.as_bytes())
    })
}

fn escape(call: &Call, mut text: &[u8]) -> Result<Value> {
    call.charge(text.len())?;
    let mut escaped = Vec::with_capacity(text.len());
    while let Some(first) = text.first() {
        let marker_end = MARKER_ENDS.into_iter().find(|end| text.starts_with(end));
        let (taken, rest) = text.split_at(marker_end.map_or(1, <[u8]>::len));
        escaped.extend_from_slice(match first {
            b'"' => b"&quot;",
            b'&' => b"&amp;",
            b'<' => b"&lt;",
            b'>' => b"&gt;",
            _ => taken,
        });
        text = rest;
    }
    call.new_string(escaped)
}

/// A style's name or value, with nothing in it that could end it.
fn css_word(call: &Call, word: Value) -> Result<String> {
    let word = call.string(Unit::Byte, word)?.as_bytes();
    call.charge(word.len())?;
    let mut escaped = String::with_capacity(word.len());
    for character in call.utf8(&word)?.chars() {
        if matches!(character, ' '..='\x7F') && !matches!(character, ':' | ';') {
            escaped.push(character);
        } else {
            escaped += &format!("\\{:X} ", u32::from(character));
        }
    }
    Ok(escaped)
}
