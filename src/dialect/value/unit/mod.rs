//! Quantities: numbers with units.

mod choice;
mod compound;
mod constants;
mod reading;
mod table;

pub use choice::forget_recent;
pub use compound::{Compound, Factor};

use super::big::Big;
use super::fraction::{self, Fraction};
use super::{Value, numeral, work};
use crate::dialect::failure::{Answer, refuse};
use crate::dialect::numeric::is_whole;
use crate::dialect::syntax::tree::Op;
use std::rc::Rc;

#[derive(Clone)]
pub struct Quantity {
    /// The number in SI units, counted from the zero of its own scale. None for a bare `cm`.
    pub base: Option<Value>,
    pub units: Compound,
    /// Its units came of multiplying units, and are shown in a simpler form.
    is_product: bool,
    /// Is shown with the prefix that it has, however large it is.
    keeps_prefix: bool,
    /// Its units are what a `to` asked for.
    pub is_converted: bool,
}

pub fn is_constant(name: &str) -> bool {
    constants::CONSTANTS.iter().any(|row| row.0 == name)
}

/// The physical constant or the bare unit of this name.
pub fn named(name: &str) -> Answer<Option<Value>> {
    work::spend(reading::STEPS_PER_NAME)?;
    Ok(
        match constants::CONSTANTS.iter().find(|row| row.0 == name) {
            Some(&(_, amount, "")) => Some(Value::Number(amount)),
            Some(&(_, amount, units)) => {
                let quantity = Quantity::new(&Value::Number(amount), reading::read(units)?.1)?;
                Some(
                    Quantity {
                        keeps_prefix: true,
                        ..quantity
                    }
                    .into(),
                )
            }
            None => Factor::named(name).map(|factor| {
                choice::remember(factor);
                Quantity::bare(Compound(vec![factor])).into()
            }),
        },
    )
}

/// Multiplies or divides by the size of each factor.
fn scaled(number: &Value, op: Op, units: &Compound) -> Answer<Value> {
    units.0.iter().try_fold(number.clone(), |result, factor| {
        let like = |x| numeral::like(number, x);
        let (above, below) = factor.unit.size;
        let unit = numeral::binary(Op::Divide, &like(above)?, &like(below)?)?;
        let size = numeral::binary(Op::Multiply, &unit, &like(factor.prefix.size)?)?;
        numeral::binary(
            op,
            &result,
            &numeral::binary(Op::Power, &size, &like(factor.power)?)?,
        )
    })
}

/// Where a scale of temperature starts, in kelvins.
fn zero_of(scale: &Compound) -> Answer<Fraction> {
    let (above, below) = scale.single().map_or((1.0, 1.0), |factor| factor.unit.size);
    let [offset, above, below] = [scale.offset(), above, below].map(fraction::approximate);
    fraction::divide(&(offset? * above?), &below?)
}

impl From<Quantity> for Value {
    fn from(quantity: Quantity) -> Self {
        Self::Unit(Rc::new(quantity))
    }
}

impl Quantity {
    fn bare(units: Compound) -> Self {
        Self {
            base: None,
            units,
            is_product: false,
            keeps_prefix: false,
            is_converted: false,
        }
    }

    pub fn new(amount: &Value, units: Compound) -> Answer<Self> {
        let amount = match amount {
            Value::Complex(_) | Value::Big(_) | Value::Fraction(_) => amount,
            other => &Value::Number(other.float()?),
        };
        let base = Some(scaled(amount, Op::Multiply, &units)?);
        Ok(Self {
            base,
            ..Self::bare(units)
        })
    }

    pub fn parse(text: &str) -> Answer<Self> {
        match reading::read(text)? {
            (Some(amount), units) => Self::new(&Value::Number(amount), units),
            (None, units) => Ok(Self::bare(units)),
        }
    }

    /// The units that a string or a bare unit names.
    pub fn target(value: &Value) -> Answer<Compound> {
        let quantity = match value {
            Value::Unit(quantity) => quantity,
            Value::Text(text) => &Self::parse(text)?,
            other => return other.unexpected("a unit"),
        };
        match quantity.base {
            Some(_) => refuse!("expected a unit without a number"),
            None => Ok(quantity.units.clone()),
        }
    }

    /// The number in its own units.
    pub fn amount(&self) -> Answer<Option<Value>> {
        self.base
            .as_ref()
            .map(|base| scaled(base, Op::Divide, &self.units))
            .transpose()
    }

