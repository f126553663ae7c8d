//! `exprlint explain`, from which `docs/rules.md` is made too.

use std::io::{self, Write};

use crate::finding::Rule;
use crate::rules;

const INTRODUCTION: &str = include_str!("rules_introduction.md");

pub(super) fn write(rule: Option<&Rule>, is_all: bool, out: &mut dyn Write) -> io::Result<()> {
    if let Some(rule) = rule {
        return write!(
            out,
            "# {} ({})\n\n{}",
            rule.name,
            rule.severity,
            rule.page()
        );
    }
    if !is_all {
        let width = rules::all()
            .iter()
            .map(|rule| rule.name.len())
            .max()
            .unwrap_or(0);
        return rules::all().iter().try_for_each(|rule| {
            writeln!(
                out,
                "{:width$}  {:7}  {}",
                rule.name,
                rule.severity,
                rule.summary().replace('`', "")
            )
        });
    }
    writeln!(
        out,
        "{INTRODUCTION}\n| Rule | Severity | Fires when |\n|---|---|---|"
    )?;
    rules::all().iter().try_for_each(|rule| {
        writeln!(
            out,
            "| [`{0}`](#{0}) | {1} | {2} |",
            rule.name,
            rule.severity,
            rule.summary()
        )
    })?;
    rules::all()
        .iter()
        .try_for_each(|rule| write!(out, "\n## {}\n\n{}", rule.name, rule.page()))
}
