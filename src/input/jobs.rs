//! Jobs that run on any idle thread, and whose results come back in order.

use std::collections::VecDeque;
use std::sync::mpsc::{Receiver, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};

type Job<'a> = Box<dyn FnOnce() + Send + 'a>;

#[derive(Default)]
struct Unstarted<'a>(Mutex<VecDeque<Job<'a>>>);

impl Unstarted<'_> {
    fn run_one(&self) -> bool {
        let job = self
            .0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .pop_front();
        job.map(|job| job()).is_some()
    }

    fn len(&self) -> usize {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).len()
    }
}

/// The owner runs its own jobs while it waits, so it gets on even when every other thread of the
/// pool is busy.
pub(super) struct OrderedJobs<'a, T> {
    unstarted: Arc<Unstarted<'a>>,
    results: VecDeque<Receiver<T>>,
    threads: usize,
}

impl<'a, T: Send + 'a> OrderedJobs<'a, T> {
    pub fn new() -> Self {
        Self {
            unstarted: Arc::default(),
            results: VecDeque::new(),
            threads: rayon::current_num_threads(),
        }
    }

    /// The backlog grows only as other threads take from it, so many open files do not each fill a
    /// whole window.
    pub fn has_room(&self) -> bool {
        if self.threads == 1 {
            return self.results.is_empty();
        }
        let unstarted = self.unstarted.len();
        let started = self.results.len().saturating_sub(unstarted);
        self.results.len() < 2 * self.threads + 4 && unstarted < started + 4
    }

    /// Queues a job. Returns a task for the caller to spawn, where there are other threads to run
    /// it.
    #[must_use]
    pub fn push<F: FnOnce() -> T + Send + 'a>(
        &mut self,
        job: F,
    ) -> Option<impl FnOnce() + Send + use<'a, T, F>> {
        let (sender, receiver) = sync_channel(1);
        self.results.push_back(receiver);
        // Sending fails only when the owner has stopped, and no longer wants the result.
        let job = Box::new(move || drop(sender.send(job())));
        self.unstarted
            .0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .push_back(job);
        let unstarted = Arc::downgrade(&self.unstarted);
        (self.threads > 1).then_some(move || {
            if let Some(unstarted) = unstarted.upgrade() {
                unstarted.run_one();
            }
        })
    }

    /// The result of the oldest job.
    pub fn pop(&mut self) -> Option<T> {
        let oldest = self.results.pop_front()?;
        loop {
            if let Ok(result) = oldest.try_recv() {
                return Some(result);
            }
            if !self.unstarted.run_one() {
                return oldest.recv().ok();
            }
        }
    }
}
