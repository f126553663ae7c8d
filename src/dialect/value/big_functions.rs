//! Powers, logarithms and trigonometry of BigNumbers.

use super::big::{
    Big, WORKING_DIGITS, at_places, exponent, product, quotient, rounded, shifted, sum,
};
use super::work;
use crate::dialect::failure::{Answer, Refusal, refuse};
use crate::dialect::syntax::tree::Op;
use astro_float_num::{BigFloat, Consts, Radix, RoundingMode};
use bigdecimal::BigDecimal;
use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::cell::RefCell;

const BITS: usize = 384;
/// There are digits to spare, and correct rounding would refine an exact result for ever.
const MODE: RoundingMode = RoundingMode::None;
const STEPS_PER_FUNCTION: usize = 5000;
/// The powers of ten that the argument of a trigonometric function may have.
const LARGEST_EXPONENT: i64 = 30;
const SMALLEST_EXPONENT: i64 = -1000;
const OUT_OF_RANGE: Refusal =
    Refusal::Invalid("the BigNumber is too large or too small for this function");

type Method = fn(&BigFloat, usize, RoundingMode, &mut Consts) -> BigFloat;

thread_local! {
    static CONSTANTS: RefCell<Option<Consts>> = RefCell::new(Consts::new().ok());
}

/// None outside the function's domain.
fn through_binary(method: Method, x: &BigDecimal) -> Answer<Option<BigDecimal>> {
    if !(SMALLEST_EXPONENT..=LARGEST_EXPONENT).contains(&exponent(x)) {
        return Err(OUT_OF_RANGE);
    }
    work::spend(STEPS_PER_FUNCTION)?;
    let digits = rounded(x.clone(), WORKING_DIGITS).to_scientific_notation();
    Ok(CONSTANTS.with_borrow_mut(|constants| {
        let constants = constants.as_mut()?;
        let x = BigFloat::parse(&digits, Radix::Dec, BITS, RoundingMode::ToEven, constants);
        let result = method(&x, BITS, MODE, constants).format(Radix::Dec, MODE, constants);
        result
            .ok()?
            .parse()
            .ok()
            .map(|result| rounded(result, WORKING_DIGITS))
    }))
}

/// Of a positive number of any size.
fn ln(x: &BigDecimal) -> Answer<BigDecimal> {
    let tens = Some(exponent(x)).filter(|tens| tens.abs() > 1).unwrap_or(0);
    let near_one = through_binary(BigFloat::ln, &shifted(x, -tens))?.ok_or(OUT_OF_RANGE)?;
    if tens == 0 {
        return Ok(near_one);
    }
    Ok(sum(&near_one, &product(&ln(&10.into())?, &tens.into())))
}

fn exp(x: &BigDecimal) -> Answer<Big> {
    match exponent(x) {
        17.. => return Ok(Big::of(if x.is_negative() { 0.0 } else { f64::INFINITY })),
        ..SMALLEST_EXPONENT => return Ok(Big::of(1.0)),
        _ => {}
    }
    let ln_ten = ln(&10.into())?;
    let tens = at_places(&quotient(x, &ln_ten), 0, bigdecimal::RoundingMode::Down);
    let rest = rounded(sum(x, &-product(&tens, &ln_ten)), WORKING_DIGITS);
    let near_one = through_binary(BigFloat::exp, &rest)?.ok_or(OUT_OF_RANGE)?;
    Ok(Big::new(shifted(
        &near_one,
        tens.to_i64().ok_or(OUT_OF_RANGE)?,
    )))
}

/// Of a number that is not negative.
pub fn root(x: &BigDecimal, degree: u32) -> Answer<Big> {
    work::spend(STEPS_PER_FUNCTION * degree as usize / 10)?;
    let (digits, scale) = rounded(x.clone(), WORKING_DIGITS).into_bigint_and_exponent();
    let step = i64::from(degree);
    let padding = WORKING_DIGITS as i64 * step + (-scale).rem_euclid(step);
    let padded = digits * BigInt::from(10).pow(padding as u32);
    Ok(Big::new(BigDecimal::new(
        padded.nth_root(degree),
        (scale + padding) / step,
    )))
}

/// The base is not negative, unless the exponent is whole.
pub fn power(base: &Big, times: &Big) -> Answer<Big> {
    let (x, y) = match (base, times) {
        (Big::Finite(x), Big::Finite(y)) if !x.is_zero() => (x, y),
        _ => return Ok(Big::of(base.float().powf(times.float()))),
    };
    let small = Some(times.float()).filter(|y| times.is_whole() && y.abs() < 1e9);
    if let Some(small) = small.filter(|_| exponent(x).abs() < 1_000_000) {
        let (mut result, times) = (BigDecimal::one(), small.abs() as u32);
        for bit in (0..u32::BITS - times.leading_zeros()).rev() {
            base.charge()?;
            result = product(&result, &result);
            if times >> bit & 1 == 1 {
                result = product(&result, x);
            }
            result = rounded(result, WORKING_DIGITS);
        }
        return Ok(Big::new(if small < 0.0 {
            quotient(&BigDecimal::one(), &result)
        } else {
            result
        }));
    }
    let size = exp(&product(y, &ln(&x.abs())?))?;
    let is_odd = !Big::exact(shifted(&product(y, &5.into()), -1)).is_whole();
    Ok(if x.is_negative() && is_odd {
        size.negated()
    } else {
        size
    })
}

