//! The tables of `mw.loadData` as one run of bytes, which threads share and modules read in place.
//!
//! All is made of little-endian words of 32 bits. A value is one word: a [`Tag`] in the low bits,
//! and above it the truth, the number of the table, or the offset of the number or the string.
//!
//! | Part | Bytes |
//! |---|---|
//! | A number | Its 64 bits |
//! | A string | Its length, then its bytes |
//! | A table | The count of its entries; each key and value, in the order of `next`; the entries' positions, in the order of their keys |
//! | The end | The offset of each table, from the last to the outermost, which has the number 0 |

mod read;
mod write;

pub(super) use read::Frozen;
pub(super) use write::freeze;

const WORD: usize = size_of::<u32>();
const TAG_BITS: u32 = 2;

#[derive(Clone, Copy)]
enum Tag {
    Boolean,
    Number,
    String,
    Table,
}

/// A key or a value.
#[derive(Clone, Copy, Debug)]
pub(super) enum Item<'a> {
    Boolean(bool),
    Number(f64),
    String(&'a [u8]),
    Table(usize),
}

impl<'a> Item<'a> {
    /// Orders keys. Two are equal if a Lua table takes them for the same.
    fn rank(self) -> (u8, u64, &'a [u8]) {
        match self {
            Self::Boolean(truth) => (Tag::Boolean as u8, truth.into(), &[]),
            // Adding 0 takes the sign from -0.
            Self::Number(number) => (Tag::Number as u8, (number + 0.0).to_bits(), &[]),
            Self::String(bytes) => (Tag::String as u8, bytes.len() as u64, bytes),
            Self::Table(number) => (Tag::Table as u8, number as u64, &[]),
        }
    }
}
