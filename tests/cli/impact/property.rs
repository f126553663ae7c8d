//! Seeded random wikis, against the plain way: expanding every page in full, twice.
//!
//! Their pages hold no words of their own that an edit changes, so a page's text differs just where
//! its calculations do.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use serde_json::Value;

use super::template;
use crate::support::{Folder, export};

const TEMPLATES: usize = 10;
const MODULES: usize = 3;
const ARTICLES: usize = 30;

fn call(random: &mut Rng, level: usize, argument: &str) -> String {
    let number = random.usize(..level);
    match random.u8(..8) {
        0 => format!("{{{{Alias {number}|{argument}}}}}"),
        1 => format!("{{{{T{{{{lc:{number}}}}}|{argument}}}}}"),
        _ => format!("{{{{T{number}|{argument}}}}}"),
    }
}

/// Templates call only those below `level`.
fn operand(random: &mut Rng, level: usize) -> String {
    match random.u8(..7) {
        0 | 1 => "{{{1|1}}}".into(),
        2 if level > 0 => call(random, level, "{{{1|1}}}"),
        3 => format!("{{{{#invoke:M{}|get}}}}", random.usize(..MODULES)),
        _ => random.u8(..4).to_string(),
    }
}

fn calculation(random: &mut Rng, level: usize) -> String {
    let [left, right] = [(); 2].map(|()| operand(random, level));
    let operator = ["+", "-", "*", "/", "mod", "round"][random.usize(..6)];
    let sum = format!("{{{{#expr: {left} {operator} {right}}}}}");
    match random.u8(..8) {
        0 => format!("{{{{#ifexpr: {left} > {right}|{sum}|7}}}}"),
        1 => format!("{{{{#iferror: {sum}|8}}}}"),
        2 => format!("{{{{#switch: {sum}|0=5|1=6|9}}}}"),
        3 => format!("{{{{#expr: {sum} > 1}}}}"),
        _ => sum,
    }
}

/// A page's title, its file, and a text.
fn page(random: &mut Rng, number: usize) -> (String, String, String) {
    if number < TEMPLATES {
        let text = template(&calculation(random, number));
        return (
            format!("Template:T{number}"),
            format!("Template/T{number}.wiki"),
            text,
        );
    }
    if let number @ ..MODULES = number - TEMPLATES {
        let inner = number
            .checked_sub(1)
            .map(|inner| format!("require( 'Module:M{inner}' ).get()"));
        let value = format!("{} + {}", inner.unwrap_or("0".into()), random.u8(..3));
        let text = format!("return {{ get = function () return {value} end }}");
        return (
            format!("Module:M{number}"),
            format!("Module/M{number}.lua"),
            text,
        );
    }
    let argument = random.u8(..4).to_string();
    let text = format!(
        "{}; {}",
        call(random, TEMPLATES, &argument),
        calculation(random, TEMPLATES)
    );
    (format!("P{number}"), format!("P{number}.wiki"), text)
}

fn expanded(folder: &Folder, arguments: &[&str]) -> BTreeMap<String, String> {
    let run = folder.run(&[&["expand", "--pages=dump.xml"], arguments].concat());
    let line = |line: &str| {
        let page: Value = serde_json::from_str(line).unwrap();
        let [title, output] = ["title", "output"].map(|key| page[key].as_str().unwrap().into());
        (title, output)
    };
    let mut pages: BTreeMap<String, String> = run.exits(0).stdout.lines().map(line).collect();
    pages.retain(|title, _| !title.contains(':'));
    pages
}

#[test]
fn the_pages_listed_are_those_that_differ() {
    let mut kinds = BTreeSet::new();
    for seed in 0..25 {
        let random = &mut Rng::with_seed(seed);
        let all = TEMPLATES + MODULES + ARTICLES;
        let pages = (0..all).map(|number| page(random, number));
        let mut pages = Vec::from_iter(pages.map(|(title, _, text)| (title, text)));
        pages.extend((0..TEMPLATES).map(|number| {
            (
                format!("Template:Alias {number}"),
                format!("#REDIRECT [[Template:T{number}]]"),
            )
        }));
        let pages = Vec::from_iter(pages.iter().map(|(title, text)| (&**title, &**text)));
        let folder = Folder::with(&[("dump.xml", export(&pages))]);
        for number in [random.usize(..TEMPLATES + MODULES), random.usize(..all)] {
            let (_, file, text) = page(random, number);
            folder.write(&format!("edits/{file}"), text);
        }
        folder.write("edits/Template/Unused.wiki", "");

        let (before, after) = (
            expanded(&folder, &[]),
            expanded(&folder, &["--pages=edits"]),
        );
        let differing = before
            .keys()
            .filter(|title| before[*title] != after[*title]);
        let report = folder.json(&["impact", "dump.xml", "edits"]).value();
        let listed = report["pages"].as_array().unwrap();
        let titles = listed.iter().map(|page| page["page"].as_str().unwrap());
        assert_eq!(
            Vec::from_iter(titles),
            Vec::from_iter(differing),
            "seed {seed}"
        );
        for page in listed {
            let (title, change) = (
                page["page"].as_str().unwrap(),
                page["change"].as_str().unwrap(),
            );
            let errors = [&before, &after].map(|all| all[title].matches("class=\"error\"").count());
            match errors {
                [old, new] if new > old => assert_eq!(change, "broken", "seed {seed}"),
                [old, 0] if old > 0 => assert_eq!(change, "mended", "seed {seed}"),
                [0, 0] => assert_eq!(change, "changed", "seed {seed}"),
                _ => assert_ne!(change, "mended", "seed {seed}"),
            }
            kinds.insert(change.to_owned());
        }
    }
    assert_eq!(kinds.len(), 3);
}
