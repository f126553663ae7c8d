//! Reads a real wiki by its address, and compares that with its dump.

use std::fs;
use std::process::Command;

use serde_json::Value;

use crate::mediawiki::ServedWiki;
use crate::wiki::{NOW, Wiki};

/// More than two batches.
const TOWNS: usize = 110;
pub const USER: &str = "Admin@lint";
/// MediaWiki takes only 32 characters or more, of `0-9a-w`, for a bot password.
pub const PASSWORD: &str = "0123456789abcdefghijklmnopqrstuv";

const PAGES: [(&str, &str); 9] = [
    (
        "Template:Half",
        "<includeonly>{{#expr: {{{1}}} / 2 round 0 }}</includeonly>",
    ),
    ("Template:Halve", "#REDIRECT [[Template:Half]]"),
    (
        "Module:Stock",
        "return { left = function () return mw.loadData( 'Module:Stock/data' ).left end }",
    ),
    ("Module:Stock/data", "return { left = 0 }"),
    (
        "Shop",
        "{{#expr: 1 / {{#invoke:Stock|left}} }}\n{{#expr: 1 / {{#ifexist: Frost | 0 | 1 }} }}",
    ),
    ("Frost", "{{Halve|-0.4}}"),
    ("Old shop", "#REDIRECT [[Shop]]"),
    ("Help:Café & C++/sums", "<b>{{#expr: 2 × 3 }}</b> & more"),
    ("Talk:Shop", "{{#expr: 1 + {{No such}} }}"),
];

pub fn export(pages: impl Iterator<Item = (String, String)>) -> String {
    let escaped = |text: String| text.replace('&', "&amp;").replace('<', "&lt;");
    let page = |(title, text)| {
        format!(
            "<page><title>{}</title><revision><timestamp>2020-01-01T00:00:00Z</timestamp>\
             <text>{}</text></revision></page>",
            escaped(title),
            escaped(text)
        )
    };
    format!(
        "<mediawiki version=\"0.11\">{}</mediawiki>",
        String::from_iter(pages.map(page))
    )
}

fn filled_wiki() -> ServedWiki {
    let wiki = ServedWiki::start(&[]);
    let town = |number| {
        let value = if number % 50 == 9 { "1,000" } else { "4" };
        let padding = "Text. ".repeat(if number < 10 { 9000 } else { 1 });
        (
            format!("Town {number:03}"),
            format!("{{{{Half|{value}}}}} {padding}"),
        )
    };
    let pages = PAGES.map(|(title, text)| (title.into(), text.into()));
    fs::write(
        wiki.path("pages.xml"),
        export(pages.into_iter().chain((0..TOWNS).map(town))),
    )
    .unwrap();
    import(&wiki, "pages.xml");
    wiki
}

pub fn import(wiki: &ServedWiki, file: &str) {
    wiki.maintain("importDump.php", &["--no-updates", file]);
    wiki.maintain("refreshLinks.php", &[]);
}

pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

pub fn run(wiki: &ServedWiki, login: [&str; 2], arguments: &[&str]) -> Run {
    let run = Command::new(env!("CARGO_BIN_EXE_exprlint"))
        .args(arguments)
        .current_dir(wiki.path(""))
        .envs(
            ["EXPRLINT_USER", "EXPRLINT_PASSWORD"]
                .into_iter()
                .zip(login),
        )
        // The first request builds the wiki's caches.
        .env("EXPRLINT_TIMEOUT", "600")
        .output()
        .unwrap();
    Run {
        code: run.status.code().unwrap(),
        stdout: String::from_utf8(run.stdout).unwrap(),
        stderr: String::from_utf8(run.stderr).unwrap(),
    }
}

pub const ANONYMOUS: [&str; 2] = ["", ""];

