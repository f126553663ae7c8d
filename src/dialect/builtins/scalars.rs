//! The functions of floats, extended to complex numbers, BigNumbers, fractions, units and matrices.

use super::elements::{self, divide, multiply};
use super::rounding;
use crate::dialect::failure::{Answer, Refusal, refuse};
use crate::dialect::functions::{self, Function};
use crate::dialect::syntax::tree::Op;
use crate::dialect::value::big::{self, Big};
use crate::dialect::value::fraction::{self, Fraction};
use crate::dialect::value::matrix::broadcast;
use crate::dialect::value::numeral::{self, Pair};
use crate::dialect::value::{Value, big_functions, complex, work};
use crate::dialect::word_list::lists;
use num_integer::Integer;

/// The others have another meaning for a whole matrix, so math.js refuses one.
const ELEMENTWISE: &str =
    "abs sign floor ceil fix round log10 log2 log1p nthRoot atan2 gcd lcm compare";
const LARGEST_EXACT_DEGREE: f64 = 100.0;

pub fn call(function: &Function, arguments: &[Value]) -> Answer<Value> {
    let name = function.name();
    if let ("gcd", [Value::Matrix(numbers)]) = (name, arguments) {
        return call(function, &numbers.items);
    }
    if !lists(ELEMENTWISE, name) && arguments.iter().any(Value::is_matrix) {
        return refuse!("{name} does not take a matrix; map(A, {name}) applies it to each element");
    }
    broadcast(arguments, &|arguments| on_scalars(function, arguments))
}

fn named(name: &str, x: &Value) -> Answer<Value> {
    let function = functions::find(name).ok_or(Refusal::Invalid("there is no such function"))?;
    of_one(function, x)
}

pub fn sqrt(x: &Value) -> Answer<Value> {
    named("sqrt", x)
}

fn on_scalars(function: &Function, arguments: &[Value]) -> Answer<Value> {
    let name = function.name();
    work::spend(5)?;
    if lists("round floor ceil fix", name) {
        return rounding::call(function, arguments);
    }
    if let ("log1p", [x, base]) = (name, arguments) {
        return divide(&of_one(function, x)?, &named("log", base)?);
    }
    function.check_arity(arguments.len())?;
    match (name, arguments) {
        ("permutations", [x @ Value::Big(_)]) => elements::unary(Op::Factorial, x),
        (_, [x]) => of_one(function, x),
        _ => arguments[1..]
            .iter()
            .try_fold(arguments[0].clone(), |a, b| of_two(function, &a, b)),
    }
}

fn of_one(function: &Function, x: &Value) -> Answer<Value> {
    let name = function.name();
    let of_complex = |z| complex::function(name, z).map(Value::Complex);
    let refused = || refuse!("{name} does not take {}", x.noun());
    match (name, x) {
        ("abs", _) => elements::abs(x),
        ("sqrt", Value::Unit(quantity)) => quantity.power(&Value::Number(0.5)),
        ("cbrt", Value::Unit(quantity)) => {
            let root = of_one(function, quantity.number()?)?;
            match quantity
                .with_base(Value::Number(1.0))
                .power(&Value::Number(1.0 / 3.0))?
            {
                Value::Unit(units) => Ok(units.with_base(root).into()),
                _ => Ok(root),
            }
        }
        ("square", Value::Unit(quantity)) => quantity.power(&Value::Number(2.0)),
        ("cube", Value::Unit(quantity)) => quantity.power(&Value::Number(3.0)),
        ("sign", Value::Unit(quantity)) if quantity.units.offset() == 0.0 => {
            of_one(function, quantity.number()?)
        }
        (_, Value::Unit(quantity)) if function.takes_angle() && quantity.units.is_angle() => {
            of_one(function, quantity.number()?)
        }
        (_, Value::Unit(quantity)) => {
            refuse!("{name} does not take the unit \"{}\"", quantity.units)
        }
        ("square", _) => multiply(x, x),
        ("cube", _) => multiply(&multiply(x, x)?, x),
        (_, Value::Complex(z)) => of_complex(*z).map_or_else(refused, Ok),
        ("sign", _) => numeral::like(x, numeral::sign(x)?),
        (_, Value::Fraction(_)) => refused(),
        ("nthRoot", Value::Big(_)) => of_two(function, x, &Value::Number(2.0)),
        ("gamma", Value::Big(big)) if big.sign() <= 0.0 && big.is_whole() => {
            Ok(Big::of(f64::INFINITY).into())
        }
        ("gamma", Value::Big(_)) => {
            elements::unary(Op::Factorial, &elements::subtract(x, &1.into())?)
        }
        (_, Value::Big(big)) => {
            let is_lost = big.float() == 0.0 && big.sign() < 0.0;
            let of_float = match complex::function(name, big.float().into()) {
                // Too small for a float, it is negative all the same.
                Some(z) if is_lost && lists("sqrt log log2 log10", name) => Value::Complex(z),
                _ => of_one(function, &Value::Number(big.float()))?,
            };
            match (&**big, of_float) {
                (_, complex @ Value::Complex(_)) if name == "sqrt" || name.starts_with("log") => {
                    Ok(complex)
                }
                (_, Value::Complex(_)) => Ok(Big::NAN.into()),
                (Big::Finite(x), _) => big_functions::function(name, x).map(Value::from),
                (_, of_float) => Ok(Big::of(of_float.float()?).into()),
            }
        }
        _ => match (function.compute)(&[x.float()?]) {
            Err(Refusal::NotReal) => of_complex(x.float()?.into()).map_or_else(refused, Ok),
            result => result.map(Value::Number),
        },
    }
}

