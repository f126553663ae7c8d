//! The reports for editors: `html` and `wikitext`.

use regex::Regex;

use crate::support::{ERROR, Folder, WARNING, export, in_checkout};

const HOSTILE: &str = "</code></nowiki><script>alert(1)</script>[[Category:A]]~~~~\u{202E}";

fn report(dump: &str, format: &str) -> String {
    let run = Folder::empty().pipe(dump, &["-", "--format", format]);
    assert!(run.stderr.is_empty(), "{run:#?}");
    run.stdout
}

fn with_header(header: &str, pages: &[(&str, &str)]) -> String {
    export(pages).replace("</siteinfo>", &format!("{header}</siteinfo>"))
}

fn captured(pattern: &str, text: &str) -> Vec<String> {
    let found = Regex::new(pattern).unwrap();
    let found = found.captures_iter(text);
    found.map(|groups| groups[1].to_owned()).collect()
}

fn hostile_dump() -> String {
    let text = format!("{{{{#expr: 1,234,567}}}}{HOSTILE}\n{{{{#expr: 1 {HOSTILE} }}}}");
    let title = "&lt;script>\"]][[Category:B]]~~~~";
    let header = "<sitename>&lt;/title>&lt;script></sitename><base>javascript://a/wiki/B</base>";
    with_header(header, &[(title, &text), ("Category:C", ERROR)])
}

#[test]
fn html_shows_each_finding_with_its_fix() {
    let run = in_checkout(&["samples/wiki.xml", "--format", "html"]).exits(1);
    let json = in_checkout(&["samples/wiki.xml", "--format", "json"]);
    let (findings, pages) = (json.findings(), &json.value()["summary"]["pages"]);
    assert_eq!(run.stdout.matches("<article ").count(), findings.len());
    for target in captured("href=\"#([^\"]+)\"", &run.stdout) {
        assert!(
            run.stdout.contains(&format!(" id=\"{target}\"")),
            "{target}"
        );
    }
    run.prints("| population = <mark>1,234,567</mark>")
        .prints("<ins>population = <mark>1234567</mark></ins>")
        .prints("<dt>Readers see</dt>\n<dd><samp>-0</samp>")
        .prints(&format!("<dt>Pages read</dt><dd>{pages}</dd>"));
}

#[test]
fn html_links_to_the_wiki_and_loads_nothing() {
    let header = "<base>https://wiki.example/wiki/Main_Page</base>";
    let html = report(&with_header(header, &[("R&amp;D?", ERROR)]), "html");
    let mut addresses = captured("(?:href|src|url)[=(]\"?([^\"#][^\"]*)", &html);
    addresses.sort();
    let page = "https://wiki.example/wiki/R%26D%3F";
    assert_eq!(addresses, ["data:,", page, &format!("{page}?action=edit")]);
    assert!(html.contains("content=\"default-src 'none';"));
}

#[test]
fn each_wiki_has_its_own_links() {
    let dump = |name: &str| {
        let header = format!("<base>https://{name}.example/wiki/Main_Page</base>");
        with_header(&header, &[(name, ERROR)]).replace(">wiki<", &format!(">{name}<"))
    };
    let folder = Folder::with(&[("z.xml", dump("A")), ("y.xml", dump("B"))]);
    let html = folder.run(&["z.xml", "y.xml", "--format=html"]).stdout;
    assert_eq!(
        captured("href=\"https://([^\"]*)\\?action", &html),
        ["B.example/wiki/B", "A.example/wiki/A"]
    );
}

#[test]
fn page_text_stays_text_in_html() {
    let html = report(&hostile_dump(), "html");
    assert!(html.contains("&#60;script&#62;alert(1)"));
    for once in ["<script", "</script", "</title"] {
        assert_eq!(html.matches(once).count(), 1, "{once}");
    }
    assert!(!html.contains("javascript:") && !html.contains('\u{202E}'));
}

#[test]
fn page_text_stays_text_in_wikitext() {
    let wikitext = report(&hostile_dump(), "wikitext");
    assert!(wikitext.contains("~~~~") && wikitext.contains("[[Category:B]]"));
    let inert = Regex::new("<nowiki>[^<\n]*</nowiki>").unwrap();
    let live = inert.replace_all(&wikitext, "");
    assert_eq!(
        captured(r"\[\[(.*?)\]\]", &live),
        [":Category:C", "Special:EditPage/Category:C|edit"]
    );
    for markup in ["{{", "~", "script", "nowiki"] {
        assert!(!live.contains(markup), "{markup} in {live}");
    }
}

#[test]
fn the_most_urgent_page_comes_first() {
    let dump = export(&[
        ("A", WARNING),
        ("B", &format!("{WARNING}\n{ERROR}")),
        ("C", "{{Wide}}"),
        ("D", "{{Wide}}"),
        (
            "Template:Wide",
            &format!("<includeonly>{ERROR}</includeonly>"),
        ),
    ]);
    let order = ["Template:Wide", "B", "B", "A"];
    assert_eq!(captured("<h3><bdi>(.*?)<", &report(&dump, "html")), order);
    let wikitext = report(&dump, "wikitext");
    assert_eq!(captured(r"\|-\n\| \[\[:(.*?)\]\]", &wikitext), order);
    assert!(wikitext.contains("class=\"wikitable sortable\""));
}

#[test]
fn neither_looks_clean_where_input_was_not_read() {
    let folder = Folder::with(&[("A.wiki", "text")]);
    for format in ["--format=html", "--format=wikitext"] {
        folder.run(&[format]).exits(0).prints("No findings.");
        let run = folder.run(&[format, "A.wiki", "absent.xml"]).exits(2);
        run.prints("could not be read whole").prints("absent.xml");
    }
}

#[test]
fn a_worklist_fits_on_a_page_of_a_wiki() {
    let line = format!("{ERROR}{}\n", "&".repeat(60));
    let folder = Folder::with(&[("A.wiki", line.repeat(5_000))]);
    let run = folder.run(&["--format=wikitext"]);
    assert!(run.stdout.len() < 2 << 20 && run.stdout.ends_with("\n|}\n"));
    let caveat = "of 5,000 findings fit on a page";
    run.prints(caveat).complains(caveat);
}
