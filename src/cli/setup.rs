//! Puts flags, the configuration file and the environment together. Flags win.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, anyhow, bail};
use jiff::Timestamp;

use super::arguments::{Check, Impact, Live, Mend, RuleFlags, WikiFlags};
use super::config::{self, Config, Level, Pattern, RuleName};
use super::login::{self, Inputs, variable};
use super::shared_values::{Modules, RuleSet};
use crate::finding::Rule;
use crate::input::{self, LiveOptions, LiveWikis, SiteSettings};
use crate::lint::{PathPatterns, Selection, Settings, TitleRules, absolute};
use crate::rules;
use crate::wiki::{AliasTarget, NamespaceFacts, SiteFacts, namespace};

/// What a run does with live wikis, beside reading pages.
#[derive(Clone, Copy, Default)]
pub(super) struct Purpose {
    pub asks: bool,
    pub edits: bool,
}

pub(super) fn for_wiki(
    flags: &WikiFlags,
    paths: &[PathBuf],
    config: &Config,
) -> anyhow::Result<Settings> {
    for_purpose(flags, paths, config, Purpose::default())
}

fn for_purpose(
    flags: &WikiFlags,
    paths: &[PathBuf],
    config: &Config,
    purpose: Purpose,
) -> anyhow::Result<Settings> {
    let walked = [paths, &flags.templates].concat();
    Ok(Settings {
        included_paths: path_patterns(&flags.include, &walked, &config.include, config)?,
        templates: flags
            .templates
            .iter()
            .chain(&config.templates)
            .cloned()
            .collect(),
        root: config.folder.clone(),
        wants_neighbours: true,
        site: site(flags, config)?,
        live: live(&flags.live, purpose, &walked, &config.templates)?,
        now: flags.now.map_or_else(clock, Ok)?,
        is_whole_wiki: flags.whole_wiki || config.whole_wiki,

        ..Settings::default()
    })
}

/// The environment counts only where an input is an address.
pub(super) fn live(
    flags: &Live,
    purpose: Purpose,
    typed: &[PathBuf],
    configured: &[PathBuf],
) -> anyhow::Result<LiveWikis> {
    if !typed
        .iter()
        .chain(configured)
        .any(|path| input::is_address(path))
    {
        return Ok(LiveWikis::default());
    }
    let login = login::bot_password(&Inputs {
        typed,
        configured,
        is_strict: purpose.edits,
    })?;
    let timeout = variable("EXPRLINT_TIMEOUT").map(|seconds| timeout(&seconds));
    Ok(LiveWikis::new(LiveOptions {
        max_callers: flags.max_callers,
        allows_large: flags.large,
        asks: purpose.asks,
        login,
        contact: variable("EXPRLINT_CONTACT"),
        timeout: timeout.unwrap_or(Ok(LiveOptions::DEFAULT_TIMEOUT))?,
    }))
}

fn timeout(seconds: &str) -> anyhow::Result<Duration> {
    match seconds.trim().parse() {
        Ok(seconds @ 0.001..=86_400.0) => Ok(Duration::from_secs_f64(seconds)),
        _ => bail!("EXPRLINT_TIMEOUT is \"{seconds}\", not a number of seconds up to a day"),
    }
}

fn site(flags: &WikiFlags, config: &Config) -> anyhow::Result<SiteSettings> {
    let file = flags.siteinfo.as_ref().or(config.siteinfo.as_ref());
    let siteinfo = file
        .map(|file| input::read_siteinfo(file))
        .transpose()
        .map_err(|problem| anyhow!("{}: {}", problem.path, problem.message))?;
    let articles = config
        .subpages
        .map(|has| NamespaceFacts::with_subpages(namespace::MAIN, has));
    let own_namespaces = config
        .namespaces
        .iter()
        .map(|(name, number)| NamespaceFacts::named(number.0, &name.0));
    let aliases = config
        .namespace_aliases
        .iter()
        .map(|(alias, name)| (alias.0.clone(), AliasTarget::Name(name.clone())));
    Ok(SiteSettings {
        language: flags.language.or(config.language),
        facts: SiteFacts {
            mediawiki: flags.mediawiki.or(config.mediawiki),
            php: flags.php.or(config.php),
            time_zone: config.timezone.clone(),
            translates_numerals: config.translate_numerals,
            namespaces: own_namespaces.chain(articles).collect(),
            aliases: aliases.collect(),
            configured_tags: config.tags(),
            ..SiteFacts::default()
        },
        siteinfo: siteinfo.map(Arc::new),
    })
}

pub(super) fn for_check(
    flags: &Check,
    paths: &[PathBuf],
    config: &Config,
) -> anyhow::Result<Settings> {
    let purpose = Purpose {
        asks: flags.rules.ask || config.ask,
        edits: false,
    };
    Ok(Settings {
        excluded_paths: path_patterns(&flags.exclude, paths, &config.exclude, config)?,
        follows_templates: !flags.no_expand,
        rules: selection(&flags.rules, config)?,
        excluded_titles: config::title_set(&config.exclude_titles)?,
        max_pages: flags.max_pages,
        jobs: flags.jobs.map_or(0, usize::from),
        shortcuts: !flags.no_shortcuts,
        cache: flags.cache.clone().or(config.cache.clone()),
        wants_file_positions: flags.format().uses_file_positions(),
        ..for_purpose(&flags.wiki, paths, config, purpose)?
    })
}

