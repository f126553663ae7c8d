//! What counts as a change, against a dump.

use serde_json::json;

use super::{against_dump, brief, edited, listed, template};
use crate::support::{ERROR, Folder, WARNING};

/// What an edit of `T` does to a page that calls it with 4. "?" stands for undecided.
#[track_caller]
fn effect(before: &str, after: &str) -> String {
    let module = "return { f = function ( frame ) return frame.args[1] * 2 end }";
    let pages = [
        ("A", "{{T|4}}"),
        ("Template:T", &template(before)),
        ("Template:Twice", &template("{{#expr: {{{1}}} * 2}}\n")),
        ("Module:Twice", module),
    ];
    let run = against_dump(&pages, &[("Template/T.wiki", &template(after))]);
    let undecided = run.value()["summary"]["undecided"].as_u64().unwrap();
    listed(&run).concat() + &"?".repeat(undecided as usize)
}

#[test]
fn pages_break_mend_and_change() {
    let pages = [
        ("Breaks", "{{Box|1}}"),
        ("Changes", "{{Box|3}}"),
        ("Mends", "{{Alias|0}}"),
        ("Still broken", "{{Box|x}}"),
        ("Apart", ERROR),
        ("Template:Alias", "#REDIRECT [[Template:Share]]"),
        ("Template:Box", &template("{{share|{{{1}}}}}")),
        ("Template:Share", &template("{{#expr: 6 / {{{1}}} }}")),
    ];
    let edit = template("{{#expr: 6 / ({{{1}}} - 1)}}");
    let run = against_dump(&pages, &[("Template/Share.wiki", &edit)]).exits(1);
    assert_eq!(
        listed(&run),
        [
            "Breaks broken: 6 > Division by zero.",
            "Changes changed: 2 > 3",
            "Mends mended: Division by zero. > -6"
        ]
    );
    let report = run.value();
    assert_eq!(report["edited"], json!(["Template:Share"]));
    assert_eq!(
        report["pages"][0]["calculations"][0]["in"],
        "Template:Share"
    );
    assert_eq!(report["trials"], json!([]));
    // The four callers, and the edited page.
    let counts = json!({"compared": 5, "broken": 1, "mended": 1, "changed": 1, "undecided": 0});
    assert_eq!(report["summary"], counts);
}

#[test]
fn what_readers_do_not_see_is_no_change() {
    let twice = "{{#expr: {{{1}}} * 2}}";
    for (before, after) in [
        (twice, "Now {{#expr: {{{1}}} + 4}}!"),
        (twice, "{{Twice|{{{1}}}}}"),
        (twice, "{{#invoke:Twice|f|{{{1}}}}}"),
        (twice, "{{#ifexpr: {{{1}}} > 0|{{#expr: {{{1}}} * 2}}}}"),
        (twice, "{{#expr: {{#expr: {{{1}}} * 2.1}} round 0}}"),
        ("{{#if: {{#expr: 1}}|a}}", "{{#if: {{#expr: 1/0}}|a}}"),
        (
            "{{#ifexpr: {{{1}}} > 1|a|b}}",
            "{{#ifexpr: {{{1}}} < 2|b|a}}",
        ),
    ] {
        assert_eq!(effect(before, after), "", "{after}");
    }
}

#[test]
fn a_calculation_can_show_in_many_ways() {
    for (pattern, change) in [
        ("{{formatnum: {{#expr: 1000 / N}}}}", "1,000 > 500"),
        ("{{#ifexpr: N > 1|many|one}}", "one > many"),
        ("{{#ifexpr: N > 1|{{{1}}}}}", " > 4"),
        ("{{#ifexpr: N > 1|{{lc:A}}}}", " > true"),
        ("{{#ifexpr: 2 > 1|{{{1}}}N}}", "41 > 42"),
        ("{{#switch: {{#expr: N}}|1=a|2=b}}", "1 > 2"),
        ("{{#iferror: {{#expr: 1/(2-N)}}|none}}", "1 > "),
        ("<ref>{{#expr: N}}</ref>", "1 > 2"),
        ("{{#vardefine:a|{{#expr: N}}}}{{#var:a}}", "1 > 2"),
        ("{{#invoke:Twice|f|{{#expr: N}}}}", "1 > 2"),
    ] {
        let found = effect(&pattern.replace('N', "1"), &pattern.replace('N', "2"));
        assert!(
            found.starts_with(&format!("A changed: {change}")),
            "{pattern}: {found}"
        );
    }
}

