//! Which files are read as pages, and what is said about the others.

use serde_json::json;

use crate::support::{ERROR, Folder, export};

const HALF: &str = "{{#expr: {{{1}}} / 2}}";
const CALL: &str = "{{Half|1,234,567}}";
/// Windows has no colons in names.
const COLON: &str = if cfg!(windows) { "%3A" } else { ":" };

#[test]
fn a_named_file_is_read_wherever_it_stands_among_the_paths() {
    let folder = Folder::with(&[("A.wiki", "fine"), ("Town.txt", ERROR), (".B.wiki", "fine")]);
    for paths in [[".", "Town.txt", ".B.wiki"], [".B.wiki", "Town.txt", "."]] {
        let run = folder.json(&paths);
        assert_eq!(run.findings(), ["Town:1 math-error"]);
        assert_eq!(run.stderr, "");
    }
}

#[test]
fn a_users_draft_does_not_displace_the_template() {
    for template in ["Template/Half.wiki", &format!("Template{COLON}Half.wiki")] {
        let draft = &*format!("User/Ann/Template{COLON}Half.wiki");
        let folder = Folder::with(&[
            (".git/HEAD", ""),
            ("Town.wiki", CALL),
            (template, HALF),
            (draft, "draft"),
        ]);
        for paths in [&["."][..], &["Town.wiki", draft], &["User", "Town.wiki"]] {
            let run = folder.json(paths);
            assert_eq!(run.findings(), ["Town:1 formatted-number"], "{paths:?}");
            assert_eq!(run.stderr, "");
        }
    }
}

#[test]
fn a_wiki_may_lie_somewhere_below_a_folder_called_user() {
    let folder = Folder::with(&[(&format!("User/wiki/Template{COLON}Half.wiki"), HALF)]);
    let command = crate::support::program(&folder.path("User/wiki"), &["--list-pages"]);
    crate::support::Run::of(command, b"").prints("\tTemplate:Half\n");
}

#[test]
fn files_that_look_like_wikitext_are_counted_with_the_way_to_include_them() {
    let folder = Folder::with(&[
        (".drafts/Cold.wiki", ERROR),
        ("Town.txt", CALL),
        ("Template/Half.tpl", HALF),
        ("requirements.txt", "pywikibot==9.0"),
        ("README.md", ERROR),
        (".git/A.wiki", ERROR),
    ]);
    let advice = "passed over 3 files that look like wikitext, such as .drafts/Cold.wiki; to read \
        them as pages, add --include '.drafts' --include '*.tpl' --include '*.txt'";
    let none = folder
        .run(&[])
        .exits(2)
        .complains("no wiki pages")
        .complains(advice);
    assert_eq!(none.stderr.lines().count(), 1);

    folder.write("A.wiki", "fine");
    folder
        .run(&[])
        .exits(0)
        .complains(advice)
        .prints("No findings in what was read.");
    folder.run(&["--list-pages"]).complains(advice);
    assert_eq!(
        folder.json(&["--exclude", ".drafts"]).value()["summary"]["skipped"],
        json!({"count": 2, "paths": ["Template/Half.tpl", "Town.txt"]})
    );

    let run = folder.json(&["--include=.drafts", "--include=*.tpl", "--include=*.txt"]);
    assert_eq!(
        run.findings(),
        [".drafts/Cold:1 math-error", "Town:1 formatted-number"]
    );
    assert_eq!(run.stderr, "");
}

#[test]
fn include_holds_for_a_named_file_and_its_neighbours() {
    let folder = Folder::with(&[
        ("exprlint.toml", "include = ['*.page']"),
        ("Town.page", CALL),
        ("Template/Half.page", HALF),
    ]);
    for paths in [".", "Town.page"] {
        assert_eq!(folder.findings(&[paths]), ["Town:1 formatted-number"]);
    }
    folder.run(&["--fix"]).exits(0);
    assert_eq!(folder.read("Town.page"), "{{Half|1234567}}");
}

#[test]
fn a_pattern_for_a_folder_takes_no_endings_and_no_other_kinds() {
    let folder = Folder::with(&[
        ("pages/Example.com", "a"),
        ("pages/Notes.md", "b"),
        ("pages/Picture", "\0\0\0\0\0"),
    ]);
    let list = |pattern| {
        folder
            .run(&["--list-pages", "--include", pattern, "pages"])
            .exits(0)
            .stdout
    };
    assert_eq!(list("pages/**"), "pages/Example.com\tExample.com\n");
    assert_eq!(list("*.md"), "pages/Notes.md\tNotes\n");
}

#[test]
fn json_is_refused_by_the_name_of_its_kind() {
    let line = format!("{}\n", json!({"title": "A", "text": ERROR}));
    let lines = line.repeat(2);
    let folder = Folder::with(&[
        ("a.ndjson", &line),
        ("answer", &line),
        ("b.txt", &lines),
        ("known.json", &line),
        ("Template/Data", &line),
    ]);
    for (name, kind) in [
        ("a.ndjson", "NDJSON"),
        ("answer", "JSON"),
        ("b.txt", "NDJSON"),
        ("known.json", "JSON"),
    ] {
        let run = folder
            .run(&[name])
            .exits(2)
            .complains(&format!("this is {kind},"));
        assert_eq!(run.stdout, "");
    }
    folder
        .pipe(&lines, &["-"])
        .exits(2)
        .complains("this is NDJSON");
    folder.run(&["known.json", "Template/Data"]).exits(1);
    assert_eq!(folder.run(&[]).prints("Read 1 page").stderr, "");
}

#[test]
fn a_shell_may_name_all_that_lies_beside_a_dump() {
    let packed = |text: &str| zstd::encode_all(text.as_bytes(), 1).unwrap();
    let folder = Folder::with(&[
        (
            "w-20260101-history.xml.zst",
            packed(&export(&[("A", "fine")])),
        ),
        ("w-20260101-titles.txt.zst", packed("A\n--END--\n")),
        (
            "w-20260101-redirects.jsonl.zst",
            packed("{\"from\": \"B\"}\n"),
        ),
        ("w-20260101-images.txt", "A.png\n".into()),
        ("siteinfo.json", "{\"query\": {}}".into()),
    ]);
    let names = folder.names();
    let run = folder.run(&names.iter().map(String::as_str).collect::<Vec<_>>());
    assert_eq!(run.exits(0).prints("Read 1 page in 1 file").stderr, "");
}
