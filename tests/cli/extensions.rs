//! Random uses of the extensions, with what MediaWiki 1.43 and the real extensions made of them.

use std::collections::{BTreeMap, BTreeSet};

use regex::Regex;
use serde_json::Value;

use crate::support::{Folder, export};

/// What each page expands to.
fn expanded(pages: &[(&str, &str)]) -> BTreeMap<String, Value> {
    let folder = Folder::with(&[("wiki.xml", export(pages))]);
    let run = folder
        .run(&["expand", "--whole-wiki", "--pages", "wiki.xml"])
        .exits(0);
    let lines = run
        .stdout
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap());
    let by_title =
        BTreeMap::from_iter(lines.map(|it| (it["title"].as_str().unwrap().to_owned(), it)));
    assert_eq!(by_title.len(), pages.len());
    by_title
}

/// Each row is a title, a text, and the output unless the page is a template.
fn assert_same_text(rows: &str) {
    let rows: Vec<(String, String, Option<String>)> = rows
        .lines()
        .map(|row| serde_json::from_str(row).unwrap())
        .collect();
    let pages = expanded(&Vec::from_iter(rows.iter().map(|row| (&*row.0, &*row.1))));
    for (title, text, expected) in rows.iter().filter(|row| row.2.is_some()) {
        assert_eq!(
            pages[title]["output"].as_str(),
            expected.as_deref(),
            "{text}"
        );
        assert_eq!(pages[title]["undecided"], serde_json::json!([]), "{text}");
    }
}

#[test]
fn results_recorded_from_mediawiki() {
    assert_same_text(include_str!("../data/extensions.jsonl"));
}

#[test]
fn results_that_both_forks_of_parser_power_gave() {
    assert_same_text(include_str!("../data/parser-power.jsonl"));
}

/// Each failing calculation has a word of its own, and each page ends with its variables.
#[test]
fn errors_and_variables_recorded_from_portable_infobox() {
    let rows = include_str!("../data/infoboxes.jsonl").lines();
    let rows: Vec<(String, String, BTreeSet<String>, String)> =
        rows.map(|row| serde_json::from_str(row).unwrap()).collect();
    let name = |call: &str| call[2..].split(['|', '}']).next().unwrap().to_owned();
    let titles = Vec::from_iter(
        rows.iter()
            .map(|row| [format!("Template:{}", name(&row.1)), name(&row.1)]),
    );
    let pages = rows
        .iter()
        .zip(&titles)
        .flat_map(|(row, [template, page])| [(&**template, &*row.0), (&**page, &*row.1)]);
    let pages = expanded(&Vec::from_iter(pages));
    let word = Regex::new(r#"word (?:"|&quot;|&amp;quot;)(w[a-z]+)"#).unwrap();
    for ((infobox, call, errors, variables), [_, title]) in rows.iter().zip(&titles) {
        let output = pages[title]["output"].as_str().unwrap();
        let shown = BTreeSet::from_iter(word.captures_iter(output).map(|it| it[1].to_owned()));
        assert_eq!(&shown, errors, "{infobox} {call}");
        assert_eq!(
            output.rsplit("VARS").next(),
            Some(&**variables),
            "{infobox} {call}"
        );
        assert_eq!(
            pages[title]["undecided"],
            serde_json::json!([]),
            "{infobox} {call}"
        );
    }
}
