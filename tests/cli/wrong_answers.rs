//! The small wikis of `tests/data/wrong-answers.toml`, and how an audit is laid out.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;
use serde::Deserialize;

use crate::support::{Folder, export};

#[derive(Deserialize)]
struct Cases {
    case: Vec<Case>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Case {
    name: String,
    text: String,
    templates: BTreeMap<String, String>,
    pages: BTreeMap<String, String>,
    args: Vec<String>,
    rules: BTreeSet<String>,
    absent: BTreeSet<String>,
    blamed: Option<String>,
    count: Option<usize>,
}

impl Case {
    fn folder(&self) -> Folder {
        let folder = Folder::with(&[("Test.wiki", &self.text)]);
        for (name, text) in &self.templates {
            folder.write(&format!("Template/{name}.wiki"), text);
        }
        for (title, text) in &self.pages {
            match title.strip_prefix("Module:") {
                Some(name) => folder.write(&format!("Module/{name}.lua"), text),
                None => folder.write(&format!("{}.wiki", title.replace(':', "%3A")), text),
            }
        }
        folder
    }

    fn check(&self) {
        let mut arguments = vec!["--whole-wiki", "--now=2026-12-25T00:00:00Z"];
        arguments.extend(self.args.iter().map(String::as_str));
        let report = self.folder().json(&arguments).value();
        let findings = report["findings"].as_array().unwrap();
        let all = |key| {
            BTreeSet::from_iter(
                findings
                    .iter()
                    .map(|it| it[key].as_str().unwrap().to_owned()),
            )
        };
        let (name, rules) = (&self.name, all("rule"));
        if arguments.contains(&"--audit") {
            assert!(
                rules.is_superset(&self.rules) && rules.is_disjoint(&self.absent),
                "{name}: {rules:?}"
            );
        } else {
            assert_eq!(rules, self.rules, "{name}");
        }
        assert!(
            self.blamed.iter().all(|page| all("page").contains(page)),
            "{name}"
        );
        assert!(
            self.count.is_none_or(|count| count == findings.len()),
            "{name}"
        );
    }
}

#[test]
fn faults_are_found_and_sound_idioms_left_alone() {
    let cases: Cases = toml::from_str(include_str!("../data/wrong-answers.toml")).unwrap();
    assert_eq!(cases.case.len(), 200);
    cases.case.par_iter().for_each(Case::check);
}

#[test]
fn the_configuration_can_run_all_modules_and_the_flag_wins() {
    let folder = Folder::with(&[
        ("exprlint.toml", "modules = 'all'"),
        (
            "Module/M.lua",
            "return { f = function (frame) return 1 / frame.args[1] end }",
        ),
        ("Page.wiki", "{{#invoke:M|f|0}}"),
    ]);
    assert_eq!(folder.findings(&[]), ["Page:1 non-finite-result"]);
    let run = folder.run(&["--modules=needed"]).exits(0);
    run.prints("the arithmetic inside Module:M (--modules all checks it)");
}

#[test]
fn an_audit_folds_like_notes_and_starts_with_what_is_used() {
    let sums = "{{#expr: {{{jan|1}}} * 2}}\n{{#expr: {{{feb|1}}} * 2}}\n{{#expr: {{{mar|1}}} * 2}}";
    let pages = [
        ("Template:Idle", sums),
        ("Template:Used", "{{#expr: {{{size|1}}} * 2}}"),
        ("Zoo", "{{Used|size=2}} {{#expr: 1/0}}"),
    ];
    let folder = Folder::with(&[("wiki.xml", export(&pages))]);
    let audit = ["--audit", "--select=empty-operand,math-error"];
    let text = folder
        .run(&audit)
        .exits(1)
        .prints("also at 2:10 (\"feb\"), 3:10 (\"mar\")")
        .stdout;
    let places = [
        "Zoo:1",
        "Template:Used:1",
        "no page uses",
        "Template:Idle:1",
    ]
    .map(|it| text.find(it).unwrap());
    assert!(places.is_sorted(), "{text}");
    assert_eq!(text.matches("note[").count(), 2);
    assert_eq!(folder.findings(&audit).len(), 5);

    let with = |flag| folder.run(&[&audit[..], &[flag]].concat()).stdout;
    assert_eq!(with("--fix-suggest").matches("note[").count(), 4);
    assert_eq!(with("--format=wikitext").matches("\n|-\n").count(), 3);
}
