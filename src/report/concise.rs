//! One line a finding.

use std::io::{self, Write};

use super::changes::{Changes, text_of};
use super::{Contents, counted, printable, seen, source_of};

pub(super) fn write(contents: &Contents, out: &mut dyn Write) -> io::Result<()> {
    for finding in contents.findings {
        let start = finding.location.in_page.start;
        let (source, severity, rule) = (
            source_of(&finding.location),
            finding.severity,
            finding.rule.name,
        );
        let mut line = format!(
            "{source}:{}:{}: {severity}[{rule}]: {}",
            start.line, start.column, finding.message
        );
        if let Some(seen) = seen(finding).filter(|_| finding.witness.is_some()) {
            line += &format!(" ({seen})");
        }
        if finding.affected_count > 1 {
            line += &format!(" (shown on {})", counted(finding.affected_count, "page"));
        }
        if let Some(fix) = finding.fix.as_ref().filter(|_| contents.shows_fixes) {
            let result = match fix.result.as_deref() {
                Some("") => ", which gives nothing".into(),
                Some(result) => format!(", which gives \"{result}\""),
                None => String::new(),
            };
            let Changes { shown, rest } = Changes::of(fix);
            let changes = (shown.iter())
                .map(|it| format!("{} → {}", text_of(&it.before), text_of(&it.after)));
            line += &format!(
                "; {} fix: {}{result}",
                if fix.is_safe { "safe" } else { "unsafe" },
                Vec::from_iter(changes.chain(rest)).join("; ")
            );
        }
        writeln!(out, "{}", printable(&line))?;
    }
    Ok(())
}
