//! The little that is kept of templates and modules for a whole run.

use std::collections::BTreeSet;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, OnceLock, PoisonError, RwLock};

use rustc_hash::{FxHashMap, FxHashSet};
use xxhash_rust::xxh3::xxh3_128_with_seed;

use super::vocabulary::Expands;
use crate::lua::{Precedents, Runaways, Store, Survey, Usage};
use crate::wiki::Title;

#[derive(Default)]
pub(super) struct Facts {
    /// The pages of wikitext that do not redirect and cannot reach a calculation, by the hash of
    /// the title. In shards, so that threads seldom meet at a lock.
    inert: [RwLock<FxHashSet<u128>>; 32],
    /// None for a page that is not at hand.
    pub surveys: Mutex<FxHashMap<Title, Option<Arc<Survey>>>>,
    pub module_verdicts: Mutex<FxHashMap<(Title, Usage), Expands>>,
    /// By the number in [`Expands::Calls`].
    pub module_calls: boxcar::Vec<BTreeSet<String>>,
    pub precedents: Precedents,
    pub runaways: Runaways,
    pub has_module_read_edited_page: AtomicBool,
    pub lua_store: Store,
    pub template_titles: OnceLock<Option<Vec<Title>>>,
    pub module_titles: OnceLock<Option<Vec<Title>>>,
}

impl Facts {
    pub fn is_inert(&self, title: &Title) -> bool {
        let (shard, hash) = self.shard_of(title);
        shard
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .contains(&hash)
    }

    pub fn note_inert(&self, title: &Title) {
        let (shard, hash) = self.shard_of(title);
        shard
            .write()
            .unwrap_or_else(PoisonError::into_inner)
            .insert(hash);
    }

    fn shard_of(&self, title: &Title) -> (&RwLock<FxHashSet<u128>>, u128) {
        let hash = xxh3_128_with_seed(title.text.as_bytes(), title.namespace as u64);
        (&self.inert[hash as usize % self.inert.len()], hash)
    }
}
