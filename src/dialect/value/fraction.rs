//! Exact fractions.

use super::{Value, text, work};
use crate::dialect::failure::{Answer, Refusal, refuse};
use crate::dialect::numeric::is_whole;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Pow, Signed, ToPrimitive, Zero};
use std::collections::HashMap;
use std::rc::Rc;

pub type Fraction = num_rational::BigRational;

/// About 10,000 digits.
const MAX_BITS: u64 = 33_220;
const TOO_LARGE: Refusal =
    Refusal::Invalid("the fraction is too large: it has more than 10000 digits");
/// A float becomes the nearest fraction with a denominator up to this.
const LARGEST_DENOMINATOR: f64 = 1e7;
/// Places that are written of a decimal whose period is too long to find.
const PLACES_WITHOUT_PERIOD: usize = 15;
const LONGEST_PERIOD: usize = 2000;

fn bits(fraction: &Fraction) -> u64 {
    fraction.numer().bits().max(fraction.denom().bits())
}

/// Pays for an operation, most of which goes into cancelling.
pub fn charge(fraction: &Fraction) -> Answer<()> {
    let bits = bits(fraction) as usize;
    work::spend(10 + bits + bits * bits / 8000)
}

pub fn value(fraction: Fraction) -> Answer<Value> {
    if bits(&fraction) > MAX_BITS {
        return Err(TOO_LARGE);
    }
    charge(&fraction).map(|()| Value::Fraction(Rc::new(fraction)))
}

pub fn float(fraction: &Fraction) -> f64 {
    fraction.to_f64().unwrap_or(f64::NAN)
}

pub fn divide(a: &Fraction, b: &Fraction) -> Answer<Fraction> {
    if b.is_zero() {
        Err(Refusal::DIVISION_BY_ZERO)
    } else {
        Ok(a / b)
    }
}

/// The simplest fraction that reads as `x`, so 1/10 for 0.1, or else a near one.
pub fn approximate(x: f64) -> Answer<Fraction> {
    let exact =
        |x: f64| Fraction::from_float(x).ok_or(Refusal::Invalid("a fraction must be finite"));
    if is_whole(x) || !x.is_finite() {
        return exact(x);
    }
    work::spend(200)?;
    let scale = if x.abs() >= 1.0 {
        10f64.powf((1.0 + x.abs().log10()).floor())
    } else {
        1.0
    };
    let (above, below) = between_zero_and_one(x.abs() / scale);
    Ok(exact(above.copysign(x))? * exact(scale)? / exact(below)?)
}

/// Narrows two bounds by their mediants, in strides, until one is `x` or too fine.
fn between_zero_and_one(x: f64) -> (f64, f64) {
    let mut bounds = [(0.0, 1.0), (1.0, 1.0)];
    loop {
        let [low, high] = bounds;
        let mediant = (low.0 + high.0, low.1 + high.1);
        if mediant.0 / mediant.1 == x && mediant.1 <= LARGEST_DENOMINATOR {
            return mediant;
        }
        let is_above = x > mediant.0 / mediant.1;
        let (moving, fixed) = if is_above { (low, high) } else { (high, low) };
        if mediant.1 > LARGEST_DENOMINATOR {
            return fixed;
        }
        let after = |stride: f64| (moving.0 + stride * fixed.0, moving.1 + stride * fixed.1);
        let stays_short = |(above, below): (f64, f64)| {
            below <= LARGEST_DENOMINATOR && above / below != x && (x > above / below) == is_above
        };
        let mut stride = 1.0;
        while stays_short(after(stride * 2.0)) {
            stride *= 2.0;
        }
        bounds[usize::from(!is_above)] = after(stride);
    }
}

/// Reads `3`, `-2/6`, `1:2`, `1 1/2`, `0.25` or `0.1(6)`.
pub fn parse(source: &str) -> Answer<Fraction> {
    if source.len() as u64 > MAX_BITS / 3 {
        return Err(TOO_LARGE);
    }
    let whole = |digits: &str| match digits.parse::<BigInt>() {
        Ok(number) if digits.bytes().all(|byte| byte.is_ascii_digit()) => {
            Ok(Fraction::from(number))
        }
        _ => refuse!("{} is not a fraction", text::excerpt(source)),
    };
    let power_of_ten = |digits: &str| Fraction::from(BigInt::from(10).pow(digits.len()));
    let unsigned = source.strip_prefix(['-', '+']).unwrap_or(source);
    let size = if let Some((above, below)) = unsigned.split_once(['/', ':']) {
        let (units, above) = above.split_once(' ').unwrap_or(("0", above));
        whole(units)? + divide(&whole(above)?, &whole(below)?)?
    } else if let Some((units, places)) = unsigned.split_once('.') {
        let repeating = places
            .strip_suffix(')')
            .and_then(|places| places.split_once('('));
        let (places, period) = repeating.unwrap_or((places, "0"));
        let tail = whole(period)? / (power_of_ten(period) - Fraction::one());
        (whole(&format!("0{units}{places}"))? + tail) / power_of_ten(places)
    } else {
        whole(unsigned)?
    };
    Ok(if source.starts_with('-') { -size } else { size })
}

/// None where the result is no fraction.
pub fn power(base: &Fraction, exponent: &Fraction) -> Answer<Option<Fraction>> {
    let root = |part: &BigInt| {
        let degree = exponent
            .denom()
            .to_u32()
            .filter(|&it| u64::from(it) <= MAX_BITS)?;
        let root = (degree == 1 || !part.is_negative()).then(|| part.nth_root(degree))?;
        (Pow::pow(&root, degree) == *part).then_some(root)
    };
    let Some((above, below)) = root(base.numer()).zip(root(base.denom())) else {
        return Ok(None);
    };
    let mut root = Fraction::new_raw(above, below);
    if exponent.is_negative() {
        root = divide(&Fraction::one(), &root)?;
    }
    let times = exponent.numer().magnitude();
    // The powers of 0, 1 and -1 do not grow.
    let growth = bits(&root) - 1;
    if growth > 0
        && times
            .to_u64()
            .is_none_or(|times| times.saturating_mul(growth) > MAX_BITS)
    {
        return Err(TOO_LARGE);
    }
    Ok(Some(Pow::pow(&root, times)))
}

/// With the repeating digits in brackets: `0.1(6)`.
pub fn decimal(fraction: &Fraction) -> Answer<String> {
    let below = fraction.denom();
    let (units, mut rest) = fraction.numer().abs().div_rem(below);
    let (mut places, mut seen) = (String::new(), HashMap::new());
    while !rest.is_zero() {
        work::spend(10 + below.bits() as usize / 64)?;
        if let Some(start) = seen.insert(rest.clone(), places.len()) {
            places = format!("{}({})", &places[..start], &places[start..]);
            break;
        }
        if places.len() > LONGEST_PERIOD {
            places.truncate(PLACES_WITHOUT_PERIOD);
            break;
        }
        let digit;
        (digit, rest) = (rest * 10u8).div_rem(below);
        places += &digit.to_string();
    }
    let sign = if fraction.is_negative() { "-" } else { "" };
    let point = if places.is_empty() { "" } else { "." };
    Ok(format!("{sign}{units}{point}{places}"))
}
