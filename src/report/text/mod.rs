//! The report for people.
//!
//! It is not drawn by annotate-snippets (0.12). That counts the column within the excerpt, while a
//! line of wikitext is often a whole paragraph, and it does not fit labels to the terminal.

mod closing;
mod suggestion;

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

use super::layout::{window, wrapped};
use super::worklist::{self, Part, Task};
use super::{Contents, affected, printable, seen, source_of};
use crate::finding::{Finding, Location, Position, Severity};

/// Past this, what readers see goes on a line of its own.
const LONGEST_LABELLED_LINE: usize = 116;
/// A narrower terminal has to wrap the lines itself.
const LEAST_ROOM: usize = 30;
const MARGIN: Style = AnsiColor::BrightBlue.on_default().bold();
const BOLD: Style = Style::new().bold();
const RED: Style = AnsiColor::Red.on_default();
const GREEN: Style = AnsiColor::Green.on_default();

pub(super) fn write(contents: &Contents, out: &mut dyn Write) -> io::Result<()> {
    let tasks = worklist::tasks(contents.findings.iter().collect(), contents.shows_fixes);
    for part in tasks.chunk_by(|one, next| Part::of(one.finding) == Part::of(next.finding)) {
        if Part::of(part[0].finding) == Part::NotesOnUnused && part.len() < tasks.len() {
            writeln!(
                out,
                "{BOLD}Notes on templates whose calculations no page uses:{BOLD:#}\n"
            )?;
        }
        part.iter()
            .try_for_each(|task| write_task(task, contents, out))?;
    }
    if contents.is_quiet {
        Ok(())
    } else {
        closing::write(contents, out)
    }
}

fn write_task(task: &Task, contents: &Contents, out: &mut dyn Write) -> io::Result<()> {
    let finding = task.finding;
    let level = match finding.severity {
        Severity::Error => RED,
        Severity::Warning => AnsiColor::Yellow.on_default(),
        Severity::Note => GREEN,
    }
    .bold();
    let Position { line, column } = finding.location.in_page.start;
    let gutter = " ".repeat(line.to_string().len());
    let room = contents.width.map_or(usize::MAX, |width| {
        width.saturating_sub(gutter.len() + 3).max(LEAST_ROOM)
    });
    let next_line = format!("\n{gutter}   ");
    let flowed = |text: &str, taken| wrapped(&printable(text), taken, room).join(&next_line);

    let label = format!("{}[{}]", finding.severity, finding.rule.name);
    let message = flowed(
        &finding.message,
        (label.len() + 2).saturating_sub(gutter.len() + 3),
    );
    writeln!(out, "{level}{label}{level:#}{BOLD}: {message}{BOLD:#}")?;
    writeln!(
        out,
        "{gutter}{MARGIN}-->{MARGIN:#} {}:{line}:{column}",
        printable(&source_of(&finding.location))
    )?;
    write_excerpt(finding, level, &gutter, room, out)?;

    let through = finding
        .trace
        .iter()
        .map(place_in_page)
        .collect::<Vec<_>>()
        .join(", then ");
    let notes = [
        (!through.is_empty()).then(|| format!("through {through}")),
        affected(finding),
        task.also(),
    ];
    let help = finding.help().map(|help| {
        format!(
            "{BOLD}help:{BOLD:#} {}",
            help_lines(&printable(help), room).join(&next_line)
        )
    });
    let fix = finding.fix.as_ref().filter(|_| contents.shows_fixes);
    let fix = fix.map(|fix| suggestion::lines(fix, &finding.location, room).join(&next_line));
    for note in notes
        .into_iter()
        .flatten()
        .map(|note| flowed(&note, 0))
        .chain(help)
        .chain(fix)
    {
        writeln!(out, "{gutter} {MARGIN}={MARGIN:#} {note}")?;
    }
    writeln!(out)
}

/// What follows "write" or "replace" is there to be copied, so it stays on one line.
fn help_lines(help: &str, room: usize) -> Vec<&str> {
    let mut lines = wrapped(help, "help: ".len(), room);
    let has_verb = |line: &&str| {
        line.split(' ')
            .any(|word| matches!(word, "write" | "replace"))
    };
    if let Some(number) = lines.iter().position(has_verb) {
        let start = lines[number].as_ptr().addr() - help.as_ptr().addr();
        lines.splice(number.., [&help[start..]]);
    }
    lines
}

fn write_excerpt(
    finding: &Finding,
    level: Style,
    gutter: &str,
    room: usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    let [before, fault, after] = window(finding.excerpt.parts().map(printable), room);
    let (margin, line) = (
        format!("{gutter} {MARGIN}|{MARGIN:#}"),
        finding.location.in_page.start.line,
    );
    // An audit has many notes, so those take less room.
    let spacer = match finding.severity {
        Severity::Note => String::new(),
        _ => format!("{margin}\n"),
    };
    writeln!(
        out,
        "{spacer}{MARGIN}{line} |{MARGIN:#} {before}{fault}{after}"
    )?;
    let underline = " ".repeat(before.width()) + &"^".repeat(fault.width().max(1));
    let lines = match seen(finding).map(|seen| printable(&seen)) {
        Some(seen) if underline.len() + seen.width() < room.min(LONGEST_LABELLED_LINE) => {
            vec![underline + " " + &seen]
        }
        Some(seen) => [&*underline]
            .into_iter()
            .chain(wrapped(&seen, 0, room))
            .map(String::from)
            .collect(),
        None => vec![underline],
    };
    lines
        .iter()
        .try_for_each(|line| writeln!(out, "{margin} {level}{line}{level:#}"))?;
    write!(out, "{spacer}")
}

fn place_in_page(location: &Location) -> String {
    format!(
        "{}:{}:{}",
        location.page, location.in_page.start.line, location.in_page.start.column
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_to_be_written_stays_on_one_line() {
        assert_eq!(
            help_lines("these are two tests, so write 1 < 5 and 5 < 3 or 1 + 1", 20),
            ["these are two", "tests, so write 1 < 5 and 5 < 3 or 1 + 1"]
        );
    }
}
