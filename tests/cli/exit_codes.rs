//! Exit codes, and what is said about bad usage and bad input.

use crate::support::{ERROR, Folder, NOTE, Run, WARNING, export};

#[test]
fn fail_on_sets_the_least_severity_that_fails() {
    for (text, codes) in [
        ("fine", [0, 0, 0, 0, 0]),
        (NOTE, [0, 0, 0, 1, 0]),
        (WARNING, [1, 0, 1, 1, 0]),
        (ERROR, [1, 1, 1, 1, 0]),
    ] {
        let folder = Folder::with(&[("A.wiki", text)]);
        let levels = [
            "--quiet",
            "--fail-on=error",
            "--fail-on=warning",
            "--fail-on=note",
            "--fail-on=never",
        ];
        assert_eq!(
            levels.map(|level| folder.run(&["--audit", level]).code),
            codes,
            "{text}"
        );
    }
}

#[test]
fn bad_usage_says_what_would_be_right() {
    let folder = Folder::with(&[("A.wiki", ERROR)]);
    for (arguments, hint) in [
        (&["--formt", "json"][..], "--format"),
        (&["--format", "sarf"], "sarif"),
        (
            &["--select", "math-error,negativ-zero"],
            "did you mean \"negative-zero\"?",
        ),
        (&["--php", "7.4"], "8.1"),
        (&["--language", "de_DE"], "did you mean \"de\"?"),
        (&["--now", "today"], "RFC 3339"),
        (&["--exclude", "[a"], "not a pattern"),
        (&["--config", "none.toml"], "cannot read none.toml"),
        (&["evl", "1"], "did you mean \"exprlint eval\"?"),
        (&["hlep"], "did you mean \"exprlint help\"?"),
        (
            &["--php", "8.4", "eval", "1"],
            "a command goes before its options",
        ),
    ] {
        assert_eq!(
            folder.run(arguments).exits(2).complains(hint).stdout,
            "",
            "{arguments:?}"
        );
    }
}

#[test]
fn a_bad_clock_in_the_environment_is_named() {
    let folder = Folder::with(&[("A.wiki", ERROR)]);
    let mut command = folder.program(&[]);
    command.env("SOURCE_DATE_EPOCH", "soon");
    Run::of(command, b"")
        .exits(2)
        .complains("SOURCE_DATE_EPOCH is \"soon\"");
}

#[test]
fn bad_input_is_named_and_the_rest_is_linted() {
    let whole = export(&[("Before", ERROR), ("After", "cut here, and lost")]);
    let folder = Folder::with(&[
        ("A.wiki", ERROR),
        ("cut.xml", whole.split_once("here").unwrap().0),
        ("404.xml.bz2", "<html>Not found</html>"),
    ]);
    let paths = ["missing.xml", "cut.xml", "404.xml.bz2"];
    let run = folder
        .json(&[&paths[..], &["A.wiki", "--fail-on", "never"]].concat())
        .exits(2);
    let report = run.value();
    assert_eq!(
        [0, 1].map(|index| &report["findings"][index]["page"]),
        ["A", "Before"]
    );
    assert_eq!(
        [0, 1, 2].map(|index| &report["summary"]["input_errors"][index]["path"]),
        paths
    );
    run.complains("error: missing.xml: ")
        .complains("error: cut.xml: ")
        .complains("error: 404.xml.bz2: ");
}

#[test]
fn finding_no_pages_is_never_a_clean_run() {
    let folder = Folder::with(&[("README.md", ERROR)]);
    assert_eq!(
        folder.run(&[]).exits(2).complains("no wiki pages").stdout,
        ""
    );
    folder.write("A.wiki", "fine");
    folder
        .run(&["A.wiki", "missing.wiki"])
        .exits(2)
        .prints("No findings in what was read.");
}

#[test]
fn a_warning_about_the_input_fails_nothing() {
    let folder = Folder::with(&[("A.wiki", b"caf\xE9")]);
    folder.run(&[]).exits(0).complains("warning: A.wiki: ");
    let quiet = folder.run(&["--quiet"]).exits(0);
    assert_eq!(quiet.stdout + &quiet.stderr, "");
}
