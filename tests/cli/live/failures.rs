//! Each failure is named, and what was read before it is linted.

use serde_json::json;

use super::server::{Reply, Request, Server};
use super::wiki::{API, Wiki};
use super::{run, run_with, shire};
use crate::support::{ERROR, Folder, Run};

/// `Help:Late` would look missing if a part of this wiki were taken for the whole.
fn wiki() -> Wiki {
    let text = format!("{ERROR} {{{{#expr: {{{{Help:Late}}}} }}}}");
    Wiki::with(&[("A", &text), ("Help:Late", "1")])
}

#[track_caller]
fn has_linted_the_rest(run: Run, complaint: &str) {
    let report = run.exits(2).complains(complaint).value();
    assert_eq!(
        report["findings"].as_array().unwrap().len(),
        1,
        "{report:#}"
    );
    assert_eq!(report["findings"][0]["rule"], "math-error");
}

/// The last namespace that holds a page goes wrong.
#[track_caller]
fn breaks_off(complaint: &str, mut reply: impl FnMut(&Request) -> Reply + Send + 'static) {
    let server = wiki()
        .serve_except(move |request| (request.get("gapnamespace") == "12").then(|| reply(request)));
    let timeout = [(
        "EXPRLINT_TIMEOUT",
        if complaint.contains("stalls") {
            "2"
        } else {
            ""
        },
    )];
    has_linted_the_rest(
        run_with(&timeout, &[&server.url(API), "--whole-wiki"]),
        complaint,
    );
}

#[test]
fn an_address_with_no_wiki() {
    for (status, body) in [
        (200, "<html>A blog</html>"),
        (200, "{}"),
        (200, ""),
        (404, ""),
    ] {
        let server = Server::start(move |_| Reply::new(status, body));
        for path in ["/", "/wiki/A", API] {
            run(&[&server.url(path)])
                .exits(2)
                .complains("found no MediaWiki API");
            assert!(server.requests().len() <= 4);
        }
    }
    run(&["https://"]).exits(2).complains("this is no address");
    run(&["wiki.example/wiki/A"])
        .exits(2)
        .complains("https://wiki.example/wiki/A");
}

#[test]
fn a_server_that_cannot_be_talked_to() {
    let refusing = Server::start(|_| Reply::new(403, ""));
    run(&[&refusing.url("/")])
        .exits(2)
        .complains("refuses the request (HTTP 403");
    let without_tls = refusing.url("/").replace("http:", "https:");
    run(&[&without_tls]).exits(2).complains("cannot connect");
    let circling = Server::start(|request| Reply::redirect(302, &request.path));
    run(&[&circling.url("/")])
        .exits(2)
        .complains("the redirects never end");
}

#[test]
fn an_address_with_no_page() {
    let server = shire().serve();
    for (path, complaint) in [
        ("/wiki/No_such", "the wiki has no page \"No such\""),
        ("/wiki/A%7CBree", "no page can have the title \"A|Bree\""),
        ("/wiki/Special:Version", "has no wikitext"),
        (
            "/blog/1",
            "neither the address of a page nor that of the wiki",
        ),
    ] {
        let run = run(&[&server.url(path), &server.url("/wiki/Bree")]);
        run.exits(2).complains(complaint).prints("Template:Share");
    }
}

#[test]
fn a_refusal() {
    breaks_off("refuses the request (blocked): As it is.", |_| {
        Reply::error("blocked")
    });
    breaks_off("HTTP 403", |_| Reply::new(403, ""));
    breaks_off("HTTP 500", |_| Reply::new(500, ""));
}

#[test]
fn a_cut_answer() {
    breaks_off("cut off", |request| wiki().answer(request).cut());
    breaks_off("cut off", |_| Reply::new(200, "{\"query\": {\"pages\": ["));
    breaks_off("damaged", |_| {
        Reply::new(200, "not packed at all").with("Content-Encoding", "gzip")
    });
}

#[test]
fn an_answer_that_is_cut_once_is_asked_for_again() {
    let mut cuts = [Reply::new(200, "{").cut()].into_iter();
    let server = shire().serve_except(move |request| {
        (request.get("generator") == "allpages").then(|| cuts.next())?
    });
    assert_eq!(run(&[&server.url(API)]).findings().len(), 2);
}

#[test]
fn an_answer_that_stalls() {
    breaks_off("the answer stalls", |_| Reply::new(200, "{").stalled());
    let server = shire().serve();
    run_with(&[("EXPRLINT_TIMEOUT", "NaN")], &[&server.url(API)])
        .exits(2)
        .complains("not a number of seconds");
}

#[test]
fn an_answer_that_is_something_else() {
    breaks_off("not the API's JSON", |_| {
        Reply::new(200, "<html>Maintenance</html>")
    });
    breaks_off("holds no result", |_| Reply::json(&json!({})));
}

#[test]
fn an_oversized_answer() {
    breaks_off("larger than 64 MiB", |_| {
        Reply::new(200, vec![b' '; 65 << 20]).gzipped()
    });
}

#[test]
fn a_continuation_that_never_ends() {
    breaks_off("never ends", |_| {
        Reply::json(&json!({"continue": {"gapcontinue": "B"}}))
    });
    let next = |request: &Request| request.get("gapcontinue").parse().unwrap_or(0) + 1;
    breaks_off("never ends", move |request| {
        Reply::json(&json!({"continue": {"gapcontinue": next(request)}}))
    });
    breaks_off("never ends", move |request| {
        let page = json!({"ns": 12, "title": format!("Help:{}", next(request)), "revisions": [{"content": ""}]});
        Reply::json(
            &json!({"query": {"pages": [page]}, "continue": {"gapcontinue": next(request)}}),
        )
    });
}

#[test]
fn a_page_that_expansion_needs_and_cannot_get() {
    let server = wiki().serve_except(|request| {
        request
            .get("titles")
            .contains("Late")
            .then(|| Reply::error("blocked"))
    });
    has_linted_the_rest(run(&[&server.url("/wiki/A")]), "blocked");
    let folder = Folder::with(&[("A.wiki", &wiki().pages["A"])]);
    for (path, complaint) in [(API, "blocked"), ("/api.php", "found no MediaWiki API")] {
        let run = folder.json(&["A.wiki", "--whole-wiki", "--templates", &server.url(path)]);
        has_linted_the_rest(run, complaint);
    }
    folder
        .run(&["expand", "--templates", &server.url(API), "{{Help:Late}}"])
        .exits(2)
        .prints("unknown");
}

#[test]
fn a_page_that_comes_without_its_text() {
    let server = wiki().serve_except(|request| {
        let pages = json!({"query": {"pages": [{"ns": 12, "title": "Help:Late"}]}});
        (request.get("gapnamespace") == "12").then(|| Reply::json(&pages))
    });
    let run = run(&[&server.url(API)]).complains("the wiki sent no text for \"Help:Late\"");
    assert_eq!(run.findings(), ["A:1 math-error"]);
}
