//! The JSON report. Its fields are a promise: add to them, and change none.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde::{Serialize, Serializer};
use serde_json::{Map, Value, json};

use super::summary::{by_category, count_by};
use super::{Contents, terminal};
use crate::finding::{Finding, Fix, Location};
use crate::lint::{Unchecked, UndecidedCause};

const SCHEMA_VERSION: u32 = 1;
const MAX_UNCHECKED: usize = 20;
const MAX_SKIPPED: usize = 10;

#[derive(Serialize)]
struct Report<'a> {
    schema_version: u32,
    #[serde(serialize_with = "one_by_one")]
    findings: &'a [Finding],
    summary: Value,
}

#[derive(Serialize)]
struct WireFinding<'a> {
    rule: &'a str,
    category: &'a str,
    severity: String,
    certainty: String,
    message: &'a str,
    help: Option<&'a str>,
    #[serde(flatten)]
    place: Place<'a>,
    expression: Option<&'a str>,
    result: Option<&'a str>,
    witness: Option<&'a str>,
    trace: Vec<Place<'a>>,
    affected_pages: &'a [String],
    affected_count: u64,
    fix: Option<WireFix<'a>>,
    fingerprint: String,
}

#[derive(Serialize)]
struct Place<'a> {
    path: &'a str,
    page: &'a str,
    line: u32,
    column: u32,
    end_line: u32,
    end_column: u32,
}

#[derive(Serialize)]
struct WireFix<'a> {
    safety: &'a str,
    message: &'a str,
    before: &'a str,
    after: &'a str,
    result_before: Option<&'a str>,
    result: Option<&'a str>,
    edits: Vec<WireEdit<'a>>,
}

#[derive(Serialize)]
struct WireEdit<'a> {
    #[serde(flatten)]
    place: Place<'a>,
    replacement: &'a str,
}

fn place(location: &Location) -> Place<'_> {
    let (start, end) = (location.in_page.start, location.in_page.end);
    Place {
        path: &location.path,
        page: &location.page,
        line: start.line,
        column: start.column,
        end_line: end.line,
        end_column: end.column,
    }
}

/// Each is a path and a message.
pub(super) fn problems<'a>(all: impl Iterator<Item = (&'a str, &'a str)>) -> Value {
    all.map(|(path, message)| json!({"path": path, "message": message}))
        .collect()
}

fn fix(fix: &Fix) -> WireFix<'_> {
    WireFix {
        safety: if fix.is_safe { "safe" } else { "unsafe" },
        message: &fix.message,
        before: &fix.before,
        after: &fix.after,
        result_before: fix.result_before.as_deref(),
        result: fix.result.as_deref(),
        edits: fix
            .edits
            .iter()
            .map(|edit| WireEdit {
                place: place(&edit.location),
                replacement: &edit.replacement,
            })
            .collect(),
    }
}

fn finding(finding: &Finding) -> WireFinding<'_> {
    WireFinding {
        rule: finding.rule.name,
        category: finding.category.name(),
        severity: finding.severity.to_string(),
        certainty: finding.certainty.to_string(),
        message: &finding.message,
        help: finding.help(),
        place: place(&finding.location),
        expression: finding.expression.as_deref(),
        result: finding.result.as_deref(),
        witness: finding.witness.as_deref(),
        trace: finding.trace.iter().map(place).collect(),
        affected_pages: &finding.affected_pages,
        affected_count: finding.affected_count,
        fix: finding.fix.as_deref().map(fix),
        fingerprint: finding.fingerprint_text(),
    }
}

fn one_by_one<S: Serializer>(findings: &[Finding], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(findings.iter().map(finding))
}

fn undecided_cause((cause, count): &(&UndecidedCause, u64)) -> Value {
    json!({"reason": cause.reason.name(), "name": cause.name, "count": count, "hint": cause.hint})
}

/// Past the commonest of a cause, one entry stands for all the others.
fn unchecked(all: &[Unchecked]) -> Vec<Value> {
    let entry = |first: &Unchecked, name: &str, count: u64| json!({"cause": first.cause.name(), "name": name, "count": count, "example": first.example});
    let mut entries = Vec::new();
    for alike in all.chunk_by(|one, next| one.cause == next.cause) {
        let (named, others) = alike.split_at(alike.len().min(MAX_UNCHECKED));
        entries.extend(named.iter().map(|it| entry(it, it.name, it.count)));
        let count = others.iter().map(|it| it.count).sum();
        entries.extend(others.first().map(|first| entry(first, "(others)", count)));
    }
    entries
}

pub(super) fn write(
    Contents {
        findings, summary, ..
    }: &Contents,
    out: &mut dyn Write,
) -> io::Result<()> {
    let undecided: Map<_, _> = summary
        .undecided
        .iter()
        .map(|(reason, count)| (reason.to_string(), json!(count)))
        .collect();
    let categories: BTreeMap<_, _> = by_category(findings)
        .into_iter()
        .map(|(category, count)| (category.name(), count))
        .collect();
    let first_skipped: Vec<_> = summary.skipped.iter().take(MAX_SKIPPED).collect();
    let summary = json!({
        "files": summary.files,
        "pages": summary.pages,
        "calls": summary.calls,
        "evaluations": {"decided": summary.decided, "undecided": undecided},
        "undecided_causes": Vec::from_iter(summary.undecided_causes.iter().map(undecided_cause)),
        "unchecked": unchecked(&summary.unchecked),
        "swallowed_errors": summary.swallowed_errors,
        "by_severity": count_by(findings, |finding| finding.severity.to_string()),
        "by_category": categories,
        "by_rule": count_by(findings, |finding| finding.rule.name),
        "skipped": {"count": summary.skipped.len(), "paths": first_skipped},
        "input_errors": problems(summary.input_errors.iter().copied()),
        "input_warnings": problems(summary.input_warnings.iter().copied()),
        "baseline": summary.baseline.map(|(known, stale)| json!({"known": known, "stale": stale})),
        "fixed": summary.fixed,
    });
    write_json(
        &Report {
            schema_version: SCHEMA_VERSION,
            findings,
            summary,
        },
        true,
        out,
    )
}

pub(crate) fn write_json(
    value: &impl Serialize,
    is_indented: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut out = EscapingControls(io::BufWriter::new(out));
    if is_indented {
        serde_json::to_writer_pretty(&mut out, value)?;
    } else {
        serde_json::to_writer(&mut out, value)?;
    }
    writeln!(out)?;
    out.flush()
}

/// JSON allows some controls to stand raw in a string. Here they are escaped too.
struct EscapingControls<W>(W);

impl<W: Write> Write for EscapingControls<W> {
    /// The serialiser never splits a character between two writes.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut written = 0;
        if bytes.iter().any(|byte| *byte >= 0x7F) {
            let characters = str::from_utf8(bytes)
                .map_err(io::Error::other)?
                .char_indices();
            for (at, control) in
                characters.filter(|(_, next)| *next >= '\x7F' && terminal::is_active(*next))
            {
                self.0.write_all(&bytes[written..at])?;
                write!(self.0, "\\u{:04x}", u32::from(control))?;
                written = at + control.len_utf8();
            }
        }
        self.0.write_all(&bytes[written..])?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
