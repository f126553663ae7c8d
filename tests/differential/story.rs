//! An editor's whole way on a real wiki: fetch, ask, lint offline, mend, and update.

use std::fs;

use crate::live::{ANONYMOUS, PASSWORD, USER, export, import, places, report, run};
use crate::mediawiki::ServedWiki;
use crate::wiki::Wiki;

const SLIP: &str = "{{#expr: 1,234,567}}";
/// With room between its lines, so that MediaWiki can merge an edit at its end.
const LONG_SLIP: &str = "{{#expr: 1,234,567}}\n\na\n\nb\n\nc";

fn wiki_with(pages: &[(&str, &str)]) -> ServedWiki {
    let wiki = ServedWiki::start(&[]);
    let pages = pages
        .iter()
        .map(|&(title, text)| (title.into(), text.into()));
    fs::write(wiki.path("pages.xml"), export(pages)).unwrap();
    import(&wiki, "pages.xml");
    let grants = [
        "--appid",
        "lint",
        "--grants",
        "basic,editpage",
        "Admin",
        PASSWORD,
    ];
    wiki.maintain("createBotPassword.php", &grants);
    wiki
}

fn text_of(wiki: &ServedWiki, title: &str) -> String {
    let dump = wiki.maintain("dumpBackup.php", &["--current", "--quiet"]);
    fs::write(wiki.path("current.xml"), dump).unwrap();
    let mut pages = Wiki::from_export(&wiki.path("current.xml"))
        .pages
        .into_iter();
    pages.find(|page| page.title == title).unwrap().text
}

#[track_caller]
fn fetch(wiki: &ServedWiki, file: &str, flags: &[&str]) -> String {
    let site = wiki.url("/");
    let run = run(
        wiki,
        ANONYMOUS,
        &[&["fetch", &site, "-o", file], flags].concat(),
    );
    assert_eq!(run.code, 0, "{}", run.stderr);
    fs::read_to_string(wiki.path(file)).unwrap()
}

#[test]
#[ignore = "needs MediaWiki"]
fn from_a_fetch_to_no_findings() {
    let wiki = wiki_with(&[
        (
            "Template:Share",
            "<includeonly>{{#ifexpr: {{#census:{{PAGENAME}}}} > 0|{{#expr: {{{1}}} / {{#census:{{PAGENAME}}}} }}}}</includeonly>",
        ),
        (
            "Template:Half",
            "<includeonly>{{#expr: {{{1}}} / 2 round 0 }}</includeonly>",
        ),
        ("Bree", "{{Share|1,234,567}}"),
        ("Ruins", "{{Share|1,234,567}} {{Half|-0.4}}"),
        ("Medal", "{{#iferror: {{#expr: 1 / {{#badge:}} }} }}"),
        ("Old name", "Text"),
        ("Doomed", "Text"),
    ]);
    let (site, offline) = (wiki.url("/"), || {
        report(&wiki, ANONYMOUS, &["--whole-wiki", "wiki.xml"])
    });

    fetch(&wiki, "wiki.xml", &[]);
    assert_eq!(places(&offline()), ["Template:Half negative-zero"]);
    assert_eq!(offline()["summary"]["undecided_causes"][0]["hint"], "--ask");

    fetch(&wiki, "wiki.xml", &["--update", "--ask"]);
    let asked = offline();
    assert_eq!(
        places(&asked),
        ["Bree formatted-number", "Template:Half negative-zero"]
    );
    assert!(
        asked["findings"][0]["message"]
            .as_str()
            .unwrap()
            .ends_with("an answer from the wiki")
    );
    let causes = asked["summary"]["undecided_causes"].as_array().unwrap();
    assert_eq!(
        Vec::from_iter(causes.iter().map(|it| &it["name"])),
        ["#badge"]
    );

    let mend = || {
        run(
            &wiki,
            [USER, PASSWORD],
            &["mend", &site, "--ask", "--yes", "--delay=0"],
        )
    };
    let first = mend();
    assert_eq!(
        (first.code, first.stdout.matches("index.php?diff=").count()),
        (0, 2),
        "{}{}",
        first.stdout,
        first.stderr
    );
    assert!(first.stdout.contains("changes 1 page"), "{}", first.stdout);
    assert_eq!(text_of(&wiki, "Bree"), "{{Share|1234567}}");
    assert_eq!(mend().stdout, "Nothing to mend.\n");

    fs::write(wiki.path("moves"), "Old name|New name").unwrap();
    wiki.maintain("moveBatch.php", &["moves"]);
    fs::write(wiki.path("deletions"), "Doomed").unwrap();
    wiki.maintain("deleteBatch.php", &["deletions"]);
    assert_eq!(
        fetch(&wiki, "wiki.xml", &["--update", "--ask"]),
        fetch(&wiki, "fresh.xml", &[])
    );
    assert_eq!(places(&offline()), [""; 0]);
}

