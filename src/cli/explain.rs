//! `exprlint explain`, from which `docs/rules.md` is made too.

use std::io::{self, Write};

use anstyle::Style;
use regex::Regex;

use super::output;
use crate::expand::Reason;
use crate::finding::Rule;
use crate::lint::Gap;
use crate::report::wrapped;
use crate::rules;

const INTRODUCTION: &str = include_str!("rules_introduction.md");

/// Prose is hard to read past this, and is broken here also where there is no terminal.
const WIDEST_PROSE: usize = 80;
/// With less room beside the names, the summaries go below them.
const NARROWEST_COLUMN: usize = 30;
const BOLD: Style = Style::new().bold();

/// It has a section on each reason and cause, headed by its name.
const COVERAGE: &str = include_str!("../../docs/coverage.md");

#[derive(Clone, Copy)]
pub(super) enum Topic {
    Rule(&'static Rule),
    /// Why something is undecided or unchecked.
    Cause(&'static str),
}

impl Topic {
    /// A rule and a reason that share a name are explained together.
    pub fn named(name: &str) -> Result<Self, String> {
        let cause = causes().find(|cause| *cause == name).map(Self::Cause);
        (rules::named(name).map(Self::Rule)).or_else(|error| cause.ok_or(error))
    }

    pub fn names() -> Vec<&'static str> {
        let rules = rules::all().iter().map(|rule| rule.name);
        rules
            .chain(causes().filter(|name| rules::named(name).is_err()))
            .collect()
    }
}

fn causes() -> impl Iterator<Item = &'static str> {
    let reasons = Reason::COUNTED.map(Reason::name);
    reasons.into_iter().chain(Gap::ALL.map(Gap::name))
}

pub(super) fn write(topic: Option<Topic>, is_all: bool, out: &mut dyn Write) -> io::Result<()> {
    let columns = || std::env::var("COLUMNS").ok()?.parse().ok();
    let width = output::terminal_width()
        .or_else(columns)
        .filter(|width| *width > 0);
    let prose_width = width.unwrap_or(usize::MAX).min(WIDEST_PROSE);
    match topic {
        Some(Topic::Rule(rule)) => describe(rule, prose_width, out),
        Some(Topic::Cause(name)) => describe_cause(name, prose_width, out),
        None if is_all => write_markdown(out),
        None => list(width.unwrap_or(usize::MAX), out),
    }
}

fn describe(rule: &Rule, width: usize, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{BOLD}{}{BOLD:#} ({})", rule.name, rule.severity)?;
    writeln!(out, "Category: {}", rule.category.name())?;
    write_prose(&rule.page(), width, out)?;
    if causes().any(|cause| cause == rule.name) {
        writeln!(out)?;
        describe_cause(rule.name, width, out)?;
    }
    Ok(())
}

fn describe_cause(name: &str, width: usize, out: &mut dyn Write) -> io::Result<()> {
    let is_gap = Gap::ALL.iter().any(|gap| gap.name() == name);
    let kind = if is_gap { "not checked" } else { "undecided" };
    writeln!(out, "{BOLD}{name}{BOLD:#} (why something is {kind})")?;
    let heading = format!("## {name}\n");
    let section = COVERAGE
        .split("\n#")
        .find_map(|it| it.strip_prefix(&heading));
    write_prose(section.unwrap_or_default(), width, out)
}

fn write_prose(markdown: &str, width: usize, out: &mut dyn Write) -> io::Result<()> {
    for (number, part) in markdown.split("```").enumerate() {
        let is_example = number % 2 == 1;
        if is_example {
            writeln!(out)?;
            // The first line names the language.
            part.lines()
                .skip(1)
                .try_for_each(|line| writeln!(out, "    {line}"))?;
            continue;
        }
        for paragraph in part
            .split("\n\n")
            .map(str::trim)
            .filter(|text| !text.is_empty())
        {
            writeln!(out, "\n{}", flowed(paragraph, width).join("\n"))?;
        }
    }
    Ok(())
}

fn list(width: usize, out: &mut dyn Write) -> io::Result<()> {
    let names = rules::all()
        .iter()
        .map(|rule| rule.name.len())
        .max()
        .unwrap_or(0);
    for rule in rules::all() {
        let start = format!("{:names$}  {:7}  ", rule.name, rule.severity);
        let (start, indent) = if width < start.len() + NARROWEST_COLUMN {
            (format!("{} ({})\n    ", rule.name, rule.severity), 4)
        } else {
            let indent = start.len();
            (start, indent)
        };
        let lines = flowed(&rule.summary(), width.saturating_sub(indent));
        writeln!(out, "{start}{}", lines.join(&format!("\n{:indent$}", "")))?;
    }
    Ok(())
}

/// A paragraph or a list in Markdown, as lines with code in bold and links as their text.
fn flowed(markdown: &str, width: usize) -> Vec<String> {
    let is_item = |line: &str| line.starts_with("- ");
    let lines: Vec<_> = markdown.lines().map(str::trim).collect();
    let mut flowed = Vec::new();
    for item in lines.chunk_by(|_, next| !is_item(next)) {
        flowed.extend(
            wrapped(&without_links(&item.join(" ")), 0, width)
                .into_iter()
                .map(styled),
        );
    }
    flowed
}

fn without_links(markdown: &str) -> String {
    Regex::new(r"\[([^\[\]]+)\]\([^()\s]+\)").map_or(markdown.into(), |link| {
        link.replace_all(markdown, "$1").into()
    })
}

fn styled(line: &str) -> String {
    let stretch = |(number, text): (usize, &str)| match number % 2 {
        0 => text.replace("**", ""),
        _ => format!("{BOLD}{text}{BOLD:#}"),
    };
    line.split('`').enumerate().map(stretch).collect()
}

fn write_markdown(out: &mut dyn Write) -> io::Result<()> {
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
