//! Modules that call Scribunto's libraries.
//!
//! Each library has a file with one case a line: Lua expressions, or statements with a `return`.
//! `$` and a letter stand for one of that letter's choices in `values.txt`, and `$$` for `$`.

use std::path::Path;

use fastrand::Rng;

use super::{fill, pick};
use crate::wiki::Page;

const PRELUDE: &str = include_str!("../../../data/show.lua");
const VALUES: &str = include_str!("values.txt");

/// What each case finds in `frame.args`, and in those of its parent.
const ARGUMENTS: &str = "| a |b= 2 |{{Echo|c}}|5=five||01=x|nowiki=<nowiki>[[a|b]] &amp;</nowiki>";
const CALLER: &str = "{{#invoke:{{{module}}}|run";

const PAGES: [(&str, &str); 10] = [
    ("Template:Echo", "({{{1|none}}},{{{2|}}},{{{x|}}})"),
    ("Template:List", "* {{{1}}}<noinclude>doc</noinclude>"),
    ("Template:Alias", "#REDIRECT [[Template:Echo]]"),
    ("Help:A/b", "Some help"),
    (
        "Module:Counter",
        "count = (count or 0) + 1 return { count = count, name = ... }",
    ),
    ("Module:Nothing", "local unused"),
    ("Module:Circle", "return require('Module:Circle')"),
    (
        "Module:Data",
        "return { 1, 2, a = 'x', b = { c = true, 3 }, [0.5] = false }",
    ),
    ("Module:Code", "return { f = function () end }"),
    (
        "Module:Data.json",
        r#"{"a": [1, 2, {"b": null}], "7": "é", "c": 1.5}"#,
    ),
];

fn filled(random: &mut Rng, pattern: &str) -> String {
    fill(pattern, |letter| {
        let line = VALUES
            .lines()
            .find_map(|line| line.strip_prefix(letter)?.strip_prefix(' '));
        let choice = line.map(|choices| pick(random, choices));
        choice.map_or_else(|| letter.into(), |choice| filled(random, choice))
    })
}

/// Each case of a library at least once, and those with choices so many times.
fn cases(random: &mut Rng, library: &str, repeats: usize) -> Vec<String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/differential/generate/lua");
    let patterns = std::fs::read_to_string(folder.join(library).with_extension("txt")).unwrap();
    let repeated = patterns
        .lines()
        .flat_map(|line| std::iter::repeat_n(line, repeats));
    let mut cases: Vec<String> = repeated.map(|line| filled(random, line)).collect();
    cases.sort();
    cases.dedup();
    cases
}

/// The pages of a wiki, and the calls that run the cases. A call quotes its case in a comment.
pub fn wiki(random: &mut Rng, library: &str, repeats: usize) -> (Vec<Page>, Vec<String>) {
    let mut pages = Vec::from(PAGES.map(|(title, text)| Page::new(title, text)));
    pages.push(Page::new(
        "Template:Run",
        [CALLER, ARGUMENTS, "}}"].concat(),
    ));
    let mut calls = Vec::new();
    for (number, case) in cases(random, library, repeats).iter().enumerate() {
        let has_statements = case.starts_with("local ") || case.starts_with("do ");
        let start = if has_statements { "" } else { "return" };
        let module =
            format!("{PRELUDE}return {{ run = case(function (frame) {start} {case} end) }}");
        pages.push(Page::new(format!("Module:Case {number}"), module));
        let quote = case.replace("-->", "-- >");
        calls.push(format!(
            "<!--{quote}-->{{{{Run|module=Case {number}|p|q= r }}}}"
        ));
    }
    (pages, calls)
}
