//! BigNumbers: decimals of 64 significant digits.

use super::{text, work};
use crate::dialect::failure::{Answer, Refusal, refuse};
use crate::dialect::numeric;
use crate::dialect::syntax::literal;
use crate::dialect::syntax::tree::Op;
use bigdecimal::{BigDecimal, RoundingMode};
use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::cmp::Ordering;
use std::num::NonZeroU64;

pub const DIGITS: u64 = 64;
/// For the steps on the way to a result.
pub const WORKING_DIGITS: u64 = 96;
/// Beyond this power of ten a number is infinite, or zero.
const MAX_EXPONENT: i64 = 9_000_000_000_000_000;
/// Of a number that has to be written out in full.
const MAX_WHOLE_DIGITS: i64 = 10_000;
const TOO_LONG: Refusal =
    Refusal::Invalid("the BigNumber is too large: this needs more than 10000 digits");
const STEPS_PER_OPERATION: usize = 25;

#[derive(Clone)]
pub enum Big {
    Finite(BigDecimal),
    /// An infinity, or NaN.
    Other(f64),
}

/// The power of ten of the first digit.
pub fn exponent(x: &BigDecimal) -> i64 {
    x.digits() as i64 - 1 - x.fractional_digit_count()
}

pub fn shifted(x: &BigDecimal, places: i64) -> BigDecimal {
    let (digits, scale) = x.as_bigint_and_exponent();
    BigDecimal::new(digits, scale - places)
}

pub fn rounded(x: BigDecimal, digits: u64) -> BigDecimal {
    match NonZeroU64::new(digits) {
        _ if x.is_zero() => BigDecimal::zero(),
        Some(limit) if x.digits() > digits => x.with_precision_round(limit, RoundingMode::HalfUp),
        _ => x,
    }
}

pub fn product(a: &BigDecimal, b: &BigDecimal) -> BigDecimal {
    let ((a, a_scale), (b, b_scale)) = (a.as_bigint_and_scale(), b.as_bigint_and_scale());
    BigDecimal::new(&*a * &*b, a_scale + b_scale)
}

/// To more than [`WORKING_DIGITS`]. The divisor is not zero.
pub fn quotient(a: &BigDecimal, b: &BigDecimal) -> BigDecimal {
    let spare = WORKING_DIGITS + b.digits();
    let ((a, a_scale), (b, b_scale)) = (a.as_bigint_and_scale(), b.as_bigint_and_scale());
    let digits = &*a * BigInt::from(10).pow(spare as u32) / &*b;
    BigDecimal::new(digits, a_scale - b_scale + spare as i64)
}

/// Leaves out a term too small to count, as lining the two up could take any number of digits.
pub fn sum(a: &BigDecimal, b: &BigDecimal) -> BigDecimal {
    let lead = exponent(a) - exponent(b);
    let reach = (WORKING_DIGITS + a.digits().max(b.digits())) as i64;
    if b.is_zero() || (!a.is_zero() && lead > reach) {
        a.clone()
    } else if a.is_zero() || -lead > reach {
        b.clone()
    } else {
        a + b
    }
}

/// Rounds to `places` decimals.
pub fn at_places(x: &BigDecimal, places: i64, mode: RoundingMode) -> BigDecimal {
    if x.fractional_digit_count() <= places {
        x.clone()
    } else if exponent(x) < -places - 2 {
        shifted(&x.signum(), -places - 2).with_scale_round(places, mode)
    } else {
        x.with_scale_round(places, mode)
    }
}

impl Big {
    pub const NAN: Self = Self::Other(f64::NAN);

    /// With all its digits.
    pub fn exact(x: BigDecimal) -> Self {
        match exponent(&x) {
            size if x.is_zero() || size < -MAX_EXPONENT => Self::Finite(BigDecimal::zero()),
            size if size > MAX_EXPONENT => Self::Other(Self::Finite(x).sign() * f64::INFINITY),
            _ => Self::Finite(x),
        }
    }

    pub fn new(x: BigDecimal) -> Self {
        Self::exact(rounded(x, DIGITS))
    }

    /// The decimal that the float prints as.
    pub fn of(x: f64) -> Self {
        format!("{x:e}").parse().map_or(Self::Other(x), Self::exact)
    }

    pub fn of_fraction(x: &num_rational::BigRational) -> Self {
        Self::new(quotient(
            &x.numer().clone().into(),
            &x.denom().clone().into(),
        ))
    }

