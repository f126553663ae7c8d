//! The parts of the libraries that are written in Rust.

use std::rc::Rc;

use mlua::{Lua, Table};

use super::meter::Meter;

pub(super) fn install(_: &Lua, _: &Table, _: &Rc<Meter>) -> mlua::Result<()> {
    Ok(())
}
