//! Which pages make up a wiki, and which of them are linted.

use std::sync::atomic::{AtomicU64, Ordering};

use super::*;

#[test]
fn shards_are_one_wiki_and_the_newer_page_wins() {
    let corpus = Folder::with(&[
        (
            "1.xml",
            export(
                "wiki",
                &[dated_page("A", 2021, "new"), dated_page("B", 2001, "old")].concat(),
            ),
        ),
        (
            "2.xml",
            [dated_page("A", 2001, "old"), dated_page("b", 2021, "new")].concat(),
        ),
        ("wiki-md5sums.txt", "0f 1.xml".into()),
    ])
    .read("");
    assert_eq!((corpus.wikis.len(), corpus.files, corpus.pages), (1, 2, 4));
    assert_eq!(
        visited(&corpus.wikis[0])
            .iter()
            .map(|page| &page.text)
            .collect::<Vec<_>>(),
        ["new", "new"]
    );
    assert_eq!(
        corpus.wikis[0]
            .list()
            .iter()
            .map(|(_, name)| name)
            .collect::<Vec<_>>(),
        ["A", "b"]
    );
}

#[test]
fn wikis_share_only_the_templates_given_as_such() {
    let folder = Folder::with(&[
        (
            "dumps/a.xml",
            export(
                "a",
                &[
                    page("Template:Own", "a"),
                    dated_page("Template:Both", 2001, "linted"),
                ]
                .concat(),
            ),
        ),
        ("dumps/b.xml", export("b", &page("B", "b"))),
        ("common.xml", export("c", &page("Template:Both", "common"))),
    ]);
    let corpus = read(&Request {
        templates: &[folder.path("common.xml")],
        ..request(&[folder.path("dumps")])
    });
    let [a, b] = &corpus.wikis[..] else {
        panic!("{} wikis", corpus.wikis.len())
    };
    assert_eq!(
        [a, b].map(|wiki| text_of(wiki, "Template:Own")),
        [Some("a".into()), None]
    );
    assert_eq!(
        [a, b].map(|wiki| text_of(wiki, "Template:Both").unwrap()),
        ["linted", "common"]
    );
    assert_eq!((visited_names(b), corpus.pages), (vec!["B".into()], 3));
    assert_eq!(
        a.template_titles()
            .iter()
            .map(|title| &title.text)
            .collect::<Vec<_>>(),
        ["Both", "Own"]
    );
}

#[test]
fn changed_files_are_linted_with_the_rest_of_their_repository() {
    let folder = Folder::with(&[
        ("Guide/Intro.wiki", "a"),
        ("Template/A.wiki", "b"),
        ("Template/B/doc.wiki", "c"),
    ]);
    let paths = [
        "Guide/Intro.wiki",
        "Template/B/doc.wiki",
        "Template/../Guide/Intro.wiki",
    ]
    .map(|name| folder.path(name));
    let corpus = read(&Request {
        templates: &[folder.path("")],
        ..request(&paths)
    });
    assert_eq!((corpus.pages, &corpus.warnings), (2, &vec![]));
    assert_eq!(
        visited_names(&corpus.wikis[0]),
        ["Guide/Intro", "Template:B/doc"]
    );
    assert_eq!(
        text_of(&corpus.wikis[0], "Template:A").as_deref(),
        Some("b")
    );
}

#[test]
fn a_single_file_gets_its_title() {
    let folder = Folder::with(&[
        ("wiki/A/B.wiki", ""),
        ("wiki/help/C.wiki", ""),
        ("wiki/Template/D/e.wiki", ""),
    ]);
    let name = |file, root| {
        visited_names(
            &read(&Request {
                root,
                ..request(&[folder.path(file)])
            })
            .wikis[0],
        )
        .concat()
    };
    let root = folder.path("");
    assert_eq!(
        [
            name("wiki/A/B.wiki", None),
            name("wiki/A/B.wiki", Some(&root))
        ],
        ["B", "Wiki/A/B"]
    );
    assert_eq!(
        [
            name("wiki/help/C.wiki", None),
            name("wiki/help/C.wiki", Some(&root))
        ],
        ["Help:C", "Help:C"]
    );
    assert_eq!(
        [
            name("wiki/Template/D/e.wiki", None),
            name("wiki/Template/D", None)
        ],
        ["Template:D/e", "Template:D/e"]
    );
}

