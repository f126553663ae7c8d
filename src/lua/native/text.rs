//! The parts of `mw.text` and `mw.uri` that go through a text byte by byte.

use std::sync::LazyLock;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode, percent_encode};
use rustc_hash::FxHashSet;

use super::call::{Call, Shelf};
use super::nowiki;
use crate::lua::meter::Result;
use crate::lua::pattern::Unit;
use crate::lua::value::{LuaString, Value};

const IN_PATH: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'_')
    .remove(b'.')
    .remove(b'~');
const IN_WIKI: &AsciiSet = &IN_PATH
    .remove(b'!')
    .remove(b'$')
    .remove(b'(')
    .remove(b')')
    .remove(b'*')
    .remove(b',')
    .remove(b'/')
    .remove(b':')
    .remove(b';')
    .remove(b'@');

static ENTITY_NAMES: LazyLock<FxHashSet<&str>> = LazyLock::new(|| {
    let lines = include_str!("entity_names.txt").lines();
    lines
        .filter(|line| !line.starts_with('#'))
        .flat_map(str::split_whitespace)
        .collect()
});

pub(super) fn install(shelf: &Shelf) -> Result<()> {
    shelf.add("trim", trim)?;
    shelf.add("namedEntity", named_entity)?;
    shelf.add("nowiki", |call, text| {
        rewrite(call, text, 8, nowiki::escape)
    })?;
    for (name, kept, space) in [
        ("encodeQuery", IN_PATH, "+"),
        ("encodePath", IN_PATH, "%20"),
        ("encodeWiki", IN_WIKI, "_"),
    ] {
        let encode = move |text: &[u8]| {
            percent_encode(text, kept)
                .to_string()
                .replace("%20", space)
                .into()
        };
        shelf.add(name, move |call, text| rewrite(call, text, 1, encode))?;
    }
    shelf.add("decodePath", |call, text| {
        rewrite(call, text, 1, |text| percent_decode(text).collect())
    })
}

fn rewrite(
    call: &Call,
    text: Value,
    steps_per_byte: usize,
    change: impl Fn(&[u8]) -> Vec<u8>,
) -> Result<Value> {
    let text = call.string(Unit::Byte, text)?.as_bytes();
    call.charge(text.len() * steps_per_byte)?;
    call.new_string(change(&text))
}

fn trim(call: &Call, text: Value) -> Result<Value> {
    let string = call.string(Unit::Byte, text)?;
    let text = string.as_bytes();
    let is_kept = |byte: &u8| !matches!(byte, b'\t'..=b'\r' | b' ');
    let end = text.iter().rposition(is_kept).map_or(0, |last| last + 1);
    let start = text[..end].iter().position(is_kept).unwrap_or(0);
    if end - start == text.len() {
        return Ok(Value::String(string));
    }
    call.charge_bytes(text.len())?;
    call.new_string(&text[start..end])
}

fn named_entity(call: &Call, name: LuaString) -> Result<Value> {
    match ENTITY_NAMES.get(name.to_string_lossy().as_str()) {
        Some(name) => call.new_string(&*htmlize::unescape(format!("&{name};"))),
        None => Ok(Value::Nil),
    }
}