#[test]
fn an_unknown_on_either_side_is_undecided() {
    let known = "{{#expr: {{{1}}} * 2}}";
    for unknown in [
        "{{#expr: {{NUMBEROFEDITS:R}} * 2}}",
        "{{#ifeq: {{Absent}}|a|{{#expr: 1}}}}",
        "{{Absent}}",
    ] {
        assert_eq!(effect(known, unknown), "?", "{unknown}");
        assert_eq!(effect(unknown, known), "?", "{unknown}");
        assert_eq!(effect(ERROR, unknown), "?", "{unknown}");
    }
    let live = "{{#expr: {{NUMBEROFEDITS:R}} }}";
    assert_eq!(effect(live, &live.replace(" }}", " * 2}}")), "?");
    assert_eq!(effect(live, ERROR), "A broken: ? > Division by zero.");
}

#[test]
fn what_goes_into_an_unknown_or_chooses_one_is_undecided() {
    for pattern in [
        "{{#ifexpr: N > 1|{{Absent}}|{{Gone}}}}",
        "{{Absent|width={{#expr: {{{1}}} + N}}}}",
        "{{#property:P{{#expr: N}}}}",
    ] {
        let [before, after] = ["1", "2"].map(|number| pattern.replace('N', number));
        let pages = [("A", "{{T|4}}"), ("Template:T", &template(&before))];
        let run = against_dump(&pages, &[("Template/T.wiki", &template(&after))]);
        assert_eq!(run.value()["undecided_pages"], json!(["A"]), "{pattern}");
    }
}

#[test]
fn on_an_edited_page_a_call_that_stays_is_compared_with_itself() {
    let twice = template("{{#expr: {{{1}}} * 2}}");
    let pages = [
        ("A", "{{T|1}} {{#expr: 1/0}}"),
        ("B", "{{U|1}} {{U|2}} {{U|3}}"),
        ("Template:T", &twice),
        ("Template:U", &twice),
    ];
    let files = [
        ("A.wiki", "{{T|1}} {{#expr: 1/2}}"),
        ("B.wiki", "{{U|2}} {{U|3}} {{U|4}}"),
        ("Template/T.wiki", &template("{{#expr: {{{1}}} / 0}}")),
    ];
    assert_eq!(
        listed(&against_dump(&pages, &files).exits(1)),
        [
            "A broken: 2 > Division by zero., Division by zero. > 0.5",
            "B changed: 2 > 8"
        ]
    );
}

#[test]
fn an_added_template_is_tried() {
    let added = template("{{#expr: {{{n}}} * 3}}");
    let run = against_dump(&[("A", "a"), ("B", "b")], &[("Template/T.wiki", &added)]).exits(0);
    let calls = brief(&run.value()["trials"][0]["calls"], "call");
    assert!(
        calls.contains(&"{{T|n=7}} changed:  > 21".into()),
        "{calls:?}"
    );
}

#[test]
fn every_way_to_an_edited_page_is_followed() {
    let reader =
        "return { f = function () return mw.title.new( 'Template:' .. 'Rate' ):getContent() end }";
    let pages = [
        ("Computed", "{{#expr: {{ {{ucfirst:rate}} }} }}"),
        ("Content", "{{#expr: {{#invoke:Reader|f}} }}"),
        ("Exists", "{{#expr: {{#ifexist:New|2|1}} }}"),
        ("Loaded", "{{#expr: {{#invoke:User|f}} }}"),
        ("Template:Rate", "1"),
        ("Module:Reader", reader),
        (
            "Module:User",
            "return { f = function () return mw.loadData( 'Module:Data' )[1] end }",
        ),
        ("Module:Data", "return { 1 }"),
    ];
    for (file, text, changed) in [
        ("Template/Rate.wiki", "2", &["Computed", "Content"][..]),
        ("Module/Data.lua", "return { 2 }", &["Loaded"]),
        ("New.wiki", "text", &["Exists"]),
    ] {
        let expected = changed.iter().map(|page| format!("{page} changed: 1 > 2"));
        assert_eq!(
            listed(&against_dump(&pages, &[(file, text)])),
            Vec::from_iter(expected)
        );
    }
}

