//! `--ask`.

use regex::{Captures, Regex};
use serde_json::json;

use super::run;
use super::server::{Reply, Server};
use super::wiki::Wiki;
use crate::support::{Folder, Run};

/// A wiki whose `{{#stock:N}}` gives N, and whose modules give 0. "marker" gives a marker.
fn serve(wiki: Wiki) -> Server {
    let call = Regex::new(
        r"\{\{(#stock|#invoke|:Template|PAGESINCATEGORY):([^{}|]*)(\{\{.\}\}|[^{}])*\}\}",
    )
    .unwrap();
    let test = Regex::new(r"\{\{#ifeq:([^|]*)\|[^|]*\|\|(\w+)\}\}").unwrap();
    wiki.serve_except(move |request| {
        let value = |call: &Captures| match &call[1] {
            "#stock" => call[2].to_owned(),
            _ => "0".into(),
        };
        let verdict = |test: &Captures| {
            if &test[1] == "marker" {
                test[2].to_owned()
            } else {
                String::new()
            }
        };
        let text = call.replace_all(request.get("text"), value);
        let answer = json!({"expandtemplates": {"wikitext": test.replace_all(&text, verdict)}});
        (request.get("action") == "expandtemplates").then(|| Reply::json(&answer))
    })
}

/// The page and the calls of each request since the last time.
fn questions(server: &Server) -> Vec<String> {
    let requests = server.requests().into_iter();
    let asked = requests
        .filter(|request| request.get("action") == "expandtemplates")
        .map(|request| {
            let calls = request
                .get("text")
                .lines()
                .skip(1)
                .map(|line| line.split('@').next().unwrap());
            format!(
                "{}: {}",
                request.get("title"),
                Vec::from_iter(calls).join(" ")
            )
        });
    asked.collect()
}

fn ask(pages: &[(&str, &str)]) -> (Run, Vec<String>) {
    let server = serve(Wiki::with(pages));
    (run(&["--ask", &server.url("/")]), questions(&server))
}

fn undecided(run: &Run) -> usize {
    run.value()["summary"]["undecided_causes"]
        .as_array()
        .unwrap()
        .len()
}

#[test]
fn only_what_decides_something_is_asked_in_rounds() {
    let (run, asked) = ask(&[
        (
            "A",
            "{{#stock:9}} {{Share|a=0}} {{#expr: {{#stock:2}} + {{#stock:3}} + {{#stock:2}} }}",
        ),
        (
            "Template:Share",
            "<includeonly>{{#ifexpr: {{#stock:1}}|{{#expr: 1/{{#stock:{{{a}}}|x{{=}}{{!}}}} }}}}</includeonly>",
        ),
    ]);
    assert_eq!(asked[0], "A: {{#stock:1}} {{#stock:2}} {{#stock:3}}");
    assert_eq!(asked[1], "A: {{#stock:0|x{{=}}{{!}}}}");
    assert_eq!((asked.len(), undecided(&run)), (2, 0));
}

#[test]
fn a_finding_says_that_it_rests_on_an_answer() {
    let (run, _) = ask(&[("A", "{{#expr: 1/{{#stock:{{#stock:0}}}} }}\n{{#expr: 1/0}}")]);
    assert_eq!(run.findings(), ["A:1 math-error", "A:2 math-error"]);
    let says_so = |index: usize| {
        run.value()["findings"][index]["message"]
            .to_string()
            .contains("answer")
    };
    assert_eq!(([0, 1].map(says_so), undecided(&run)), ([true, false], 0));
}

#[test]
fn a_count_is_asked_once_for_all_pages_and_may_still_grow() {
    let text = "{{#expr: {{PAGESINCATEGORY:X}} + 1}}";
    let (run, asked) = ask(&[("A", text), ("B", text)]);
    assert_eq!(asked, [": {{PAGESINCATEGORY:X}}"]);
    assert_eq!(
        run.findings(),
        ["A:1 missing-raw-flag", "B:1 missing-raw-flag"]
    );
}

#[test]
fn an_answer_that_cannot_be_trusted_stays_unknown() {
    for text in [
        "{{#expr: 1/{{#stock:marker}} }}",
        "{{#expr: 1/{{#stock:0<nowiki/>}} }}",
        "{{#load_data:x}}{{#expr: 1/{{#stock:}} }}",
    ] {
        let (run, _) = ask(&[("A", text)]);
        assert_eq!((run.findings().len(), undecided(&run)), (0, 1), "{text}");
    }
}

#[test]
fn a_module_that_may_read_its_template_is_asked_about_with_it() {
    let (run, asked) = ask(&[
        ("A", "{{Own|Q1}}\n{{#expr: 1/{{Wrapper|id=Q2}} }}"),
        (
            "Module:Own",
            "return { f = function (frame) return mw.wikibase.get(frame.args[1]) end }",
        ),
        (
            "Module:Parent",
            "return { f = function (frame) return mw.wikibase.get(require 'Module:Args'(frame).id) end }",
        ),
        (
            "Module:Args",
            "return function (frame) return frame:getParent().args end",
        ),
        (
            "Template:Own",
            "<includeonly>{{#expr: 1/{{#invoke:Own|f|{{{1}}}}} }}</includeonly>",
        ),
        (
            "Template:Wrapper",
            "<includeonly>{{#invoke:Parent|f}}</includeonly>",
        ),
    ]);
    assert_eq!(
        asked,
        ["A: {{#invoke:Own|f|Q1}} {{:Template:Wrapper|id=Q2}}"]
    );
    assert_eq!(
        run.findings(),
        ["A:2 math-error", "Template:Own:1 math-error"]
    );
}

#[test]
fn very_many_requests_need_large() {
    let server = serve(Wiki::with(&[]).and_towns(1001, "{{#expr: {{#stock:1}} }}"));
    run(&["--ask", &server.url("/")])
        .exits(2)
        .complains("1,001 requests or more; past 1,000 it needs --large");
    assert_eq!(questions(&server).len(), 0);
    assert_eq!(
        undecided(&run(&["--ask", "--large", &server.url("/")]).exits(0)),
        0
    );
}

#[test]
fn saved_answers_serve_without_the_wiki() {
    let (server, folder) = (
        serve(Wiki::with(&[("A", "{{#expr: 1/{{#stock:0}} }}")])),
        Folder::empty(),
    );
    folder
        .run(&["fetch", "--ask", &server.url("/"), "-o", "wiki.xml.gz"])
        .exits(0)
        .complains("1 answer in");
    server.requests();
    assert_eq!(folder.findings(&[]), ["A:1 math-error"]);
    assert!(server.requests().is_empty());
    folder.write("wiki.xml.gz.answers.json", "{");
    folder
        .run(&[])
        .exits(2)
        .complains("not answers that exprlint has saved");
}
