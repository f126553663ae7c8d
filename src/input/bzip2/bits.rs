//! Reads bits, the most significant first.

/// Past the end it reads zeros, so that the hot loop need not check; ask [`Bits::overran`]
/// afterwards.
#[derive(Clone, Copy)]
pub(super) struct Bits<'a> {
    bytes: &'a [u8],
    position: usize,
}

impl<'a> Bits<'a> {
    pub fn new(bytes: &'a [u8], position: usize) -> Self {
        Self { bytes, position }
    }

    pub fn position(&self) -> usize {
        self.position
    }

    pub fn overran(&self) -> bool {
        self.position > self.bytes.len() * 8
    }

    /// At least the next 57 bits, from the top of the word down.
    #[inline]
    pub fn peek(&self) -> u64 {
        let start = self.position / 8;
        let word = match self
            .bytes
            .get(start..start + 8)
            .and_then(|bytes| bytes.first_chunk())
        {
            Some(&word) => word,
            None => padded(self.bytes, start),
        };
        u64::from_be_bytes(word) << (self.position % 8)
    }

    #[inline]
    pub fn skip(&mut self, count: usize) {
        self.position += count;
    }

    /// Takes from 1 to 57 bits.
    #[inline]
    pub fn take(&mut self, count: usize) -> u64 {
        let value = self.peek() >> (64 - count);
        self.skip(count);
        value
    }

    pub fn flag(&mut self) -> bool {
        self.take(1) == 1
    }
}

#[cold]
fn padded(bytes: &[u8], start: usize) -> [u8; 8] {
    std::array::from_fn(|index| bytes.get(start + index).copied().unwrap_or(0))
}
