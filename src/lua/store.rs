//! Keeps compiled modules and loaded data for all threads of a wiki, so that each is made once.
//!
//! Nothing is evicted: what does not fit in memory goes to a temporary file. So no number of
//! modules makes a run load them again and again.

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_128;

use super::reads::Reads;
use crate::spill::Spill;
use crate::sync::locked;

const MAX_BYTES_IN_MEMORY: usize = 32 << 20;
/// A module can load one page under endless names. Past these, nothing more is kept.
const MAX_BYTES: u64 = 16 << 30;
const MAX_ENTRIES: usize = 500_000;

/// What came of loading a page.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Loaded<Bytes = Arc<[u8]>> {
    /// Bytecode, frozen data, or the message of an error.
    pub bytes: Bytes,
    pub is_error: bool,
    /// The steps that loading took.
    pub steps: usize,
    /// Loading it has asked about the page, so it is not for the store.
    pub is_about_page: bool,
    pub reads: Reads,
}

#[derive(Default)]
pub(crate) struct Store {
    index: Mutex<Index>,
    file: Spill,
}

#[derive(Default)]
struct Index {
    /// By the hash of the key, which may be long.
    entries: FxHashMap<u128, Loaded<Place>>,
    bytes_in_memory: usize,
    bytes: u64,
}

#[derive(Clone)]
enum Place {
    Memory(Arc<[u8]>),
    File { offset: u64, length: usize },
}

impl<Bytes> Loaded<Bytes> {
    fn with<Other>(&self, bytes: Other) -> Loaded<Other> {
        Loaded {
            bytes,
            is_error: self.is_error,
            steps: self.steps,
            is_about_page: self.is_about_page,
            reads: self.reads.clone(),
        }
    }
}

impl Store {
    pub(super) fn get(&self, key: &[u8]) -> Option<Loaded> {
        let entry = locked(&self.index).entries.get(&xxh3_128(key)).cloned()?;
        Some(entry.with(match entry.bytes {
            Place::Memory(ref bytes) => bytes.clone(),
            Place::File { offset, length } => {
                let mut bytes = vec![0; length];
                self.file.read_into(offset, &mut bytes).ok()?;
                bytes.into()
            }
        }))
    }

    /// If the file cannot be written, the page is loaded again when it is next needed.
    pub(super) fn insert(&self, key: &[u8], loaded: &Loaded) {
        let (key, length) = (xxh3_128(key), loaded.bytes.len());
        let mut index = locked(&self.index);
        let is_full = index.bytes > MAX_BYTES || index.entries.len() >= MAX_ENTRIES;
        if is_full || index.entries.contains_key(&key) {
            return;
        }
        let place = if index.bytes_in_memory + length <= MAX_BYTES_IN_MEMORY {
            index.bytes_in_memory += length;
            Place::Memory(loaded.bytes.clone())
        } else if let Ok(offset) = self.file.append(&loaded.bytes) {
            Place::File { offset, length }
        } else {
            return;
        };
        index.bytes += length as u64;
        index.entries.insert(key, loaded.with(place));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_does_not_fit_in_memory_is_still_kept() {
        let store = Store::default();
        let loaded = |number: u8| Loaded {
            bytes: vec![number; MAX_BYTES_IN_MEMORY / 3 + 1].into(),
            is_error: number == 3,
            steps: number.into(),
            ..Loaded::default()
        };
        (0..4).for_each(|number| store.insert(&[number], &loaded(number)));
        assert!((0..4).all(|number| store.get(&[number]) == Some(loaded(number))));
        assert!(store.get(&[4]).is_none());
        assert!(locked(&store.index).bytes_in_memory <= MAX_BYTES_IN_MEMORY);
    }
}
