//! Modules: what is found through them, and that they stay in bounds.

use serde_json::{Value, json};

use crate::support::Folder;

/// A wiki with the module `M`, whose function `f` has this body, and the page `Test`.
fn wiki(body: &str, text: &str) -> Folder {
    let module = format!("return {{ f = function(frame) {body} end }}");
    Folder::with(&[
        ("Module/M.lua", module.as_str()),
        (
            "Module/M/data.lua",
            "return { title = mw.title.getCurrentTitle().text, list = { 1 } }",
        ),
        ("Module/M/fixed.lua", "return { list = { 1 } }"),
        ("Template/Half.wiki", "{{#expr: 1 / {{{1}}} }}"),
        ("Test.wiki", text),
    ])
}

fn expanded(folder: &Folder, flags: &[&str]) -> Vec<Value> {
    let run = folder.run(&[&["expand", "--whole-wiki", "--pages", "."], flags].concat());
    let lines = run.exits(0).stdout;
    let pages = lines
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap());
    pages
        .filter(|page| page["title"] != "Template:Half")
        .collect()
}

#[test]
fn a_fault_is_blamed_where_it_was_typed() {
    for body in [
        "return frame:callParserFunction('#expr', frame.args[1] .. ' * 2')",
        "return frame:preprocess('{{#expr: 2 * ' .. frame.args[1] .. '}}')",
        "return '<b>' .. frame:expandTemplate{ title = 'Half', args = { frame.args[1] } } .. '</b>'",
        "return mw.text.nowiki(frame:preprocess('{{Half|{{{1}}}}}'))",
    ] {
        let folder = wiki(body, "{{#invoke:M|f|12 km}}");
        assert_eq!(folder.findings(&[]), ["Test:1 formatted-number"], "{body}");
        folder.run(&["--unsafe-fixes"]).exits(0);
        assert_eq!(folder.read("Test.wiki"), "{{#invoke:M|f|12}}", "{body}");
    }
}

#[test]
fn a_module_is_run_however_its_source_leads_to_a_calculation() {
    for body in [
        "return frame:expandTemplate{ title = 'Ha' .. 'lf', args = { 0 } }",
        "local name = 'Half' return frame:expandTemplate{ title = name, args = { 0 } }",
        "return frame:preprocess('<b>' .. '{{Half|0}}')",
        "return require('Module:' .. 'Other')(frame)",
        "local name = 'Module:Other' return require(name)(frame)",
        "return require(frame.args[1])(frame)",
    ] {
        let folder = wiki(body, "{{#invoke:M|f|Module:Other}}");
        let other = "return function(frame) return frame:expandTemplate{ title = 'Half', args = { 0 } } end";
        folder.write("Module/Other.lua", other);
        let report = folder.json(&["--whole-wiki"]).value();
        assert_eq!(
            report["findings"][0]["affected_pages"],
            json!(["Test"]),
            "{body}"
        );
        assert_eq!(
            report,
            folder.json(&["--whole-wiki", "--no-shortcuts"]).value(),
            "{body}"
        );
    }
}

#[test]
fn a_module_that_cannot_calculate_is_run_only_for_a_faulty_argument() {
    let endless = "while true do end";
    let sound = wiki(endless, "{{#invoke:M|f|{{Half|4}}}}").json(&[]);
    assert_eq!(
        (
            sound.stderr.as_str(),
            &sound.value()["summary"]["evaluations"]["decided"]
        ),
        ("", &json!(1))
    );

    let faulty = "{{#invoke:M|f|{{Half|0}}}}";
    assert_eq!(wiki("return frame.args[1]", faulty).findings(&[]).len(), 1);
    assert!(
        wiki("return #frame.args[1]", faulty)
            .findings(&[])
            .is_empty()
    );
}

#[test]
fn a_missing_template_with_another_s_title_in_its_name_is_missing() {
    let body = "return tostring((pcall(frame.expandTemplate, frame, { title = 'Track/from Template:Half' })))";
    assert_eq!(
        expanded(&wiki(body, "{{#invoke:M|f}}"), &[])[0]["output"],
        "false"
    );
}

#[test]
fn an_error_counts_only_if_the_module_shows_it() {
    let text = "{{#invoke:M|f|{{#expr: 1/0}}}}";
    for (body, count) in [
        ("return frame.args[1]", 1),
        ("return '<td>' .. frame.args[1] .. string.rep('x', 999)", 1),
        (
            "return tonumber(frame.args[1]) or '<strong class=\"error\">no number</strong>'",
            0,
        ),
        ("return 'unused'", 0),
    ] {
        assert_eq!(wiki(body, text).findings(&[]).len(), count, "{body}");
    }
}

