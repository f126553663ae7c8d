//! The pipeline: reads the input, lints its pages in parallel, checks the fixes, and orders the
//! findings.

mod account;
mod cache;
mod coverage;
mod fixes;
mod limits;
mod page;
mod preview;
mod renewal;
mod settings;
mod snippet;
mod tally;
mod waves;
mod wiki;

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use jiff::Timestamp;
use xxhash_rust::xxh3::xxh3_64_with_seed;

pub(crate) use coverage::{Coverage, Gap, Unchecked, UndecidedCause};
pub(crate) use limits::LimitWarnings;
pub(crate) use preview::{MAX_ROUNDS, MendedPage, Preview, preview};
pub(crate) use renewal::Renewed;
pub(crate) use settings::{PathPatterns, Selection, Settings, TitleRules, absolute};
pub(crate) use snippet::snippet;
pub(crate) use waves::{Wave, map_in_waves};
pub(crate) use wiki::{context, library};

use crate::check::Suppression;
use crate::expand::{self, Screen};
use crate::finding::{Finding, Identity, Rule};
use crate::input::{self, Corpus, PassedOver, Past, Problem, Progress, RawText, Request, Wiki};
use crate::rules;
use crate::wiki::{PageSource, Site, namespace};

/// Expansion recurses as deeply as calls nest. Only the part that is used takes memory.
const STACK_BYTES: usize = 64 << 20;

/// The findings of one run, and what it covered.
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub(crate) findings: Vec<Finding>,
    /// One for each wiki of the input.
    pub(crate) sites: Vec<Site>,
    pub(crate) files: u64,
    pub(crate) pages: u64,
    pub(crate) has_dumps: bool,
    pub(crate) passed_over: Vec<PassedOver>,
    pub(crate) coverage: Coverage,
    /// How many of the usual rules were turned off.
    pub(crate) rules_left_out: usize,
    /// Those that were on for any page.
    pub(crate) rules: Vec<&'static Rule>,
    pub(crate) now: Timestamp,
    pub(crate) errors: Vec<Problem>,
    pub(crate) warnings: Vec<Problem>,
}

impl Report {
    /// In order of file, page and place.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// How many pages were read.
    pub fn pages(&self) -> u64 {
        self.pages
    }

    /// The path and the cause of each input that could not be read whole. Without findings, a run
    /// is clean only if there are none.
    pub fn input_errors(&self) -> impl Iterator<Item = (&str, &str)> {
        self.errors
            .iter()
            .map(|problem| (problem.path.as_str(), problem.message.as_str()))
    }
}

pub(crate) struct NoProgress;

impl Progress for NoProgress {
    fn start(&self, _: Option<u64>) {}

    fn advance(&self, _: u64, _: u64) {}
}

/// Runs on threads that have room for the deepest nesting.
pub(crate) fn on_pool<T: Send>(jobs: usize, work: impl FnOnce() -> T + Send) -> Result<T, Problem> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(jobs)
        .stack_size(STACK_BYTES)
        .build();
    pool.map(|pool| pool.install(work))
        .map_err(|error| Problem {
            path: "--jobs".into(),
            message: error.to_string(),
        })
}

pub(crate) fn read(paths: &[PathBuf], settings: &Settings, progress: &dyn Progress) -> Corpus {
    read_with_past(paths, settings, None, progress)
}

pub(crate) fn read_with_past(
    paths: &[PathBuf],
    settings: &Settings,
    past: Option<&Past>,
    progress: &dyn Progress,
) -> Corpus {
    let wants_comments = settings.rules.judges_suppressions();
    let english = LazyLock::new(|| expand::vocabulary(&Site::default()));
    let keep = |text: &RawText| {
        Screen::may_pass_on_any_wiki(text.bytes, &english)
            || wants_comments && Suppression::may_be_in(text.bytes)
    };
    let includes = |path: &Path| settings.included_paths.matches(path);
    input::read(&Request {
        paths,
        templates: if settings.follows_templates {
            &settings.templates
        } else {
            &[]
        },
        root: settings.root.as_deref(),
        wants_neighbours: settings.wants_neighbours && settings.follows_templates,
        site: &settings.site,
        live: &settings.live,
        past,
        excludes_path: &|path| settings.excludes_path(path),
        includes_path: (!settings.included_paths.0.is_empty()).then_some(&includes),
        keep: (!settings.follows_templates && settings.shortcuts).then_some(&keep),
        progress,
    })
}

