//! The bar that a long run shows on a terminal.

use std::io::IsTerminal;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar, ProgressDrawTarget, ProgressState, ProgressStyle};

use crate::input::Progress;

/// A run that is over sooner shows nothing.
const DELAY: Duration = Duration::from_millis(400);
const WITH_TOTAL: &str = "{prefix} [{wide_bar}] {bytes}/{total_bytes}, {pages} pages, {eta} left";
const WITHOUT_TOTAL: &str = "{prefix} {bytes}, {pages} pages, {bytes_per_sec}";

pub(super) struct Bar {
    bar: ProgressBar,
    is_wanted: bool,
    began: Instant,
    passes: AtomicU64,
    pages: Arc<AtomicU64>,
}

impl Bar {
    pub fn new(is_quiet: bool) -> Self {
        let is_wanted = !is_quiet && std::io::stderr().is_terminal();
        Self {
            bar: ProgressBar::hidden(),
            is_wanted,
            began: Instant::now(),
            passes: 0.into(),
            pages: Arc::default(),
        }
    }
}

impl Progress for Bar {
    fn start(&self, total_bytes: Option<u64>) {
        let pages = self.pages.clone();
        pages.store(0, Relaxed);
        let write_pages = move |_: &ProgressState, out: &mut dyn std::fmt::Write| {
            write!(out, "{}", HumanCount(pages.load(Relaxed))).unwrap_or_default();
        };
        if let Ok(style) = ProgressStyle::with_template(if total_bytes.is_some() {
            WITH_TOTAL
        } else {
            WITHOUT_TOTAL
        }) {
            self.bar
                .set_style(style.with_key("pages", write_pages).progress_chars("=> "));
        }
        self.bar
            .set_prefix(if self.passes.fetch_add(1, Relaxed) == 0 {
                "Reading"
            } else {
                "Linting"
            });
        self.bar.reset();
        self.bar.set_length(total_bytes.unwrap_or(0));
    }

    fn advance(&self, input_bytes: u64, pages: u64) {
        if !self.is_wanted {
            return;
        }
        self.pages.fetch_add(pages, Relaxed);
        if self.began.elapsed() > DELAY && self.bar.is_hidden() {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.inc(input_bytes);
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
