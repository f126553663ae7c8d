//! A temporary file that many threads append to and read from.

use std::fs::File;
use std::io;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

/// The file is made when it is first needed.
#[derive(Default)]
pub(crate) struct Spill {
    file: OnceLock<io::Result<File>>,
    length: AtomicU64,
}

impl Spill {
    /// Returns the offset.
    pub fn append(&self, bytes: &[u8]) -> io::Result<u64> {
        let offset = self.length.fetch_add(bytes.len() as u64, Ordering::Relaxed);
        write_at(self.file()?, bytes, offset).map_err(|error| temporary_file_error(&error))?;
        Ok(offset)
    }

    pub fn read_into(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        read_at(self.file()?, buffer, offset).map_err(|error| temporary_file_error(&error))
    }

    fn file(&self) -> io::Result<&File> {
        let file = self.file.get_or_init(temporary_file).as_ref();
        file.map_err(|error| io::Error::new(error.kind(), error.to_string()))
    }
}

/// A file with no name, which the system removes however the process ends.
pub(crate) fn temporary_file() -> io::Result<File> {
    tempfile::tempfile().map_err(|error| temporary_file_error(&error))
}

pub(crate) fn temporary_file_error(error: &io::Error) -> io::Error {
    let folder = std::env::temp_dir();
    let variable = if cfg!(windows) { "TMP" } else { "TMPDIR" };
    io::Error::other(format!(
        "cannot keep a temporary file in {}: {error}; set {variable} to a folder with more room",
        folder.display()
    ))
}

#[cfg(unix)]
pub(crate) fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<()> {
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
    let _held = crate::sync::locked(&CURSOR);
    io::Seek::seek(&mut file, io::SeekFrom::Start(offset))?;
    act(file)
}

#[cfg(not(unix))]
pub(crate) fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<()> {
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
