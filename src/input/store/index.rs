//! Finds records by the hash of their title, with a sixteenth of a byte in memory for each page.
//!
//! Entries are sorted by hash in the spool. They are sorted in runs first; then each range of
//! hashes is gathered from all the runs and sorted by itself, so that neither step holds them all.

use std::io;

use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::{Extent, Spool};
use crate::wiki::Title;

const ENTRY_BYTES: usize = 16;
/// How many entries a lookup reads.
const BLOCK_ENTRIES: usize = 128;
const PARTITIONS: usize = 128;

/// Where a record lies. The greater is the later in the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::input) struct Address {
    pub batch: u32,
    pub offset: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::input) struct Entry {
    hash: u64,
    address: Address,
}

impl Entry {
    pub fn new(title: &Title, address: Address) -> Self {
        Self {
            hash: hash(title),
            address,
        }
    }

    fn write_all(entries: &[Self], spool: &Spool) -> io::Result<Extent> {
        let packed = |entry: &Self| {
            u128::from(entry.hash) << 64
                | u128::from(entry.address.batch) << 32
                | u128::from(entry.address.offset)
        };
        spool.append(
            entries
                .iter()
                .map(|entry| packed(entry).to_le_bytes())
                .collect::<Vec<_>>()
                .as_flattened(),
        )
    }

    fn read_all(bytes: &[u8]) -> impl Iterator<Item = Self> {
        bytes.as_chunks::<ENTRY_BYTES>().0.iter().map(|&bytes| {
            let packed = u128::from_le_bytes(bytes);
            Self {
                hash: (packed >> 64) as u64,
                address: Address {
                    batch: (packed >> 32) as u32,
                    offset: packed as u32,
                },
            }
        })
    }
}

fn hash(title: &Title) -> u64 {
    xxh3_64_with_seed(title.text.as_bytes(), title.namespace as u64)
}

fn partition_of(hash: u64) -> usize {
    (hash >> (64 - PARTITIONS.ilog2())) as usize
}

/// Some entries, sorted.
pub(in crate::input) struct Run {
    extent: Extent,
    /// The entry at which each partition starts, and the end of the last.
    bounds: Vec<u32>,
}

impl Run {
    pub fn write(mut entries: Vec<Entry>, spool: &Spool) -> io::Result<Self> {
        entries.sort_unstable_by_key(|entry| entry.hash);
        let start_of = |partition| {
            entries.partition_point(|entry| partition_of(entry.hash) < partition) as u32
        };
        Ok(Self {
            bounds: (0..=PARTITIONS).map(start_of).collect(),
            extent: Entry::write_all(&entries, spool)?,
        })
    }

    fn partition(&self, number: usize) -> Extent {
        let [start, end] =
            [number, number + 1].map(|number| self.bounds[number] as usize * ENTRY_BYTES);
        self.extent.part(start, end - start)
    }
}

struct Partition {
    extent: Extent,
    /// The first hash of each block.
    fences: Vec<u64>,
}

#[derive(Default)]
pub(in crate::input) struct Index {
    partitions: Vec<Partition>,
    /// Records that lost to another of the same title, sorted.
    superseded: Vec<Address>,
}

impl Index {
    /// `losers` is given the records that share a hash, in input order, and returns those that are
    /// superseded.
    pub fn build(
        runs: &[Run],
        spool: &Spool,
        losers: impl Fn(&[Address]) -> io::Result<Vec<Address>> + Sync,
    ) -> io::Result<Self> {
        let build_partition = |number| {
            let mut entries = Vec::new();
            for run in runs {
                entries.extend(Entry::read_all(&spool.read(run.partition(number))?));
            }
            entries.sort_unstable();
            let mut superseded = Vec::new();
            for rivals in entries
                .chunk_by(|one, other| one.hash == other.hash)
                .filter(|rivals| rivals.len() > 1)
            {
                superseded.extend(losers(
                    &rivals.iter().map(|entry| entry.address).collect::<Vec<_>>(),
                )?);
            }
            superseded.sort_unstable();
            entries.retain(|entry| superseded.binary_search(&entry.address).is_err());
            let fences = entries
                .iter()
                .step_by(BLOCK_ENTRIES)
                .map(|entry| entry.hash)
                .collect();
            Ok((
                Partition {
                    extent: Entry::write_all(&entries, spool)?,
                    fences,
                },
                superseded,
            ))
        };
        let (partitions, superseded): (Vec<_>, Vec<_>) = (0..PARTITIONS)
            .into_par_iter()
            .map(build_partition)
            .collect::<io::Result<_>>()?;
        let mut superseded = superseded.concat();
        superseded.par_sort_unstable();
        Ok(Self {
            partitions,
            superseded,
        })
    }

    pub fn is_superseded(&self, address: Address) -> bool {
        self.superseded.binary_search(&address).is_ok()
    }

    /// The records whose title has the same hash as this one.
    pub fn candidates(&self, title: &Title, spool: &Spool) -> io::Result<Vec<Address>> {
        let hash = hash(title);
        let Some(Partition { extent, fences }) = self.partitions.get(partition_of(hash)) else {
            return Ok(Vec::new());
        };
        let first_block = fences
            .partition_point(|&fence| fence < hash)
            .saturating_sub(1);
        let end_block = fences.partition_point(|&fence| fence <= hash);
        let [start, end] = [first_block, end_block]
            .map(|block| extent.length.min(block * BLOCK_ENTRIES * ENTRY_BYTES));
        let bytes = spool.read(extent.part(start, end - start))?;
        Ok(Entry::read_all(&bytes)
            .filter(|entry| entry.hash == hash)
            .map(|entry| entry.address)
            .collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_each_title_and_drops_the_losers() {
        let spool = Spool::new();
        let title = |number: u32| Title {
            namespace: 0,
            text: number.to_string(),
        };
        let run = |batch, numbers: std::ops::Range<u32>| {
            Run::write(
                numbers
                    .map(|offset| Entry::new(&title(offset), Address { batch, offset }))
                    .collect(),
                &spool,
            )
            .unwrap()
        };
        let runs = [run(0, 0..30_000), run(1, 29_000..60_000)];
        let index = Index::build(&runs, &spool, |rivals| Ok(vec![rivals[0]])).unwrap();
        for offset in 0..60_000 {
            let address = Address {
                batch: u32::from(offset >= 29_000),
                offset,
            };
            assert_eq!(index.candidates(&title(offset), &spool).unwrap(), [address]);
        }
        assert_eq!(index.candidates(&title(60_000), &spool).unwrap(), []);
        assert!(index.is_superseded(Address {
            batch: 0,
            offset: 29_000
        }));
    }
}
