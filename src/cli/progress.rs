//! The bar that a long run shows on a terminal.

use std::io::IsTerminal;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar, ProgressDrawTarget, ProgressState, ProgressStyle};

use super::output::{complain, without_error_number};
use crate::input::Progress;

/// A run that is over sooner shows nothing.
const DELAY: Duration = Duration::from_millis(400);
const WITH_TOTAL: &str = "{prefix} [{wide_bar}] {bytes}/{total_bytes}, {pages} pages, {eta} left";
const WITHOUT_TOTAL: &str = "{prefix} {bytes}, {pages} pages, {bytes_per_sec}";
const DOWNLOAD_WITH_TOTAL: &str = "{prefix} [{wide_bar}] {pages}/{human_len} pages, {eta} left";
const DOWNLOAD_WITHOUT_TOTAL: &str = "{prefix} {pages} pages";
const ASKING: &str = "{prefix} [{wide_bar}] {pages}/{human_len} calls, {eta} left";

pub(super) struct Bar {
    bar: ProgressBar,
    is_quiet: bool,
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
            is_quiet,
            is_wanted,
            began: Instant::now(),
            passes: 0.into(),
            pages: Arc::default(),
        }
    }

    fn restart(&self, prefix: &'static str, template: &str, total: Option<u64>) {
        let pages = self.pages.clone();
        pages.store(0, Relaxed);
        let write_pages = move |_: &ProgressState, out: &mut dyn std::fmt::Write| {
            write!(out, "{}", HumanCount(pages.load(Relaxed))).unwrap_or_default();
        };
        if let Ok(style) = ProgressStyle::with_template(template) {
            self.bar
                .set_style(style.with_key("pages", write_pages).progress_chars("=> "));
        }
        self.bar.set_prefix(prefix);
        self.bar.reset();
        self.bar.set_length(total.unwrap_or(0));
    }
}

impl Progress for Bar {
    fn start(&self, total_bytes: Option<u64>) {
        let is_first = self.passes.fetch_add(1, Relaxed) == 0;
        let template = total_bytes.map_or(WITHOUT_TOTAL, |_| WITH_TOTAL);
        self.restart(
            if is_first { "Reading" } else { "Checking" },
            template,
            total_bytes,
        );
    }

    fn start_download(&self, total_pages: Option<u64>) {
        let template = total_pages.map_or(DOWNLOAD_WITHOUT_TOTAL, |_| DOWNLOAD_WITH_TOTAL);
        self.restart("Fetching", template, total_pages);
    }

    fn start_asking(&self, total_calls: u64) {
        self.restart("Asking", ASKING, Some(total_calls));
    }

    fn warn(&self, message: &str) {
        if !self.is_quiet {
            self.bar
                .suspend(|| complain("warning", without_error_number(message)));
        }
    }

    fn wait(&self, cause: &str, time: Duration) {
        if !self.is_quiet && time > DELAY {
            let note = format!(
                "{cause}; asking again in {:.0} s",
                time.as_secs_f64().ceil()
            );
            self.bar.suspend(|| complain("note", &note));
        }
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
        // A wiki's count of its pages can be out of date.
        if self.bar.length() < Some(self.bar.position()) {
            self.bar.set_length(self.bar.position());
        }
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
