//! Scribunto's libraries, held to results that were recorded from MediaWiki 1.43.

use serde_json::{Value, json};

use crate::support::Folder;

const RECORDED_AT: &str = "2026-01-31T15:04:05Z";
const PRELUDE: &str = include_str!("../data/show.lua");

/// The page that runs each case. A case is Lua expressions, or statements with a `return`.
fn expanded(cases: &[&str]) -> Vec<Value> {
    let folder = Folder::empty();
    for (number, case) in cases.iter().enumerate() {
        let has_statements = case.starts_with("local ") || case.starts_with("do ");
        let start = if has_statements { "" } else { "return" };
        let module = format!("{PRELUDE}return {{ run = case(function () {start} {case} end) }}");
        folder.write(&format!("Module/M{number}.lua"), module);
        folder.write(
            &format!("{number:04}.wiki"),
            format!("{{{{#invoke:M{number}|run}}}}"),
        );
    }
    let lines = folder
        .run(&[
            "expand",
            "--whole-wiki",
            "--now",
            RECORDED_AT,
            "--pages",
            ".",
        ])
        .exits(0)
        .stdout;
    let mut pages: Vec<Value> = lines
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    pages.sort_by_key(|page| page["title"].to_string());
    assert_eq!(pages.len(), cases.len());
    pages
}

#[track_caller]
fn assert_all_unknown(cases: &[&str], reason: &str) {
    for (case, page) in cases.iter().zip(expanded(cases)) {
        assert_eq!(page["undecided"], json!([reason]), "{case}");
    }
}

#[test]
fn recorded_results() {
    let rows = include_str!("../data/lua.tsv").lines();
    let (cases, recorded): (Vec<_>, Vec<_>) = rows.map(|row| row.split_once('\t').unwrap()).unzip();
    let results = cases.iter().zip(recorded).zip(expanded(&cases));
    let wrong = Vec::from_iter(results.filter(|((_, recorded), page)| page["output"] != *recorded));
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn what_depends_on_the_wikis_setup_is_unknown() {
    let cases = [
        "mw.ustring.find(mw.ustring.char(0x1E030), '%a')",
        "mw.ustring.upper(mw.ustring.char(0x264))",
        "mw.uri.fullUrl('A').host",
        "mw.hash.hashValue('whirlpool', '')",
        "mw.text.jsonDecode('1e999')",
        "select(2, pcall(mw.ustring.find, 'a', '('))",
        "select(2, mw.uri.validate{})",
    ];
    assert_all_unknown(&cases, "lua");
}

#[test]
fn results_that_outgrow_the_memory_are_unknown() {
    let cases = [
        "local long = ('a'):rep(1e5) return long:gsub('.', long)",
        "local long = ('a'):rep(1e5) return mw.ustring.gsub(long, '.', { a = long })",
        "string.match('a', ('.?'):rep(1e6))",
    ];
    assert_all_unknown(&cases, "limit");
}
