//! The file beside an export that holds the wiki's answers.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::Problem;
use crate::wiki::{Answer, Answers, Question};

const VERSION: u32 = 1;

#[derive(Deserialize, Serialize)]
struct Saved {
    version: u32,
    answers: Vec<Entry>,
}

#[derive(Deserialize, Serialize)]
struct Entry {
    page: Option<String>,
    call: String,
    answer: Answer,
}

pub(crate) fn answers_beside(export: &Path) -> PathBuf {
    export.with_added_extension("answers.json")
}

pub(crate) fn write_answers(answers: &Answers, out: &mut dyn Write) -> io::Result<()> {
    let entry = |(Question { page, call }, answer)| Entry { page, call, answer };
    let answers = answers.all().into_iter().map(entry).collect();
    serde_json::to_writer_pretty(
        &mut *out,
        &Saved {
            version: VERSION,
            answers,
        },
    )?;
    writeln!(out)
}

/// None if the export has no such file.
pub(super) fn read_beside(export: &Path) -> Option<Result<Vec<(Question, Answer)>, Problem>> {
    let path = Some(answers_beside(export)).filter(|path| path.is_file())?;
    let read = || {
        let saved: Saved = serde_json::from_slice(&std::fs::read(&path)?).map_err(|error| {
            io::Error::other(format!(
                "these are not answers that exprlint has saved: {error}"
            ))
        })?;
        if saved.version != VERSION {
            return Err(io::Error::other("a later exprlint has saved these answers"));
        }
        let pair = |Entry { page, call, answer }| (Question { page, call }, answer);
        Ok(saved.answers.into_iter().map(pair).collect())
    };
    Some(read().map_err(|error| Problem::from_io(&path.display().to_string(), &error)))
}
