//! `exprlint fetch`.

use super::server::Reply;
use super::wiki::{API, Wiki};
use super::{IN_HELP, IN_TEMPLATE, shire};
use crate::support::{ERROR, Folder};

#[test]
fn the_export_is_compressed_as_its_ending_says() {
    let (server, folder) = (shire().serve(), Folder::empty());
    for (name, start) in [
        ("a.xml", &b"<mediawiki"[..]),
        ("a.xml.gz", b"\x1F\x8B"),
        ("a.xml.bz2", b"BZh"),
        ("a.xml.xz", b"\xFD7zXZ"),
        ("a.xml.zst", b"\x28\xB5\x2F\xFD"),
    ] {
        folder
            .run(&["fetch", &server.url("/"), "-o", name])
            .exits(0)
            .complains("saved 3 pages");
        assert!(
            std::fs::read(folder.path(name)).unwrap().starts_with(start),
            "{name}"
        );
        assert!(
            folder
                .read(&format!("{name}.siteinfo.json"))
                .contains("namespacealiases")
        );
        assert_eq!(folder.findings(&[name]), [IN_HELP, IN_TEMPLATE]);
    }
}

#[test]
fn a_page_comes_with_all_that_it_needs_and_the_wikis_digits() {
    let pages = [
        ("A", "{{Outer}} {{formatnum:12}}"),
        ("B", "unrelated"),
        ("Template:Outer", "{{T:Inner}}"),
        ("Template:Inner", "<&>"),
    ];
    let (server, folder) = (
        Wiki {
            language: "bn",
            ..Wiki::with(&pages)
        }
        .serve(),
        Folder::empty(),
    );
    folder
        .run(&["fetch", &server.url("/wiki/A"), "-o", "a.xml"])
        .exits(0)
        .complains("saved 3 pages");
    let expanded = folder.run(&["expand", "-q", "--templates", "a.xml", "{{:A}}"]);
    assert_eq!(expanded.stdout, "<&> 12\n");
    let piped = folder
        .run(&["fetch", &server.url("/wiki/A"), "-o", "-"])
        .exits(0);
    assert_eq!(piped.stdout, folder.read("a.xml"));
    assert_eq!(folder.names(), ["a.xml", "a.xml.siteinfo.json"]);
}

#[test]
fn a_failure_leaves_earlier_files_as_they_were() {
    let broken = shire().serve_except(|request| {
        (request.get("gapnamespace") == "12").then(|| Reply::error("blocked"))
    });
    let folder = Folder::with(&[
        ("a.xml", "old"),
        ("a.xml.siteinfo.json", "old"),
        ("b.xml", "old"),
        ("b.xml.siteinfo.json/in the way", ""),
    ]);
    let names = folder.names();
    folder
        .run(&["fetch", &broken.url(API), "-o", "a.xml"])
        .exits(2)
        .complains("a.xml was not written");
    folder
        .run(&["fetch", &shire().serve().url(API), "-o", "b.xml"])
        .exits(2)
        .complains("cannot write");
    assert_eq!(
        ["a.xml", "a.xml.siteinfo.json", "b.xml"].map(|name| folder.read(name)),
        ["old"; 3]
    );
    assert_eq!(folder.names(), names);
}

#[test]
fn what_cannot_work_fails_before_any_request() {
    let (server, folder) = (shire().serve(), Folder::empty());
    let api = server.url(API);
    for (address, file, complaint) in [
        (&*api, "a.xml.7z", "cannot write the archive"),
        (&api, "no/a.xml", "its folder does not exist"),
        (&api, ".", "it is a folder"),
        ("dump.xml", "a.xml", "is no address"),
    ] {
        folder
            .run(&["fetch", address, "-o", file])
            .exits(2)
            .complains(complaint);
    }
    assert!(server.requests().is_empty());
}

#[test]
fn a_folder_named_fetch_still_lints() {
    let (server, folder) = (shire().serve(), Folder::with(&[("fetch/A.wiki", ERROR)]));
    folder.run(&["fetch"]).exits(1).prints("--> fetch/A.wiki");
    assert_eq!(
        folder.findings(&["fetch", "--templates", &server.url(API)]),
        ["A:1 math-error"]
    );
    folder.run(&["fetch", "-o", "report.txt"]).exits(1);
    folder
        .run(&["fetch", &server.url(API), "-o", "a.xml"])
        .exits(0)
        .complains("saved 3 pages");
    folder
        .run(&["fetch", "--help"])
        .prints("Usage: exprlint fetch");
}
