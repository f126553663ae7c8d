//! Cuts an export into chunks that can be parsed apart from each other.

use std::io::{self, Read};
use std::ops::Range;

use memchr::{memmem, memrchr, memrchr_iter};

use crate::input::xml::tags::{Kind, Section, Tag, section_at};

/// What lies at an edge of a chunk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Edge {
    /// The start or the end of the input.
    Input,
    Page,
    /// A page with a long history spans many chunks.
    Revision,
    /// Nothing in particular: an element was too large to hold.
    Torn,
}

pub(super) struct Chunk {
    /// Longer than the chunk, and kept so, to be filled again without being cleared.
    pub buffer: Vec<u8>,
    length: usize,
    /// In the input.
    pub offset: u64,
    pub start: Edge,
    pub end: Edge,
}

impl Chunk {
    pub fn bytes(&self) -> &[u8] {
        &self.buffer[..self.length]
    }
}

#[derive(Clone, Copy)]
pub(super) struct Sizes {
    pub usual: usize,
    pub largest: usize,
}

pub(super) struct Chunks<R> {
    reader: R,
    sizes: Sizes,
    /// Read, but after the last cut.
    carried: Vec<u8>,
    offset: u64,
    /// None after the last chunk.
    next_start: Option<Edge>,
    spare_buffers: Vec<Vec<u8>>,
    /// Why the input ended early.
    pub error: Option<io::Error>,
}

impl<R: Read> Chunks<R> {
    pub fn new(reader: R, sizes: Sizes) -> Self {
        let next_start = Some(Edge::Input);
        Self {
            reader,
            sizes,
            carried: Vec::new(),
            offset: 0,
            next_start,
            spare_buffers: Vec::new(),
            error: None,
        }
    }

    pub fn recycle(&mut self, buffer: Vec<u8>) {
        if buffer.len() <= 2 * self.sizes.usual {
            self.spare_buffers.push(buffer);
        }
    }

    /// Reads until `buffer` holds `wanted` bytes or the input ends, and returns how many it holds.
    fn fill(&mut self, buffer: &mut Vec<u8>, mut length: usize, wanted: usize) -> usize {
        while length < wanted {
            // Growing by steps spares a small export the cost of clearing a large buffer.
            if length == buffer.len() {
                buffer.resize((length * 4).max(16 << 10).min(wanted), 0);
            }
            let end = buffer.len().min(wanted);
            match self.reader.read(&mut buffer[length..end]) {
                Ok(0) => break,
                Ok(count) => length += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => {
                    self.error = Some(error);
                    break;
                }
            }
        }
        length
    }
}

impl<R: Read> Iterator for Chunks<R> {
    type Item = Chunk;

    fn next(&mut self) -> Option<Chunk> {
        let start = self.next_start.take()?;
        let mut buffer = self.spare_buffers.pop().unwrap_or_default();
        let mut filled = self.carried.len();
        buffer.resize(buffer.len().max(filled), 0);
        buffer[..filled].copy_from_slice(&self.carried);
        let mut wanted = self.sizes.usual.max(2 * filled).min(self.sizes.largest);
        let (length, end) = loop {
            filled = self.fill(&mut buffer, filled, wanted);
            if filled < wanted {
                break (filled, Edge::Input);
            }
            let is_full = wanted == self.sizes.largest;
            match last_cut(&buffer[..filled], is_full) {
                Some(cut) => break cut,
                None if is_full => break (tear(&buffer[..filled]), Edge::Torn),
                None => wanted = (2 * wanted).min(self.sizes.largest),
            }
        };
        self.carried.clear();
        self.carried.extend_from_slice(&buffer[length..filled]);
        self.next_start = (end != Edge::Input).then_some(end);
        let offset = self.offset;
        self.offset += length as u64;
        Some(Chunk {
            buffer,
            length,
            offset,
            start,
            end,
        })
    }
}

/// The start of the last page, or else of the last revision, that is not at the very start.
fn last_cut(bytes: &[u8], is_full: bool) -> Option<(usize, Edge)> {
    let mut sections: Vec<Range<usize>> = Vec::new();
    let mut horizon = bytes.len();
    for start in memmem::find_iter(bytes, b"<!") {
        if sections
            .last()
            .is_some_and(|section| section.contains(&start))
        {
            continue;
        }
        match section_at(bytes, start) {
            Some(Section::EndsAt(end)) => sections.push(start..end),
            Some(Section::Unclosed) => {
                // It may close in what is read next. With no room for more, it is taken for damage.
                horizon = if is_full { horizon } else { start };
                break;
            }
            Some(Section::Malformed) | None => {}
        }
    }
    let mut revision = None;
    for start in memrchr_iter(b'<', &bytes[..horizon]).filter(|&start| start > 0) {
        while sections.pop_if(|section| section.start > start).is_some() {}
        match Tag::at(bytes, start) {
            _ if sections
                .last()
                .is_some_and(|section| section.contains(&start)) => {}
            Ok(tag) if tag.is(Kind::Open, "page") => return Some((start, Edge::Page)),
            Ok(tag) if tag.is(Kind::Open, "revision") => {
                revision = revision.or(Some((start, Edge::Revision)))
            }
            _ => {}
        }
    }
    revision
}

/// A place near the end that is not inside a tag.
fn tear(bytes: &[u8]) -> usize {
    let near_end = bytes.len() - bytes.len().min(128) / 2;
    memrchr(b'<', &bytes[near_end..]).map_or(bytes.len(), |start| near_end + start)
}
