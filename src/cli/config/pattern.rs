//! Patterns for paths and for titles.

use globset::{Glob, GlobBuilder, GlobSet};
use serde::{Deserialize, Deserializer};

use super::values::string;

#[derive(Clone)]
pub(in crate::cli) struct Pattern(String);

impl Pattern {
    pub fn new(pattern: &str) -> Result<Self, String> {
        // Taken as it stands, it would silently match nothing.
        if pattern.starts_with('!') {
            return Err(
                "a pattern cannot be negated; for a name that starts with \"!\", write {!}".into(),
            );
        }
        match Glob::new(pattern) {
            Ok(_) => Ok(Self(pattern.into())),
            Err(error) => Err(format!("\"{pattern}\" is not a pattern: {}", error.kind())),
        }
    }
}

impl<'de> Deserialize<'de> for Pattern {
    fn deserialize<D: Deserializer<'de>>(value: D) -> Result<Self, D::Error> {
        string(value, Self::new)
    }
}

/// As in `.gitignore`: a pattern without a slash matches at any depth.
pub(in crate::cli) fn path_set(patterns: &[Pattern]) -> Result<GlobSet, globset::Error> {
    let glob = |Pattern(pattern): &Pattern| {
        let pattern = pattern.trim_end_matches('/');
        let anywhere = if pattern.contains('/') { "" } else { "**/" };
        let relative = pattern
            .strip_prefix("./")
            .or(pattern.strip_prefix('/'))
            .unwrap_or(pattern);
        GlobBuilder::new(&format!("{anywhere}{relative}"))
            .literal_separator(true)
            .build()
    };
    GlobSet::new(patterns.iter().map(glob).collect::<Result<Vec<_>, _>>()?)
}

pub(in crate::cli) fn title_set(patterns: &[Pattern]) -> Result<GlobSet, globset::Error> {
    let glob = |Pattern(pattern): &Pattern| Glob::new(&pattern.replace('_', " "));
    GlobSet::new(patterns.iter().map(glob).collect::<Result<Vec<_>, _>>()?)
}
