//! Turns a module's source into bytecode, which any thread can load.

mod cost;
mod tokens;

pub(super) use tokens::with_seams;
pub(crate) use tokens::{may_calculate, may_read_parent_frame};

use mlua::chunk::ChunkMode;
use mlua::{Error, Lua, LuaOptions, StdLib};

use super::meter::{Meter, Result, TOO_MUCH_MEMORY};
use super::store::Loaded;

/// Lua's compiler cannot be stopped, so its work is paid for beforehand.
pub(super) fn compile(name: &str, source: &str, meter: &Meter) -> Result<Loaded> {
    meter.charge(cost::steps_to_compile(source.as_bytes()))?;
    let lua = Lua::new_with(StdLib::NONE, LuaOptions::new())
        .map_err(|_| meter.give_up(TOO_MUCH_MEMORY))?;
    let chunk = lua.load(source).set_name(format!("={name}"));
    let (bytes, is_error) = match chunk.set_mode(ChunkMode::Text).into_function() {
        Ok(function) => (function.dump(false), false),
        Err(error @ Error::SyntaxError { .. }) => (error.to_string().into_bytes(), true),
        Err(_) => return Err(meter.give_up(TOO_MUCH_MEMORY)),
    };
    Ok(Loaded {
        bytes: bytes.into(),
        is_error,
        ..Loaded::default()
    })
}
