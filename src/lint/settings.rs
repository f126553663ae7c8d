//! What a run is asked to do.

use std::path::{Path, PathBuf};

use globset::GlobSet;
use jiff::Timestamp;

use crate::expand::{Effects, Mode, Trigger};
use crate::finding::{Rule, Severity, Trait};
use crate::input::{LiveWikis, SiteSettings};
use crate::rules;
use crate::wiki::{Language, Site, Title};

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub templates: Vec<PathBuf>,
    /// The folder of the repository, if there is one.
    pub root: Option<PathBuf>,
    /// Whether the repository's other pages serve expansion.
    pub wants_neighbours: bool,
    pub site: SiteSettings,
    pub live: LiveWikis,
    pub now: Timestamp,
    pub is_whole_wiki: bool,
    pub follows_templates: bool,
    pub rules: Selection,
    pub included_paths: PathPatterns,
    pub excluded_paths: PathPatterns,
    pub excluded_titles: GlobSet,
    /// How many affected pages a finding lists; 0 for all.
    pub max_pages: usize,
    /// 0 for one a core.
    pub jobs: usize,
    pub shortcuts: bool,
    /// The folder that keeps the results of modules from run to run.
    pub cache: Option<PathBuf>,
    /// Whether to find the lines of findings in XML files, and to spell their edits as XML.
    pub wants_file_positions: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            templates: Vec::new(),
            root: None,
            wants_neighbours: false,
            site: SiteSettings::default(),
            live: LiveWikis::default(),
            now: Timestamp::now(),
            is_whole_wiki: false,
            follows_templates: true,
            rules: Selection::default(),
            included_paths: PathPatterns::default(),
            excluded_paths: PathPatterns::default(),
            excluded_titles: GlobSet::empty(),
            max_pages: 10,
            jobs: 0,
            shortcuts: true,
            cache: None,
            wants_file_positions: false,
        }
    }
}

/// The title as the input spells it, and with its namespace in the wiki's language and in English.
pub(super) fn spellings(name: &str, title: &Title, site: &Site) -> Vec<String> {
    let english = Language::english()
        .namespace_name(title.namespace)
        .map(|prefix| format!("{prefix}:{}", title.text));
    [name.into(), site.full_name(title)]
        .into_iter()
        .chain(english)
        .collect()
}

impl Settings {
    pub fn mode(&self) -> Mode {
        if self.shortcuts {
            Mode::Selective
        } else {
            Mode::Full
        }
    }

    pub fn excludes_title(&self, name: &str, title: &Title, site: &Site) -> bool {
        !self.excluded_titles.is_empty()
            && spellings(name, title, site)
                .iter()
                .any(|name| self.excluded_titles.is_match(name))
    }

    pub fn excludes_path(&self, path: &Path) -> bool {
        self.excluded_paths.matches(path)
    }
}

/// Sets of patterns, each with the absolute folder that it counts from.
#[derive(Clone, Debug, Default)]
pub(crate) struct PathPatterns(pub Vec<(PathBuf, GlobSet)>);

impl PathPatterns {
    /// A pattern that matches a folder matches the files below it.
    pub fn matches(&self, path: &Path) -> bool {
        !self.0.is_empty() && {
            let absolute = absolute(path);
            self.0.iter().any(|(base, patterns)| {
                let below = absolute.strip_prefix(base).unwrap_or(&absolute);
                below.ancestors().any(|part| patterns.is_match(part))
            })
        }
    }
}

/// Without `.` and `..`, and without following links.
pub(crate) fn absolute(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for component in std::path::absolute(path)
        .unwrap_or_else(|_| path.into())
        .components()
    {
        if component == std::path::Component::ParentDir {
            tidy.pop();
        } else {
            tidy.push(component);
        }
    }
    tidy
}

/// Which rules run, and how much their findings count.
#[derive(Clone, Debug, Default)]
pub(crate) struct Selection {
    pub is_audit: bool,
    /// The rules also see what modules calculate by themselves.
    pub runs_all_modules: bool,
    /// If given, no others.
    pub only: Option<Vec<&'static Rule>>,
    /// Beside the usual ones.
    pub extra: Vec<&'static Rule>,
    pub ignored: Vec<&'static Rule>,
    pub severities: Vec<(&'static Rule, Severity)>,
    /// Later ones win.
    pub by_title: Vec<TitleRules>,
}

#[derive(Clone, Debug)]
pub(crate) struct TitleRules {
    pub titles: GlobSet,
    pub extra: Vec<&'static Rule>,
    pub ignored: Vec<&'static Rule>,
    pub severities: Vec<(&'static Rule, Severity)>,
}

impl Selection {
    pub fn is_on_unasked(&self, rule: &Rule) -> bool {
        (self.is_audit || !rule.is_note())
            && (self.runs_all_modules || !rule.has(Trait::RunsEveryModule))
    }

