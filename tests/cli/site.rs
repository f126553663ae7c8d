//! What describes the wiki: flags, keys, siteinfo, an export's header, and Wikimedia's names.

use std::io::Write;

use serde_json::{Value, json};

use crate::support::{ERROR, Folder, page};

const NOW: &str = "2026-01-02T03:04:05Z";

fn export(language: &str, header: &str, pages: &str) -> String {
    format!("<mediawiki xml:lang=\"{language}\"><siteinfo>{header}</siteinfo>{pages}</mediawiki>")
}

fn dump(language: &str, header: &str) -> String {
    let pages = page("Template:Two", "2") + &page("Template:small", "s");
    export(language, header, &pages)
}

/// What the text expands to on the wiki that is in a folder.
fn expand(folder: &Folder, flags: &[&str], text: &str) -> String {
    let usual = [
        "expand",
        "-q",
        "--now",
        NOW,
        "--whole-wiki",
        "--templates",
        ".",
    ];
    let run = folder.run(&[&usual, flags, &[text]].concat()).exits(0);
    let text = run.stdout.trim_end().replace("⟨unknown: setting⟩", "?");
    text.replace("⟨unknown: unsupported⟩", "?")
}

fn with_siteinfo(siteinfo: Value) -> Folder {
    let answer = json!({"query": siteinfo}).to_string();
    Folder::with(&[("w.xml", dump("en", "")), ("siteinfo.json", answer)])
}

#[test]
fn the_first_source_that_speaks_wins() {
    let folder = Folder::with(&[(
        "w.xml",
        dump(
            "hi",
            "<dbname>hiwiki</dbname><generator>MediaWiki 1.30.0</generator>",
        ),
    )]);
    let shown = |flags| {
        expand(
            &folder,
            flags,
            "{{PAGENAME:-5}} {{LOCALYEAR}} {{#timel:xNG}}",
        )
    };
    assert_eq!(shown(&[]), "-5 2026 3");
    folder.write(
        "siteinfo.json",
        r#"{"general": {"generator": "MediaWiki 1.44.0", "timezone": "Asia/Tokyo"}}"#,
    );
    assert_eq!(shown(&[]), "&#45;5 2026 12");
    folder.write(
        "exprlint.toml",
        "mediawiki = 1.39\ntimezone = 'Europe/Berlin'\ntranslate-numerals = true",
    );
    assert_eq!(shown(&[]), "-5 २०२६ 4");
    assert_eq!(shown(&["--mediawiki", "1.43"]), "&#45;5 २०२६ 4");
    assert_eq!(shown(&["--mediawiki", "1.41"]), "? २०२६ 4");
}

#[test]
fn wikimedias_wikis_are_known_by_name() {
    let text = "{{#timel:G}} {{SUBPAGENAME:A/b}} {{NAMESPACENUMBER:WP:A}}";
    for (dbname, shown) in [
        ("dewiki", "4 A/b 4"),
        ("enwikibooks", "3 b 0"),
        ("mine", "3 ? 0"),
    ] {
        let folder = Folder::with(&[("w.xml", dump("en", &format!("<dbname>{dbname}</dbname>")))]);
        assert_eq!(expand(&folder, &[], text), shown, "{dbname}");
    }
}

#[test]
fn siteinfo_is_read_in_both_format_versions() {
    let first = json!({
        "general": {"sitename": "Quarry", "phpversion": "8.4.1"},
        "namespaces": {
            "0": {"id": 0, "*": "", "subpages": ""},
            "10": {"id": 10, "*": "Mould", "case": "case-sensitive"},
        },
        "namespacealiases": [{"id": 10, "*": "M"}],
        "interwikimap": [{"prefix": "fr"}, {"prefix": "w", "trans": ""}],
        "functionhooks": ["expr"],
        "magicwords": [{"name": "expr", "aliases": ["sum"], "case-sensitive": ""}],
    });
    let mut second = first.clone();
    second["namespaces"] = json!({
        "0": {"id": 0, "name": "", "subpages": true},
        "10": {"id": 10, "name": "Mould", "case": "case-sensitive", "subpages": false},
    });
    second["namespacealiases"] = json!([{"id": 10, "alias": "M"}]);
    second["interwikimap"] =
        json!([{"prefix": "fr", "trans": false}, {"prefix": "w", "trans": true}]);
    second["magicwords"][0]["case-sensitive"] = json!(true);
    for siteinfo in [first, second] {
        let folder = with_siteinfo(siteinfo);
        for (text, shown) in [
            ("{{SITENAME}} {{#expr: 1.015*100 round 0}}", "Quarry 101"),
            ("{{SUBPAGENAME:A/b}} {{SUBPAGENAME:M:A/b}}", "b A/b"),
            ("{{m:small}} {{Small}}", "s [[:Mould:Small]]"),
            ("{{fr:A}} {{w:A}}", "{{fr:A}} ?"),
            (
                "{{#sum:1+1}} {{#SUM:1}} {{#if:1}}",
                "2 {{#SUM:1}} {{#if:1}}",
            ),
        ] {
            assert_eq!(expand(&folder, &[], text), shown);
        }
    }
}

