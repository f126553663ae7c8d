//! The `mendix` dialect: 64-bit integers, exact decimals, and strings.

use super::{Arithmetic, calculate, unknown_function};
use crate::dialect::Evaluated;
use crate::dialect::failure::{Failure, Refusal, Span};
use crate::dialect::functions::check_arity;
use crate::dialect::rich::Rich;
use crate::dialect::syntax::tree::{Node, Op};
use bigdecimal::{BigDecimal, RoundingMode};
use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};
use std::num::NonZeroU64;

const QUOTIENT_DIGITS: NonZeroU64 = NonZeroU64::new(34).unwrap();
/// Exact products grow without end, and each costs more than the last.
const MAX_DIGITS: u64 = 1000;
const TOO_LONG: Refusal = Refusal::Invalid("the decimal has more than 1000 digits");
const OVERFLOW: Refusal = Refusal::Invalid("integer overflow");

enum Number {
    Integer(i64),
    Decimal(BigDecimal),
}

/// `+` joins a string and anything else. All other operations take numbers.
enum Value {
    Number(Number),
    Text(String),
}

pub fn evaluate(tree: &Node) -> Result<Evaluated, Failure> {
    Ok(match calculate(tree)? {
        Value::Number(number @ Number::Integer(_)) => Evaluated::exact(number.digits(), "integer"),
        Value::Number(number) => Evaluated::exact(number.digits(), "decimal"),
        Value::Text(text) => Evaluated {
            display: format!("'{}'", text.replace('\'', "''")),
            amount: Err(Rich::String),
            ..Evaluated::exact(text, "string")
        },
    })
}

impl Value {
    fn number(self) -> Result<Number, Refusal> {
        match self {
            Self::Number(number) => Ok(number),
            Self::Text(_) => Err(Refusal::Invalid("expected a number, found a string")),
        }
    }

    fn characters(self) -> String {
        match self {
            Self::Number(number) => number.digits(),
            Self::Text(text) => text,
        }
    }
}

impl Arithmetic for Value {
    fn literal(text: &str) -> Result<Self, Refusal> {
        Number::literal(text).map(Self::Number)
    }

    fn text(characters: &str) -> Result<Self, Refusal> {
        Ok(Self::Text(characters.to_owned()))
    }

    fn negate(self) -> Result<Self, Refusal> {
        self.number()?.negate().map(Self::Number)
    }

    fn apply(self, op: Op, right: Self) -> Result<Self, Refusal> {
        if op == Op::Add && (matches!(self, Self::Text(_)) || matches!(right, Self::Text(_))) {
            return Ok(Self::Text(self.characters() + &right.characters()));
        }
        self.number()?.apply(op, right.number()?).map(Self::Number)
    }

    fn call(name: &str, arguments: Vec<Self>, span: &Span) -> Result<Self, Failure> {
        let numbers: Result<_, _> = arguments.into_iter().map(Self::number).collect();
        Number::call(name, numbers.map_err(|refusal| refusal.at(span))?, span).map(Self::Number)
    }
}

impl Number {
    fn digits(&self) -> String {
        match self {
            Self::Integer(integer) => integer.to_string(),
            Self::Decimal(decimal) => match decimal.normalized().to_plain_string() {
                digits if digits.contains('.') => digits,
                whole => whole + ".0",
            },
        }
    }

    fn decimal(self) -> BigDecimal {
        match self {
            Self::Integer(integer) => integer.into(),
            Self::Decimal(decimal) => decimal,
        }
    }

    fn bounded(decimal: BigDecimal) -> Result<Self, Refusal> {
        let length = |it: &BigDecimal| it.digits().max(it.fractional_digit_count().unsigned_abs());
        let decimal = if length(&decimal) > MAX_DIGITS {
            decimal.normalized()
        } else {
            decimal
        };
        if length(&decimal) > MAX_DIGITS {
            Err(TOO_LONG)
        } else {
            Ok(Self::Decimal(decimal))
        }
    }

