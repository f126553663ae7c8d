//! Asks exprlint, through its command line.

use std::collections::BTreeSet;

use assert_cmd::Command;
use serde_json::Value;

use crate::mediawiki::{PHP_VERSION, VERSION};
use crate::wiki::{NOW, Page, Wiki};

fn run(arguments: &[&str], wiki: &Wiki, input: &str) -> String {
    // All that lies beside the configuration serves as templates.
    let folder = tempfile::tempdir().unwrap();
    let config = folder.path().join("exprlint.toml");
    std::fs::write(&config, toml::to_string(&wiki.settings).unwrap()).unwrap();
    let run = Command::new(env!("CARGO_BIN_EXE_exprlint"))
        .args(arguments)
        .arg(&wiki.path)
        .arg("--config")
        .arg(config)
        .args([
            "--whole-wiki",
            "--now",
            NOW,
            "--mediawiki",
            &VERSION,
            "--php",
            &PHP_VERSION,
            "--language",
            wiki.language,
        ])
        .write_stdin(input)
        .output()
        .unwrap();
    assert!(
        matches!(run.status.code(), Some(0 | 1)),
        "on {input:?}: {}",
        String::from_utf8_lossy(&run.stderr)
    );
    String::from_utf8(run.stdout).unwrap()
}

pub fn expand(wiki: &Wiki, case: &Page) -> String {
    let output = run(
        &["expand", "--quiet", "--title", &case.title, "--templates"],
        wiki,
        &case.text,
    );
    output.strip_suffix('\n').unwrap().into()
}

/// Many cases in one run. They must share a title, and close all that they open.
pub fn expand_together(wiki: &Wiki, cases: &[Page]) -> Vec<String> {
    const SEPARATOR: &str = "¶";
    let expand_batch = |batch: &[Page]| {
        let texts: Vec<&str> = batch.iter().map(|case| case.text.as_str()).collect();
        let output = expand(wiki, &Page::new(&batch[0].title, texts.join(SEPARATOR)));
        let outputs: Vec<String> = output.split(SEPARATOR).map(String::from).collect();
        assert_eq!(outputs.len(), batch.len());
        outputs
    };
    cases.chunks(2000).flat_map(expand_batch).collect()
}

pub fn is_decided(output: &str) -> bool {
    !output.contains("⟨unknown")
}

/// Text as `exprlint expand` would print it.
pub fn as_printed(text: &str) -> String {
    let picture = |character| match character {
        '\n' => character,
        '\t' => ' ',
        '\0'..' ' => char::from_u32(0x2400 + u32::from(character)).unwrap(),
        '\x7F' => '\u{2421}',
        _ => character,
    };
    text.chars().map(picture).collect()
}

/// The pages that are listed under an observed error of a calculation.
pub fn broken_pages(wiki: &Wiki) -> BTreeSet<String> {
    let report: Value =
        serde_json::from_str(&run(&["--format", "json", "--max-pages", "0"], wiki, "")).unwrap();
    // A malformed call shows as its own source, and not as a message.
    let is_shown_error = |finding: &&Value| {
        finding["category"] == "error"
            && finding["certainty"] == "observed"
            && finding["rule"] != "malformed-call"
    };
    let findings = report["findings"]
        .as_array()
        .unwrap()
        .iter()
        .filter(is_shown_error);
    let titles = findings.flat_map(|finding| finding["affected_pages"].as_array().unwrap());
    titles.map(|title| title.as_str().unwrap().into()).collect()
}
