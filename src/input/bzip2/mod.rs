//! Decompresses bzip2 on all threads.
//!
//! Blocks are independent, and each starts with a marker, though at any bit. The reader looks ahead
//! for markers and has the blocks there decoded in advance. That is only a guess, since the
//! marker's bits can also occur inside a block: a result is used only if it starts where the block
//! before it ended, and any other block is decoded on the spot.
//!
//! The `bzip2` crate in place of `block` makes a whole run take twice as long;
//! `docs/architecture.md` has the figures.

mod bits;
mod block;
mod huffman;
#[cfg(test)]
mod tests;
mod unsort;

use std::collections::VecDeque;
use std::io::{self, Read};
use std::sync::LazyLock;

use memchr::memmem::Finder;

use self::bits::Bits;
use self::block::{Block, Failure};
use super::jobs::OrderedJobs;

const MARKER_BITS: usize = 48;
const BLOCK_MARKER: u64 = 0x3141_5926_5359;
const END_MARKER: u64 = 0x1772_4538_5090;
/// Above the largest compressed block: 900,000 symbols of 20 bits, and their tables.
const MAX_BLOCK_BYTES: u64 = 2_400_000;
const READ_BYTES: u64 = 256 << 10;
/// Runs can swell a block to 45 MB. Such blocks are not decoded in advance, so only one is in
/// memory at a time.
const ADVANCE_OUTPUT_LIMIT: usize = 4 << 20;

/// Whether these are the first bytes of a bzip2 stream.
pub(super) fn starts_stream(head: &[u8]) -> bool {
    matches!(head, [b'B', b'Z', b'h', b'1'..=b'9', ..])
        && matches!(
            Bits::new(head, 32).take(MARKER_BITS),
            BLOCK_MARKER | END_MARKER
        )
}

/// Reads one stream, or many in a row.
pub(super) struct Reader<R> {
    input: R,
    input_ended: bool,
    input_error: Option<io::Error>,
    /// Compressed bytes, from `window_start` on.
    window: Vec<u8>,
    window_start: u64,
    /// The bit at which the next header or marker lies.
    position: u64,
    /// Of the stream's blocks so far; None between streams.
    stream_checksum: Option<u32>,
    /// The bits at which markers were seen, and no job has been started yet.
    markers: VecDeque<u64>,
    jobs: OrderedJobs<'static, Result<Block, Failure>>,
    job_starts: VecDeque<u64>,
    output: io::Cursor<Vec<u8>>,
    /// How many have begun.
    pub streams: u64,
    /// Whether something else was found to follow the last stream.
    pub has_trailing_bytes: bool,
}

impl<R: Read> Reader<R> {
    pub fn new(input: R) -> Self {
        Self {
            input,
            input_ended: false,
            input_error: None,
            window: Vec::new(),
            window_start: 0,
            position: 0,
            stream_checksum: None,
            markers: VecDeque::new(),
            jobs: OrderedJobs::new(),
            job_starts: VecDeque::new(),
            output: io::Cursor::default(),
            streams: 0,
            has_trailing_bytes: false,
        }
    }

    fn next_block(&mut self) -> io::Result<Option<Vec<u8>>> {
        loop {
            self.read_ahead(16);
            let mut bits = Bits::new(self.rest(), (self.position % 8) as usize);
            let Some(stream_checksum) = self.stream_checksum else {
                match self.rest() {
                    [] => return self.input_error.take().map_or(Ok(None), Err),
                    // Tapes and some download tools pad a file with zeros.
                    rest @ [0, ..] => {
                        self.position +=
                            8 * rest.iter().take_while(|byte| **byte == 0).count() as u64
                    }
                    [b'B', b'Z', b'h', b'1'..=b'9', ..] => {
                        self.position += 32;
                        self.streams += 1;
                        self.stream_checksum = Some(0);
                    }
                    rest if b"BZh".starts_with(rest) => {
                        return Err(self.error(Failure::NeedsMoreInput));
                    }
                    _ => self.skip_trailing_bytes()?,
                }
                continue;
            };
            let (marker, checksum) = (bits.take(MARKER_BITS), bits.take(32) as u32);
            let failure = match marker {
                _ if bits.overran() => Failure::NeedsMoreInput,
                BLOCK_MARKER => match self.decode_block() {
                    Ok(block) => {
                        self.position += block.bit_length as u64;
                        self.stream_checksum =
                            Some(stream_checksum.rotate_left(1) ^ block.checksum);
                        return Ok(Some(block.bytes));
                    }
                    Err(failure) => failure,
                },
                END_MARKER if checksum == stream_checksum => {
                    self.position = (self.position + MARKER_BITS as u64 + 32).next_multiple_of(8);
                    self.stream_checksum = None;
                    continue;
                }
                END_MARKER => Failure::WrongChecksum,
                _ => Failure::Corrupt,
            };
            return Err(self.error(failure));
        }
    }