#[test]
fn two_files_with_one_title_are_named() {
    let corpus = Folder::with(&[("Template/A.wiki", "one"), ("Template:A.mw", "other")]).read("");
    assert_eq!(visited(&corpus.wikis[0]).len(), 1);
    assert!(
        corpus.warnings[0]
            .message
            .contains("is also \"Template:A\""),
        "{:?}",
        corpus.warnings
    );
}

#[test]
fn an_excluded_file_serves_expansion_only() {
    let folder = Folder::with(&[
        ("Template/A.wiki", "a"),
        ("broken.xml", "<mediawiki><page>"),
    ]);
    let corpus = read(&Request {
        excludes_path: &|_| true,
        ..request(&[folder.path("")])
    });
    assert_eq!(
        (
            corpus.pages,
            &corpus.errors,
            visited(&corpus.wikis[0]).len()
        ),
        (0, &vec![], 0)
    );
    assert_eq!(
        text_of(&corpus.wikis[0], "Template:A").as_deref(),
        Some("a")
    );
}

#[test]
fn a_page_that_is_not_kept_still_counts_and_supersedes() {
    let pages = [
        dated_page("A", 2001, "#expr"),
        page("A", "mended"),
        page("B", "#expr").replace('#', "&#35;"),
    ];
    let folder = Folder::with(&[("wiki.xml", pages.concat()), ("C.wiki", "none".into())]);
    let keep = |text: &RawText| text.bytes.starts_with(b"#expr");
    let corpus = read(&Request {
        keep: Some(&keep),
        ..request(&[folder.path("")])
    });
    assert_eq!(
        (corpus.pages, visited_names(&corpus.wikis[0])),
        (4, vec!["B".into()])
    );
}

#[test]
fn only_wikitext_is_visited() {
    let modelled =
        |title, model| page(title, "").replace("<text", &format!("<model>{model}</model><text"));
    let by_name = [
        "Module:A",
        "Module:A/doc",
        "Template:A/styles.css",
        "Node.js",
    ]
    .map(|title| page(title, ""))
    .concat();
    let corpus = Folder::with(&[(
        "a.xml",
        by_name + &modelled("Data", "json") + &modelled("User:A.js", "wikitext"),
    )])
    .read("");
    assert_eq!(
        (corpus.pages, visited_names(&corpus.wikis[0]).join(" ")),
        (6, "Node.js User:A.js Module:A/doc".into())
    );
}

#[test]
fn the_language_comes_from_the_input_then_the_request_then_the_names() {
    let folder = Folder::with(&[
        (
            "stated.xml",
            export("", &page("A", "")).replace("<mediawiki>", "<mediawiki xml:lang=\"el\">"),
        ),
        ("named/Vorlage:A.mw", String::new()),
        ("plain/Template/A.wiki", String::new()),
        ("plain/Portal:B.wiki", String::new()),
    ]);
    let language = |name, code: Option<&str>| {
        let corpus = read(&Request {
            site: &SiteSettings {
                language: code.and_then(Language::find),
                ..SiteSettings::default()
            },
            ..request(&[folder.path(name)])
        });
        format!("{:?}", corpus.wikis[0].site().language)
    };
    let found = [
        language("stated.xml", Some("fr")),
        language("named", Some("fr")),
        language("named", None),
        language("plain", None),
    ];
    assert_eq!(found, ["el", "fr", "de", "en"]);
}

#[test]
fn ignored_files_are_skipped() {
    let folder = Folder::with(&[
        (".git/info/exclude", "Scratch.wiki"),
        (".gitignore", "build/\n*.mw"),
        ("wiki/.gitignore", "!Kept.mw"),
        ("wiki/Kept.mw", ""),
        ("wiki/Lost.mw", ""),
        ("wiki/Scratch.wiki", ""),
        ("wiki/build/A.wiki", ""),
    ]);
    #[cfg(unix)]
    std::os::unix::fs::symlink(folder.path("wiki"), folder.path("wiki/loop")).unwrap();
    let corpus = folder.read("wiki");
    assert_eq!(
        (visited_names(&corpus.wikis[0]), &corpus.errors),
        (vec!["Kept".into()], &vec![])
    );
}