#[test]
fn data_that_a_module_keeps_changes_every_page() {
    let data = "return { mw.title.new( 'Template:Rate' ):getContent() }";
    let user = "return { f = function () return mw.loadData( 'Module:Data' )[1] end }";
    let mut pages = vec![
        ("Template:Rate", "1"),
        ("Module:Data", data),
        ("Module:User", user),
    ];
    pages.extend(["A", "B", "C"].map(|title| (title, "{{#expr: {{#invoke:User|f}} }}")));
    let folder = edited(&pages, &[("Template/Rate.wiki", "2")]);
    let run = folder.json(&["impact", "--jobs=1", "dump.xml", "edits"]);
    assert_eq!(
        listed(&run),
        ["A", "B", "C"].map(|title| format!("{title} changed: 1 > 2"))
    );
}

#[test]
fn what_a_module_reads_counts_also_on_a_page_with_variables() {
    let reader =
        "return { f = function () return mw.title.new( 'Template:Rate' ):getContent() end }";
    let pages = [
        ("Template:Rate", "1"),
        ("Module:Reader", reader),
        (
            "A",
            "{{#expr: {{#invoke:Reader|f}} }} {{#vardefine:a|3}} {{#expr: {{#var:a}} }}",
        ),
    ];
    let run = against_dump(&pages, &[("Template/Rate.wiki", "2")]);
    assert_eq!(listed(&run), ["A changed: 1 > 2"]);
}

#[test]
fn an_edited_page_is_compared_but_a_preview_does_not_break() {
    let files = [
        ("A.wiki", "New text. {{#expr: 1}} {{#expr: 3}}"),
        ("B.wiki", ERROR),
        ("Template/Bare.wiki", "{{#expr: {{{1}}} * 2}}"),
    ];
    let run = against_dump(&[("A", "{{#expr: 1}} {{#expr: 2}}")], &files);
    assert_eq!(
        listed(&run),
        ["A changed: 2 > 3", "B broken:  > Division by zero."]
    );
}

#[test]
fn a_template_without_callers_is_tried() {
    let pages = [
        ("Template:T", &*template("{{#expr: {{{n}}} * {{Rate}} }}")),
        ("Template:T/doc", "<pre>{{T|n=123}}</pre>"),
        ("Template:Rate", "2"),
    ];
    for edit in [
        ("Template/T.wiki", &*template("{{#expr: {{{n}}} * 3}}")),
        ("Template/Rate.wiki", "3"),
    ] {
        let run = against_dump(&pages, &[edit]).exits(0);
        let calls = brief(&run.value()["trials"][0]["calls"], "call");
        assert_eq!(
            calls[..2],
            [
                "{{T|n=123}} changed: 246 > 369",
                "{{T|n=7}} changed: 14 > 21"
            ]
        );
        assert!(calls.iter().all(|call| !call.contains("n=0")), "{calls:?}");
    }
}

#[test]
fn a_run_needs_both_versions() {
    let folder = edited(&[("A", "a"), ("B", "b")], &[("A.wiki", "a\r\n")]);
    folder
        .run(&["impact", "edits"])
        .exits(2)
        .complains("nothing to compare with");
    folder
        .run(&["impact", "dump.xml"])
        .exits(2)
        .complains("there is no edit");
    folder
        .run(&["impact", "dump.xml", "Absent.wiki"])
        .exits(2)
        .complains("Absent.wiki");
    folder
        .run(&["impact", "-o", "dump.xml"])
        .exits(2)
        .complains("is an input");
    folder
        .run(&["impact", "dump.xml", "edits"])
        .exits(0)
        .prints("No page was edited.");
}

#[test]
fn a_folder_named_impact_still_lints() {
    let folder = Folder::with(&[("impact/A.wiki", WARNING)]);
    assert_eq!(folder.findings(&["impact"]), ["A:1 negative-zero"]);
    folder
        .run(&["impact", "impact"])
        .exits(2)
        .complains("nothing to compare with");
}
