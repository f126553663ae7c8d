//! The prefix codes of a block.

use super::bits::Bits;

const MAX_LENGTH: usize = 20;
const TABLE_BITS: usize = 10;
const LENGTH_BITS: u16 = 5;

pub(super) struct Code {
    /// By the next bits: the symbol above its length, or zero where the code is longer than the
    /// index.
    table: [u16; 1 << TABLE_BITS],
    /// By length: the first code past those of that length, padded to [`MAX_LENGTH`] bits.
    limits: [u32; MAX_LENGTH + 1],
    /// By length: where its symbols start in `symbols`.
    starts: [usize; MAX_LENGTH + 1],
    symbols: Vec<u16>,
}

impl Code {
    /// Reads the lengths, each of which is stored as steps from the one before.
    pub fn read(bits: &mut Bits, symbol_count: usize) -> Option<Self> {
        let mut length = bits.take(5) as usize;
        let mut lengths = Vec::with_capacity(symbol_count);
        while lengths.len() < symbol_count {
            if !(1..=MAX_LENGTH).contains(&length) {
                return None;
            }
            if !bits.flag() {
                lengths.push(length);
            } else if bits.flag() {
                length -= 1;
            } else {
                length += 1;
            }
        }
        Some(Self::from_lengths(&lengths))
    }

    fn from_lengths(lengths: &[usize]) -> Self {
        let mut code = Self {
            table: [0; _],
            limits: [0; _],
            starts: [0; _],
            symbols: Vec::new(),
        };
        let mut next = 0_u32;
        for length in 1..=MAX_LENGTH {
            code.starts[length] = code.symbols.len();
            for (symbol, _) in (0_u16..).zip(lengths).filter(|(_, own)| **own == length) {
                code.symbols.push(symbol);
                let first = next as usize >> (MAX_LENGTH - TABLE_BITS);
                next += 1 << (MAX_LENGTH - length);
                if length <= TABLE_BITS
                    && let Some(entries) = code
                        .table
                        .get_mut(first..first + (1 << (TABLE_BITS - length)))
                {
                    entries.fill(symbol << LENGTH_BITS | length as u16);
                }
            }
            code.limits[length] = next;
        }
        code
    }

    /// The symbol at the top of `word`, and the length of its code.
    #[inline]
    pub fn decode(&self, word: u64) -> Option<(usize, usize)> {
        match self.table[(word >> (64 - TABLE_BITS)) as usize] {
            0 => self.decode_long((word >> (64 - MAX_LENGTH)) as u32),
            entry => Some((
                usize::from(entry >> LENGTH_BITS),
                usize::from(entry % (1 << LENGTH_BITS)),
            )),
        }
    }

    fn decode_long(&self, code: u32) -> Option<(usize, usize)> {
        let length = (TABLE_BITS + 1..=MAX_LENGTH).find(|&length| code < self.limits[length])?;
        let rank = code.checked_sub(self.limits[length - 1])? >> (MAX_LENGTH - length);
        Some((
            usize::from(*self.symbols.get(self.starts[length] + rank as usize)?),
            length,
        ))
    }
}
