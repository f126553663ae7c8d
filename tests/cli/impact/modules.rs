//! What modules calculate by themselves.

use super::{against_dump, edited, listed, template};

fn module(body: &str) -> String {
    format!(
        "local p = {{}}\nfunction p.run(frame)\nlocal n = tonumber(frame.args[1])\n{body}\nend\nreturn p"
    )
}

fn changes(before: &str, after: &str) -> Vec<String> {
    let pages = [
        ("Module:M", &*module(before)),
        ("Template:T", &template("{{#invoke:M|run|{{{1}}}}}")),
        ("Five", "{{T|5}}"),
        ("Zero", "{{T|0}}"),
    ];
    listed(&against_dump(&pages, &[("Module/M.lua", &module(after))]))
}

#[test]
fn another_number_is_a_change() {
    assert_eq!(
        changes("return n * 2", "return n * 3"),
        ["Five changed: 10 > 15"]
    );
    assert_eq!(
        changes("return n .. ' km'", "return n * 3 .. ' km'"),
        ["Five changed: 5 > 15"]
    );
}

#[test]
fn wording_and_markup_are_none() {
    for after in [
        "return 'An area of ' .. n * 2 .. ' km<sup>2</sup>'",
        "return '<b style=\"width: 3em\">' .. n * 2 .. '</b>&#160;[[File:A 1.png|x]]'",
        "return n * 2 .. ' (inf. or nan)'",
    ] {
        assert_eq!(changes("return n * 2", after), [""; 0], "{after}");
    }
}

#[test]
fn infinity_and_script_errors_break_a_page() {
    assert_eq!(
        changes("return n * 2", "return 50 / n"),
        ["Zero broken: 0 > inf"]
    );
    assert_eq!(
        changes("return 50 / n", "return n * 2"),
        ["Zero mended: inf > 0"]
    );
    let failing = "if n == 0 then error('no zero') end return n";
    assert_eq!(
        changes("return n", failing),
        ["Zero broken: 0 > Script error: no zero"]
    );
    assert_eq!(
        changes(failing, "return n"),
        ["Zero mended: Script error: no zero > 0"]
    );
    assert_eq!(
        changes(failing, &format!("\n{}", failing.replace("no", "never"))),
        [""; 0]
    );
}

#[test]
fn an_edited_module_that_is_unknown_is_undecided() {
    let pages = [
        ("Module:M", &*module("return mw.wikibase.x(n)")),
        ("Page", "{{#invoke:M|run|1}}"),
    ];
    let run = against_dump(
        &pages,
        &[("Module/M.lua", &module("return mw.wikibase.x(n) * 2"))],
    );
    assert_eq!(run.value()["undecided_pages"][0], "Page");
}

#[test]
fn the_heading_tells_of_trial_calls() {
    let pages = [
        ("Module:M", &*module("return n")),
        ("Template:T", &template("{{#invoke:M|run|{{{1|1}}}}}")),
    ];
    let folder = edited(&pages, &[("Module/M.lua", &module("return n / 0"))]);
    let run = folder.run(&["impact", "dump.xml", "edits"]).exits(0);
    run.prints("4 trial calls: 4 broken, 0 mended, 0 changed, 0 undecided.")
        .prints("Module:M:2, on 4 calls");
}
