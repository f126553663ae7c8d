//! The parts and properties of numbers, and some counting functions.

use super::elements::{self, conjugate, without_units};
use super::{Entry, operators};
use crate::dialect::failure::{Answer, refuse};
use crate::dialect::numeric::{self, denoised, is_whole, nearly_equal};
use crate::dialect::syntax::tree::Op;
use crate::dialect::value::big::Big;
use crate::dialect::value::matrix::{Matrix, broadcast};
use crate::dialect::value::{Value, big_functions, fraction, numeral, work};
use num_integer::Integer;

pub const FUNCTIONS: &[Entry] = &[
    ("re", 1..=1, |a| broadcast(a, &|x| part(&x[0], true))),
    ("im", 1..=1, |a| broadcast(a, &|x| part(&x[0], false))),
    ("arg", 1..=1, |a| broadcast(a, &|x| angle(&x[0]))),
    ("conj", 1..=1, |a| broadcast(a, &|x| conjugate(&x[0]))),
    ("num", 1..=1, |a| {
        broadcast(a, &|x| whole(numeral::as_fraction(&x[0])?.numer()))
    }),
    ("den", 1..=1, |a| {
        broadcast(a, &|x| whole(numeral::as_fraction(&x[0])?.denom()))
    }),
    ("nullish", 2..=2, |a| {
        operators::binary(Op::Nullish, &a[0], &a[1])
    }),
    ("isZero", 1..=1, |a| {
        test(a, |x| elements::are_equal(without_units(x)?, &0.into()))
    }),
    ("isPositive", 1..=1, |a| test(a, |x| has_sign(x, 1.0))),
    ("isNegative", 1..=1, |a| test(a, |x| has_sign(x, -1.0))),
    ("isInteger", 1..=1, |a| test(a, is_integer)),
    ("isPrime", 1..=1, |a| test(a, is_prime)),
    ("isNaN", 1..=1, |a| {
        test(a, |x| {
            Ok(numeral::abs(without_units(x)?)?.float()?.is_nan())
        })
    }),
    ("isFinite", 1..=1, |a| test(a, is_finite)),
    ("isNumeric", 1..=1, |a| test(a, |x| Ok(is_numeric(x)))),
    ("hasNumericValue", 1..=1, |a| {
        test(a, |x| {
            Ok(is_numeric(x)
                || x.as_text()
                    .is_ok_and(|text| !text.trim().is_empty() && x.float().is_ok()))
        })
    }),
    ("xgcd", 2..=2, |a| {
        let [divisor, x, y] = extended_gcd(a)?;
        Matrix::vector(
            [divisor, x, y]
                .map(|number| Value::Number(number as f64))
                .into(),
        )
    }),
    ("invmod", 2..=2, |a| {
        match (extended_gcd(a)?, a[1].integer("the modulus")?) {
            (_, 0) => refuse!("the modulus cannot be zero"),
            ([1, x, _], modulus) => Ok(Value::Number(x.rem_euclid(modulus.into()) as f64)),
            _ => Ok(Value::Number(f64::NAN)),
        }
    }),
    ("catalan", 1..=1, |a| {
        let n = a[0].count("the argument")? as f64;
        Ok(Value::Number(
            numeric::draws(2.0 * n, n, false)? / (n + 1.0),
        ))
    }),
    ("combinationsWithRep", 2..=2, |a| {
        let (n, k) = (a[0].count("n")? as f64, a[1].count("k")? as f64);
        numeric::draws(n + k - 1.0, k, false).map(Value::Number)
    }),
    ("erf", 1..=1, |a| {
        broadcast(a, &|x| Ok(Value::Number(libm::erf(x[0].float()?))))
    }),
    ("lgamma", 1..=1, |a| match a[0].float()? {
        ..0.0 => Ok(Value::Number(f64::NAN)),
        x => Ok(Value::Number(libm::lgamma(x))),
    }),
];

fn test(arguments: &[Value], holds: fn(&Value) -> Answer<bool>) -> Answer<Value> {
    broadcast(arguments, &|x| holds(&x[0]).map(Value::Boolean))
}

fn part(value: &Value, is_real: bool) -> Answer<Value> {
    match value {
        Value::Complex(z) => Ok(Value::Number(if is_real { z.re } else { z.im })),
        Value::Unit(_) => value.unexpected("a number"),
        _ if is_real => elements::unary(Op::Plus, value),
        _ => value.float().and_then(|_| numeral::like(value, 0.0)),
    }
}

fn angle(value: &Value) -> Answer<Value> {
    match value {
        Value::Complex(z) => Ok(Value::Number(z.arg())),
        Value::Big(big) => match &**big {
            Big::Finite(x) => big_functions::atan2(&0.into(), x).map(Value::from),
            Big::Other(x) => Ok(Big::of(0f64.atan2(*x)).into()),
        },
        _ => Ok(Value::Number(0f64.atan2(value.float()?))),
    }
}

fn whole(number: &num_bigint::BigInt) -> Answer<Value> {
    Ok(Value::Number(fraction::float(&number.clone().into())))
}

fn has_sign(value: &Value, sign: f64) -> Answer<bool> {
    match without_units(value)? {
        Value::Number(x) if nearly_equal(*x, 0.0) => Ok(false),
        number => Ok(numeral::sign(number)? == sign),
    }
}

fn is_numeric(value: &Value) -> bool {
    value.is_real() || matches!(value, Value::Boolean(_))
}

fn is_finite(value: &Value) -> Answer<bool> {
    match without_units(value)? {
        Value::Big(big) => Ok(big.sign().is_finite()),
        Value::Fraction(_) => Ok(true),
        other => Ok(numeral::abs(other)?.float()?.is_finite()),
    }
}

fn is_integer(value: &Value) -> Answer<bool> {
    match value {
        Value::Big(big) => Ok(big.is_whole()),
        Value::Fraction(fraction) => Ok(fraction.is_integer()),
        other => Ok(is_whole(other.float()?)),
    }
}

fn is_prime(value: &Value) -> Answer<bool> {
    let number = denoised(value.float()?);
    if number < 2.0 || !is_whole(number) {
        return Ok(false);
    }
    for divisor in (2..)
        .map(f64::from)
        .take_while(|divisor| divisor * divisor <= number)
    {
        work::spend(1)?;
        if number % divisor == 0.0 {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The greatest common divisor, and the factors that make it of the two arguments.
fn extended_gcd(arguments: &[Value]) -> Answer<[i128; 3]> {
    let [a, b] = [0, 1].map(|place| arguments[place].integer("each argument").map(i128::from));
    let found = a?.extended_gcd(&b?);
    Ok([found.gcd, found.x, found.y])
}
