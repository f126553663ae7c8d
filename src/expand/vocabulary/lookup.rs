//! A table of magic words, of which some take any letter case.

use rustc_hash::FxHashMap;

use crate::wiki::Spellings;

pub(super) struct Lookup<T> {
    exact: FxHashMap<String, T>,
    any_case: FxHashMap<String, T>,
}

impl<T: Copy> Lookup<T> {
    pub fn exactly(words: &[(&str, T)]) -> Self {
        let words = words.iter().map(|&(name, meaning)| (name.into(), meaning));
        Self {
            exact: words.collect(),
            any_case: FxHashMap::default(),
        }
    }

    pub fn add(&mut self, spellings: &Spellings, meaning: T) {
        for name in &spellings.names {
            if spellings.any_case {
                self.any_case.insert(name.to_lowercase(), meaning);
            } else {
                self.exact.insert(name.clone(), meaning);
            }
        }
    }

    pub fn get(&self, name: &str) -> Option<T> {
        let small = || {
            let has_capitals =
                || !name.is_ascii() || name.bytes().any(|byte| byte.is_ascii_uppercase());
            self.any_case
                .get(name)
                .or_else(|| has_capitals().then(|| self.any_case.get(&name.to_lowercase()))?)
        };
        self.exact.get(name).or_else(small).copied()
    }
}
