//! Other expression languages: reading them, evaluating them, and writing them as `#expr`.
//!
//! `syntax` reads every language into one tree, `eval` computes it under a dialect's number model,
//! and `rewrite` writes it as `#expr`. `diagnose` does the same for text in which nobody declared a
//! language. No input panics: depth, steps and sizes are bounded, and passing a bound is a
//! [`Failure`].

mod diagnose;
mod eval;
mod failure;
mod functions;
mod numeric;
mod plausibility;
mod rewrite;
mod rich;
mod scope;
mod syntax;
#[cfg(test)]
mod tests;
mod word_list;

pub(crate) use diagnose::{Diagnosis, Reading, diagnose};
pub(crate) use failure::Failure;

use rich::Rich;
use syntax::Grammar;
use syntax::tree::Node;

/// How far a rewrite's value may be from the original's: a share of it, and an amount for values
/// near zero.
const RELATIVE_TOLERANCE: f64 = 1e-9;
const ABSOLUTE_TOLERANCE: f64 = 1e-14;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    MathJs,
    Mendix,
    Plain,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Outcome {
    /// As the dialect prints it.
    pub(crate) display: String,
    /// `number`, `boolean`, `angle` or `function` in math.js; `integer`, `decimal` or `float` in
    /// the others.
    pub(crate) type_name: &'static str,
    pub(crate) full_precision: String,
}

pub(crate) fn evaluate(dialect: Dialect, text: &str) -> Result<Outcome, Failure> {
    dialect.evaluate(&syntax::parse(text, dialect.grammar())?)
}

/// The `#expr` that has the value of `text`, or why there is none. Both are evaluated to make sure.
pub(crate) fn to_expr(dialect: Dialect, text: &str) -> Result<String, Failure> {
    let tree = syntax::parse(text, dialect.grammar())?;
    let outcome = dialect.evaluate(&tree)?;
    let wanted = match outcome.type_name {
        "angle" => return Err(Failure::rich(&tree.span, Rich::Unit)),
        "function" => {
            return Err(Failure::no_form(
                &tree.span,
                "a function has no equivalent in #expr",
            ));
        }
        _ => outcome.number(),
    };
    let rewritten = rewrite::write(&tree, text, dialect.grammar().language, None)?.text;
    let objection = match rewrite::evaluate(&rewritten) {
        Ok(value) if agree(value, wanted) => return Ok(rewritten),
        Ok(value) => format!(
            "#expr would give {}, not {}",
            eval::shortest(value),
            outcome.display
        ),
        Err(error) => format!("#expr would fail with \"{}\"", error.kind),
    };
    Err(Failure::no_form(&tree.span, objection))
}

fn agree(a: f64, b: f64) -> bool {
    let tolerance = RELATIVE_TOLERANCE * a.abs().min(b.abs()) + ABSOLUTE_TOLERANCE;
    a == b || (a.is_nan() && b.is_nan()) || (a - b).abs() <= tolerance && (a - b).is_finite()
}

impl Dialect {
    fn grammar(self) -> &'static Grammar {
        match self {
            Self::MathJs => &Grammar::MATHJS,
            Self::Mendix => &Grammar::MENDIX,
            Self::Plain => &Grammar::PLAIN,
        }
    }

    fn evaluate(self, tree: &Node) -> Result<Outcome, Failure> {
        match self {
            Self::MathJs => eval::mathjs::evaluate(tree),
            Self::Mendix => eval::mendix::evaluate(tree),
            Self::Plain => eval::plain::evaluate(tree),
        }
    }
}

impl Outcome {
    /// For a value that displays with all its digits.
    fn exact(display: String, type_name: &'static str) -> Self {
        Self {
            full_precision: display.clone(),
            display,
            type_name,
        }
    }

    /// The nearest float, with 1 and 0 for truth values.
    fn number(&self) -> f64 {
        match self.full_precision.as_str() {
            "true" => 1.0,
            "false" => 0.0,
            digits => digits.parse().unwrap_or(f64::NAN),
        }
    }
}
