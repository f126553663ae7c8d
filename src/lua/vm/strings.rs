//! Keeps each string once, so that equal strings are equal words.

use std::hash::BuildHasher;
use std::rc::Rc;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::pool::place_in;
use crate::lua::word::Word;

/// The mark of a string that is never collected.
const PINNED: u32 = u32::MAX;
const BYTES_PER_STRING: usize = 64;

#[derive(Default)]
pub(super) struct Strings {
    all: Vec<Entry>,
    index: HashTable<Word>,
    /// Those that may be collected. A cycle looks at no others, however much code is loaded.
    young: Vec<Word>,
    free: Vec<u32>,
    empty: Rc<[u8]>,
}

struct Entry {
    bytes: Rc<[u8]>,
    /// Of all of its bytes.
    full_hash: u32,
    mark: u32,
}

/// Lua's own hash, which looks at 32 bytes at most.
fn hash_as_key(bytes: &[u8]) -> u32 {
    let stride = (bytes.len() >> 5) + 1;
    let (mut hash, mut end) = (bytes.len() as u32, bytes.len());
    while end >= stride {
        hash ^= (hash << 5)
            .wrapping_add(hash >> 2)
            .wrapping_add(bytes[end - 1].into());
        end -= stride;
    }
    hash
}

/// The index takes its tags from the highest bits, and its places from the lowest.
fn spread(full_hash: u32) -> u64 {
    u64::from(full_hash) << 32 | u64::from(full_hash)
}

impl Strings {
    #[inline]
    pub fn bytes(&self, string: Word) -> &Rc<[u8]> {
        &self.all[string.place()].bytes
    }

    /// Also gives the bytes that it has taken, which are none for a string that was there.
    pub fn intern(&mut self, bytes: &[u8], is_pinned: bool) -> (Word, usize) {
        let (all, full_hash) = (&mut self.all, FxBuildHasher.hash_one(bytes) as u32);
        if let Some(&known) = self
            .index
            .find(spread(full_hash), |it| *all[it.place()].bytes == *bytes)
        {
            if is_pinned {
                all[known.place()].mark = PINNED;
            }
            return (known, 0);
        }
        let entry = Entry {
            bytes: bytes.into(),
            full_hash,
            mark: if is_pinned { PINNED } else { 0 },
        };
        let place = place_in(all, &mut self.free, entry);
        let string = Word::string(hash_as_key(bytes), place);
        self.index.insert_unique(spread(full_hash), string, |it| {
            spread(all[it.place()].full_hash)
        });
        self.young.extend((!is_pinned).then_some(string));
        (string, BYTES_PER_STRING + bytes.len())
    }

    pub fn free_places(&self) -> usize {
        self.free.len()
    }

    pub fn mark(&mut self, string: Word, cycle: u32) {
        let mark = &mut self.all[string.place()].mark;
        *mark = cycle.max(*mark);
    }

    /// Frees those that a cycle has not marked. Returns the bytes of the others.
    pub fn sweep(&mut self, cycle: u32) -> usize {
        let mut held = 0;
        self.young.retain(|string| {
            let entry = &mut self.all[string.place()];
            if entry.mark < cycle {
                if let Ok(indexed) = self
                    .index
                    .find_entry(spread(entry.full_hash), |it| it == string)
                {
                    indexed.remove();
                }
                entry.bytes = self.empty.clone();
                self.free.push(string.place() as u32);
            } else if entry.mark == cycle {
                held += BYTES_PER_STRING + entry.bytes.len();
            }
            entry.mark == cycle
        });
        held
    }
}
