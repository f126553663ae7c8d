//! Lints the pages of one wiki.

use std::sync::Mutex;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::cache::CacheFile;
use super::fixes::check_fixes;
use super::page::Worker;
use super::renewal::Renewed;
use super::tally::{Entry, Tally};
use super::waves::{Wave, in_waves};
use super::{NoProgress, Report, Settings};
use crate::check::{Judge, Suppression, Users};
use crate::evidence::{Context, Landing};
use crate::expand::{self, Document, Effects, Goal, Library, Options, Screen, WHOLE_WIKI, Watch};
use crate::finding::{Certainty, Finding, Location, Particulars, Position, Trait};
use crate::input::{Problem, Progress, RawText, Wiki};
use crate::spelling::Dictionary;
use crate::sync::locked;
use crate::wiki::{PageSource, Title, namespace};
use crate::wikitext::Span;

pub(crate) fn library<'a>(wiki: &'a dyn PageSource, settings: &Settings) -> Library<'a> {
    let mut library = expand::library(wiki);
    library.follows_templates = settings.follows_templates;
    library.is_whole_wiki = wiki.is_whole().unwrap_or(settings.is_whole_wiki);
    library.memoises_calls = settings.shortcuts;
    library
}

pub(crate) fn context<'a>(
    library: &'a Library<'a>,
    templates: Option<&'a Dictionary>,
    settings: &Settings,
) -> Context<'a> {
    Context {
        library,
        options: Options {
            mode: settings.mode(),
            goal: Goal::of(&settings.rules.triggers()),
            watch: settings.rules.runs_all_modules.then_some(Watch::Reading),
            ..Options::new(library.site().php(), settings.now)
        },
        wants_notes: settings.rules.wants_notes(),
        templates,
    }
}

pub(super) fn lint(wiki: &Wiki, settings: &Settings, progress: &dyn Progress, report: &mut Report) {
    report.errors.extend(fetch_needs(wiki, settings, progress));
    lint_as_read(wiki, settings, progress, report);
}

/// Fetches from live wikis what linting will ask for. Returns the errors.
pub(super) fn fetch_needs(
    wiki: &Wiki,
    settings: &Settings,
    progress: &dyn Progress,
) -> Vec<Problem> {
    wiki.fetch_needs(progress, || {
        lint_as_read(wiki, settings, &NoProgress, &mut Report::default())
    })
}

fn lint_as_read(wiki: &Wiki, settings: &Settings, progress: &dyn Progress, report: &mut Report) {
    let library = library(wiki, settings);
    let cache = settings.cache.as_ref().filter(|_| library.memoises_calls);
    let cache = cache.map(|folder| CacheFile::open(folder, &library, progress));
    let templates = library.is_whole_wiki.then(|| {
        let titles = wiki.template_titles().into_iter();
        Dictionary::new(titles.map(|title| title.text).collect())
    });
    let context = context(&library, templates.as_ref(), settings);
    let waves = in_waves(&[&library], wiki.page_count(), |wave| {
        visit(wiki, wave, &context, settings, progress)
    });
    let mut tally = (waves.into_iter())
        .reduce(|left, right| left.merge(right, settings.max_pages))
        .unwrap_or_default();
    report.errors.extend(wiki.take_read_errors());
    let mut coverage = std::mem::take(&mut tally.coverage);
    coverage.add_census(wiki, settings.rules.runs_all_modules);
    let of_missing_pages = coverage.undecided_by(|cause| cause.hint == Some(WHOLE_WIKI));
    if of_missing_pages > 0 && report.has_dumps && has_templates(&library) {
        coverage.undecided_unless_whole = of_missing_pages;
    }
    if tally.users.has_no_callers() {
        coverage.templates_without_callers = coverage.templates;
    }
    report.coverage.add(coverage);
    let warnings = std::mem::take(&mut tally.warnings);
    report.warnings.extend(warnings.into_problems());
    let mut findings = findings(tally, &context, settings.max_pages);
    if let Some(cache) = cache {
        cache.save(&library);
    }
    if settings.wants_file_positions {
        find_in_files(&mut findings, wiki);
    }
    // Most runs have one wiki, whose findings need not be copied.
    if report.findings.is_empty() {
        report.findings = findings;
    } else {
        report.findings.append(&mut findings);
    }
}

/// A dump of a whole wiki has templates, and a plain export of some pages has none.
fn has_templates(library: &Library) -> bool {
    (library.titles_in(namespace::TEMPLATE)).is_some_and(|titles| !titles.is_empty())
}