/// The function of one number that math.js knows by this name, at a finite place.
pub fn function(name: &str, x: &BigDecimal) -> Answer<Big> {
    let one = Big::of(1.0);
    let logarithm = |x: &BigDecimal, base: Option<u8>| match base {
        _ if x.is_zero() => Ok(Big::Other(f64::NEG_INFINITY)),
        Some(base) => Ok(Big::new(quotient(&ln(x)?, &ln(&base.into())?))),
        None => ln(x).map(Big::new),
    };
    let precisely = |name: &str, x: &BigDecimal| match method(name) {
        // Their results have as many digits as their arguments are large.
        Some(_) if matches!(name, "sinh" | "cosh" | "tanh") && exponent(x) > 3 => Err(OUT_OF_RANGE),
        Some(_) if name == "atanh" && x.abs().is_one() => {
            Ok(Big::of(Big::exact(x.clone()).sign() / 0.0))
        }
        Some(method) => Ok(through_binary(method, x)?.map_or(Big::NAN, Big::exact)),
        None => refuse!("{name} does not take a BigNumber"),
    };
    let finished = |result: Big| result.binary(Op::Multiply, &one);
    let reciprocal = RECIPROCALS
        .iter()
        .find(|(outer, _)| *outer == name.trim_start_matches('a'));
    match (name, reciprocal) {
        ("sqrt", _) => root(x, 2),
        ("cbrt", _) if x.is_negative() => Ok(root(&-x, 3)?.negated()),
        ("cbrt", _) => root(x, 3),
        ("exp", _) => exp(x),
        ("expm1", _) => exp(x)?.binary(Op::Subtract, &one),
        ("log", _) => logarithm(x, None),
        ("log2", _) => logarithm(x, Some(2)),
        ("log10", _) => logarithm(x, Some(10)),
        ("log1p", _) => logarithm(&sum(x, &BigDecimal::one()), None),
        ("acot", _) if x.is_zero() => function("acos", x),
        (_, Some(_)) if name.starts_with('a') && x.is_zero() => {
            Ok(Big::Other(if matches!(name, "acsch" | "asech") {
                f64::INFINITY
            } else {
                f64::NAN
            }))
        }
        (_, Some((_, inner))) if name.starts_with('a') => finished(precisely(
            &format!("a{inner}"),
            &quotient(&BigDecimal::one(), x),
        )?),
        (_, Some((_, inner))) => one.binary(Op::Divide, &precisely(inner, x)?),
        _ => finished(precisely(name, x)?),
    }
}

const RECIPROCALS: [(&str, &str); 6] = [
    ("csc", "sin"),
    ("sec", "cos"),
    ("cot", "tan"),
    ("csch", "sinh"),
    ("sech", "cosh"),
    ("coth", "tanh"),
];

fn method(name: &str) -> Option<Method> {
    Some(match name {
        "sin" => BigFloat::sin,
        "cos" => BigFloat::cos,
        "tan" => BigFloat::tan,
        "asin" => BigFloat::asin,
        "acos" => BigFloat::acos,
        "atan" => BigFloat::atan,
        "sinh" => BigFloat::sinh,
        "cosh" => BigFloat::cosh,
        "tanh" => BigFloat::tanh,
        "asinh" => BigFloat::asinh,
        "acosh" => BigFloat::acosh,
        "atanh" => BigFloat::atanh,
        _ => return None,
    })
}

/// The product of the whole numbers from `first` to `last`.
pub fn product_of_range(first: u64, last: u64) -> Answer<BigDecimal> {
    work::spend((last.saturating_sub(first) as usize).saturating_mul(50))?;
    let times = |so_far, factor: u64| rounded(product(&so_far, &factor.into()), WORKING_DIGITS);
    Ok((first..=last).fold(BigDecimal::one(), times))
}

/// The angle of the point with these coordinates.
pub fn atan2(y: &BigDecimal, x: &BigDecimal) -> Answer<Big> {
    let precisely = |method: Method, x: &BigDecimal| through_binary(method, x)?.ok_or(OUT_OF_RANGE);
    let eighths = match (x.is_zero(), x.is_negative()) {
        (true, _) if !y.is_zero() => 2,
        (_, true) => 4,
        _ => 0,
    } * if y.is_negative() { -1 } else { 1 };
    let eighth = precisely(BigFloat::atan, &BigDecimal::one())?;
    let slope = if x.is_zero() {
        BigDecimal::zero()
    } else {
        quotient(y, x)
    };
    Ok(Big::new(sum(
        &precisely(BigFloat::atan, &slope)?,
        &product(&eighth, &eighths.into()),
    )))
}