    /// How many of the rules that would run unasked are off.
    pub fn left_out(&self) -> usize {
        let is_left_out =
            |rule: &&&'static Rule| self.is_on_unasked(rule) && !self.is_on_by_default(rule);
        rules::all().iter().filter(is_left_out).count()
    }

    fn is_on_by_default(&self, rule: &'static Rule) -> bool {
        let is_unasked = self.is_on_unasked(rule);
        let is_usual = self
            .only
            .as_ref()
            .map_or(is_unasked, |only| only.contains(&rule));
        (is_usual || self.extra.contains(&rule)) && !self.ignored.contains(&rule)
    }

    fn is_on_anywhere(&self, rule: &'static Rule) -> bool {
        self.is_on_by_default(rule)
            || self
                .by_title
                .iter()
                .any(|rules| rules.extra.contains(&rule))
    }

    pub fn all_on(&self) -> Vec<&'static Rule> {
        let all = rules::all().iter().copied();
        all.filter(|rule| self.is_on_anywhere(rule)).collect()
    }

    fn is_any_on(&self, is_wanted: impl Fn(&Rule) -> bool) -> bool {
        rules::all()
            .iter()
            .any(|rule| is_wanted(rule) && self.is_on_anywhere(rule))
    }

    pub fn wants_notes(&self) -> bool {
        self.is_any_on(Rule::is_note)
    }

    /// Those of all rules that are on. A comment is unused only if no rule needs it, so to judge
    /// comments the usual rules count too.
    pub fn triggers(&self) -> Vec<Trigger> {
        let judges_suppressions = self.judges_suppressions();
        let counts = |rule: &'static Rule| {
            self.is_on_anywhere(rule) || judges_suppressions && !rule.has(Trait::RunsEveryModule)
        };
        let definitions = rules::definitions().filter(|definition| counts(definition.rule));
        definitions
            .flat_map(|it| it.triggers.iter().copied())
            .chain(
                self.runs_all_modules
                    .then_some(Trigger::Runs(Effects::RUNS_MODULE)),
            )
            .collect()
    }

    /// Whether a page is worth reading for its suppression comments alone.
    pub fn judges_suppressions(&self) -> bool {
        self.is_any_on(|rule| rule.has(Trait::JudgesSuppressions))
    }

    fn for_title<'a>(
        &'a self,
        names: &'a [String],
    ) -> impl DoubleEndedIterator<Item = &'a TitleRules> {
        self.by_title
            .iter()
            .filter(|rules| names.iter().any(|name| rules.titles.is_match(name)))
    }

    /// `names` are the spellings of a page's title.
    pub fn is_on(&self, rule: &'static Rule, names: &[String]) -> bool {
        let apply = |is_on, rules: &TitleRules| {
            (is_on || rules.extra.contains(&rule)) && !rules.ignored.contains(&rule)
        };
        self.for_title(names)
            .fold(self.is_on_by_default(rule), apply)
    }

    /// A page that a rule is turned off for does not count as showing a template's fault either.
    pub fn is_ignored_on(&self, rule: &'static Rule, names: &[String]) -> bool {
        self.for_title(names)
            .any(|rules| rules.ignored.contains(&rule))
            && !self.is_on(rule, names)
    }

    /// Whether `former` is turned off, and `rule`, which reports its fault now, is not asked for by
    /// name.
    pub fn is_ignored_in_place_of(
        &self,
        former: &'static Rule,
        rule: &'static Rule,
        names: &[String],
    ) -> bool {
        let is_named = self.extra.contains(&rule)
            || self.only.as_ref().is_some_and(|only| only.contains(&rule));
        let is_off = self.ignored.contains(&former) && !self.is_on(former, names)
            || self.is_ignored_on(former, names);
        is_off && !is_named
    }

    pub fn severity(&self, rule: &'static Rule, names: &[String]) -> Option<Severity> {
        let all = self
            .severities
            .iter()
            .chain(self.for_title(names).flat_map(|rules| &rules.severities));
        all.rev()
            .find(|(set, _)| *set == rule)
            .map(|(_, severity)| *severity)
    }
}
