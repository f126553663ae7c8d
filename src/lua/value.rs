//! Lua's values as Rust's types, for the functions that call no other and so need no stack.

use std::cell::RefCell;
use std::rc::Rc;

use super::meter::Result;
use super::vm::{Heap, Kind, Word, Words, read_number};

#[derive(Clone)]
pub(super) enum Value {
    Nil,
    Boolean(bool),
    Number(f64),
    String(LuaString),
    Table(Table),
    Function(Word),
}

#[derive(Clone)]
pub(super) struct LuaString {
    word: Word,
    bytes: Rc<[u8]>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Table(pub Word);

/// The heap, for the time of one such function.
pub(super) struct Lua<'a>(pub RefCell<&'a mut Heap>);

impl Value {
    pub fn word(&self) -> Word {
        match *self {
            Self::Nil => Word::NIL,
            Self::Boolean(truth) => truth.into(),
            Self::Number(number) => number.into(),
            Self::String(LuaString { word, .. })
            | Self::Table(Table(word))
            | Self::Function(word) => word,
        }
    }

    pub fn is_nil(&self) -> bool {
        matches!(self, Self::Nil)
    }

    pub fn as_number(&self) -> Option<f64> {
        self.word().as_number()
    }
}

impl LuaString {
    pub fn as_bytes(&self) -> Rc<[u8]> {
        self.bytes.clone()
    }

    pub fn to_str(&self) -> Option<&str> {
        str::from_utf8(&self.bytes).ok()
    }

    pub fn to_string_lossy(&self) -> String {
        String::from_utf8_lossy(&self.bytes).into()
    }
}

impl Lua<'_> {
    pub fn value(&self, word: Word) -> Value {
        match word.kind() {
            Kind::Nil => Value::Nil,
            Kind::Boolean => Value::Boolean(word.is_true()),
            Kind::Number => word.as_number().map_or(Value::Nil, Value::Number),
            Kind::String => Value::String(self.string(word)),
            Kind::Table => Value::Table(Table(word)),
            Kind::Closure | Kind::Native => Value::Function(word),
        }
    }

    fn string(&self, word: Word) -> LuaString {
        LuaString {
            word,
            bytes: self.0.borrow().bytes_of(word).clone(),
        }
    }

    pub fn create_string(&self, bytes: impl AsRef<[u8]>) -> LuaString {
        let word = self.0.borrow_mut().new_string(bytes);
        self.string(word)
    }

    pub fn create_table(&self) -> Table {
        Table(self.0.borrow_mut().new_table(0, 0))
    }

    pub fn create_list(&self, items: Vec<impl IntoWord>) -> Result<Table> {
        let list = Table(self.0.borrow_mut().new_table(items.len(), 0));
        (1_usize..)
            .zip(items)
            .try_for_each(|(key, item)| self.set(list, key, item))?;
        Ok(list)
    }

    /// No metatable has a say in this, nor in the others.
    pub fn get(&self, table: Table, key: impl IntoWord) -> Value {
        let key = key.into_word(self);
        let value = self.0.borrow().table(table.0).get(key);
        self.value(value)
    }

    pub fn set(&self, table: Table, key: impl IntoWord, value: impl IntoWord) -> Result<()> {
        let (key, value) = (key.into_word(self), value.into_word(self));
        self.0.borrow_mut().set(table.0, key, value)
    }

    pub fn push(&self, list: Table, item: impl IntoWord) -> Result<()> {
        let length = self.0.borrow().table(list.0).length();
        self.set(list, length + 1, item)
    }

    /// In the order of `next`.
    pub fn entries(&self, table: Table) -> Vec<(Word, Word)> {
        self.0.borrow().table(table.0).entries().collect()
    }
}

/// None for a value of another type.
pub(super) trait FromWord: Sized {
    fn from_word(word: Word, lua: &Lua) -> Option<Self>;
}

pub(super) trait FromWords: Sized {
    fn from_words(words: &[Word], lua: &Lua) -> Option<Self>;
}

