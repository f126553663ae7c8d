//! The native part of the `kit`: what the libraries in Lua need of the state that runs them.

use crate::lua::basic::add;
use crate::lua::meter::{Reason, Result};
use crate::lua::vm::{Arguments, Vm, Word, Words};

pub(super) fn install(vm: &mut Vm) -> Result<Word> {
    let controls = vm.heap.new_table(0, 0);
    add(vm, controls, "host", |it| {
        let answer = it.vm.ask(&Words::from(it.all()))?;
        it.give_all(&answer)
    })?;
    add(vm, controls, "unknown", |it| {
        let reason = match it.optional(1, Arguments::string)?.as_deref() {
            Some(b"extension") => Reason::Extension,
            Some(b"live") => Reason::LiveValue,
            _ => Reason::Unsupported,
        };
        Err(it.vm.meter.give_up(reason))
    })?;
    add(vm, controls, "copy", |it| {
        let original = it.table(1)?;
        it.vm.meter.charge(it.vm.heap.table(original).room() / 4)?;
        let copy = it.vm.heap.copy_table(original);
        it.give([copy])
    })?;
    Ok(controls)
}
