//! Has the wiki expand calls, many in one request.

use std::collections::BTreeSet;

use super::api::Api;
use super::failure::{Failure, Kind};
use crate::input::Progress;
use crate::wiki::{Answer, Answers, Question};

/// Each call runs three times, and MediaWiki allows 100 expensive functions a page.
const MAX_CALLS: usize = 30;
const MAX_BYTES: usize = 20_000;
const SEPARATOR: &str = "@exprlint@";
const HAS_MARKER: &str = "marker";

/// Calls on one page.
pub(super) type Batch<'a> = Vec<&'a Question>;

pub(super) fn batches(questions: &BTreeSet<Question>) -> Vec<Batch<'_>> {
    let (mut batches, mut bytes) = (Vec::<Batch>::new(), 0);
    for question in questions {
        bytes += question.call.len();
        match batches.last_mut() {
            Some(batch)
                if batch[0].page == question.page
                    && batch.len() < MAX_CALLS
                    && bytes <= MAX_BYTES =>
            {
                batch.push(question)
            }
            _ => {
                bytes = question.call.len();
                batches.push(vec![question]);
            }
        }
    }
    batches
}

/// `revision` is that of the batch's page.
pub(super) fn ask(
    api: &Api,
    batch: &[&Question],
    revision: Option<u64>,
    answers: &Answers,
    progress: &dyn Progress,
) -> Result<(), Failure> {
    // The wiki puts the text of each marker back before it answers. But no two markers are alike, so
    // a call that gives one does not equal itself. Neither does one that gives random numbers.
    let with_test = |Question { call, .. }: &&Question| {
        format!("\n{call}{SEPARATOR}{{{{#ifeq:{call}|{call}||{HAS_MARKER}}}}}{SEPARATOR}")
    };
    let text = format!(
        "{SEPARATOR}{}",
        String::from_iter(batch.iter().map(with_test))
    );
    let revision = revision.map(|id| id.to_string());
    let mut query = vec![
        ("action", "expandtemplates"),
        ("prop", "wikitext"),
        ("text", &text),
    ];
    query.extend(batch[0].page.as_deref().map(|page| ("title", page)));
    query.extend(revision.as_deref().map(|id| ("revid", id)));
    let reply = match api.get(&query, progress) {
        Err(failure) if failure.kind != Kind::BadPage => return Err(failure),
        reply => reply.unwrap_or_default(),
    };
    let expanded = reply["expandtemplates"]["wikitext"]
        .as_str()
        .unwrap_or_default();
    let parts = Vec::from_iter(expanded.split(SEPARATOR).skip(1));
    match batch {
        _ if parts.len() == 2 * batch.len() + 1 => {
            let pairs = batch.iter().zip(parts.as_chunks::<2>().0);
            answers.extend(pairs.map(|(&it, parts)| (it.clone(), trusted(it, parts[0], parts[1]))));
        }
        [only] => answers.extend([((*only).clone(), None)]),
        // One call may have spoilt the answer for all.
        _ => {
            for half in batch.chunks(batch.len().div_ceil(2)) {
                ask(
                    api,
                    half,
                    revision.as_deref().and_then(|id| id.parse().ok()),
                    answers,
                    progress,
                )?;
            }
        }
    }
    Ok(())
}

/// An error may be due to how the call was asked, or to a limit that the batch has passed.
fn trusted(question: &Question, result: &str, test: &str) -> Answer {
    let result = result.strip_prefix('\n')?;
    let doubts = [
        "\x7F",
        "\u{FFFC}",
        "class=\"error",
        "<!--",
        "<nowiki",
        "<ref",
        &question.call,
    ];
    let is_doubtful = test.trim() == HAS_MARKER || doubts.iter().any(|it| result.contains(it));
    (!is_doubtful).then(|| result.into())
}
