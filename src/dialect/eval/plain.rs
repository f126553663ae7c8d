//! The `plain` dialect: 64-bit integers that turn into floats.

use super::{Arithmetic, calculate};
use crate::dialect::Evaluated;
use crate::dialect::failure::{Failure, Refusal};
use crate::dialect::numeric::shortest;
use crate::dialect::syntax::literal;
use crate::dialect::syntax::tree::{Node, Op};
use std::ops::Range;

const DISPLAYED_PLACES: usize = 14;
/// The sizes that display without an exponent.
const POSITIONAL: Range<f64> = 1e-10..1e21;

#[derive(Clone, Copy)]
enum Number {
    Integer(i64),
    Float(f64),
}

pub fn evaluate(tree: &Node) -> Result<Evaluated, Failure> {
    Ok(match calculate(tree)? {
        Number::Integer(integer) => Evaluated::exact(integer.to_string(), "integer"),
        Number::Float(float) => Evaluated {
            display: display(float),
            ..Evaluated::exact(shortest(float), "float")
        },
    })
}

fn display(float: f64) -> String {
    let shortest = shortest(float);
    if !POSITIONAL.contains(&float.abs()) {
        return shortest;
    }
    // Printing 1234.1 to 14 places would show the binary error that its shortest form hides.
    if !shortest.contains('e')
        && shortest
            .split_once('.')
            .is_none_or(|(_, places)| places.len() <= DISPLAYED_PLACES)
    {
        return shortest;
    }
    format!("{float:.DISPLAYED_PLACES$}")
        .trim_end_matches('0')
        .trim_end_matches('.')
        .to_owned()
}

impl Number {
    fn float(self) -> f64 {
        match self {
            Self::Integer(integer) => integer as f64,
            Self::Float(float) => float,
        }
    }

    fn finite(float: f64) -> Result<Self, Refusal> {
        match float {
            _ if float.is_nan() => Err(Refusal::Invalid("the result is not a real number")),
            _ if float.is_infinite() => {
                Err(Refusal::Invalid("the number is too large for a float"))
            }
            _ => Ok(Self::Float(float)),
        }
    }
}

fn exactly(op: Op, a: i64, b: i64) -> Option<i64> {
    match op {
        Op::Add => a.checked_add(b),
        Op::Subtract => a.checked_sub(b),
        Op::Multiply => a.checked_mul(b),
        Op::Remainder => a.checked_rem(b),
        Op::Power => a.checked_pow(b.try_into().ok()?),
        _ => None,
    }
}

impl Arithmetic for Number {
    fn literal(text: &str) -> Result<Self, Refusal> {
        let (radix, digits) = literal::split_radix(text).unwrap_or((10, text));
        i64::from_str_radix(digits, radix)
            .map(Self::Integer)
            .or_else(|_| Self::finite(literal::value(text)?))
    }

    fn negate(self) -> Result<Self, Refusal> {
        Self::Integer(0).apply(Op::Subtract, self)
    }

    fn apply(self, op: Op, right: Self) -> Result<Self, Refusal> {
        if let (Self::Integer(a), Self::Integer(b)) = (self, right)
            && let Some(result) = exactly(op, a, b)
        {
            return Ok(Self::Integer(result));
        }
        let (a, b) = (self.float(), right.float());
        Self::finite(match op {
            Op::Divide | Op::Remainder if b == 0.0 => return Err(Refusal::DIVISION_BY_ZERO),
            Op::Power if a == 0.0 && b < 0.0 => return Err(Refusal::DIVISION_BY_ZERO),
            Op::Add => a + b,
            Op::Subtract => a - b,
            Op::Multiply => a * b,
            Op::Divide => a / b,
            Op::Remainder => a % b,
            _ => a.powf(b),
        })
    }
}
