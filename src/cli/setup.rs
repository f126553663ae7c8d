//! Puts flags, the configuration file and the environment together. Flags win.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::Context;
use jiff::Timestamp;

use super::arguments::{Check, Wiki};
use super::config::{self, Config, Level, Pattern, RuleName};
use crate::finding::Rule;
use crate::lint::{PathPatterns, Selection, Settings, TitleRules, absolute};
use crate::wikitext::Tags;

pub(super) fn for_wiki(
    flags: &Wiki,
    paths: &[PathBuf],
    config: &Config,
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
        language: flags.language.or(config.language),
        php: flags.php.or(config.php).unwrap_or_default(),
        now: flags.now.map_or_else(clock, Ok)?,
        is_whole_wiki: flags.whole_wiki || config.whole_wiki,
        tags: Tags {
            inert: config
                .inert_tags
                .iter()
                .map(|name| name.0.clone())
                .collect(),
        },
        ..Settings::default()
    })
}

pub(super) fn for_check(
    flags: &Check,
    paths: &[PathBuf],
    config: &Config,
) -> anyhow::Result<Settings> {
    Ok(Settings {
        excluded_paths: path_patterns(&flags.exclude, paths, &config.exclude, config)?,
        follows_templates: !flags.no_expand,
        rules: selection(flags, config)?,
        excluded_titles: config::title_set(&config.exclude_titles)?,
        max_pages: flags.max_pages,
        jobs: flags.jobs.map_or(0, usize::from),
        shortcuts: !flags.no_shortcuts,
        wants_file_positions: flags.format.uses_file_positions(),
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

fn selection(flags: &Check, config: &Config) -> anyhow::Result<Selection> {
    // What a flag selects, the file cannot turn off.
    let rules = |names: &[RuleName]| names.iter().map(|name| name.0).collect::<Vec<&Rule>>();
    let unselected = |names: &[RuleName]| {
        rules(names)
            .into_iter()
            .filter(|rule| !flags.select.contains(rule))
    };
    let added = |names: &[RuleName]| {
        rules(names)
            .into_iter()
            .filter(|rule| flags.select.is_empty() && !flags.ignore.contains(rule))
            .collect()
    };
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
            ignored: rules(&section.ignore),
            severities: severities(&section.severity),
        })
    });
    Ok(Selection {
        is_audit: flags.audit || config.audit,
        only: if flags.select.is_empty() {
            config.select.as_deref().map(rules)
        } else {
            Some(flags.select.clone())
        },
        extra: added(&config.extend_select),
        ignored: unselected(&config.ignore)
            .chain(flags.ignore.iter().copied())
            .collect(),
        severities: severities(&config.severity),
        by_title: by_title.collect::<anyhow::Result<_>>()?,
    })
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
