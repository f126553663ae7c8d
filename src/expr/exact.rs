//! Repeats a calculation in exact rational arithmetic.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Pow, Signed, ToPrimitive, Zero};

use super::{Binary, Calculation, NodeKind, Number, Unary};

/// Past this size a number is given up on.
const MAX_BITS: u64 = 1024;

/// What each node of a calculation would be worth without floats.
pub(crate) struct Exact {
    /// By node. None where the value is irrational, unknown or too large.
    values: Vec<Option<BigRational>>,
}

impl Exact {
    pub fn of(calculation: &Calculation, text: &str) -> Self {
        let mut values: Vec<Option<BigRational>> = Vec::with_capacity(calculation.nodes.len());
        for node in &calculation.nodes {
            let value = match node.kind {
                NodeKind::Literal => literal(&text[node.token.clone()]),
                NodeKind::Unary(operator, operand) => values[operand]
                    .as_ref()
                    .and_then(|value| unary(operator, value)),
                NodeKind::Binary(operator, left, right) => match (&values[left], &values[right]) {
                    (Some(left), Some(right)) => binary(operator, left, right),
                    _ => None,
                },
                _ => None,
            };
            values.push(
                value.filter(|value| value.numer().bits().max(value.denom().bits()) <= MAX_BITS),
            );
        }
        Self { values }
    }

    /// The float nearest to a node's exact value.
    pub fn nearest(&self, node: usize) -> Option<f64> {
        self.values.get(node)?.as_ref()?.to_f64()
    }

    /// A node's exact value in full, if it is a whole number.
    pub fn whole(&self, node: usize) -> Option<String> {
        self.values
            .get(node)?
            .as_ref()
            .filter(|value| value.is_integer())
            .map(|value| value.numer().to_string())
    }

    /// Whether the node's exact value is known, and is not this number.
    pub fn differs(&self, node: usize, number: Number) -> bool {
        let actual = match number {
            Number::Integer(value) => Some(integer(value)),
            Number::Float(value) => BigRational::from_float(value),
        };
        let exact = self.values.get(node).and_then(Option::as_ref);
        exact
            .zip(actual)
            .is_some_and(|(exact, actual)| actual != *exact)
    }
}

fn integer(value: i64) -> BigRational {
    BigRational::from_integer(value.into())
}

fn literal(text: &str) -> Option<BigRational> {
    let mut parts = Some(text).filter(|text| text.len() <= 300)?.split('.');
    let (whole, fraction) = (parts.next()?, parts.next().unwrap_or(""));
    Some(BigRational::new(
        format!("0{whole}{fraction}").parse().ok()?,
        BigInt::from(10).pow(fraction.len()),
    ))
}

fn power(base: &BigRational, exponent: &BigRational) -> Option<BigRational> {
    let exponent = exponent.is_integer().then(|| exponent.to_i32())??;
    let bits = base.numer().bits().max(base.denom().bits()) * u64::from(exponent.unsigned_abs());
    (bits <= 2 * MAX_BITS && (exponent >= 0 || !base.is_zero())).then(|| base.pow(exponent))
}

fn unary(operator: Unary, value: &BigRational) -> Option<BigRational> {
    Some(match operator {
        Unary::Plus => value.clone(),
        Unary::Minus => -value,
        Unary::Not => integer(value.is_zero().into()),
        Unary::Abs => value.abs(),
        Unary::Trunc => value.trunc(),
        Unary::Floor => value.floor(),
        Unary::Ceil => value.ceil(),
        _ => return None,
    })
}

fn binary(operator: Binary, left: &BigRational, right: &BigRational) -> Option<BigRational> {
    let remainder =
        |left: &BigRational, right: &BigRational| (!right.is_zero()).then(|| left % right);
    match operator {
        Binary::TimesTenTo => Some(left * power(&integer(10), right)?),
        Binary::Power => power(left, right),
        Binary::Times => Some(left * right),
        Binary::Divide | Binary::Div => (!right.is_zero()).then(|| left / right),
        Binary::Mod => remainder(&left.trunc(), &right.trunc()),
        Binary::Fmod => remainder(left, right),
        Binary::Plus => Some(left + right),
        Binary::Minus => Some(left - right),
        Binary::Round => {
            power(&integer(10), &right.trunc()).map(|scale| (left * &scale).round() / scale)
        }
        Binary::And => Some(integer((!left.is_zero() && !right.is_zero()).into())),
        Binary::Or => Some(integer((!left.is_zero() || !right.is_zero()).into())),
        Binary::Unknown => None,
        comparison => Some(integer(comparison.holds_for(Some(left.cmp(right))).into())),
    }
}
