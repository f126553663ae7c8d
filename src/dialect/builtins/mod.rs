//! The operators and functions of math.js, across all types of value. Those that call other
//! functions are in the evaluator.

mod algebra;
mod conversions;
mod elements;
mod linear;
mod making;
pub(super) mod methods;
mod numbers;
pub(super) mod operators;
mod rounding;
mod scalars;
mod sets;
mod shapes;
mod statistics;
pub(super) mod strings;
pub(super) mod subsets;

pub(super) use elements::compare;
pub(super) use making::steps;
pub(super) use sets::{compare_naturally, sorted};

use super::failure::Answer;
use super::functions::{self, Function, MANY};
use super::value::{Value, work};
use std::ops::RangeInclusive;

/// A name, how many arguments it takes, and what it makes of that many.
type Entry = (
    &'static str,
    RangeInclusive<usize>,
    fn(&[Value]) -> Answer<Value>,
);

static TABLES: [&[Entry]; 8] = [
    algebra::FUNCTIONS,
    conversions::FUNCTIONS,
    making::FUNCTIONS,
    numbers::FUNCTIONS,
    sets::FUNCTIONS,
    shapes::FUNCTIONS,
    statistics::FUNCTIONS,
    strings::FUNCTIONS,
];

#[derive(Clone, Copy)]
pub(super) enum Builtin {
    General(&'static Entry),
    /// A function of floats, which `scalars` and `operators` extend to the other types.
    Scalar(&'static Function),
}

pub(super) fn find(name: &str) -> Option<Builtin> {
    let general = TABLES
        .iter()
        .copied()
        .flatten()
        .find(|entry| entry.0 == name);
    general
        .map(Builtin::General)
        .or_else(|| functions::find(name).map(Builtin::Scalar))
}

impl Builtin {
    pub(super) fn call(self, arguments: &[Value]) -> Answer<Value> {
        work::spend(arguments.iter().map(Value::size).sum())?;
        match self {
            Self::General((name, arity, compute)) => {
                functions::check_arity(name, arity.clone(), arguments.len())?;
                compute(arguments)
            }
            Self::Scalar(function) => match function.form {
                functions::Form::Operator(op) => {
                    function.check_arity(arguments.len())?;
                    operators::apply(op, arguments)
                }
                _ => scalars::call(function, arguments),
            },
        }
    }
}