pub(crate) fn run(paths: &[PathBuf], settings: &Settings, progress: &dyn Progress) -> Report {
    for_each_wiki(paths, settings, progress, |wiki, report| {
        wiki::lint(wiki, settings, progress, report)
    })
}

/// Has the live wikis of the settings fetch all that any run would, and lints only to find that out.
pub(crate) fn fetch(paths: &[PathBuf], settings: &Settings, progress: &dyn Progress) -> Report {
    let thorough = Settings {
        rules: Selection {
            is_audit: true,
            extra: rules::all().to_vec(),
            ..Selection::default()
        },
        shortcuts: false,
        ..settings.clone()
    };
    for_each_wiki(paths, &thorough, progress, |wiki, report| {
        // What is left then is to ask, and the shortcuts skip no calculation.
        let settings = if wiki.has_all_live_pages() {
            settings
        } else {
            &thorough
        };
        report
            .errors
            .extend(wiki::fetch_needs(wiki, settings, progress))
    })
}

/// Reads the input, and has `lint` add the findings of each wiki to the report.
fn for_each_wiki(
    paths: &[PathBuf],
    settings: &Settings,
    progress: &dyn Progress,
    mut lint: impl FnMut(&mut Wiki, &mut Report) + Send,
) -> Report {
    let work = || {
        let Corpus {
            mut wikis,
            files,
            pages,
            has_dumps,
            passed_over,
            errors,
            warnings,
            ..
        } = read(paths, settings, progress);
        let mut report = Report {
            files,
            pages,
            has_dumps,
            passed_over,
            errors,
            warnings,
            rules_left_out: settings.rules.left_out(),
            rules: settings.rules.all_on(),
            now: settings.now,
            ..Report::default()
        };
        for (number, wiki) in wikis.iter_mut().enumerate() {
            let earlier = report.findings.len();
            lint(wiki, &mut report);
            for finding in &mut report.findings[earlier..] {
                finding.wiki = number;
            }
            report.sites.push(wiki.site().clone());
        }
        put_in_order(&mut report.findings);
        report
    };
    on_pool(settings.jobs, work).unwrap_or_else(|error| Report {
        errors: vec![error],
        ..Report::default()
    })
}

/// The path and the name of each page that would be linted, and a report of the problems in reading
/// them.
pub(crate) fn list(
    paths: &[PathBuf],
    settings: &Settings,
    progress: &dyn Progress,
) -> (Vec<(Arc<str>, String)>, Report) {
    let work = || {
        let corpus = read(paths, settings, progress);
        let listed = corpus.wikis.iter().flat_map(|wiki| {
            let is_excluded = |name: &str| {
                wiki.site()
                    .title(name, namespace::MAIN)
                    .is_some_and(|title| settings.excludes_title(name, &title, wiki.site()))
            };
            wiki.list()
                .into_iter()
                .filter(move |(_, name)| settings.excluded_titles.is_empty() || !is_excluded(name))
        });
        (
            listed.collect(),
            Report {
                pages: corpus.pages,
                passed_over: corpus.passed_over,
                errors: corpus.errors,
                warnings: corpus.warnings,
                ..Report::default()
            },
        )
    };
    on_pool(settings.jobs, work).unwrap_or_else(|error| {
        (
            Vec::new(),
            Report {
                errors: vec![error],
                ..Report::default()
            },
        )
    })
}

fn put_in_order(findings: &mut [Finding]) {
    findings.sort_by(|left, right| left.order().cmp(&right.order()));
    number_twins(findings);
}

/// Identical faults on one page get different fingerprints, by their order.
fn number_twins(findings: &mut [Finding]) {
    let own = |finding: &Finding| Identity {
        fingerprint: finding.fingerprint,
        path: finding.location.path.clone(),
        bytes: (finding.location.bytes.start, finding.location.bytes.end),
    };
    let aliases = findings
        .iter()
        .flat_map(|finding| finding.aliases.iter().cloned());
    let mut all: Vec<Identity> = findings.iter().map(own).chain(aliases).collect();
    all.sort_unstable();
    all.dedup();
    let numbered = |identity: &Identity| {
        let first = all.partition_point(|other| other.fingerprint < identity.fingerprint);
        match all[first..].partition_point(|other| other < identity) {
            0 => identity.fingerprint,
            earlier => xxh3_64_with_seed(&identity.fingerprint.to_le_bytes(), earlier as u64),
        }
    };
    for finding in findings {
        finding.fingerprint = numbered(&own(finding));
        for alias in &mut finding.aliases {
            alias.fingerprint = numbered(alias);
        }
    }
}
