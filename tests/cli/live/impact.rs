//! `impact` against a live wiki.

use super::wiki::Wiki;
use crate::impact::listed;
use crate::support::Folder;

#[test]
fn only_the_callers_of_the_edited_pages_are_read() {
    let pages = [
        ("Bree", "{{Share|4}}"),
        (
            "Template:Share",
            "<includeonly>{{#expr: {{Old}} / {{{1}}} }}</includeonly>",
        ),
        ("Template:Old", "8"),
        ("Template:New", "12"),
    ];
    let server = Wiki::with(&pages).and_towns(200, "{{#expr: 1}}").serve();
    let folder = Folder::with(&[
        ("Template/Share.wiki", &*pages[1].1.replace("Old", "New")),
        ("Template/Old.wiki", "8"),
    ]);
    let run = folder
        .json(&["impact", &server.url(""), "Template"])
        .exits(0);
    assert_eq!(listed(&run), ["Bree changed: 2 > 3"]);
    assert_eq!(run.value()["edited"], serde_json::json!(["Template:Share"]));
    let requests = server.requests();
    assert!(
        requests
            .iter()
            .all(|request| request.get("generator") != "allpages")
    );
    assert!(requests.len() < 15, "{}", requests.len());
}
