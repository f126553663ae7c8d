//! What an address stands for.

use super::server::{Reply, Server};
use super::wiki::{API, Wiki};
use super::{IN_HELP, IN_TEMPLATE, run, shire};
use crate::support::{ERROR, Folder, Run, export};

fn listed(arguments: &[&str]) -> Vec<String> {
    let run = run(&[arguments, &["--list-pages"]].concat()).exits(0);
    run.stdout
        .lines()
        .map(|line| line.split_once('\t').unwrap().1.into())
        .collect()
}

#[test]
fn the_site_or_its_api_is_the_whole_wiki() {
    let server =
        shire().serve_except(|request| (request.path == "/old").then(|| Reply::redirect(302, "/")));
    for path in [
        "",
        "/",
        "/wiki/",
        "/w",
        API,
        "/w/api.php?action=help",
        "/w/index.php",
        "/old",
    ] {
        assert_eq!(
            run(&[&server.url(path)]).exits(1).findings(),
            [IN_HELP, IN_TEMPLATE],
            "{path}"
        );
    }
}

#[test]
fn each_address_of_a_page_is_that_page() {
    let page = "/wiki/Help:Caf%C3%A9_%26_C++";
    let server = shire()
        .serve_except(move |request| (request.path == "/s/1").then(|| Reply::redirect(302, page)));
    for path in [
        page,
        "/wiki/help:café & C%2B%2B?action=edit#top",
        "/w/index.php?action=history&title=Help%3ACaf%C3%A9+%26+C%2B%2B",
        "/w/index.php/Help:Café_&_C++",
        "/s/1",
    ] {
        assert_eq!(run(&[&server.url(path)]).findings(), [IN_HELP], "{path}");
    }
}

#[test]
fn a_wiki_whose_pages_name_no_api_or_that_has_moved_is_found() {
    let server =
        shire().serve_except(|request| (request.path != API).then(|| Reply::new(403, "No robots")));
    assert_eq!(run(&[&server.url("/wiki/Bree")]).findings(), [IN_TEMPLATE]);
    let new_api = server.url(API);
    let moved = Server::start(move |_| Reply::redirect(301, &new_api));
    assert_eq!(
        run(&[&moved.url("/api.php")]).findings(),
        [IN_HELP, IN_TEMPLATE]
    );
}

#[test]
fn a_redirect_page_means_its_target_unless_the_address_says_no() {
    let server = Wiki::with(&[("Old", "#REDIRECT [[New]]"), ("New", ERROR)]).serve();
    assert_eq!(listed(&[&server.url("/wiki/Old")]), ["New"]);
    assert_eq!(
        listed(&[&server.url("/w/index.php?title=Old&redirect=no")]),
        ["Old"]
    );
}

#[test]
fn a_template_or_module_comes_with_its_callers() {
    let mut wiki = shire().and_towns(3, "{{Share|2}} {{#invoke:M|f}}");
    wiki.pages
        .insert("Module:M".into(), "return { f = function () end }".into());
    let server = wiki.serve();
    let template = server.url("/wiki/T:Share");
    assert_eq!(
        listed(&[&template]),
        ["Bree", "Town 000", "Town 001", "Town 002", "Template:Share"]
    );
    assert_eq!(
        listed(&[&server.url("/wiki/Module:M")]),
        ["Town 000", "Town 001", "Town 002", "Module:M"]
    );
    assert_eq!(
        listed(&[&template, "--max-callers", "2"]),
        ["Bree", "Town 000", "Template:Share"]
    );
    assert_eq!(
        listed(&[&template, "--max-callers", "0"]),
        ["Template:Share"]
    );
    run(&[&template, "--max-callers", "3"])
        .complains("only 3 of the pages that use \"Template:Share\"");
    assert_eq!(run(&[&template, "--max-callers", "4"]).stderr, "");
}

#[test]
fn callers_stop_at_500_unless_more_are_asked_for() {
    let server = shire().and_towns(520, "{{Share|2}}").serve();
    let template = server.url("/wiki/Template:Share");
    assert_eq!(listed(&[&template]).len(), 1 + 500);
    assert_eq!(listed(&[&template, "--max-callers", "600"]).len(), 1 + 521);
}

#[test]
fn batches_that_come_in_parts_are_put_together() {
    let wiki = Wiki {
        texts_per_answer: 20,
        ..Wiki::with(&[]).and_towns(120, ERROR)
    };
    let run = run(&[&wiki.serve().url(API)]);
    assert_eq!((run.findings().len(), &*run.stderr), (120, ""));
}

const MODULE: &str = "return { f = function ()
    local absent = 0
    for number = 1, 120 do
        if not mw.title.new( 'Page ' .. number ).exists then absent = absent + 1 end
    end
    return require( 'Module:' .. 'Two' ) * mw.loadData( 'Module:Data' ).three
        * mw.title.new( 'Five' ):getContent() + absent
end }";

