//! What every native function needs: a place in a table, its arguments, and the meter.
//!
//! Lua's own functions turn numbers and strings into each other. Scribunto hands the arguments of
//! most of its functions to PHP, which is stricter about some and prints numbers in its own way.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::LazyLock;

use memchr::memmem::Finder;

use crate::expr::HOLE;
use crate::expr::Number;
use crate::lua::meter::{Error, Result};
use crate::lua::meter::{Meter, Reason, TOO_MANY_STEPS, TOO_MUCH_MEMORY};
use crate::lua::pattern::{Cache, Caret, Failure, Pattern, Search, Unit};
use crate::lua::value::{FromWord, FromWords, IntoWords, Lua, LuaString, Value};
use crate::lua::vm::{Arguments, Results, Vm, Word, Words, read_number};

/// What it costs to read the arguments, in steps.
const CALL_STEPS: usize = 10;
/// What it costs to make one string or one entry of a table.
pub(super) const VALUE_STEPS: usize = 10;
/// So many bytes are copied or searched in the time of one step.
const BYTES_PER_STEP: usize = 16;
/// Looking for the mark of unknown text is quicker, and every search does it for its whole text.
const BYTES_SCANNED_PER_STEP: usize = 512;

/// The limits of `mw.ustring`, in bytes.
pub(super) const LONGEST_USTRING: usize = 2 << 20;
pub(super) const LONGEST_USTRING_PATTERN: usize = 10_000;
/// Lua has no limit, but a pattern that has been read takes memory that Lua does not count.
const LONGEST_BYTE_PATTERN: usize = 100_000;

/// A table that native functions are put into.
pub(super) struct Shelf<'a, 'h> {
    vm: Rc<RefCell<&'a mut Vm<'h>>>,
    pub table: Word,
    patterns: Rc<Cache>,
}

impl<'a, 'h> Shelf<'a, 'h> {
    pub fn new(vm: &'a mut Vm<'h>) -> Self {
        Self {
            table: vm.heap.new_table(0, 0),
            vm: RefCell::new(vm).into(),
            patterns: Rc::default(),
        }
    }

    pub fn section(&self, name: &str) -> Result<Self> {
        let table = self.vm.borrow_mut().heap.new_table(0, 0);
        self.set(name, table)?;
        Ok(Self {
            vm: self.vm.clone(),
            table,
            patterns: self.patterns.clone(),
        })
    }

    pub fn set(&self, name: &str, value: Word) -> Result<()> {
        self.vm.borrow_mut().heap.set_field(self.table, name, value)
    }

    pub fn add<A: FromWords, R: IntoWords>(
        &self,
        name: &'static str,
        function: impl Fn(&Call, A) -> Result<R> + 'static,
    ) -> Result<()> {
        self.add_caller(name, move |it, native| {
            let results = native.run(it, |call, arguments| {
                Ok(function(call, arguments)?.into_words(&call.lua))
            })?;
            it.give_all(&results)
        })
    }

    /// For a function that calls others, and so works on the stack.
    pub fn add_caller(
        &self,
        name: &'static str,
        function: impl Fn(&mut Arguments, &Native) -> Results + 'static,
    ) -> Result<()> {
        let native = Native {
            name,
            patterns: self.patterns.clone(),
        };
        let function = self
            .vm
            .borrow_mut()
            .add_native(move |it| function(it, &native));
        self.set(name, function)
    }
}

pub(super) struct Native {
    name: &'static str,
    patterns: Rc<Cache>,
}

impl Native {
    /// Does some work on the arguments, during which nothing is collected.
    pub fn run<A: FromWords, R>(
        &self,
        it: &mut Arguments,
        work: impl FnOnce(&Call, A) -> Result<R>,
    ) -> Result<R> {
        let given = Words::from(it.all());
        let (lua, meter) = (Lua(RefCell::new(&mut it.vm.heap)), &it.vm.meter);
        let call = Call {
            lua,
            name: self.name,
            meter,
            patterns: &self.patterns,
        };
        call.charge(CALL_STEPS)?;
        let arguments = A::from_words(&given, &call.lua);
        work(
            &call,
            arguments.ok_or_else(|| call.error("an argument has the wrong type"))?,
        )
    }
}

/// One call of a native function.
pub(super) struct Call<'a> {
    pub lua: Lua<'a>,
    name: &'static str,
    meter: &'a Meter,
    patterns: &'a Cache,
}

