//! Bytes that many threads append to and read back: in memory at first, then in temporary files.

use std::io;
use std::sync::{PoisonError, RwLock};

use super::packed::{Access, Packed};
use crate::spill::Spill;

/// A small wiki never touches the disk.
const MEMORY_BYTES: usize = 16 << 20;
/// Offsets from here on lie in the one file or the other. The gaps keep their extents far apart.
const FILE_START: u64 = 1 << 61;
const PACKED_START: u64 = 1 << 62;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::input) struct Extent {
    pub offset: u64,
    pub length: usize,
}

impl Extent {
    pub fn end(self) -> u64 {
        self.offset + self.length as u64
    }

    pub fn part(self, start: usize, length: usize) -> Self {
        Self {
            offset: self.offset + start as u64,
            length,
        }
    }
}

pub(in crate::input) struct Spool {
    memory: RwLock<Vec<u8>>,
    file: Spill,
    packed: Packed,
}

impl Spool {
    pub fn new() -> Self {
        Self {
            memory: RwLock::new(Vec::with_capacity(MEMORY_BYTES)),
            file: Spill::default(),
            packed: Packed::new(),
        }
    }

    pub fn append(&self, bytes: &[u8]) -> io::Result<Extent> {
        let offset = match self.append_in_memory(bytes) {
            Some(offset) => offset,
            None => FILE_START + self.file.append(bytes)?,
        };
        Ok(Extent {
            offset,
            length: bytes.len(),
        })
    }

    /// For the texts of many pages, which are worth compressing. Returns their offset.
    pub fn append_texts(&self, bytes: &[u8], access: Access) -> io::Result<u64> {
        match self.append_in_memory(bytes) {
            Some(offset) => Ok(offset),
            None => Ok(PACKED_START + self.packed.append(bytes, access)?),
        }
    }

    fn append_in_memory(&self, bytes: &[u8]) -> Option<u64> {
        let mut memory = self.memory.write().unwrap_or_else(PoisonError::into_inner);
        let offset = memory.len();
        (offset + bytes.len() <= MEMORY_BYTES).then(|| {
            memory.extend_from_slice(bytes);
            offset as u64
        })
    }

    pub fn read_into(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        match offset {
            PACKED_START.. => self.packed.read_into(offset - PACKED_START, buffer),
            FILE_START.. => self.file.read_into(offset - FILE_START, buffer),
            _ => {
                let memory = self.memory.read().unwrap_or_else(PoisonError::into_inner);
                io::Read::read_exact(
                    &mut memory.get(offset as usize..).unwrap_or_default(),
                    buffer,
                )
            }
        }
    }

    pub fn read(&self, extent: Extent) -> io::Result<Vec<u8>> {
        let mut bytes = vec![0; extent.length];
        self.read_into(extent.offset, &mut bytes).map(|()| bytes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_back_from_memory_and_from_the_file() {
        let spool = Spool::new();
        let pieces = [
            vec![1; 10],
            vec![2; MEMORY_BYTES],
            vec![3; 10],
            vec![4; MEMORY_BYTES],
        ];
        let extents = pieces.each_ref().map(|piece| spool.append(piece).unwrap());
        assert_eq!(
            extents.map(|extent| extent.offset >= FILE_START),
            [false, true, false, true]
        );
        assert!(extents.map(|extent| spool.read(extent).unwrap()) == pieces);
    }
}
