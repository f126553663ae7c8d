//! `round`, `floor`, `ceil` and `fix`, for every kind of number.

use super::elements::{divide, multiply};
use crate::dialect::failure::{Answer, refuse};
use crate::dialect::functions::Function;
use crate::dialect::value::big::{self, Big};
use crate::dialect::value::complex::Complex;
use crate::dialect::value::fraction::{self, Fraction};
use crate::dialect::value::{Value, numeral};
use bigdecimal::RoundingMode;
use num_bigint::BigInt;

const MAX_PLACES: usize = 10_000;

/// The arguments are the number, perhaps its decimals, and for a quantity the unit to count in.
pub fn call(function: &Function, arguments: &[Value]) -> Answer<Value> {
    match arguments {
        [
            quantity @ Value::Unit(_),
            places @ ..,
            step @ Value::Unit(_),
        ] if places.len() < 2 => {
            let count = [&[divide(quantity, step)?], places].concat();
            if !count[0].is_real() {
                return refuse!("the units to round and to round to do not match");
            }
            return multiply(step, &call(function, &count)?);
        }
        [Value::Unit(_), ..] => {
            return refuse!(
                "say which unit to round to, as in {}(x, cm)",
                function.name()
            );
        }
        _ => function.check_arity(arguments.len())?,
    }
    let places = arguments.get(1).unwrap_or(&Value::Number(0.0));
    let of_float = |x: f64| (function.compute)(&[x, places.float()?]);
    let exact_places = || match places.count("the number of decimals")? {
        places if places > MAX_PLACES => {
            refuse!("the number of decimals must be at most {MAX_PLACES}")
        }
        places => Ok(places as u32),
    };
    match &arguments[0] {
        Value::Complex(z) => Ok(Value::Complex(Complex::new(
            of_float(z.re)?,
            of_float(z.im)?,
        ))),
        Value::Big(x) => of_big(function.name(), x, exact_places()?),
        Value::Fraction(x) => of_fraction(function.name(), x, exact_places()?),
        other => of_float(other.float()?).map(Value::Number),
    }
}

fn of_big(name: &str, big: &Big, places: u32) -> Answer<Value> {
    let Big::Finite(x) = big else {
        return Ok(big.clone().into());
    };
    let rounded = |mode| Value::from(Big::exact(big::at_places(x, places.into(), mode)));
    let nearest = rounded(RoundingMode::HalfUp);
    Ok(match name {
        // What only noise keeps from a whole number counts as that number.
        _ if numeral::are_equal(&nearest, &big.clone().into())? => nearest,
        "floor" => rounded(RoundingMode::Floor),
        "ceil" => rounded(RoundingMode::Ceiling),
        "fix" => rounded(RoundingMode::Down),
        _ => nearest,
    })
}

fn of_fraction(name: &str, x: &Fraction, places: u32) -> Answer<Value> {
    let scale = Fraction::from(BigInt::from(10).pow(places));
    fraction::charge(&scale)?;
    let scaled = x * &scale;
    let whole = match name {
        "floor" => scaled.floor(),
        "ceil" => scaled.ceil(),
        "fix" => scaled.trunc(),
        // A half goes up, also below zero.
        _ => (scaled + Fraction::new(1.into(), 2.into())).floor(),
    };
    fraction::value(whole / scale)
}
