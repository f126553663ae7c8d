//! Goes through pages in waves if modules run away, and cuts their rations between the waves.
//!
//! Nearly always all pages are one wave. Once that has met too many runaways, its results are
//! dropped, and the pages are taken in waves that double in size. The hash of a title says which
//! wave it is in. So each wave is a fair sample, and neither the order of the pages nor the number
//! of threads has a say in any ration.

use std::hash::Hash;

use xxhash_rust::xxh3::Xxh3Default;

use crate::expand::Library;
use crate::lua::Runaways;

/// Up to here, each call gets the whole of its limits.
const MAX_RUNAWAYS_IN_ONE_WAVE: usize = 7;

#[derive(Clone, Copy)]
pub(crate) enum Wave<'a> {
    All(&'a [&'a Runaways]),
    /// The pages whose hashes start with so many zeros, or in the first wave with more.
    Sample {
        zeros: u32,
        is_first: bool,
    },
}

/// The results of `work` on each wave. `count` is about how many pages there are.
pub(crate) fn in_waves<T>(
    libraries: &[&Library],
    count: usize,
    mut work: impl FnMut(Wave) -> T,
) -> Vec<T> {
    let ledgers = Vec::from_iter(libraries.iter().map(|library| library.runaways()));
    let all = Wave::All(&ledgers);
    let (result, is_abandoned) = (work(all), all.is_abandoned());
    ledgers.iter().for_each(|ledger| ledger.discard_unsettled());
    if !is_abandoned {
        return vec![result];
    }
    drop(result);
    let most_zeros = count.max(1).ilog2();
    let run_wave = |zeros| {
        let is_first = zeros == most_zeros;
        let result = work(Wave::Sample { zeros, is_first });
        ledgers.iter().for_each(|ledger| ledger.settle());
        result
    };
    (0..=most_zeros).rev().map(run_wave).collect()
}

impl Wave<'_> {
    /// Whether its results will be dropped, so that the rest of its work can be left undone.
    pub fn is_abandoned(self) -> bool {
        let is_swamped = |ledger: &&Runaways| ledger.unsettled() > MAX_RUNAWAYS_IN_ONE_WAVE;
        matches!(self, Self::All(ledgers) if ledgers.iter().any(is_swamped))
    }

    pub fn is_sample(self) -> bool {
        matches!(self, Self::Sample { .. })
    }

    pub fn includes(self, page: &impl Hash) -> bool {
        let Self::Sample { zeros, is_first } = self else {
            return true;
        };
        let mut hasher = Xxh3Default::new();
        page.hash(&mut hasher);
        let own_zeros = hasher.digest().leading_zeros();
        own_zeros == zeros || is_first && own_zeros > zeros
    }
}

/// What `work` makes of all subjects, in their order. It is given a wave at a time, and must give a
/// result for each subject unless the wave is abandoned.
pub(crate) fn map_in_waves<S: Hash, T>(
    libraries: &[&Library],
    subjects: &[S],
    mut work: impl FnMut(&[&S], Wave) -> Vec<T>,
) -> Vec<T> {
    let waves = in_waves(libraries, subjects.len(), |wave| {
        let numbered = subjects.iter().enumerate();
        let (places, members): (Vec<_>, Vec<_>) =
            numbered.filter(|(_, it)| wave.includes(it)).unzip();
        places.into_iter().zip(work(&members, wave))
    });
    let mut results = Vec::from_iter(waves.into_iter().flatten());
    results.sort_by_key(|(place, _)| *place);
    results.into_iter().map(|(_, result)| result).collect()
}
