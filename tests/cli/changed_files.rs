//! Linting only some files, as a pre-commit hook does.

use crate::support::{ERROR, Folder, Run, program};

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
