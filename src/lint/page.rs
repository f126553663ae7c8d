//! Lints one page: as readers see it, and as a template for any caller.

use std::cmp::Reverse;
use std::path::Path;
use std::sync::Arc;

use bumpalo::Bump;
use rustc_hash::FxHashSet;
use xxhash_rust::xxh3::xxh3_64;

use super::settings::{Settings, spellings};
use super::tally::{Cause, Entry, Tally};
use crate::expand::{Document, Expansion, Frame, Function, Outcome, Reason};
use crate::finding::{Certainty, Severity};
use crate::fix::{Caller, Example, Pending};
use crate::input::Problem;
use crate::rules::{self, Context, Fault, Suppressions, examine, unused_suppression};
use crate::wiki::{Page, Site, namespace};
use crate::wikitext::{MAX_NESTING, View};

/// A longer call is not kept to check fixes on.
const LONGEST_CALLER: usize = 16 << 10;

/// What one thread keeps from page to page.
#[derive(Default)]
pub(super) struct Worker {
    pub tally: Tally,
    arena: Bump,
}

impl Worker {
    pub fn lint(&mut self, page: Page, context: &Context, settings: &Settings) {
        let library = context.library;
        if is_excluded(&page, library.site(), settings) {
            return;
        }
        self.arena.reset();
        let own = Document::new(Arc::new(page), View::Own, library);
        let is_template = own.page.title.namespace == namespace::TEMPLATE;
        let transcluded = (is_template || own.tree.has_include_tags)
            .then(|| library.transcluded(&own.page.title))
            .flatten();
        let mut check = PageCheck {
            tally: &mut self.tally,
            context,
            settings,
            page: &own,
            suppressions: Suppressions::default(),
            shown: FxHashSet::default(),
            limit: None,
        };
        // Without include tags, a template's own page holds nothing that the template does not.
        let own_view =
            (!is_template || own.tree.has_include_tags || transcluded.is_none()).then_some(&own);
        let mut calls = Vec::new();
        for (number, view) in own_view.into_iter().chain(transcluded).enumerate() {
            let examination = examine(view, context, context.options, &self.arena);
            check.note(view, &examination.expansion, number == 0);
            examination
                .faults
                .into_iter()
                .for_each(|fault| check.report(fault, view, None));
            calls.extend(
                view.calls_of(Function::calculates, library)
                    .into_iter()
                    .map(|(call, ..)| call.span.start),
            );
        }
        if let Some(template) = transcluded.filter(|_| is_template && check.limit.is_none()) {
            let mut report = |fault: Fault, witness: &Document| {
                check.report(fault, template, Some(witness.text()))
            };
            rules::search_witnesses(template, context, settings.rules.is_audit, &mut report);
        }
        calls.sort_unstable();
        calls.dedup();
        check.finish(calls.len());
    }
}

fn is_excluded(page: &Page, site: &Site, settings: &Settings) -> bool {
    settings.excludes_title(&page.name, &page.title, site)
        || !page.origin.linted && settings.excludes_path(Path::new(&*page.origin.path))
}

struct PageCheck<'a> {
    tally: &'a mut Tally,
    context: &'a Context<'a>,
    settings: &'a Settings,
    page: &'a Document,
    suppressions: Suppressions,
    /// The causes that this page has been counted for.
    shown: FxHashSet<Cause>,
    limit: Option<String>,
}

