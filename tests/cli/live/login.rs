//! Bot passwords.

use super::server::{Reply, Server};
use super::wiki::{API, PASSWORD, USER, Wiki};
use super::{IN_HELP, IN_TEMPLATE, run, run_with, shire};
use crate::support::{Folder, Run};

fn private() -> Wiki {
    Wiki {
        is_private: true,
        ..shire()
    }
}

#[track_caller]
fn log_in(password: &str, address: &str) -> Run {
    let variables = [
        ("EXPRLINT_USER", USER),
        ("EXPRLINT_PASSWORD", password),
        ("NO_PROXY", "*"),
    ];
    let run = run_with(&variables, &[address]);
    assert!(!format!("{run:?}").contains(password), "{run:#?}");
    run
}

fn has_seen_password(server: &Server) -> bool {
    server
        .requests()
        .iter()
        .any(|request| request.raw.contains(PASSWORD))
}

#[test]
fn a_private_wiki_opens_with_a_bot_password() {
    let server = private().serve();
    run(&[&server.url("/")])
        .exits(2)
        .complains("this wiki is private")
        .complains("EXPRLINT_PASSWORD");
    server.requests();
    assert_eq!(
        log_in(PASSWORD, &server.url("/")).findings(),
        [IN_HELP, IN_TEMPLATE]
    );

    let requests = server.requests();
    let mut from_login = requests
        .iter()
        .skip_while(|request| !request.raw.contains(PASSWORD));
    let login = from_login.next().unwrap();
    assert!(login.raw.starts_with(&format!("POST {API} ")), "{login:?}");
    assert!(
        from_login
            .all(|request| request.get("assert") == "user" && !request.raw.contains(PASSWORD))
    );
}

#[test]
fn a_wrong_password_is_tried_once() {
    let server = private().serve();
    log_in("not-that-one", &server.url(API))
        .exits(2)
        .complains("cannot log in as Admin@lint: … is wrong");
    assert_eq!(
        server
            .requests()
            .iter()
            .filter(|request| request.method == "POST")
            .count(),
        1
    );
}

#[test]
fn half_a_login_is_an_error_only_for_an_address() {
    let (server, user) = (private().serve(), [("EXPRLINT_USER", USER)]);
    run_with(&user, &[&server.url(API)])
        .exits(2)
        .complains("needs both");
    run_with(
        &user,
        &[&format!("{}/samples/wiki.xml", crate::support::CHECKOUT)],
    )
    .exits(1);
}

#[test]
fn a_password_in_the_address_is_refused_and_not_shown() {
    let server = private().serve();
    let address = server
        .url(API)
        .replace("//", &format!("//Admin:{PASSWORD}@"));
    log_in(PASSWORD, &address)
        .exits(2)
        .complains("may not hold a user or a password");
    assert!(server.requests().is_empty());
}

/// `0.0.0.0` leads to the test's own server, and does not count as loopback.
#[test]
#[cfg(unix)]
fn the_password_is_not_sent_over_plain_http() {
    let server = private().serve();
    log_in(PASSWORD, &format!("http://0.0.0.0:{}{API}", server.port))
        .exits(2)
        .complains("plain HTTP");
    assert!(!has_seen_password(&server));
}

#[test]
fn the_password_goes_to_no_other_host() {
    let other = private().serve();
    let api = other.url(API);
    let head = format!("<link rel=\"EditURI\" href=\"{api}?action=rsd\">");
    let linking = Server::start(move |_| Reply::new(200, head.clone()));
    let redirecting = Server::start(move |_| Reply::redirect(301, &api));
    for address in [linking.url("/"), redirecting.url(API)] {
        log_in(PASSWORD, &address)
            .exits(2)
            .complains("leads to another host");
    }
    for (action, meta) in [("query", "tokens"), ("login", "")] {
        let api = other.url(API);
        let server = private().serve_except(move |request| {
            let is_due = [request.get("action"), request.get("meta")] == [action, meta];
            is_due.then(|| Reply::redirect(307, &api))
        });
        log_in(PASSWORD, &server.url(API))
            .exits(2)
            .complains("does not follow");
    }
    assert!(!has_seen_password(&other));
}

#[test]
fn a_lost_session_is_an_error() {
    let server = private().serve_except(|request| {
        (request.get("gapnamespace") == "12").then(|| Reply::error("assertuserfailed"))
    });
    log_in(PASSWORD, &server.url(API))
        .exits(2)
        .complains("has ended the session");
}

#[test]
fn the_password_goes_only_to_the_host_that_is_named() {
    let [named, other] = [(); 2].map(|()| shire().serve());
    let addresses = [&*named.url("/"), &other.url("/")];
    let login = [("EXPRLINT_USER", USER), ("EXPRLINT_PASSWORD", PASSWORD)];
    run_with(&login, &addresses)
        .exits(1)
        .complains("set EXPRLINT_HOST");
    assert_eq!([&named, &other].map(has_seen_password), [true, true]);

    for host in [format!("127.0.0.1:{}", named.port), named.url("/wiki/A")] {
        let run = run_with(
            &[&login[..], &[("EXPRLINT_HOST", &host)]].concat(),
            &addresses,
        );
        assert_eq!(run.exits(1).stderr, "");
        assert_eq!([&named, &other].map(has_seen_password), [true, false]);
    }
    let two = [&login[..], &[("EXPRLINT_HOST", "a.example,b.example")]].concat();
    run_with(&two, &addresses)
        .exits(2)
        .complains("must name one host");
}

#[test]
fn a_host_that_only_the_configuration_names_is_warned_of_and_never_mended() {
    let [typed, configured] = [(); 2].map(|()| shire().serve());
    let config = format!("templates = ['{}']", configured.url("/"));
    let folder = Folder::with(&[("exprlint.toml", &*config), ("Page.wiki", "")]);
    let run = |arguments: &[&str]| {
        let mut program = folder.program(arguments);
        program.envs([("EXPRLINT_USER", USER), ("EXPRLINT_PASSWORD", PASSWORD)]);
        Run::of(program, b"")
    };
    run(&[]).exits(0).complains("set EXPRLINT_HOST");
    assert!(has_seen_password(&configured));
    run(&["mend", "--yes", &typed.url("/")]).exits(0);
    assert_eq!([&typed, &configured].map(has_seen_password), [true, false]);
}
