//! Modules and other pages that are not wikitext.

use super::*;

/// Each file, with the page that it is.
const FILES: [(&str, Option<&str>); 10] = [
    ("Template/A.wiki", Some("Template:A")),
    ("Module/Count.lua", Some("Module:Count")),
    ("Module/Count/data.json", Some("Module:Count/data.json")),
    ("Module/Count!more.LUA", Some("Module:Count/more")),
    ("Module:Named%2Fa.lua", Some("Module:Named/a")),
    ("Module:Named/b.lua", Some("Module:Named/b")),
    ("modules/small.lua", Some("Module:Small")),
    ("tools/modules/build.lua", None),
    ("Template/Data.json", None),
    ("script.lua", None),
];

/// It looks like JSON, so that it would be refused as a page of any other kind.
fn content(path: &str) -> String {
    format!("{{\"path\": \"{path}\"}}")
}

#[track_caller]
fn assert_holds_the_files(corpus: &Corpus) {
    let wiki = &corpus.wikis[0];
    for (path, name) in FILES
        .iter()
        .filter_map(|(path, name)| Some((path, (*name)?)))
    {
        assert_eq!(text_of(wiki, name), Some(content(path)), "{name}");
    }
    assert_eq!(wiki.list().len(), 7);
    assert_eq!(visited_names(wiki), ["Template:A"]);
}

#[test]
fn lua_and_json_files_among_modules_are_pages() {
    let folder = Folder::with(&FILES.map(|(path, _)| (path, content(path))));
    assert_holds_the_files(&folder.read(""));
}

#[test]
fn modules_are_read_from_archives() {
    let mut archive = tar::Builder::new(Vec::new());
    for (path, _) in FILES {
        let (mut header, text) = (tar::Header::new_gnu(), content(path));
        header.set_size(text.len() as u64);
        archive
            .append_data(&mut header, format!("wiki/{path}"), text.as_bytes())
            .unwrap();
    }
    let folder = Folder::with(&[("wiki.tar", archive.into_inner().unwrap())]);
    assert_holds_the_files(&folder.read("wiki.tar"));
}

#[test]
fn pages_that_are_not_wikitext_have_their_text() {
    let names = [
        "Module:A",
        "Module:A/b.json",
        "Template:A/styles.css",
        "User:A/common.js",
    ];
    let stated = page("Data", "Data").replace("<revision>", "<revision><model>json</model>");
    let pages = names.map(|name| page(name, name)).concat() + &stated;
    let folder = Folder::with(&[
        ("wiki.xml", &*export("wiki", &pages)),
        ("more/Module/B.lua", "Module:B"),
    ]);
    let (paths, templates) = ([folder.path("wiki.xml")], [folder.path("more")]);
    let corpus = read(&Request {
        templates: &templates,
        ..request(&paths)
    });
    let wiki = &corpus.wikis[0];
    for name in names.into_iter().chain(["Data", "Module:B"]) {
        let page = wiki
            .page(&wiki.site().title(name, namespace::MAIN).unwrap())
            .unwrap();
        assert_eq!((&*page.text, page.is_wikitext), (name, false));
    }
}
