//! Arithmetic between the kinds of number, and the conversions that it makes unasked.

use super::big::Big;
use super::complex::{self, Complex};
use super::digits::Digits;
use super::fraction::{self, Fraction};
use super::{Value, big_functions, work};
use crate::dialect::failure::{Answer, Refusal, refuse};
use crate::dialect::numeric::{self, nearly_equal};
use crate::dialect::syntax::tree::Op;
use num_traits::Zero;
use std::cmp::Ordering;

/// A float with more digits than this may hold rounding noise.
const RELIABLE_DIGITS: usize = 15;

/// Two numbers, brought to one kind.
pub enum Pair {
    Floats(f64, f64),
    Bigs(Big, Big),
    Fractions(Fraction, Fraction),
    Complexes(Complex, Complex),
}

impl Pair {
    pub fn of(a: &Value, b: &Value) -> Answer<Self> {
        work::spend(1)?;
        Ok(match (a, b) {
            (Value::Complex(_), _) | (_, Value::Complex(_)) => {
                Self::Complexes(as_complex(a)?, as_complex(b)?)
            }
            (Value::Big(_), _) | (_, Value::Big(_)) => Self::Bigs(as_big(a)?, as_big(b)?),
            (Value::Fraction(_), _) | (_, Value::Fraction(_)) => {
                Self::Fractions(as_fraction(a)?, as_fraction(b)?)
            }
            _ => Self::Floats(a.float()?, b.float()?),
        })
    }
}

pub fn as_complex(value: &Value) -> Answer<Complex> {
    match value {
        Value::Complex(z) => Ok(*z),
        Value::Text(text) => complex::parse(text),
        Value::Boolean(_) => refuse!("a truth value cannot be combined with a complex number"),
        other => other.float().map(Complex::from),
    }
}

pub fn as_big(value: &Value) -> Answer<Big> {
    let big = match value {
        Value::Big(big) => Big::clone(big),
        Value::Text(text) => Big::parse(text)?,
        Value::Fraction(_) => return refuse!("a fraction cannot be combined with a BigNumber"),
        other => match other.float()? {
            x if x.is_finite() && Digits::of_float(x).count() > RELIABLE_DIGITS => {
                return refuse!(
                    "{x} has more than {RELIABLE_DIGITS} digits, so it needs bignumber() to be combined with a BigNumber"
                );
            }
            x => Big::of(x),
        },
    };
    big.charge().map(|()| big)
}

pub fn as_fraction(value: &Value) -> Answer<Fraction> {
    let fraction = match value {
        Value::Fraction(fraction) => Fraction::clone(fraction),
        Value::Text(text) => fraction::parse(text)?,
        other => {
            let x = other.float()?;
            let near = fraction::approximate(x)?;
            if fraction::float(&near) != x {
                return refuse!(
                    "{x} is no simple fraction, so it needs fraction() to be combined with one"
                );
            }
            near
        }
    };
    fraction::charge(&fraction).map(|()| fraction)
}

/// `x` as a number that can meet `model` without changing its kind.
pub fn like(model: &Value, x: f64) -> Answer<Value> {
    match model {
        Value::Big(_) => Ok(Big::of(x).into()),
        Value::Fraction(_) => fraction::value(fraction::approximate(x)?),
        _ => Ok(Value::Number(x)),
    }
}

/// None where one is NaN.
pub fn compare(a: &Value, b: &Value) -> Answer<Option<Ordering>> {
    match Pair::of(a, b)? {
        Pair::Floats(a, b) if nearly_equal(a, b) => Ok(Some(Ordering::Equal)),
        Pair::Floats(a, b) => Ok(a.partial_cmp(&b)),
        Pair::Bigs(a, b) => Ok(a.compare(&b)),
        Pair::Fractions(a, b) => Ok(Some(a.cmp(&b))),
        Pair::Complexes(..) => refuse!("complex numbers have no order"),
    }
}

pub fn are_equal(a: &Value, b: &Value) -> Answer<bool> {
    if matches!(a, Value::Complex(_)) || matches!(b, Value::Complex(_)) {
        let (a, b) = (as_complex(a)?, as_complex(b)?);
        return Ok(nearly_equal(a.re, b.re) && nearly_equal(a.im, b.im));
    }
    Ok(compare(a, b)? == Some(Ordering::Equal))
}

/// The arithmetic and bitwise operators.
pub fn binary(op: Op, a: &Value, b: &Value) -> Answer<Value> {
    match Pair::of(a, b)? {
        Pair::Floats(a, b) => of_floats(op, a, b),
        Pair::Complexes(a, b) => of_complexes(op, a, b),
        Pair::Fractions(a, b) => of_fractions(op, &a, &b),
        Pair::Bigs(a, b) if op != Op::Power => a.binary(op, &b).map(Value::from),
        Pair::Bigs(a, b) if a.sign() < 0.0 && !b.is_whole() => {
            of_complexes(op, a.float().into(), b.float().into())
        }
        Pair::Bigs(a, b) => big_functions::power(&a, &b).map(Value::from),
    }
}

fn of_floats(op: Op, a: f64, b: f64) -> Answer<Value> {
    match numeric::binary(op, a, b) {
        Err(Refusal::NotReal) => of_complexes(op, a.into(), b.into()),
        result => result.map(Value::Number),
    }
}

fn of_complexes(op: Op, a: Complex, b: Complex) -> Answer<Value> {
    Ok(Value::Complex(match op {
        Op::Add => complex::add(a, b),
        Op::Subtract => complex::add(a, Complex::zero() - b),
        Op::Multiply => complex::multiply(a, b),
        Op::Divide => complex::divide(a, b),
        Op::Power => complex::power(a, b),
        _ => return refuse!("expected a real number, found a complex number"),
    }))
}

fn of_fractions(op: Op, a: &Fraction, b: &Fraction) -> Answer<Value> {
    fraction::value(match op {
        Op::Add => a + b,
        Op::Subtract => a - b,
        Op::Multiply => a * b,
        Op::Divide => fraction::divide(a, b)?,
        Op::Modulo if b.is_zero() => a.clone(),
        Op::Modulo => a - b * (a / b).floor(),
        Op::Power => match fraction::power(a, b)? {
            Some(exact) => exact,
            None => return of_floats(op, fraction::float(a), fraction::float(b)),
        },
        _ => return refuse!("a bitwise operator does not take a fraction"),
    })
}

pub fn negated(value: &Value) -> Answer<Value> {
    match value {
        Value::Complex(z) => Ok(Value::Complex(-z)),
        Value::Big(big) => big.charge().map(|()| big.negated().into()),
        Value::Fraction(fraction) => fraction::value(-&**fraction),
        other => Ok(Value::Number(-other.float()?)),
    }
}

/// -1, 0, 1 or NaN.
pub fn sign(value: &Value) -> Answer<f64> {
    Ok(numeric::sign(match value {
        Value::Big(big) => big.sign(),
        other => other.float()?,
    }))
}

pub fn abs(value: &Value) -> Answer<Value> {
    match value {
        Value::Complex(z) => Ok(Value::Number(z.norm())),
        Value::Big(_) | Value::Fraction(_) if sign(value)? < 0.0 => negated(value),
        Value::Big(_) | Value::Fraction(_) => Ok(value.clone()),
        other => Ok(Value::Number(other.float()?.abs())),
    }
}
