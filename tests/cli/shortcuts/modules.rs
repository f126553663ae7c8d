//! Modules that are not run: the report is the same as if they were.

use serde_json::{Value, json};

use crate::support::Folder;

const HALF: (&str, &str) = ("Template/Half.wiki", "{{#expr: 1 / {{{1}}} }}");
const SHOWS_HALF: &str = "return frame:expandTemplate{ title = 'Half', args = { 0 } }";

/// The report, which must not change without the shortcuts or on one thread.
#[track_caller]
fn report(folder: &Folder, flags: &[&str]) -> Value {
    let with = |flag| folder.json(&[flags, &[flag]].concat()).value();
    let report = with("--jobs=1");
    assert_eq!(report, with("--jobs=2"));
    assert_eq!(report, with("--no-shortcuts"));
    report
}

fn affected(report: &Value) -> Vec<&str> {
    let findings = report["findings"].as_array().unwrap().iter();
    let pages = findings.flat_map(|finding| finding["affected_pages"].as_array().unwrap());
    let mut pages = Vec::from_iter(pages.map(|page| page.as_str().unwrap()));
    pages.sort_unstable();
    pages
}

/// A wiki with the module `M`, whose function `f` has this body, and the pages `A`, `B` and so on.
fn wiki(body: &str, texts: &[&str]) -> Folder {
    let module = format!("return {{ f = function(frame) {body} end }}");
    let folder = Folder::with(&[HALF, ("Module/M.lua", &module)]);
    for (name, text) in ('A'..).zip(texts) {
        folder.write(&format!("{name}.wiki"), text);
    }
    folder
}

#[test]
fn a_function_is_not_run_for_what_others_beside_it_do() {
    let tools = "local p = {} function p.tame() end function p.wild(frame) return frame:preprocess(frame.args[1]) end return p";
    let module = "
        local p = {}
        function p.endless(frame) require('Module:' .. frame.args[1]).tame() while true do end end
        function p.other(frame) return require('Module:Tools').wild(frame) end
        return p";
    let folder = Folder::with(&[
        ("Module/Tools.lua", tools),
        ("Module/M.lua", module),
        ("A.wiki", "{{#invoke:M|endless|Tools}} {{#expr: 1}}"),
    ]);
    assert_eq!(folder.json(&["--whole-wiki"]).stderr, "");
    folder
        .json(&["--whole-wiki", "--no-shortcuts"])
        .complains("does not finish");
}

#[test]
fn a_function_is_run_however_it_gets_to_one_that_calculates() {
    let tools = format!(
        "local p = {{}} function p.wild(frame) {SHOWS_HALF} end function p.wrap(frame, text) return frame:preprocess('<b>' .. text) end return p"
    );
    for body in [
        "return require('Module:Tools').wild(frame)",
        "return require('Module:' .. frame.args[1]).wild(frame)",
        "return require('Module:Tools')[frame.args[2]](frame)",
        "local ok, tools = pcall(require, 'Module:Tools') return tools.wild(frame)",
        "local name = 'Module:Tools' local tools = require(name) return tools.wild(frame)",
        "for name, action in pairs(require('Module:Tools')) do if name < 'wr' then return action(frame) end end",
        "local _ = require('Module:Tools').other return package.loaded['Module:Tools'].wild(frame)",
        "return require('Module:Alias').wild(frame)",
        "return require('Module:Tools').wrap(frame, '{{Half|0}}')",
        "local root = 'Module:M' return require(root .. '/alias').wild(frame)",
        "assert(frame, 'Module:A failed') return require(frame:getTitle() .. '/alias').wild(frame)",
        "assert(frame, 'Module:A failed') return require(mw.loadData('Module:M/data' .. '').name).wild(frame)",
    ] {
        let folder = wiki(
            body,
            &[
                "{{#invoke:M|f|Tools|wild}}",
                "{{#invoke:Tools|{{lc:WILD}}}}",
            ],
        );
        folder.write("Module/Tools.lua", &tools);
        folder.write("Module/M/alias.lua", "return require('Module:Tools')");
        folder.write("Module/M/data.lua", "return { name = 'Module:Tools' }");
        folder.write(
            "Module/Alias.lua",
            "local p = require('Module:Tools') return p",
        );
        assert_eq!(
            affected(&report(&folder, &["--whole-wiki"])),
            ["A", "B"],
            "{body}"
        );
    }
}

#[test]
fn a_repeated_call_calculates_on_each_page_once() {
    let body = "return frame:expandTemplate{ title = 'Half', args = { 4 } } .. frame:callParserFunction('#expr', frame.args[1])";
    let texts = ["1", "1", "1/0", "1", "1/0"].map(|text| format!("{{{{#invoke:M|f|{text}}}}}"));
    let report = report(&wiki(body, &texts.each_ref().map(String::as_str)), &[]);
    assert_eq!(affected(&report), ["C", "E"]);
    assert_eq!(report["summary"]["evaluations"]["decided"], 10);
}

#[test]
fn a_call_is_not_repeated_where_it_would_learn_something_else() {
    let texts = ["{{#expr: 1 / {{#invoke:M|f}} }}"; 3].map(|text| text.repeat(2));
    for name in [
        "mw.title.getCurrentTitle().text",
        "frame:getParent():getTitle()",
        "frame:preprocess('{{PAGENAME}}')",
        "mw.loadData('Module:Page')[1]",
        "mw.loadData('Module:Outer')[1]",
    ] {
        let body = format!("return {name} == 'B' and 0 or 1");
        let folder = wiki(&body, &texts.each_ref().map(String::as_str));
        folder.write(
            "Module/Page.lua",
            "return { mw.title.getCurrentTitle().text }",
        );
        folder.write(
            "Module/Outer.lua",
            "return { mw.loadData('Module:Page')[1] }",
        );
        assert_eq!(affected(&report(&folder, &[])), ["B", "B"], "{name}");
    }
}

#[test]
fn a_repeated_call_is_unknown_for_the_same_reason() {
    for (body, reason) in [
        ("return mw.title.new('Absent').exists", "missing-template"),
        (
            "return frame:expandTemplate{ title = 'Absent' }",
            "missing-template",
        ),
        ("return mw.loadData('Module:Absent')", "lua"),
        (
            "return frame:preprocess('{{NUMBEROFPAGES:R}}')",
            "live-value",
        ),
        ("while true do end", "limit"),
        ("return frame:preprocess('{{#invoke:M|f}}')", "limit"),
    ] {
        let report = report(&wiki(body, &["{{#expr: {{#invoke:M|f}} }}"; 3]), &[]);
        let undecided = &report["summary"]["evaluations"]["undecided"];
        assert_eq!(undecided[reason], json!(3), "{body}");
    }
}

#[test]
fn the_depth_of_a_call_does_not_hang_on_earlier_ones() {
    let body = format!(
        "local left = frame.args[1] - 1 if left == 0 then {SHOWS_HALF} end return frame:preprocess('{{{{#invoke:M|f|' .. left .. '}}}}')"
    );
    let texts = [30, 40, 41, 70].map(|depth| format!("{{{{#invoke:M|f|{depth}}}}}"));
    let report = report(&wiki(&body, &texts.each_ref().map(String::as_str)), &[]);
    assert_eq!(affected(&report), ["A", "B"]);
}
