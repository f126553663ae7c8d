//! Seeded random wikis, with and without the shortcuts. `PROPERTY_SEEDS` says how many.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::random_wiki::{RandomWiki, TEMPLATES};
use crate::support::{Folder, export};

fn wikis() -> impl Iterator<Item = (u64, RandomWiki, Folder)> {
    let seeds = std::env::var("PROPERTY_SEEDS").map_or(9, |count| count.parse().unwrap());
    (0..seeds).map(|seed| {
        let mut wiki = RandomWiki::new(seed);
        let pages = wiki.pages();
        let pages = Vec::from_iter(pages.iter().map(|(title, text)| (&**title, &**text)));
        (seed, wiki, Folder::with(&[("dump.xml", export(&pages))]))
    })
}

/// One list of a report, which must be the same both ways.
#[track_caller]
fn listed(folder: &Folder, arguments: &[&str], field: &str, seed: u64) -> Vec<Value> {
    let arguments = [arguments, &["--max-pages=0", "--now=2026-01-02T03:04:05Z"]].concat();
    let [usual, reference] = [&[][..], &["--no-shortcuts"]].map(|flag| {
        let report = folder.json(&[&arguments, flag].concat()).value();
        report[field].as_array().unwrap().clone()
    });
    let lost = reference.iter().find(|item| !usual.contains(item));
    let added = usual.iter().find(|item| !reference.contains(item));
    assert!(
        usual == reference,
        "seed {seed}, {arguments:?}\nlost: {}\nadded: {}",
        lost.unwrap_or(&Value::Null),
        added.unwrap_or(&Value::Null)
    );
    usual
}

#[test]
fn the_findings_are_the_same() {
    let variants: [&[&str]; 5] = [
        &["--whole-wiki", "--audit"],
        &["--no-expand"],
        &["--select=numeric-string-comparison,invalid-date"],
        &["--whole-wiki", "--select=script-error,scientific-reuse"],
        &[],
    ];
    let mut rules = BTreeSet::new();
    for (seed, wiki, folder) in wikis() {
        for flags in [&["--whole-wiki"], variants[seed as usize % variants.len()]] {
            let arguments = [&["dump.xml", "--language", wiki.language], flags].concat();
            let findings = listed(&folder, &arguments, "findings", seed);
            rules.extend(findings.iter().map(|finding| finding["rule"].to_string()));
        }
    }
    assert!(rules.len() >= 12, "{rules:?}");
}

#[test]
fn the_pages_of_impact_are_the_same() {
    let mut pages = 0;
    for (seed, mut wiki, folder) in wikis() {
        let number = seed as usize % TEMPLATES;
        let (file, text) = match seed % 4 {
            0 => (
                "Template/Share.wiki".into(),
                "{{#expr: 2 / ({{{1}}} - 2) }}".into(),
            ),
            1 => ("Data.wiki".into(), "{{Share|7}}".into()),
            _ => (format!("Template/T{number}.wiki"), wiki.template(number)),
        };
        folder.write(&format!("edits/{file}"), text);
        folder.write("edits/Template/Unused.wiki", "");
        let arguments = [
            "impact",
            "dump.xml",
            "edits",
            "--whole-wiki",
            "--language",
            wiki.language,
        ];
        pages += listed(&folder, &arguments, "pages", seed).len();
    }
    assert!(pages >= 15, "{pages}");
}
