//! `exprlint.toml`.

mod pattern;
mod values;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow};
use jiff::tz::TimeZone;
use serde::Deserialize;

pub(super) use self::pattern::{Pattern, path_set, title_set};
pub(super) use self::values::{Level, NamespaceName, NamespaceNumber, RuleName, TagName};
use super::shared_values::{FailOn, Modules, RuleSet};
use crate::expr::{MediaWikiVersion, PhpVersion};
use crate::input::is_address;
use crate::lint::absolute;
use crate::wiki::{Language, TagKind};

const FILE_NAME: &str = "exprlint.toml";

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Config {
    pub select: Option<Vec<RuleSet>>,
    pub extend_select: Vec<RuleSet>,
    pub ignore: Vec<RuleSet>,
    pub severity: BTreeMap<RuleName, Level>,
    pub audit: bool,
    #[serde(deserialize_with = "values::fail_on")]
    pub fail_on: Option<FailOn>,
    pub baseline: Option<PathBuf>,
    pub include: Vec<Pattern>,
    pub exclude: Vec<Pattern>,
    pub exclude_titles: Vec<Pattern>,
    pub templates: Vec<PathBuf>,
    #[serde(deserialize_with = "values::language")]
    pub language: Option<&'static Language>,
    #[serde(deserialize_with = "values::php")]
    pub php: Option<PhpVersion>,
    #[serde(deserialize_with = "values::mediawiki")]
    pub mediawiki: Option<MediaWikiVersion>,
    pub siteinfo: Option<PathBuf>,
    #[serde(deserialize_with = "values::time_zone")]
    pub timezone: Option<TimeZone>,
    pub translate_numerals: Option<bool>,
    pub subpages: Option<bool>,
    pub namespaces: BTreeMap<NamespaceName, NamespaceNumber>,
    pub namespace_aliases: BTreeMap<NamespaceName, String>,
    pub whole_wiki: bool,
    pub modules: Option<Modules>,
    pub ask: bool,
    pub cache: Option<PathBuf>,
    pub inert_tags: Vec<TagName>,
    pub live_tags: Vec<TagName>,
    pub opaque_tags: Vec<TagName>,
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
    pub extend_select: Vec<RuleSet>,
    #[serde(default)]
    pub ignore: Vec<RuleSet>,
    #[serde(default)]
    pub severity: BTreeMap<RuleName, Level>,
}

impl Config {
    /// The file that is given, or else the nearest at or above the first path that has one.
    pub fn find(given: Option<&Path>, paths: &[PathBuf]) -> anyhow::Result<Self> {
        let above = |path: &PathBuf| {
            absolute(path)
                .ancestors()
                .map(|folder| folder.join(FILE_NAME))
                .find(|file| file.is_file())
        };
        given
            .map(PathBuf::from)
            .or_else(|| paths.iter().find_map(above))
            .map_or(Ok(Self::default()), |file| Self::read(&file))
    }

    fn read(file: &Path) -> anyhow::Result<Self> {
        let file = from_here(file);
        let bytes =
            std::fs::read(&file).with_context(|| format!("cannot read {}", file.display()))?;
        let (text, ..) = encoding_rs::UTF_8.decode(&bytes);
        let mut config: Self = toml::from_str(&text).map_err(|error| {
            let line = error.span().map_or(1, |span| {
                text[..text.floor_char_boundary(span.start)]
                    .matches('\n')
                    .count()
                    + 1
            });
            anyhow!("{}:{line}: {}", file.display(), reworded(error.message()))
        })?;
        let folder = file
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        let files = [
            &mut config.baseline,
            &mut config.siteinfo,
            &mut config.cache,
        ];
        let files = files.into_iter().flatten();
        let templates = config.templates.iter_mut().filter(|path| !is_address(path));
        for path in templates.chain(files) {
            *path = from_here(&folder.join(&*path));
        }
        config.folder = Some(folder.into());
        if let Some(name) = config.tag_of_two_kinds() {
            let keys = "live-tags, inert-tags and opaque-tags";
            return Err(anyhow!(
                "{}: \"{name}\" is in more than one of {keys}",
                file.display()
            ));
        }
        Ok(config)
    }

    pub fn tags(&self) -> Vec<(String, TagKind)> {
        let lists = [
            (&self.inert_tags, TagKind::Inert),
            (&self.live_tags, TagKind::Live),
            (&self.opaque_tags, TagKind::Opaque),
        ];
        (lists.into_iter())
            .flat_map(|(names, kind)| names.iter().map(move |name| (name.0.clone(), kind)))
            .collect()
    }

    fn tag_of_two_kinds(&self) -> Option<String> {
        let mut kinds = BTreeMap::new();
        let mut tags = self.tags().into_iter();
        tags.find(|(name, kind)| kinds.entry(name.to_lowercase()).or_insert(*kind) != kind)
            .map(|(name, _)| name)
    }
}

/// A path as reports should show it: from the current folder, if it lies below that.
fn from_here(path: &Path) -> PathBuf {
    let path = absolute(path);
    match std::env::current_dir()
        .ok()
        .and_then(|current| path.strip_prefix(current).ok())
    {
        Some(below) if below.as_os_str().is_empty() => ".".into(),
        Some(below) => below.into(),
        None => path,
    }
}

/// Serde's message in the words of TOML. It lists every key that it knows, where the nearest is
/// more help.
fn reworded(message: &str) -> String {
    if message.starts_with("unknown field") {
        let mut quoted = message.split('`').skip(1).step_by(2);
        return values::unknown(
            "key",
            quoted.next().unwrap_or_default(),
            &quoted.collect::<Vec<_>>(),
        );
    }
    let words = [
        (
            "missing field `titles`",
            "this section needs the key \"titles\"",
        ),
        (
            "invalid type: map, expected a sequence",
            "expected a list in [ ], or sections headed [[per-title]]",
        ),
        ("expected a sequence", "expected a list in [ ]"),
        ("expected a map", "expected a table"),
        ("expected struct PerTitle", "expected a table"),
        ("expected a boolean", "expected true or false"),
        ("expected i32", "expected a whole number"),
        ("expected a string", "expected text in quotes"),
        ("expected path string", "expected a path in quotes"),
        ("invalid type: sequence", "found a list"),
        ("invalid type: map", "found a table"),
        ("invalid type: ", "found the "),
    ];
    words.iter().fold(message.into(), |message, (serde, toml)| {
        message.replace(serde, toml)
    })
}
