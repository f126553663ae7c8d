//! The report for people.

use std::cmp::Reverse;
use std::io::{self, Write};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use anstyle::{AnsiColor, Style};

use super::summary::{by_category, grouped};
use super::{Contents, affected, counted, printable, seen, source_of};
use crate::finding::{Finding, Fix, Location, Severity};

const MOST_WIDESPREAD: usize = 5;
const BOLD: Style = Style::new().bold();
const RED: Style = AnsiColor::Red.on_default();
const GREEN: Style = AnsiColor::Green.on_default();

pub(super) fn write(contents: &Contents, out: &mut dyn Write) -> io::Result<()> {
    // Excerpts are short already, and must not be cut again.
    let renderer = Renderer::styled().term_width(usize::from(u16::MAX));
    for finding in contents.findings {
        writeln!(out, "{}\n", renderer.render(&[group(finding, contents.shows_fixes)]))?;
    }
    if contents.is_quiet { Ok(()) } else { write_summary(contents, out) }
}

fn group(finding: &Finding, shows_fix: bool) -> Group<'static> {
    let level = match finding.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let (start, excerpt) = (finding.location.in_page.start, &finding.excerpt);
    let length = |end: usize| printable(&excerpt.text[..end]).len();
    let label = seen(finding).map(|seen| printable(&seen));
    let snippet = Snippet::source(printable(&excerpt.text))
        .line_start(start.line as usize)
        .annotation(AnnotationKind::Primary.span(length(excerpt.fault.start)..length(excerpt.fault.end)).label(label));
    let through = finding.trace.iter().map(place_in_page).collect::<Vec<_>>().join(", then ");
    let notes = [(!through.is_empty()).then(|| format!("through {through}")), affected(finding)];
    let help = finding.help().map(|help| Level::HELP.message(printable(help)));
    let fix = finding
        .fix
        .as_ref()
        .filter(|_| shows_fix)
        .map(|fix| Level::NOTE.no_name().message(suggestion(fix, &finding.location)));
    level
        .primary_title(printable(&finding.message))
        .id(finding.rule.name)
        .element(
            Origin::path(printable(&source_of(&finding.location)))
                .line(start.line as usize)
                .char_column(start.column as usize),
        )
        .element(snippet)
        .elements(notes.into_iter().flatten().map(|note| Level::NOTE.no_name().message(printable(&note))))
        .elements(help)
        .elements(fix)
}

pub(super) fn place_in_page(location: &Location) -> String {
    format!("{}:{}:{}", location.page, location.in_page.start.line, location.in_page.start.column)
}

fn suggestion(fix: &Fix, fault: &Location) -> String {
    let elsewhere = fix.edits.first().map(|edit| &edit.location).filter(|edit| edit.title != fault.title);
    let place = elsewhere.map(|edit| format!(" in {}", printable(&place_in_page(edit)))).unwrap_or_default();
    let line = |sign, style: Style, text: &str| format!("{style}{sign} {}{style:#}", printable(text));
    let result = |result: &Option<String>| match result.as_deref() {
        Some("") => "\n  gives nothing".to_owned(),
        Some(result) => format!("\n  gives {}", printable(result)),
        None => String::new(),
    };
    format!(
        "{BOLD}{} fix{BOLD:#}{place}:\n{}{}\n{}{}",
        if fix.is_safe { "safe" } else { "unsafe" },
        line('-', RED, &fix.before),
        result(&fix.result_before),
        line('+', GREEN, &fix.after),
        result(&fix.result),
    )
}

fn write_summary(Contents { findings, summary, shows_fixes, .. }: &Contents, out: &mut dyn Write) -> io::Result<()> {
    let mut widespread: Vec<&Finding> = findings.iter().filter(|finding| finding.affected_count > 1).collect();
    widespread.sort_by_key(|finding| Reverse(finding.affected_count));
    if let Some(widest) = widespread.first() {
        writeln!(out, "{BOLD}Most widespread:{BOLD:#}")?;
        let width = counted(widest.affected_count, "page").len();
        for finding in widespread.iter().take(MOST_WIDESPREAD) {
            let (pages, place) =
                (counted(finding.affected_count, "page"), printable(&place_in_page(&finding.location)));
            writeln!(out, "  {pages:>width$}  {place}  {}", finding.rule.name)?;
        }
        writeln!(out)?;
    }
    let (pages, files) = (counted(summary.pages, "page"), counted(summary.files, "file"));
    writeln!(out, "Read {pages} in {files}, with {} of #expr and #ifexpr.", counted(summary.calls, "call"))?;
    let undecided: Vec<_> = summary.undecided.iter().filter(|(_, count)| *count > 0).collect();
    let reasons: Vec<_> = undecided.iter().map(|(reason, count)| format!("{reason} {}", grouped(*count))).collect();
    let left = match undecided.iter().map(|(_, count)| count).sum() {
        0 => "none".to_owned(),
        count => format!("{} ({})", grouped(count), reasons.join(", ")),
    };
    writeln!(out, "Decided {}; undecided: {left}.", counted(summary.decided, "evaluation"))?;
    if let Some((known, stale)) = summary.baseline {
        let verb = if stale == 1 { "matches" } else { "match" };
        writeln!(
            out,
            "The baseline left out {}; {} of it no longer {verb}.",
            counted(known, "finding"),
            counted(stale, "entry")
        )?;
    }
    if let Some(fixed) = summary.fixed {
        writeln!(out, "Applied {}.", counted(fixed, "fix"))?;
    }
    if !summary.input_errors.is_empty() {
        writeln!(
            out,
            "{RED}The input could not be read whole: {}.{RED:#}",
            counted(summary.input_errors.len() as u64, "error")
        )?;
    }
    if findings.is_empty() {
        return writeln!(out, "{BOLD}No findings.{BOLD:#}");
    }
    let classes: Vec<_> = by_category(findings)
        .into_iter()
        .map(|(category, count)| format!("{} {}", category.name(), grouped(count)))
        .collect();
    writeln!(out, "{BOLD}{}{BOLD:#}: {}.", counted(findings.len() as u64, "finding"), classes.join(", "))?;
    let fixes = || findings.iter().filter_map(|finding| finding.fix.as_ref());
    if !shows_fixes && fixes().next().is_some() {
        let (all, safe) =
            (counted(fixes().count() as u64, "fix"), grouped(fixes().filter(|fix| fix.is_safe).count() as u64));
        writeln!(out, "--fix-suggest shows {all} ({safe} safe).")?;
    }
    Ok(())
}
