//! For a terminal.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

use super::groups::{self, Group, Side};
use super::sentences;
use crate::impact::{Change, Impact};
use crate::report::summary::grouped;
use crate::report::{counted, printable};

const BOLD: Style = Style::new().bold();
/// One long title should not push all the others' numbers away.
const WIDEST_COLUMN: usize = 40;

pub(super) fn write(impact: &Impact, most_pages: usize, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{BOLD}{}{BOLD:#}", sentences::counts(impact))?;
    for sentence in sentences::introduction(impact, printable) {
        writeln!(out, "{sentence}")?;
    }
    for group in groups::of(&impact.pages) {
        write_group(&group, "page", most_pages, out)?;
    }
    for trial in &impact.trials {
        writeln!(out, "\n{}", sentences::trial(trial, printable))?;
        for group in groups::of(&trial.calls) {
            write_group(&group, "call", most_pages, out)?;
        }
    }
    Ok(())
}

fn write_group(group: &Group, noun: &str, most: usize, out: &mut dyn Write) -> io::Result<()> {
    let Group { calculation, rows } = group;
    writeln!(
        out,
        "\n{BOLD}{}:{}{BOLD:#}, on {}\n  {}",
        printable(&calculation.page),
        calculation.line,
        counted(rows.len() as u64, noun),
        printable(&calculation.source)
    )?;
    let names = Vec::from_iter(rows.iter().take(most).map(|row| printable(&row.page.name)));
    let widths = names.iter().map(|name| name.width());
    let width = widths
        .filter(|width| *width <= WIDEST_COLUMN)
        .max()
        .unwrap_or(0);
    for (row, name) in rows.iter().zip(&names) {
        let [before, after] = row.sides().map(|side| match side {
            Side::Text(text) => printable(text),
            Side::Word(word) => format!("({word})"),
        });
        let style = match row.change() {
            Change::Broken => AnsiColor::Red.on_default(),
            Change::Mended => AnsiColor::Green.on_default(),
            Change::Changed => BOLD,
        };
        let (gap, remarks) = (
            " ".repeat(width.saturating_sub(name.width())),
            sentences::remarks(row),
        );
        writeln!(
            out,
            "    {name}{gap}  {before} → {style}{after}{style:#}{remarks}"
        )?;
    }
    if rows.len() > most {
        writeln!(out, "    and {} more", grouped((rows.len() - most) as u64))?;
    }
    Ok(())
}
