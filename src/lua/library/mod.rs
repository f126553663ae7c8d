//! Loads the libraries that are written in Lua.

use std::rc::Rc;

use mlua::{Function, Lua, Table};

use super::meter::Meter;
use super::native;
use crate::expr::HOLE;

/// Marks a message that is not in Scribunto's words, so that output which quotes it is unknown.
pub(super) const OWN_WORDS: char = HOLE;

/// In the order of loading.
const LIBRARIES: &[(&str, &str)] = &[
    ("os", include_str!("os.lua")),
    ("language", include_str!("language.lua")),
    ("site", include_str!("site.lua")),
    ("title", include_str!("title.lua")),
    ("message", include_str!("message.lua")),
    ("frame", include_str!("frame.lua")),
    ("objects", include_str!("objects.lua")),
    ("package", include_str!("package.lua")),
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
