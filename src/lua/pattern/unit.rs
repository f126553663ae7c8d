//! Steps through text by bytes or by characters.

/// What a pattern matches, and what positions count.
///
/// Text that is read by characters must be UTF-8. If it is not, the answers mean nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::lua) enum Unit {
    Byte,
    Character,
}

fn continues_character(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

impl Unit {
    /// The unit at an offset, and the offset after it.
    #[inline]
    pub fn read(self, text: &[u8], at: usize) -> Option<(u32, usize)> {
        let first = *text.get(at)?;
        if first.is_ascii() || self == Self::Byte {
            return Some((first.into(), at + 1));
        }
        let length = first.leading_ones().min(4) as usize;
        let rest = text.get(at + 1..at + length)?;
        let start = u32::from(first) & (0x7F >> length);
        let code = (rest.iter()).fold(start, |code, byte| code << 6 | u32::from(byte & 0x3F));
        Some((code, at + length))
    }

    /// The start of the unit that ends at an offset, or that the offset is inside of.
    #[inline]
    pub fn back(self, text: &[u8], at: usize) -> usize {
        let mut at = at.saturating_sub(1);
        if self == Self::Character {
            while at > 0 && text.get(at).copied().is_some_and(continues_character) {
                at -= 1;
            }
        }
        at
    }

    pub fn count(self, text: &[u8]) -> usize {
        if self == Self::Byte || text.is_ascii() {
            return text.len();
        }
        text.iter()
            .filter(|&&byte| !continues_character(byte))
            .count()
    }

    /// The offset after so many units, or the end.
    pub fn offset(self, text: &[u8], units: usize) -> usize {
        let least = units.min(text.len());
        if self == Self::Byte || text[..least].is_ascii() {
            return least;
        }
        let mut starts = (0..text.len()).filter(|&at| !continues_character(text[at]));
        starts.nth(units).unwrap_or(text.len())
    }
}