#[test]
#[ignore = "needs MediaWiki"]
fn mending_passes_over_what_it_may_not_edit() {
    let signed = format!("{SLIP} ~~~~");
    let wiki = wiki_with(&[
        ("Edited", LONG_SLIP),
        ("Locked", SLIP),
        ("Raced", LONG_SLIP),
        ("Shy", &format!("{SLIP} {{{{nobots}}}}")),
        ("Signed", &signed),
        ("Zoo", SLIP),
    ]);
    wiki.maintain("protect.php", &["Locked"]);
    let later = format!("{LONG_SLIP}\n\nWritten meanwhile.");
    fs::write(wiki.path("meddle-csrf"), format!("Edited\n{later}")).unwrap();
    fs::write(wiki.path("meddle-nochange"), format!("Raced\n{later}")).unwrap();

    let run = run(
        &wiki,
        [USER, PASSWORD],
        &["mend", &wiki.url("/"), "--yes", "--delay=0"],
    );
    assert_eq!(run.code, 1, "{}", run.stderr);
    for reason in [
        "Edited: it has been edited since",
        "Locked: it is protected",
        "Raced: it was edited in the same instant",
        "Shy: it asks bots",
        "Signed: saving it would also replace a signature",
    ] {
        assert!(run.stderr.contains(reason), "{reason}: {}", run.stderr);
    }
    let texts = ["Edited", "Raced", "Locked", "Signed", "Zoo"].map(|title| text_of(&wiki, title));
    assert_eq!(
        texts,
        [&*later, &later, SLIP, &signed, "{{#expr: 1234567}}"]
    );
}

#[test]
#[ignore = "needs MediaWiki"]
fn a_page_that_cannot_be_read_costs_no_other() {
    let wiki = wiki_with(&[
        ("Board", "Text"),
        ("Secret", SLIP),
        ("Town", SLIP),
        ("Help:Sums", SLIP),
    ]);
    wiki.maintain(
        "sql.php",
        &["--query", "INSERT INTO content_models VALUES (99, 'gone')"],
    );
    let of_board = "SELECT slot_content_id FROM slots, page WHERE slot_revision_id = page_latest AND page_title = 'Board'";
    for change in [
        format!("UPDATE content SET content_model = 99 WHERE content_id IN ({of_board})"),
        "UPDATE page SET page_content_model = 'gone' WHERE page_title = 'Board'".into(),
    ] {
        wiki.maintain("sql.php", &["--query", &change]);
    }

    let live = report(&wiki, ANONYMOUS, &[&wiki.url("/")]);
    assert_eq!(
        places(&live),
        ["Help:Sums formatted-number", "Town formatted-number"]
    );
    let unchecked = live["summary"]["unchecked"].as_array().unwrap();
    assert_eq!(
        Vec::from_iter(unchecked.iter().map(|it| &it["name"])),
        ["Board", "Secret"]
    );
    assert_eq!(
        fetch(&wiki, "wiki.xml", &[]),
        fetch(&wiki, "wiki.xml", &["--update"])
    );
}
