//! What users keep in their repositories must mean the same to every later version.
//!
//! If a test here fails, mend the program. The files in `tests/data/stored*` may be added to, but
//! never changed.

use serde_json::json;

use crate::support::{Folder, in_checkout};

const STORED: &str = "tests/data/stored";

#[test]
fn the_baseline_still_matches() {
    let run = in_checkout(&["--format", "json", STORED]).exits(0);
    assert_eq!(run.findings(), [""; 0]);
    assert_eq!(
        run.value()["summary"]["baseline"],
        json!({"known": 9, "stale": 0})
    );
}

#[test]
fn the_configuration_and_the_comments_still_mean_the_same() {
    let folder = Folder::with(&[("empty.json", r#"{"version": 1, "findings": []}"#)]);
    let run = in_checkout(&[
        "--format",
        "json",
        "--baseline",
        folder.path("empty.json").to_str().unwrap(),
        STORED,
    ]);
    let findings = [
        "Help:Errors:4 math-error",
        "Help:Errors:9 unused-suppression",
        "Template:Cold:1 negative-zero",
        "Town:1 formatted-number",
        "Town:2 math-error",
        "Town:3 math-error",
        "Town:4 missing-template",
        "Town:5 syntax-error",
        "Town:6 foreign-syntax",
    ];
    assert_eq!(run.findings(), findings);
    let report = run.exits(1).value();
    assert_eq!(
        [0, 2].map(|index| &report["findings"][index]["severity"]),
        ["note", "error"]
    );
}

/// That baseline and those comments know each fault by another place or rule than it has today.
#[test]
fn faults_that_are_blamed_elsewhere_or_merged_stay_known() {
    for pages in ["tests/data/stored-blame", "tests/data/stored-causes"] {
        let run = in_checkout(&["--format", "json", pages]).exits(0);
        assert_eq!(run.findings(), [""; 0]);
        assert_eq!(run.value()["summary"]["baseline"]["stale"], 0);
    }
}

#[test]
fn a_baseline_knows_the_files_that_have_got_other_titles() {
    let pages = "tests/data/stored-titles";
    let baseline = format!("{pages}/baseline.json");
    let run = in_checkout(&["--format", "json", "--baseline", &baseline, pages]).exits(0);
    assert_eq!(
        run.value()["summary"]["baseline"],
        json!({"known": 5, "stale": 0})
    );
    in_checkout(&["--list-pages", pages])
        .prints("\tTown/Stats\n")
        .prints("\tTemplate:Halve\n")
        .prints("\tUser:Ann/Template:Half\n");
}