#[test]
fn siteinfo_says_which_extensions_there_are() {
    let folder = with_siteinfo(json!({
        "functionhooks": ["expr", "ask"],
        "variables": ["visits"],
        "extensiontags": ["<nowiki>", "<quiz>"],
    }));
    assert_eq!(
        expand(&folder, &[], "{{#var:a}} {{#ask:a}} {{VISITS}}"),
        "{{#var:a}} ⟨unknown: extension⟩ ⟨unknown: extension⟩"
    );
    let pages =
        page("A", &format!("<quiz>{ERROR}</quiz>")) + &page("B", &format!("<math>{ERROR}</math>"));
    folder.write("w.xml", export("en", "", &pages));
    assert_eq!(folder.findings(&["w.xml"]), ["B:1 math-error"]);
}

#[test]
fn siteinfo_is_found_beside_its_own_dump() {
    const DUMP: &str = "xwiki-20260101-pages-articles.xml";
    let packed = |id: &str| {
        let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        write!(
            packer,
            "{}",
            json!({"general": {"sitename": "Found", "wikiid": id}})
        )
        .unwrap();
        packer.finish().unwrap()
    };
    for (name, id, shown) in [
        (
            "xwiki-20260101-pages-articles.xml.siteinfo.json",
            "xwiki",
            "Found",
        ),
        (
            "xwiki-20260101-siteinfo-namespaces.json.gz",
            "xwiki",
            "Found",
        ),
        ("siteinfo.json", "xwiki-mw_", "Found"),
        ("ywiki-20260101-siteinfo-namespaces.json.gz", "xwiki", "?"),
        ("siteinfo.json", "ywiki", "?"),
    ] {
        let folder = Folder::with(&[(DUMP, dump("en", "<dbname>xwiki</dbname>"))]);
        folder.write(name, packed(id));
        assert_eq!(expand(&folder, &[], "{{SITENAME}}"), shown, "{name}");
    }
}

#[test]
fn bad_siteinfo_stops_the_run_only_if_it_was_named() {
    let folder = Folder::with(&[
        ("w.xml", &*dump("en", "")),
        ("siteinfo.json", "{\"error\": 1}"),
    ]);
    folder
        .run(&["w.xml"])
        .exits(0)
        .complains("siteinfo.json: skipped");
    folder
        .run(&["w.xml", "--siteinfo", "siteinfo.json"])
        .exits(2)
        .complains("not the API's answer");
}

#[test]
fn wrong_settings_are_named() {
    for (setting, code, complaint) in [
        ("mediawiki = '1.35'", 2, "1.39 or later"),
        ("timezone = 'Berlin'", 2, "IANA"),
        ("[namespaces]\nForm = 0", 2, "above 0"),
        ("[namespace-aliases]\n'T:' = 'Template'", 2, "bare name"),
        (
            "[namespace-aliases]\nT = 'Tempalte'",
            0,
            "no such namespace",
        ),
    ] {
        let folder = Folder::with(&[("exprlint.toml", setting), ("A.wiki", "a")]);
        folder.run(&[]).exits(code).complains(complaint);
    }
}

