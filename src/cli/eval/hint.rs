//! What standard error says about an expression that fails.

use std::io::{self, Write};
use std::ops::Range;

use anstyle::AnsiColor;
use unicode_width::UnicodeWidthStr;

use crate::cli::output::complain;
use crate::dialect;
use crate::expr::PhpVersion;
use crate::finding::Severity;
use crate::lint::{self, Settings};
use crate::report::{printable, window};

pub(super) fn point_at(text: &str, span: Range<usize>) {
    let start = text.floor_char_boundary(span.start);
    let end = text.ceil_char_boundary(span.end).max(start);
    let width = terminal_size::terminal_size_of(io::stderr())
        .map_or(usize::MAX, |(width, _)| width.0.into());
    let parts = [&text[..start], &text[start..end], &text[end..]];
    let [before, token, after] = window(parts.map(printable), width.saturating_sub(2).max(10));
    let underline = " ".repeat(before.width()) + &"^".repeat(token.width().max(1));
    let style = AnsiColor::Red.on_default().bold();
    // The result's line and the exit code have told already.
    writeln!(
        anstream::stderr(),
        "  {before}{token}{after}\n  {style}{underline}{style:#}"
    )
    .unwrap_or_default();
}

pub(super) fn give(text: &str, php: PhpVersion) {
    if text.contains("{{") {
        return complain(
            "help",
            "eval takes a bare expression; for wikitext, use exprlint expand",
        );
    }
    if let Some((message, help)) = linters_hint(text, php).or_else(|| dialects_hint(text)) {
        complain("note", &message);
        help.iter().for_each(|help| complain("help", help));
    }
}

/// The message and the help that a call with this expression would get.
fn linters_hint(text: &str, php: PhpVersion) -> Option<(String, Option<String>)> {
    // In a call, these would end the expression.
    if text.contains('|') || text.contains("}}") {
        return None;
    }
    let mut settings = Settings::default();
    settings.site.facts.php = Some(php);
    let findings = lint::on_pool(1, || {
        lint::snippet(format!("{{{{#expr: {text} }}}}"), &settings)
    })
    .ok()?;
    let error = findings
        .iter()
        .find(|finding| finding.severity() == Severity::Error)?;
    Some((error.message().into(), error.help().map(String::from)))
}

fn dialects_hint(text: &str) -> Option<(String, Option<String>)> {
    let diagnosis = dialect::diagnose(text)?;
    let help = diagnosis
        .readings
        .first()
        .map(|likeliest| format!("write {}", likeliest.text));
    Some((diagnosis.message, help))
}
