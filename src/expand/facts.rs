//! The little that is kept of templates and modules for a whole run.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, OnceLock, PoisonError, RwLock};

use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_128_with_seed;

use super::Effects;
use super::summary::ModuleSummary;
use crate::lua::{CallMemos, Code, Runaways, Store};
use crate::wiki::Title;

/// A module, and its function unless that may be any.
pub(super) type Invoked = (Title, Option<String>);

#[derive(Default)]
pub(super) struct Facts {
    /// Pages of wikitext that do not redirect, by the hash of the title. In shards, so that
    /// threads seldom meet at a lock.
    templates: [RwLock<FxHashMap<[u64; 2], KnownEffects>>; 32],
    /// None for a module that takes too long to compile.
    pub module_code: Mutex<FxHashMap<Title, Option<Code>>>,
    pub module_summaries: Mutex<FxHashMap<Invoked, Arc<ModuleSummary>>>,
    pub call_memos: CallMemos,
    pub runaways: Runaways,
    pub has_module_read_edited_page: AtomicBool,
    pub lua_store: Store,
    pub template_titles: OnceLock<Option<Vec<Title>>>,
    pub module_titles: OnceLock<Option<Vec<Title>>>,
}

/// What transcluding a page may do.
#[derive(Clone, Copy)]
pub(super) enum KnownEffects {
    /// As its raw text shows, which holds its documentation too.
    AtMost(Effects),
    Exactly(Effects),
}

impl Facts {
    pub fn effects_of(&self, title: &Title) -> Option<KnownEffects> {
        let (shard, hash) = self.shard_of(title);
        let shard = shard.read().unwrap_or_else(PoisonError::into_inner);
        shard.get(&hash).copied()
    }

    pub fn note_effects(&self, title: &Title, effects: KnownEffects) {
        let (shard, hash) = self.shard_of(title);
        let mut shard = shard.write().unwrap_or_else(PoisonError::into_inner);
        shard.insert(hash, effects);
    }

    fn shard_of(&self, title: &Title) -> (&RwLock<FxHashMap<[u64; 2], KnownEffects>>, [u64; 2]) {
        let hash = xxh3_128_with_seed(title.text.as_bytes(), title.namespace as u64);
        let shard = &self.templates[hash as usize % self.templates.len()];
        (shard, [(hash >> 64) as u64, hash as u64])
    }
}
