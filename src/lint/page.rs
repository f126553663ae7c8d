//! Lints one page: as readers see it, and as a template for any caller.

use std::cmp::Reverse;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::settings::{Settings, spellings};
use super::tally::{Cause, Entry, Tally};
use crate::check::{self, Comments, Examination};
use crate::evidence::{Alias, Context, Fault, Run};
use crate::expand::{Arena, Document, Expansion, Limit};
use crate::finding::{Rule, Severity, Trait};
use crate::fix::{Occasion, Pending};
use crate::wiki::{Page, Site};
use crate::wikitext::View;

/// What one thread keeps from page to page.
#[derive(Default)]
pub(super) struct Worker {
    pub tally: Tally,
    arena: Arena,
}

impl Worker {
    pub fn lint(&mut self, page: Page, context: &Context, settings: &Settings) {
        let library = context.library;
        if is_excluded(&page, library.site(), settings) {
            return;
        }
        self.arena.reset();
        let own = Document::new(Arc::new(page), View::Own, library.tags());
        let mut check = PageCheck {
            tally: &mut self.tally,
            context,
            settings,
            page: &own,
            shown: FxHashSet::default(),
            limits: Vec::new(),
            uses_store: false,
        };
        let is_transcluded = own.is_template() || own.tree.has_include_tags;
        let transcluded = is_transcluded
            .then(|| library.transcluded(&own.page.title))
            .flatten();
        // Without include tags, a template's own page holds nothing that the template does not.
        let is_all_template =
            own.is_template() && !own.tree.has_include_tags && transcluded.is_some();
        let views: Vec<&Document> = (!is_all_template)
            .then_some(&own)
            .into_iter()
            .chain(transcluded)
            .collect();

        let mut asking = *context;
        asking.options.takes_answers = true;
        for (number, view) in views.iter().enumerate() {
            let Examination { faults, run } = check::look_at(view, context, &self.arena);
            check.note_limit(view, &run.expansion);
            check.uses_store = run.expansion.uses_store;
            let has_more =
                number == 0 && library.answers().is_some() && !run.expansion.undecided.is_empty();
            let answered = has_more.then(|| with_answers(view, &faults, &asking, &self.arena));
            for fault in faults {
                check.report(fault, view, None);
            }
            for (topic, remark) in run.take_remarks() {
                check.tally.remarks.add(topic, [remark]);
            }
            if number == 0 {
                check.count(answered.as_ref().map_or(&run, |it| &it.run));
                check.tally.coverage.add_queries(&run);
                check.judge_suppressions(&run);
            }
            for fault in answered.into_iter().flat_map(|it| it.faults) {
                check.report(fault, view, None);
            }
        }
        if let Some(template) = transcluded.filter(|_| own.is_template() && check.limits.is_empty())
        {
            check.tally.users.note_wrapper(template, library);
            let mut report = |fault: Fault, witness: &Document| {
                check.report(fault, template, Some(witness.text()))
            };
            check::search_witnesses(template, context, settings.rules.is_audit, &mut report);
        }
        if settings.rules.is_audit && check.limits.is_empty() {
            check.try_other_days(transcluded);
        }
        check.finish(&views);
    }
}

/// A second look, with the wiki's answers. The first still stands, since it tells what goes wrong for
/// any value. This one has only the faults that are new, and notes what else to ask.
fn with_answers<'a>(
    page: &'a Document,
    known: &[Fault],
    context: &'a Context<'a>,
    arena: &'a Arena,
) -> Examination<'a> {
    let mut second = check::look_at(page, context, arena);
    let place = |fault: &Fault| (fault.document.page.title.clone(), fault.span);
    let known = FxHashSet::from_iter(known.iter().map(place));
    second.faults.retain(|fault| !known.contains(&place(fault)));
    for fault in &mut second.faults {
        fault.rests_on_answer = true;
        fault.message += "; this rests on an answer from the wiki";
    }
    if let Some(answers) = context.library.answers() {
        let name = context.library.site().full_name(&page.page.title);
        answers.leave_open(second.run.expansion.questions(&name));
    }
    second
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
    /// The causes that this page has been counted for.
    shown: FxHashSet<Cause>,
    limits: Vec<Limit>,
    /// The view that is being checked uses variables or arrays.
    uses_store: bool,
}

impl<'a> PageCheck<'a> {
    fn note_limit(&mut self, view: &Document, expansion: &Expansion) {
        let too_deep = view.tree.is_too_deep.then_some(&Limit::Nesting);
        for limit in too_deep.into_iter().chain(&expansion.limits) {
            if !self.limits.contains(limit) {
                self.limits.push(limit.clone());
            }
        }
    }

    fn count(&mut self, run: &Run) {
        self.tally.coverage.add_run(run, !self.limits.is_empty());
        if !self.page.is_template() {
            self.tally.users.note_callers(self.page, &run.expansion);
        }
    }

    fn report(&mut self, mut fault: Fault, view: &Document, witness: Option<&str>) {
        if self.is_suppressed(&fault) || !self.is_wanted(&fault) {
            return;
        }
        fault.severity = self.severity_of(&fault);
        self.add(fault, view, witness);
    }

