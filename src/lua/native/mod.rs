//! The parts of the libraries that are written in Rust. The chunks in `library/` put them together.

mod bit32;
mod call;
mod data;
mod find;
mod hash;
mod html;
mod json;
mod nowiki;
mod replace;
mod text;
mod ustring;

use self::call::Shelf;
use super::meter::Result;
use super::pattern::Unit;
use super::vm::{Vm, Word};

/// Gives a table with a section for each library.
pub(super) fn install(vm: &mut Vm) -> Result<Word> {
    let root = Shelf::new(vm);
    let (string, ustring) = (root.section("string")?, root.section("ustring")?);
    for (shelf, unit) in [(&string, Unit::Byte), (&ustring, Unit::Character)] {
        find::install(shelf, unit)?;
        replace::install(shelf, unit)?;
    }
    ustring::install(&ustring)?;
    text::install(&root.section("text")?)?;
    json::install(&root.section("json")?)?;
    html::install(&root.section("html")?)?;
    data::install(&root.section("data")?)?;
    hash::install(&root.section("hash")?)?;
    bit32::install(&root.section("bit32")?)?;
    Ok(root.table)
}
