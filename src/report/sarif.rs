//! SARIF 2.1.0, for code scanning.

use std::cmp::Reverse;
use std::io::{self, Write};
use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::{Contents, description, printable, relative_path, write_json};
use crate::finding::{Edit, Finding, Fix, Location, Rule};
use crate::input::is_address;

/// GitHub refuses a run with more.
pub(super) const MAX_RESULTS: usize = 25_000;

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
const ESCAPED_IN_URI: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

pub(super) fn write(contents: &Contents, out: &mut dyn Write) -> io::Result<()> {
    let mut findings: Vec<&Finding> = contents.findings.iter().collect();
    if findings.len() > MAX_RESULTS {
        findings.sort_by_key(|finding| Reverse((finding.severity, finding.affected_count)));
        findings.truncate(MAX_RESULTS);
    }
    let errors = contents
        .summary
        .input_errors
        .iter()
        .map(|(path, message)| ("error", printable(&format!("{path}: {message}"))));
    let caveat = super::Format::Sarif
        .caveat(contents)
        .map(|caveat| ("warning", caveat));
    let notifications: Value = errors
        .chain(caveat)
        .map(|(level, text)| json!({"level": level, "message": message(&text)}))
        .collect();
    let mut run = json!({
        "tool": {"driver": {
            "name": "exprlint",
            "version": env!("CARGO_PKG_VERSION"),
            "rules": contents.rules.iter().map(|rule| descriptor(rule)).collect::<Value>(),
        }},
        "columnKind": "unicodeCodePoints",
        "newlineSequences": ["\r\n", "\n", "\r"],
        "invocations": [{
            "executionSuccessful": contents.summary.input_errors.is_empty(),
            "toolExecutionNotifications": notifications,
        }],
    });
    run["results"] = findings
        .into_iter()
        .map(|finding| result(finding, contents.rules))
        .collect();
    let mut log = json!({"$schema": SCHEMA, "version": "2.1.0"});
    log["runs"] = Value::Array(vec![run]);
    write_json(&log, false, out)
}

/// Braces must be doubled even without placeholders (SARIF 3.11.5). Square brackets may stand as
/// they are (3.11.6), and some viewers would show the backslashes, so they are escaped only where
/// they could make a link.
fn message(text: &str) -> Value {
    let mut text = text.replace('{', "{{").replace('}', "}}");
    if text.contains("](") {
        text = text
            .replace('\\', "\\\\")
            .replace('[', "\\[")
            .replace(']', "\\]");
    }
    json!({"text": text})
}

fn descriptor(rule: &Rule) -> Value {
    let manual = rule.manual();
    let first_paragraphs = manual
        .split("\n\n")
        .take(2)
        .collect::<Vec<_>>()
        .join(" ")
        .replace('\n', " ");
    json!({
        "id": rule.name,
        "shortDescription": {"text": rule.summary()},
        "fullDescription": {"text": first_paragraphs},
        "help": {"text": rule.page(), "markdown": rule.page()},
        "defaultConfiguration": {"level": rule.severity.to_string()},
        "properties": {"tags": [rule.category.name()]},
    })
}

fn artifact(location: &Location) -> Value {
    if is_address(Path::new(&*location.path)) {
        return json!({"uri": *location.path});
    }
    let path = relative_path(&location.path);
    let uri = utf8_percent_encode(&path, ESCAPED_IN_URI);
    if path.starts_with('/') {
        json!({"uri": format!("file://{uri}")})
    } else {
        json!({"uri": uri.to_string(), "uriBaseId": "%SRCROOT%"})
    }
}

fn region(location: &Location) -> Value {
    let (start, end) = (location.in_file.start, location.in_file.end);
    json!({
        "startLine": start.line,
        "startColumn": start.column,
        "endLine": end.line,
        "endColumn": end.column,
    })
}

fn place(location: &Location) -> Value {
    json!({
        "physicalLocation": {"artifactLocation": artifact(location), "region": region(location)},
        "logicalLocations": [{"name": location.page, "kind": "resource"}],
    })
}

fn result(finding: &Finding, rules: &[&Rule]) -> Value {
    let step = |(id, location): (usize, &Location)| {
        let mut step = place(location);
        (step["id"], step["message"]) = (
            json!(id + 1),
            message(&format!("through {}", printable(&location.page))),
        );
        step
    };
    json!({
        "ruleId": finding.rule.name,
        "ruleIndex": rules.iter().position(|rule| *rule == finding.rule),
        "level": finding.severity.to_string(),
        "message": message(&description(finding)),
        "locations": [place(&finding.location)],
        "relatedLocations": finding.trace.iter().enumerate().map(step).collect::<Value>(),
        "partialFingerprints": {"exprlint/v1": finding.fingerprint_text()},
        "fixes": finding.fix.as_deref().and_then(fix).into_iter().collect::<Value>(),
    })
}

fn fix(fix: &Fix) -> Option<Value> {
    let replacement = |edit: &Edit| {
        let text = &edit.replacement;
        json!({"deletedRegion": region(&edit.location), "insertedContent": {"text": text}})
    };
    let replacements: Value = fix.edits.iter().map(replacement).collect();
    Some(json!({
        "description": message(&printable(&fix.message)),
        "artifactChanges": [{
            "artifactLocation": artifact(&fix.edits.first()?.location),
            "replacements": replacements,
        }],
        "properties": {"safety": if fix.is_safe { "safe" } else { "unsafe" }},
    }))
}
