//! Decodes one block: prefix codes, move-to-front, the sort, runs, and the checksum.

use std::cell::RefCell;

use super::bits::Bits;
use super::huffman::Code;
use super::unsort::{MAX_SORTED_BYTES, Unsorter};

const SYMBOLS_PER_SELECTOR: usize = 50;
/// Short runs are written this wide, whatever their length, which spares a call and a branch.
const RUN_STRIDE: usize = 32;

pub(super) struct Block {
    pub bytes: Vec<u8>,
    pub checksum: u32,
    /// The compressed length, with the marker.
    pub bit_length: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Failure {
    NeedsMoreInput,
    PastOutputLimit,
    Corrupt,
    WrongChecksum,
    Randomised,
}

#[derive(Default)]
struct Scratch {
    bytes: Vec<u8>,
    unsorter: Unsorter,
}

thread_local! {
    static SCRATCH: RefCell<Scratch> = RefCell::default();
}

/// Decodes the block whose marker starts at `first_bit`.
pub(super) fn decode(
    input: &[u8],
    first_bit: usize,
    output_limit: usize,
) -> Result<Block, Failure> {
    SCRATCH.with_borrow_mut(|scratch| {
        let mut bits = Bits::new(input, first_bit + super::MARKER_BITS);
        let checksum = bits.take(32) as u32;
        let is_randomised = bits.flag();
        let origin = bits.take(24) as usize;
        scratch.bytes.resize(MAX_SORTED_BYTES + RUN_STRIDE, 0);
        let length = Tables::read(&mut bits)
            .and_then(|tables| tables.read_symbols(&mut bits, &mut scratch.bytes));
        if bits.overran() {
            return Err(Failure::NeedsMoreInput);
        }
        let length = length
            .filter(|&length| origin < length)
            .ok_or(Failure::Corrupt)?;
        if is_randomised {
            return Err(Failure::Randomised);
        }
        let block = &mut scratch.bytes[..length];
        scratch.unsorter.unsort(block, origin);
        let bytes = expand_runs(block, output_limit)?;
        if checksum_of(&bytes) != checksum {
            return Err(Failure::WrongChecksum);
        }
        Ok(Block {
            bytes,
            checksum,
            bit_length: bits.position() - first_bit,
        })
    })
}

struct Tables {
    used_bytes: Vec<u8>,
    /// Which code each group of symbols uses.
    selectors: Vec<u8>,
    codes: Vec<Code>,
}

impl Tables {
    fn read(bits: &mut Bits) -> Option<Self> {
        let used_rows: Vec<u8> = (0..16).filter(|_| bits.flag()).collect();
        let candidates = used_rows
            .iter()
            .flat_map(|row| (0..16).map(move |column| row * 16 + column));
        let used_bytes: Vec<u8> = candidates.filter(|_| bits.flag()).collect();
        let code_count = bits.take(3) as usize;
        if used_bytes.is_empty() || !(2..=6).contains(&code_count) {
            return None;
        }
        let mut recent = [0, 1, 2, 3, 4, 5];
        let mut selectors = vec![0; bits.take(15) as usize];
        for selector in &mut selectors {
            let rank = bits.peek().leading_ones() as usize;
            if rank >= code_count {
                return None;
            }
            bits.skip(rank + 1);
            *selector = recent[rank];
            recent.copy_within(..rank, 1);
            recent[0] = *selector;
        }
        let codes = (0..code_count)
            .map(|_| Code::read(bits, used_bytes.len() + 2))
            .collect::<Option<_>>()?;
        Some(Self {
            used_bytes,
            selectors,
            codes,
        })
    }

