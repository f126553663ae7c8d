//! The classes such as `%a`: in C's plain locale for bytes, and by Unicode for characters.

use std::sync::{LazyLock, OnceLock};

use regex_syntax::hir::{self, HirKind};

use super::{Failure, Unit};

/// One bit for each class.
pub(super) type Classes = u16;

type ByteTest = fn(&u8) -> bool;

/// Each class's letter, its bytes, and its characters.
const CLASSES: [(u8, ByteTest, &str); 10] = [
    (b'a', u8::is_ascii_alphabetic, r"\p{L}"),
    (b'c', u8::is_ascii_control, r"\p{Cc}"),
    (b'd', u8::is_ascii_digit, r"\p{Nd}"),
    (b'l', u8::is_ascii_lowercase, r"\p{Ll}"),
    (b'p', u8::is_ascii_punctuation, r"\p{P}"),
    (
        b's',
        |byte| matches!(byte, b'\t'..=b'\r' | b' '),
        r"[\p{Z}\t-\r\x85\x{180E}]",
    ),
    (b'u', u8::is_ascii_uppercase, r"\p{Lu}"),
    (b'w', u8::is_ascii_alphanumeric, r"[\p{L}\p{Nd}]"),
    (b'x', u8::is_ascii_hexdigit, "[[:xdigit:]０-９Ａ-Ｆａ-ｆ]"),
    (b'z', |byte| *byte == 0, r"\x00"),
];

/// The characters that PHP 8.2 does not know yet, and later releases may.
const RECENT_CHARACTERS: &str = r"[\p{Assigned}--\p{Age=14.0}]";
const RECENT: Classes = 1 << CLASSES.len();

static OF_BYTES: LazyLock<[Classes; 256]> = LazyLock::new(|| {
    std::array::from_fn(|byte| {
        let fitting = (0..CLASSES.len()).filter(|&index| CLASSES[index].1(&(byte as u8)));
        fitting.map(|index| 1 << index).sum()
    })
});

static OF_CHARACTERS: LazyLock<Vec<Classes>> = LazyLock::new(|| {
    let mut table = vec![0; char::MAX as usize + 1];
    let definitions = CLASSES.iter().map(|class| class.2);
    for (index, definition) in definitions.chain([RECENT_CHARACTERS]).enumerate() {
        for code in ranges(definition).into_iter().flatten() {
            table[code as usize] |= 1 << index;
        }
    }
    table
});

fn ranges(definition: &str) -> Vec<std::ops::RangeInclusive<char>> {
    match regex_syntax::parse(definition).map(hir::Hir::into_kind) {
        Ok(HirKind::Class(hir::Class::Unicode(class))) => class
            .iter()
            .map(|range| range.start()..=range.end())
            .collect(),
        // A class of one character comes back as plain text.
        Ok(HirKind::Literal(text)) => (text.0.iter().copied().map(char::from))
            .map(|only| only..=only)
            .collect(),
        _ => Vec::new(),
    }
}

/// The class that a small or capital letter names.
pub(super) fn named(letter: u8) -> Option<Classes> {
    let letter = letter.to_ascii_lowercase();
    let index = CLASSES.iter().position(|class| class.0 == letter)?;
    Some(1 << index)
}

/// The classes that a byte or a character is in.
pub(super) fn of(unit: Unit, code: u32) -> Result<Classes, Failure> {
    let table: &[Classes] = match unit {
        Unit::Byte => &*OF_BYTES,
        Unit::Character => &OF_CHARACTERS,
    };
    let classes = table.get(code as usize).copied().unwrap_or_default();
    if classes & RECENT == 0 {
        Ok(classes)
    } else {
        Err(Failure::Disputed)
    }
}

/// One bit for each code below 256 that is in a class.
pub(super) fn small_members(unit: Unit, class: Classes) -> [u64; 4] {
    static MEMBERS: [[OnceLock<[u64; 4]>; CLASSES.len()]; 2] =
        [const { [const { OnceLock::new() }; CLASSES.len()] }; 2];
    *MEMBERS[unit as usize][class.trailing_zeros() as usize].get_or_init(|| {
        let mut members = [0; 4];
        for code in (0..256).filter(|&code| of(unit, code).is_ok_and(|found| found & class != 0)) {
            members[code as usize / 64] |= 1 << (code % 64);
        }
        members
    })
}

/// Whether a character is so new that wikis differ in what they know of it.
pub(in crate::lua) fn is_recent(character: char) -> bool {
    !character.is_ascii() && of(Unit::Character, character.into()).is_err()
}
