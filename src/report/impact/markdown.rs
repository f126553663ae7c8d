//! For a comment on a pull request. It has lists, since renderers disagree on a `|` in a table's
//! code.

use std::io::{self, Write};

use super::groups::{self, Group, Side};
use super::sentences;
use crate::impact::Impact;
use crate::report::counted;
use crate::report::markup::markdown::code;
use crate::report::summary::grouped;

/// GitHub takes 65,536 characters in a comment.
const MAX_BYTES: usize = 60_000;
const MAX_WARNINGS: usize = 10;

pub(super) fn write(impact: &Impact, most_pages: usize, out: &mut dyn Write) -> io::Result<()> {
    let mut lines = vec![
        "### Impact on calculations".to_owned(),
        format!("\n**{}**", sentences::counts(impact)),
    ];
    lines.extend(sentences::introduction(impact, code).map(|sentence| format!("\n{sentence}")));
    // Nobody who reads the comment sees standard error.
    let warnings = impact.warnings.iter().take(MAX_WARNINGS);
    lines.extend(warnings.map(|warning| format!("\nWarning: {}", code(&warning.message))));
    for group in groups::of(&impact.pages) {
        add_group(&group, "page", most_pages, &mut lines);
    }
    for trial in &impact.trials {
        lines.push(format!("\n{}", sentences::trial(trial, code)));
        for group in groups::of(&trial.calls) {
            add_group(&group, "call", most_pages, &mut lines);
        }
    }
    let mut bytes = 0;
    for line in lines {
        bytes += line.len() + 1;
        if bytes > MAX_BYTES {
            return writeln!(
                out,
                "\nThe rest does not fit a comment; `--format text` has it all."
            );
        }
        writeln!(out, "{line}")?;
    }
    Ok(())
}

fn add_group(group: &Group, noun: &str, most: usize, lines: &mut Vec<String>) {
    let Group { calculation, rows } = group;
    lines.push(format!(
        "\n#### {}, line {}, on {}\n\nFrom {}:\n",
        code(&calculation.page),
        calculation.line,
        counted(rows.len() as u64, noun),
        code(&calculation.source)
    ));
    lines.extend(rows.iter().take(most).map(|row| {
        let [before, after] = row.sides().map(|side| match side {
            Side::Text(text) => code(text),
            Side::Word(word) => format!("*{word}*"),
        });
        let (name, remarks) = (code(&row.page.name), sentences::remarks(row));
        format!("- {name}: {before} → {after}{remarks}")
    }));
    if rows.len() > most {
        lines.push(format!(
            "- and {} more",
            grouped((rows.len() - most) as u64)
        ));
    }
}
