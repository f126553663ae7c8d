//! The counts that end a report.

use std::collections::BTreeMap;

use crate::finding::{Category, Finding};
use crate::lint::{Unchecked, UndecidedCause};

pub(crate) struct Summary<'a> {
    pub files: u64,
    pub pages: u64,
    pub calls: u64,
    pub templates_without_callers: u64,
    pub decided: u64,
    /// Every reason, with its name in JSON.
    pub undecided: Vec<(&'static str, u64)>,
    /// The commonest first.
    pub undecided_causes: Vec<(&'a UndecidedCause, u64)>,
    /// How many of the undecided wait only for the word that the input is the whole wiki.
    pub undecided_unless_whole: u64,
    /// By cause.
    pub unchecked: Vec<Unchecked<'a>>,
    pub swallowed_errors: u64,
    pub rules_left_out: u64,
    /// Each a path and a message.
    pub input_errors: Vec<(&'a str, &'a str)>,
    pub input_warnings: Vec<(&'a str, &'a str)>,
    /// The paths of the files that were passed over, though they look like wikitext.
    pub skipped: Vec<&'a str>,
    /// How many findings the baseline left out, and how many of its entries matched none.
    pub baseline: Option<(u64, u64)>,
    pub fixed: Option<u64>,
}

impl Summary<'_> {
    pub(super) fn all_undecided(&self) -> u64 {
        self.undecided.iter().map(|(_, count)| count).sum()
    }
}

pub(super) fn by_category(findings: &[Finding]) -> BTreeMap<Category, u64> {
    count_by(findings, |finding| finding.category)
}

pub(super) fn count_by<K: Ord>(
    findings: &[Finding],
    key: impl Fn(&Finding) -> K,
) -> BTreeMap<K, u64> {
    let mut counts = BTreeMap::new();
    findings
        .iter()
        .for_each(|finding| *counts.entry(key(finding)).or_default() += 1);
    counts
}

/// "3 findings", and "1 error, 2 notes".
pub(super) fn totals(findings: &[Finding]) -> (String, String) {
    let severities: Vec<_> = count_by(findings, |finding| finding.severity)
        .into_iter()
        .rev()
        .map(|(severity, count)| counted(count, &severity.to_string()))
        .collect();
    (
        counted(findings.len() as u64, "finding"),
        severities.join(", "),
    )
}

pub(super) fn grouped(number: u64) -> String {
    indicatif::HumanCount(number).to_string()
}

/// "1 page", "2,004 pages".
pub(crate) fn counted(number: u64, noun: &str) -> String {
    let plural = match noun.strip_suffix('y') {
        _ if number == 1 => noun.to_owned(),
        Some(stem) => format!("{stem}ies"),
        None if noun.ends_with('x') => format!("{noun}es"),
        None => format!("{noun}s"),
    };
    format!("{} {plural}", grouped(number))
}
