//! Operators on single values, which may have units.

use crate::dialect::failure::{Answer, refuse};
use crate::dialect::numeric;
use crate::dialect::syntax::tree::Op;
use crate::dialect::value::big::Big;
use crate::dialect::value::unit::{Compound, Quantity};
use crate::dialect::value::{Value, big_functions, numeral};
use std::cmp::Ordering;

pub fn binary(op: Op, a: &Value, b: &Value) -> Answer<Value> {
    match (op, a, b) {
        (Op::Equal | Op::Unequal, ..) => Ok(Value::Boolean(are_equal(a, b)? == (op == Op::Equal))),
        _ if op.is_comparison() => Ok(Value::Boolean(match compare(a, b)? {
            Some(Ordering::Less) => matches!(op, Op::Less | Op::LessOrEqual),
            Some(Ordering::Equal) => matches!(op, Op::LessOrEqual | Op::GreaterOrEqual),
            Some(Ordering::Greater) => matches!(op, Op::Greater | Op::GreaterOrEqual),
            None => false,
        })),
        (Op::And | Op::Or | Op::Xor, ..) => logical(op, a, b),
        (Op::Convert, Value::Unit(quantity), _) => Ok(quantity.to(Quantity::target(b)?)?.into()),
        (Op::Convert, ..) => a.unexpected("a unit to convert"),
        (Op::Add | Op::Subtract, Value::Unit(a), Value::Unit(b)) => a.sum(op, b),
        (Op::Multiply | Op::Divide, Value::Unit(quantity), other)
        | (Op::Multiply, other, Value::Unit(quantity)) => quantity.product(op, other),
        (Op::Divide, _, Value::Unit(_)) => Quantity::new(a, Compound::default())?.product(op, b),
        (Op::Power, Value::Unit(quantity), _) if !matches!(b, Value::Fraction(_)) => {
            quantity.power(b)
        }
        (Op::Add | Op::Subtract, Value::Unit(_), other)
        | (Op::Add | Op::Subtract, other, Value::Unit(_)) => {
            other.unexpected("a unit on both sides")
        }
        _ => numeral::binary(op, a, b),
    }
}

pub fn add(a: &Value, b: &Value) -> Answer<Value> {
    binary(Op::Add, a, b)
}

pub fn subtract(a: &Value, b: &Value) -> Answer<Value> {
    binary(Op::Subtract, a, b)
}

pub fn multiply(a: &Value, b: &Value) -> Answer<Value> {
    binary(Op::Multiply, a, b)
}

pub fn divide(a: &Value, b: &Value) -> Answer<Value> {
    binary(Op::Divide, a, b)
}

/// 0 if there are no terms. Otherwise no 0 takes part, as it could not be added to a unit.
pub fn total(terms: impl IntoIterator<Item = Answer<Value>>) -> Answer<Value> {
    let mut terms = terms.into_iter();
    let first = terms.next().unwrap_or(Ok(Value::Number(0.0)))?;
    terms.try_fold(first, |sum, term| add(&sum, &term?))
}

pub fn are_equal(a: &Value, b: &Value) -> Answer<bool> {
    match (a, b) {
        _ if a.is_nothing() || b.is_nothing() => Ok(a.type_name() == b.type_name()),
        (Value::Unit(a), Value::Unit(b)) if a.base.is_none() || b.base.is_none() => a
            .units
            .check_matches(&b.units)
            .map(|()| a.base.is_none() == b.base.is_none()),
        (Value::Unit(a), Value::Unit(b)) => a.bases(b).and_then(|(a, b)| numeral::are_equal(a, b)),
        _ => numeral::are_equal(a, b),
    }
}

/// None where one is NaN.
pub fn compare(a: &Value, b: &Value) -> Answer<Option<Ordering>> {
    match (a, b) {
        (Value::Unit(a), Value::Unit(b)) => a.bases(b).and_then(|(a, b)| numeral::compare(a, b)),
        (Value::Unit(_), other) | (other, Value::Unit(_)) => {
            other.unexpected("a unit on both sides")
        }
        (Value::Big(_), Value::Fraction(fraction)) => {
            numeral::compare(a, &Big::of_fraction(fraction).into())
        }
        (Value::Fraction(_), Value::Big(_)) => Ok(compare(b, a)?.map(Ordering::reverse)),
        _ => numeral::compare(a, b),
    }
}

/// What the logical operators make of a value. To them a string is a number.
pub fn truth(value: &Value) -> Answer<bool> {
    match value {
        Value::Text(_) => value.float().map(numeric::is_true),
        _ => value.holds(),
    }
}

fn logical(op: Op, a: &Value, b: &Value) -> Answer<Value> {
    if !matches!((a, b), (Value::Unit(_), Value::Unit(_))) {
        numeral::Pair::of(a, b)?;
    }
    let [a, b] = [truth(a)?, truth(b)?].map(|truth| u8::from(truth).into());
    Ok(Value::Boolean(numeric::binary(op, a, b)? != 0.0))
}

pub fn unary(op: Op, x: &Value) -> Answer<Value> {
    match (op, x) {
        (Op::Not, _) => Ok(Value::Boolean(!truth(x)?)),
        (Op::Percent, _) => divide(x, &Value::Number(100.0)),
        (Op::Negate, Value::Unit(quantity)) => Ok(quantity
            .with_base(numeral::negated(quantity.number()?)?)
            .into()),
        (Op::Negate, _) => numeral::negated(x),
        (Op::Plus, Value::Unit(_) | Value::Complex(_) | Value::Big(_) | Value::Fraction(_)) => {
            Ok(x.clone())
        }
        (Op::BitNot, Value::Big(big)) => Ok(Big::new((!big.whole()?).into()).into()),
        (Op::Factorial, Value::Big(_)) => {
            let last = x.count("the BigNumber of a factorial")?;
            Ok(Big::new(big_functions::product_of_range(2, last as u64)?).into())
        }
        (_, Value::Fraction(_)) => refuse!("this operator does not take a fraction"),
        _ => numeric::unary(op, x.float()?).map(Value::Number),
    }
}

pub fn abs(value: &Value) -> Answer<Value> {
    match value {
        Value::Unit(quantity) => {
            // Distance is from absolute zero, so -5 degC stays as it is.
            let scale = quantity
                .units
                .single()
                .filter(|factor| factor.unit.offset != 0.0);
            let Some(base) = &quantity.base else {
                return Ok(value.clone());
            };
            let Some(scale) = scale else {
                return Ok(quantity.with_base(numeral::abs(base)?).into());
            };
            let zero = numeral::like(
                base,
                scale.unit.offset * scale.unit.size.0 / scale.unit.size.1,
            )?;
            Ok(quantity
                .with_base(subtract(&numeral::abs(&add(base, &zero)?)?, &zero)?)
                .into())
        }
        _ => numeral::abs(value),
    }
}

pub fn conjugate(value: &Value) -> Answer<Value> {
    match value {
        Value::Complex(z) => Ok(Value::Complex(z.conj())),
        Value::Unit(quantity) => Ok(quantity.with_base(conjugate(quantity.number()?)?).into()),
        _ => unary(Op::Plus, value),
    }
}

/// The number of a quantity in SI units, or any other value as it is.
pub fn without_units(value: &Value) -> Answer<&Value> {
    match value {
        Value::Unit(quantity) => quantity.number(),
        other => Ok(other),
    }
}

pub fn is_zero(value: &Value) -> Answer<bool> {
    match without_units(value)? {
        Value::Complex(z) => Ok(z.re == 0.0 && z.im == 0.0),
        other => Ok(numeral::sign(other)? == 0.0),
    }
}
