//! Undoes the Burrows-Wheeler sort.
//!
//! The text is a chain of links scattered over megabytes, and following it waits for memory at
//! every step. So the chain is cut at regular indexes into segments, several segments are followed
//! at once, and the pieces are joined.

use std::ops::Range;

/// The most bytes that a block holds before its runs are expanded.
pub(super) const MAX_SORTED_BYTES: usize = 900_000;
const LANES: usize = 16;
const LANE_BYTES: usize = MAX_SORTED_BYTES / LANES + 1;
/// One index in this many starts a segment.
const SPACING: usize = 512;
/// A power of two, so that a mask can stand in for a bounds check.
const LINKS: usize = MAX_SORTED_BYTES.next_power_of_two();

#[derive(Clone, Default)]
struct Segment {
    bytes: Range<usize>,
    next: usize,
}

#[derive(Default)]
pub(super) struct Unsorter {
    /// The next index, above the byte.
    links: Vec<u32>,
    /// What each lane has read; after those, the segments that were finished one at a time.
    pieces: Vec<u8>,
    segments: Vec<Segment>,
}

impl Unsorter {
    /// `origin` must lie inside the block.
    pub fn unsort(&mut self, block: &mut [u8], origin: usize) {
        self.link(block);
        self.follow_segments(block.len(), origin % SPACING);
        // The chain of a text that repeats itself is a short loop, which this goes round more than
        // once.
        let mut segment = &self.segments[origin / SPACING];
        let mut rest = block;
        while !rest.is_empty() {
            let piece = &self.pieces[segment.bytes.clone()];
            let (filled, unfilled) = rest.split_at_mut(piece.len().min(rest.len()));
            filled.copy_from_slice(&piece[..filled.len()]);
            (rest, segment) = (unfilled, &self.segments[segment.next]);
        }
    }

    fn link(&mut self, block: &[u8]) {
        // Equal bytes come in runs, and each would wait for the counter that the last one wrote.
        // Four stretches with counters of their own keep the processor busy meanwhile.
        const STRETCHES: usize = 4;
        let stretch = block.len() / STRETCHES;
        let stretches: [&[u8]; STRETCHES] =
            std::array::from_fn(|number| &block[number * stretch..][..stretch]);
        let tail = stretch * STRETCHES..block.len();
        let mut slots = [[0_u32; 256]; STRETCHES];
        for at in 0..stretch {
            for (counts, bytes) in slots.iter_mut().zip(stretches) {
                counts[usize::from(bytes[at])] += 1;
            }
        }
        for &byte in &block[tail.clone()] {
            slots[STRETCHES - 1][usize::from(byte)] += 1;
        }
        let mut total = 0;
        for byte in 0..256 {
            for counts in &mut slots {
                total += std::mem::replace(&mut counts[byte], total);
            }
        }
        if self.links.is_empty() {
            self.links = vec![0; LINKS];
        }
        let links = &mut self.links[..LINKS];
        let mut place = |slots: &mut [u32; 256], index: usize, byte: u8| {
            let slot = &mut slots[usize::from(byte)];
            links[*slot as usize % LINKS] = (index as u32) << 8 | u32::from(byte);
            *slot += 1;
        };
        for at in 0..stretch {
            for (number, (slots, bytes)) in slots.iter_mut().zip(stretches).enumerate() {
                place(slots, number * stretch + at, bytes[at]);
            }
        }
        for index in tail {
            place(&mut slots[STRETCHES - 1], index, block[index]);
        }
    }

    /// Segment `n` starts at index `n * SPACING + phase`.
    fn follow_segments(&mut self, length: usize, phase: usize) {
        let count = (length - phase).div_ceil(SPACING);
        let Self {
            links,
            pieces,
            segments,
        } = self;
        let links = &links[..LINKS];
        pieces.resize(LANES * LANE_BYTES, 0);
        segments.clear();
        segments.resize(count, Segment::default());

        // For each lane: its segment, the step at which it began that, and the index that it has
        // reached.
        let mut owned: [Option<usize>; LANES] =
            std::array::from_fn(|lane| (lane < count).then_some(lane));
        let mut began = [0; LANES];
        let mut reached: [usize; LANES] = std::array::from_fn(|lane| lane * SPACING + phase);
        let mut unstarted = LANES..count;
        let mut step = 0;
        let mut all_busy = count >= LANES;
        // No index is visited twice, so the lanes stop before they are full.
        while all_busy && step < LANE_BYTES {
            let lanes = &mut pieces[..LANES * LANE_BYTES];
            for lane in 0..LANES {
                let link = links[reached[lane] % LINKS];
                lanes[lane * LANE_BYTES + step] = link as u8;
                reached[lane] = (link >> 8) as usize;
                if reached[lane] % SPACING == phase
                    && let Some(number) = owned[lane]
                {
                    let bytes = lane * LANE_BYTES + began[lane]..lane * LANE_BYTES + step + 1;
                    segments[number] = Segment {
                        bytes,
                        next: reached[lane] / SPACING,
                    };
                    owned[lane] = unstarted.next();
                    began[lane] = step + 1;
                    match owned[lane] {
                        Some(number) => reached[lane] = number * SPACING + phase,
                        None => all_busy = false,
                    }
                }
            }
            step += 1;
        }

        for lane in 0..LANES {
            let Some(number) = owned[lane] else { continue };
            let start = pieces.len();
            pieces.extend_from_within(lane * LANE_BYTES + began[lane]..lane * LANE_BYTES + step);
            let mut index = reached[lane];
            loop {
                let link = links[index % LINKS];
                pieces.push(link as u8);
                index = (link >> 8) as usize;
                if index % SPACING == phase {
                    break;
                }
            }
            segments[number] = Segment {
                bytes: start..pieces.len(),
                next: index / SPACING,
            };
        }
    }
}
