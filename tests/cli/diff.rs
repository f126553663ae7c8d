//! `--diff`.

use std::fs;
use std::process::Command;

use crate::support::{ERROR, Folder, export, utf16};

const FAULTY: &str = "{{#expr: 1,234,567 / 2}}";
const CHAINED: &str = "{{#ifexpr: 1 < 5 < 3|a|b}}";

#[cfg(unix)]
#[test]
fn applying_it_gives_what_fix_writes() {
    let in_turn = "{{#expr: 1,234,567 × 2 + {{#expr: 2,000,000 ÷ 4}} }}";
    let files: [(&str, Vec<u8>); 5] = [
        (
            "In turn.wiki",
            format!("{in_turn}\n{}{FAULTY}", "text\n".repeat(9)).into(),
        ),
        (
            "Windows.wiki",
            format!("\u{FEFF}é\r\n{FAULTY}\r\n\r\n").into(),
        ),
        ("Latin.wiki", [b"\xE9\n", FAULTY.as_bytes()].concat()),
        (
            "Help/\"Été\".wiki",
            format!("\x1B[1m\n{CHAINED}{FAULTY}\n").into(),
        ),
        ("Old.wiki", format!("a\r{FAULTY}\r").into()),
    ];
    let contents = |folder: &Folder| {
        files
            .each_ref()
            .map(|(name, _)| fs::read(folder.path(name)).unwrap())
    };
    for flag in ["--fix", "--unsafe-fixes"] {
        let (patched, fixed) = (Folder::with(&files), Folder::with(&files));
        let before = contents(&patched);
        patched.run(&["--diff", flag, "-o", "fixes.patch"]).exits(1);
        assert_eq!(contents(&patched), before);
        let mut git = Command::new("git");
        git.current_dir(patched.path(""))
            .args(["apply", "--whitespace=nowarn", "fixes.patch"]);
        assert!(git.status().unwrap().success());
        fixed.run(&[flag]);
        assert_eq!(contents(&patched), contents(&fixed));
        assert_ne!(contents(&patched), before);
    }
}

#[test]
fn it_shows_the_pages_of_a_dump_and_standard_input() {
    let dump = export(&[
        ("A/b", &format!("a < b\n{FAULTY}")),
        ("C", CHAINED),
        ("D", ERROR),
    ]);
    let folder = Folder::with(&[("wiki.xml", &dump)]);
    let run = folder.run(&["--diff"]).exits(1);
    let expected = "--- a/wiki.xml/A/b\n+++ b/wiki.xml/A/b\n@@ -1,2 +1,2 @@\n a < b\n\
        -{{#expr: 1,234,567 / 2}}\n+{{#expr: 1234567 / 2}}\n";
    assert_eq!(run.stdout, expected);
    run.complains("3 findings; 1 fix would change 1 page; --unsafe-fixes shows more");
    folder
        .run(&["--diff", "--unsafe-fixes"])
        .prints("+++ b/wiki.xml/C\n");
    assert_eq!(folder.read("wiki.xml"), dump);
    folder
        .pipe(FAULTY, &["--diff", "-"])
        .prints("\n+{{#expr: 1234567 / 2}}\n");
}

#[test]
fn utf16_is_shown_as_text() {
    let folder = Folder::with(&[(
        "A.wiki",
        utf16(&format!("\u{FEFF}{FAULTY}\n"), u16::to_le_bytes),
    )]);
    folder
        .run(&["--diff"])
        .prints("\n+{{#expr: 1234567 / 2}}\n");
}

#[test]
fn it_leaves_alone_what_fix_would() {
    let folder = Folder::with(&[("A.wiki", "{{T}}"), ("Template/T.wiki", FAULTY)]);
    assert_eq!(
        folder
            .run(&["--diff", "--templates", "Template", "A.wiki"])
            .exits(1)
            .stdout,
        ""
    );
    folder.run(&["--write-baseline", "known.json"]).exits(0);
    assert_eq!(
        folder
            .run(&["--diff", "--baseline", "known.json"])
            .exits(0)
            .stdout,
        ""
    );
}
