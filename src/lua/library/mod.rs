//! Loads the libraries that are written in Lua.

#[cfg(test)]
mod pattern_tests;

use std::rc::Rc;

use mlua::{Function, Lua, Table};

use super::meter::Meter;
use super::native;
use crate::expr::HOLE;

/// Marks text that is unknown, such as a message that is not in Scribunto's words.
pub(super) const OWN_WORDS: char = HOLE;

/// In the order of loading.
const LIBRARIES: &[(&str, &str)] = &[
    ("metered", include_str!("metered.lua")),
    ("patterns", include_str!("patterns.lua")),
    ("string", include_str!("string.lua")),
    ("ustring", include_str!("ustring.lua")),
    ("plainUstring", include_str!("plain_ustring.lua")),
    ("json", include_str!("json.lua")),
    ("markers", include_str!("markers.lua")),
    ("references", include_str!("references.lua")),
    ("text", include_str!("text.lua")),
    ("html", include_str!("html.lua")),
    ("query", include_str!("query.lua")),
    ("address", include_str!("address.lua")),
    ("uri", include_str!("uri.lua")),
    ("hash", include_str!("hash.lua")),
    ("bit32", include_str!("bit32.lua")),
    ("strict", include_str!("strict.lua")),
    ("libraryUtil", include_str!("library_util.lua")),
    ("os", include_str!("os.lua")),
    ("language", include_str!("language.lua")),
    ("site", include_str!("site.lua")),
    ("title", include_str!("title.lua")),
    ("message", include_str!("message.lua")),
    ("frame", include_str!("frame.lua")),
    ("variables", include_str!("variables.lua")),
    ("objects", include_str!("objects.lua")),
    ("watch", include_str!("watch.lua")),
    ("cache", include_str!("cache.lua")),
    ("package", include_str!("package.lua")),
    ("readOnly", include_str!("read_only.lua")),
    ("data", include_str!("data.lua")),
];

/// Gives the function that runs one `#invoke`.
pub(super) fn load(lua: &Lua, meter: &Rc<Meter>, controls: Table) -> mlua::Result<Function> {
    // Lua puts a chunk's name before its errors.
    let chunk = |source: &'static str| lua.load(source).set_name(format!("={OWN_WORDS}"));
    let functions = lua.create_table()?;
    native::install(lua, &functions, meter)?;
    let kit: Table = chunk(include_str!("sandbox.lua")).call((controls, OWN_WORDS.to_string()))?;
    let libraries: Table = kit.get("libraries")?;
    for (name, source) in LIBRARIES {
        libraries.set(*name, chunk(source).call::<Table>((&functions, &kit))?)?;
    }
    chunk(include_str!("invoke.lua")).call((functions, kit))
}
