//! Making a value of one type from another.

use super::elements::{self, divide, subtract};
use super::{Entry, operators};
use crate::dialect::failure::{Answer, refuse};
use crate::dialect::numeric::denoised;
use crate::dialect::syntax::tree::Op;
use crate::dialect::value::big::{self, Big};
use crate::dialect::value::complex::Complex;
use crate::dialect::value::fraction::{self, Fraction};
use crate::dialect::value::matrix::{Matrix, broadcast};
use crate::dialect::value::object::Object;
use crate::dialect::value::unit::{Compound, Quantity};
use crate::dialect::value::{Value, numeral, text};

pub const FUNCTIONS: &[Entry] = &[
    ("typeOf", 1..=1, |a| text::value(a[0].type_name())),
    ("number", 0..=2, |a| broadcast(a, &number)),
    ("boolean", 0..=1, |a| broadcast(a, &boolean)),
    ("bignumber", 0..=1, |a| {
        broadcast(a, &|a| bignumber(a.first().unwrap_or(&Value::Null)))
    }),
    ("fraction", 1..=2, |a| broadcast(a, &fraction)),
    ("complex", 0..=2, |a| {
        broadcast(a, &|a| complex(a).map(Value::Complex))
    }),
    ("numeric", 1..=2, |a| {
        match a.get(1).map_or(Ok("number"), Value::as_text)? {
            "number" => number(&a[..1]),
            "BigNumber" => bignumber(&a[0]),
            "Fraction" => fraction(&a[..1]),
            other => refuse!("{} is not a type of number", text::excerpt(other)),
        }
    }),
    ("unit", 1..=2, |a| broadcast(a, &unit)),
    ("to", 2..=2, |a| {
        operators::binary(Op::Convert, &a[0], &a[1])
    }),
    ("toBest", 1..=1, |a| Ok(quantity(&a[0])?.unfixed().into())),
    ("splitUnit", 2..=2, |a| {
        split(quantity(&a[0])?, a[1].as_matrix()?.as_vector()?)
    }),
    ("clone", 1..=1, |a| match &a[0] {
        Value::Matrix(matrix) => Matrix::value(matrix.shape.clone(), matrix.items.clone()),
        Value::Object(object) => Object::value(object.properties.clone()),
        other => Ok(other.clone()),
    }),
];

fn quantity(value: &Value) -> Answer<&Quantity> {
    match value {
        Value::Unit(quantity) => Ok(quantity),
        other => other.unexpected("a unit"),
    }
}

/// Converts the number of a quantity, and keeps its units.
fn within(quantity: &Quantity, convert: fn(&Value) -> Answer<Value>) -> Answer<Value> {
    Ok(quantity.with_base(convert(quantity.number()?)?).into())
}

fn number(arguments: &[Value]) -> Answer<Value> {
    match arguments {
        [] | [Value::Null] => Ok(Value::Number(0.0)),
        [Value::Unit(quantity)] => within(quantity, |base| base.float().map(Value::Number)),
        [Value::Text(text)] if &**text == "NaN" => Ok(Value::Number(f64::NAN)),
        [Value::Text(text)] => text::literal(text).map(Value::Number),
        [value] => value.float().map(Value::Number),
        [value, units, ..] => number(&[quantity(value)?.amount_in(Quantity::target(units)?)?]),
    }
}

fn boolean(arguments: &[Value]) -> Answer<Value> {
    Ok(Value::Boolean(match arguments {
        [Value::Text(text)] if text.eq_ignore_ascii_case("true") => true,
        [Value::Text(text)] if text.eq_ignore_ascii_case("false") => false,
        [Value::Text(text)] if text.is_empty() => {
            return refuse!("an empty string is no truth value");
        }
        [other @ (Value::Unit(_) | Value::Complex(_) | Value::Undefined)] => {
            return other.unexpected("a real number or a string");
        }
        [value] => elements::truth(value)?,
        _ => false,
    }))
}

