//! The memos that one run leaves to the next.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::ending::Ending;
use super::question::Question;
use super::reads::Read;
use super::trace::{Move, Record, Situation};
use crate::sync::locked;

/// What the calls of one wiki may take, packed.
pub(crate) const MAX_SAVED_BYTES: usize = 128 << 20;
const BYTES_PER_QUESTION: usize = 64;
const BYTES_PER_EXCHANGE: usize = 24;
/// No call returns more.
const LONGEST_ENDING: usize = 256 << 20;

#[derive(Default)]
pub(crate) struct Saved {
    earlier: Calls,
    /// For each situation, an earlier call that was in it, and how many questions that had asked.
    situations: FxHashMap<Situation, (u32, u32)>,
    are_used: Vec<AtomicBool>,
    new: Mutex<Calls>,
}

/// Each read and each question is there once, and calls have their numbers.
#[derive(Default, Deserialize, Serialize)]
struct Calls {
    reads: IndexSet<Read, FxBuildHasher>,
    questions: IndexSet<Arc<Question>, FxBuildHasher>,
    all: Vec<Call>,
    #[serde(skip)]
    ends: FxHashSet<Situation>,
    #[serde(skip)]
    bytes: usize,
}

#[derive(Deserialize, Serialize)]
struct Call {
    reads: Vec<u32>,
    exchanges: Vec<([u8; 16], u32)>,
    end: Situation,
    /// Packed.
    ending: Vec<u8>,
    steps: usize,
}

impl Saved {
    /// Keeps the calls all of whose reads still hold. None for bytes that [`Self::to_bytes`] has not made.
    pub fn from_bytes(bytes: &[u8], holds: impl Fn(&Read) -> bool + Sync) -> Option<Self> {
        use rayon::prelude::*;
        let mut earlier: Calls = postcard::from_bytes(bytes).ok()?;
        let reads = Vec::from_iter(&earlier.reads);
        let still_hold: Vec<bool> = reads.into_par_iter().map(&holds).collect();
        earlier.all.retain(|call| {
            call.reads
                .iter()
                .all(|read| still_hold.get(*read as usize) == Some(&true))
        });
        let mut situations = FxHashMap::default();
        for (number, call) in (0..).zip(&earlier.all) {
            let before_each = call
                .exchanges
                .iter()
                .map(|(situation, _)| Situation::from_le_bytes(*situation));
            situations.extend(
                before_each
                    .chain([call.end])
                    .zip((0..).map(|asked| (number, asked))),
            );
        }
        let are_used = earlier.all.iter().map(|_| false.into()).collect();
        Some(Self {
            earlier,
            situations,
            are_used,
            new: Mutex::default(),
        })
    }

    /// None if no call is new. Where not all fit, those that this run had no use for go first.
    pub fn to_bytes(&self) -> Option<Vec<u8>> {
        let mut calls =
            Some(std::mem::take(&mut *locked(&self.new))).filter(|it| !it.all.is_empty())?;
        let mut earlier = Vec::from_iter(self.earlier.all.iter().zip(&self.are_used));
        earlier.sort_by_key(|(_, is_used)| !is_used.load(Relaxed));
        for (call, _) in earlier {
            let reads = call
                .reads
                .iter()
                .filter_map(|it| self.earlier.reads.get_index(*it as usize));
            let question = |&(situation, number): &(_, u32)| {
                Some((
                    situation,
                    self.earlier.questions.get_index(number as usize)?,
                ))
            };
            calls.add(
                reads,
                call.exchanges.iter().filter_map(question),
                (call.end, call.ending.clone(), call.steps),
            );
        }
        postcard::to_vec(&calls).ok()
    }

    pub(super) fn move_in(&self, situation: Situation) -> Option<Move> {
        let &(number, asked) = self.situations.get(&situation)?;
        let call = &self.earlier.all[number as usize];
        if let Some((_, question)) = call.exchanges.get(asked as usize) {
            return Some(Move::Ask(
                self.earlier
                    .questions
                    .get_index(*question as usize)?
                    .clone(),
            ));
        }
        self.are_used[number as usize].store(true, Relaxed);
        let ending = postcard::from_bytes(&unpacked(&call.ending)?).ok()?;
        Some(Move::End(ending, call.steps))
    }

    pub(super) fn keep(&self, record: &Record, ending: &Ending, steps: usize) {
        let packed = postcard::to_vec(ending)
            .ok()
            .and_then(|bytes| zstd::bulk::compress(&bytes, 1).ok());
        let reads = record.reads.iter().flat_map(|reads| reads.iter());
        let exchanges = record
            .exchanges
            .iter()
            .map(|it| (it.situation.to_le_bytes(), &it.question));
        if let Some(ending) = packed {
            locked(&self.new).add(reads, exchanges, (record.end, ending, steps));
        }
    }
}

fn unpacked(packed: &[u8]) -> Option<Vec<u8>> {
    let length = zstd::zstd_safe::get_frame_content_size(packed).ok()??;
    zstd::bulk::decompress(packed, usize::try_from(length).ok()?.min(LONGEST_ENDING)).ok()
}

impl Calls {
    fn add<'a>(
        &mut self,
        reads: impl Iterator<Item = &'a Read>,
        exchanges: impl Iterator<Item = ([u8; 16], &'a Arc<Question>)>,
        (end, mut ending, steps): (Situation, Vec<u8>, usize),
    ) {
        if self.bytes > MAX_SAVED_BYTES || !self.ends.insert(end) {
            return;
        }
        let number_of_read = |read: &Read| {
            self.reads.get_index_of(read).unwrap_or_else(|| {
                self.bytes += BYTES_PER_QUESTION + read.title.text.len();
                self.reads.insert_full(read.clone()).0
            }) as u32
        };
        let mut reads = Vec::from_iter(reads.map(number_of_read));
        reads.sort_unstable();
        reads.dedup();
        let exchanges = Vec::from_iter(exchanges.map(|(situation, question)| {
            let (number, is_new) = self.questions.insert_full(question.clone());
            self.bytes += if is_new {
                BYTES_PER_QUESTION + question.bytes()
            } else {
                0
            };
            (situation, number as u32)
        }));
        self.bytes += size_of::<Call>()
            + size_of_val(&*reads)
            + BYTES_PER_EXCHANGE * exchanges.len()
            + ending.len();
        ending.shrink_to_fit();
        self.all.push(Call {
            reads,
            exchanges,
            end,
            ending,
            steps,
        });
    }
}
