//! How exprlint behaves as a guest.

use super::server::Reply;
use super::wiki::{API, Wiki};
use super::{IN_HELP, IN_TEMPLATE, run, run_with, shire};

#[test]
fn each_request_only_reads_and_says_who_asks() {
    let server = shire().serve();
    let contact = [("EXPRLINT_CONTACT", "[[User:Zoë]]\n")];
    run_with(&contact, &[&server.url("/wiki/Bree")]).exits(1);
    let requests = server.requests();
    assert_eq!(requests.len(), 4, "{requests:#?}");
    let agent = concat!(
        "exprlint/",
        env!("CARGO_PKG_VERSION"),
        " ([[User:Zo%C3%AB]]%0A) "
    );
    for request in requests {
        assert_eq!(request.method, "GET");
        assert!(
            request.headers["user-agent"].starts_with(agent),
            "{request:?}"
        );
        assert!(request.headers["accept-encoding"].contains("gzip"));
        if request.path == API {
            assert_eq!(
                [request.get("action"), request.get("maxlag")],
                ["query", "5"]
            );
        }
    }
}

#[test]
fn long_titles_do_not_make_long_addresses() {
    let calls =
        (0..40).map(|number| format!("{{{{#ifexist: {}{number} | 1 | 0 }}}}", "語".repeat(80)));
    let text = format!("{{{{#expr: 1/({}) }}}}", Vec::from_iter(calls).join("+"));
    let server = Wiki::with(&[("A", &text)]).serve();
    assert_eq!(
        run(&[&server.url("/wiki/A")]).findings(),
        ["A:1 math-error"]
    );
    assert!(
        server
            .requests()
            .iter()
            .all(|request| request.raw.len() < 8000)
    );
}

#[test]
fn a_large_wiki_is_read_only_if_asked_to() {
    let server = Wiki {
        stated_pages: 100_001,
        ..shire()
    }
    .serve();
    run(&[&server.url(API)])
        .exits(2)
        .complains("a dump is the better way")
        .complains("--large");
    assert_eq!(server.requests().len(), 1);
    assert_eq!(
        run(&[&server.url(API), "--large"]).findings(),
        [IN_HELP, IN_TEMPLATE]
    );
    assert_eq!(run(&[&server.url("/wiki/Bree")]).findings(), [IN_TEMPLATE]);
    run(&[&Wiki {
        stated_pages: 100_000,
        ..shire()
    }
    .serve()
    .url(API)])
    .exits(1);
}

const BUSY: [fn() -> Reply; 4] = [
    || Reply::error("maxlag"),
    || Reply::error("ratelimited"),
    || Reply::new(429, ""),
    || Reply::new(503, ""),
];

#[test]
fn a_busy_wiki_is_asked_again() {
    for busy in BUSY {
        let mut count = 0;
        let server = shire().serve_except(move |_| {
            count += 1;
            (count % 3 != 0).then(|| busy().with("Retry-After", "0"))
        });
        assert_eq!(run(&[&server.url(API)]).findings(), [IN_HELP, IN_TEMPLATE]);
    }
}

#[test]
fn retries_are_bounded() {
    for busy in BUSY {
        let server = shire().serve_except(move |_| Some(busy().with("Retry-After", "0")));
        run(&[&server.url(API)])
            .exits(2)
            .complains("gave up after 5 tries");
        assert_eq!(server.requests().len(), 5);
    }
}

#[test]
fn the_wait_is_the_one_asked_for_unless_that_is_too_long() {
    let mut waits = ["3600", "2"].into_iter();
    let server = shire()
        .serve_except(move |_| Some(Reply::error("maxlag").with("Retry-After", waits.next()?)));
    run(&[&server.url(API)])
        .exits(2)
        .complains("asks for a wait of 3600 seconds");
    run(&[&server.url(API)])
        .exits(1)
        .complains("lags (maxlag); asking again in 2 s");
}

/// `0.0.0.0` leads to the test's own server, and does not count as loopback.
#[test]
#[cfg(unix)]
fn the_proxy_of_the_scheme_is_used_but_not_for_loopback() {
    let (wiki, proxy) = (shire().serve(), shire().serve());
    let (elsewhere, through) = (format!("http://0.0.0.0:{}{API}", wiki.port), proxy.url(""));
    let is_used = |variable, exempt, address: &str| {
        let mut variables = Vec::from(
            ["http_proxy", "HTTP_PROXY", "all_proxy", "ALL_PROXY"].map(|name| (name, "")),
        );
        variables.extend([(variable, &*through), ("NO_PROXY", exempt)]);
        run_with(&variables, &[address]).exits(1);
        let is_used = !proxy.requests().is_empty();
        assert_eq!(wiki.requests().is_empty(), is_used);
        is_used
    };
    assert!(is_used("http_proxy", "", &elsewhere));
    assert!(is_used("ALL_PROXY", "", &elsewhere));
    assert!(!is_used("HTTPS_PROXY", "", &elsewhere));
    assert!(!is_used("http_proxy", "0.0.0.0", &elsewhere));
    assert!(!is_used("http_proxy", "", &wiki.url(API)));
}

#[test]
fn a_search_for_the_first_page_that_exists_does_not_flood_the_wiki() {
    let module = "return { f = function () for n = 1, 5000 do
        if mw.title.new( 'Page ' .. n ).exists then return n end
    end end }";
    let pages = [
        ("A", "{{#expr: 1/({{#invoke:M|f}} - 3) }}"),
        ("Module:M", module),
        ("Page 3", ""),
    ];
    let server = Wiki::with(&pages).serve();
    assert_eq!(
        run(&[&server.url("/wiki/A")]).findings(),
        ["A:1 math-error"]
    );
    assert!(server.requests().len() < 30);
}
