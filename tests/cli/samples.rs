//! The sample wiki, which is there as an export and as a folder.

use serde_json::Value;

use crate::support::in_checkout;

fn findings(path: &str, flag: &str) -> Vec<String> {
    let report = in_checkout(&["--format", "json", flag, path])
        .exits(1)
        .value();
    let paths = regex::Regex::new(r#""path":"[^"]*""#).unwrap();
    let without_paths = |finding: &Value| paths.replace_all(&finding.to_string(), "").into_owned();
    let mut findings: Vec<_> = report["findings"]
        .as_array()
        .unwrap()
        .iter()
        .map(without_paths)
        .collect();
    findings.sort();
    findings
}

#[test]
fn both_forms_give_the_same_findings() {
    for flag in ["--whole-wiki", "--audit"] {
        assert_eq!(
            findings("samples/wiki.xml", flag),
            findings("samples/pages", flag)
        );
    }
}

#[test]
fn the_shortcuts_change_no_finding() {
    assert_eq!(
        findings("samples/wiki.xml", "--quiet"),
        findings("samples/wiki.xml", "--no-shortcuts")
    );
}

#[test]
fn it_has_each_class_of_fault_and_a_page_that_only_looks_faulty() {
    let run = in_checkout(&["--format", "json", "samples/wiki.xml"]);
    assert_eq!(
        run.value()["summary"]["by_category"]
            .as_object()
            .unwrap()
            .len(),
        5
    );
    assert!(
        !run.findings()
            .iter()
            .any(|finding| finding.starts_with("Help:"))
    );
}
