//! Lua's operators in full: with metatables, with strings for numbers, and with their errors.

use super::Vm;
use super::heap::Event;
use super::number::read_number;
use crate::lua::meter::{Error, MAX_HELD, Result, TOO_MUCH_MEMORY};
use crate::lua::word::Word;

/// Lua follows so many tables that stand in for each other.
const LONGEST_CHAIN: usize = 100;
const BYTES_READ_PER_STEP: usize = 4;
const BYTES_COMPARED_PER_STEP: usize = 64;

/// A value, with the register by which an error can name it.
#[derive(Clone, Copy)]
pub(super) struct Operand {
    pub value: Word,
    pub register: Option<usize>,
}

impl From<Word> for Operand {
    fn from(value: Word) -> Self {
        Self {
            value,
            register: None,
        }
    }
}

#[inline(always)]
pub(super) fn calculate(event: Event, left: f64, right: f64) -> f64 {
    match event {
        Event::Add => left + right,
        Event::Sub => left - right,
        Event::Mul => left * right,
        Event::Div => left / right,
        Event::Mod => left - (left / right).floor() * right,
        Event::Pow => left.powf(right),
        _ => -left,
    }
}

impl Vm<'_> {
    pub(super) fn register(&self, base: usize, register: usize) -> Operand {
        Operand {
            value: self.stack[base + register],
            register: Some(register),
        }
    }

    /// `object[key]`, from Rust.
    pub fn index(&mut self, object: Word, key: Word) -> Result<Word> {
        self.get(object.into(), key)
    }

    pub(super) fn get(&mut self, mut object: Operand, key: Word) -> Result<Word> {
        for _ in 0..LONGEST_CHAIN {
            let (value, handler) = (object.value, self.heap.handler(object.value, Event::Index));
            match value.is_table().then(|| self.heap.table(value).get(key)) {
                Some(found) if !found.is_nil() || handler.is_nil() => return Ok(found),
                None if handler.is_nil() => return Err(self.wrong_type(object, "index")),
                _ if handler.is_function() => return self.call_handler(handler, &[value, key]),
                _ => object = handler.into(),
            }
            self.meter.charge(1)?;
        }
        Err(self.error_at(0, "loop in gettable"))
    }

    pub(super) fn set(&mut self, mut object: Operand, key: Word, value: Word) -> Result<()> {
        for _ in 0..LONGEST_CHAIN {
            let table = object.value;
            if !table.is_table() {
                return Err(self.wrong_type(object, "index"));
            }
            let handler = self.heap.handler(table, Event::NewIndex);
            let is_plain = handler.is_nil() || !self.heap.table(table).get(key).is_nil();
            // Lua makes room for the key before it looks for a handler.
            let stored = self
                .heap
                .set(table, key, if is_plain { value } else { Word::NIL });
            stored.map_err(|error| self.with_place(error))?;
            match handler {
                _ if is_plain => return Ok(()),
                _ if handler.is_function() => {
                    return self.call(handler, &[table, key, value]).map(|[]| ());
                }
                _ => object = handler.into(),
            }
            self.meter.charge(1)?;
        }
        Err(self.error_at(0, "loop in settable"))
    }

    fn call_handler(&mut self, handler: Word, arguments: &[Word]) -> Result<Word> {
        self.call(handler, arguments).map(|[result]| result)
    }

    /// Of the left operand, or else of the right.
    fn handler_of_either(&self, left: Word, right: Word, event: Event) -> Option<Word> {
        let mut handlers = [left, right]
            .into_iter()
            .map(|it| self.heap.handler(it, event));
        handlers.find(|handler| !handler.is_nil())
    }

    /// A comparison needs the same on both sides.
    fn compare_by_handler(
        &mut self,
        left: Word,
        right: Word,
        event: Event,
    ) -> Result<Option<bool>> {
        let handler = self.heap.handler(left, event);
        if handler.is_nil() || !handler.equals(self.heap.handler(right, event)) {
            return Ok(None);
        }
        Ok(Some(self.call_handler(handler, &[left, right])?.is_true()))
    }

    /// A number, or a string that reads as one.
    #[inline]
    pub fn to_number(&self, value: Word) -> Result<Option<f64>> {
        if !value.is_string() {
            return Ok(value.as_number());
        }
        let text = self.heap.bytes_of(value);
        self.meter.charge(text.len() / BYTES_READ_PER_STEP)?;
        Ok(read_number(text, 10))
    }

    pub(super) fn arithmetic(
        &mut self,
        event: Event,
        left: Operand,
        right: Operand,
    ) -> Result<Word> {
        let numbers = (self.to_number(left.value)?, self.to_number(right.value)?);
        if let (Some(left), Some(right)) = numbers {
            return Ok(calculate(event, left, right).into());
        }
        match self.handler_of_either(left.value, right.value, event) {
            Some(handler) => self.call_handler(handler, &[left.value, right.value]),
            None => Err(self.wrong_type(
                if numbers.0.is_none() { left } else { right },
                "perform arithmetic on",
            )),
        }
    }

    pub(super) fn are_equal_tables(&mut self, left: Word, right: Word) -> Result<bool> {
        Ok(self
            .compare_by_handler(left, right, Event::Eq)?
            .unwrap_or(false))
    }

    pub fn is_less(&mut self, left: Word, right: Word, or_equal: bool) -> Result<bool> {
        if let Some((left, right)) = left.as_number().zip(right.as_number()) {
            return Ok(left < right || or_equal && left == right);
        }
        if left.is_string() && right.is_string() {
            let (left, right) = (self.heap.bytes_of(left), self.heap.bytes_of(right));
            self.meter
                .charge(left.len().min(right.len()) / BYTES_COMPARED_PER_STEP)?;
            return Ok(if or_equal {
                left <= right
            } else {
                left < right
            });
        }
        let answer = match self.compare_by_handler(
            left,
            right,
            if or_equal { Event::Le } else { Event::Lt },
        )? {
            None if or_equal => self
                .compare_by_handler(right, left, Event::Lt)?
                .map(|is_greater| !is_greater),
            answer => answer,
        };
        answer.ok_or_else(|| {
            let message = match (left.type_name(), right.type_name()) {
                (left, right) if left == right => format!("attempt to compare two {left} values"),
                (left, right) => format!("attempt to compare {left} with {right}"),
            };
            self.error_at(0, &message)
        })
    }

    /// Joins the registers from `first` to `last`, starting on the right.
    pub(super) fn concatenate(
        &mut self,
        base: usize,
        first: usize,
        mut last: usize,
    ) -> Result<Word> {
        while last > first {
            let values = &self.stack[base + first..=base + last];
            let texts = values
                .iter()
                .rev()
                .take_while(|value| value.is_text())
                .count();
            let (left, right) = (self.register(base, last - 1), self.register(base, last));
            let joined = match self.handler_of_either(left.value, right.value, Event::Concat) {
                _ if texts > 1 => self.join(base + last + 1 - texts..base + last + 1)?,
                Some(handler) => self.call_handler(handler, &[left.value, right.value])?,
                None => {
                    return Err(self.wrong_type(
                        if left.value.is_text() { right } else { left },
                        "concatenate",
                    ));
                }
            };
            last -= texts.max(2) - 1;
            self.stack[base + last] = joined;
        }
        Ok(self.stack[base + first])
    }

    fn join(&mut self, texts: std::ops::Range<usize>) -> Result<Word> {
        let texts = &self.stack[texts];
        let length = texts
            .iter()
            .map(|text| self.heap.length(*text).unwrap_or(0))
            .sum();
        let mut joined = self.buffer_for(length)?;
        texts
            .iter()
            .for_each(|text| self.heap.write(*text, &mut joined));
        // A string that is there already takes no memory, though it took the time.
        self.meter.charge(length / (4 * BYTES_COMPARED_PER_STEP))?;
        Ok(self.heap.new_string(joined))
    }

    pub fn buffer_for(&self, length: usize) -> Result<Vec<u8>, Error> {
        match length {
            ..=MAX_HELD => Ok(Vec::with_capacity(length)),
            _ => Err(self.meter.give_up(TOO_MUCH_MEMORY)),
        }
    }
}
