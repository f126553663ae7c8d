//! A value of Lua in 64 bits.
//!
//! A number is its own bits. Anything else is a NaN that no arithmetic gives: 16 bits of its kind, 24
//! of its hash, and 24 of its place in the heap. The limits on memory keep places below that.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Word(u64);

pub(super) type Words = smallvec::SmallVec<Word, 8>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Nil,
    Boolean,
    Number,
    String,
    Table,
    Closure,
    Native,
}

const KIND_SHIFT: u32 = 48;
const FIELD_BITS: u32 = 24;
const FIELD: u64 = (1 << FIELD_BITS) - 1;
const CONSTANT: u64 = 0xFFF9;
const STRING: u64 = 0xFFFA;
const TABLE: u64 = 0xFFFB;
const CLOSURE: u64 = 0xFFFC;
const NATIVE: u64 = 0xFFFD;

impl Word {
    pub const NIL: Self = Self(CONSTANT << KIND_SHIFT);
    pub const FALSE: Self = Self(Self::NIL.0 + 1);
    pub const TRUE: Self = Self(Self::NIL.0 + 2);

    fn object(kind: u64, hash: u32, place: usize) -> Self {
        Self(kind << KIND_SHIFT | (u64::from(hash) & FIELD) << FIELD_BITS | place as u64 & FIELD)
    }

    pub fn string(hash: u32, place: usize) -> Self {
        Self::object(STRING, hash, place)
    }

    pub fn table(hash: u32, place: usize) -> Self {
        Self::object(TABLE, hash, place)
    }

    pub fn closure(hash: u32, place: usize) -> Self {
        Self::object(CLOSURE, hash, place)
    }

    pub fn native(place: usize) -> Self {
        Self::object(NATIVE, place as u32, place)
    }

    pub fn place(self) -> usize {
        (self.0 & FIELD) as usize
    }

    pub fn hash(self) -> usize {
        (self.0 >> FIELD_BITS & FIELD) as usize
    }

    pub fn kind(self) -> Kind {
        match self.0 >> KIND_SHIFT {
            CONSTANT if self.is_nil() => Kind::Nil,
            CONSTANT => Kind::Boolean,
            STRING => Kind::String,
            TABLE => Kind::Table,
            CLOSURE => Kind::Closure,
            NATIVE => Kind::Native,
            _ => Kind::Number,
        }
    }

    pub fn type_name(self) -> &'static str {
        match self.kind() {
            Kind::Nil => "nil",
            Kind::Boolean => "boolean",
            Kind::Number => "number",
            Kind::String => "string",
            Kind::Table => "table",
            Kind::Closure | Kind::Native => "function",
        }
    }

    pub fn as_number(self) -> Option<f64> {
        (self.0 < Self::NIL.0).then(|| f64::from_bits(self.0))
    }

    pub fn is_nil(self) -> bool {
        self == Self::NIL
    }

    pub fn is_true(self) -> bool {
        self.0.wrapping_sub(Self::NIL.0) > 1
    }

    pub fn is_string(self) -> bool {
        self.0 >> KIND_SHIFT == STRING
    }

    pub fn is_table(self) -> bool {
        self.0 >> KIND_SHIFT == TABLE
    }

    pub fn is_function(self) -> bool {
        self.0 >> KIND_SHIFT >= CLOSURE
    }

    /// Neither nil nor NaN.
    pub fn may_be_key(self) -> bool {
        !self.is_nil() && self.equals(self)
    }

    /// A string or a number.
    pub fn is_text(self) -> bool {
        self.is_string() || self.as_number().is_some()
    }

    /// As `rawequal`.
    pub fn equals(self, other: Self) -> bool {
        match self.as_number() {
            Some(number) => number == f64::from_bits(other.0),
            None => self == other,
        }
    }
}

impl Default for Word {
    fn default() -> Self {
        Self::NIL
    }
}

impl From<f64> for Word {
    fn from(number: f64) -> Self {
        Self(number.to_bits())
    }
}

impl From<usize> for Word {
    fn from(count: usize) -> Self {
        (count as f64).into()
    }
}

impl From<bool> for Word {
    fn from(truth: bool) -> Self {
        Self(Self::FALSE.0 + u64::from(truth))
    }
}