#[test]
fn bad_input_is_named_and_the_rest_is_read() {
    let folder = Folder::with(&[
        ("A.wiki", "a"),
        ("404.xml.bz2", "<html>Not found</html>"),
        ("empty.xml", ""),
        ("none/README.md", ""),
    ]);
    let paths = ["missing.xml", "404.xml.bz2", "empty.xml", "A.wiki"].map(|name| folder.path(name));
    let corpus = read(&request(&paths));
    assert_eq!(
        corpus
            .errors
            .iter()
            .map(|error| PathBuf::from(&error.path))
            .collect::<Vec<_>>(),
        paths[..3]
    );
    assert_eq!(corpus.pages, 1);
    assert!(
        folder.read("none").errors[0]
            .message
            .contains("no wiki pages")
    );
}

#[test]
fn an_oversized_page_exists_without_its_text() {
    let huge = "a".repeat(MAX_PAGE_BYTES + 1);
    let folder = Folder::with(&[
        ("A.wiki", huge.clone()),
        ("b.xml", page("B", &huge) + &page("C", "c")),
    ]);
    let corpus = folder.read("");
    let wiki = &corpus.wikis[0];
    assert_eq!(wiki.census().oversized, ["A", "B"]);
    assert_eq!(
        (corpus.pages, corpus.warnings.len(), visited_names(wiki)),
        (3, 2, vec!["C".into()])
    );
    assert!(wiki.exists(&wiki.site().title("B", 0).unwrap()) && text_of(wiki, "B").is_none());
}

#[derive(Default)]
struct Totals([AtomicU64; 3]);

impl Progress for Totals {
    fn start(&self, total_bytes: Option<u64>) {
        self.0[0].store(total_bytes.unwrap(), Ordering::Relaxed);
    }

    fn advance(&self, input_bytes: u64, pages: u64) {
        self.0[1].fetch_add(input_bytes, Ordering::Relaxed);
        self.0[2].fetch_add(pages, Ordering::Relaxed);
    }
}

#[test]
fn a_large_export_is_read_in_place_and_alike_on_any_number_of_threads() {
    let text = |number: u64| format!("{number} é").repeat(number as usize % 30);
    let xml = "\u{FEFF}".to_owned()
        + &export(
            "",
            &(0..20_000)
                .map(|number| page(&format!("P{number}"), &text(number)))
                .collect::<String>(),
        );
    let folder = Folder::with(&[("wiki.xml", &xml)]);
    for threads in [1, 2, 7] {
        let (pool, totals) = (
            rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap(),
            Totals::default(),
        );
        let corpus = pool.install(|| {
            read(&Request {
                progress: &totals,
                ..request(&[folder.path("")])
            })
        });
        assert_eq!(
            totals.0.map(AtomicU64::into_inner),
            [xml.len() as u64, xml.len() as u64, 20_000]
        );
        let wiki = &corpus.wikis[0];
        assert!(
            wiki.list()
                .into_iter()
                .map(|(_, name)| name)
                .eq((0..20_000).map(|number| format!("P{number}")))
        );
        let pages = pool.install(|| visited(wiki));
        assert!(
            pages.len() == 20_000
                && pages
                    .iter()
                    .all(|page| page.text == text(page.name[1..].parse().unwrap()))
        );
        assert_eq!(
            wiki.file_position(&wiki.site().title("P19999", 0).unwrap(), 0),
            Some((6 + 6 * 19_999, 28))
        );
    }
    let corpus = folder.read("");
    fs::write(folder.path("wiki.xml"), "changed").unwrap();
    corpus.wikis[0].visit(None, |_| true, || (), |(), _| {}, drop, &Silent);
    let errors = corpus.wikis[0].take_read_errors();
    assert!(matches!(&errors[..], [error] if error.message.contains("changed")));
}