    /// Notes the comments that do suppress it as used.
    fn is_suppressed(&mut self, fault: &Fault) -> bool {
        if fault.rule.has(Trait::JudgesSuppressions) {
            return false;
        }
        let comments = check::comments_covering(fault, self.context.library);
        let is_suppressed = !comments.is_empty();
        self.tally.used_suppressions.extend(comments);
        is_suppressed
    }

    fn is_wanted(&self, fault: &Fault) -> bool {
        let place = &fault.document.page;
        // A page that only serves expansion is reported for what it does to those that are linted.
        let concerns_input = place.origin.linted || fault.affects_page();
        // Who has turned a rule off has not asked for its faults under another name.
        let is_ignored = |alias: &Alias| {
            self.settings.rules.is_ignored_in_place_of(
                alias.rule,
                fault.rule,
                &self.names_of(&alias.document.page),
            )
        };
        concerns_input
            && !fault.aliases.iter().any(is_ignored)
            && self.is_on(fault.rule, place)
            && !is_excluded(place, self.context.library.site(), self.settings)
    }

    fn is_on(&self, rule: &'static Rule, place: &Page) -> bool {
        let rules = &self.settings.rules;
        rules.is_on(rule, &self.names_of(place))
            && !rules.is_ignored_on(rule, &self.names_of(&self.page.page))
    }

    fn severity_of(&self, fault: &Fault) -> Severity {
        // What only an audit finds stays a note.
        if fault.severity == Severity::Note && !fault.rule.is_note() {
            return Severity::Note;
        }
        let names = self.names_of(&fault.document.page);
        self.settings
            .rules
            .severity(fault.rule, &names)
            .unwrap_or(fault.severity)
    }

    /// The spellings of a title, if any setting goes by titles.
    fn names_of(&self, page: &Page) -> Vec<String> {
        if self.settings.rules.by_title.is_empty() {
            return Vec::new();
        }
        spellings(&page.name, &page.title, self.context.library.site())
    }

    /// Merges a fault into the finding for its cause.
    fn add(&mut self, mut fault: Fault, view: &Document, witness: Option<&str>) {
        let (name, max_pages) = (&self.page.page.name, self.settings.max_pages);
        let cause = Cause::of(&fault);
        let mut aliases = std::mem::take(&mut fault.aliases);
        let had_other_title = !fault.document.page.origin.former_titles.is_empty();
        aliases.extend((fault.shared_cause.is_some() || had_other_title).then(|| fault.alias()));
        let is_newly_affected = fault.affects_page() && self.shown.insert(cause);
        let (affected, count) = (
            is_newly_affected.then(|| name.clone()),
            u64::from(is_newly_affected),
        );
        let rank = (Reverse((fault.certainty, fault.severity)), name.clone());
        // Making a finding takes time, and most pages only repeat a known one.
        if let Some(known) = self
            .tally
            .entries
            .get_mut(&cause)
            .filter(|known| known.rank <= rank)
        {
            known.add_aliases(&aliases);
            return known.affect(affected, count, max_pages);
        }
        let mut finding = check::finding_of(&fault);
        (finding.witness, finding.affected_count) = (witness.map(Box::from), count);
        finding.affected_pages = affected.into_iter().collect();
        let occasion = match witness {
            Some(call) => Occasion::Witness(call.into()),
            None => Occasion::of(&fault, view, self.uses_store, self.context.library),
        };
        let mut entry = Entry {
            aliases: Default::default(),
            proviso: fault.proviso.take().map(Box::new),
            finding,
            pending: Pending::new(fault, view, occasion),
            rank,
        };
        entry.add_aliases(&aliases);
        self.tally.add(cause, Box::new(entry), max_pages);
    }

    /// A template is tried with plain calls, and any other page as it is.
    fn try_other_days(&mut self, transcluded: Option<&Document>) {
        let (page, library) = (self.page, self.context.library);
        let Some(template) = transcluded.filter(|_| page.is_template()) else {
            return check::search_days(page, self.context, &mut |fault, day| {
                self.report(fault, page, Some(&format!("{} on {day}", page.page.name)))
            });
        };
        let mut context = *self.context;
        context.options.follows_unknown_text = true;
        for call in check::plain_calls(template, library) {
            let witness = check::witness_page(call, library);
            check::search_days(&witness, &context, &mut |fault, day| {
                if !fault.document.is_same_page(&witness) {
                    self.report(
                        fault,
                        template,
                        Some(&format!("{} on {day}", witness.text())),
                    );
                }
            });
        }
    }

    fn judge_suppressions<'r>(&mut self, run: &Run<'r>)
    where
        'a: 'r,
    {
        let page = self.page;
        let may_have_comments = !page.tree.comments.is_empty() || page.tree.has_include_tags;
        if !may_have_comments || !self.settings.rules.judges_suppressions() {
            return;
        }
        let comments = Comments::of(page, self.context.library);
        let faults: Vec<_> = comments
            .all
            .iter()
            .flat_map(|suppression| check::faults_in_comment(page, suppression, run))
            .collect();
        faults
            .into_iter()
            .for_each(|fault| self.report(fault, page, None));
    }

    fn finish(self, views: &[&Document]) {
        (self.tally.coverage).add_source(self.page, views, self.context.library);
        self.tally.warnings.note(&self.page.page, &self.limits);
    }
}
