//! `exprlint eval`.

mod hint;

use std::cell::Cell;
use std::io::{self, BufRead, BufReader, Write};
use std::ops::Range;

use anyhow::Context;
use serde_json::json;

use super::arguments::{DialectName, Eval};
use super::{Exit, output};
use crate::dialect::{self, Dialect};
use crate::expr;
use crate::report::{printable, write_json};
use crate::wikitext::BLANKS;

struct Answer {
    result: String,
    type_name: &'static str,
    value: Option<String>,
    /// Of each statement that is shown, in a dialect that has statements.
    results: Option<Vec<String>>,
}

struct Refusal {
    /// As it stands on the result's line.
    line: String,
    message: String,
    span: Range<usize>,
}

pub(super) fn run(flags: &Eval) -> anyhow::Result<Exit> {
    let last_failure = Cell::new(None);
    let reading = Cell::new(Ok(()));
    let print = |text: &str, out: &mut dyn Write| {
        let answer = answer(text, flags);
        if let Err(refusal) = &answer {
            last_failure.set(Some(refusal.span.clone()));
        }
        write_answer(text, &answer, flags.json, out)
    };
    output::to_stdout(&|out| {
        if let Some(expression) = &flags.expression {
            return print(expression, out);
        }
        let (mut input, mut line) = (
            BufReader::with_capacity(1 << 16, io::stdin().lock()),
            Vec::new(),
        );
        while input
            .read_until(b'\n', &mut line)
            .map_err(|error| reading.set(Err(error)))
            .is_ok_and(|read| read > 0)
        {
            print(
                String::from_utf8_lossy(&line)
                    .trim_start_matches('\u{FEFF}')
                    .trim_end_matches(['\r', '\n']),
                out,
            )?;
            line.clear();
            // Whoever writes the next line may be waiting for this answer.
            if input.buffer().is_empty() {
                out.flush()?;
            }
        }
        Ok(())
    })?;
    reading.into_inner().context("cannot read standard input")?;
    let Some(span) = last_failure.into_inner() else {
        return Ok(Exit::Clean);
    };
    if let Some(expression) = flags.expression.as_deref().filter(|_| !flags.json) {
        hint::point_at(expression, span);
        if flags.dialect == DialectName::Mediawiki && !flags.to_expr {
            hint::give(expression, flags.php.unwrap_or_default());
        }
    }
    Ok(Exit::Findings)
}

fn answer(text: &str, flags: &Eval) -> Result<Answer, Refusal> {
    let dialect = match flags.dialect {
        DialectName::Mediawiki => return in_mediawiki(text, flags),
        DialectName::Mathjs => Dialect::MathJs,
        DialectName::Mendix => Dialect::Mendix,
        DialectName::Plain => Dialect::Plain,
    };
    let answer = if flags.to_expr {
        dialect::to_expr(dialect, text).map(expression)
    } else {
        dialect::evaluate(dialect, text).map(|outcome| Answer {
            result: outcome.display,
            type_name: outcome.type_name,
            value: Some(outcome.full_precision),
            results: outcome.results,
        })
    };
    answer.map_err(|failure| refusal(text, failure.message, failure.span))
}

fn in_mediawiki(text: &str, flags: &Eval) -> Result<Answer, Refusal> {
    let indent = text.len() - text.trim_start_matches(BLANKS).len();
    match expr::evaluate(text.trim_matches(BLANKS), flags.php.unwrap_or_default()) {
        Ok(_) if flags.to_expr => Ok(expression(text.into())),
        Ok(None) => Ok(Answer {
            result: String::new(),
            type_name: "empty",
            value: None,
            results: None,
        }),
        Ok(Some(value)) => Ok(Answer {
            result: value.to_string(),
            type_name: value.type_name(),
            value: Some(value.full_precision()),
            results: None,
        }),
        Err(error) => match dialect::diagnose(text).filter(|_| flags.to_expr) {
            Some(diagnosis) => match diagnosis.readings.into_iter().next() {
                Some(likeliest) => Ok(expression(likeliest.text)),
                None => Err(refusal(text, diagnosis.message, diagnosis.span)),
            },
            None => Err(Refusal {
                line: error.kind.message(flags.mediawiki.unwrap_or_default()),
                message: error.kind.message(flags.mediawiki.unwrap_or_default()),
                span: indent + error.span.start..indent + error.span.end,
            }),
        },
    }
}

fn expression(text: String) -> Answer {
    Answer {
        result: text,
        type_name: "expression",
        value: None,
        results: None,
    }
}

fn refusal(text: &str, message: String, span: Range<usize>) -> Refusal {
    Refusal {
        line: format!("error: {message} (column {})", column(text, span.start)),
        message,
        span,
    }
}

fn column(text: &str, offset: usize) -> usize {
    text[..text.floor_char_boundary(offset)].chars().count() + 1
}

fn write_answer(
    text: &str,
    answer: &Result<Answer, Refusal>,
    is_json: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let fields = match answer {
        Ok(Answer { result: line, .. }) | Err(Refusal { line, .. }) if !is_json => {
            return writeln!(out, "{}", printable(line));
        }
        Ok(answer) => {
            let mut fields = json!({
                "result": answer.result,
                "type": answer.type_name,
                "value": answer.value,
                "error": null,
            });
            if let Some(results) = &answer.results {
                fields["results"] = json!(results);
            }
            fields
        }
        Err(Refusal {
            line,
            message,
            span,
        }) => {
            let error = json!({
                "message": message,
                "column": column(text, span.start),
                "end_column": column(text, span.end),
            });
            json!({"result": line, "type": "error", "value": null, "error": error})
        }
    };
    write_json(&fields, false, out)
}