/// The wiki lists none of what `Hub` needs beyond `Module:M`.
const FAR_FETCHED: [(&str, &str); 11] = [
    (
        "Hub",
        "{{#expr: 1/({{#invoke:M|f}} - 149) }}\n{{#expr: 1/{{ {{#if: x | Alias }} }} }}\n\
         {{#expr: 1/{{#ifexist: Five | 0 | 1 }} }}\n{{#expr: 1/{{#ifexist: Six | 1 | 0 }} }}\n\
         {{#expr: 1/{{#lst: Facts | zero }} }}\n{{#expr: 1 + {{Nuoght}} }}",
    ),
    ("Facts", "<section begin=zero />0<section end=zero />"),
    ("Five", "5"),
    ("Page 7", ""),
    ("Module:M", MODULE),
    ("Module:Two", "return 2"),
    ("Module:Data", "return { three = 3 }"),
    ("Template:Alias", "#REDIRECT [[Template:Deep]]"),
    ("Template:Deep", "{{Nought}}"),
    ("Template:Nought", "0"),
    ("Unrelated", "text"),
];

fn findings_but_for_paths(run: Run) -> serde_json::Value {
    let findings = run.exits(1).value()["findings"].to_string();
    let paths = regex::Regex::new(r#""path":"[^"]*""#).unwrap();
    serde_json::from_str(&paths.replace_all(&findings, r#""path":0"#)).unwrap()
}

#[test]
fn what_expansion_misses_is_fetched_in_batches() {
    let server = Wiki::with(&FAR_FETCHED).serve();
    let one_page = run(&[&server.url("/wiki/Hub")]);
    let requests = server.requests();
    assert_eq!(one_page.findings().len(), 6, "{one_page:#?}");
    assert!(requests.len() <= 12, "{requests:#?}");
    assert!(
        requests
            .iter()
            .all(|request| !request.raw.contains("Unrelated") && !request.raw.contains("allpages"))
    );

    let dump = Folder::with(&[("dump.xml", export(&FAR_FETCHED))]);
    let expected = findings_but_for_paths(dump.json(&["--whole-wiki", "dump.xml"]));
    assert_eq!(findings_but_for_paths(one_page), expected);
    assert_eq!(findings_but_for_paths(run(&[&server.url("/")])), expected);
}

#[test]
fn a_live_wiki_serves_local_pages_and_expand() {
    let server = Wiki {
        stated_pages: 9_000_000,
        ..shire()
    }
    .serve();
    let site = server.url("/");
    let folder = Folder::with(&[("A.wiki", "{{T:Share|0}}")]);
    assert_eq!(
        folder.findings(&["--templates", &site, "A.wiki"]),
        [IN_TEMPLATE]
    );
    let expanded = folder.run(&[
        "expand",
        "-q",
        "--templates",
        &site,
        "{{SITENAME}} {{Share|4}}",
    ]);
    assert_eq!(expanded.exits(0).stdout, "Shire 0.25\n");
    let pages = folder.run(&["expand", "--pages", &server.url("/wiki/Bree")]);
    pages.exits(0).prints("Division by zero");

    folder.write("exprlint.toml", format!("templates = [\"{site}\"]"));
    assert_eq!(folder.findings(&["A.wiki"]), [IN_TEMPLATE]);
    folder.write("Template/Share.wiki", "mended");
    assert_eq!(folder.findings(&["A.wiki"]), [""; 0]);
}

#[test]
fn the_wiki_is_asked_which_digits_it_prints() {
    let server = Wiki {
        language: "bn",
        ..shire()
    }
    .serve();
    let site = server.url(API);
    let arguments = ["expand", "-q", "--templates", &site, "{{formatnum:12}}"];
    assert_eq!(Folder::empty().run(&arguments).stdout, "12\n");
    let configured = Folder::with(&[("exprlint.toml", "translate-numerals = true")]);
    assert_eq!(configured.run(&arguments).stdout, "১২\n");
}

#[test]
fn addresses_of_one_wiki_share_it_and_two_wikis_stay_apart() {
    let server = shire().serve();
    let (page, template) = (server.url("/wiki/Bree"), server.url("/wiki/Template:Share"));
    assert_eq!(
        run(&[&page, &template, &page]).value()["summary"]["pages"],
        2
    );
    assert_eq!(
        server
            .requests()
            .iter()
            .filter(|request| request.get("meta") == "siteinfo")
            .count(),
        1
    );
    let namesake = Wiki::with(&[("Bree", ERROR)]).serve();
    let mut findings = run(&[&page, &namesake.url(API)]).findings();
    findings.sort();
    assert_eq!(findings, ["Bree:1 math-error", IN_TEMPLATE]);
}

#[test]
fn fixes_are_shown_and_never_written() {
    let server = Wiki::with(&[("A", "<b>{{#expr: 2 × 3}}")]).serve();
    let (folder, page) = (Folder::empty(), server.url("/wiki/A"));
    folder
        .run(&["--fix", &page])
        .exits(1)
        .complains("--fix has no files to write for an address");
    folder
        .run(&["--diff", &page])
        .prints("+<b>{{#expr: 2 * 3}}");
    let sarif = folder.run(&["--format", "sarif", &page]).value();
    let place = &sarif["runs"][0]["results"][0]["locations"][0]["physicalLocation"];
    assert_eq!(place["artifactLocation"]["uri"], "127.0.0.1/A");
    assert_eq!(place["region"]["startColumn"], 15);
    assert_eq!(folder.names(), [""; 0]);
    assert!(
        server
            .requests()
            .iter()
            .all(|request| request.method == "GET")
    );
}
