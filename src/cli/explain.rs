//! `exprlint explain`, from which `docs/rules.md` is made too.

use std::io::{self, Write};

use crate::finding::Rule;
use crate::rules::ALL;

const INTRODUCTION: &str = "\
# Rules

This page is the output of `exprlint explain --all`. In the examples, a line `Template:Name = text` is a template, and
each other line is a page. A test runs them all, with `--whole-wiki`.

One cause gives one finding, at the place where the edit belongs. An error that a template swallows is never reported,
nor is anything that hangs on an [unknown](expansion.md). Errors and warnings are on by default; `--audit` adds the notes.

| Certainty | Meaning |
|---|---|
| `observed` | A page in the input shows it |
| `always` | It fails for any argument, or is wrong as written |
| `possible` | It fails for the arguments in the witness, a call that exprlint has expanded |

By default a witness is sought only for `negative-zero` and `scientific-reuse`, and only among ordinary arguments: not
negative, below 10^9, with three decimals at most. `--audit` tries zero, negative, blank, huge and tiny ones for every
rule, and reports what it finds as notes.

A fix is **safe** when the text has one reading and no right result changes; `--fix` applies these. It is **unsafe** when
it guesses, or changes a number that readers now see; `--unsafe-fixes` applies both. A fix is offered only after
expanding with it shows the finding gone and no new one, though it may uncover a second typing slip in the same call.
A fix to a template is also checked on up to 100 different calls of it in the input.
";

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
        let width = ALL.iter().map(|rule| rule.name.len()).max().unwrap_or(0);
        return ALL.iter().try_for_each(|rule| {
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
    ALL.iter().try_for_each(|rule| {
        writeln!(
            out,
            "| [`{0}`](#{0}) | {1} | {2} |",
            rule.name,
            rule.severity,
            rule.summary()
        )
    })?;
    ALL.iter()
        .try_for_each(|rule| write!(out, "\n## {}\n\n{}", rule.name, rule.page()))
}
