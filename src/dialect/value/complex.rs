//! Complex numbers. Where math.js takes another side of a branch cut than `num_complex`, or is
//! exact where that is not, the function is written here.

use super::text;
use crate::dialect::failure::{Answer, refuse};
use crate::dialect::numeric::STIRLING;
use std::f64::consts::{FRAC_PI_2, LN_2, LN_10, PI, TAU};

pub type Complex = num_complex::Complex64;

const ZERO: Complex = Complex::new(0.0, 0.0);
const ONE: Complex = Complex::new(1.0, 0.0);
const INFINITY: Complex = Complex::new(f64::INFINITY, f64::INFINITY);
const NAN: Complex = Complex::new(f64::NAN, f64::NAN);

/// Reads `2`, `-i` or `1.5 - 2e3i`.
pub fn parse(source: &str) -> Answer<Complex> {
    let compact: String = source.split_whitespace().collect();
    let starts_term = |&(at, sign): &(usize, char)| {
        at > 0 && matches!(sign, '+' | '-') && !compact[..at].ends_with(['e', 'E'])
    };
    let split = compact
        .char_indices()
        .find(starts_term)
        .map_or(0, |(at, _)| at);
    let (first, second) = compact.split_at(split);
    let term = |term: &str| match term.strip_suffix(['i', 'I']) {
        Some("" | "+") => Ok(Complex::I),
        Some("-") => Ok(Complex::new(0.0, -1.0)),
        Some(digits) => text::number(digits).map(|im| Complex::new(0.0, im)),
        None => text::number(term).map(Complex::from),
    };
    match (term(first), term(second)) {
        (Ok(a), Ok(b)) if !compact.is_empty() => Ok(a + b),
        _ => refuse!("{} is not a complex number", text::excerpt(source)),
    }
}

fn is_infinite(z: Complex) -> bool {
    !z.is_finite()
}

/// There is one infinity, which has no direction.
pub fn add(a: Complex, b: Complex) -> Complex {
    match (is_infinite(a), is_infinite(b)) {
        (true, true) => NAN,
        (false, false) => a + b,
        _ => INFINITY,
    }
}

pub fn multiply(a: Complex, b: Complex) -> Complex {
    match is_infinite(a) || is_infinite(b) {
        true if a == ZERO || b == ZERO => NAN,
        true => INFINITY,
        false if a.im == 0.0 && b.im == 0.0 => (a.re * b.re).into(),
        false => a * b,
    }
}

/// Smith's method, which does not overflow on the way.
pub fn divide(a: Complex, b: Complex) -> Complex {
    if (a == ZERO && b == ZERO) || (is_infinite(a) && is_infinite(b)) {
        NAN
    } else if is_infinite(a) || b == ZERO {
        INFINITY
    } else if a == ZERO || is_infinite(b) {
        ZERO
    } else if b.im == 0.0 {
        a / b.re
    } else if b.re.abs() < b.im.abs() {
        let ratio = b.re / b.im;
        Complex::new(a.re * ratio + a.im, a.im * ratio - a.re) / (b.re * ratio + b.im)
    } else {
        let ratio = b.im / b.re;
        Complex::new(a.re + a.im * ratio, a.im - a.re * ratio) / (b.im * ratio + b.re)
    }
}

pub fn power(base: Complex, exponent: Complex) -> Complex {
    let is_real_exponent = exponent.im == 0.0;
    if exponent == ZERO {
        return ONE;
    }
    if is_real_exponent && base.im == 0.0 && base.re > 0.0 {
        return base.re.powf(exponent.re).into();
    }
    if is_real_exponent && base.re == 0.0 && exponent.re.fract() == 0.0 {
        let size = base.im.powf(exponent.re);
        return match exponent.re.rem_euclid(4.0) as u8 {
            0 => Complex::new(size, 0.0),
            1 => Complex::new(0.0, size),
            2 => Complex::new(-size, 0.0),
            _ => Complex::new(0.0, -size),
        };
    }
    if base == ZERO && exponent.re > 0.0 {
        return ZERO;
    }
    let turned = exponent * ln(base);
    Complex::from_polar(turned.re.exp(), turned.im)
}

pub fn ln(z: Complex) -> Complex {
    let square = z.norm_sqr();
    let is_safe_to_square = z.re != 0.0 && z.im != 0.0 && square.is_normal();
    let size = if is_safe_to_square {
        square.ln() / 2.0
    } else {
        z.norm().ln()
    };
    Complex::new(size, z.arg())
}

