//! Gives expansion the pages of live wikis, and fetches those that it misses.
//!
//! Which pages are needed shows only in expansion, but asking for each as it comes up would take a
//! request a page. So the work is rehearsed: a page that has not been asked for passes as absent
//! and is noted, all that were noted are fetched together, and that repeats until none is missed.
//! With `--ask`, the calls that only the wiki can expand are gathered in the same rounds.

use std::collections::BTreeSet;
use std::io;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use super::mirror::Mirror;
use crate::input::{Problem, Progress};
use crate::sync::locked;
use crate::wiki::{Page, Title, namespace};

/// Each round goes one call deeper, and MediaWiki stops at this depth.
const MAX_ROUNDS: usize = 100;
/// For one round. A loop that looks for the first page that exists would else ask for no end of
/// them.
const MAX_MISSED: usize = 1000;

#[derive(Default)]
pub(in crate::input) struct OnDemand {
    /// The first that has a page gives it.
    mirrors: Vec<Arc<Mirror>>,
    /// Whether pages may exist that cannot be had.
    is_cut_short: AtomicBool,
    missed: Mutex<BTreeSet<Title>>,
}

impl OnDemand {
    pub fn new(mirrors: Vec<Arc<Mirror>>, lacks_a_wiki: bool) -> Self {
        let has_failed = mirrors.iter().any(|mirror| mirror.has_failed());
        Self {
            mirrors,
            is_cut_short: (lacks_a_wiki || has_failed).into(),
            missed: Mutex::default(),
        }
    }

    /// None where no live wiki is among the inputs.
    pub fn is_whole(&self) -> Option<bool> {
        let is_cut_short = self.is_cut_short.load(Relaxed);
        (is_cut_short || !self.mirrors.is_empty()).then_some(!is_cut_short)
    }

    pub fn exists(&self, title: &Title) -> bool {
        self.holder(title).is_some()
    }

    pub fn page(&self, title: &Title) -> io::Result<Option<Page>> {
        self.holder(title)
            .map_or(Ok(None), |mirror| mirror.page(title))
    }

    /// Those that have been read so far.
    pub fn template_titles(&self) -> impl Iterator<Item = Title> {
        let titles = self.mirrors.iter().flat_map(|mirror| mirror.titles());
        titles.filter(|title| title.namespace == namespace::TEMPLATE)
    }

    fn holder(&self, title: &Title) -> Option<&Arc<Mirror>> {
        self.mirrors.iter().find(|mirror| {
            mirror.exists(title).unwrap_or_else(|| {
                let mut missed = locked(&self.missed);
                if missed.len() < MAX_MISSED {
                    missed.insert(title.clone());
                }
                false
            })
        })
    }

    /// Returns the errors.
    pub fn fetch_needs(&self, progress: &dyn Progress, mut rehearse: impl FnMut()) -> Vec<Problem> {
        let open = || {
            let mirrors = self.mirrors.iter();
            mirrors.filter(|mirror| !mirror.is_complete() && !mirror.has_failed())
        };
        let mut asked = self.mirrors.iter().find(|mirror| mirror.asks());
        let (mut errors, mut rounds) = (Vec::new(), 0);
        while let Some(first) = open()
            .next()
            .or(asked.filter(|mirror| !mirror.has_failed()))
        {
            rehearse();
            let missed = std::mem::take(&mut *locked(&self.missed));
            let questions = asked.map(|it| it.answers().take_open()).unwrap_or_default();
            if missed.is_empty() && questions.is_empty() {
                break;
            }
            rounds += 1;
            if rounds > MAX_ROUNDS {
                let message =
                    format!("expansion still asks for more pages after {MAX_ROUNDS} rounds");
                errors.push(Problem::new(&first.path, message));
                self.is_cut_short.store(true, Relaxed);
                break;
            }
            // While pages are missing, a rehearsal takes branches that no page does.
            if !missed.is_empty() {
                let failures =
                    Vec::from_iter(open().filter_map(|it| it.fetch(&missed, progress).err()));
                self.is_cut_short.fetch_or(!failures.is_empty(), Relaxed);
                errors.extend(failures);
            } else if let Some(Err(problem)) = asked.map(|it| it.ask(&questions, progress)) {
                errors.push(problem);
                asked = None;
            }
        }
        errors
    }

    pub fn is_complete(&self) -> bool {
        self.mirrors.iter().all(|mirror| mirror.is_complete())
    }
}
