//! Files in the repository that the program writes.

use std::path::Path;

use crate::support::{CHECKOUT, in_checkout};

#[track_caller]
fn assert_is_current(file: &str, arguments: &[&str]) {
    let stored = std::fs::read_to_string(Path::new(CHECKOUT).join(file))
        .unwrap_or_default()
        .replace("\r\n", "\n");
    let is_current = stored == in_checkout(arguments).exits(0).stdout;
    assert!(
        is_current,
        "{file} is out of date. Run: cargo run -q -- {} > {file}",
        arguments.join(" ")
    );
}

#[test]
fn the_manual_page_is_current() {
    assert_is_current("man/exprlint.1", &["manual"]);
}

#[test]
fn the_page_of_rules_is_current() {
    assert_is_current("docs/rules.md", &["explain", "--all"]);
}
