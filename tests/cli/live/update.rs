//! `fetch --update`.

use super::server::{Reply, Server};
use super::shire;
use crate::support::{Folder, Run, export};

fn fetch(folder: &Folder, server: &Server, flags: &[&str]) -> Run {
    folder.run(&[&["fetch", &server.url("/"), "-o"], flags].concat())
}

/// The titles of each request for texts, since the last time.
fn texts_asked(server: &Server) -> Vec<String> {
    let requests = server.requests().into_iter();
    let for_texts = requests.filter(|request| request.get("prop") == "revisions");
    for_texts
        .map(|request| request.get("titles").into())
        .collect()
}

#[test]
fn only_what_has_changed_is_fetched() {
    let (server, wiki) = shire()
        .and_towns(120, "a\n<b> & \t\n")
        .serve_shared(|_, _| None);
    let folder = Folder::empty();
    fetch(&folder, &server, &["wiki.xml", "--update"]).exits(0);
    let mut changed = wiki.lock().unwrap();
    changed.pages.remove("Town 007");
    changed.pages.extend(
        [("Bree", "Edited"), ("New", "Added")].map(|(title, text)| (title.into(), text.into())),
    );
    drop(changed);
    server.requests();

    fetch(&folder, &server, &["wiki.xml", "--update"]).exits(0);
    assert_eq!(texts_asked(&server), ["Bree|New"]);
    fetch(&folder, &server, &["fresh.xml"]).exits(0);
    assert_eq!(folder.read("wiki.xml"), folder.read("fresh.xml"));
}

#[test]
fn a_fetch_that_was_cut_short_goes_on() {
    let mut has_failed = false;
    let server = shire().and_towns(120, "Text").serve_except(move |request| {
        let is_due = request.get("gcontinue") == "100" && !std::mem::replace(&mut has_failed, true);
        is_due.then(|| Reply::new(403, ""))
    });
    let folder = Folder::empty();
    fetch(&folder, &server, &["wiki.xml"])
        .exits(2)
        .complains("--update goes on");
    let journal = folder.read("wiki.xml.unfinished.jsonl");
    folder.write("wiki.xml.unfinished.jsonl", &journal[..journal.len() - 9]);
    server.requests();

    fetch(&folder, &server, &["wiki.xml", "--update"]).exits(0);
    assert_eq!(
        Vec::from_iter(texts_asked(&server).iter().map(|it| it.split('|').count())),
        [22, 1]
    );
    assert_eq!(folder.names(), ["wiki.xml", "wiki.xml.siteinfo.json"]);
    fetch(&folder, &server, &["fresh.xml"]).exits(0);
    assert_eq!(folder.read("wiki.xml"), folder.read("fresh.xml"));
}

#[test]
fn another_file_is_not_taken_for_the_export() {
    let other = export(&[("A", "a")]).replacen(
        "<page>",
        "<siteinfo><dbname>other</dbname></siteinfo><page>",
        1,
    );
    let (server, folder) = (
        shire().serve(),
        Folder::with(&[("notes.xml", "Notes"), ("other.xml", &other)]),
    );
    fetch(&folder, &server, &["notes.xml", "--update"])
        .exits(2)
        .complains("is no export");
    fetch(&folder, &server, &["other.xml", "--update"])
        .exits(2)
        .complains("the export is of \"other\"");
    fetch(&folder, &server, &["-", "--update"])
        .exits(2)
        .complains("need a file");
    assert_eq!(
        [folder.read("notes.xml"), folder.read("other.xml")],
        ["Notes", &other]
    );
}