impl PageCheck<'_> {
    fn note(&mut self, view: &Document, expansion: &Expansion, is_counted: bool) {
        let too_deep = view
            .tree
            .is_too_deep
            .then(|| format!("its calls nest more than {MAX_NESTING} deep"));
        self.limit = self
            .limit
            .take()
            .or(too_deep)
            .or(expansion.limit.map(String::from));
        if !is_counted {
            return;
        }
        let coverage = &mut self.tally.coverage;
        let mut undecided: Vec<Reason> = expansion.unexplored.clone();
        for evaluation in &expansion.evaluations {
            match evaluation.outcome {
                Outcome::Unknown(reason) => undecided.push(reason),
                _ => coverage.decided += 1,
            }
        }
        if self.limit.is_some() && !undecided.contains(&Reason::Limit) {
            undecided.push(Reason::Limit);
        }
        undecided
            .into_iter()
            .for_each(|reason| coverage.leave_undecided(reason, 1));
        if view.page.title.namespace != namespace::TEMPLATE {
            self.note_callers(expansion);
        }
    }

    fn note_callers(&mut self, expansion: &Expansion) {
        let mut seen: FxHashSet<(*const Document, usize)> = FxHashSet::default();
        let mut last_frame: *const Frame = std::ptr::null();
        for site in expansion
            .evaluations
            .iter()
            .map(|evaluation| evaluation.site)
        {
            if std::ptr::eq(std::mem::replace(&mut last_frame, site.frame), site.frame) {
                continue;
            }
            let origin = site.origin().call.span;
            let text = origin.of(self.page.text());
            let templates = site
                .chain()
                .filter(|site| !site.frame.is_root())
                .map(|site| site.document());
            let mut hash = None;
            for template in templates.filter(|template| {
                text.len() <= LONGEST_CALLER && seen.insert((*template, origin.start))
            }) {
                let caller = || Caller {
                    title: self.page.page.title.clone(),
                    text: text.into(),
                };
                self.tally.add_caller(
                    &template.page.title,
                    *hash.get_or_insert_with(|| xxh3_64(text.as_bytes())),
                    caller,
                );
            }
        }
    }

    fn report(&mut self, mut fault: Fault, view: &Document, witness: Option<&str>) {
        let (library, rules) = (self.context.library, &self.settings.rules);
        let covering = self.suppressions.covering(&fault, library);
        let is_suppressed = !covering.is_empty() && *fault.rule != unused_suppression::RULE;
        if is_suppressed {
            return self.tally.used_suppressions.extend(covering);
        }
        let (place, is_observed) = (
            &fault.document.page,
            fault.certainty == Certainty::Observed || fault.is_on_page,
        );
        let names = |page: &Page| {
            if rules.by_title.is_empty() {
                Vec::new()
            } else {
                spellings(&page.name, &page.title, library.site())
            }
        };
        let place_names = names(place);
        let is_on = rules.is_on(fault.rule, &place_names)
            && !rules.is_ignored_on(fault.rule, &names(&self.page.page));
        if !is_on
            || is_excluded(place, library.site(), self.settings)
            || !place.origin.linted && !is_observed
        {
            return;
        }
        // What only an audit finds stays a note.
        if fault.severity > Severity::Note || fault.rule.severity == Severity::Note {
            fault.severity = rules
                .severity(fault.rule, &place_names)
                .unwrap_or(fault.severity);
        }
        let cause = (place.title.clone(), fault.span, fault.rule.name);
        let affected =
            (is_observed && self.shown.insert(cause.clone())).then(|| self.page.page.name.clone());
        let count = u64::from(affected.is_some());
        let rank = (
            Reverse((fault.certainty, fault.severity)),
            self.page.page.name.clone(),
        );
        if let Some(known) = self
            .tally
            .entries
            .get_mut(&cause)
            .filter(|known| known.rank <= rank)
        {
            return known.affect(affected, count, self.settings.max_pages);
        }
        let mut finding = fault.to_finding();
        (finding.witness, finding.affected_count) = (witness.map(String::from), count);
        let example = witness.map_or_else(
            || Example::of(&fault, view),
            |call| Example::Witness(call.into()),
        );
        let entry = Entry {
            finding,
            pending: Pending::new(fault, view, example),
            rank,
            affected: affected.into_iter().collect(),
        };
        self.tally.add(cause, entry, self.settings.max_pages);
    }

    fn finish(mut self, calls: usize) {
        self.tally.coverage.calls += calls as u64;
        let page = self.page;
        if self
            .settings
            .rules
            .is_on_anywhere(&unused_suppression::RULE)
        {
            let suppressions = self.suppressions.of(page, self.context.library).iter();
            let faults: Vec<_> = suppressions
                .map(|suppression| unused_suppression::fault(page, suppression))
                .collect();
            faults
                .into_iter()
                .for_each(|fault| self.report(fault, page, None));
        }
        if let Some(limit) = self.limit {
            let message = format!("{} is partly undecided: {limit}", page.page.name);
            self.tally.warnings.push(Problem {
                path: page.page.origin.path.to_string(),
                message,
            });
        }
    }
}