/// The JSON report, without the paths of the input.
#[track_caller]
pub fn report(wiki: &ServedWiki, login: [&str; 2], arguments: &[&str]) -> Value {
    let run = run(
        wiki,
        login,
        &[arguments, &["--format", "json", "--now", NOW]].concat(),
    );
    assert!(run.code < 2, "{}", run.stderr);
    let paths = regex::Regex::new(r#""path": *"[^"]*""#).unwrap();
    serde_json::from_str(&paths.replace_all(&run.stdout, r#""path": 0"#)).unwrap()
}

pub fn places(report: &Value) -> Vec<String> {
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let place = |finding: &Value| text(&finding["page"]) + " " + &text(&finding["rule"]);
    report["findings"]
        .as_array()
        .unwrap()
        .iter()
        .map(place)
        .collect()
}

const IN_SHOP: &str = "Shop math-error";
const IN_TALK: &str = "Talk:Shop missing-template";
const IN_HELP: &str = "Help:Café & C++/sums foreign-syntax";
const OF_HALF: [&str; 4] = [
    "Template:Half negative-zero",
    "Town 009 formatted-number",
    "Town 059 formatted-number",
    "Town 109 formatted-number",
];

#[test]
#[ignore = "needs MediaWiki"]
fn from_an_address_to_mended_pages() {
    let wiki = filled_wiki();
    let (site, lint) = (wiki.url("/"), |arguments: &[&str]| {
        report(&wiki, ANONYMOUS, arguments)
    });

    let live = lint(&[&site]);
    assert_eq!(
        places(&live),
        [&[IN_HELP, IN_SHOP, IN_SHOP, IN_TALK][..], &OF_HALF].concat()
    );
    fs::write(
        wiki.path("dump.xml"),
        wiki.maintain("dumpBackup.php", &["--current", "--quiet"]),
    )
    .unwrap();
    assert_eq!(
        run(&wiki, ANONYMOUS, &["fetch", &site, "-o", "fetched.xml.gz"]).code,
        0
    );
    for file in ["dump.xml", "fetched.xml.gz"] {
        let saved = lint(&["--whole-wiki", file]);
        assert_eq!(saved["findings"], live["findings"], "{file}");
        assert_eq!(
            saved["summary"]["pages"], live["summary"]["pages"],
            "{file}"
        );
    }

    for (path, expected) in [
        ("/wiki/Old_shop", &[IN_SHOP, IN_SHOP][..]),
        ("/wiki/Help:Caf%C3%A9_%26_C++/sums", &[IN_HELP]),
        ("/index.php?title=talk:shop&action=edit", &[IN_TALK]),
        ("/index.php/Module:Stock/data", &[IN_SHOP, IN_SHOP]),
        ("/wiki/Template:Halve", &OF_HALF),
        // The installer's main page.
        ("/index.php?curid=1", &[]),
        ("/index.php?oldid=1", &[]),
    ] {
        assert_eq!(places(&lint(&[&wiki.url(path)])), expected, "{path}");
    }

    lint(&[&site, "--unsafe-fixes", "--fixed-export", "mended.xml"]);
    import(&wiki, "mended.xml");
    // No edit can make up a missing template.
    assert_eq!(places(&lint(&[&site])), [IN_TALK]);

    wiki.make_private();
    let grants = ["--appid", "lint", "--grants", "basic", "Admin", PASSWORD];
    wiki.maintain("createBotPassword.php", &grants);
    let wrong = PASSWORD.replace('0', "1");
    for (login, complaint) in [
        (ANONYMOUS, "this wiki is private"),
        ([USER, &wrong], "cannot log in"),
    ] {
        let refused = run(&wiki, login, &[&site]);
        assert!(
            refused.code == 2 && refused.stderr.contains(complaint),
            "{}",
            refused.stderr
        );
    }
    for address in [site, wiki.url("/wiki/Talk:Shop")] {
        assert_eq!(
            places(&report(&wiki, [USER, PASSWORD], &[&address])),
            [IN_TALK]
        );
    }
}

#[test]
#[ignore = "needs MediaWiki"]
fn importing_fixes_keeps_a_later_edit() {
    const LATER_EDIT: &str = "Written after the dump.";
    let wiki = ServedWiki::start(&[]);
    let faulty = |title: &str| (title.into(), "{{#expr: 1,234,567}}".into());
    let pages = export(["Edited", "Untouched"].map(faulty).into_iter());
    fs::write(wiki.path("pages.xml"), pages).unwrap();
    import(&wiki, "pages.xml");
    let dump = || wiki.maintain("dumpBackup.php", &["--current", "--quiet"]);
    fs::write(wiki.path("dump.xml"), dump()).unwrap();

    // The edit lies between the dump and the run.
    let edit = export([("Edited".into(), LATER_EDIT.into())].into_iter());
    fs::write(wiki.path("edit.xml"), edit.replace("2020-", "2021-")).unwrap();
    import(&wiki, "edit.xml");
    report(
        &wiki,
        ANONYMOUS,
        &["dump.xml", "--fixed-export", "mended.xml"],
    );
    import(&wiki, "mended.xml");

    fs::write(wiki.path("current.xml"), dump()).unwrap();
    let current = Wiki::from_export(&wiki.path("current.xml")).pages;
    let text_of = |title| {
        &current
            .iter()
            .find(|page| page.title == title)
            .unwrap()
            .text
    };
    assert_eq!(text_of("Edited"), LATER_EDIT);
    assert_eq!(text_of("Untouched"), "{{#expr: 1234567}}");
}

#[test]
#[ignore = "needs MediaWiki"]
fn the_settings_come_from_the_wiki() {
    for (translates, digits) in [("true", "১২"), ("false", "12")] {
        let wiki = ServedWiki::start(&[
            ("WIKI_LANGUAGE", "bn"),
            ("WIKI_TIME_ZONE", "Asia/Dhaka"),
            ("WIKI_TRANSLATES_NUMERALS", translates),
        ]);
        let text = "{{formatnum:12}} {{#timel:e}} {{SERVER}}";
        let run = run(
            &wiki,
            ANONYMOUS,
            &["expand", "-q", "--templates", &wiki.url("/api.php"), text],
        );
        assert_eq!(
            run.stdout,
            format!("{digits} Asia/Dhaka {}\n", wiki.url("")),
            "{}",
            run.stderr
        );
    }
}
