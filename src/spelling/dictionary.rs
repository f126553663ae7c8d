//! Finds the name that a typo stands for among very many, without reading them all.

use std::collections::BTreeMap;
use std::sync::{LazyLock, Mutex, OnceLock};

use fst::{IntoStreamer, Streamer};
use levenshtein_automata::LevenshteinAutomatonBuilder;
use rustc_hash::FxHashMap;

use super::{MAX_SLIPS, digits};
use crate::sync::locked;

pub(crate) struct Dictionary {
    names: Vec<String>,
    /// From the [`key`] of a name to its place in `names`. Most runs never need it.
    index: OnceLock<fst::Map<Vec<u8>>>,
    /// Earlier answers, since many pages may have one typo.
    answers: Mutex<FxHashMap<String, Option<usize>>>,
}

/// For no slip, for one, and so on.
static AUTOMATA: LazyLock<Vec<LevenshteinAutomatonBuilder>> = LazyLock::new(|| {
    let with_swaps = |slips| LevenshteinAutomatonBuilder::new(slips, true);
    (0..=MAX_SLIPS).map(with_swaps).collect()
});

impl Dictionary {
    pub fn new(names: Vec<String>) -> Self {
        Self {
            names,
            index: OnceLock::new(),
            answers: Mutex::default(),
        }
    }

    /// Of the names that this [may be a typo](super::may_be_typo) for, the first in the alphabet
    /// with the fewest slips. A name allows one slip for every three characters.
    pub fn meant_by(&self, typed: &str) -> Option<&str> {
        let known = locked(&self.answers).get(typed).copied();
        let answer = known.unwrap_or_else(|| {
            let answer = self.search(typed);
            locked(&self.answers).insert(typed.into(), answer);
            answer
        });
        Some(&self.names[answer?])
    }

    fn search(&self, typed: &str) -> Option<usize> {
        let index = self.index.get_or_init(|| {
            // In reverse, so that the first of the names with one key is kept.
            let places = self.names.iter().enumerate().rev();
            let sorted = BTreeMap::from_iter(places.map(|(place, name)| (key(name), place as u64)));
            fst::Map::from_iter(sorted).unwrap_or_default()
        });
        let (typed_key, digits) = (key(typed), String::from_iter(digits(typed)));
        let allowed_slips = typed.chars().count().div_ceil(3);
        AUTOMATA.iter().take(allowed_slips + 1).find_map(|builder| {
            let automaton = builder.build_dfa(&typed_key);
            let near = index.search(&automaton);
            let with_same_digits = near.ge(format!("{digits}\0")).lt(format!("{digits}\x01"));
            Some(with_same_digits.into_stream().next()?.1 as usize)
        })
    }
}

/// The digits come first, so that the names with the same ones lie together.
fn key(name: &str) -> String {
    format!(
        "{}\0{}",
        String::from_iter(digits(name)),
        name.to_lowercase()
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::spelling::may_be_typo;

    #[test]
    fn it_finds_what_reading_every_name_finds() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut name = || -> String {
            let length = random.usize(1..9);
            (0..length)
                .filter_map(|_| random.choice(['a', 'b', 'c', 'B', 'é', ' ', '1', '2']))
                .collect()
        };
        let names: Vec<_> = (0..300).map(|_| name()).collect();
        let dictionary = Dictionary::new(names.clone());
        for typed in (0..300).map(|_| name()) {
            let slips =
                |name: &str| strsim::osa_distance(&typed.to_lowercase(), &name.to_lowercase());
            let near = names.iter().filter(|name| {
                may_be_typo(&typed, name) && slips(name) <= typed.chars().count().div_ceil(3)
            });
            let expected = near.min_by_key(|name| (slips(name), name.to_lowercase()));
            assert_eq!(
                dictionary.meant_by(&typed),
                expected.map(String::as_str),
                "{typed}"
            );
        }
    }
}
