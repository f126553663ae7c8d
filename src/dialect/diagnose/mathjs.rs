//! What only math.js has: statements, comments and rich values.

use super::{Diagnosis, Reading, completed, without_form};
use crate::dialect::failure::{Cause, Failure};
use crate::dialect::plausibility::{Verdict, judge};
use crate::dialect::rewrite::{self, Rewrite};
use crate::dialect::rich::Rich;
use crate::dialect::syntax::grammar::Language;
use crate::dialect::syntax::tree::{Kind, Node, Op};
use crate::dialect::syntax::typography::{is_blank, is_placeholder};
use crate::dialect::syntax::{Grammar, parse};
use crate::dialect::{agree, eval};
use std::ops::Range;

pub fn diagnose(text: &str) -> Option<Diagnosis> {
    let tree = parse(text, &Grammar::MATHJS_IN_EXPR)
        .ok()
        .filter(|tree| !has_apostrophe(tree))?;
    let (rewritten, rich) = match checked_rewrite(&tree, text) {
        Ok(rewrite) => (rewrite.text, rewrite.rich),
        Err(failure) => return is_unmistakable(&failure, text).then(|| without_form(failure)),
    };
    let notation = match (&tree.kind, rich.clone()) {
        (_, Some((span, kind))) => lacking(span, kind, &tree, text),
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
fn checked_rewrite(tree: &Node, text: &str) -> Result<Rewrite, Failure> {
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
fn lacking(mut span: Range<usize>, kind: Rich, tree: &Node, text: &str) -> Failure {
    // The place is that of the whole notation: `x km to mi round 1`, or the `sum` of `sum(1:5)`.
    let outer = tree.descendants().find_map(|node| match &node.kind {
        Kind::Run(first, links) if first.span == span && links[0].operator.op == Op::Round => {
            Some(node.span.clone())
        }
        Kind::Call(call)
            if kind == Rich::Range && call.arguments.iter().any(|it| it.span == span) =>
        {
            Some(call.name_span.clone())
        }
        _ => None,
    });
    let is_call = kind == Rich::Range && outer.is_some();
    span = outer.unwrap_or(span);
    let what = match kind {
        _ if is_call => &format!("function \"{}\", and no ranges", &text[span.clone()]),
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
        // With a degree sign, it is the sign that `#expr` is first seen to stumble on.
        Rich::Unit
            if Grammar::MATHJS_IN_EXPR
                .aliases
                .iter()
                .any(|(sign, _)| piece.contains(sign)) =>
        {
            false
        }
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
