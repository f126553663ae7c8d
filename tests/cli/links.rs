//! Fixes in a file that several paths lead to.

use std::fs;
use std::os::unix::fs::symlink;

use crate::support::Folder;

/// It takes two rounds.
const FAULTY: &str = "{{#expr: 1,234,567 × 2}}\n";
const MENDED: &str = "{{#expr: 1234567 * 2}}\n";

/// `real/M.wiki`, with a link before and after it in the walk, and a link to its folder.
fn with_symbolic_links() -> Folder {
    let folder = Folder::with(&[("real/M.wiki", FAULTY)]);
    for (link, target) in [
        ("A.wiki", "real/M.wiki"),
        ("z.wiki", "A.wiki"),
        ("linked", "real"),
    ] {
        symlink(target, folder.path(link)).unwrap();
    }
    folder
}

fn patched_files(folder: &Folder, path: &str) -> Vec<String> {
    let run = folder
        .run(&["--diff", path])
        .exits(1)
        .prints(&format!("+{MENDED}"));
    let names = run
        .stdout
        .lines()
        .filter_map(|line| line.strip_prefix("+++ b/"));
    names.map(String::from).collect()
}

#[test]
fn a_file_is_fixed_once_and_symbolic_links_stay() {
    let folder = with_symbolic_links();
    folder.run(&["--fix"]).exits(0).prints("Applied 2 fixes.");
    assert_eq!(folder.read("real/M.wiki"), MENDED);
    for link in ["A.wiki", "z.wiki", "linked"] {
        assert!(folder.path(link).is_symlink(), "{link}");
    }
}

#[test]
fn a_patch_names_the_file_behind_the_links() {
    let folder = with_symbolic_links();
    for path in [".", "A.wiki", "linked"] {
        assert_eq!(patched_files(&folder, path), ["real/M.wiki"], "{path}");
    }
    folder
        .run(&["--diff"])
        .complains("2 fixes would change 1 page");
}

#[test]
fn an_export_has_a_page_for_each_link() {
    let run = with_symbolic_links().run(&["--fixed-export", "-"]).exits(1);
    assert_eq!(run.stdout.matches(MENDED.trim_end()).count(), 4);
}

#[test]
fn hard_links_keep_one_text() {
    // One text shrinks, and one grows.
    for faulty in [FAULTY, "{#expr: 1234567 * 2}}\n"] {
        let folder = Folder::with(&[("pages/A.wiki", faulty)]);
        for link in ["pages/B.wiki", "outside"] {
            fs::hard_link(folder.path("pages/A.wiki"), folder.path(link)).unwrap();
        }
        assert_eq!(patched_files(&folder, "pages"), ["pages/A.wiki"]);
        folder.run(&["--fix", "pages"]).exits(0);
        for name in ["pages/A.wiki", "pages/B.wiki", "outside"] {
            assert_eq!(folder.read(name), MENDED, "{name}");
        }
    }
}
