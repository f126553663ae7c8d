//! Tree to `#expr`.
//!
//! Whatever `#expr` already understands is copied from the source, with its spacing. Anything else
//! is replaced by a formula, which is itself parsed and written like a function defined in place.
//! So brackets are decided in one spot, by comparing levels.

mod branches;
mod calls;
mod conversions;
mod folding;
mod fragment;
mod lists;
mod measures;
mod noise;
mod operators;
mod question;
mod runs;
mod scope;
mod source;
mod substitutes;
mod term;
mod walk;

pub(super) use folding::MAX_STEPS;
pub(super) use question::Question;

use super::eval::mathjs::Evaluator;
use super::failure::{Failure, Result, Span};
use super::functions;
use super::rich::Rich;
use super::syntax::grammar::{Language, Level};
use super::syntax::tree::Node;
use super::syntax::typography::is_comment;
use super::syntax::{self, Grammar};
use crate::expr::{self, PhpVersion};
use fragment::Fragment;
use scope::Scope;
use term::{Callable, Term};

/// Formulas repeat their operands, so nesting them grows the text exponentially.
const MAX_LENGTH: usize = 20_000;
/// In bytes copied, of which evaluating one byte is worth [`EVALUATION_COST`].
const MAX_WORK: usize = 200_000_000;
const EVALUATION_COST: usize = 100;

/// The text written, and what came up on the way.
#[derive(Default)]
pub(super) struct Rewrite {
    pub text: String,
    /// The first piece of notation that `#expr` lacks, and a message that says so.
    pub foreign: Option<(Span, String)>,
    /// The first piece whose value is of a kind that `#expr` lacks.
    pub rich: Option<(Span, Rich)>,
    /// Each question with the answer taken.
    pub answers: Vec<(Question, bool)>,
    /// Something was guessed that has no second form to offer.
    pub is_guess: bool,
}

/// Takes the likelier answer to each question but `flipped`.
pub(super) fn write(
    tree: &Node,
    source: &str,
    language: Language,
    flipped: Option<Question>,
) -> Result<Rewrite> {
    let mut shared = Shared {
        flipped,
        ..Shared::default()
    };
    let mut writer = Writer {
        source,
        language,
        is_formula: false,
        scope: Scope::default(),
        depth: 0,
        shared: &mut shared,
    };
    let mut whole = writer.operand(tree)?;
    let is_negative_zero = |value: f64| value == 0.0 && value.is_sign_negative();
    if writer
        .value(&whole)
        .map_or(whole.may_be_negative_zero, is_negative_zero)
    {
        whole = writer.formula("0 + x", [whole], &tree.span)?;
    }
    let text = match language {
        Language::Mixed => [
            writer.gap(0, tree.span.start),
            whole.text,
            writer.gap(tree.span.end, source.len()),
        ]
        .concat(),
        _ => whole.text,
    };
    Ok(Rewrite {
        text,
        ..shared.rewrite
    })
}

/// A finite number as `#expr` reads it.
pub(super) fn number(value: f64) -> String {
    Fragment::number(value).text
}

/// What `#expr` makes of written text, which holds no placeholder for an operand.
pub(super) fn evaluate(text: &str) -> std::result::Result<f64, expr::Error> {
    let value = expr::evaluate(&text.replace(is_comment, ""), PhpVersion::default())?;
    Ok(value.map_or(f64::NAN, expr::Number::as_float))
}

/// What a writer has in common with the writers of the formulas it uses.
#[derive(Default)]
struct Shared {
    rewrite: Rewrite,
    flipped: Option<Question>,
    /// The truth value under which the part being written counts. See `branches.rs`.
    guard: Option<Fragment>,
    /// How many operations written so far can give INF or NAN for ordinary operands.
    overflows: usize,
    work: usize,
    /// Taken inside defined functions. Outside them each node is visited once.
    steps: usize,
    /// Computes the parts that cannot be written out. See `folding.rs`.
    evaluator: Option<Evaluator>,
}

struct Writer<'t, 's> {
    source: &'t str,
    language: Language,
    /// The source is one of our formulas, not what somebody typed.
    is_formula: bool,
    scope: Scope<'t>,
    depth: usize,
    shared: &'s mut Shared,
}

