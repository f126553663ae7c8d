//! GitLab's Code Quality report.

use std::io::{self, Write};

use serde_json::json;

use super::{Contents, description, relative_path, write_json};
use crate::finding::{Finding, Severity};

pub(super) fn write(contents: &Contents, out: &mut dyn Write) -> io::Result<()> {
    let issue = |finding: &Finding| {
        let lines = &finding.location.in_file;
        json!({
            "description": description(finding).replace('\n', "; "),
            "check_name": finding.rule.name,
            "fingerprint": finding.fingerprint_text(),
            "severity": match finding.severity {
                Severity::Error => "major",
                Severity::Warning => "minor",
                Severity::Note => "info",
            },
            "location": {
                "path": relative_path(&finding.location.path),
                "lines": {"begin": lines.start.line, "end": lines.end.line},
            },
        })
    };
    write_json(
        &contents.findings.iter().map(issue).collect::<Vec<_>>(),
        true,
        out,
    )
}