    pub fn number(&self) -> Answer<&Value> {
        self.base
            .as_ref()
            .map_or_else(|| refuse!("the unit \"{}\" has no number", self.units), Ok)
    }

    pub fn with_base(&self, base: Value) -> Self {
        Self {
            base: Some(base),
            ..self.clone()
        }
    }

    /// A bare unit counts as one of it, in the kind of number that `model` is.
    fn base_like(&self, model: Option<&Value>) -> Answer<Value> {
        match &self.base {
            Some(base) => Ok(base.clone()),
            None => scaled(
                &numeral::like(model.unwrap_or(&Value::Null), 1.0)?,
                Op::Multiply,
                &self.units,
            ),
        }
    }

    /// The numbers of two quantities of one kind.
    pub fn bases<'q>(&'q self, other: &'q Self) -> Answer<(&'q Value, &'q Value)> {
        self.units.check_matches(&other.units)?;
        Ok((self.number()?, other.number()?))
    }

    /// `op` adds or subtracts.
    pub fn sum(&self, op: Op, other: &Self) -> Answer<Value> {
        let (a, b) = self.bases(other)?;
        let sum = self.with_base(numeral::binary(op, a, b)?);
        Ok(Self {
            keeps_prefix: false,
            is_converted: false,
            ..sum
        }
        .into())
    }

    /// `op` multiplies or divides.
    pub fn product(&self, op: Op, other: &Value) -> Answer<Value> {
        let (right, is_unit) = match other {
            Value::Unit(other) => (&**other, true),
            number => (&Self::new(number, Compound::default())?, false),
        };
        let sign = if op == Op::Divide { -1.0 } else { 1.0 };
        let base = match (self.base.as_ref(), right.base.as_ref()) {
            (None, None) => None,
            (a, b) => Some(numeral::binary(
                op,
                &self.base_like(b)?,
                &right.base_like(a)?,
            )?),
        };
        Ok(Self {
            base,
            units: self.units.times(&right.units.raised(sign))?,
            is_product: self.is_product || is_unit,
            keeps_prefix: self.keeps_prefix,
            is_converted: self.is_converted && !is_unit,
        }
        .number_if_cancelled())
    }

    pub fn power(&self, exponent: &Value) -> Answer<Value> {
        let raise = |base| numeral::binary(Op::Power, base, exponent);
        Ok(Self {
            base: self.base.as_ref().map(raise).transpose()?,
            units: self.units.raised(exponent.float()?),
            is_product: true,
            keeps_prefix: self.keeps_prefix,
            is_converted: false,
        }
        .number_if_cancelled())
    }

    fn number_if_cancelled(self) -> Value {
        match self.base {
            Some(number) if self.units.is_dimensionless() => number,
            _ => self.into(),
        }
    }

    pub fn to(&self, units: Compound) -> Answer<Self> {
        self.units.check_matches(&units)?;
        let mut base = self.base_like(None)?;
        if self.base.is_some() && self.units.offset() != units.offset() {
            // The gap is worked out exactly, so that 32 degF comes to 0 degC and no noise.
            let gap = zero_of(&self.units)? - zero_of(&units)?;
            let gap = match base {
                Value::Fraction(_) => fraction::value(gap)?,
                Value::Big(_) => Big::of_fraction(&gap).into(),
                _ => Value::Number(fraction::float(&gap)),
            };
            base = numeral::binary(Op::Add, &base, &gap)?;
        }
        Ok(Self {
            base: Some(base),
            keeps_prefix: true,
            is_converted: true,
            ..Self::bare(units)
        })
    }

    pub fn amount_in(&self, units: Compound) -> Answer<Value> {
        Ok(self.to(units)?.amount()?.unwrap_or(Value::Null))
    }

    /// Free to take the prefix that suits its size.
    pub fn unfixed(&self) -> Self {
        Self {
            keeps_prefix: false,
            is_converted: false,
            ..self.clone()
        }
    }

    /// In the units that it prints in.
    pub fn as_shown(&self) -> Answer<Self> {
        let mut shown = self.clone();
        let Some(base) = &self.base else {
            return Ok(shown);
        };
        work::spend(reading::STEPS_PER_NAME)?;
        if self.is_product {
            shown.units = choice::simplified(&self.units);
        }
        if let [factor] = &mut shown.units.0[..]
            && !self.keeps_prefix
            && is_whole(factor.power)
        {
            factor.prefix = choice::best_prefix(*factor, numeral::abs(base)?.float()?);
        }
        Ok(shown)
    }
}
