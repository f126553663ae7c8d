//! PHP's integers and floats: their arithmetic, and how they print.

use std::cmp::Ordering;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Number {
    Integer(i64),
    Float(f64),
}

use Number::{Float, Integer};

impl Number {
    /// From here up, a float cannot hold every integer.
    pub const FLOAT_EXACT_LIMIT: u64 = 1 << 53;

    pub fn as_float(self) -> f64 {
        match self {
            Integer(value) => value as f64,
            Float(value) => value,
        }
    }

    /// PHP's cast: it wraps modulo 2^64, and gives 0 for INF and NAN.
    pub fn truncated(self) -> i64 {
        match self {
            Integer(value) => value,
            Float(value) if value.abs() < i64::MAX as f64 => value as i64,
            Float(value) => (value % 2f64.powi(64)) as i128 as i64,
        }
    }

    /// Whether [`Self::truncated`] gives some other number.
    pub fn wraps(self) -> bool {
        matches!(self, Float(value) if value.is_finite() && !(-(2f64.powi(63))..2f64.powi(63)).contains(&value))
    }

    pub fn is_true(self) -> bool {
        self.as_float() != 0.0
    }

    pub fn is_finite(self) -> bool {
        self.as_float().is_finite()
    }

    pub fn is_negative_zero(self) -> bool {
        matches!(self, Float(value) if value == 0.0 && value.is_sign_negative())
    }

    pub fn has_fraction(self) -> bool {
        matches!(self, Float(value) if value.is_finite() && value.fract() != 0.0)
    }

    pub fn type_name(self) -> &'static str {
        match self {
            Integer(_) => "integer",
            Float(_) => "float",
        }
    }

    /// The fewest digits that give this very number back.
    pub fn full_precision(self) -> String {
        match self {
            Float(value)
                if value != 0.0 && value.is_finite() && !(1e-7..1e21).contains(&value.abs()) =>
            {
                format!("{value:e}")
            }
            Float(value) if value.is_finite() => value.to_string(),
            _ => self.to_string(),
        }
    }

    pub fn compare(self, other: Self) -> Option<Ordering> {
        match (self, other) {
            (Integer(left), Integer(right)) => Some(left.cmp(&right)),
            _ => self.as_float().partial_cmp(&other.as_float()),
        }
    }

    /// Integers stay integers for as long as `exact` has an answer.
    pub(super) fn combine(
        self,
        other: Self,
        exact: fn(i64, i64) -> Option<i64>,
        float: fn(f64, f64) -> f64,
    ) -> Self {
        match (self, other) {
            (Integer(left), Integer(right)) => exact(left, right).map(Integer),
            _ => None,
        }
        .unwrap_or_else(|| Float(float(self.as_float(), other.as_float())))
    }

    pub(super) fn times(self, other: Self) -> Self {
        self.combine(other, i64::checked_mul, |left, right| left * right)
    }

    pub(super) fn power(self, exponent: Self) -> Self {
        match (self, exponent) {
            (Integer(base), Integer(exponent @ 0..)) => integer_power(base, exponent),
            _ => Float(self.as_float().powf(exponent.as_float())),
        }
    }
}

/// Squares and multiplies. Where it changes to floats decides the last digits of a result that
/// overflows.
fn integer_power(mut base: i64, mut exponent: i64) -> Number {
    let mut product = 1i64;
    while exponent > 0 {
        if exponent % 2 == 1 {
            exponent -= 1;
            match Integer(product).times(Integer(base)) {
                Integer(next) => product = next,
                Float(next) => return Float(next * (base as f64).powf(exponent as f64)),
            }
        } else {
            exponent /= 2;
            match Integer(base).times(Integer(base)) {
                Integer(square) => base = square,
                Float(square) => return Float(product as f64 * square.powf(exponent as f64)),
            }
        }
    }
    Integer(product)
}

impl From<bool> for Number {
    fn from(truth: bool) -> Self {
        Integer(truth.into())
    }
}

impl Number {
    /// As [`fmt::Display`], without the cost of a formatter.
    pub fn write_to(self, out: &mut impl fmt::Write) -> fmt::Result {
        let mut digits = itoa::Buffer::new();
        let value = match self {
            Integer(value) => return out.write_str(digits.format(value)),
            Float(value) if value.is_nan() => return out.write_str("NAN"),
            Float(value) => value,
        };
        if value.is_sign_negative() {
            out.write_str("-")?;
        }
        match value.abs() {
            f64::INFINITY => out.write_str("INF"),
            size if size < 1e14 && size as i64 as f64 == size => {
                out.write_str(digits.format(size as i64))
            }
            size => write_fourteen_digits(size, out),
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.write_to(formatter)
    }
}

fn write_fourteen_digits(size: f64, formatter: &mut impl fmt::Write) -> fmt::Result {
    // Most results are short, and then the shortest digits that read back are the right ones.
    if (1e-4..1e14).contains(&size) {
        let mut buffer = ryu_js::Buffer::new();
        let shortest = buffer.format_finite(size);
        if shortest.len() <= 14 + ".".len() {
            return formatter.write_str(shortest);
        }
    }
    let scientific = format!("{size:.13e}");
    let (mantissa, exponent) = scientific.split_once('e').ok_or(fmt::Error)?;
    let exponent: i32 = exponent.parse().map_err(|_| fmt::Error)?;
    // PHP's shortcut for whole numbers forgets to drop the zeros when a tie rounds down.
    let keeps_zeros = (1e14..1e15).contains(&size) && size % 20.0 == 5.0;
    let mantissa = if keeps_zeros {
        mantissa
    } else {
        mantissa.trim_end_matches('0')
    };
    let (first, rest) = mantissa.split_once('.').ok_or(fmt::Error)?;
    let places = exponent.unsigned_abs() as usize;
    match exponent {
        -4..0 => write!(formatter, "0.{first:0>places$}{rest}"),
        0..14 if rest.len() <= places => write!(formatter, "{first}{rest:0<places$}"),
        0..14 => write!(formatter, "{first}{}.{}", &rest[..places], &rest[places..]),
        _ => write!(formatter, "{first}.{rest:0<1}E{exponent:+}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ties_at_fifteen_digits() {
        assert_eq!(Float(100000000000005.0).to_string(), "1.0000000000000E+14");
        assert_eq!(Float(100000000000095.0).to_string(), "1.000000000001E+14");
        assert_eq!(Float(100000000000004.0).to_string(), "1.0E+14");
    }
}
