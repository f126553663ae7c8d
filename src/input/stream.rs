//! Readers that look ahead, and that count.

use std::io::{self, Read, Seek, SeekFrom};

use super::Progress;

/// Enough to get past the comments and the document type that may come before an export's first
/// tag.
const HEAD_BYTES: u64 = 32 << 10;

/// A reader whose first bytes can be looked at. An error among them waits until reading gets that
/// far.
pub(super) struct Peeked<R> {
    head: io::Cursor<Vec<u8>>,
    error: Option<io::Error>,
    /// None if the head is all there is.
    rest: Option<R>,
}

impl<R: Read> Peeked<R> {
    pub fn new(mut reader: R) -> Self {
        let mut head = Vec::with_capacity(HEAD_BYTES as usize / 4);
        let error = reader
            .by_ref()
            .take(HEAD_BYTES)
            .read_to_end(&mut head)
            .err();
        let rest = (error.is_none() && head.len() as u64 == HEAD_BYTES).then_some(reader);
        Self {
            head: io::Cursor::new(head),
            error,
            rest,
        }
    }

    pub fn head(&self) -> &[u8] {
        self.head.get_ref()
    }

    /// Passes over bytes of the head.
    pub fn skip(&mut self, count: usize) {
        self.head.set_position(count as u64);
    }

    pub fn take_error(&mut self) -> Option<io::Error> {
        self.error.take()
    }
}

impl<R: Read> Read for Peeked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match (self.head.read(buffer)?, &mut self.rest) {
            (0, Some(rest)) => rest.read(buffer),
            (0, None) if !buffer.is_empty() => self.error.take().map_or(Ok(0), Err),
            (count, _) => Ok(count),
        }
    }
}

/// Reports the bytes read. A file of known size counts as exactly that, however much is skipped or
/// read twice.
pub(super) struct Counted<'a, R> {
    reader: R,
    unreported: Option<u64>,
    progress: &'a dyn Progress,
}

impl<'a, R> Counted<'a, R> {
    pub fn new(reader: R, size: Option<u64>, progress: &'a dyn Progress) -> Self {
        Self {
            reader,
            unreported: size,
            progress,
        }
    }
}

impl<R: Read> Read for Counted<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        let reported = self.unreported.unwrap_or(u64::MAX).min(count as u64);
        self.unreported = self.unreported.map(|unreported| unreported - reported);
        self.progress.advance(reported, 0);
        Ok(count)
    }
}

impl<R: Seek> Seek for Counted<'_, R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.reader.seek(to)
    }
}

impl<R> Drop for Counted<'_, R> {
    fn drop(&mut self) {
        self.progress.advance(self.unreported.unwrap_or(0), 0);
    }
}

/// Names a decompressor in its errors.
pub(super) struct Decompressed<R> {
    format: &'static str,
    reader: R,
    longest_read: usize,
}

impl<R> Decompressed<R> {
    pub fn new(format: &'static str, reader: R) -> Self {
        Self {
            format,
            reader,
            longest_read: 32 << 10,
        }
    }

    /// For a decompressor that, when it fails, drops what it had decoded in the same call.
    pub fn in_small_steps(self) -> Self {
        Self {
            longest_read: 256,
            ..self
        }
    }
}

impl<R: Read> Read for Decompressed<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(self.longest_read);
        self.reader.read(&mut buffer[..length]).map_err(|error| {
            let message = match error.kind() {
                io::ErrorKind::Interrupted => return error,
                io::ErrorKind::UnexpectedEof => format!("the {} data is cut off", self.format),
                _ => format!("the {} data cannot be read: {error}", self.format),
            };
            io::Error::new(io::ErrorKind::InvalidData, message)
        })
    }
}
