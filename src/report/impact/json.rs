//! Its fields are a promise: add to them, and change none.

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::impact::{Change, Difference, Impact, PageChange, Trial};
use crate::input::Problem;
use crate::report::{self, write_json};

const SCHEMA_VERSION: u32 = 1;

pub(super) fn write(impact: &Impact, out: &mut dyn Write) -> io::Result<()> {
    let report = json!({
        "schema_version": SCHEMA_VERSION,
        "edited": impact.edited,
        "pages": changes(&impact.pages, "page"),
        "undecided_pages": impact.undecided,
        "trials": Value::from_iter(impact.trials.iter().map(trial)),
        "input_errors": problems(&impact.errors),
        "input_warnings": problems(&impact.warnings),
        "summary": {
            "compared": impact.compared,
            "broken": impact.count(Change::Broken),
            "mended": impact.count(Change::Mended),
            "changed": impact.count(Change::Changed),
            "undecided": impact.undecided.len(),
        },
    });
    write_json(&report, true, out)
}

fn problems(all: &[Problem]) -> Value {
    report::json::problems(all.iter().map(|it| (&*it.path, &*it.message)))
}

fn changes(pages: &[PageChange], key: &str) -> Value {
    let described = |page: &PageChange| {
        json!({
            key: page.name,
            "change": page.change.name(),
            "calculations": Value::from_iter(page.differences.iter().map(calculation)),
        })
    };
    pages.iter().map(described).collect()
}

fn calculation(difference: &Difference) -> Value {
    let [before, after] = difference
        .sides()
        .map(|given| given.map_or(Some(""), |given| given.text.as_deref()));
    json!({"in": difference.calculation().page, "before": before, "after": after})
}

fn trial(trial: &Trial) -> Value {
    json!({
        "template": trial.template,
        "tried": trial.tried,
        "undecided": trial.undecided,
        "calls": changes(&trial.calls, "call"),
    })
}
