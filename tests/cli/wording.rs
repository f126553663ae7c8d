//! Help can be followed to the letter, and no message is a dead end.

use crate::support::{ERROR, Folder, in_checkout};

fn help_for(text: &str) -> String {
    let report = Folder::with(&[("A.wiki", text)])
        .json(&["--audit", "--whole-wiki"])
        .value();
    report["findings"][0]["help"].as_str().unwrap().into()
}

#[test]
fn what_is_to_be_written_replaces_what_is_underlined() {
    for (text, help) in [
        ("{{#expr: 1,234,567 + 1}}", "write 1234567"),
        (
            "{{#expr: -0.2 round 0}}",
            "write {{#expr: 0 + (-0.2 round 0)}}",
        ),
        ("{{#expr: 0||1}}", r#"replace "||" with " or ""#),
        ("{{#expr: 2 × 3}}", r#"replace "×" with "*""#),
        (
            "{{#expr: 1 + pow(2, 3)}}",
            r#"replace "1 + pow(2, 3)" with "1 + 2^3""#,
        ),
        (
            "{{#expr: 1 > 0|yes|no}}",
            r##"replace "#expr:" with "#ifexpr:""##,
        ),
    ] {
        assert_eq!(help_for(text), help, "{text}");
    }
}

#[test]
fn a_fix_of_a_long_call_shows_only_the_lines_that_change() {
    let text = format!("{{{{#expr: -0.2\n{}round 0}}}}", "+ 0\n".repeat(300));
    let folder = Folder::with(&[("A.wiki", text)]);
    let run = folder
        .run(&["--fix-suggest", "--quiet"])
        .prints("in line 302:");
    assert!(run.stdout.lines().count() < 25, "{}", run.stdout);
    for format in ["concise", "html", "wikitext"] {
        let report = folder
            .run(&["--fix-suggest", "--format", format])
            .exits(1)
            .stdout;
        assert!(report.matches("+ 0").count() < 60, "{format}");
    }
}

#[test]
fn help_is_a_command_unless_it_is_a_path() {
    in_checkout(&["help"]).exits(0).prints("\nFixes:\n");
    in_checkout(&["help", "mend"]).exits(0).prints("--delay");
    let folder = Folder::with(&[("help/A.wiki", ERROR)]);
    folder.run(&["help"]).exits(1).prints("math-error");
}

#[test]
fn a_file_that_is_named_as_another_format_gets_a_warning() {
    let folder = Folder::with(&[("A.wiki", ERROR)]);
    let run = |flags: &[&str]| folder.run(&[&["A.wiki"], flags].concat()).exits(1);
    run(&["-o", "report.html"]).complains("gets plain text; add --format html");
    assert!(folder.read("report.html").starts_with("error[math-error]"));
    assert_eq!(run(&["-o", "report.html", "--format=text"]).stderr, "");
    assert_eq!(run(&["-o", "report.txt"]).stderr, "");
}

#[test]
fn known_findings_can_be_seen_with_their_fixes() {
    let folder = Folder::with(&[("A.wiki", "{{#expr: 1,234,567}}")]);
    folder.run(&["--write-baseline", "known.json"]).exits(0);
    folder
        .run(&["--baseline", "known.json"])
        .exits(0)
        .prints("--no-baseline shows");
    let flags = ["--baseline", "known.json", "--no-baseline", "--fix-suggest"];
    folder.run(&flags).exits(1).prints("+ {{#expr: 1234567}}");
}

#[test]
fn a_mistyped_path_leaves_the_earlier_report() {
    let folder = Folder::with(&[("report.html", "earlier")]);
    let run = folder.run(&["absent.xml", "--format=html", "-o", "report.html"]);
    run.exits(2).complains("left as it was");
    assert_eq!(folder.read("report.html"), "earlier");
}
