//! How a page is to be expanded.

use jiff::Timestamp;

use crate::expand::limits::MAX_CALLS;
use crate::expand::{Assumed, Document, Goal, Mode};
use crate::expr::PhpVersion;
use crate::lua::Watch;
use crate::wiki::Title;
use crate::wikitext::{Call, Span};

#[derive(Clone, Copy)]
pub(crate) struct Options<'a> {
    pub php: PhpVersion,
    pub now: Timestamp,
    pub mode: Mode,
    /// The outermost nodes of the page that a skim expands exactly, in order.
    pub unskimmed: &'a [Span],
    pub goal: Goal,
    /// The page's own parameters are unknown, not absent.
    pub has_holes: bool,
    /// The page stands for any page that calls it, so its name is unknown.
    pub is_anywhere: bool,
    /// Text before the page's may have set any variable.
    pub follows_unknown_text: bool,
    /// Print results in plain digits, to see what exponents change.
    pub avoids_exponents: bool,
    /// A parameter that takes its default for a blank too, to see what that changes.
    pub defaults_blank: Option<&'a Call>,
    pub assumed: Assumed,
    /// Set where the goal is to run all modules.
    pub watch: Option<Watch>,
    /// Whether to go on with what a live wiki has answered.
    pub takes_answers: bool,
    pub max_work: usize,
    /// Edited pages, which take the place of the library's.
    pub overlay: &'a [Document],
    /// The page and offset of each call whose results to keep. Sorted.
    pub watched_calls: &'a [(&'a Title, usize)],
    /// Pages whose transclusion is to be noted. Sorted.
    pub watched_pages: &'a [Title],
}

impl Options<'_> {
    pub fn new(php: PhpVersion, now: Timestamp) -> Self {
        Self {
            php,
            now,
            mode: Mode::Selective,
            unskimmed: &[],
            goal: Goal::CALCULATIONS,
            has_holes: false,
            is_anywhere: false,
            follows_unknown_text: false,
            avoids_exponents: false,
            defaults_blank: None,
            assumed: Assumed::default(),
            watch: None,
            takes_answers: false,
            max_work: MAX_CALLS,
            overlay: &[],
            watched_calls: &[],
            watched_pages: &[],
        }
    }

    pub fn in_mode(self, mode: Mode) -> Self {
        Self { mode, ..self }
    }
}
