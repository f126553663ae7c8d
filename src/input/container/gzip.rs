//! Reads gzip members in a row, up to whatever follows the last.

use std::io::{self, BufRead, Read};

use flate2::bufread::GzDecoder;

const FIRST_BYTE: u8 = 0x1F;

pub(super) struct Reader<R> {
    /// None after the last.
    member: Option<GzDecoder<R>>,
    /// Whether something other than padding follows the last member.
    pub has_trailing_bytes: bool,
}

impl<R: BufRead> Reader<R> {
    pub fn new(input: R) -> Self {
        Self {
            member: Some(GzDecoder::new(input)),
            has_trailing_bytes: false,
        }
    }

    fn start_next_member(&mut self, mut input: R) -> io::Result<()> {
        loop {
            match input.fill_buf()? {
                [] => return Ok(()),
                [FIRST_BYTE, ..] => {
                    self.member = Some(GzDecoder::new(input));
                    return Ok(());
                }
                [0, ..] => input.consume(1),
                _ => {
                    self.has_trailing_bytes = true;
                    return Ok(());
                }
            }
        }
    }
}

impl<R: BufRead> Read for Reader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            if let Some(ended) = self.member.take() {
                self.start_next_member(ended.into_inner())?;
            }
        }
        Ok(0)
    }
}