impl<'t> Writer<'t, '_> {
    fn name(&mut self, name: &str, span: &Span) -> Result<Term<'t>> {
        if let Some(term) = self.scope.get(name) {
            return match term {
                Term::Scalar(fragment) => self.bounded(fragment, span).map(Term::Scalar),
                other => Ok(other),
            };
        }
        if self.is_native(span, "pi e") {
            return Ok(Term::Scalar(self.copy(span)));
        }
        self.note(span, |typed| format!("#expr has no constant \"{typed}\""));
        let fragment = match (name, functions::constant(name)) {
            ("true" | "false", _) => Fragment::truth(name == "true"),
            (_, Some((_, form))) => self.formula(form, [], span)?,
            ("deg", _) if self.language == Language::Mixed => self.formula("pi / 180", [], span)?,
            ("rad", _) if self.language == Language::Mixed => Fragment::number(1.0),
            ("Infinity" | "NaN", _) => {
                return Err(Failure::no_form(
                    span,
                    format!("#expr has no constant \"{name}\""),
                ));
            }
            _ => {
                return match functions::find(name) {
                    Some(function) => Ok(Term::Function(Callable::Builtin(function))),
                    None => self
                        .unit(name, span)
                        .ok_or_else(|| self.unwritable(name, span)),
                };
            }
        };
        Ok(Term::Scalar(fragment))
    }

    /// Writes `formula` with the operands in place of `x` and `y`.
    fn formula<const N: usize>(
        &mut self,
        formula: &str,
        operands: [Fragment; N],
        span: &Span,
    ) -> Result<Fragment> {
        let tree = syntax::parse(formula, &Grammar::MIXED)?;
        let mut scope = Scope::default();
        for (name, operand) in ["x", "y"].into_iter().zip(operands) {
            scope.set(name, Term::Scalar(operand));
        }
        let mut writer = Writer {
            source: formula,
            language: Language::Mixed,
            is_formula: true,
            scope,
            depth: 0,
            shared: self.shared,
        };
        writer.operand(&tree).map_err(|failure| Failure {
            span: span.clone(),
            ..failure
        })
    }

    fn bounded(&mut self, fragment: Fragment, span: &Span) -> Result<Fragment> {
        self.shared.work += fragment.text.len();
        if fragment.text.len() > MAX_LENGTH || self.shared.work > MAX_WORK {
            return Err(Failure::no_form(span, "the #expr form would be too long"));
        }
        Ok(fragment)
    }

    /// The fragment's value, if it holds no placeholder and does not fail.
    fn value(&mut self, fragment: &Fragment) -> Option<f64> {
        if fragment.is_open() {
            return None;
        }
        self.shared.work += fragment.text.len() * EVALUATION_COST;
        evaluate(&fragment.text).ok()
    }

    /// A result that had to be computed here, as `#expr` has no way to.
    fn computed(value: super::numeric::Computed, span: &Span) -> Result<Fragment> {
        match value.map_err(|refusal| refusal.at(span))? {
            value if value.is_finite() => Ok(Fragment::number(value)),
            _ => Err(Failure::no_form(span, "the value is too large for #expr")),
        }
    }

    /// Whether the source is an author's text in no declared language.
    fn is_guessing(&self) -> bool {
        self.language == Language::Mixed && !self.is_formula
    }

    /// The answer to take. A declared dialect has its own, which the caller gives as `likelier`.
    fn ask(&mut self, question: Question, likelier: bool) -> bool {
        if !self.is_guessing() {
            return likelier;
        }
        let answer = likelier != (self.shared.flipped == Some(question));
        if !self.shared.rewrite.answers.contains(&(question, answer)) {
            self.shared.rewrite.answers.push((question, answer));
        }
        answer
    }

    fn guess(&mut self) {
        self.shared.rewrite.is_guess |= self.is_guessing();
    }

    /// Records foreign notation. `message` is given the notation as it was typed.
    fn note(&mut self, span: &Span, message: impl FnOnce(&str) -> String) {
        let is_first = self
            .shared
            .rewrite
            .foreign
            .as_ref()
            .is_none_or(|(first, _)| span.start < first.start);
        if self.is_guessing() && is_first {
            self.shared.rewrite.foreign = Some((span.clone(), message(&self.source[span.clone()])));
        }
    }

    fn group(&mut self, inner: &'t Node, span: &Span) -> Result<Term<'t>> {
        let fragment = match self.term(inner)? {
            Term::Scalar(fragment) => fragment,
            other => return Ok(other),
        };
        let (opening, closing) = (
            self.gap(span.start, inner.span.start),
            self.gap(inner.span.end, span.end),
        );
        Ok(Term::Scalar(Fragment {
            text: [opening, fragment.text, closing].concat(),
            level: Level::Atom,
            ..fragment
        }))
    }
}
