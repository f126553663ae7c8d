//! Loads the libraries that are written in Lua.

mod controls;

use std::sync::LazyLock;

use super::compile::compile;
use super::meter::{Allowance, Error, Meter, Result};
use super::store::Loaded;
use super::vm::{Runs, Vm, Word};
use super::{basic, native};
use crate::expr::HOLE;

/// In the order of loading.
const LIBRARIES: &[(&str, &str)] = &[
    ("sandbox", include_str!("sandbox.lua")),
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
    ("package", include_str!("package.lua")),
    ("readOnly", include_str!("read_only.lua")),
    ("data", include_str!("data.lua")),
    ("invoke", include_str!("invoke.lua")),
];

/// Lua puts a chunk's name before its errors. This one marks them as text that is unknown.
static COMPILED: LazyLock<Option<Vec<Loaded>>> = LazyLock::new(|| {
    let meter = Meter::default();
    meter.exchange(Allowance::WHOLE);
    let compiled = LIBRARIES
        .iter()
        .map(|(_, source)| compile(&HOLE.to_string(), source, &meter).ok());
    compiled.collect()
});

/// Gives what the last library returns: the function that runs one `#invoke`. Each gets the native
/// functions, and the `kit` that all share.
pub(super) fn load(vm: &mut Vm) -> Result<Word> {
    let (globals, native) = (basic::install(vm)?, native::install(vm)?);
    let (kit, libraries) = (controls::install(vm)?, vm.heap.new_table(0, 0));
    vm.heap.roots.extend([native, kit]);
    let mark = vm.heap.constant(HOLE.to_string());
    vm.heap.set_field(kit, "libraries", libraries)?;
    vm.heap.set_field(kit, "UNKNOWN_TEXT", mark)?;
    let mut last = Word::NIL;
    for ((name, _), code) in LIBRARIES.iter().zip(COMPILED.as_ref().ok_or(Error::Halt)?) {
        let code = vm
            .program
            .load(&code.bytes, Runs::Often, &mut vm.heap)
            .ok_or(Error::Halt)?;
        let chunk = vm.heap.new_function(code, globals);
        [last] = vm.call(chunk, &[native, kit])?;
        vm.heap.set_field(libraries, name, last)?;
    }
    Ok(last)
}
