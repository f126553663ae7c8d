//! Lua's own libraries, as far as Scribunto offers them. Each function charges for the work that it does.

mod base;
mod format;
mod math;
mod string;
mod table;

use super::meter::Result;
use super::vm::{Arguments, Results, Vm, Word};

type Function = (&'static str, fn(&mut Arguments) -> Results);

/// The bytes that one step pays for: in a block that is copied, and in a loop that looks at each.
const BLOCK_BYTES: usize = 64;
const LOOP_BYTES: usize = 4;
/// Lua hands so many values to a function or from it, at most.
const MAX_VALUES: usize = 8000;

/// Gives the globals.
pub(super) fn install(vm: &mut Vm) -> Result<Word> {
    let globals = vm.heap.new_table(0, 0);
    vm.heap.roots.push(globals);
    add_all(vm, globals, base::FUNCTIONS)?;
    base::install(vm, globals)?;
    for (name, functions) in [
        ("string", string::FUNCTIONS),
        ("table", table::FUNCTIONS),
        ("math", math::FUNCTIONS),
    ] {
        let library = vm.heap.new_table(0, 0);
        vm.heap.set_field(globals, name, library)?;
        add_all(vm, library, functions)?;
        match name {
            "string" => vm.heap.string_methods = library,
            "math" => math::install(vm, library)?,
            _ => {}
        }
    }
    Ok(globals)
}

fn add_all(vm: &mut Vm, library: Word, functions: &[Function]) -> Result<()> {
    functions
        .iter()
        .try_for_each(|&(name, function)| add(vm, library, name, function))
}

pub(super) fn add(
    vm: &mut Vm,
    library: Word,
    name: &str,
    function: impl Fn(&mut Arguments) -> Results + 'static,
) -> Result<()> {
    let function = vm.add_native(function);
    vm.heap.set_field(library, name, function)
}