fn sqrt(z: Complex) -> Complex {
    if z.im == 0.0 {
        let root = z.re.abs().sqrt();
        return if z.re < 0.0 {
            Complex::new(0.0, root)
        } else {
            root.into()
        };
    }
    let larger = ((z.norm() + z.re.abs()) / 2.0).sqrt();
    let smaller = z.im.abs() / (2.0 * larger);
    let (re, im) = if z.re < 0.0 {
        (smaller, larger)
    } else {
        (larger, smaller)
    };
    Complex::new(re, im.copysign(z.im))
}

fn times_i(z: Complex) -> Complex {
    Complex::new(-z.im, z.re)
}

fn over_i(z: Complex) -> Complex {
    Complex::new(z.im, -z.re)
}

fn asin(z: Complex) -> Complex {
    over_i(ln(sqrt(ONE - z * z) + times_i(z)))
}

fn acos(z: Complex) -> Complex {
    FRAC_PI_2 - asin(z)
}

fn acosh(z: Complex) -> Complex {
    let angle = acos(z);
    if angle.im <= 0.0 {
        times_i(angle)
    } else {
        over_i(angle)
    }
}

fn atanh(z: Complex) -> Complex {
    if z.im == 0.0 && z.re.abs() > 1.0 {
        return Complex::new(z.re.recip().atanh(), -FRAC_PI_2.copysign(z.re));
    }
    (ln(ONE + z) - ln(ONE - z)) / 2.0
}

fn atan(z: Complex) -> Complex {
    over_i(atanh(times_i(z)))
}

fn asinh(z: Complex) -> Complex {
    times_i(asin(over_i(z)))
}

/// Stirling's series, after stepping to where a few terms reach full precision.
fn gamma(mut z: Complex) -> Complex {
    if z.re < 0.0 {
        return PI / ((z * PI).sin() * gamma(ONE - z));
    }
    let mut steps = ONE;
    while z.re < 16.0 {
        steps *= z;
        z += 1.0;
    }
    let series = STIRLING
        .iter()
        .rfold(ZERO, |tail, term| term + tail / (z * z));
    ((z - 0.5) * ln(z) - z + series / z).exp() * TAU.sqrt() / steps
}

/// The function of one complex number that math.js knows by this name.
pub fn function(name: &str, z: Complex) -> Option<Complex> {
    let inverse = |z| divide(ONE, z);
    Some(match name {
        "sqrt" => sqrt(z),
        "cbrt" => Complex::from_polar(z.norm().cbrt(), z.arg() / 3.0),
        "exp" => z.exp(),
        "expm1" => z.exp() - 1.0,
        "log" => ln(z),
        "log2" => ln(z) / LN_2,
        "log10" => ln(z) / LN_10,
        "log1p" => ln(z + 1.0),
        "sign" if z == ZERO => z,
        "sign" => z / z.norm(),
        "gamma" => gamma(z),
        "sin" => z.sin(),
        "cos" => z.cos(),
        "tan" => z.tan(),
        "csc" => inverse(z.sin()),
        "sec" => inverse(z.cos()),
        "cot" => inverse(z.tan()),
        "sinh" => z.sinh(),
        "cosh" => z.cosh(),
        "tanh" => z.tanh(),
        "csch" => inverse(z.sinh()),
        "sech" => inverse(z.cosh()),
        "coth" => inverse(z.tanh()),
        "asin" => asin(z),
        "acos" => acos(z),
        "atan" => atan(z),
        "asinh" => asinh(z),
        "acosh" => acosh(z),
        "atanh" => atanh(z),
        "acsc" if z == ZERO => Complex::new(FRAC_PI_2, f64::INFINITY),
        "asec" if z == ZERO => Complex::new(0.0, f64::INFINITY),
        "acot" if z == ZERO => FRAC_PI_2.into(),
        "acoth" if z == ZERO => Complex::new(0.0, FRAC_PI_2),
        "acsc" => asin(inverse(z)),
        "asec" => acos(inverse(z)),
        "acot" => atan(inverse(z)),
        "acsch" => asinh(inverse(z)),
        "asech" => acosh(inverse(z)),
        "acoth" => atanh(inverse(z)),
        _ => return None,
    })
}

/// `part` writes a real number.
pub fn written(z: Complex, part: &dyn Fn(f64) -> Answer<String>) -> Answer<String> {
    let imaginary = |im: f64| match im {
        1.0 => Ok("i".to_owned()),
        -1.0 => Ok("-i".to_owned()),
        _ => part(im).map(|digits| digits + "i"),
    };
    if z.im == 0.0 {
        part(z.re)
    } else if z.re == 0.0 {
        imaginary(z.im)
    } else {
        let sign = if z.im < 0.0 { '-' } else { '+' };
        Ok(format!("{} {sign} {}", part(z.re)?, imaginary(z.im.abs())?))
    }
}
