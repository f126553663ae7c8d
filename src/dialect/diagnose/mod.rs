//! Recognises another notation in text that `#expr` rejects, and offers what it could mean.

mod mathjs;

use super::failure::{Cause, Failure};
use super::plausibility::{Verdict, judge};
use super::rewrite::{self, Question, Rewrite};
use super::syntax::grammar::Language;
use super::syntax::tree::{Kind, Node};
use super::syntax::typography::{is_comment, is_placeholder};
use super::syntax::{Grammar, parse};
use super::word_list::lists;
use crate::expr::ErrorKind;
use std::collections::HashSet;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Diagnosis {
    /// The first piece of foreign notation, or the piece that has no `#expr` form.
    pub(crate) span: Range<usize>,
    /// In lower case and without a full stop.
    pub(crate) message: String,
    /// The likeliest first. Empty where there is no `#expr` form.
    pub(crate) readings: Vec<Reading>,
    /// The text has exactly one reading, for any value of the placeholders.
    pub(crate) certain: bool,
    /// The notation shows only in the text as a whole. The token that `#expr` stops at looks like
    /// another slip, such as the unit in `5 ft + 11 in to cm`.
    pub(crate) is_hidden: bool,
    /// No other slip looks like it. Hidden notation that is not may be left to other rules.
    pub(crate) is_unmistakable: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Reading {
    /// The whole text, rewritten.
    pub(crate) text: String,
    /// What tells this reading from the others. Empty if there are none.
    pub(crate) meaning: String,
}

/// None when the text is not recognisably another notation.
///
/// A character from U+E000 to U+EFFF is an operand of unknown value, together with any digits glued
/// to it. One from U+F000 to U+F8FF is white space. Every reading keeps both kinds.
pub(crate) fn diagnose(text: &str) -> Option<Diagnosis> {
    match parse(text, &Grammar::MIXED).map(|tree| (judge(&tree, text), tree)) {
        Ok((Verdict::Prose, _)) | Err(_) => mathjs::diagnose(text),
        Ok((verdict, tree)) => {
            let is_hidden = has_markup(&tree, text);
            let diagnosis = diagnose_mixed(&tree, text, verdict)?;
            Some(Diagnosis {
                is_hidden,
                is_unmistakable: !is_hidden,
                ..diagnosis
            })
        }
    }
}

/// A quick look that rules out hidden notation in most text that `#expr` rejects, such as `n/a`,
/// `12 km/h` or `12 (est.)`.
pub(crate) fn may_hide_notation(text: &str) -> bool {
    let runs = |is_part: fn(char) -> bool| {
        text.split(move |it| !is_part(it))
            .filter(|run| !run.is_empty())
    };
    let words = || runs(|it| it.is_ascii_alphabetic());
    let numbers = runs(|it| it.is_ascii_digit() || is_placeholder(it));
    let is_call = |(at, _)| text[..at].ends_with(|last: char| last.is_ascii_alphanumeric());
    let has_structure = text.contains(['[', '{', '"']) || text.match_indices('(').any(is_call);
    let has_telling_word = words().any(|word| {
        ["to", "in", "i", "log", "sup"]
            .iter()
            .any(|it| word.eq_ignore_ascii_case(it))
    });
    // Units that cancel, or are compared.
    let has_two_measures =
        || words().count() > 1 && numbers.count() > 1 && text.contains(['/', '*', '<', '>', '=']);
    has_structure || has_telling_word || has_two_measures()
}

/// Whether there is a raised exponent, a lowered base, or a name that `#expr` cuts in two.
fn has_markup(tree: &Node, text: &str) -> bool {
    tree.descendants().any(|node| match &node.kind {
        Kind::Call(call) => {
            let has_base = text[call.name_span.end..]
                .trim_start()
                .starts_with(['_', '<', '&']);
            has_base || lists("arctan2 log₂ log₁₀", &call.name)
        }
        other => matches!(other, Kind::Raised(..)),
    })
}

fn diagnose_mixed(tree: &Node, text: &str, verdict: Verdict) -> Option<Diagnosis> {
    let likeliest = match rewrite::write(tree, text, Language::Mixed, None) {
        Ok(rewrite) => rewrite,
        Err(failure) => {
            return (failure.cause != Cause::Invalid && is_rejected(text))
                .then(|| without_form(failure));
        }
    };
    let (span, message) = likeliest.foreign.clone()?;
    let mut rewrites = vec![];
    for &(question, _) in &likeliest.answers {
        rewrites.extend(other_answer(question, text).filter(|other| other.text != likeliest.text));
    }
    let certain = verdict == Verdict::Calculation && !likeliest.is_guess && rewrites.is_empty();
    rewrites.insert(0, likeliest);
    let mut readings: Vec<Reading> = Vec::new();
    for rewrite in &rewrites {
        let meanings: Vec<_> = rewrite
            .answers
            .iter()
            .map(|&(question, answer)| question.meaning(answer))
            .collect();
        let meaning = if rewrites.len() > 1 {
            meanings.join("; ")
        } else {
            String::new()
        };
        let is_new = |text: &String| readings.iter().all(|reading| reading.text != *text);
        readings.extend(
            completed(&rewrite.text, text)
                .filter(is_new)
                .map(|text| Reading { text, meaning }),
        );
    }
    Some(Diagnosis {
        span,
        message,
        certain: certain && readings.len() == 1,
        readings,
        is_hidden: false,
        is_unmistakable: true,
    })
}

/// Whether `#expr` stumbles on the notation itself. A text can be too long to write and yet be
/// sound.
fn is_rejected(text: &str) -> bool {
    rewrite::evaluate(&text.replace(is_placeholder, "1")).is_err()
}

fn other_answer(question: Question, text: &str) -> Option<Rewrite> {
    let grammar = question.other_grammar();
    let tree = parse(text, grammar.unwrap_or(&Grammar::MIXED)).ok()?;
    let mut rewrite = rewrite::write(&tree, text, Language::Mixed, Some(question)).ok()?;
    if grammar.is_some() && !rewrite.answers.contains(&(question, true)) {
        rewrite.answers.push((question, true));
    }
    Some(rewrite)
}

/// The rewrite with the comments whose place is gone put at its end. None if it is of no use as a
/// fix.
fn completed(rewritten: &str, original: &str) -> Option<String> {
    let kept: HashSet<char> = rewritten
        .chars()
        .filter(|&it| is_comment(it) || is_placeholder(it))
        .collect();
    let is_too_deep = rewrite::evaluate(&rewritten.replace(is_placeholder, "1"))
        .is_err_and(|error| error.kind == ErrorKind::StackExhausted);
    if is_too_deep
        || original
            .chars()
            .any(|it| is_placeholder(it) && !kept.contains(&it))
    {
        return None;
    }
    let lost: String = original
        .chars()
        .filter(|it| is_comment(*it) && !kept.contains(it))
        .collect();
    let (body, trailing_space) = rewritten.split_at(rewritten.trim_end().len());
    Some([body, &lost, trailing_space].concat())
}

fn without_form(failure: Failure) -> Diagnosis {
    Diagnosis {
        span: failure.span,
        message: failure.message,
        readings: Vec::new(),
        certain: false,
        is_hidden: false,
        is_unmistakable: true,
    }
}
