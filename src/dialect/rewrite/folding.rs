//! Parts whose working `#expr` cannot show. One that holds no parameter is written as its value.

use super::Writer;
use super::fragment::Fragment;
use super::term::{Measure, Term};
use crate::dialect::eval::mathjs::{self, Evaluator};
use crate::dialect::failure::{Cause, Failure, Result, Span};
use crate::dialect::rich::Rich;
use crate::dialect::syntax::grammar::Language;
use crate::dialect::syntax::tree::{Key, Kind, Node};
use crate::dialect::syntax::typography::is_placeholder;
use crate::dialect::value::{Value, fraction, unit};
use crate::dialect::word_list::lists;

/// For all the parts of one text, which may be one of many on a page that is being linted.
pub const MAX_STEPS: usize = 500_000;
/// The writer's frames are this many times as large as the evaluator's.
const FRAME_RATIO: usize = 3;

/// Functions and constants that make or need each kind.
const NAMES: &[(Rich, &str)] = &[
    (Rich::Complex, "i complex re im arg conj"),
    (Rich::Unit, "unit to toBest createUnit splitUnit"),
    (
        Rich::String,
        "string concat format print bin oct hex evaluate typeOf",
    ),
    (
        Rich::Matrix,
        "matrix sparse zeros ones identity diag transpose det inv dot cross trace size reshape",
    ),
    (Rich::Matrix, "flatten subset sort map filter"),
    (Rich::Range, "range"),
    (Rich::BigNumber, "bignumber bigint"),
    (Rich::Fraction, "fraction"),
    (Rich::Nothing, "null undefined"),
];

/// The kind of value that a node makes, or takes a part of.
pub fn kind_of(node: &Node) -> Rich {
    match &node.kind {
        Kind::Text(_) => Rich::String,
        Kind::Range(_) => Rich::Range,
        Kind::Object(_) => Rich::Object,
        Kind::AssignPart(parts) => kind_of(&parts[0]),
        Kind::Access(access) => match (&access.owner.kind, &access.key) {
            (Kind::Text(_) | Kind::Object(_) | Kind::Matrix(_) | Kind::Access(_), _) => {
                kind_of(&access.owner)
            }
            (_, Key::Index(_)) => Rich::Matrix,
            _ => Rich::Object,
        },
        _ => Rich::Matrix,
    }
}

impl<'t> Writer<'t, '_> {
    /// Records a value of a kind that `#expr` lacks.
    pub(super) fn meet(&mut self, span: &Span, kind: Rich) {
        self.shared.rewrite.rich.get_or_insert((span.clone(), kind));
    }

    /// Records the rich value that a failure was about, where there is a way to write it after all.
    pub(super) fn overcome(&mut self, failure: &Failure) {
        match failure.cause {
            Cause::Rich(kind) => self.meet(&failure.span, kind),
            _ => self.meet(&failure.span, Rich::Function),
        }
    }

    /// Why a name that is no scalar function or constant cannot be written.
    pub(super) fn unwritable(&self, name: &str, span: &Span) -> Failure {
        match NAMES.iter().find(|(_, names)| lists(names, name)) {
            Some(&(kind, _)) => Failure::rich(span, kind),
            None if unit::is_constant(name) => Failure::rich(span, Rich::Unit),
            None if mathjs::is_function(name) => {
                Failure::unwritten(span, format!("#expr has no function \"{name}\""))
            }
            None => Failure::unknown_name(span, name),
        }
    }

    /// math.js computes with a string that spells a number.
    pub(super) fn quoted_number(&mut self, characters: &str, span: &Span) -> Result<Fragment> {
        let is_number = self.language == Language::MathJs;
        let number = characters
            .parse::<f64>()
            .ok()
            .filter(|number| is_number && number.is_finite());
        self.meet(span, Rich::String);
        number
            .map(Fragment::number)
            .ok_or_else(|| Failure::rich(span, Rich::String))
    }

    /// The value of a node that `failure` kept from being written, or else that failure.
    pub(super) fn folded(&mut self, node: &Node, failure: Failure) -> Result<Term<'t>> {
        if !self.stands_alone(node) {
            return Err(failure);
        }
        let depth = self.depth * FRAME_RATIO;
        let value = self.evaluator().value_alone(node, depth);
        let Some(term) = value
            .ok()
            .and_then(|value| self.written(&value, &failure.span))
        else {
            return Err(failure);
        };
        self.overcome(&failure);
        Ok(term)
    }

    pub(super) fn evaluator(&mut self) -> &mut Evaluator {
        self.shared
            .evaluator
            .get_or_insert_with(|| Evaluator::new(MAX_STEPS))
    }

    /// Whether the node means the same without the rest of the text, and the rest without it.
    fn stands_alone(&mut self, node: &Node) -> bool {
        self.shared.work += node.span.len() * super::EVALUATION_COST;
        let is_tied = |part: &Node| match &part.kind {
            Kind::Name(name) => self.scope.get(name).is_some(),
            Kind::Call(call) => self.scope.get(&call.name).is_some(),
            Kind::Assign(..) | Kind::AssignPart(_) | Kind::Define(_) => true,
            _ => false,
        };
        self.shared.work <= super::MAX_WORK
            && !self.source[node.span.clone()].contains(is_placeholder)
            && (self.depth == 0 || !node.descendants().any(is_tied))
    }

    fn written(&mut self, value: &Value, span: &Span) -> Option<Term<'t>> {
        let number = |x: f64| x.is_finite().then(|| Fragment::number(x));
        Some(Term::Scalar(match value {
            Value::Boolean(truth) => Fragment::truth(*truth),
            Value::Fraction(ratio) if !ratio.is_integer() => {
                let [above, below] = [ratio.numer(), ratio.denom()]
                    .map(|part| number(fraction::float(&part.clone().into())));
                self.formula("x / y", [above?, below?], span).ok()?
            }
            Value::Unit(quantity) => {
                return Some(Term::Measure(Box::new(Measure {
                    size: Some(number(mathjs::amount(&quantity.amount().ok()??).ok()?)?),
                    units: quantity.units.clone(),
                    is_converted: quantity.is_converted,
                    span: span.clone(),
                })));
            }
            _ => number(mathjs::amount(value).ok()?)?,
        }))
    }
}
