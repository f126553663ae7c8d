//! `exprlint impact`.

mod changes;
mod modules;
mod property;
mod reports;
mod repository;

use serde_json::Value;

use crate::support::{Folder, Run, export};

/// A folder with `dump.xml`, and the edited pages below `edits`.
fn edited(pages: &[(&str, &str)], files: &[(&str, &str)]) -> Folder {
    let folder = Folder::with(&[("dump.xml", export(pages))]);
    for (name, text) in files {
        folder.write(&format!("edits/{name}"), text);
    }
    folder
}

fn against_dump(pages: &[(&str, &str)], files: &[(&str, &str)]) -> Run {
    edited(pages, files).json(&["impact", "dump.xml", "edits"])
}

fn template(text: &str) -> String {
    format!("<includeonly>{text}</includeonly>")
}

/// Each as "page change: before > after, …".
#[track_caller]
pub fn listed(run: &Run) -> Vec<String> {
    assert!(run.code < 2, "{run:#?}");
    brief(&run.value()["pages"], "page")
}

fn brief(changes: &Value, key: &str) -> Vec<String> {
    let text = |value: &Value| value.as_str().unwrap_or("?").to_owned();
    let described = |page: &Value| {
        let calculations = page["calculations"].as_array().unwrap().iter();
        let sides =
            calculations.map(|it| format!("{} > {}", text(&it["before"]), text(&it["after"])));
        let sides = Vec::from_iter(sides).join(", ");
        format!("{} {}: {sides}", text(&page[key]), text(&page["change"]))
    };
    changes.as_array().unwrap().iter().map(described).collect()
}
