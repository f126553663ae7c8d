//! A finite number as decimal digits, and the notations that it can be written in.

use super::text;
use crate::dialect::failure::Answer;
use bigdecimal::BigDecimal;
use num_traits::Signed;

#[derive(Clone)]
pub struct Digits {
    is_negative: bool,
    /// Without zeros at either end, so empty for 0.
    digits: String,
    /// The power of ten of the first digit.
    pub exponent: i64,
}

impl Digits {
    fn new(is_negative: bool, digits: &str, exponent: i64) -> Self {
        let digits = digits.trim_end_matches('0').to_owned();
        let exponent = if digits.is_empty() { 0 } else { exponent };
        Self {
            is_negative,
            digits,
            exponent,
        }
    }

    pub fn of_float(x: f64) -> Self {
        let scientific = format!("{:e}", x.abs());
        let (digits, exponent) = scientific.split_once('e').unwrap_or_default();
        Self::new(
            x < 0.0,
            &digits.replace('.', ""),
            exponent.parse().unwrap_or(0),
        )
    }

    pub fn of_decimal(x: &BigDecimal) -> Self {
        let (whole, scale) = x.as_bigint_and_scale();
        let digits = whole.magnitude().to_string();
        Self::new(x.is_negative(), &digits, digits.len() as i64 - 1 - scale)
    }

    pub fn count(&self) -> usize {
        self.digits.len()
    }

    /// Keeps `count` digits, and rounds a half away from zero.
    pub fn rounded(&self, count: i64) -> Self {
        let Ok(count) = usize::try_from(count) else {
            return Self::new(self.is_negative, "", 0);
        };
        let (kept, rest) = self.digits.split_at(count.min(self.count()));
        if rest < "5" {
            return Self::new(self.is_negative, kept, self.exponent);
        }
        let mut kept = kept.trim_end_matches('9').to_owned();
        match kept.pop() {
            Some(last) => {
                kept.push(char::from(last as u8 + 1));
                Self::new(self.is_negative, &kept, self.exponent)
            }
            None => Self::new(self.is_negative, "1", self.exponent + 1),
        }
    }

    /// Without an exponent, and with at least `places` decimals.
    pub fn positional(&self, places: i64) -> Answer<String> {
        let places = places.max(self.count() as i64 - 1 - self.exponent).max(0);
        let highest = self.exponent.max(0);
        text::check_length(usize::try_from(highest + places).unwrap_or(usize::MAX))?;
        let mut written = String::from(if self.is_negative { "-" } else { "" });
        for power in (-places..=highest).rev() {
            if power == -1 {
                written.push('.');
            }
            let position = usize::try_from(self.exponent - power).ok();
            let digit = position.and_then(|position| self.digits.as_bytes().get(position));
            written.push(digit.map_or('0', |&digit| digit.into()));
        }
        Ok(written)
    }

    /// With an exponent that is a multiple of `step`, and at least `count` digits.
    pub fn exponential(&self, step: i64, count: i64) -> Answer<String> {
        let lead = self.exponent.rem_euclid(step);
        let mantissa = Self {
            exponent: lead,
            ..self.clone()
        }
        .positional(count - 1 - lead)?;
        Ok(format!("{mantissa}e{:+}", self.exponent - lead))
    }
}