    fn whole(self, mode: RoundingMode) -> Result<Self, Refusal> {
        self.decimal()
            .with_scale_round(0, mode)
            .to_i64()
            .map(Self::Integer)
            .ok_or(OVERFLOW)
    }

    fn rounded(self, places: Self) -> Result<Self, Refusal> {
        match places {
            Self::Integer(places) if places.unsigned_abs() > MAX_DIGITS => Err(TOO_LONG),
            Self::Integer(places) => Self::bounded(
                self.decimal()
                    .with_scale_round(places, RoundingMode::HalfUp),
            ),
            Self::Decimal(_) => Err(Refusal::Invalid(
                "the number of decimals must be an integer",
            )),
        }
    }
}

/// Divides with digits to spare, so that the quotient is rounded only once.
fn quotient(dividend: &BigDecimal, divisor: &BigDecimal) -> BigDecimal {
    let spare = QUOTIENT_DIGITS.get() + divisor.digits() + 1;
    let (dividend, dividend_scale) = dividend.as_bigint_and_exponent();
    let (divisor, divisor_scale) = divisor.as_bigint_and_exponent();
    let digits = dividend * BigInt::from(10).pow(spare as u32) / divisor;
    BigDecimal::new(digits, dividend_scale - divisor_scale + spare as i64)
        .with_precision_round(QUOTIENT_DIGITS, RoundingMode::HalfUp)
        .normalized()
}

impl Arithmetic for Number {
    fn literal(text: &str) -> Result<Self, Refusal> {
        let malformed = Refusal::Invalid("malformed number");
        match text.split_once('.') {
            None => text.parse().map(Self::Integer).map_err(|_| OVERFLOW),
            Some(_) if text.len() as u64 > MAX_DIGITS => Err(TOO_LONG),
            Some((_, "")) => Err(malformed),
            Some(_) => format!("0{text}")
                .parse()
                .map(Self::Decimal)
                .map_err(|_| malformed),
        }
    }

    fn negate(self) -> Result<Self, Refusal> {
        Self::Integer(0).apply(Op::Subtract, self)
    }

    fn apply(self, op: Op, right: Self) -> Result<Self, Refusal> {
        let stays_whole =
            op != Op::Divide && matches!((&self, &right), (Self::Integer(_), Self::Integer(_)));
        let (a, b) = (self.decimal(), right.decimal());
        let result = match op {
            Op::Add => a + b,
            Op::Subtract => a - b,
            Op::Multiply => a * b,
            _ if b.is_zero() => return Err(Refusal::DIVISION_BY_ZERO),
            Op::Divide => quotient(&a, &b),
            _ => a % b,
        };
        if stays_whole {
            result.to_i64().map(Self::Integer).ok_or(OVERFLOW)
        } else {
            Self::bounded(result)
        }
    }

    fn call(name: &str, arguments: Vec<Self>, span: &Span) -> Result<Self, Failure> {
        let most = match name {
            "abs" | "floor" | "ceil" => 1,
            "round" => 2,
            _ => return Err(unknown_function(name, span)),
        };
        check_arity(name, 1..=most, arguments.len()).map_err(|refusal| refusal.at(span))?;
        let mut arguments = arguments.into_iter();
        let number = arguments.next().unwrap_or(Self::Integer(0));
        match (name, number, arguments.next()) {
            (_, number, Some(places)) => number.rounded(places),
            ("abs", Self::Integer(integer), _) => {
                integer.checked_abs().map(Self::Integer).ok_or(OVERFLOW)
            }
            ("abs", Self::Decimal(decimal), _) => Ok(Self::Decimal(decimal.abs())),
            ("floor", number, _) => number.whole(RoundingMode::Floor),
            ("ceil", number, _) => number.whole(RoundingMode::Ceiling),
            (_, number, _) => number.whole(RoundingMode::HalfUp),
        }
        .map_err(|refusal| refusal.at(span))
    }
}
