//! Recognises another notation in text that `#expr` rejects, and offers what it could mean.

use super::failure::{Cause, Failure};
use super::plausibility::{Verdict, judge};
use super::rewrite::{self, Question, Rewrite};
use super::rich::Rich;
use super::syntax::grammar::Language;
use super::syntax::tree::{Kind, Node, Op};
use super::syntax::typography::{is_blank, is_comment, is_placeholder};
use super::syntax::{Grammar, parse};
use super::word_list::lists;
use super::{agree, eval};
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
        Ok((Verdict::Prose, _)) | Err(_) => diagnose_mathjs(text),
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

/// A quick look that rules out hidden notation in most text that `#expr` rejects. That has a word
/// or a bracket or a quote, and something that is done with it.
pub(crate) fn may_hide_notation(text: &str) -> bool {
    let has_operand = text.contains(|it: char| it.is_ascii_alphabetic() || "[{\"℃℉".contains(it));
    let has_operator = text.contains([
        '(', '[', '{', '*', '/', '^', '+', '-', '<', '>', '=', '?', '_', '₂', '₁',
    ]) || text
        .split_whitespace()
        .skip(1)
        .any(|word| lists("to in mod", word));
    has_operand && has_operator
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

/// What only math.js has: statements, comments and rich values.
fn diagnose_mathjs(text: &str) -> Option<Diagnosis> {
    let tree = parse(text, &Grammar::MATHJS_IN_EXPR)
        .ok()
        .filter(|tree| !has_apostrophe(tree))?;
    let (rewritten, rich) = match checked_mathjs(&tree, text) {
        Ok(rewrite) => (rewrite.text, rewrite.rich),
        Err(failure) => return is_unmistakable(&failure, text).then(|| without_form(failure)),
    };
    let notation = match (&tree.kind, rich.clone()) {
        (_, Some((span, kind))) => lacking(span, kind, text),
        (Kind::Block(statements), _) if statements.len() > 1 => match &statements[0].node {
            Node {
                kind: Kind::Assign(..),
                span,
                ..
            } => Failure::no_form(span, "#expr has no variables"),
            Node {
                kind: Kind::Define(_),
                span,
                ..
            } => Failure::no_form(span, "#expr cannot define functions"),
            _ => return None,
        },
        (Kind::Run(..) | Kind::Call(_), _) if judge(&tree, text) != Verdict::Prose => {
            let start = tree.span.end + text[tree.span.end..].find('#')?;
            Failure::no_form(&(start..start + 1), "#expr has no \"#\" comments")
        }
        _ => return None,
    };
    let leading = &text[..text.len() - text.trim_start_matches(is_blank).len()];
    let trailing = &text[text.trim_end_matches(is_blank).len()..];
    let reading = completed(&[leading, &rewritten, trailing].concat(), text);
    let readings = reading
        .map(|text| Reading {
            text,
            meaning: String::new(),
        })
        .into_iter()
        .collect();
    // Names, units and remarks are lost, so the author should look.
    Some(Diagnosis {
        readings,
        is_hidden: rich.is_some(),
        is_unmistakable: rich.is_none() || is_unmistakable(&notation, text),
        ..without_form(notation)
    })
}

/// After a number, it groups digits or stands for feet: `1'234'567` is no product.
fn has_apostrophe(tree: &Node) -> bool {
    tree.descendants().any(|node| {
        matches!(&node.kind, Kind::Postfix(operand, operator)
            if operator.op == Op::Transpose && !matches!(operand.kind, Kind::Matrix(_) | Kind::Name(_) | Kind::Call(_) | Kind::Group(_)))
    })
}

/// The rewrite, held against the text's own value where it has one.
fn checked_mathjs(tree: &Node, text: &str) -> Result<Rewrite, Failure> {
    let mut rewrite = rewrite::write(tree, text, Language::MathJs, None)?;
    let Some((span, kind)) = rewrite
        .rich
        .as_ref()
        .filter(|_| !text.contains(is_placeholder))
    else {
        return Ok(rewrite);
    };
    if let Ok(outcome) = eval::mathjs::evaluate(tree, rewrite::MAX_STEPS) {
        let wanted = outcome.amount.ok().filter(|wanted| wanted.is_finite());
        let wanted = wanted.ok_or_else(|| Failure::rich(span, *kind))?;
        if !rewrite::evaluate(&rewrite.text).is_ok_and(|value| agree(value, wanted)) {
            rewrite.text = rewrite::number(wanted);
        }
    }
    Ok(rewrite)
}

/// What to say of a rich value that could be written all the same.
fn lacking(span: Range<usize>, kind: Rich, text: &str) -> Failure {
    let what = match kind {
        Rich::Complex => "complex numbers",
        Rich::Unit => "units",
        Rich::String => "strings",
        Rich::Matrix => "matrices",
        Rich::Range => "ranges",
        Rich::Object => "objects",
        Rich::BigNumber => "BigNumbers",
        Rich::Fraction => "fraction objects",
        Rich::Nothing => "missing values",
        Rich::Function => &format!("function \"{}\"", &text[span.clone()]),
    };
    Failure {
        message: format!("#expr has no {what}"),
        ..Failure::rich(&span, kind)
    }
}

/// Whether a rich value could be nothing else. `12 km`, `"12"`, `[1]`, `[[Foo]]` and `12:30:05` are
/// all math.js too.
fn is_unmistakable(failure: &Failure, text: &str) -> bool {
    let Cause::Rich(kind) = failure.cause else {
        return false;
    };
    let (before, piece, after) = (
        &text[..failure.span.start],
        &text[failure.span.clone()],
        &text[failure.span.end..],
    );
    let is_function = piece.chars().all(|it| it.is_ascii_alphabetic()) && after.starts_with('(');
    match kind {
        Rich::Unit => piece.contains(" to ") || piece.contains(" in "),
        Rich::Function => false,
        _ if is_function => true,
        Rich::Matrix => {
            piece.starts_with('[')
                && piece.contains([',', ';'])
                && !piece.contains(char::is_alphabetic)
        }
        Rich::Object => piece.starts_with('{') && piece.contains(':'),
        Rich::Complex => {
            before.ends_with(|last: char| last.is_ascii_digit() || is_placeholder(last))
        }
        _ => false,
    }
}
