//! The top of the page: what was covered, the charts, and what the filters offer.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::card::Card;
use crate::finding::{Rule, Severity};
use crate::report::summary::{count_by, grouped};
use crate::report::{Contents, Summary, counted, printable, sentences};

pub(super) const MAX_BARS: usize = 8;
const MAX_INPUTS: usize = 3;
const MAX_LISTED: usize = 20;

pub(super) struct Overview {
    /// The wiki's name, where there is one wiki and it has one.
    pub wiki: Option<String>,
    pub verdict: String,
    pub inputs: String,
    pub date: String,
    pub rules_run: Vec<&'static str>,
    /// Each a number and what it counts.
    pub totals: Vec<(String, &'static str)>,
    pub coverage: Vec<String>,
    pub unread: Option<List>,
    /// What else limits the report.
    pub limits: Vec<List>,
    pub widespread: Vec<Bar>,
    /// The commonest first.
    pub rules: Vec<RuleCount>,
    /// The most severe first.
    pub severities: Vec<(Severity, String)>,
    pub namespaces: Vec<(String, String)>,
}

pub(super) struct List {
    pub heading: String,
    pub items: Vec<String>,
}

pub(super) struct Bar {
    /// Its place among the cards.
    pub card: usize,
    pub count: String,
    pub percent: u64,
}

pub(super) struct RuleCount {
    pub name: &'static str,
    /// Text and code, by turns.
    pub summary: Vec<String>,
    pub count: String,
    pub percent: u64,
}

impl Overview {
    pub fn of(contents: &Contents, cards: &[Card]) -> Self {
        let Contents {
            findings, summary, ..
        } = contents;
        let totals = [
            (summary.pages, "Pages read"),
            (summary.calls, "Calls of #expr and #ifexpr"),
            (summary.decided, "Calculations worked out"),
            (summary.all_undecided(), "Left undecided"),
        ];
        let severities = count_by(findings, |finding| finding.severity);
        let errors = summary.input_errors.iter().map(problem);
        Self {
            wiki: match contents.sites {
                [only] => (only.facts.sitename.as_deref())
                    .or(only.facts.dbname.as_deref())
                    .map(printable),
                _ => None,
            },
            verdict: verdict(contents),
            inputs: inputs(&contents.inputs),
            date: contents.now.strftime("%Y-%m-%d").to_string(),
            rules_run: contents.rules_run.iter().map(|rule| rule.name).collect(),
            totals: totals.map(|(count, what)| (grouped(count), what)).into(),
            coverage: [
                sentences::without_callers,
                sentences::unchecked,
                sentences::swallowed,
                sentences::rules_left_out,
                sentences::baseline,
                sentences::whole_wiki,
            ]
            .iter()
            .filter_map(|sentence| sentence(summary))
            .collect(),
            unread: sentences::unread(summary).and_then(|heading| List::of(heading, errors)),
            limits: limits(summary),
            widespread: widespread(cards),
            rules: rules(contents),
            severities: (severities.into_iter().rev())
                .map(|(severity, count)| (severity, counted(count, &severity.to_string())))
                .collect(),
            namespaces: namespaces(cards),
        }
    }
}

impl List {
    /// None with no items.
    fn of(heading: String, all: impl ExactSizeIterator<Item = String>) -> Option<Self> {
        let rest = all.len().saturating_sub(MAX_LISTED) as u64;
        let more = (rest > 0).then(|| format!("and {} more", grouped(rest)));
        let listed = all.take(MAX_LISTED).map(|item| printable(&item));
        let items: Vec<_> = listed.chain(more).collect();
        (!items.is_empty()).then_some(Self { heading, items })
    }
}

fn verdict(contents: &Contents) -> String {
    let findings = contents.findings;
    if findings.is_empty() {
        return sentences::no_findings(&contents.summary);
    }
    let pages = count_by(findings, |finding| {
        (finding.wiki, finding.location.title.clone())
    });
    format!(
        "{} on {}",
        counted(findings.len() as u64, "finding"),
        counted(pages.len() as u64, "page")
    )
}

fn inputs(all: &[String]) -> String {
    let named = printable(&all[..all.len().min(MAX_INPUTS)].join(", "));
    match all.len().saturating_sub(MAX_INPUTS) {
        0 => named,
        rest => format!("{named} and {} more", grouped(rest as u64)),
    }
}

fn problem((path, message): &(&str, &str)) -> String {
    format!("{path}: {message}")
}

fn limits(summary: &Summary) -> Vec<List> {
    let causes = summary.undecided_causes.iter().map(|(cause, count)| {
        format!("{} because of {}", grouped(*count), sentences::cause(cause))
    });
    let (warnings, skipped) = (&summary.input_warnings, &summary.skipped);
    let lists = [
        List::of("Why some calculations are undecided".into(), causes),
        List::of(
            counted(warnings.len() as u64, "warning") + " about the input",
            warnings.iter().map(problem),
        ),
        List::of(
            counted(skipped.len() as u64, "file") + " passed over",
            skipped.iter().map(|path| path.to_string()),
        ),
    ];
    lists.into_iter().flatten().collect()
}

fn widespread(cards: &[Card]) -> Vec<Bar> {
    let counts = cards.iter().map(|card| card.finding.affected_count);
    let mut counts: Vec<_> = counts.enumerate().filter(|(_, count)| *count > 0).collect();
    counts.sort_by_key(|(_, count)| Reverse(*count));
    let bar = |&(card, count): &(usize, u64)| Bar {
        card,
        count: grouped(count),
        percent: percent(count, counts[0].1),
    };
    counts.iter().take(MAX_BARS).map(bar).collect()
}

fn rules(contents: &Contents) -> Vec<RuleCount> {
    let mut counts = Vec::from_iter(count_by(contents.findings, |finding| finding.rule));
    counts.sort_by_key(|(_, count)| Reverse(*count));
    let described = |&(rule, count): &(&Rule, u64)| RuleCount {
        name: rule.name,
        summary: rule.summary().split('`').map(String::from).collect(),
        count: grouped(count),
        percent: percent(count, counts[0].1),
    };
    counts.iter().map(described).collect()
}

fn namespaces(cards: &[Card]) -> Vec<(String, String)> {
    let mut counts = BTreeMap::<_, u64>::new();
    for card in cards {
        *counts.entry(&card.namespace).or_default() += 1;
    }
    let described = |(name, count): (&String, _)| (name.clone(), grouped(count));
    counts.into_iter().map(described).collect()
}

/// Rounded up, so that every bar can be seen.
fn percent(count: u64, most: u64) -> u64 {
    (count * 100).div_ceil(most)
}
