//! Findings that lie where a shortcut is tempted not to look.

use crate::support::{Folder, export};

#[track_caller]
fn finds(pages: &[(&str, &str)], flags: &[&str], expected: &str) {
    let folder = Folder::with(&[("dump.xml", export(pages))]);
    for reference in [&[][..], &["--no-shortcuts"]] {
        let findings = folder.findings(&[&["dump.xml"], flags, reference].concat());
        let rules = Vec::from_iter(findings.iter().filter_map(|it| it.rsplit(' ').next()));
        assert_eq!(rules, [expected], "{pages:?} {reference:?}");
    }
}

#[test]
fn a_function_counts_under_its_local_name() {
    for (text, rule) in [
        ("{{#si: {{{1}}} > 10|big|small}}", "constant-condition"),
        ("{{siexpr: 2 > 1|yes}}", "malformed-call"),
        ("{\u{A0}#siexpr: 2 > 1|yes}}", "malformed-call"),
    ] {
        for flags in [&["--language=fr"][..], &["--language=fr", "--no-expand"]] {
            finds(&[("Template:T", text)], flags, rule);
        }
    }
}

#[test]
fn a_name_that_is_put_together_counts_without_templates_too() {
    for text in ["{{#ex<!-- -->pr: 1/0}}", "{{#{{lc:EXPR}}: 1/0}}"] {
        finds(&[("A", text)], &["--no-expand"], "math-error");
    }
}

#[test]
fn any_text_may_reach_a_comparison() {
    let tint = ("Template:Tint", "{{#ifeq: {{{1}}}{{{2|}}}|0|black|other}}");
    for (call, rule) in [
        ("{{Tint|00e100<!-- teal -->}}", "numeric-string-comparison"),
        ("{{Tint|00|e100}}", "numeric-string-comparison"),
        ("{{Tint|4 mod 2}}", "unevaluated-expression"),
    ] {
        finds(&[tint, ("A", call)], &[], rule);
    }
}

#[test]
fn a_module_s_exponent_is_followed_to_what_formats_it() {
    let shared = [
        (
            "Module:Tiny",
            "return { run = function() return 0.000011 end }",
        ),
        ("Template:Tiny", "{{#invoke:Tiny|run}}"),
        ("Template:Show", "{{formatnum:{{{1}}}}}"),
    ];
    for text in [
        "{{formatnum:{{Tiny}}}}",
        "{{Show|{{Tiny}}}}",
        "{{#vardefine:v|{{Tiny}}}}{{formatnum:{{#var:v}}}}",
    ] {
        finds(
            &[&shared[..], &[("A", text)]].concat(),
            &[],
            "scientific-reuse",
        );
    }
}

#[test]
fn a_result_that_a_module_might_have_shown_does_not_excuse_a_test() {
    let pages = [
        ("Module:M", "return { run = function() end }"),
        ("Template:T", "{{#if: {{{1}}}|big|small}}{{#invoke:M|run}}"),
        ("A", "{{T|{{#expr: 3 > 10}}}}"),
    ];
    finds(&pages, &[], "constant-condition");
}

#[test]
fn the_reference_counts_only_what_is_evaluated() {
    let folder = Folder::with(&[
        (
            "Module/M.lua",
            "return { run = function(frame) return frame.args[1] end }",
        ),
        (
            "A.wiki",
            "{{#invoke:M|run|{{#expr: 1}}|{{#expr: 2}}}} {{Absent|{{#expr: 3}}}}",
        ),
    ]);
    let report = folder.json(&["--no-shortcuts"]).value();
    assert_eq!(report["summary"]["evaluations"]["decided"], 1);
}

#[test]
fn impact_follows_a_module_through_a_page_s_content() {
    let relay = "return { run = function(frame) return frame:preprocess(mw.title.new('Data').content) end }";
    let pages = [
        ("Module:Relay", relay),
        ("Data", "{{Share}}"),
        ("Template:Share", "{{#expr: 1 / 2}}"),
        ("A", "{{Relay}}"),
        (
            "Template:Relay",
            "<includeonly>{{#invoke:Relay|run}}</includeonly>",
        ),
    ];
    let folder = Folder::with(&[("dump.xml", export(&pages))]);
    folder.write("edits/Template/Share.wiki", "{{#expr: 1 / 0}}");
    let report = folder.json(&["impact", "dump.xml", "edits"]).value();
    assert_eq!(report["pages"][0]["page"], "A");
    assert_eq!(report["pages"][0]["change"], "broken");
}

#[test]
fn an_argument_that_a_module_never_reads_says_nothing_about_the_wiki() {
    let added = "{{#ifexpr: {{{1}}} <= 1.4|old|new}} {{#if: {{{2|}}}|{{#expr: {{{1}}} * 2}}}}";
    let pages = [
        ("Template:Added", added),
        ("Module:M", "return { swallow = function() return '' end }"),
        ("A", "{{Added|1.1}} {{Added|1.9}} {{Added|1.10}}"),
        (
            "B",
            "{{Added|1.3}} {{#invoke:M|swallow|{{Added|1.2|doubled}}}}",
        ),
    ];
    finds(&pages, &["--whole-wiki"], "version-as-number");
}

#[test]
fn a_name_that_is_joined_may_still_become_a_module() {
    for (start, rest) in [("Mod", "ule:Wild"), ("&", "#77;odule:Wild")] {
        let module = format!(
            "return {{ f = function(frame) return require('{start}' .. frame.args[1]).f(frame) end }}"
        );
        let call = format!("{{{{#invoke:M|f|{rest}}}}}");
        let wild = "return { f = function(frame) return frame:expandTemplate{ title = 'Share', args = { 0 } } end }";
        let pages = [
            ("Module:M", &*module),
            ("Module:Wild", wild),
            (
                "Template:Share",
                "<includeonly>{{#expr: 1 / {{{1}}} }}</includeonly>",
            ),
            ("A", &call),
        ];
        finds(&pages, &["--whole-wiki"], "math-error");
    }
}
