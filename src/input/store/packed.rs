//! Texts in a temporary file, compressed in frames that can be read by themselves.

use std::cell::RefCell;
use std::io;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{PoisonError, RwLock};

use zstd::bulk::{Compressor, Decompressor};

use crate::spill::Spill;

/// The quickest that keeps real pages well under 40% of their size.
const LEVEL: i32 = 2;
/// A batch of pages alternates between a frame of articles and one of templates, and templates are
/// looked up in between.
const FRAMES_AT_HAND: usize = 4;

/// How a text will be read again.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::input) enum Access {
    InOrder,
    ByTitle,
}

impl Access {
    /// Larger frames pack better, but each is unpacked whole.
    fn frame_bytes(self) -> usize {
        match self {
            Self::InOrder => 512 << 10,
            Self::ByTitle => 16 << 10,
        }
    }
}

#[derive(Clone, Copy)]
struct Frame {
    /// Among the unpacked texts.
    start: u64,
    length: u32,
    offset_in_file: u64,
    packed_length: u32,
}

pub(super) struct Packed {
    file: Spill,
    /// In order, with no gaps.
    frames: RwLock<Vec<Frame>>,
    /// Tells this one's frames from those of others.
    serial: u64,
}

/// What a thread keeps between calls.
#[derive(Default)]
struct Workbench {
    compressor: Option<Compressor<'static>>,
    decompressor: Decompressor<'static>,
    packed: Vec<u8>,
    /// Each with its owner's serial and its start. The last is the one most lately used.
    unpacked: Vec<((u64, u64), Vec<u8>)>,
}

thread_local! {
    static WORKBENCH: RefCell<Workbench> = RefCell::default();
}

impl Packed {
    pub fn new() -> Self {
        static SERIAL: AtomicU64 = AtomicU64::new(0);
        Self {
            file: Spill::default(),
            frames: RwLock::default(),
            serial: SERIAL.fetch_add(1, Ordering::Relaxed),
        }
    }

    /// Returns the offset to read them at.
    pub fn append(&self, bytes: &[u8], access: Access) -> io::Result<u64> {
        let count = bytes.len().div_ceil(access.frame_bytes());
        let even_length = bytes.len().div_ceil(count.max(1)).max(1);
        let written = bytes.chunks(even_length).map(|part| self.write_frame(part));
        let written: Vec<Frame> = written.collect::<io::Result<_>>()?;

        let mut frames = self.frames.write().unwrap_or_else(PoisonError::into_inner);
        let first = frames.last().map_or(0, Frame::end);
        let mut start = first;
        for frame in written {
            frames.push(Frame { start, ..frame });
            start += u64::from(frame.length);
        }
        Ok(first)
    }

    fn write_frame(&self, bytes: &[u8]) -> io::Result<Frame> {
        WORKBENCH.with_borrow_mut(|bench| {
            let compressor = match &mut bench.compressor {
                Some(compressor) => compressor,
                none => none.insert(Compressor::new(LEVEL)?),
            };
            bench.packed.clear();
            bench
                .packed
                .reserve(zstd::zstd_safe::compress_bound(bytes.len()));
            compressor.compress_to_buffer(bytes, &mut bench.packed)?;
            Ok(Frame {
                start: 0,
                length: bytes.len() as u32,
                offset_in_file: self.file.append(&bench.packed)?,
                packed_length: bench.packed.len() as u32,
            })
        })
    }

    pub fn read_into(&self, mut offset: u64, mut buffer: &mut [u8]) -> io::Result<()> {
        while !buffer.is_empty() {
            let frame = self.frame_at(offset).ok_or(io::ErrorKind::UnexpectedEof)?;
            let copied = WORKBENCH.with_borrow_mut(|bench| {
                let unpacked = self.unpack(frame, bench)?;
                let mut rest = unpacked
                    .get((offset - frame.start) as usize..)
                    .unwrap_or_default();
                io::Read::read(&mut rest, buffer)
            })?;
            if copied == 0 {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
            (offset, buffer) = (offset + copied as u64, &mut buffer[copied..]);
        }
        Ok(())
    }

    fn frame_at(&self, offset: u64) -> Option<Frame> {
        let frames = self.frames.read().unwrap_or_else(PoisonError::into_inner);
        frames
            .get(frames.partition_point(|frame| frame.end() <= offset))
            .copied()
    }

    fn unpack<'b>(&self, frame: Frame, bench: &'b mut Workbench) -> io::Result<&'b [u8]> {
        let key = (self.serial, frame.start);
        let text = match bench.unpacked.iter().position(|(kept, _)| *kept == key) {
            Some(place) => bench.unpacked.remove(place).1,
            None => {
                let is_full = bench.unpacked.len() == FRAMES_AT_HAND;
                let mut text = if is_full {
                    bench.unpacked.remove(0).1
                } else {
                    Vec::new()
                };
                text.clear();
                text.reserve(frame.length as usize);
                bench.packed.resize(frame.packed_length as usize, 0);
                self.file
                    .read_into(frame.offset_in_file, &mut bench.packed)?;
                bench
                    .decompressor
                    .decompress_to_buffer(&bench.packed, &mut text)?;
                text
            }
        };
        bench.unpacked.push((key, text));
        Ok(bench.unpacked.last().map_or(&[], |(_, text)| text))
    }
}

impl Frame {
    fn end(&self) -> u64 {
        self.start + u64::from(self.length)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_stretch_reads_back_and_the_file_is_small() {
        let mut random = fastrand::Rng::with_seed(1);
        let (packed, mut all) = (Packed::new(), Vec::new());
        for (words, access) in [
            (0, Access::InOrder),
            (300_000, Access::InOrder),
            (20_000, Access::ByTitle),
            (1, Access::ByTitle),
        ] {
            let text: String = (0..words)
                .map(|_| ["mill ", "river ", "ford "][random.usize(..3)])
                .collect();
            assert_eq!(
                packed.append(text.as_bytes(), access).unwrap(),
                all.len() as u64
            );
            all.extend(text.bytes());
        }
        for _ in 0..50 {
            let start = random.usize(..all.len());
            let mut buffer = vec![0; random.usize(..=all.len() - start)];
            packed.read_into(start as u64, &mut buffer).unwrap();
            assert!(buffer == all[start..start + buffer.len()]);
        }
        assert!(packed.read_into(all.len() as u64, &mut [0]).is_err());
        assert!(packed.file.append(&[]).unwrap() < all.len() as u64 / 4);
    }
}