/// What stands once all pages have been seen, with the fixes that pass.
pub(super) fn findings(mut tally: Tally, context: &Context, max_pages: usize) -> Vec<Finding> {
    let mut entries = surviving_entries(&mut tally);
    entries.retain(|entry| !is_only_in_markup(&entry.finding, &tally.users, context));
    let mut judge = Judge::new(&tally.remarks, &tally.users, context);
    entries.retain(|entry| entry.proviso.as_ref().is_none_or(|it| judge.is_met(it)));
    for Entry { finding, .. } in &mut entries {
        let title = &finding.location.title;
        let calculates =
            |page: &Document| page.effects(context.library).contains(Effects::CALCULATES);
        finding.is_unused = title.namespace == namespace::TEMPLATE
            && !tally.users.is_used(title)
            && context.library.transcluded(title).is_some_and(calculates);
    }
    check_fixes(&mut entries, &tally.users, context);
    let finish = |entry: Entry| entry.into_finding(max_pages);
    entries.into_iter().map(finish).collect()
}

fn visit(
    wiki: &Wiki,
    wave: Wave,
    context: &Context,
    settings: &Settings,
    progress: &dyn Progress,
) -> Tally {
    let triggers = settings.rules.triggers();
    let screens: Vec<Mutex<Screen>> = (0..rayon::current_num_threads())
        .map(|_| Screen::new(&triggers).into())
        .collect();
    let wants_comments = settings.rules.judges_suppressions();
    let renewed = Renewed::new(context);
    let is_wanted = |text: &RawText| {
        let screen = &screens[rayon::current_thread_index().unwrap_or(0)];
        !settings.shortcuts
            || renewed.with(|context| locked(screen).passes(text.bytes, context.library))
            || wants_comments && Suppression::may_be_in(text.bytes)
    };
    let idle: Mutex<Vec<Worker>> = Mutex::default();
    let is_in_wave = |title: &Title| wave.includes(title);
    wiki.visit(
        wave.is_sample().then_some(&is_in_wave),
        is_wanted,
        || locked(&idle).pop().unwrap_or_default(),
        |worker, page| {
            if !wave.is_abandoned() {
                renewed.with(|context| worker.lint(page, context, settings));
            }
        },
        |worker| locked(&idle).push(worker),
        progress,
    );
    let workers = std::mem::take(&mut *locked(&idle));
    workers
        .into_par_iter()
        .map(|worker| worker.tally)
        .reduce_with(|left, right| left.merge(right, settings.max_pages))
        .unwrap_or_default()
}

/// Drops the notes that the run as a whole has overtaken.
fn surviving_entries(tally: &mut Tally) -> Vec<Entry> {
    let place = |entry: &Entry| {
        let Location { label, bytes, .. } = &entry.finding.location;
        (
            Title::clone(&label.title),
            Span::new(bytes.start, bytes.end),
        )
    };
    let mut entries = tally.take_entries();
    let overtaking = entries
        .iter()
        .filter(|entry| entry.finding.rule.has(Trait::OvertakesNotes));
    let mut overtaken: FxHashSet<_> = overtaking.map(place).collect();
    overtaken.extend(tally.used_suppressions.drain());
    entries.retain(|entry| !entry.finding.rule.is_note() || !overtaken.contains(&place(entry)));
    entries
}

/// Whether a witness shows a result to readers that the input keeps from them.
fn is_only_in_markup(finding: &Finding, users: &Users, context: &Context) -> bool {
    let Location { label, bytes, .. } = &finding.location;
    finding.certainty == Certainty::Possible
        && finding.rule.has(Trait::HarmlessInMarkup)
        && users.landing(&label.title, bytes.start, context) == Some(Landing::Markup)
}

/// For pages in an export, gives the places and the replacements in terms of the XML.
fn find_in_files(findings: &mut [Finding], wiki: &Wiki) {
    let mut places: Vec<(&mut Location, Option<&mut String>)> = Vec::new();
    for finding in findings {
        let Particulars {
            location,
            trace,
            fix,
            ..
        } = &mut **finding;
        places.extend(
            [location]
                .into_iter()
                .chain(trace)
                .map(|location| (location, None)),
        );
        let edits = fix.iter_mut().flat_map(|fix| &mut fix.edits);
        places.extend(edits.map(|edit| (&mut edit.location, Some(&mut edit.replacement))));
    }
    places.retain(|(location, _)| location.label.in_export);
    // Page by page, since mapping a page to its XML takes as long as decoding it.
    places.sort_by(|left, right| left.0.label.title.cmp(&right.0.label.title));
    for (
        Location {
            label,
            bytes,
            in_file,
            ..
        },
        replacement,
    ) in places
    {
        if let Some(replacement) = replacement
            && let Some(xml) = wiki.file_replacement(&label.title, bytes.clone(), replacement)
        {
            *replacement = xml;
        }
        let position = |offset| {
            wiki.file_position(&label.title, offset)
                .map(|(line, column)| Position::new(line, column))
        };
        if let Some((start, end)) = position(bytes.start).zip(position(bytes.end)) {
            *in_file = start..end;
        }
    }
}
