//! GitHub Actions' workflow commands.

use std::io::{self, Write};

use super::summary::{count_by, totals};
use super::{Contents, description, printable, relative_path, sentences};
use crate::finding::{Finding, Severity};

/// Of each kind, in one step of a job.
const MAX_ANNOTATIONS: u64 = 10;

fn data(text: &str) -> String {
    printable(
        &text
            .replace('%', "%25")
            .replace('\r', "%0D")
            .replace('\n', "%0A"),
    )
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}

pub(super) fn write(contents: &Contents, out: &mut dyn Write) -> io::Result<()> {
    for finding in contents.findings {
        let command = match finding.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "notice",
        };
        let (start, end) = (finding.location.in_file.start, finding.location.in_file.end);
        // GitHub takes columns only within one line, and counts the last one in.
        let last = end.column.saturating_sub(1).max(start.column);
        let columns = if start.line == end.line {
            format!(",col={},endColumn={last}", start.column)
        } else {
            String::new()
        };
        let file = property(&relative_path(&finding.location.path));
        let (title, message) = (
            property(&format!("exprlint ({})", finding.rule.name)),
            data(&description(finding)),
        );
        writeln!(
            out,
            "::{command} file={file},line={},endLine={}{columns},title={title}::{message}",
            start.line, end.line
        )?;
    }
    for (path, message) in &contents.summary.input_errors {
        writeln!(
            out,
            "::error file={},title=exprlint::{}",
            property(&relative_path(path)),
            data(message)
        )?;
    }
    if contents.is_quiet {
        return Ok(());
    }
    for sentence in sentences::gaps(&contents.summary) {
        // A name from a page could otherwise hold a command of the older form.
        writeln!(out, "{}", printable(&sentence).replace("##[", "## ["))?;
    }
    writeln!(out, "{}", count(contents.findings))
}

/// A plain line of the log, since an annotation could be among those that are not shown.
fn count(findings: &[Finding]) -> String {
    let (total, severities) = totals(findings);
    let most_of_a_kind = count_by(findings, |finding| finding.severity)
        .into_values()
        .max();
    match most_of_a_kind {
        None => format!("{total}."),
        Some(..=MAX_ANNOTATIONS) => format!("{total}: {severities}."),
        Some(_) => format!(
            "{total}: {severities}. GitHub shows only {MAX_ANNOTATIONS} annotations of a kind; \
             this log has them all."
        ),
    }
}
