//! The values of the configuration file, each checked where it stands.

use std::fmt;

use jiff::tz::TimeZone;
use serde::de::{Error, Visitor};
use serde::{Deserialize, Deserializer};

use crate::cli::shared_values::{self, FailOn, RuleSet};
use crate::expr::{MediaWikiVersion, PhpVersion};
use crate::finding::{Rule, Severity};
use crate::rules;
use crate::spelling;
use crate::wiki::Language;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::cli) struct RuleName(pub &'static Rule);

pub(in crate::cli) struct Level(pub Severity);

pub(in crate::cli) struct TagName(pub String);

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::cli) struct NamespaceName(pub String);

pub(in crate::cli) struct NamespaceNumber(pub i32);

impl<'de> Deserialize<'de> for RuleName {
    fn deserialize<D: Deserializer<'de>>(value: D) -> Result<Self, D::Error> {
        string(value, rules::named).map(Self)
    }
}

impl<'de> Deserialize<'de> for RuleSet {
    fn deserialize<D: Deserializer<'de>>(value: D) -> Result<Self, D::Error> {
        string(value, Self::named)
    }
}

impl<'de> Deserialize<'de> for Level {
    fn deserialize<D: Deserializer<'de>>(value: D) -> Result<Self, D::Error> {
        let levels = [
            ("error", Severity::Error),
            ("warning", Severity::Warning),
            ("note", Severity::Note),
        ];
        let level = |word: &str| match word {
            "off" | "ignore" | "none" | "never" => {
                Err("to turn a rule off, list it under \"ignore\"".into())
            }
            _ => one_of(word, &levels),
        };
        string(value, level).map(Self)
    }
}

impl<'de> Deserialize<'de> for TagName {
    fn deserialize<D: Deserializer<'de>>(value: D) -> Result<Self, D::Error> {
        string(value, |name| {
            if name.is_empty() || name.contains(['<', '>', '/', ' ']) {
                return Err(format!(
                    "\"{name}\" is not the bare name of a tag, such as \"nowiki\""
                ));
            }
            Ok(Self(name.into()))
        })
    }
}

impl<'de> Deserialize<'de> for NamespaceName {
    fn deserialize<D: Deserializer<'de>>(value: D) -> Result<Self, D::Error> {
        string(value, |name| {
            if name.trim().is_empty()
                || name.contains([':', '#', '<', '>', '[', ']', '{', '}', '|'])
            {
                return Err(format!(
                    "\"{name}\" is not the bare name of a namespace, such as \"Form\""
                ));
            }
            Ok(Self(name.into()))
        })
    }
}

impl<'de> Deserialize<'de> for NamespaceNumber {
    fn deserialize<D: Deserializer<'de>>(value: D) -> Result<Self, D::Error> {
        match i32::deserialize(value)? {
            number @ 1.. => Ok(Self(number)),
            _ => Err(D::Error::custom("expected a namespace's number above 0")),
        }
    }
}

pub(super) fn fail_on<'de, D: Deserializer<'de>>(value: D) -> Result<Option<FailOn>, D::Error> {
    let levels = [
        ("error", FailOn::Error),
        ("warning", FailOn::Warning),
        ("note", FailOn::Note),
        ("never", FailOn::Never),
    ];
    string(value, |word| one_of(word, &levels)).map(Some)
}

pub(super) fn language<'de, D: Deserializer<'de>>(
    value: D,
) -> Result<Option<&'static Language>, D::Error> {
    string(value, shared_values::language).map(Some)
}

/// `8.4` is as good as `"8.4"`.
pub(super) fn php<'de, D: Deserializer<'de>>(value: D) -> Result<Option<PhpVersion>, D::Error> {
    let written = toml::Value::deserialize(value)?.to_string();
    let version = written.trim_matches('"');
    version
        .parse()
        .map(Some)
        .map_err(|error| D::Error::custom(format!("unknown PHP version {version}; {error}")))
}

/// `1.43` is as good as `"1.43"`.
pub(super) fn mediawiki<'de, D: Deserializer<'de>>(
    value: D,
) -> Result<Option<MediaWikiVersion>, D::Error> {
    let version = match toml::Value::deserialize(value)? {
        toml::Value::String(text) => text,
        // As a number, 1.40 has lost its zero.
        toml::Value::Float(number) if number.to_string().len() == "1.4".len() => {
            format!("{number}0")
        }
        other => other.to_string(),
    };
    let unknown = |error| D::Error::custom(format!("unknown MediaWiki version {version}; {error}"));
    version.parse().map(Some).map_err(unknown)
}

pub(super) fn time_zone<'de, D: Deserializer<'de>>(value: D) -> Result<Option<TimeZone>, D::Error> {
    string(value, |name| {
        TimeZone::get(name).map(Some).map_err(|_| {
            format!(
                "unknown time zone \"{name}\"; expected an IANA name, such as \"Europe/Berlin\""
            )
        })
    })
}

/// Parses inside the visitor, since an error from outside it gets the line of the whole list.
pub(super) fn string<'de, D: Deserializer<'de>, T>(
    value: D,
    parse: impl FnOnce(&str) -> Result<T, String>,
) -> Result<T, D::Error> {
    struct Parser<F>(F);

    impl<T, F: FnOnce(&str) -> Result<T, String>> Visitor<'_> for Parser<F> {
        type Value = T;

        fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
            formatter.write_str("text in quotes")
        }

        fn visit_str<E: Error>(self, text: &str) -> Result<T, E> {
            self.0(text).map_err(E::custom)
        }
    }

    value.deserialize_str(Parser(parse))
}

fn one_of<T: Copy>(word: &str, choices: &[(&str, T)]) -> Result<T, String> {
    let chosen = choices
        .iter()
        .find(|(name, _)| *name == word)
        .map(|(_, value)| *value);
    chosen.ok_or_else(|| {
        unknown(
            "value",
            word,
            &choices.iter().map(|(name, _)| *name).collect::<Vec<_>>(),
        )
    })
}

pub(super) fn unknown(kind: &str, wrong: &str, right: &[&str]) -> String {
    match spelling::nearest(wrong, right.iter().copied()) {
        Some(near) => format!("unknown {kind} \"{wrong}\"; did you mean \"{near}\"?"),
        None => format!(
            "unknown {kind} \"{wrong}\"; expected one of {}",
            right.join(", ")
        ),
    }
}