pub(super) trait IntoWord {
    fn into_word(self, lua: &Lua) -> Word;
}

pub(super) trait IntoWords {
    fn into_words(self, lua: &Lua) -> Words;
}

macro_rules! from_word {
    ($($kind:ty: |$word:ident, $lua:pat_param| $body:expr;)*) => {$(
        impl FromWord for $kind {
            fn from_word($word: Word, $lua: &Lua) -> Option<Self> {
                $body
            }
        }
    )*};
}

from_word! {
    Value: |word, lua| Some(lua.value(word));
    bool: |word, _| Some(word.is_true());
    Table: |word, _| word.is_table().then_some(Table(word));
    LuaString: |word, lua| {
        let string = lua.0.borrow_mut().as_string(word)?;
        Some(lua.string(string))
    };
    String: |word, lua| LuaString::from_word(word, lua)?.to_str().map(String::from);
    f64: |word, lua| word.as_number().or_else(|| read_number(&word.is_string().then(|| lua.string(word))?.bytes, 10));
    i64: |word, lua| num_traits::cast(f64::from_word(word, lua)?);
    i32: |word, lua| num_traits::cast(f64::from_word(word, lua)?);
    usize: |word, lua| num_traits::cast(f64::from_word(word, lua)?);
}

macro_rules! into_word {
    ($($kind:ty: |$value:ident, $lua:pat_param| $body:expr;)*) => {$(
        impl IntoWord for $kind {
            fn into_word(self, $lua: &Lua) -> Word {
                let $value = self;
                $body
            }
        }
    )*};
}

into_word! {
    Word: |word, _| word;
    Value: |value, _| value.word();
    LuaString: |string, _| string.word;
    Table: |table, _| table.0;
    &str: |text, lua| lua.0.borrow_mut().new_string(text);
    String: |text, lua| lua.0.borrow_mut().new_string(text);
    bool: |truth, _| truth.into();
    usize: |count, _| count.into();
    i64: |number, _| (number as f64).into();
    i32: |number, _| f64::from(number).into();
    u32: |number, _| f64::from(number).into();
}

impl<T: FromWord> FromWord for Option<T> {
    fn from_word(word: Word, lua: &Lua) -> Option<Self> {
        if word.is_nil() {
            Some(None)
        } else {
            T::from_word(word, lua).map(Some)
        }
    }
}

impl<T: IntoWord> IntoWord for Option<T> {
    fn into_word(self, lua: &Lua) -> Word {
        self.map_or(Word::NIL, |value| value.into_word(lua))
    }
}

impl<T: FromWord> FromWords for T {
    fn from_words(words: &[Word], lua: &Lua) -> Option<Self> {
        T::from_word(words.first().copied().unwrap_or_default(), lua)
    }
}

impl<T: IntoWord> IntoWords for T {
    fn into_words(self, lua: &Lua) -> Words {
        Words::from(&[self.into_word(lua)])
    }
}

impl FromWords for Vec<Value> {
    fn from_words(words: &[Word], lua: &Lua) -> Option<Self> {
        Some(words.iter().map(|word| lua.value(*word)).collect())
    }
}

impl IntoWords for Words {
    fn into_words(self, _: &Lua) -> Words {
        self
    }
}

macro_rules! tuples {
    ($(($($kind:ident $place:tt),*))*) => {$(
        #[allow(unused_variables)]
        impl<$($kind: FromWord),*> FromWords for ($($kind,)*) {
            fn from_words(words: &[Word], lua: &Lua) -> Option<Self> {
                Some(($($kind::from_word(words.get($place).copied().unwrap_or_default(), lua)?,)*))
            }
        }

        #[allow(unused_variables)]
        impl<$($kind: IntoWord),*> IntoWords for ($($kind,)*) {
            fn into_words(self, lua: &Lua) -> Words {
                Words::from(&[$(self.$place.into_word(lua)),*])
            }
        }
    )*};
}

tuples! { () (A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3) }
