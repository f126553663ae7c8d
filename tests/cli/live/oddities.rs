//! What real wikis do, and a fresh installation does not.

use serde_json::Value;

use super::server::{Reply, Server};
use super::wiki::{API, Wiki};
use super::{IN_HELP, IN_TEMPLATE, run, run_with, shire};
use crate::support::{ERROR, Folder};

#[test]
fn a_page_that_may_not_be_read_is_named_and_unknown() {
    let mut wiki = shire().and_towns(70, "{{#expr: 1 / {{Secret}} }}");
    wiki.pages
        .extend(["Secret", "Template:Secret"].map(|title| (title.into(), "0".into())));
    let run = run(&[&wiki.serve().url("/")]).complains("\"Template:Secret\" could not be read");
    assert_eq!(run.findings(), [IN_HELP, IN_TEMPLATE]);
    assert_eq!(run.value()["summary"]["pages"], 75);
}

#[test]
fn a_notice_may_stand_round_the_json() {
    let wiki = shire();
    let server = Server::start(move |request| match &*request.path {
        API => Reply::new(
            200,
            format!(
                "<br />\n<b>Notice</b>: {{\"a\"}} in x.php<br />\n{}\nWarning",
                wiki.result(request)
            ),
        ),
        _ => wiki.answer(request),
    });
    assert_eq!(run(&[&server.url("/")]).findings(), [IN_HELP, IN_TEMPLATE]);
}

#[test]
fn a_bot_check_is_named() {
    for (status, title) in [
        (200, "Making sure you're not a bot!"),
        (403, "Just a moment..."),
        (200, "Wait"),
    ] {
        let page = format!("<!DOCTYPE html><title>{title}</title>");
        let server = Server::start(move |_| Reply::new(status, &*page));
        run(&[&server.url("/")]).exits(2).complains("a bot check");
    }
}

#[test]
fn a_busy_front_page_does_not_hide_the_api() {
    for status in [429, 503] {
        let server = shire().serve_except(move |request| {
            (request.path != API).then(|| Reply::new(status, "").with("Retry-After", "0"))
        });
        assert_eq!(run(&[&server.url("/")]).findings(), [IN_HELP, IN_TEMPLATE]);
    }
}

#[test]
fn an_address_may_name_a_variant() {
    let wiki = Wiki {
        language: "zh",
        ..Wiki::with(&[("A", ERROR), ("B", ERROR)])
    };
    assert_eq!(
        run(&[&wiki.serve().url("/zh-tw/A")]).findings(),
        ["A:1 math-error"]
    );
}

#[test]
fn no_proxy_covers_subdomains() {
    let proxy = shire().serve();
    // The name leads to loopback or nowhere, and nothing listens on its port.
    let address = "http://wiki.localhost:1/";
    for (list, is_used) in [
        ("a.test, localhost", false),
        ("a.test, other.localhost", true),
    ] {
        run_with(
            &[("http_proxy", &proxy.url("")), ("no_proxy", list)],
            &[address],
        );
        assert_eq!(!proxy.requests().is_empty(), is_used, "{list}");
    }
}

#[test]
fn sarif_names_files_and_has_the_trace_as_a_flow() {
    let wiki = Wiki::with(&[
        ("A b", "{{T|x}}"),
        (
            "Template:T",
            "<includeonly>{{#expr: {{{1}}} }}</includeonly>",
        ),
    ]);
    let server = wiki.serve();
    let log = Folder::empty()
        .run(&["--format=sarif", &server.url("/")])
        .value();
    let result = &log["runs"][0]["results"][0];
    let file = |place: &Value| place["physicalLocation"]["artifactLocation"]["uri"].clone();
    assert_eq!(file(&result["locations"][0]), "127.0.0.1/A_b");
    assert_eq!(
        result["locations"][0]["properties"]["url"],
        server.url("/w/index.php?title=A+b")
    );
    let steps = result["codeFlows"][0]["threadFlows"][0]["locations"]
        .as_array()
        .unwrap();
    let files = Vec::from_iter(steps.iter().map(|step| file(&step["location"])));
    assert_eq!(files, ["127.0.0.1/A_b", "127.0.0.1/Template%3AT"]);
}

#[test]
fn more_results_than_github_shows_get_a_warning() {
    for (count, is_warned) in [(5000, false), (5001, true)] {
        let folder = Folder::with(&[("A.wiki", "{{#expr: 1/0}}\n".repeat(count))]);
        let run = folder.run(&["--format=sarif"]).exits(1);
        assert_eq!(run.stderr.contains("GitHub shows only 5000"), is_warned);
    }
}
