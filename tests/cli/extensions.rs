//! Random nests of the extensions' functions, with what MediaWiki 1.43 made of them.

use serde_json::Value;

use crate::support::{Folder, in_checkout};

#[test]
fn results_recorded_from_mediawiki() {
    let rows = include_str!("../data/extensions.jsonl").lines();
    let rows: Vec<(String, String, Option<String>)> =
        rows.map(|row| serde_json::from_str(row).unwrap()).collect();
    let files: Vec<_> = rows
        .iter()
        .map(|(title, text, _)| (title.replace(':', "/") + ".wiki", text))
        .collect();
    let folder = Folder::with(
        &files
            .iter()
            .map(|(file, text)| (&**file, &***text))
            .collect::<Vec<_>>(),
    );
    let run = in_checkout(&[
        "expand",
        "--whole-wiki",
        "--pages",
        folder.path("").to_str().unwrap(),
    ])
    .exits(0);
    let lines: Vec<Value> = run
        .stdout
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert_eq!(lines.len(), rows.len());
    for (title, text, expected) in rows.iter().filter(|row| row.2.is_some()) {
        let line = lines.iter().find(|line| line["title"] == **title).unwrap();
        assert_eq!(line["output"].as_str(), expected.as_deref(), "{text}");
        assert_eq!(line["undecided"], serde_json::json!([]), "{text}");
    }
}
