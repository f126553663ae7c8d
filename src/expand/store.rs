//! What all templates of a page share: its variables and arrays, and what extensions count.

use rustc_hash::FxHashMap;

use super::{CallSite, Document, Obstacle, Text};
use crate::wikitext::Span;

/// An item, with the index that finds it. Only a natural sort makes that differ from its place.
pub(super) type Item<'a> = (usize, Text<'a>);

#[derive(Default)]
pub(super) struct Store<'a> {
    pub variables: Table<'a, Text<'a>>,
    pub arrays: Table<'a, &'a [Item<'a>]>,
    /// The rounds of all loops so far.
    pub rounds: usize,
    /// The stretches of pages that `#lsth` has given.
    pub headings_used: Vec<(*const Document, Span)>,
    /// How often a function of Variables has run, and one of any of these extensions.
    pub variable_uses: usize,
    pub uses: usize,
    /// The calls of unknown functions so far. They are noted only where the wiki's answers are taken.
    pub foreign_calls: Vec<CallSite<'a>>,
}

pub(super) struct Table<'a, T> {
    /// None stands for a name that was unset again.
    values: FxHashMap<&'a str, Result<Option<T>, Obstacle<'a>>>,
    /// Set where any other name may have any value.
    others: Option<Obstacle<'a>>,
    /// Each name that was set, in order.
    journal: Vec<&'a str>,
}

/// A moment in the life of a store.
#[derive(Clone, Copy)]
pub(super) struct Mark(usize, usize);

impl<T> Default for Table<'_, T> {
    fn default() -> Self {
        Self {
            values: FxHashMap::default(),
            others: None,
            journal: Vec::new(),
        }
    }
}

impl<'a, T: Copy> Table<'a, T> {
    pub fn get(&self, name: &str) -> Result<Option<T>, Obstacle<'a>> {
        self.values
            .get(name)
            .copied()
            .unwrap_or(self.others.map_or(Ok(None), Err))
    }

    pub fn set(&mut self, name: &'a str, value: Result<Option<T>, Obstacle<'a>>) {
        self.values.insert(name, value);
        self.journal.push(name);
    }

    pub fn forget_all(&mut self, obstacle: Obstacle<'a>) {
        self.values.clear();
        self.others = Some(obstacle);
    }

    /// Unsets every name.
    pub fn clear(&mut self) {
        self.values.clear();
        self.others = None;
    }

    fn forget_since(&mut self, length: usize, obstacle: Obstacle<'a>) {
        for name in self.journal.drain(length..) {
            self.values.insert(name, Err(obstacle));
        }
    }
}

impl<'a> Store<'a> {
    /// One in which anything may have been set.
    pub fn unknown(obstacle: Obstacle<'a>) -> Self {
        let mut store = Self::default();
        store.forget_all(obstacle);
        store
    }

    pub fn forget_all(&mut self, obstacle: Obstacle<'a>) {
        self.variables.forget_all(obstacle);
        self.arrays.forget_all(obstacle);
    }

    pub fn has_had_values(&self) -> bool {
        !self.variables.journal.is_empty() || !self.arrays.journal.is_empty()
    }

    pub fn mark(&self) -> Mark {
        Mark(self.variables.journal.len(), self.arrays.journal.len())
    }

    /// Makes unknown what was set since a mark, by text that may not have run.
    pub fn forget_since(&mut self, Mark(variables, arrays): Mark, obstacle: Obstacle<'a>) {
        self.variables.forget_since(variables, obstacle);
        self.arrays.forget_since(arrays, obstacle);
    }
}
