//! Modules that do not finish, called from many pages.

use serde_json::Value;

use crate::impact::listed;
use crate::support::{Folder, export};

/// `spin` asks for its argument, and stays in this loop unless that is a number.
fn module(endless: &str) -> String {
    format!(
        "return {{
            spin = function(frame) local s = frame.args[1] while not tonumber(frame.args[1]) do {endless} end return s end,
            heavy = function() for i = 1, 2e6 do end return 0 end,
        }}"
    )
}

/// Passes the limit on memory at once, where an empty loop would take a second.
const HOARD: &str = "while true do s = s .. s end";

fn divide_by(call: &str) -> String {
    format!("{{{{#expr: 1 / {{{{#invoke:M|{call}}}}} }}}}")
}

fn pages(count: usize) -> Vec<(String, String)> {
    let runaway = |number| (format!("P{number}"), divide_by(&format!("spin|x{number}")));
    let others = [
        ("Module:M".into(), module(HOARD)),
        ("Cheap".into(), divide_by("spin|0")),
        ("Heavy".into(), divide_by("heavy")),
    ];
    (0..count).map(runaway).chain(others).collect()
}

fn as_export<'a>(pages: impl Iterator<Item = &'a (String, String)>) -> String {
    export(&Vec::from_iter(
        pages.map(|(title, text)| (&**title, &**text)),
    ))
}

#[test]
fn a_function_that_runs_away_is_named_once_and_serves_other_arguments() {
    let pages = pages(40);
    let folder = Folder::with(&[("dump.xml", as_export(pages.iter()))]);
    let run = folder.json(&["dump.xml", "--jobs", "1"]);
    assert_eq!(run.findings(), ["Cheap:1 math-error", "Heavy:1 math-error"]);
    let summary = &run.value()["summary"];
    assert_eq!(summary["evaluations"]["undecided"]["limit"], 40);
    assert_eq!(run.stderr.lines().count(), 1, "{}", run.stderr);

    folder.write("dump.xml", as_export(pages.iter().rev()));
    let reversed = folder.json(&["dump.xml", "--jobs", "3"]);
    assert_eq!(reversed.value()["summary"], *summary);
    run.complains(
        "and 39 more pages are partly undecided: Module:M (function spin) does not finish",
    );
}

#[test]
fn expanding_all_pages_names_it_once_too() {
    let folder = Folder::with(&[("dump.xml", as_export(pages(20).iter()))]);
    let run = folder.run(&["expand", "--pages", "dump.xml"]).exits(0);
    let title = |line: &str| serde_json::from_str::<Value>(line).unwrap()["title"].clone();
    let titles = Vec::from_iter(run.stdout.lines().map(title));
    assert_eq!((titles.len(), &titles[7]), (22, &"P7".into()));
    assert_eq!(run.stderr.lines().count(), 1, "{}", run.stderr);
}

fn impact_of(before: &str, after: &str, count: usize) -> crate::support::Run {
    let mut pages = pages(count);
    pages.truncate(count);
    pages.push(("Module:M".into(), before.into()));
    let folder = Folder::with(&[("dump.xml", as_export(pages.iter()))]);
    folder.write("edits/Module/M.lua", after);
    folder.json(&["impact", "dump.xml", "edits"])
}

const SOUND: &str = "return { spin = function() return 2 end }";

#[test]
fn a_page_that_comes_to_pass_a_limit_is_broken() {
    let limit = "Module:M (function spin) does not finish";
    let broken = impact_of(SOUND, &module(""), 1).exits(1);
    assert_eq!(listed(&broken), [format!("P0 broken:  > {limit}")]);

    let mended = impact_of(&module(HOARD), SOUND, 1).exits(0);
    assert_eq!(listed(&mended), [format!("P0 mended: {limit} > ")]);

    let still = impact_of(&module(HOARD), &(module(HOARD) + " -- edited"), 1).exits(0);
    assert_eq!(still.value()["summary"]["undecided"], 1);
}

#[test]
fn a_page_that_is_stopped_early_is_undecided_and_not_broken() {
    let run = impact_of(SOUND, &module(HOARD), 40).exits(1);
    let count = |name: &str| run.value()["summary"][name].as_u64().unwrap();
    assert!(count("broken") > 0 && count("undecided") > 0);
    assert_eq!(count("broken") + count("undecided"), 40);
}
