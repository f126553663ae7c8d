//! Floating-point arithmetic as math.js defines it.

use super::failure::Refusal;
use super::op::Op;
use std::f64::consts::PI;

pub(super) type Computed = Result<f64, Refusal>;

const RELATIVE_TOLERANCE: f64 = 1e-12;
const ABSOLUTE_TOLERANCE: f64 = 1e-15;
const LARGEST_FACTORIAL: f64 = 170.0;
/// The coefficients of Stirling's series for the logarithm of the gamma function.
pub(super) const STIRLING: [f64; 5] = [
    1.0 / 12.0,
    -1.0 / 360.0,
    1.0 / 1260.0,
    -1.0 / 1680.0,
    1.0 / 1188.0,
];

/// A float as JavaScript prints it: the fewest digits that read back the same.
pub(super) fn shortest(number: f64) -> String {
    ryu_js::Buffer::new().format(number).to_owned()
}

/// Equal but for rounding noise.
pub(super) fn nearly_equal(a: f64, b: f64) -> bool {
    let tolerance = (RELATIVE_TOLERANCE * a.abs().max(b.abs())).max(ABSOLUTE_TOLERANCE);
    a == b || (a.is_finite() && b.is_finite() && (a - b).abs() <= tolerance)
}

pub(super) fn is_true(x: f64) -> bool {
    x != 0.0 && !x.is_nan()
}

pub(super) fn is_whole(x: f64) -> bool {
    x.fract() == 0.0
}

/// `result`, unless the argument lies where the function's value is complex.
pub(super) fn real_unless(is_complex: bool, result: f64) -> Computed {
    if is_complex {
        Err(Refusal::NotReal)
    } else {
        Ok(result)
    }
}

/// The result of `&` or `|` where the left operand alone settles it, and the right one is not
/// looked at.
pub(super) fn settled(op: Op, left: f64, is_truth: bool) -> Option<f64> {
    let settles = match op {
        Op::BitAnd => left == 0.0 || left.is_nan(),
        Op::BitOr => left == -1.0 || left.is_nan() || (is_truth && left == 1.0),
        _ => false,
    };
    settles.then_some(left + 0.0)
}

/// A truth value is 1 or 0.
pub(super) fn binary(op: Op, a: f64, b: f64) -> Computed {
    if let Some(result) = settled(op, a, false) {
        return Ok(result);
    }
    let truth = |holds: bool| f64::from(u8::from(holds));
    Ok(match op.on_scalars() {
        Op::Add => a + b,
        Op::Subtract => a - b,
        Op::Multiply => a * b,
        Op::Divide => a / b,
        Op::Power => return power(a, b),
        Op::Modulo if b == 0.0 => a,
        Op::Modulo => a - b * denoised(a / b).floor(),
        Op::Equal => truth(nearly_equal(a, b)),
        Op::Unequal => truth(!nearly_equal(a, b)),
        Op::Less => truth(a < b && !nearly_equal(a, b)),
        Op::LessOrEqual => truth(a <= b || nearly_equal(a, b)),
        Op::Greater => truth(a > b && !nearly_equal(a, b)),
        Op::GreaterOrEqual => truth(a >= b || nearly_equal(a, b)),
        Op::And => truth(is_true(a) && is_true(b)),
        Op::Or => truth(is_true(a) || is_true(b)),
        Op::Xor => truth(is_true(a) != is_true(b)),
        Op::BitAnd => (word(a)? & word(b)?).into(),
        Op::BitOr => (word(a)? | word(b)?).into(),
        Op::BitXor => (word(a)? ^ word(b)?).into(),
        Op::ShiftLeft => word(a)?.wrapping_shl(word(b)? as u32).into(),
        Op::ShiftRight => word(a)?.wrapping_shr(word(b)? as u32).into(),
        Op::ShiftRightUnsigned => (word(a)? as u32).wrapping_shr(word(b)? as u32).into(),
        _ => return Err(Refusal::Invalid("math.js has no such operator")),
    })
}

pub(super) fn unary(op: Op, x: f64) -> Computed {
    match op {
        Op::Negate => Ok(-x),
        Op::Not => Ok(u8::from(!is_true(x)).into()),
        Op::BitNot => Ok((!word(x)?).into()),
        Op::Percent => Ok(x / 100.0),
        Op::Factorial if x < 0.0 => Err(Refusal::Invalid("a negative number has no factorial")),
        Op::Factorial => gamma(x + 1.0),
        _ => Ok(x),
    }
}

/// The low 32 bits, which are all that JavaScript's bitwise operators see.
fn word(x: f64) -> Result<i32, Refusal> {
    if !is_whole(x) {
        return Err(Refusal::Invalid("a bitwise operator needs whole numbers"));
    }
    Ok((x % 2f64.powi(32)) as i64 as i32)
}

fn power(base: f64, exponent: f64) -> Computed {
    // JavaScript leaves these undefined, where C answers 1.
    if exponent.is_nan() || (base.abs() == 1.0 && exponent.is_infinite()) {
        return Ok(f64::NAN);
    }
    real_unless(base < 0.0 && !is_whole(exponent), base.powf(exponent))
}

/// The whole number that `x` is but for rounding noise, or else `x`.
pub(super) fn denoised(x: f64) -> f64 {
    if nearly_equal(x, x.round()) {
        x.round()
    } else {
        x
    }
}

