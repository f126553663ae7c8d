//! `--fix` and `--unsafe-fixes`.

use std::fs;

use crate::forms::encodings;
use crate::support::{Folder, export};

const FAULTY: &str = "{{#expr: 1,234,567 / 2}}";
const MENDED: &str = "{{#expr: 1234567 / 2}}";

#[test]
fn every_other_byte_is_kept() {
    for (number, (_, encode)) in encodings().into_iter().enumerate() {
        let file = |call| encode(&format!("Café \t\n\n<!-- à -->{call} é\n{call}  \n\n"));
        let folder = Folder::with(&[("A.wiki", file(FAULTY))]);
        folder.run(&["--fix"]).exits(0).prints("Applied 2 fixes.");
        assert_eq!(
            fs::read(folder.path("A.wiki")).unwrap(),
            file(MENDED),
            "encoding {number}"
        );
        assert_eq!(folder.names(), ["A.wiki"]);
    }
}

#[cfg(unix)]
#[test]
fn permissions_are_kept() {
    use std::os::unix::fs::PermissionsExt;
    let folder = Folder::with(&[("A.wiki", FAULTY)]);
    fs::set_permissions(folder.path("A.wiki"), fs::Permissions::from_mode(0o751)).unwrap();
    folder.run(&["--fix"]).exits(0);
    assert_eq!(folder.read("A.wiki"), MENDED);
    assert_eq!(
        folder
            .path("A.wiki")
            .metadata()
            .unwrap()
            .permissions()
            .mode()
            & 0o777,
        0o751
    );
}

#[test]
fn fixes_of_one_call_go_in_turn() {
    let folder = Folder::with(&[(
        "A.wiki",
        "{{#expr: 1,234,567 × 2 + {{#expr: 2,000,000 ÷ 4}} }}",
    )]);
    folder.run(&["--fix"]).exits(0);
    assert_eq!(
        folder.read("A.wiki"),
        "{{#expr: 1234567 * 2 + {{#expr: 2000000 / 4}} }}"
    );
    assert_eq!(folder.json(&["--fix"]).value()["summary"]["fixed"], 0);
}

#[test]
fn a_guess_needs_unsafe_fixes() {
    let chained = "{{#ifexpr: 1 < 5 < 3|a|b}}";
    let folder = Folder::with(&[("A.wiki", format!("{FAULTY}{chained}"))]);
    folder.run(&["--fix-suggest"]).exits(1).prints("unsafe fix");
    assert_eq!(folder.read("A.wiki"), format!("{FAULTY}{chained}"));
    assert_eq!(folder.findings(&["--fix"]), ["A:1 chained-comparison"]);
    assert_eq!(folder.read("A.wiki"), format!("{MENDED}{chained}"));
    folder.run(&["--unsafe-fixes"]).exits(0);
    assert!(folder.read("A.wiki").contains("1 < 5 and 5 < 3"));
}

#[test]
fn only_linted_files_are_rewritten() {
    let folder = Folder::with(&[
        ("A.wiki", "{{T}}"),
        ("B.wiki", FAULTY),
        ("Template/T.wiki", FAULTY),
    ]);
    folder
        .run(&[
            "--fix",
            "--templates",
            "Template",
            "--exclude",
            "B.wiki",
            "A.wiki",
            "B.wiki",
        ])
        .exits(1);
    assert_eq!(
        [folder.read("B.wiki"), folder.read("Template/T.wiki")],
        [FAULTY; 2]
    );
}

#[test]
fn dumps_and_standard_input_are_not_rewritten() {
    let dump = export(&[("B", FAULTY)]);
    let folder = Folder::with(&[("A.wiki", FAULTY), ("wiki.xml", &dump)]);
    folder
        .run(&["--fix"])
        .exits(1)
        .complains("are not rewritten; --fix-suggest");
    assert_eq!(
        [folder.read("A.wiki"), folder.read("wiki.xml")],
        [MENDED, &dump]
    );
    folder
        .pipe(FAULTY, &["--fix", "-"])
        .exits(2)
        .complains("cannot rewrite standard input");
}

#[test]
fn more_slips_in_one_expression_than_there_are_rounds() {
    let sum = |term: &str| format!("{{{{#expr: {}}}}}", [term; 250].join(" + "));
    for (faulty, mended) in [
        ("1,000,000", "1000000"),
        ("1,000,000 × 2", "1000000 * 2"),
        ("{{#expr: 1,000,000}}", "{{#expr: 1000000}}"),
        ("{{#expr: 3 × 2}}", "{{#expr: 3 * 2}}"),
    ] {
        let folder = Folder::with(&[("A.wiki", sum(faulty))]);
        folder.run(&["--fix"]).exits(0);
        assert_eq!(folder.read("A.wiki"), sum(mended));
    }
}

#[test]
fn a_hidden_slip_that_is_suppressed_stays() {
    let page = |first| format!("{{{{#expr: {first} +\n<!-- exprlint-ignore -->{FAULTY} }}}}");
    let folder = Folder::with(&[("A.wiki", page(FAULTY))]);
    folder.run(&["--fix"]).exits(0);
    assert_eq!(folder.read("A.wiki"), page(MENDED));
}