#[test]
fn a_runaway_module_is_named_and_the_run_goes_on() {
    for body in [
        "while true do end",
        "while true do pcall(function() while true do end end) end",
        "while true do xpcall(function() while true do end end, function() while true do end end) end",
        "local function f() return 1 + f() end return pcall(f)",
        "local s = 'x' while true do pcall(function() s = s .. s end) end",
        "local s = string.rep('x', 1e7) while true do local t = s .. math.pi end",
        "local t = {} while true do table.insert(t, 1, 0) end",
        "return pcall(string.find, string.rep('a', 60), string.rep('a-', 30) .. 'b')",
    ] {
        let folder = wiki(body, "{{#expr: {{#invoke:M|f}} }} {{#expr: 1/0}}");
        let run = folder.json(&[]);
        assert_eq!(run.findings(), ["Test:1 math-error"], "{body}");
        assert!(run.stderr.contains("Module:M "), "{body}: {}", run.stderr);
        assert_eq!(
            run.value()["summary"]["evaluations"]["undecided"]["limit"],
            1,
            "{body}"
        );
    }
}

#[test]
fn a_module_ends_when_its_page_has_no_steps_left() {
    let folder = wiki(
        "while true do frame:preprocess('') end",
        "{{#expr: {{#invoke:M|f}} }}",
    );
    folder
        .json(&[])
        .complains("it takes too many steps to expand");
}

#[test]
fn nothing_outside_the_wiki_is_in_reach() {
    let names = "io, load, loadstring, loadfile, dofile, getfenv, setfenv, newproxy, collectgarbage, coroutine, print, \
        os.execute, os.getenv, os.remove, string.dump, ('').dump, debug.getinfo, package.loadlib, getmetatable('')";
    let folder = wiki(
        &format!("return next{{ {names} }} or 'none'"),
        "{{#invoke:M|f}}",
    );
    assert_eq!(expanded(&folder, &[])[0]["output"], "none");
}

#[test]
fn no_call_sees_what_another_did() {
    let body = "
        local data, fixed = mw.loadData('Module:M/data'), mw.loadData('Module:M/fixed')
        local title, language, node = mw.title.new('A'), mw.getContentLanguage(), mw.html.create('b')
        local shared = { _G, string, table, math, os, mw, mw.text, mw.ustring, mw.title, mw.site.namespaces[0], fixed.list,
            getmetatable(fixed), getmetatable(mw), getmetatable(title), getmetatable(language).__index, getmetatable(node) }
        for index, place in ipairs(shared) do
            if rawget(place, 'mark') then return 'leak ' .. index end
            rawset(place, 'mark', true)
        end
        return data.title";
    let folder = wiki(body, "{{#invoke:M|f}} {{#invoke:M|f}}");
    folder.write("Other.wiki", "{{#invoke:M|f}}");
    folder.write("Third.wiki", "{{#invoke:M|f}}");
    let outputs: Vec<Value> = expanded(&folder, &[])
        .iter()
        .map(|page| page["output"].clone())
        .collect();
    assert_eq!(outputs, ["Other", "Test Test", "Third"]);
}

#[test]
fn what_cannot_be_computed_is_unknown_also_under_pcall() {
    for (work, reason) in [
        ("mw.wikibase.getEntity()", "extension"),
        ("mw.ext.data.get('A')", "extension"),
        ("math.random(5)", "live-value"),
        ("mw.site.stats.pages", "live-value"),
        ("mw.message.new('a'):plain()", "lua"),
        ("mw.title.new(true)", "lua"),
    ] {
        let folder = wiki(
            &format!("return select(2, pcall(function() return {work} end))"),
            "{{#invoke:M|f}}",
        );
        assert_eq!(
            expanded(&folder, &[])[0]["undecided"],
            json!([reason]),
            "{work}"
        );
    }
}

#[test]
fn a_rare_tag_is_not_taken_to_protect_what_is_parsed_again() {
    for (tag, undecided) in [("tabber", json!(["extension"])), ("poem", json!([]))] {
        for inside in ["frame.args[1]".to_owned(), format!("'<{tag}>a|b</{tag}>'")] {
            let folder = wiki(
                &format!("return frame:preprocess('{{{{#if:1|' .. {inside} .. '}}}}')"),
                &format!("{{{{#invoke:M|f|{{{{#tag:{tag}|a{{{{!}}}}b}}}}}}}}"),
            );
            assert_eq!(
                expanded(&folder, &[])[0]["undecided"],
                undecided,
                "{inside}"
            );
        }
    }
}

#[test]
fn a_module_is_run_where_it_hands_a_result_to_what_can_misread_it() {
    let folder = wiki(
        "return frame:expandTemplate{ title = 'Pad', args = { frame.args[1] } }",
        "{{#invoke:M|f|{{#expr: 6 / 2}}}}",
    );
    folder.write("Template/Pad.wiki", "{{padright:{{{1}}}|4|0}}");
    assert_eq!(folder.findings(&["."]), ["Template:Pad:1 padded-number"]);
}

#[test]
fn the_clock_is_the_wiki_s() {
    let folder = wiki(
        "return os.date('%F %T '), os.time(), ' ', os.time{ year = 2020, month = 14, day = 0 }",
        "{{#invoke:M|f}}",
    );
    let page = &expanded(&folder, &["--now", "2026-01-02T03:04:05Z"])[0];
    assert_eq!(page["output"], "2026-01-02 03:04:05 1767323045 1612094400");
}