#[test]
fn a_finding_names_the_key_of_a_default_that_it_hangs_on() {
    for (text, key, setting) in [
        (
            "{{#expr: {{CURRENTYEAR}} - 1}}",
            "translate-numerals",
            "true",
        ),
        (
            "{{#expr: {{formatnum:5}} - 1}}",
            "translate-numerals",
            "true",
        ),
        (
            "{{#expr: 1 / {{#expr: {{#timel:xNG}} - 3}} }}",
            "timezone",
            "'UTC'",
        ),
        ("{{#expr: {{PAGENAME:-5}} }}", "mediawiki", "1.43"),
    ] {
        let folder = Folder::with(&[("A.wiki", text)]);
        let run = || {
            folder
                .run(&["--language=hi", "--format=concise", "--now", NOW])
                .exits(1)
        };
        run().prints(&format!("set {key}"));
        folder.write("exprlint.toml", format!("{key} = {setting}"));
        assert!(!run().stdout.contains(&format!("set {key}")), "{text}");
    }
}

#[test]
fn what_hangs_on_an_unknown_language_is_unknown() {
    let folder = Folder::with(&[("w.xml", dump("qqz", ""))]);
    folder
        .run(&["w.xml"])
        .exits(0)
        .complains("\"qqz\" is not known");
    let text = "{{formatnum:1000}} {{CURRENTYEAR}} {{ns:10}} {{JAHR}} {{#time:xNY}} {{Two}}";
    assert_eq!(expand(&folder, &[], text), "? ? ? ? 2026 2");
    assert_eq!(
        expand(&folder, &["--language=de"], "{{formatnum:1000}}"),
        "1.000"
    );
}

#[test]
fn releases_differ() {
    let folder = Folder::with(&[("w.xml", dump("en", ""))]);
    let lossless = "{{formatnum:1.0E-5|LOSSLESS}} {{formatnum:1000|lossless}}";
    for (flags, text, shown) in [
        (
            &[][..],
            "{{#dir}} {{#bcp47}} {{#language}} {{#contentmodel}} {{#timef:}}",
            "ltr en English ? ?",
        ),
        (
            &["--mediawiki=1.39"],
            "{{#dir}}{{FULLPAGENAME:Media:12}}",
            "{{#dir}}",
        ),
        (&[], lossless, "? 1,000"),
        (&["--mediawiki=1.43"], lossless, "0 1,000"),
        (&["--mediawiki=1.45"], lossless, "1.0E-5 1,000"),
        (&[], "{{formatnum:1,000||R}}", "1,000"),
        (
            &["--mediawiki=1.45"],
            "{{formatnum:1,000||R}} {{formatnum:-1000|LOSSLESS|NOSEP}}",
            "1000 −1000",
        ),
    ] {
        assert_eq!(expand(&folder, flags, text), shown, "{flags:?}");
    }
    folder
        .run(&["eval", "--mediawiki=1.39", "ln 0"])
        .prints("ln: <= 0.");
}

#[test]
fn a_redirect_is_followed_by_the_exports_word() {
    let redirect = page("Template:Old", "#OURWORD [[T:Two]]").replace(
        "</title>",
        "</title><redirect title=\"Template:A &amp; b\" />",
    );
    let folder = Folder::with(&[(
        "w.xml",
        export("en", "", &(redirect + &page("Template:A &amp; b", "2"))),
    )]);
    assert_eq!(expand(&folder, &[], "{{Old}}"), "2");
}

#[test]
fn a_baseline_holds_when_settings_change_titles() {
    let folder = Folder::with(&[("Form/a.wiki", ERROR), ("T%3AB.wiki", ERROR)]);
    folder.write("w.xml", export("en", "", &page("T:C", ERROR)));
    folder.run(&["--write-baseline", "known.json"]).exits(0);
    folder.write(
        "exprlint.toml",
        "[namespaces]\nForm = 106\n[namespace-aliases]\nT = 'Template'",
    );
    folder
        .run(&["--list-pages"])
        .prints("Form:A")
        .prints("Template:B");
    folder.run(&[]).exits(1);
    folder.run(&["--baseline", "known.json"]).exits(0);
}

#[test]
fn an_article_that_an_alias_hides_replaces_no_template() {
    let article = page("TM:Two", "older").replace("</title>", "</title><ns>0</ns>");
    let pages = page("Template:Two", "2") + &article;
    let folder = Folder::with(&[("w.xml", export("en", "<dbname>enwiki</dbname>", &pages))]);
    assert_eq!(expand(&folder, &[], "{{Two}} {{TM:Two}}"), "2 2");
}
