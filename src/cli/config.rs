//! `exprlint.toml`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow};
use globset::{Glob, GlobBuilder, GlobSet};
use serde::{Deserialize, Deserializer, de::Error};

use super::arguments::{self, FailOn};
use crate::expr::PhpVersion;
use crate::finding::{Rule, Severity};
use crate::lint::absolute;
use crate::rules;
use crate::wiki::Language;

const FILE_NAME: &str = "exprlint.toml";

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Config {
    pub select: Option<Vec<RuleName>>,
    pub extend_select: Vec<RuleName>,
    pub ignore: Vec<RuleName>,
    pub severity: BTreeMap<RuleName, Severity>,
    pub audit: bool,
    pub fail_on: Option<FailOn>,
    pub baseline: Option<PathBuf>,
    pub exclude: Vec<Pattern>,
    pub exclude_titles: Vec<Pattern>,
    pub templates: Vec<PathBuf>,
    #[serde(deserialize_with = "language")]
    pub language: Option<&'static Language>,
    #[serde(deserialize_with = "php")]
    pub php: Option<PhpVersion>,
    pub whole_wiki: bool,
    pub inert_tags: Vec<String>,
    pub per_title: Vec<PerTitle>,
    /// Where the file lies. Its paths count from there.
    #[serde(skip)]
    pub folder: Option<PathBuf>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct PerTitle {
    pub titles: Vec<Pattern>,
    #[serde(default)]
    pub extend_select: Vec<RuleName>,
    #[serde(default)]
    pub ignore: Vec<RuleName>,
    #[serde(default)]
    pub severity: BTreeMap<RuleName, Severity>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct RuleName(pub &'static Rule);

impl TryFrom<String> for RuleName {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        rules::named(&name).map(Self)
    }
}

#[derive(Clone, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct Pattern(String);

impl TryFrom<String> for Pattern {
    type Error = globset::Error;

    fn try_from(pattern: String) -> Result<Self, Self::Error> {
        Glob::new(&pattern).map(|_| Self(pattern))
    }
}

/// As in `.gitignore`: a pattern without a slash matches at any depth.
pub(super) fn path_set(patterns: &[Pattern]) -> Result<GlobSet, globset::Error> {
    let glob = |Pattern(pattern): &Pattern| {
        let pattern = pattern.trim_end_matches('/');
        let anywhere = if pattern.contains('/') { "" } else { "**/" };
        let relative = pattern.strip_prefix("./").or(pattern.strip_prefix('/')).unwrap_or(pattern);
        GlobBuilder::new(&format!("{anywhere}{relative}")).literal_separator(true).build()
    };
    GlobSet::new(patterns.iter().map(glob).collect::<Result<Vec<_>, _>>()?)
}

pub(super) fn title_set(patterns: &[Pattern]) -> Result<GlobSet, globset::Error> {
    GlobSet::new(
        patterns.iter().map(|Pattern(pattern)| Glob::new(&pattern.replace('_', " "))).collect::<Result<Vec<_>, _>>()?,
    )
}

fn language<'de, D: Deserializer<'de>>(value: D) -> Result<Option<&'static Language>, D::Error> {
    arguments::language(&String::deserialize(value)?).map(Some).map_err(D::Error::custom)
}

/// `8.4` is as good as `"8.4"`.
fn php<'de, D: Deserializer<'de>>(value: D) -> Result<Option<PhpVersion>, D::Error> {
    toml::Value::deserialize(value)?.to_string().trim_matches('"').parse().map(Some).map_err(D::Error::custom)
}

impl Config {
    /// The file that is given, or else the nearest at or above the first path that has one.
    pub fn find(given: Option<&Path>, paths: &[PathBuf]) -> anyhow::Result<Self> {
        let above = |path: &PathBuf| {
            absolute(path).ancestors().map(|folder| folder.join(FILE_NAME)).find(|file| file.is_file())
        };
        given
            .map(PathBuf::from)
            .or_else(|| paths.iter().find_map(above))
            .map_or(Ok(Self::default()), |file| Self::read(&file))
    }

    fn read(file: &Path) -> anyhow::Result<Self> {
        let file = from_here(file);
        let bytes = std::fs::read(&file).with_context(|| format!("cannot read {}", file.display()))?;
        let (text, ..) = encoding_rs::UTF_8.decode(&bytes);
        let mut config: Self = toml::from_str(&text).map_err(|error| {
            let line =
                error.span().map_or(1, |span| text[..text.floor_char_boundary(span.start)].matches('\n').count() + 1);
            anyhow!("{}:{line}: {}", file.display(), with_nearest(error.message()))
        })?;
        let folder = file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        for path in config.templates.iter_mut().chain(&mut config.baseline) {
            *path = from_here(&folder.join(&*path));
        }
        config.folder = Some(folder.into());
        Ok(config)
    }
}

/// A path as reports should show it: from the current folder, if it lies below that.
fn from_here(path: &Path) -> PathBuf {
    let path = absolute(path);
    match std::env::current_dir().ok().and_then(|current| path.strip_prefix(current).ok()) {
        Some(below) if below.as_os_str().is_empty() => ".".into(),
        Some(below) => below.into(),
        None => path,
    }
}

/// Serde lists every key or value that it knows. The nearest is more help.
fn with_nearest(message: &str) -> String {
    let mut quoted = message.split('`').skip(1).step_by(2);
    let kind = if message.starts_with("unknown field") { "key" } else { "value" };
    match quoted.next().filter(|_| message.starts_with("unknown ")).map(|wrong| (wrong, rules::nearest(wrong, quoted)))
    {
        Some((wrong, Some(near))) => format!("unknown {kind} \"{wrong}\"; did you mean \"{near}\"?"),
        _ => message
            .replace("unknown field", "unknown key")
            .replace("unknown variant", "unknown value")
            .replace('`', "\""),
    }
}
