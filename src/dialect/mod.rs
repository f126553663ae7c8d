//! Other expression languages: reading them, evaluating them, and writing them as `#expr`.
//!
//! `syntax` reads every language into one tree, `eval` computes it under a dialect's number model,
//! and `rewrite` writes it as `#expr`. `value` and `builtins` are the types and functions of
//! math.js. `diagnose` does the same for text in which nobody declared a language. No input panics:
//! depth, steps and sizes are bounded, and passing a bound is a [`Failure`].

mod builtins;
mod diagnose;
mod eval;
mod failure;
mod functions;
mod numeric;
mod op;
mod plausibility;
mod rewrite;
mod rich;
mod syntax;
#[cfg(test)]
mod tests;
mod value;
mod word_list;

pub(crate) use diagnose::{Diagnosis, Reading, diagnose, may_hide_notation};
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

#[derive(Clone, Debug)]
pub(crate) struct Evaluated {
    /// As the dialect prints it.
    pub(crate) display: String,
    /// Each dialect has its own names. `docs/dialects.md` lists them.
    pub(crate) type_name: &'static str,
    pub(crate) full_precision: String,
    /// In a dialect with statements, what each that no `;` hides displays as.
    pub(crate) results: Option<Vec<String>>,
    /// The nearest float, with 1 and 0 for truth values; or what the value is instead.
    amount: Result<f64, Rich>,
    /// Something on the way was of a kind that `#expr` lacks, so a formula may not be found.
    is_beyond_formulas: bool,
}

pub(crate) fn evaluate(dialect: Dialect, text: &str) -> Result<Evaluated, Failure> {
    dialect.evaluate(&syntax::parse(text, dialect.grammar())?)
}

/// The `#expr` that has the value of `text`, or why there is none. Both are evaluated to make sure.
pub(crate) fn to_expr(dialect: Dialect, text: &str) -> Result<String, Failure> {
    let tree = syntax::parse(text, dialect.grammar())?;
    let outcome = dialect.evaluate(&tree)?;
    let wanted = outcome
        .amount
        .map_err(|kind| Failure::rich(&tree.span, kind))?;
    match checked_rewrite(&tree, text, dialect, wanted, &outcome.display) {
        // Where the working cannot be shown, the value still can.
        Err(_) if outcome.is_beyond_formulas && wanted.is_finite() => Ok(rewrite::number(wanted)),
        rewritten => rewritten,
    }
}

fn checked_rewrite(
    tree: &Node,
    text: &str,
    dialect: Dialect,
    wanted: f64,
    display: &str,
) -> Result<String, Failure> {
    let rewritten = rewrite::write(tree, text, dialect.grammar().language, None)?.text;
    let objection = match rewrite::evaluate(&rewritten) {
        Ok(value) if agree(value, wanted) => return Ok(rewritten),
        Ok(value) => format!(
            "#expr would give {}, not {display}",
            numeric::shortest(value)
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

    fn evaluate(self, tree: &Node) -> Result<Evaluated, Failure> {
        match self {
            Self::MathJs => eval::mathjs::evaluate(tree, eval::mathjs::MAX_STEPS),
            Self::Mendix => eval::mendix::evaluate(tree),
            Self::Plain => eval::plain::evaluate(tree),
        }
    }
}

impl Evaluated {
    /// For a value that displays with all its digits.
    fn exact(display: String, type_name: &'static str) -> Self {
        Self {
            amount: display.parse().map_err(|_| Rich::Nothing),
            full_precision: display.clone(),
            display,
            type_name,
            results: None,
            is_beyond_formulas: false,
        }
    }

    #[cfg(test)]
    fn number(&self) -> f64 {
        self.amount.unwrap_or(f64::NAN)
    }
}
