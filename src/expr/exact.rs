//! Repeats a calculation in exact rational arithmetic, or to 80 places where it is irrational.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Pow, Signed, ToPrimitive, Zero};

use super::{Binary, Calculation, Node, NodeKind, Number, Unary, precise};

/// Past this size a number is given up on.
const MAX_BITS: u64 = 4096;
/// Irrational numbers that agree to this many places are taken as equal.
const SURE_PLACES: u32 = 45;
/// Smaller ones cannot be told from zero in that way.
const SMALLEST_IRRATIONAL: f64 = 1e-25;

/// What each node of a calculation would be worth without floats.
pub(crate) struct Exact {
    /// By node. None where the value is unknown or too large.
    values: Vec<Option<BigRational>>,
    /// Some value is not exact.
    is_rounded: bool,
}

impl Exact {
    pub fn of(calculation: &Calculation, text: &str) -> Self {
        Self::with_operands(calculation, text, |_| None)
    }

    /// `source_of` gives the calculation that printed a number, whose true value then counts.
    pub fn with_operands(
        calculation: &Calculation,
        text: &str,
        mut source_of: impl FnMut(&Node) -> Option<Self>,
    ) -> Self {
        let mut exact = Self {
            values: Vec::with_capacity(calculation.nodes.len()),
            is_rounded: false,
        };
        for node in &calculation.nodes {
            let source = (node.kind == NodeKind::Literal)
                .then(|| source_of(node))
                .flatten();
            let value = match source {
                Some(mut source) => {
                    exact.is_rounded |= source.is_rounded;
                    // Its sign is read as an operator.
                    source.values.pop().flatten().map(|value| value.abs())
                }
                None => exact.value_of(node, text),
            };
            let is_too_small = exact.is_rounded
                && node.value.is_some_and(|float| {
                    float.is_true() && float.as_float().abs() < SMALLEST_IRRATIONAL
                });
            let fits =
                |value: &BigRational| value.numer().bits().max(value.denom().bits()) <= MAX_BITS;
            exact
                .values
                .push(value.filter(|value| !is_too_small && fits(value)));
        }
        exact
    }

    fn value_of(&mut self, node: &Node, text: &str) -> Option<BigRational> {
        let irrational = match node.kind {
            NodeKind::Literal => return literal(&text[node.token.clone()]),
            NodeKind::Hole => return None,
            NodeKind::Constant if node.token.len() == "pi".len() => precise::pi(),
            NodeKind::Constant => precise::function(Unary::Exp, &integer(1)),
            NodeKind::Unary(operator, operand) => {
                let value = self.values[operand].as_ref()?;
                let decides = operator.drops_fraction()
                    || matches!(
                        operator,
                        Unary::Not | Unary::Asin | Unary::Acos | Unary::Sqrt
                    );
                let value = if decides { &self.settled(value) } else { value };
                if let Some(result) = unary(operator, value) {
                    return Some(result);
                }
                let is_moderate = value.abs()
                    < integer(if operator == Unary::Exp {
                        710
                    } else {
                        i64::MAX
                    });
                let unsettled = self.values[operand]
                    .as_ref()
                    .filter(|_| !value.is_integer());
                is_moderate.then(|| precise::function(operator, unsettled.unwrap_or(value)))?
            }
            NodeKind::Binary(operator, left, right) => {
                let (left, right) = (self.values[left].as_ref()?, self.values[right].as_ref()?);
                match operator {
                    Binary::Power if !right.is_integer() && left.is_positive() => {
                        precise::power(left, right)
                    }
                    Binary::Plus
                    | Binary::Minus
                    | Binary::Times
                    | Binary::Divide
                    | Binary::Div
                    | Binary::Power
                    | Binary::TimesTenTo => return binary(operator, left, right),
                    _ => return binary(operator, &self.settled(left), &self.settled(right)),
                }
            }
        };
        self.is_rounded = true;
        irrational
    }

    /// Without the error in its last places, which must not decide anything.
    fn settled(&self, value: &BigRational) -> BigRational {
        if !self.is_rounded {
            return value.clone();
        }
        let scale = BigRational::from_integer(BigInt::from(10).pow(SURE_PLACES));
        (value * &scale).round() / scale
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
