//! Adopting the linter in a repository that has old faults.

use serde_json::json;

use crate::support::{ERROR, Folder, WARNING};

const HALF: &str = "{{#expr: {{{1}}} / 2}}";

#[test]
fn green_today_and_red_on_the_next_new_fault() {
    let old_faults = format!("{ERROR}\n{{{{Half|1,000,000}}}}\n");
    let repository = Folder::with(&[
        (".git/HEAD", ""),
        ("Town.wiki", &old_faults),
        ("Template/Half.wiki", HALF),
        ("Cold.wiki", WARNING),
    ]);
    repository.run(&[]).exits(1).prints("3 findings");

    repository.write("exprlint.toml", "baseline = \"known.json\"");
    repository.run(&[]).exits(2).complains("--write-baseline");
    repository
        .run(&["--write-baseline", "known.json"])
        .exits(0)
        .complains("recorded 3 findings");
    repository
        .run(&[])
        .exits(0)
        .prints("left out 3 known findings. --no-baseline shows them.\nNo new findings.");

    let moved = format!("A new first line.\n\nNow indented: {old_faults}");
    repository.write("Town.wiki", &moved);
    repository.run(&[]).exits(0);

    repository.write("Town.wiki", format!("{moved}{{{{Half|2,500,000}}}}\n"));
    assert_eq!(
        repository.json(&[]).exits(1).findings(),
        ["Town:5 formatted-number"]
    );
    repository
        .run(&["--format", "github", "Town.wiki"])
        .exits(1)
        .prints("::error file=Town.wiki,line=5,");

    repository.run(&["--fix"]).exits(0).prints("Applied 1 fix.");
    assert_eq!(
        repository.read("Town.wiki"),
        format!("{moved}{{{{Half|2500000}}}}\n")
    );
    repository.run(&[]).exits(0);
}

fn recorded(files: &[(&str, &str)]) -> Folder {
    let folder = Folder::with(files);
    folder.run(&["--write-baseline", "known.json"]).exits(0);
    folder
}

#[test]
fn it_holds_in_another_checkout_and_layout() {
    let known = recorded(&[("Template/A b.wiki", ERROR)]).read("known.json");
    let other = Folder::with(&[
        ("deep/Template%3AA_b.mw", ERROR),
        ("known.json", &known.replace('\n', "\r\n")),
    ]);
    let run = other
        .json(&[
            "--baseline",
            "known.json",
            other.path("deep").to_str().unwrap(),
        ])
        .exits(0);
    assert_eq!(
        run.value()["summary"]["baseline"],
        json!({"known": 1, "stale": 0})
    );
}

#[test]
fn the_same_fault_again_is_new() {
    let folder = recorded(&[("A.wiki", ERROR)]);
    folder.write("A.wiki", format!("{ERROR}\n{ERROR}"));
    folder.write("B.wiki", ERROR);
    assert_eq!(
        folder.findings(&["--baseline", "known.json"]),
        ["A:2 math-error", "B:1 math-error"]
    );
}

#[test]
fn entries_that_match_nothing_are_counted() {
    let folder = recorded(&[("A.wiki", ERROR), ("B.wiki", WARNING)]);
    folder.write("A.wiki", "mended");
    folder
        .run(&["--baseline", "known.json"])
        .exits(0)
        .prints("1 known finding; 1 entry matched nothing");
}

#[test]
fn the_file_has_one_sorted_line_an_entry() {
    let folder = recorded(&[
        ("Main/B.wiki", &format!("{WARNING}{ERROR}")),
        ("a.wiki", ERROR),
    ]);
    let text = folder.read("known.json");
    let starts: Vec<_> = text
        .lines()
        .map(|line| line.split(",\"text\"").next().unwrap().trim())
        .collect();
    let entries = [
        r#"{"page":"A","rule":"math-error""#,
        r#"{"page":"B","rule":"math-error""#,
        r#"{"page":"B","rule":"negative-zero""#,
    ];
    assert_eq!(
        starts,
        [
            &["{", "\"version\": 1,", "\"findings\": ["][..],
            &entries,
            &["]", "}"]
        ]
        .concat()
    );
    assert_eq!(folder.run(&["--write-baseline", "-"]).exits(0).stdout, text);
}

#[test]
fn an_empty_one_opens() {
    recorded(&[("A.wiki", "fine")])
        .run(&["--baseline", "known.json"])
        .exits(0)
        .prints("No findings.");
}

#[test]
fn it_opens_after_any_of_its_lines_is_deleted() {
    let folder = recorded(&[("A.wiki", ERROR), ("B.wiki", ERROR), ("C.wiki", ERROR)]);
    let whole = folder.read("known.json").replace('\n', "\r\n");
    for deleted in [&["A"][..], &["C"], &["B", "C"], &["A", "B", "C"]] {
        let is_kept = |line: &&str| {
            deleted
                .iter()
                .all(|page| !line.contains(&format!("\"{page}\"")))
        };
        folder.write(
            "known.json",
            whole
                .split_inclusive('\n')
                .filter(is_kept)
                .collect::<String>(),
        );
        let reported: Vec<_> = deleted
            .iter()
            .map(|page| format!("{page}:1 math-error"))
            .collect();
        assert_eq!(folder.findings(&["--baseline", "known.json"]), reported);
    }
}

#[test]
fn a_bad_one_is_refused() {
    for (text, cause) in [
        ("{\"version\": 2}", "format version 2"),
        ("[]", "no format version"),
        ("{\n<<<<", "line 2"),
    ] {
        let folder = Folder::with(&[("A.wiki", ERROR), ("known.json", text)]);
        folder
            .run(&["--baseline", "known.json"])
            .exits(2)
            .complains("known.json")
            .complains(cause);
    }
}

#[test]
fn it_is_not_written_from_broken_input() {
    let folder = Folder::with(&[("A.wiki", ERROR), ("known.json", "as it was")]);
    folder
        .run(&["--write-baseline", "known.json", "A.wiki", "missing.xml"])
        .exits(2)
        .complains("was not written");
    assert_eq!(folder.read("known.json"), "as it was");
}