/// `x` times a power of ten, worked on its decimal digits so that 1.005 becomes exactly 100.5.
fn shifted(x: f64, places: i32) -> f64 {
    format!("{x}e{places}").parse().unwrap_or(x)
}

/// Applies `to_whole` at the decimal place given by the second argument, if there is one.
pub(super) fn at_places(arguments: &[f64], to_whole: fn(f64) -> f64) -> Computed {
    let places = arguments.get(1).copied().unwrap_or(0.0);
    if !is_whole(places) || !(0.0..=15.0).contains(&places) {
        return Err(Refusal::Invalid(
            "the number of decimals must be a whole number from 0 to 15",
        ));
    }
    let scaled = shifted(arguments[0], places as i32);
    if scaled.is_infinite() {
        return Ok(arguments[0]);
    }
    Ok(shifted(to_whole(scaled), -(places as i32)))
}

pub(super) fn round(arguments: &[f64]) -> Computed {
    let (x, places) = (arguments[0], arguments.get(1).copied().unwrap_or(0.0));
    // Noise must not carry a half to the wrong side.
    let tidy = at_places(&[x, 12.0], f64::round)?;
    at_places(
        &[
            if places < 12.0 && nearly_equal(x, tidy) {
                tidy
            } else {
                x
            },
            places,
        ],
        f64::round,
    )
}

pub(super) fn gamma(x: f64) -> Computed {
    if x > LARGEST_FACTORIAL + 1.0 && x.is_finite() {
        return Err(Refusal::Invalid(
            "the factorial is too large: 170! is the last that a float holds",
        ));
    }
    Ok(match x {
        _ if x.is_nan() || x == f64::INFINITY => x,
        _ if is_whole(x) && x <= 0.0 => f64::INFINITY,
        _ if is_whole(x) => (2..x as u32).map(f64::from).product(),
        _ if x < -LARGEST_FACTORIAL => 0.0,
        _ if x < 0.0 => PI / ((PI * x).sin() * gamma(1.0 - x)?),
        _ => stirling(x),
    })
}

/// Stirling's series, after stepping up to where five terms reach full precision.
fn stirling(mut x: f64) -> f64 {
    let mut steps = 1.0;
    while x < 16.0 {
        steps *= x;
        x += 1.0;
    }
    let correction = STIRLING
        .iter()
        .rfold(0.0, |tail, coefficient| coefficient + tail / (x * x))
        / x;
    let half_power = x.powf(x / 2.0 - 0.25);
    (2.0 * PI).sqrt() * half_power * (half_power / x.exp()) * correction.exp() / steps
}

pub(super) fn nth_root(arguments: &[f64]) -> Computed {
    let (x, degree) = (arguments[0], arguments.get(1).copied().unwrap_or(2.0));
    if degree == 0.0 {
        return Err(Refusal::Invalid("there is no root of degree zero"));
    }
    if x < 0.0 && degree.abs() % 2.0 != 1.0 {
        return Err(Refusal::Invalid(
            "a negative number has only roots of odd degree",
        ));
    }
    let root = x.abs().powf(1.0 / degree.abs()) * if x < 0.0 { -1.0 } else { 1.0 };
    Ok(if degree < 0.0 { 1.0 / root } else { root })
}

pub(super) fn gcd(a: f64, b: f64) -> Computed {
    if !is_whole(a) || !is_whole(b) {
        return Err(Refusal::Invalid(
            "only whole numbers have common divisors and multiples",
        ));
    }
    let (mut a, mut b) = (a.abs(), b.abs());
    while b != 0.0 {
        (a, b) = (b, a % b);
    }
    Ok(a)
}

pub(super) fn lcm(a: f64, b: f64) -> Computed {
    let divisor = gcd(a, b)?;
    Ok(if divisor == 0.0 {
        0.0
    } else {
        (a / divisor * b).abs()
    })
}

/// The ways to draw `k` of `n` things.
pub(super) fn draws(n: f64, k: f64, ordered: bool) -> Computed {
    if !is_whole(n) || !is_whole(k) || k < 0.0 || k > n {
        return Err(Refusal::Invalid(
            "the counts must be whole numbers with 0 <= k <= n",
        ));
    }
    let k = if ordered { k } else { k.min(n - k) };
    let (mut ways, mut drawn) = (1.0f64, 0.0);
    // The count at least doubles with each step, so overflow ends the loop early.
    while drawn < k && ways.is_finite() {
        ways = ways * (n - drawn) / if ordered { 1.0 } else { drawn + 1.0 };
        drawn += 1.0;
    }
    Ok(ways.round())
}

/// The largest or smallest argument, or NaN if any is.
pub(super) fn extreme(arguments: &[f64], pick: fn(f64, f64) -> f64) -> f64 {
    arguments.iter().fold(arguments[0], |best, &next| {
        if best.is_nan() || next.is_nan() {
            f64::NAN
        } else {
            pick(best, next)
        }
    })
}

pub(super) fn median(arguments: &[f64]) -> f64 {
    if arguments.iter().any(|x| x.is_nan()) {
        return f64::NAN;
    }
    let mut sorted = arguments.to_vec();
    sorted.sort_by(f64::total_cmp);
    let (lower, upper) = (sorted[(sorted.len() - 1) / 2], sorted[sorted.len() / 2]);
    if lower == upper {
        lower
    } else {
        (lower + upper) / 2.0
    }
}

pub(super) fn sign(x: f64) -> f64 {
    if x == 0.0 { 0.0 } else { x.signum() }
}
