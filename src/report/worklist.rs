//! Findings in the order in which an editor would take them, with like notes folded into one.

use std::cmp::Reverse;

use indexmap::IndexMap;

use super::summary::grouped;
use crate::finding::{Finding, Severity};

const MAX_PLACES: usize = 6;

/// A finding, and the notes that say the same of the same template.
pub(super) struct Task<'a> {
    pub finding: &'a Finding,
    pub alike: Vec<&'a Finding>,
}

/// The parts of a report for people, in order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Part {
    Faults,
    Notes,
    NotesOnUnused,
}

impl Part {
    pub fn of(finding: &Finding) -> Self {
        match finding.severity {
            Severity::Note if finding.is_unused => Self::NotesOnUnused,
            Severity::Note => Self::Notes,
            _ => Self::Faults,
        }
    }
}

/// The findings of a page stay together, since one edit mends them. The page with the most severe
/// and widespread finding comes first.
pub(super) fn by_urgency(findings: &[Finding]) -> Vec<&Finding> {
    let urgency = |finding: &Finding| (finding.severity, finding.affected_count);
    let mut pages: Vec<_> = findings
        .chunk_by(|one, next| one.wiki == next.wiki && one.location.title == next.location.title)
        .collect();
    pages.sort_by_cached_key(|page| Reverse(page.iter().map(urgency).max()));
    pages.into_iter().flatten().collect()
}

/// Within each part the findings keep their order. With `keeps_fixes`, none that has a fix is folded.
pub(super) fn tasks(mut findings: Vec<&Finding>, keeps_fixes: bool) -> Vec<Task<'_>> {
    findings.sort_by_key(|finding| Part::of(finding));
    let mut tasks = IndexMap::<_, Task>::new();
    for (number, finding) in findings.into_iter().enumerate() {
        let may_fold = finding.severity == Severity::Note
            && finding.affected_count == 0
            && !(keeps_fixes && finding.fix.is_some());
        let key = may_fold.then(|| likeness(finding)).ok_or(number);
        (tasks.entry(key))
            .and_modify(|task| task.alike.push(finding))
            .or_insert(Task {
                finding,
                alike: Vec::new(),
            });
    }
    tasks.into_values().collect()
}

/// Notes are alike if they differ only in the first thing that they quote. A template's subpages
/// count as the template.
fn likeness(note: &Finding) -> (usize, &str, &str, [&str; 2], bool) {
    let mut stretches = note.message.splitn(3, '"');
    let words = [stretches.next(), stretches.nth(1)].map(Option::unwrap_or_default);
    let template = note.page().split('/').next().unwrap_or_default();
    (note.wiki, template, note.rule.name, words, note.is_unused)
}

impl Task<'_> {
    /// Such as `also at 23:46 ("febhigh"), 24:46 ("marhigh") and 30 more`.
    pub fn also(&self) -> Option<String> {
        let quoted = |note: &'_ Finding| note.message.split('"').nth(1).map(String::from);
        let place = |note: &&Finding| {
            let page = match note.page() {
                page if page == self.finding.page() => String::new(),
                page => format!("{page}:"),
            };
            let subject = quoted(note).filter(|it| Some(it) != quoted(self.finding).as_ref());
            let subject = subject.map(|it| format!(" (\"{it}\")")).unwrap_or_default();
            format!("{page}{}:{}{subject}", note.line(), note.column())
        };
        let places = Vec::from_iter(self.alike.iter().take(MAX_PLACES).map(place)).join(", ");
        match self.alike.len().saturating_sub(MAX_PLACES) {
            _ if self.alike.is_empty() => None,
            0 => Some(format!("also at {places}")),
            rest => Some(format!(
                "also at {places} and {} more",
                grouped(rest as u64)
            )),
        }
    }
}