fn of_two(function: &Function, a: &Value, b: &Value) -> Answer<Value> {
    let name = function.name();
    match name {
        "compare" => {
            let order = elements::compare(a, b)?.map_or(-1.0, |order| f64::from(order as i8));
            let [a, b] = [elements::without_units(a)?, elements::without_units(b)?];
            return numeral::like(if matches!(a, Value::Number(_)) { b } else { a }, order);
        }
        "log" if !matches!(a, Value::Fraction(_)) => {
            return divide(&named(name, a)?, &named(name, b)?);
        }
        _ => {}
    }
    match (name, Pair::of(a, b)?) {
        (_, Pair::Floats(a, b)) => (function.compute)(&[a, b]).map(Value::Number),
        ("gcd" | "lcm", Pair::Fractions(a, b)) => fraction::value(common(name, &a, &b)),
        ("log", Pair::Fractions(a, b)) => {
            let exponent = fraction::approximate(fraction::float(&a).log(fraction::float(&b)))?;
            match fraction::power(&b, &exponent)? {
                Some(power) if power == a => fraction::value(exponent),
                _ => refuse!("the logarithm is no fraction"),
            }
        }
        (_, Pair::Bigs(a, b)) => of_bigs(function, &a, &b).map(Value::from),
        (_, Pair::Fractions(..)) => refuse!("{name} does not take a fraction"),
        (_, Pair::Complexes(..)) => refuse!("{name} does not take a complex number"),
    }
}

/// `gcd` or `lcm`.
fn common(name: &str, a: &Fraction, b: &Fraction) -> Fraction {
    match name {
        "gcd" => Fraction::new(a.numer().gcd(b.numer()), a.denom().lcm(b.denom())),
        _ => Fraction::new(a.numer().lcm(b.numer()), a.denom().gcd(b.denom())),
    }
}

fn of_bigs(function: &Function, a: &Big, b: &Big) -> Answer<Big> {
    let name = function.name();
    // What is refused for floats is refused here, and what has no digits is the same.
    let of_floats = || (function.compute)(&[a.float(), b.float()]);
    let (Big::Finite(x), Big::Finite(y)) = (a, b) else {
        return of_floats().map(Big::of);
    };
    match name {
        "gcd" | "lcm" => {
            let pair = [a.whole()?, b.whole()?].map(Fraction::from);
            pair.iter().try_for_each(fraction::charge)?;
            Ok(Big::of_fraction(&common(name, &pair[0], &pair[1])))
        }
        "nthRoot" => {
            of_floats()?;
            let size = match b.float() {
                degree if b.is_whole() && (1.0..=LARGEST_EXACT_DEGREE).contains(&degree) => {
                    big_functions::root(&x.abs(), degree as u32)?
                }
                _ => big_functions::power(
                    &Big::exact(x.abs()),
                    &Big::of(1.0).binary(Op::Divide, b)?,
                )?,
            };
            Ok(if a.sign() < 0.0 { size.negated() } else { size })
        }
        "atan2" => big_functions::atan2(x, y),
        _ => {
            of_floats()?;
            let (n, k) = (a.float() as u64, b.float() as u64);
            let k = if name == "combinations" {
                k.min(n - k)
            } else {
                k
            };
            let ordered = big_functions::product_of_range((n - k).saturating_add(1), n)?;
            let orders =
                big_functions::product_of_range(2, if name == "combinations" { k } else { 1 })?;
            Ok(Big::new(big::quotient(&ordered, &orders)))
        }
    }
}
