//! Values as `math.format` writes them.

use super::big::Big;
use super::complex::{self, Complex};
use super::digits::Digits;
use super::unit::Quantity;
use super::{MAX_SIZE, Value, fraction, text, work};
use crate::dialect::failure::{Answer, refuse};
use crate::dialect::numeric::{is_whole, shortest};
use num_bigint::BigInt;
use num_traits::{FromPrimitive, One, Signed};
use std::ops::Range;

const MAX_LENGTH: usize = 20 * MAX_SIZE;
const LARGEST_WORD: usize = 4096;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Notation {
    Auto,
    Fixed,
    Exponential,
    Engineering,
    Radix(u32),
}

#[derive(Clone)]
pub struct Style {
    pub notation: Notation,
    pub precision: Option<i64>,
    /// The powers of ten that [`Notation::Auto`] writes without an exponent.
    pub positional: Range<i64>,
    pub word_size: Option<usize>,
    pub has_decimal_fractions: bool,
}

impl Style {
    pub const USUAL: Self = Self {
        notation: Notation::Auto,
        precision: None,
        positional: -3..5,
        word_size: None,
        has_decimal_fractions: false,
    };

    pub const JAVASCRIPT: Self = Self {
        positional: -6..21,
        has_decimal_fractions: true,
        ..Self::USUAL
    };

    pub fn write(&self, value: &Value) -> Answer<String> {
        let written = match value {
            Value::Number(x) => self.float(*x)?,
            Value::Big(big) => self.big(big)?,
            Value::Complex(z) => self.complex(*z)?,
            Value::Fraction(x) if self.has_decimal_fractions => fraction::decimal(x)?,
            Value::Fraction(x) => format!("{}/{}", x.numer(), x.denom()),
            Value::Unit(quantity) => self.quantity(quantity)?,
            Value::Text(text) => text::quoted(text),
            Value::Boolean(truth) => truth.to_string(),
            Value::Matrix(matrix) => return self.rows(&matrix.shape, &matrix.items),
            Value::Index(selectors) => format!(
                "index({})",
                listed(selectors.iter().map(|it| self.write(it)))?
            ),
            Value::Object(object) => {
                let property = |(name, value): (&std::rc::Rc<str>, _)| {
                    Ok(format!("{}: {}", text::quoted(name), self.write(value)?))
                };
                format!("{{{}}}", listed(object.properties.iter().map(property))?)
            }
            Value::Function(function) => function.heading(),
            Value::Null | Value::Undefined => value.type_name().to_owned(),
        };
        work::spend(1 + written.len() / 8).map(|()| written)
    }

    fn rows(&self, shape: &[usize], items: &[Value]) -> Answer<String> {
        let Some((&count, inner)) = shape.split_first() else {
            return self.write(&items[0]);
        };
        work::spend(1)?;
        let each: usize = inner.iter().product();
        let rows = (0..count).map(|row| self.rows(inner, &items[row * each..][..each]));
        Ok(format!("[{}]", listed(rows)?))
    }

    fn quantity(&self, quantity: &Quantity) -> Answer<String> {
        let shown = quantity.as_shown()?;
        let amount = match shown.amount()? {
            None => String::new(),
            Some(Value::Complex(z)) => format!("({})", self.complex(z)?),
            Some(amount) => self.write(&amount)?,
        };
        Ok(format!("{amount} {}", shown.units).trim().to_owned())
    }

    fn complex(&self, mut z: Complex) -> Answer<String> {
        if let Some(precision) = self.precision {
            let negligible = 10f64.powf(-precision as f64);
            if (z.re / z.im).abs() < negligible {
                z.re = 0.0;
            } else if (z.im / z.re).abs() < negligible {
                z.im = 0.0;
            }
        }
        complex::written(z, &|part| self.float(part))
    }

    fn float(&self, x: f64) -> Answer<String> {
        match (self.notation, BigInt::from_f64(x)) {
            (_, None) => Ok(shortest(x)),
            (Notation::Radix(radix), Some(whole)) if is_whole(x) => {
                self.whole_in_radix(whole, radix)
            }
            (Notation::Radix(_), _) if self.word_size.is_some() => {
                refuse!("a word size needs a whole number")
            }
            (Notation::Radix(radix), Some(whole)) => {
                let sign = if x < 0.0 { "-" } else { "" };
                let mut written = format!("{sign}{}.", self.whole_in_radix(whole.abs(), radix)?);
                let mut rest = x.abs().fract();
                while rest > 0.0 {
                    rest *= f64::from(radix);
                    written.extend(char::from_digit(rest as u32, radix));
                    rest = rest.fract();
                }
                Ok(written)
            }
            _ => self.decimal(&Digits::of_float(x)),
        }
    }

    fn big(&self, big: &Big) -> Answer<String> {
        match (big, self.notation) {
            (Big::Finite(_), Notation::Radix(radix)) if big.is_whole() => {
                self.whole_in_radix(big.whole()?, radix)
            }
            (Big::Other(_), _) | (_, Notation::Radix(_)) => self.float(big.float()),
            (Big::Finite(x), _) => self.decimal(&Digits::of_decimal(x)),
        }
    }

    fn whole_in_radix(&self, mut whole: BigInt, radix: u32) -> Answer<String> {
        let mut suffix = String::new();
        if let Some(bits) = self.word_size {
            if !(1..=LARGEST_WORD).contains(&bits) {
                return refuse!("the word size must be from 1 to {LARGEST_WORD}");
            }
            let half = BigInt::one() << (bits - 1);
            if whole >= half || whole < -&half {
                return refuse!("the number does not fit in {bits} bits with a sign");
            }
            if whole.is_negative() {
                whole += half * 2;
            }
            suffix = format!("i{bits}");
        }
        let sign = if whole.is_negative() { "-" } else { "" };
        let letter = match radix {
            2 => 'b',
            8 => 'o',
            _ => 'x',
        };
        Ok(format!(
            "{sign}0{letter}{}{suffix}",
            whole.magnitude().to_str_radix(radix)
        ))
    }

    fn decimal(&self, digits: &Digits) -> Answer<String> {
        if self.notation == Notation::Fixed {
            return match self.precision {
                Some(places) => digits
                    .rounded(digits.exponent + 1 + places)
                    .positional(places),
                None => digits.positional(0),
            };
        }
        let count = self.precision.unwrap_or(0);
        let digits = if count > 0 {
            &digits.rounded(count)
        } else {
            digits
        };
        match self.notation {
            Notation::Exponential => digits.exponential(1, count),
            Notation::Engineering => digits.exponential(3, count),
            _ if digits.count() == 0 || self.positional.contains(&digits.exponent) => {
                digits.positional(0)
            }
            _ => digits.exponential(1, 0),
        }
    }
}

fn listed(parts: impl Iterator<Item = Answer<String>>) -> Answer<String> {
    let mut list = String::new();
    for part in parts {
        if !list.is_empty() {
            list += ", ";
        }
        list += &part?;
        if list.len() > MAX_LENGTH {
            return refuse!(
                "the value is too large to print: it takes more than {MAX_LENGTH} bytes"
            );
        }
    }
    Ok(list)
}