pub(super) fn for_mend(flags: &Mend, config: &Config) -> anyhow::Result<Settings> {
    let purpose = Purpose {
        asks: flags.rules.ask || config.ask,
        edits: true,
    };
    Ok(Settings {
        rules: selection(&flags.rules, config)?,
        excluded_titles: config::title_set(&config.exclude_titles)?,
        max_pages: 0,
        cache: config.cache.clone(),
        ..for_purpose(&flags.wiki, &flags.addresses, config, purpose)?
    })
}

pub(super) fn for_impact(
    flags: &Impact,
    paths: &[PathBuf],
    config: &Config,
) -> anyhow::Result<Settings> {
    Ok(Settings {
        excluded_paths: path_patterns(&flags.exclude, paths, &config.exclude, config)?,
        excluded_titles: config::title_set(&config.exclude_titles)?,
        jobs: flags.jobs.map_or(0, usize::from),
        shortcuts: !flags.no_shortcuts,
        // Beside a dump, the repository's other files would be edits that nobody has named.
        wants_neighbours: flags.since.is_some(),
        ..for_wiki(&flags.wiki, paths, config)?
    })
}

/// A flag's pattern may count from here or from a folder that was named.
fn path_patterns(
    of_flags: &[Pattern],
    paths: &[PathBuf],
    of_file: &[Pattern],
    config: &Config,
) -> anyhow::Result<PathPatterns> {
    let here = PathBuf::from(".");
    let flag_bases = [&here]
        .into_iter()
        .chain(paths.iter().filter(|path| path.is_dir()));
    let sets = (config.folder.iter().map(|base| (base, of_file)))
        .chain(flag_bases.map(|base| (base, of_flags)))
        .filter(|(_, patterns)| !patterns.is_empty())
        .map(|(base, patterns)| Ok((absolute(base), config::path_set(patterns)?)));
    Ok(PathPatterns(sets.collect::<anyhow::Result<_>>()?))
}

fn selection(flags: &RuleFlags, config: &Config) -> anyhow::Result<Selection> {
    let unasked = Selection {
        is_audit: flags.audit || config.audit,
        runs_all_modules: flags.modules.or(config.modules) == Some(Modules::All),
        ..Selection::default()
    };
    let (by_flag, off_by_flag) = (
        selected(&flags.select, &unasked),
        ignored(&flags.ignore, &flags.select),
    );
    let added = |sets: &[RuleSet]| {
        let mut rules = selected(sets, &unasked);
        rules.retain(|rule| flags.select.is_empty() && !off_by_flag.contains(rule));
        rules
    };
    let named_in_file: Vec<_> = config
        .select
        .iter()
        .flatten()
        .chain(&config.extend_select)
        .copied()
        .collect();
    let mut off_by_file = ignored(&config.ignore, &named_in_file);
    // What a flag selects, the file cannot turn off.
    off_by_file.retain(|rule| !by_flag.contains(rule));
    let severities = |table: &BTreeMap<RuleName, Level>| {
        table
            .iter()
            .map(|(name, level)| (name.0, level.0))
            .collect()
    };
    let by_title = config.per_title.iter().map(|section| {
        let titles = config::title_set(&section.titles)?;
        Ok(TitleRules {
            titles,
            extra: added(&section.extend_select),
            ignored: ignored(&section.ignore, &section.extend_select),
            severities: severities(&section.severity),
        })
    });
    Ok(Selection {
        only: if flags.select.is_empty() {
            config
                .select
                .as_deref()
                .map(|sets| selected(sets, &unasked))
        } else {
            Some(by_flag)
        },
        extra: added(&config.extend_select),
        ignored: [&off_by_file[..], &off_by_flag].concat(),
        severities: severities(&config.severity),
        by_title: by_title.collect::<anyhow::Result<_>>()?,
        ..unasked
    })
}

/// A category brings only those of its rules that would run without any selection.
fn selected(sets: &[RuleSet], unasked: &Selection) -> Vec<&'static Rule> {
    let is_selected = |rule: &&'static Rule| {
        sets.contains(&RuleSet::One(rule))
            || unasked.is_on_unasked(rule) && sets.iter().any(|set| set.holds(rule))
    };
    rules::all().iter().copied().filter(is_selected).collect()
}

/// A category leaves on those of its rules that are `wanted` by name.
fn ignored(sets: &[RuleSet], wanted: &[RuleSet]) -> Vec<&'static Rule> {
    let is_ignored = |rule: &&'static Rule| {
        sets.contains(&RuleSet::One(rule))
            || !wanted.contains(&RuleSet::One(rule)) && sets.iter().any(|set| set.holds(rule))
    };
    rules::all().iter().copied().filter(is_ignored).collect()
}

fn clock() -> anyhow::Result<Timestamp> {
    match std::env::var("SOURCE_DATE_EPOCH") {
        Ok(seconds) if !seconds.is_empty() => (seconds
            .trim()
            .parse()
            .ok()
            .and_then(|seconds| Timestamp::from_second(seconds).ok()))
        .with_context(|| {
            format!("SOURCE_DATE_EPOCH is \"{seconds}\", not a number of seconds since 1970")
        }),
        _ => Ok(Timestamp::now()),
    }
}
