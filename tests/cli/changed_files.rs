//! Linting only some files, as a pre-commit hook does.

use crate::support::{CHECKOUT, ERROR, Folder, Run, program};

fn repository(marker: (&str, &str)) -> Folder {
    Folder::with(&[
        marker,
        ("Town.wiki", "{{Half|1,000,000}}"),
        ("Other.wiki", ERROR),
        ("Sandbox/Trial.wiki", ERROR),
        ("Template/Half.wiki", "{{#expr: {{{1}}} / 2}}"),
    ])
}

#[test]
fn they_see_the_templates_of_their_repository() {
    for marker in [".git/HEAD", "exprlint.toml"] {
        let folder = repository((marker, ""));
        assert_eq!(
            folder.findings(&["Town.wiki"]),
            ["Town:1 formatted-number"],
            "{marker}"
        );
        let from_below = program(
            &folder.path("Sandbox"),
            &["--format", "json", "../Town.wiki"],
        );
        assert_eq!(
            Run::of(from_below, b"").findings(),
            ["Town:1 formatted-number"],
            "{marker}"
        );
        folder.run(&["--no-expand", "Town.wiki"]).exits(0);
    }
}

#[test]
fn also_with_a_configuration_that_is_kept_elsewhere() {
    let folder = repository((".git/HEAD", ""));
    folder.write("ci/lint.toml", "");
    assert_eq!(
        folder.findings(&["--config", "ci/lint.toml", "Town.wiki"]),
        ["Town:1 formatted-number"]
    );
}

#[test]
fn outside_a_repository_templates_must_be_named() {
    let folder = repository(("README.md", ""));
    folder.run(&["Town.wiki"]).exits(0);
    assert_eq!(
        folder.findings(&["--templates", "Template", "Town.wiki"]),
        ["Town:1 formatted-number"]
    );
}

#[test]
fn exclusions_hold_for_files_that_are_named() {
    for setting in ["exclude = ['Sandbox']", "exclude-titles = ['Sandbox/*']"] {
        let folder = repository(("exprlint.toml", setting));
        folder.run(&["Sandbox/Trial.wiki"]).exits(0);
        assert_eq!(
            folder.findings(&["Sandbox/Trial.wiki", "Other.wiki"]),
            ["Other:1 math-error"],
            "{setting}"
        );
    }
}

#[test]
fn a_baseline_of_the_whole_holds_for_each_file() {
    let folder = repository(("exprlint.toml", "baseline = 'known.json'"));
    folder.run(&["--write-baseline", "known.json"]).exits(0);
    for file in ["Town.wiki", "Other.wiki", "Sandbox/Trial.wiki"] {
        folder
            .run(&[file])
            .exits(0)
            .prints("left out 1 known finding");
    }
}

#[test]
fn a_name_may_start_with_a_dash() {
    let names = ["-40.wiki", "-o.wiki", "--fix.wiki", "-a/B.wiki"];
    let folder = Folder::with(&names.map(|name| (name, "{{#expr: 1,234,567}}")));
    folder.write("--fix", "a flag stays a flag");
    folder.run(&names).exits(1).prints("--> -40.wiki:1:");
    folder
        .run(&[&["--fix"], &names[..]].concat())
        .exits(0)
        .prints("Applied 4 fixes.");
    folder
        .run(&["-41.wiki"])
        .exits(2)
        .complains("unexpected argument");
}

#[test]
fn the_hook_takes_the_page_files_that_a_walk_reads() {
    let hook = std::fs::read_to_string(format!("{CHECKOUT}/.pre-commit-hooks.yaml")).unwrap();
    let pattern = |key: &str| {
        let value = hook.lines().find_map(|line| line.trim().strip_prefix(key));
        regex::Regex::new(value.unwrap().trim_matches([' ', '\''])).unwrap()
    };
    let (files, exclude) = (pattern("files:"), pattern("exclude:"));
    let mut names = [
        "A.wiki",
        "Template/B/.wikitext",
        "Template Redirects/C",
        "Template/README",
        "Template/.keep",
        ".D.wiki",
        ".drafts/E.wiki",
        ".drafts/F/.wiki",
        "G.txt",
    ];
    names.sort_unstable();
    let list = Folder::with(&names.map(|name| (name, "text")))
        .run(&["--list-pages"])
        .stdout;
    let mut walked: Vec<_> = list
        .lines()
        .filter_map(|line| line.split('\t').next())
        .collect();
    walked.sort_unstable();
    let hooked: Vec<_> = names
        .into_iter()
        .filter(|name| files.is_match(name) && !exclude.is_match(name))
        .collect();
    assert_eq!((walked.len(), walked), (3, hooked));
}
