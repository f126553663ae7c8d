//! What a native function is given, and how it gives its results.

use std::ops::Range;
use std::rc::Rc;

use super::{Vm, Word};
use crate::lua::meter::{Error, Result};

/// Where on the stack they lie.
pub(in crate::lua) type Results = Result<Range<usize>>;

/// They are numbered from 1, as in Lua's messages.
pub(in crate::lua) struct Arguments<'v, 'h> {
    pub vm: &'v mut Vm<'h>,
    pub(super) base: usize,
    pub count: usize,
}

impl Arguments<'_, '_> {
    pub fn all(&self) -> &[Word] {
        &self.vm.stack[self.base..self.base + self.count]
    }

    /// Nil if it is left out.
    #[inline]
    pub fn get(&self, number: usize) -> Word {
        if number <= self.count {
            self.vm.stack[self.base + number - 1]
        } else {
            Word::NIL
        }
    }

    #[inline]
    pub fn give<const COUNT: usize>(&mut self, results: [Word; COUNT]) -> Results {
        self.vm.stack[self.base..self.base + COUNT].copy_from_slice(&results);
        Ok(self.base..self.base + COUNT)
    }

    pub fn give_all(&mut self, results: &[Word]) -> Results {
        let end = self.base + results.len();
        self.vm.reserve(end)?;
        self.vm.stack[self.base..end].copy_from_slice(results);
        Ok(self.base..end)
    }

    /// The arguments from this one on.
    pub fn give_from(&self, number: usize) -> Results {
        Ok(self.base + (number - 1).min(self.count)..self.base + self.count)
    }

    pub fn give_string(&mut self, bytes: impl AsRef<[u8]>) -> Results {
        let string = self.vm.heap.new_string(bytes);
        self.give([string])
    }

    /// Keeps a value from the collector while other functions are called. It takes the place of the
    /// one that was kept under the same number, and those count on from the arguments.
    pub fn keep(&mut self, number: usize, value: Word) {
        let place = self.base + self.count + number;
        self.vm.stack[place] = value;
        if let Some(frame) = self.vm.frames.last_mut() {
            frame.top = frame.top.max(place + 1);
        }
    }

    /// Calls the first argument with the others, or with none, and gives `true` and its results. For an
    /// error it gives `false` and what `describe` makes of that, while the frames are still there.
    pub fn call_protected(
        &mut self,
        passes_arguments: bool,
        describe: impl FnOnce(&mut Vm, Word) -> Result<Word>,
    ) -> Results {
        let (vm, first) = (&mut *self.vm, self.base + self.count + 1);
        let (depth, nested_calls) = (vm.frames.len(), vm.nested_calls);
        let count = if passes_arguments { self.count } else { 1 };
        vm.reserve(first + count)?;
        vm.stack.copy_within(self.base..self.base + count, first);
        let Err(error) = vm.call_at(first, first + count, None) else {
            vm.stack[first - 1] = Word::TRUE;
            return Ok(first - 1..vm.top);
        };
        let described = vm
            .value_of(error)
            .and_then(|problem| describe(vm, problem))?;
        vm.unwind(depth);
        vm.nested_calls = nested_calls;
        self.give([Word::FALSE, described])
    }

    #[cold]
    pub fn error(&mut self, message: &str) -> Error {
        self.vm.error_at(1, message)
    }

    #[cold]
    pub fn bad(&mut self, number: usize, problem: &str) -> Error {
        let (role, name) = self.vm.name_of_callee().unwrap_or(("", "?".into()));
        self.error(&match number - usize::from(role == "method") {
            0 => format!("calling '{name}' on bad self ({problem})"),
            number => format!("bad argument #{number} to '{name}' ({problem})"),
        })
    }

    #[cold]
    pub fn expected(&mut self, number: usize, kind: &str) -> Error {
        let given = if number > self.count {
            "no value"
        } else {
            self.get(number).type_name()
        };
        self.bad(number, &format!("{kind} expected, got {given}"))
    }

    #[inline]
    pub fn any(&mut self, number: usize) -> Result<Word> {
        if number > self.count {
            Err(self.bad(number, "value expected"))
        } else {
            Ok(self.get(number))
        }
    }

    #[inline]
    pub fn table(&mut self, number: usize) -> Result<Word> {
        Some(self.get(number))
            .filter(|it| it.is_table())
            .ok_or_else(|| self.expected(number, "table"))
    }

    pub fn function(&mut self, number: usize) -> Result<Word> {
        Some(self.get(number))
            .filter(|it| it.is_function())
            .ok_or_else(|| self.expected(number, "function"))
    }

    /// A number counts as its text.
    #[inline]
    pub fn string(&mut self, number: usize) -> Result<Rc<[u8]>> {
        let given = self.get(number);
        let string = self
            .vm
            .heap
            .as_string(given)
            .ok_or_else(|| self.expected(number, "string"))?;
        Ok(self.vm.heap.bytes_of(string).clone())
    }

    #[inline]
    pub fn number(&mut self, number: usize) -> Result<f64> {
        self.vm
            .to_number(self.get(number))?
            .ok_or_else(|| self.expected(number, "number"))
    }

    /// What does not fit becomes the lowest number, on the processors that wikis run on.
    #[inline]
    pub fn long(&mut self, number: usize) -> Result<i64> {
        let value = self.number(number)?;
        Ok(if value.abs() < i64::MAX as f64 {
            value as i64
        } else {
            i64::MIN
        })
    }

    /// As C's `int`, which keeps the low bits.
    #[inline]
    pub fn int(&mut self, number: usize) -> Result<i64> {
        Ok((self.long(number)? as i32).into())
    }

    /// None for nil, and else what `read` makes of the argument.
    #[inline]
    pub fn optional<T>(
        &mut self,
        number: usize,
        read: fn(&mut Self, usize) -> Result<T>,
    ) -> Result<Option<T>> {
        (!self.get(number).is_nil())
            .then(|| read(self, number))
            .transpose()
    }
}

impl Vm<'_> {
    /// An error as a module sees it. One that must end the call stays an error.
    pub fn value_of(&mut self, error: Error) -> Result<Word> {
        self.meter.charge(0)?;
        match error {
            Error::Value(value) => Ok(value),
            Error::Words(words) => Ok(self.heap.new_string(*words)),
            Error::Halt => Err(Error::Halt),
        }
    }
}
