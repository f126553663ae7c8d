//! A file of known findings, which later runs leave out.

use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, bail};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::finding::Finding;
use crate::report::write_json;

const VERSION: u64 = 1;

/// Only the fingerprint is matched. The rest is for whoever reads the file.
#[derive(Serialize, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    page: String,
    rule: String,
    text: String,
    fingerprint: String,
}

#[derive(Deserialize)]
pub(super) struct Baseline {
    findings: Vec<Entry>,
}

impl Baseline {
    pub fn read(path: &Path) -> anyhow::Result<Self> {
        let attempt = || {
            let bytes = match std::fs::read(path) {
                Err(error) if error.kind() == io::ErrorKind::NotFound => {
                    bail!("there is no such file; write it with --write-baseline")
                }
                read => read?,
            };
            let json: serde_json::Value = serde_json::from_str(&without_trailing_commas(
                &encoding_rs::UTF_8.decode(&bytes).0,
            ))?;
            match json["version"].as_u64() {
                Some(VERSION) => Ok(serde_json::from_value(json)?),
                Some(version) => {
                    bail!("it has format version {version}, and this exprlint reads only {VERSION}")
                }
                None => bail!("it has no format version; write one with --write-baseline"),
            }
        };
        attempt().with_context(|| format!("cannot read the baseline {}", path.display()))
    }

    /// Takes the known findings out. Returns how many those were, and how many entries matched
    /// none.
    pub fn apply(&self, findings: &mut Vec<Finding>) -> (u64, u64) {
        let known: FxHashSet<&str> = self
            .findings
            .iter()
            .map(|entry| entry.fingerprint.as_str())
            .collect();
        let before = findings.len();
        let mut unmatched = known.clone();
        findings.retain(|finding| {
            let matches: Vec<String> = finding
                .fingerprint_texts()
                .filter(|text| known.contains(text.as_str()))
                .collect();
            for text in &matches {
                unmatched.remove(text.as_str());
            }
            matches.is_empty()
        });
        ((before - findings.len()) as u64, unmatched.len() as u64)
    }

    /// One sorted line an entry, so that a diff shows what came and went.
    pub fn write(findings: &[Finding], out: &mut dyn Write) -> io::Result<()> {
        let entry = |finding: &Finding| Entry {
            page: finding.location.page.clone(),
            rule: finding.rule.name.into(),
            text: finding.quote.to_string(),
            fingerprint: finding.fingerprint_text(),
        };
        let mut entries: Vec<Entry> = findings.iter().map(entry).collect();
        entries.sort();
        write!(out, "{{\n  \"version\": {VERSION},\n  \"findings\": [")?;
        for (index, entry) in entries.iter().enumerate() {
            let mut line = Vec::new();
            write_json(entry, false, &mut line)?;
            out.write_all(if index == 0 { b"\n    " } else { b",\n    " })?;
            out.write_all(line.trim_ascii_end())?;
        }
        writeln!(out, "\n  ]\n}}")
    }
}

/// Deleting the line of the last entry leaves a comma before the `]`, which JSON forbids.
fn without_trailing_commas(json: &str) -> String {
    let mut tidy = String::with_capacity(json.len());
    for line in json.split_inclusive('\n') {
        // No string holds a line break, so this comma is not in one.
        if line.trim_start().starts_with(']') && tidy.trim_end().ends_with(',') {
            tidy.remove(tidy.trim_end().len() - 1);
        }
        tidy.push_str(line);
    }
    tidy
}