impl Call<'_> {
    pub fn charge(&self, steps: usize) -> Result<()> {
        self.meter.charge(steps)
    }

    pub fn charge_bytes(&self, bytes: usize) -> Result<()> {
        self.meter.charge(bytes / BYTES_PER_STEP)
    }

    pub fn unknown(&self) -> Error {
        self.meter.give_up(Reason::Unsupported)
    }

    pub fn too_large(&self) -> Error {
        self.meter.give_up(TOO_MUCH_MEMORY)
    }

    pub fn error(&self, message: &str) -> Error {
        Error::runtime(format!("{}: {message}", self.name))
    }

    pub fn wrong_type(&self, wanted: &str, value: &Value) -> Error {
        let found = value.word().type_name();
        self.error(&format!("needs {wanted} where it was given {found}"))
    }

    pub fn failure(&self, failure: Failure) -> Error {
        match failure {
            Failure::Malformed(message) => self.error(message),
            Failure::Disputed => self.unknown(),
            Failure::OutOfSteps => self.meter.give_up(TOO_MANY_STEPS),
        }
    }

    pub fn new_string(&self, bytes: impl AsRef<[u8]>) -> Result<Value> {
        self.charge(VALUE_STEPS + bytes.as_ref().len() / BYTES_PER_STEP)?;
        Ok(Value::String(self.lua.create_string(bytes)))
    }

    /// A string and nothing else.
    pub fn strict_string(&self, value: Value) -> Result<LuaString> {
        match value {
            Value::String(string) => Ok(string),
            other => Err(self.wrong_type("a string", &other)),
        }
    }

    /// A string, or a number as `string` or `mw.ustring` prints it.
    pub fn string(&self, unit: Unit, value: Value) -> Result<LuaString> {
        match (value.as_number(), unit) {
            (None, _) => self.strict_string(value),
            (Some(_), Unit::Byte) => {
                LuaString::from_word(value.word(), &self.lua).ok_or(Error::Halt)
            }
            (Some(number), Unit::Character) => {
                Ok(self.lua.create_string(php_number(number).to_string()))
            }
        }
    }

    /// Bytes that `mw.ustring` may take; None if they are not UTF-8.
    pub fn try_utf8<'b>(&self, bytes: &'b [u8]) -> Result<Option<&'b str>> {
        if bytes.len() > LONGEST_USTRING {
            return Err(self.error("the text is too long"));
        }
        self.charge_bytes(bytes.len() / 4)?;
        Ok(simdutf8::basic::from_utf8(bytes).ok())
    }

    pub fn utf8<'b>(&self, bytes: &'b [u8]) -> Result<&'b str> {
        self.try_utf8(bytes)?
            .ok_or_else(|| self.error("the text is not UTF-8"))
    }

    /// The text to search in.
    pub fn subject(&self, unit: Unit, value: Value) -> Result<LuaString> {
        let subject = self.string(unit, value)?;
        if unit == Unit::Character {
            self.utf8(&subject.as_bytes())?;
        }
        Ok(subject)
    }

    /// A text that is looked into, and so must not hold the mark of unknown text.
    pub fn known_subject(&self, unit: Unit, value: Value) -> Result<LuaString> {
        let text = self.subject(unit, value)?;
        let bytes = text.as_bytes();
        self.charge(bytes.len() / BYTES_SCANNED_PER_STEP)?;
        if is_marked(&bytes) {
            return Err(self.unknown());
        }
        Ok(text)
    }

    /// The text of a pattern, or of what a plain search looks for.
    pub fn pattern_source(&self, unit: Unit, value: Value) -> Result<LuaString> {
        let source = self.known_subject(unit, value)?;
        if unit == Unit::Character && source.as_bytes().len() > LONGEST_USTRING_PATTERN {
            return Err(self.error("the pattern is too long"));
        }
        Ok(source)
    }

    pub fn pattern(&self, source: &[u8], unit: Unit, caret: Caret) -> Result<Rc<Pattern>> {
        if source.len() > LONGEST_BYTE_PATTERN {
            return Err(self.too_large());
        }
        // The same whether or not it was kept, so that no page depends on those before it.
        self.charge(source.len())?;
        self.patterns
            .get(source, unit, caret)
            .map_err(|failure| self.failure(failure))
    }

    pub fn searching<R>(
        &self,
        pattern: &Pattern,
        text: &[u8],
        work: impl FnOnce(&mut Search) -> Result<R>,
    ) -> Result<R> {
        work(&mut Search::new(pattern, text, &|steps| {
            self.charge(steps).is_ok()
        }))
    }

    /// A number, or a string that Lua reads as one.
    pub fn lua_number(&self, value: Value) -> Result<f64> {
        let number = match &value {
            Value::String(text) => {
                self.charge_bytes(text.as_bytes().len())?;
                read_number(&text.as_bytes(), 10)
            }
            other => other.as_number(),
        };
        number.ok_or_else(|| self.wrong_type("a number", &value))
    }

    /// A whole number as Lua's own functions take it, or nil.
    pub fn lua_integer(&self, value: Value) -> Result<Option<i64>> {
        if value.is_nil() {
            return Ok(None);
        }
        let number = self.lua_number(value)?;
        // What does not fit becomes the lowest number on the processors that wikis run on.
        Ok(Some(if number.abs() < i64::MAX as f64 {
            number as i64
        } else {
            i64::MIN
        }))
    }

    /// A number as the functions that are written in PHP take it, or nil.
    pub fn php_float(&self, value: &Value) -> Result<Option<f64>> {
        match value.as_number() {
            Some(number) if number.is_nan() => Err(self.unknown()),
            None if !value.is_nil() => Err(self.wrong_type("a number", value)),
            number => Ok(number),
        }
    }
}

/// A number of Lua's as it arrives in PHP.
pub(super) fn php_number(number: f64) -> Number {
    if number.fract() == 0.0 && number.abs() < Number::FLOAT_EXACT_LIMIT as f64 {
        Number::Integer(number as i64)
    } else {
        Number::Float(number)
    }
}

/// A count or a position, for Lua.
pub(super) fn count_value(count: usize) -> Value {
    Value::Number(count as f64)
}

/// A position that counts from the end if it is negative.
pub(super) fn from_start(position: f64, length: usize) -> f64 {
    if position < 0.0 {
        length as f64 + position + 1.0
    } else {
        position
    }
}

/// Whether some of a text is unknown.
pub(super) fn is_marked(text: &[u8]) -> bool {
    static MARK: LazyLock<Finder> = LazyLock::new(|| Finder::new(&HOLE.to_string()).into_owned());
    MARK.find(text).is_some()
}