    pub fn parse(source: &str) -> Answer<Self> {
        if source.len() as i64 > MAX_WHOLE_DIGITS {
            return Err(TOO_LONG);
        }
        let whole = literal::split_radix(source)
            .and_then(|(radix, digits)| BigInt::parse_bytes(digits.as_bytes(), radix));
        if let Some(whole) = whole {
            return Ok(Self::exact(whole.into()));
        }
        if source == "NaN" {
            return Ok(Self::NAN);
        }
        if source.is_empty() || source.trim() != source {
            return refuse!("{} is not a number", text::excerpt(source));
        }
        let float = text::literal(source)?;
        let is_in_range =
            |x: &BigDecimal| x.fractional_digit_count().unsigned_abs() < 2 * MAX_EXPONENT as u64;
        Ok(source
            .parse()
            .ok()
            .filter(is_in_range)
            .map_or(Self::of(float), Self::exact))
    }

    pub fn float(&self) -> f64 {
        match self {
            Self::Finite(x) => {
                let (digits, scale) = x.as_bigint_and_scale();
                format!("{digits}e{}", -scale).parse().unwrap_or(f64::NAN)
            }
            Self::Other(x) => *x,
        }
    }

    /// -1, 0 or 1. An infinity or NaN stays as it is.
    pub fn sign(&self) -> f64 {
        match self {
            Self::Finite(x) => f64::from(i8::from(x.is_positive()) - i8::from(x.is_negative())),
            Self::Other(x) => *x,
        }
    }

    pub fn negated(&self) -> Self {
        match self {
            Self::Finite(x) => Self::Finite(-x),
            Self::Other(x) => Self::Other(-x),
        }
    }

    pub fn is_whole(&self) -> bool {
        matches!(self, Self::Finite(x) if x.normalized().fractional_digit_count() <= 0)
    }

    pub fn whole(&self) -> Answer<BigInt> {
        match self {
            Self::Finite(x) if exponent(x) > MAX_WHOLE_DIGITS => Err(TOO_LONG),
            Self::Finite(x) if self.is_whole() => {
                work::spend(exponent(x).max(0) as usize)?;
                Ok(x.with_scale(0).into_bigint_and_exponent().0)
            }
            _ => refuse!("expected a whole BigNumber"),
        }
    }

    /// Equal if as near as floats have to be.
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        let (Self::Finite(a), Self::Finite(b)) = (self, other) else {
            return self.sign().partial_cmp(&other.sign());
        };
        let difference = sum(a, &-b);
        let is_within = |bound: BigDecimal| !sum(&bound, &-difference.abs()).is_negative();
        let bounds = [
            shifted(&a.abs(), -12),
            shifted(&b.abs(), -12),
            shifted(&BigDecimal::one(), -15),
        ];
        if bounds.into_iter().any(is_within) {
            return Some(Ordering::Equal);
        }
        Self::Finite(difference).sign().partial_cmp(&0.0)
    }

    pub fn charge(&self) -> Answer<()> {
        let bits = match self {
            Self::Finite(x) => x.as_bigint_and_scale().0.bits() as usize,
            Self::Other(_) => 0,
        };
        work::spend(STEPS_PER_OPERATION + bits / 8)
    }

    /// Arithmetic other than powers, and the bitwise operators.
    pub fn binary(&self, op: Op, other: &Self) -> Answer<Self> {
        let is_arithmetic = matches!(
            op,
            Op::Add | Op::Subtract | Op::Multiply | Op::Divide | Op::Modulo
        );
        let (a, b) = match (self, other) {
            _ if !is_arithmetic => return bitwise(op, self.whole()?, other.whole()?),
            (_, _) if op == Op::Modulo && other.sign() == 0.0 => return Ok(self.clone()),
            (Self::Finite(a), Self::Finite(b)) if op != Op::Divide || !b.is_zero() => (a, b),
            // Beside an infinity, only the sign of a finite number counts.
            _ => return numeric::binary(op, self.sign(), other.sign()).map(Self::of),
        };
        Ok(Self::new(match op {
            Op::Add => sum(a, b),
            Op::Subtract => sum(a, &-b),
            Op::Multiply => product(a, b),
            Op::Divide => quotient(a, b),
            _ => {
                let times = at_places(&rounded(quotient(a, b), DIGITS), 0, RoundingMode::Floor);
                sum(a, &-rounded(product(b, &times), DIGITS))
            }
        }))
    }
}

fn bitwise(op: Op, a: BigInt, b: BigInt) -> Answer<Big> {
    let distance = b.to_u16();
    let result = match op {
        Op::BitAnd => a & b,
        Op::BitOr => a | b,
        Op::BitXor => a ^ b,
        Op::ShiftLeft | Op::ShiftRight if b.is_negative() => return Ok(Big::NAN),
        Op::ShiftLeft => a << distance.ok_or(TOO_LONG)?,
        Op::ShiftRight => a >> distance.unwrap_or(u16::MAX),
        _ => return refuse!("this operator does not take a BigNumber"),
    };
    work::spend(result.bits() as usize).map(|()| Big::new(result.into()))
}