    /// Fills `output` with the sorted block, and returns its length.
    fn read_symbols(&self, source: &mut Bits, output: &mut [u8]) -> Option<usize> {
        let end_of_block = self.used_bytes.len() + 1;
        let mut recent = RecentBytes::new(&self.used_bytes);
        let mut bits = *source;
        let mut length = 0;
        // Symbols 0 and 1 are the digits, worth 1 and 2, of a binary count of repeats.
        let mut digit_place = 0;
        let result = 'block: {
            for &selector in &self.selectors {
                let code = &self.codes[usize::from(selector)];
                for _ in 0..SYMBOLS_PER_SELECTOR {
                    let Some((symbol, code_length)) = code.decode(bits.peek()) else {
                        break 'block None;
                    };
                    bits.skip(code_length);
                    if symbol == end_of_block {
                        break 'block Some(length);
                    }
                    // Digits and ranks alternate at random, so both take the same path: a digit is
                    // rank 0.
                    let is_digit = symbol < 2;
                    let count =
                        std::hint::select_unpredictable(is_digit, (symbol + 1) << digit_place, 1);
                    digit_place = std::hint::select_unpredictable(is_digit, digit_place + 1, 0);
                    let byte = recent.move_to_front(symbol.saturating_sub(1));
                    if length + count > MAX_SORTED_BYTES {
                        break 'block None;
                    } else if count <= RUN_STRIDE {
                        output[length..length + RUN_STRIDE].fill(byte);
                    } else {
                        output[length..length + count].fill(byte);
                    }
                    length += count;
                }
            }
            None
        };
        *source = bits;
        result
    }
}

/// Bytes in the order of their last use.
struct RecentBytes {
    /// The first sixteen, which are nearly all that text needs, stay in registers. The lowest byte
    /// is the first.
    front: u128,
    rest: [u8; 240],
}

impl RecentBytes {
    /// By rank: the bytes up to and including that one.
    const MASKS: [u128; 16] = {
        let mut masks = [0; 16];
        let mut rank = 0;
        while rank < 16 {
            masks[rank] = u128::MAX >> (8 * (15 - rank));
            rank += 1;
        }
        masks
    };

    fn new(bytes: &[u8]) -> Self {
        let at = |rank: usize| bytes.get(rank).copied().unwrap_or(0);
        Self {
            front: u128::from_le_bytes(std::array::from_fn(at)),
            rest: std::array::from_fn(|rank| at(rank + 16)),
        }
    }

    #[inline]
    fn move_to_front(&mut self, rank: usize) -> u8 {
        if let Some(mask) = Self::MASKS.get(rank) {
            let byte = (self.front >> (8 * rank)) as u8;
            self.front = (self.front & !mask) | (self.front << 8 & mask) | u128::from(byte);
            byte
        } else {
            let byte = self.rest[rank - 16];
            self.rest.copy_within(..rank - 16, 1);
            self.rest[0] = (self.front >> 120) as u8;
            self.front = self.front << 8 | u128::from(byte);
            byte
        }
    }
}

/// After four equal bytes comes a count of further repeats.
fn expand_runs(mut block: &[u8], output_limit: usize) -> Result<Vec<u8>, Failure> {
    let mut output = Vec::with_capacity(block.len() + block.len() / 8);
    while let Some(start) = find_run(block) {
        let Some(&count) = block.get(start + 4) else {
            break;
        };
        output.extend_from_slice(&block[..start + 4]);
        output.resize(output.len() + usize::from(count), block[start]);
        if output.len() > output_limit {
            return Err(Failure::PastOutputLimit);
        }
        block = &block[start + 5..];
    }
    output.extend_from_slice(block);
    Ok(output)
}

fn find_run(bytes: &[u8]) -> Option<usize> {
    const WIDTH: usize = 16;
    let mut start = 0;
    while let Some(window) = bytes[start..].first_chunk::<{ WIDTH + 3 }>() {
        // Written so that it compiles to a few vector comparisons.
        let starts_run: [u8; WIDTH] = std::array::from_fn(|at| {
            let byte = window[at];
            u8::from((byte == window[at + 1]) & (byte == window[at + 2]) & (byte == window[at + 3]))
        });
        match u128::from_le_bytes(starts_run) {
            0 => start += WIDTH,
            found => return Some(start + found.trailing_zeros() as usize / 8),
        }
    }
    bytes[start..]
        .windows(4)
        .position(|four| four == [four[0]; 4])
        .map(|at| start + at)
}

/// bzip2's CRC is the mirror image of gzip's, for which processors have instructions.
fn checksum_of(bytes: &[u8]) -> u32 {
    let mut hasher = crc32fast::Hasher::new();
    let mut mirrored = [0; 4096];
    for piece in bytes.chunks(mirrored.len()) {
        for (to, from) in mirrored.iter_mut().zip(piece) {
            *to = from.reverse_bits();
        }
        hasher.update(&mirrored[..piece.len()]);
    }
    hasher.finalize().reverse_bits()
}