    /// Fails if a block lies among them: then they are a stream whose header is damaged.
    fn skip_trailing_bytes(&mut self) -> io::Result<()> {
        let start = self.position;
        loop {
            let mut markers = self.markers.iter().chain(&self.job_starts);
            if self.streams == 0 || markers.any(|&marker| marker >= start) {
                self.position = start;
                return Err(self.error(Failure::Corrupt));
            }
            if self.input_ended {
                (self.position, self.has_trailing_bytes) = (self.window_end() * 8, true);
                return Ok(());
            }
            // The last bytes stay, since a marker may straddle two reads.
            let kept = self.window_end().saturating_sub(MARKER_BITS as u64 / 8);
            self.position = self.position.max(kept * 8);
            self.read_more();
        }
    }

    fn decode_block(&mut self) -> Result<Block, Failure> {
        self.start_jobs();
        while let Some(start) = self
            .job_starts
            .pop_front_if(|start| *start <= self.position)
        {
            if let Some(Ok(block)) = self.jobs.pop()
                && start == self.position
            {
                return Ok(block);
            }
        }
        self.read_ahead(MAX_BLOCK_BYTES);
        match block::decode(self.rest(), (self.position % 8) as usize, usize::MAX) {
            Err(Failure::NeedsMoreInput) if !self.input_ended => Err(Failure::Corrupt),
            result => result,
        }
    }

    fn start_jobs(&mut self) {
        while self
            .markers
            .pop_front_if(|marker| *marker < self.position)
            .is_some()
        {}
        while self.jobs.has_room() {
            let Some(&start) = self.markers.front() else {
                return;
            };
            while self.markers.len() < 2
                && !self.input_ended
                && self.window_end() < start / 8 + MAX_BLOCK_BYTES
            {
                self.read_more();
            }
            self.markers.pop_front();
            let end = self
                .markers
                .front()
                .map_or(self.window_end(), |next| next.div_ceil(8));
            let input = self.window
                [(start / 8 - self.window_start) as usize..(end - self.window_start) as usize]
                .to_vec();
            self.job_starts.push_back(start);
            if let Some(task) = self
                .jobs
                .push(move || block::decode(&input, (start % 8) as usize, ADVANCE_OUTPUT_LIMIT))
            {
                rayon::spawn(task);
            }
        }
    }

    /// The window from the byte that holds `position`.
    fn rest(&self) -> &[u8] {
        &self.window[(self.position / 8 - self.window_start) as usize..]
    }

    fn window_end(&self) -> u64 {
        self.window_start + self.window.len() as u64
    }

    fn read_ahead(&mut self, bytes: u64) {
        while !self.input_ended && (self.rest().len() as u64) < bytes {
            self.read_more();
        }
    }

    fn read_more(&mut self) {
        let used = self.window.len() - self.rest().len();
        if used > self.window.len() / 2 {
            self.window.drain(..used);
            self.window_start += used as u64;
        }
        // A marker may straddle two reads.
        let search_start = self.window.len().saturating_sub(MARKER_BITS / 8);
        let result = self
            .input
            .by_ref()
            .take(READ_BYTES)
            .read_to_end(&mut self.window);
        self.input_ended = !matches!(result, Ok(count) if count as u64 == READ_BYTES);
        self.input_error = result.err();
        let base = (self.window_start + search_start as u64) * 8;
        let first_new = self
            .markers
            .back()
            .or(self.job_starts.back())
            .map_or(0, |last| last + 1)
            .max(self.position);
        let found = find_markers(&self.window[search_start..])
            .into_iter()
            .map(|bit| base + bit as u64);
        self.markers
            .extend(found.filter(|&marker| marker >= first_new));
    }

    fn error(&mut self, failure: Failure) -> io::Error {
        let byte = self.position / 8;
        let message = match failure {
            Failure::NeedsMoreInput => match self.input_error.take() {
                Some(error) => return error,
                None => format!("the bzip2 data is cut off at byte {}", self.window_end()),
            },
            Failure::WrongChecksum => format!("the bzip2 data at byte {byte} fails its checksum"),
            Failure::Randomised => {
                format!(
                    "the bzip2 block at byte {byte} is corrupt, or in the format of bzip2 0.9.0"
                )
            }
            Failure::Corrupt | Failure::PastOutputLimit => {
                format!("the bzip2 data at byte {byte} is corrupt")
            }
        };
        io::Error::new(io::ErrorKind::InvalidData, message)
    }
}

impl<R: Read> Read for Reader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.output.position() == self.output.get_ref().len() as u64 {
            match self.next_block()? {
                Some(bytes) => self.output = io::Cursor::new(bytes),
                None => break,
            }
        }
        self.output.read(buffer)
    }
}

/// The bits at which the block marker occurs, in order.
fn find_markers(bytes: &[u8]) -> Vec<usize> {
    // At each of the eight alignments, the five bytes after the first are wholly the marker's.
    static FINDERS: LazyLock<[Finder<'static>; 8]> = LazyLock::new(|| {
        std::array::from_fn(|shift| {
            Finder::new(&(BLOCK_MARKER << (16 - shift)).to_be_bytes()[1..6]).into_owned()
        })
    });
    let mut markers = Vec::new();
    for (shift, finder) in FINDERS.iter().enumerate() {
        let starts = finder
            .find_iter(bytes)
            .filter_map(|second| Some(second.checked_sub(1)? * 8 + shift));
        markers.extend(
            starts.filter(|&start| Bits::new(bytes, start).take(MARKER_BITS) == BLOCK_MARKER),
        );
    }
    markers.sort_unstable();
    markers
}
