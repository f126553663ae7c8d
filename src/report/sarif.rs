//! SARIF 2.1.0, for code scanning.

use std::cmp::Reverse;
use std::io::{self, Write};
use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};
use url::Url;

use super::{Contents, description, printable, relative_path, write_json};
use crate::finding::{Edit, Finding, Fix, Location, Rule};
use crate::input::is_address;
use crate::wiki::{Address, Site};

/// GitHub refuses a run with more.
const MAX_RESULTS: usize = 25_000;
/// It shows only this many, the most severe.
const MAX_SHOWN: usize = 5_000;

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
    let caveat = caveat(contents).map(|caveat| ("warning", caveat));
    let notifications: Value = errors
        .chain(caveat)
        .map(|(level, text)| json!({"level": level, "message": message(&text)}))
        .collect();
    let mut run = json!({
        "tool": {"driver": {
            "name": "exprlint",
            "version": env!("CARGO_PKG_VERSION"),
            "rules": contents.all_rules.iter().map(|rule| descriptor(rule)).collect::<Value>(),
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
        .map(|finding| result(finding, contents))
        .collect();
    let mut log = json!({"$schema": SCHEMA, "version": "2.1.0"});
    log["runs"] = Value::Array(vec![run]);
    write_json(&log, false, out)
}

pub(super) fn caveat(contents: &Contents) -> Option<String> {
    let findings = contents.findings.len();
    let shown = format!("GitHub shows only {MAX_SHOWN}");
    if findings > MAX_RESULTS {
        Some(format!(
            "the report holds only the {MAX_RESULTS} most severe of {findings} findings, and {shown}"
        ))
    } else {
        (findings > MAX_SHOWN).then(|| {
            format!("{shown} of these {findings} findings; a baseline or --select leaves fewer")
        })
    }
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

/// GitHub takes only files, so a page of a live wiki gets a path that is made of its host and title.
fn artifact(location: &Location) -> Value {
    let path = match host_of(location) {
        Some(host) => format!("{host}/{}", location.page.replace(' ', "_")),
        None => relative_path(&location.path),
    };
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

fn host_of(location: &Location) -> Option<String> {
    let api = Url::parse(&location.path)
        .ok()
        .filter(|_| is_address(Path::new(&*location.path)))?;
    api.host_str().map(String::from)
}

/// The page's address, if it was read from a live wiki.
fn address_of(location: &Location, site: &Site) -> Option<String> {
    host_of(location)?;
    let on_site = Address::of(&site.facts).map(|address| address.to_view(&location.page));
    on_site.or_else(|| {
        let mut script = Url::parse(&location.path).ok()?.join("index.php").ok()?;
        script
            .query_pairs_mut()
            .append_pair("title", &location.page);
        Some(script.into())
    })
}

fn place(location: &Location, site: &Site) -> Value {
    let mut place = json!({
        "physicalLocation": {"artifactLocation": artifact(location), "region": region(location)},
        "logicalLocations": [{"name": location.page, "kind": "resource"}],
    });
    if let Some(address) = address_of(location, site) {
        place["properties"] = json!({"url": address});
    }
    place
}

fn result(finding: &Finding, contents: &Contents) -> Value {
    let site = &contents.sites[finding.wiki];
    let step = |location: &Location, word: &str| {
        let mut step = place(location, site);
        step["message"] = message(&format!("{word} {}", printable(&location.page)));
        step
    };
    let related = |(id, location): (usize, &Location)| {
        let mut step = step(location, "through");
        step["id"] = json!(id + 1);
        step
    };
    let address = address_of(&finding.location, site);
    let text = [Some(description(finding)), address].into_iter().flatten();
    let mut result = json!({
        "ruleId": finding.rule.name,
        "ruleIndex": contents.all_rules.iter().position(|rule| *rule == finding.rule),
        "level": finding.severity.to_string(),
        "message": message(&Vec::from_iter(text).join("\n")),
        "locations": [place(&finding.location, site)],
        "relatedLocations": finding.trace.iter().enumerate().map(related).collect::<Value>(),
        "partialFingerprints": {"exprlint/v1": finding.fingerprint_text()},
        "fixes": finding.fix.as_deref().and_then(fix).into_iter().collect::<Value>(),
    });
    // GitHub shows these, and related locations only where a message links them.
    if !finding.trace.is_empty() {
        let later = finding
            .trace
            .iter()
            .map(|location| step(location, "through"));
        let steps = [step(&finding.location, "in")].into_iter().chain(later);
        let locations = Value::from_iter(steps.map(|step| json!({"location": step})));
        result["codeFlows"] = json!([{"threadFlows": [{"locations": locations}]}]);
    }
    result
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
