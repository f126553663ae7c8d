//! Enters each page, and what is known of a wiki as a whole, into the coverage.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::coverage::{Coverage, Gap};
use crate::evidence::Run;
use crate::expand::{Document, Evaluation, Function, Library, Mode, Outcome, Reason};
use crate::input::Wiki;
use crate::lua;
use crate::wiki::{PageSource, namespace};

impl Coverage {
    /// What became of the calculations on a page. `is_cut_short` says that it passed a limit.
    pub(super) fn add_run(&mut self, run: &Run, is_cut_short: bool) {
        let (expansion, library, page) = (&run.expansion, run.library(), &run.document.page.name);
        // The reference counts only what MediaWiki is known to evaluate.
        let is_reference = run.context.options.mode == Mode::Full;
        let is_decided = |evaluation: &&Evaluation| {
            let is_left_out = is_reference && evaluation.is_speculative;
            !is_left_out && !matches!(evaluation.outcome, Outcome::Unknown(_))
        };
        self.decided += expansion.evaluations.iter().filter(is_decided).count() as u64;
        self.swallowed_errors += expansion.swallowed_errors() as u64;

        // A template without a caller is not something that a reader sees.
        let obstacles = (expansion.undecided.iter()).filter(|it| it.reason != Reason::Parameter);
        for obstacle in obstacles.clone() {
            // A limit lies in no one call, so it goes by the name of the page.
            let name = obstacle.name(library).unwrap_or_else(|| page.clone());
            self.leave_undecided(obstacle.reason, name, obstacle.hint(library));
        }
        if is_cut_short && obstacles.clone().all(|it| it.reason != Reason::Limit) {
            self.leave_undecided(Reason::Limit, page.clone(), None);
        }
    }

    pub(super) fn add_queries(&mut self, run: &Run) {
        let (library, page) = (run.library(), &run.document.page.name);
        for template in &run.expansion.row_templates {
            if template.effects(library).may_calculate() {
                self.leave_unchecked(Gap::RowTemplate, template.page.name.clone(), 1, page);
            }
        }
    }

    /// The calls that are written on a page, in any of its views.
    pub(super) fn add_source(&mut self, page: &Document, views: &[&Document], library: &Library) {
        let (mut calls, mut opaque_tags) = (FxHashSet::default(), FxHashSet::default());
        for view in views {
            let calculations = view.calls_of(Function::calculates, library);
            calls.extend(calculations.iter().map(|(call, ..)| call.span.start));
            for (tag, count) in view.opaque_calculations(library) {
                if opaque_tags.insert(tag.span.start) {
                    let name = tag.name.of(view.text()).to_lowercase();
                    self.leave_unchecked(Gap::Tag, name, count as u64, &page.page.name);
                }
            }
        }
        self.calls += calls.len() as u64;
        self.templates += u64::from(page.is_template() && !calls.is_empty());
    }

    /// The pages that were not linted as wikitext.
    pub(super) fn add_census(&mut self, wiki: &Wiki, has_run_all_modules: bool) {
        let census = wiki.census();
        for name in &census.oversized {
            self.leave_undecided(Reason::Limit, name.clone(), None);
        }
        for name in &census.without_text {
            self.leave_unchecked(Gap::NoText, name.clone(), 1, name);
        }
        if has_run_all_modules {
            return;
        }
        let may_calculate = |name: &&String| {
            let title = wiki.site().title(name, namespace::MODULE);
            let page = title.and_then(|title| wiki.page(&title));
            page.is_none_or(|page| lua::is_module(&page) && lua::may_calculate(&page.text))
        };
        let modules: Vec<_> = census.modules.par_iter().filter(may_calculate).collect();
        for name in modules {
            self.leave_unchecked(Gap::Modules, name.clone(), 1, name);
        }
    }
}
