//! Bytes that many threads append to and read back: in memory at first, then in a temporary file.

use std::fs::File;
use std::io;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{OnceLock, PoisonError, RwLock};

/// A small wiki never touches the disk.
const MEMORY_BYTES: usize = 16 << 20;
/// Offsets from here on lie in the file. The gap keeps any extent in memory far from any in the
/// file.
const FILE_START: u64 = 1 << 62;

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
    file: OnceLock<io::Result<File>>,
    file_length: AtomicU64,
}

impl Spool {
    pub fn new() -> Self {
        Self {
            memory: RwLock::new(Vec::with_capacity(MEMORY_BYTES)),
            file: OnceLock::new(),
            file_length: 0.into(),
        }
    }

    pub fn append(&self, bytes: &[u8]) -> io::Result<Extent> {
        let length = bytes.len();
        {
            let mut memory = self.memory.write().unwrap_or_else(PoisonError::into_inner);
            if memory.len() + length <= MEMORY_BYTES {
                let offset = memory.len() as u64;
                memory.extend_from_slice(bytes);
                return Ok(Extent { offset, length });
            }
        }
        let offset = self.file_length.fetch_add(length as u64, Ordering::Relaxed);
        write_at(self.file()?, bytes, offset).map_err(|error| temporary_file_error(&error))?;
        Ok(Extent {
            offset: FILE_START + offset,
            length,
        })
    }

    pub fn read_into(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        if let Some(offset) = offset.checked_sub(FILE_START) {
            return read_at(self.file()?, buffer, offset)
                .map_err(|error| temporary_file_error(&error));
        }
        let memory = self.memory.read().unwrap_or_else(PoisonError::into_inner);
        io::Read::read_exact(
            &mut memory.get(offset as usize..).unwrap_or_default(),
            buffer,
        )
    }

    pub fn read(&self, extent: Extent) -> io::Result<Vec<u8>> {
        let mut bytes = vec![0; extent.length];
        self.read_into(extent.offset, &mut bytes).map(|()| bytes)
    }

    fn file(&self) -> io::Result<&File> {
        self.file
            .get_or_init(temporary_file)
            .as_ref()
            .map_err(|error| io::Error::new(error.kind(), error.to_string()))
    }
}

/// A file with no name, which the system removes however the process ends.
pub(in crate::input) fn temporary_file() -> io::Result<File> {
    tempfile::tempfile().map_err(|error| temporary_file_error(&error))
}

pub(in crate::input) fn temporary_file_error(error: &io::Error) -> io::Error {
    let folder = std::env::temp_dir();
    io::Error::other(format!(
        "cannot keep a temporary file in {}: {error}; set TMPDIR to a folder with room for the \
         unpacked text",
        folder.display()
    ))
}

#[cfg(unix)]
pub(super) fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<()> {
    std::os::unix::fs::FileExt::read_exact_at(file, buffer, offset)
}

#[cfg(unix)]
fn write_at(file: &File, bytes: &[u8], offset: u64) -> io::Result<()> {
    std::os::unix::fs::FileExt::write_all_at(file, bytes, offset)
}

/// Elsewhere a file has one cursor for all threads.
#[cfg(not(unix))]
fn at_offset(
    mut file: &File,
    offset: u64,
    act: impl FnOnce(&File) -> io::Result<()>,
) -> io::Result<()> {
    static CURSOR: std::sync::Mutex<()> = std::sync::Mutex::new(());
    let _held = CURSOR.lock().unwrap_or_else(PoisonError::into_inner);
    io::Seek::seek(&mut file, io::SeekFrom::Start(offset))?;
    act(file)
}

#[cfg(not(unix))]
pub(super) fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<()> {
    at_offset(file, offset, |mut file| {
        io::Read::read_exact(&mut file, buffer)
    })
}

#[cfg(not(unix))]
fn write_at(file: &File, bytes: &[u8], offset: u64) -> io::Result<()> {
    at_offset(file, offset, |mut file| {
        io::Write::write_all(&mut file, bytes)
    })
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