fn bignumber(value: &Value) -> Answer<Value> {
    match value {
        Value::Unit(quantity) => within(quantity, bignumber),
        Value::Null => Ok(Big::of(0.0).into()),
        Value::Number(x) => Ok(Big::of(*x).into()),
        Value::Fraction(x) => fraction::charge(x).map(|()| Big::of_fraction(x).into()),
        other => numeral::as_big(other).map(Value::from),
    }
}

fn fraction(arguments: &[Value]) -> Answer<Value> {
    let whole = |value: &Value| match value {
        Value::Big(big) => big.whole().map(Fraction::from),
        _ => value
            .integer("each part of a fraction")
            .and_then(|_| fraction::approximate(value.float()?)),
    };
    fraction::value(match arguments {
        [Value::Unit(quantity)] => {
            return within(quantity, |base| fraction(std::slice::from_ref(base)));
        }
        [Value::Object(parts)] => match parts.get("n").zip(parts.get("d")) {
            Some((above, below)) => fraction::divide(&whole(above)?, &whole(below)?)?,
            None => return refuse!("expected an object with \"n\" and \"d\""),
        },
        [Value::Null] => Fraction::default(),
        [Value::Number(x)] => fraction::approximate(*x)?,
        [Value::Big(big)] => match &**big {
            Big::Finite(x) => {
                let places = x.fractional_digit_count().max(0);
                let scaled = |x| Big::exact(big::shifted(x, places)).whole();
                let (above, below) = (scaled(x)?, scaled(&1.into())?);
                fraction::divide(&above.into(), &below.into())?
            }
            Big::Other(x) => fraction::approximate(*x)?,
        },
        [above, below] => fraction::divide(&whole(above)?, &whole(below)?)?,
        _ => numeral::as_fraction(&arguments[0])?,
    })
}

fn complex(arguments: &[Value]) -> Answer<Complex> {
    match arguments {
        [] | [Value::Null] => Ok(Complex::ZERO),
        [Value::Object(parts)] => {
            let pair = |first, second| parts.get(first).zip(parts.get(second));
            match (pair("re", "im"), pair("r", "phi").or(pair("abs", "arg"))) {
                (Some((re, im)), _) => Ok(Complex::new(re.float()?, im.float()?)),
                (_, Some((size, angle))) => Ok(Complex::from_polar(
                    size.float()?,
                    elements::without_units(angle)?.float()?,
                )),
                _ => refuse!("expected an object with \"re\" and \"im\", or \"r\" and \"phi\""),
            }
        }
        [truth @ Value::Boolean(_)] => truth.float().map(Complex::from),
        [value] => numeral::as_complex(value),
        [re, im, ..] => Ok(Complex::new(re.float()?, im.float()?)),
    }
}

fn unit(arguments: &[Value]) -> Answer<Value> {
    let quantity = match arguments {
        [Value::Unit(quantity)] => Quantity::clone(quantity),
        [Value::Text(text)] => Quantity::parse(text)?,
        [amount, units] => Quantity::new(amount, Quantity::target(units)?)?,
        _ => Quantity::new(&arguments[0], Compound::default())?,
    };
    Ok(quantity.into())
}

/// A whole number of each unit, and the rest in the last.
fn split(whole: &Quantity, parts: &[Value]) -> Answer<Value> {
    let (mut rest, mut pieces) = (whole.clone(), Vec::new());
    for (place, part) in parts.iter().enumerate() {
        let units = Quantity::target(part)?;
        rest = rest.to(units.clone())?;
        if place + 1 < parts.len() {
            let one = Quantity::new(&1.into(), units.clone())?.into();
            let count = denoised(divide(&rest.clone().into(), &one)?.float()?).trunc();
            let piece = Quantity::new(&Value::Number(count), units)?;
            let is_all = numeral::are_equal(rest.number()?, piece.number()?)?;
            rest = rest.with_base(if is_all {
                0.into()
            } else {
                subtract(rest.number()?, piece.number()?)?
            });
            pieces.push(piece.into());
        }
    }
    pieces.push(rest.into());
    Matrix::vector(pieces)
}
