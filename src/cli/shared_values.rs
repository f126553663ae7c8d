//! Values that both a flag and the configuration file can give.

use clap::ValueEnum;

use crate::finding::{Category, Rule, Severity};
use crate::wiki::Language;
use crate::{rules, spelling};

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(super) enum FailOn {
    Error,
    Warning,
    Note,
    Never,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Modules {
    Needed,
    All,
}

impl FailOn {
    pub fn fails_on(self, severity: Severity) -> bool {
        match self {
            Self::Error => severity >= Severity::Error,
            Self::Warning => severity >= Severity::Warning,
            Self::Note => true,
            Self::Never => false,
        }
    }
}

/// What a name in `select` or `ignore` stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RuleSet {
    One(&'static Rule),
    Category(Category),
}

impl RuleSet {
    /// A category that is named after its only rule is that rule.
    pub fn named(name: &str) -> Result<Self, String> {
        rules::named(name).map(Self::One).or_else(|no_rule| {
            let mut categories = rules::all().iter().map(|rule| rule.category);
            let category = categories.find(|category| category.name() == name);
            category.map(Self::Category).ok_or_else(|| {
                match spelling::nearest(name, Self::names().into_iter()) {
                    Some(near) => format!("there is no rule \"{name}\"; did you mean \"{near}\"?"),
                    None => no_rule,
                }
            })
        })
    }

    pub fn names() -> Vec<&'static str> {
        let mut names: Vec<_> = rules::all()
            .iter()
            .flat_map(|rule| [rule.name, rule.category.name()])
            .collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    pub fn holds(self, rule: &'static Rule) -> bool {
        self == Self::One(rule) || self == Self::Category(rule.category)
    }
}

pub(super) fn language(code: &str) -> Result<&'static Language, String> {
    Language::find(code).ok_or_else(|| {
        // "de_DE" and "eng" start with the code that was meant.
        let start = code
            .split(['-', '_'])
            .next()
            .filter(|start| start.len() <= 3)
            .and_then(|start| start.get(..2));
        let by_start = Language::codes()
            .find(|known| start.is_some_and(|start| start.eq_ignore_ascii_case(known)));
        let near = by_start
            .or_else(|| spelling::nearest(code, Language::codes()))
            .map(|near| format!("; did you mean \"{near}\"?"));
        format!(
            "\"{code}\" is not one of MediaWiki's language codes{}",
            near.unwrap_or_else(|| ", such as en or pt-br".into())
        )
    })
}
