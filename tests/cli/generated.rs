//! Files in the repository that the program writes.

use std::path::Path;

use crate::support::{CHECKOUT, in_checkout};

#[track_caller]
fn assert_is_current(file: &str, arguments: &[&str]) {
    let stored = std::fs::read_to_string(Path::new(CHECKOUT).join(file))
        .unwrap_or_default()
        .replace("\r\n", "\n");
    let is_current = stored == in_checkout(arguments).exits(0).stdout;
    assert!(
        is_current,
        "{file} is out of date. Run: cargo run -q -- {} > {file}",
        arguments.join(" ")
    );
}

#[test]
fn the_manual_page_is_current() {
    assert_is_current("man/exprlint.1", &["manual"]);
}

#[test]
fn the_page_of_rules_is_current() {
    assert_is_current("docs/rules.md", &["explain", "--all"]);
}

/// The files are compiled with the unit tests.
#[test]
fn the_examples_for_contributors_are_those_that_compile() {
    let guide = include_str!("../../CONTRIBUTING.md");
    for example in [
        include_str!("../../src/rules/example.rs"),
        include_str!("../../src/expand/extensions/example.rs"),
    ] {
        assert!(guide.replace("\n   ", "\n").contains(example), "{example}");
    }
}

#[test]
fn the_finding_in_the_readme_is_real() {
    let (_, block) = include_str!("../../README.md")
        .split_once("```text\n")
        .unwrap();
    let (finding, _) = block.split_once("```").unwrap();
    in_checkout(&["--fix-suggest", "samples/wiki.xml"]).prints(finding);
}
