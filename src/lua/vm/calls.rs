//! Enters and leaves functions.
//!
//! An error leaves the frames as they are, for a handler to look at. Whoever catches it unwinds them.

use std::ops::Range;

use super::arguments::Arguments;
use super::heap::Event;
use super::{Frame, Vm};
use crate::lua::meter::{Error, MAX_HELD, Result, TOO_DEEP, TOO_MUCH_MEMORY};
use crate::lua::word::{Kind, Word};

/// Each is a little below Lua's own limit, of which Scribunto uses up a few.
pub(super) const MAX_FRAMES: usize = 16_300;
const MAX_NESTED_CALLS: usize = 190;
/// No operand reaches past so many registers, so that none needs a check.
pub(super) const REGISTERS: usize = 260;
/// So many values are moved in the time of one step.
const VALUES_PER_STEP: usize = 4;
/// What it costs to call a native function, in steps.
const NATIVE_STEPS: usize = 4;

impl Vm<'_> {
    /// Calls a function from Rust, and gives its first results.
    pub fn call<const COUNT: usize>(
        &mut self,
        function: Word,
        arguments: &[Word],
    ) -> Result<[Word; COUNT]> {
        let place = self.frames.last().map_or(0, |frame| frame.top);
        let end = place + 1 + arguments.len();
        self.reserve(end)?;
        self.stack[place] = function;
        self.stack[place + 1..end].copy_from_slice(arguments);
        self.call_at(place, end, Some(COUNT))?;
        Ok(std::array::from_fn(|number| self.stack[place + number]))
    }

    /// Calls the function that lies on the stack, with the values after it. Its results take their place.
    pub(super) fn call_at(
        &mut self,
        function: usize,
        end: usize,
        wanted: Option<usize>,
    ) -> Result<()> {
        self.nested_calls += 1;
        if self.nested_calls > MAX_NESTED_CALLS {
            return Err(self.meter.give_up(TOO_DEEP));
        }
        if self.enter(function, end, wanted)? {
            self.execute(self.frames.len() - 1)?;
        }
        self.nested_calls -= 1;
        Ok(())
    }

    /// Returns true if the function has yet to run, and false for a native one, which has.
    #[inline(always)]
    pub(super) fn enter(
        &mut self,
        function: usize,
        mut end: usize,
        wanted: Option<usize>,
    ) -> Result<bool> {
        if !self.stack[function].is_function() {
            end = self.put_handler_first(function, end)?;
        }
        let callee = self.stack[function];
        if callee.kind() == Kind::Native {
            return self.call_native(function, end, wanted).map(|()| false);
        }
        let code = self.heap.closures.all[callee.place()].code;
        if self.frames.len() >= MAX_FRAMES {
            return Err(self.meter.give_up(TOO_DEEP));
        }
        let (first, named_end) = (
            function + 1,
            function + 1 + usize::from(code.parameter_count),
        );
        let (base, given) = match code.is_variadic {
            true => (end.max(named_end), end.min(named_end) - first),
            false => (first, end.min(named_end) - first),
        };
        let top = base + usize::from(code.register_count);
        self.reserve(base)?;
        if code.is_variadic {
            self.stack.copy_within(first..first + given, base);
        }
        self.stack[base + given..top].fill(Word::NIL);
        if code.has_arg_table {
            self.stack[base + usize::from(code.parameter_count)] =
                self.arg_table(named_end..base)?;
        }
        self.frames.push(Frame {
            function,
            base,
            top,
            next_instruction: code.start as usize,
            wanted,
            tail_calls: 0,
        });
        Ok(true)
    }

    /// As [`Self::enter`], but a function of Lua takes the place of the running one.
    pub(super) fn enter_in_place(&mut self, function: usize, mut end: usize) -> Result<()> {
        if !self.stack[function].is_function() {
            end = self.put_handler_first(function, end)?;
        }
        if self.stack[function].kind() == Kind::Native {
            return self.call_native(function, end, None);
        }
        let old = self.frames.pop().ok_or(Error::Halt)?;
        self.close_upvalues(old.base);
        self.stack.copy_within(function..end, old.function);
        self.enter(old.function, old.function + end - function, old.wanted)?;
        self.frames.last_mut().ok_or(Error::Halt)?.tail_calls = old.tail_calls + 1;
        Ok(())
    }

    fn call_native(&mut self, function: usize, end: usize, wanted: Option<usize>) -> Result<()> {
        self.meter.charge(NATIVE_STEPS)?;
        let (native, base) = (
            self.natives[self.stack[function].place()].clone(),
            function + 1,
        );
        self.reserve(end)?;
        self.frames.push(Frame {
            function,
            base,
            top: end,
            next_instruction: 0,
            wanted,
            tail_calls: 0,
        });
        let results = native(&mut Arguments {
            vm: self,
            base,
            count: end - base,
        })?;
        self.leave(results)?;
        self.collect_if_due()
    }

    /// Returns the new end of the arguments.
    #[cold]
    fn put_handler_first(&mut self, function: usize, end: usize) -> Result<usize> {
        let handler = self.heap.handler(self.stack[function], Event::Call);
        if !handler.is_function() {
            return Err(self.wrong_type(self.operand_at(function), "call"));
        }
        self.reserve(end)?;
        self.stack.copy_within(function..end, function + 1);
        self.stack[function] = handler;
        Ok(end + 1)
    }

    /// Lua 5.0's `arg`.
    #[cold]
    fn arg_table(&mut self, further: Range<usize>) -> Result<Word> {
        let table = self.heap.new_table(further.len(), 1);
        self.heap
            .table_mut(table)
            .list
            .copy_from_slice(&self.stack[further.clone()]);
        self.heap.set_field(table, "n", further.len().into())?;
        Ok(table)
    }

    /// Ends the running function with these values of the stack.
    #[inline(always)]
    pub(super) fn leave(&mut self, results: Range<usize>) -> Result<()> {
        let frame = self.frames.pop().ok_or(Error::Halt)?;
        self.move_values(results, frame.function, frame.wanted)
    }

    /// Where more are wanted than there are, the rest are nil.
    #[inline(always)]
    pub(super) fn move_values(
        &mut self,
        values: Range<usize>,
        target: usize,
        wanted: Option<usize>,
    ) -> Result<()> {
        let count = wanted.unwrap_or(values.len());
        self.top = target + count;
        match count {
            0 => {}
            1 if !values.is_empty() => self.stack[target] = self.stack[values.start],
            _ => {
                self.meter.charge(count / VALUES_PER_STEP)?;
                self.reserve(self.top)?;
                let given = count.min(values.len());
                self.stack
                    .copy_within(values.start..values.start + given, target);
                self.stack[target + given..self.top].fill(Word::NIL);
            }
        }
        Ok(())
    }

    /// Makes room for the registers of a function that starts here.
    #[inline(always)]
    pub(super) fn reserve(&mut self, base: usize) -> Result<()> {
        if self.stack.len() < base + REGISTERS {
            if base * size_of::<Word>() > MAX_HELD / 2 {
                return Err(self.meter.give_up(TOO_MUCH_MEMORY));
            }
            self.stack.resize(base + 2 * REGISTERS, Word::NIL);
        }
        Ok(())
    }

    /// Leaves so many frames.
    pub(super) fn unwind(&mut self, depth: usize) {
        if let Some(frame) = self.frames.get(depth) {
            self.close_upvalues(frame.function);
        }
        self.frames.truncate(depth);
    }
}
