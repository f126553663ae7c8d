//! `exprlint mend`. `tests/differential/story.rs` has what takes a real wiki.

use serde_json::json;

use super::server::{Reply, Request, Server};
use super::wiki::{PASSWORD, USER, Wiki};
use crate::support::{Folder, Run};

const SLIP: &str = "{{#expr: 1,234,567}}";
const MENDED: &str = "{{#expr: 1234567}}";

fn slips() -> Wiki {
    Wiki::with(&[("A", SLIP), ("B", SLIP)])
}

fn logged_in(arguments: &[&str]) -> Run {
    let folder = Folder::empty();
    let mut program = folder.program(arguments);
    program.envs([("EXPRLINT_USER", USER), ("EXPRLINT_PASSWORD", PASSWORD)]);
    Run::of(program, b"y\n")
}

fn mend(server: &Server, flags: &[&str]) -> Run {
    logged_in(&[&["mend", &server.url("/"), "--yes", "--delay=0"], flags].concat())
}

fn is_edit(request: &Request) -> bool {
    request.get("action") == "edit"
}

fn edits(server: &Server) -> Vec<Request> {
    server.requests().into_iter().filter(is_edit).collect()
}

#[test]
fn each_edit_is_shown_guarded_and_linked() {
    let (server, wiki) =
        Wiki::with(&[("A", SLIP), ("Guess", "{{#expr: 1,5}}")]).serve_shared(|_, _| None);
    mend(&server, &["--summary", "see talk"])
        .exits(0)
        .prints(&format!("-{SLIP}\n+{MENDED}"))
        .prints("/w/index.php?diff=");
    let [edit] = &edits(&server)[..] else {
        panic!("not one edit")
    };
    let guards = ["nocreate", "assert", "maxlag", "token", "summary"].map(|key| edit.get(key));
    assert_eq!(
        guards,
        [
            "1",
            "user",
            "5",
            "c+\\",
            "exprlint: fix formatted-number; see talk"
        ]
    );
    assert_eq!(wiki.lock().unwrap().pages["A"], MENDED);

    mend(&server, &[])
        .exits(0)
        .prints("Nothing to mend: 1 finding left, and --unsafe-fixes");
    assert!(edits(&server).is_empty());
    mend(&server, &["--unsafe-fixes"])
        .exits(0)
        .prints("Saved 1 of 1 page.");
}

#[test]
fn nothing_is_edited_without_a_login_and_consent_or_by_another_command() {
    let server = slips().serve();
    let site = server.url("/");
    Folder::empty()
        .run(&["mend", "--yes", &site])
        .exits(2)
        .complains("mend needs a login");
    logged_in(&["mend", &site])
        .exits(2)
        .complains("has no terminal");
    logged_in(&["--fix", "--ask", &site])
        .exits(1)
        .complains("exprlint mend");
    assert!(edits(&server).is_empty());
}

#[test]
fn a_lost_answer_never_saves_twice() {
    for is_saved in [true, false] {
        let mut is_first = true;
        let (server, wiki) = slips().serve_shared(move |request, wiki| {
            (is_edit(request) && std::mem::take(&mut is_first)).then(|| match is_saved {
                true => wiki.answer_or_edit(request).cut(),
                false => Reply::error("maxlag").with("Retry-After", "0"),
            })
        });
        mend(&server, &[]).exits(0).prints("Saved 2 of 2 pages.");
        assert_eq!(edits(&server).len(), if is_saved { 2 } else { 3 });
        assert_eq!(wiki.lock().unwrap().pages["A"], MENDED);
    }
}

#[test]
fn a_refused_edit_is_named_and_the_rest_go_on() {
    let captcha = json!({"edit": {"result": "Failure", "captcha": {}}});
    for (answer, words) in [
        (
            json!({"error": {"code": "abusefilter-disallowed"}}),
            "abusefilter",
        ),
        (captcha, "CAPTCHA"),
    ] {
        let (server, wiki) = slips().serve_shared(move |request, _| {
            (is_edit(request) && request.get("title") == "A").then(|| Reply::json(&answer))
        });
        mend(&server, &[])
            .exits(1)
            .complains("passed over A: ")
            .complains(words);
        assert_eq!(wiki.lock().unwrap().pages["B"], MENDED);
    }
}

#[test]
fn a_page_that_is_gone_is_not_made_again() {
    let (server, _) = slips().serve_shared(|request, wiki| {
        wiki.pages
            .retain(|title, _| title != "A" || request.get("type") != "csrf");
        None
    });
    mend(&server, &[])
        .exits(1)
        .complains("A: it has been deleted");
    assert_eq!(edits(&server).len(), 1);
}

#[test]
fn an_error_ends_the_run_after_the_links_so_far() {
    let (server, _) = slips().serve_shared(|request, _| {
        (is_edit(request) && request.get("title") == "B").then(|| Reply::error("readonly"))
    });
    mend(&server, &[])
        .exits(2)
        .complains("readonly")
        .prints("Saved 1 of 2 pages.\n  A  http");
}

#[test]
fn a_guess_is_called_one_and_what_is_left_is_counted() {
    let (server, _) =
        Wiki::with(&[("A", SLIP), ("Guess", "{{#expr: 1,5}}")]).serve_shared(|_, _| None);
    mend(&server, &[])
        .prints("The fix is safe: ")
        .prints("1 finding left, and --unsafe-fixes");
    mend(&server, &["--unsafe-fixes"]).prints("The fix is a guess, so check it");
}

#[test]
fn a_fix_in_a_template_that_was_not_given_is_pointed_to() {
    let round = "<includeonly>{{#expr: {{{1}}} round 0}}</includeonly>";
    let server = Wiki::with(&[("A", "{{Round|-0.2}}"), ("Template:Round", round)]).serve();
    logged_in(&["mend", &server.url("/wiki/A"), "--yes"])
        .exits(0)
        .prints("give it the address of Template:Round");
}
