//! Sums, means, extremes and spreads.

use super::elements::{self, abs, add, divide, multiply, subtract, total};
use super::sets::sorted;
use super::{Entry, MANY, linear, scalars, strings};
use crate::dialect::failure::{Answer, Refusal, refuse};
use crate::dialect::syntax::tree::Op;
use crate::dialect::value::matrix::{self, Matrix, broadcast};
use crate::dialect::value::{Value, numeral, text};
use std::cmp::Ordering;
use std::collections::HashMap;

const EMPTY: Refusal = Refusal::Invalid("there are no values to work on");

pub const FUNCTIONS: &[Entry] = &[
    ("sum", 1..=MANY, |a| reduce(a, &sum)),
    ("prod", 1..=MANY, |a| product(values(a)?)),
    ("mean", 1..=MANY, |a| reduce(a, &mean)),
    ("median", 1..=MANY, |a| median(values(a)?)),
    ("mode", 1..=MANY, |a| modes(values(a)?)),
    ("min", 1..=MANY, |a| {
        reduce(a, &|values| extreme(values, Ordering::Less))
    }),
    ("max", 1..=MANY, |a| {
        reduce(a, &|values| extreme(values, Ordering::Greater))
    }),
    ("variance", 1..=MANY, |a| {
        spread(a, |variance| Ok(variance.clone()))
    }),
    ("std", 1..=MANY, |a| spread(a, scalars::sqrt)),
    ("mad", 1..=MANY, |a| {
        let (values, middle) = (values(a)?, median(values(a)?)?);
        median(
            &values
                .iter()
                .map(|it| abs(&subtract(it, &middle)?))
                .collect::<Answer<Vec<_>>>()?,
        )
    }),
    ("hypot", 1..=MANY, |a| hypotenuse(values(a)?)),
    ("quantileSeq", 2..=3, |a| {
        quantiles(&ascending(&a[0].as_matrix()?.items)?, &a[1])
    }),
    ("corr", 2..=2, |a| {
        correlation(
            a[0].as_matrix()?.as_vector()?,
            a[1].as_matrix()?.as_vector()?,
        )
    }),
    ("cumsum", 1..=MANY, running_sums),
    ("diff", 1..=2, |a| {
        differences(a[0].as_matrix()?, a.get(1).unwrap_or(&1.into()))
    }),
];

/// The arguments, or the elements of the only one.
fn values(arguments: &[Value]) -> Answer<&[Value]> {
    match arguments {
        [Value::Matrix(matrix)] => Ok(&matrix.items),
        _ if arguments.iter().any(Value::is_matrix) => {
            refuse!("expected one matrix, or single values")
        }
        _ => Ok(arguments),
    }
}

/// Of all the values, or along the dimension that follows a matrix.
fn reduce(arguments: &[Value], statistic: &dyn Fn(&[Value]) -> Answer<Value>) -> Answer<Value> {
    match arguments {
        [Value::Matrix(matrix), number] if !number.is_matrix() => {
            matrix.reduced(matrix.dimension(number)?, statistic)
        }
        _ => statistic(values(arguments)?),
    }
}

fn as_number(value: &Value) -> Answer<Value> {
    match value {
        Value::Text(text) => text::number(text).map(Value::Number),
        other => Ok(other.clone()),
    }
}

fn sum(values: &[Value]) -> Answer<Value> {
    total(values.iter().map(as_number))
}

fn product(values: &[Value]) -> Answer<Value> {
    let (first, rest) = values.split_first().ok_or(EMPTY)?;
    rest.iter().try_fold(as_number(first)?, |product, factor| {
        multiply(&product, factor)
    })
}

fn mean(values: &[Value]) -> Answer<Value> {
    values.first().ok_or(EMPTY)?;
    divide(&sum(values)?, &values.len().into())
}

fn is_nan(value: &Value) -> bool {
    elements::without_units(value)
        .and_then(numeral::sign)
        .is_ok_and(f64::is_nan)
}

fn extreme(values: &[Value], wins: Ordering) -> Answer<Value> {
    let (first, rest) = values.split_first().ok_or(EMPTY)?;
    let winner = rest.iter().try_fold(first, |best, next| {
        let is_better = elements::compare(next, best)? == Some(wins) || is_nan(next);
        Answer::Ok(if is_better { next } else { best })
    });
    as_number(winner?)
}

fn ascending(values: &[Value]) -> Answer<Vec<Value>> {
    values.first().ok_or(EMPTY)?;
    sorted(values, &mut |a, b| {
        Ok(elements::compare(a, b)?.unwrap_or(Ordering::Less))
    })
}

fn median(values: &[Value]) -> Answer<Value> {
    let values = ascending(values)?;
    match values.iter().find(|it| is_nan(it)) {
        Some(nan) => Ok(nan.clone()),
        None if values.len() % 2 == 1 => elements::unary(Op::Plus, &values[values.len() / 2]),
        None => mean(&values[values.len() / 2 - 1..][..2]),
    }
}

/// The most frequent values, in the order in which they became so.
fn modes(values: &[Value]) -> Answer<Value> {
    values.first().ok_or(EMPTY)?;
    let (mut counts, mut most, mut modes) = (HashMap::new(), 0, Vec::new());
    for value in values {
        let count = counts.entry(strings::plain(value)?).or_insert(0);
        *count += 1;
        if *count > most {
            (most, modes) = (*count, Vec::new());
        }
        modes.extend((*count == most).then(|| value.clone()));
    }
    Matrix::vector(modes)
}

/// `finish` of the variance. A last argument may name what the sum of squares is divided by.
fn spread(arguments: &[Value], finish: fn(&Value) -> Answer<Value>) -> Answer<Value> {
    let (arguments, correction) = match arguments {
        [rest @ .., Value::Text(name)] if arguments[0].is_matrix() => match &**name {
            "unbiased" => (rest, -1.0),
            "uncorrected" => (rest, 0.0),
            "biased" => (rest, 1.0),
            _ => return refuse!("expected \"unbiased\", \"uncorrected\" or \"biased\""),
        },
        _ => (arguments, -1.0),
    };
    reduce(arguments, &|values| {
        let deviations = deviations(values)?;
        let squares = total(deviations.iter().map(|it| multiply(it, it)))?;
        finish(&divide(
            &squares,
            &Value::Number((values.len() as f64 + correction).max(1.0)),
        )?)
    })
}

fn deviations(values: &[Value]) -> Answer<Vec<Value>> {
    let mean = mean(values)?;
    values.iter().map(|value| subtract(value, &mean)).collect()
}

fn correlation(a: &[Value], b: &[Value]) -> Answer<Value> {
    let (a, b) = (deviations(a)?, deviations(b)?);
    let dot = linear::dot;
    divide(
        &dot(&a, &b)?,
        &scalars::sqrt(&multiply(&dot(&a, &a)?, &dot(&b, &b)?)?)?,
    )
}

fn hypotenuse(sides: &[Value]) -> Answer<Value> {
    if sides.iter().any(|side| matches!(side, Value::Big(_))) {
        return scalars::sqrt(&total(sides.iter().map(|side| multiply(side, side)))?);
    }
    sides
        .iter()
        .try_fold(0.0, |length, side| Ok(side.float()?.hypot(length)))
        .map(Value::Number)
}

/// `wanted` holds shares from 0 to 1, or is the number of evenly spaced quantiles.
fn quantiles(values: &[Value], wanted: &Value) -> Answer<Value> {
    let quantile = |share: f64| {
        if !(0.0..=1.0).contains(&share) {
            return refuse!("the share of a quantile must be from 0 to 1");
        }
        let place = share * (values.len() - 1) as f64;
        let weighted = |at: f64, weight| multiply(&values[at as usize], &Value::Number(weight));
        match place.fract() {
            0.0 => Ok(values[place as usize].clone()),
            part => add(&weighted(place, 1.0 - part)?, &weighted(place + 1.0, part)?),
        }
    };
    if wanted.float().is_ok_and(|count| count > 1.0) {
        let count = wanted.count("the number of quantiles")?;
        return Matrix::generate(vec![count], |place| {
            quantile((place[0] + 1) as f64 / (count + 1) as f64)
        });
    }
    broadcast(std::slice::from_ref(wanted), &|share| {
        quantile(share[0].float()?)
    })
}

fn running_sums(arguments: &[Value]) -> Answer<Value> {
    let (shape, mut items, dimension) = match arguments {
        [Value::Matrix(matrix)] => (matrix.shape.clone(), matrix.items.clone(), 0),
        [Value::Matrix(matrix), number] => (
            matrix.shape.clone(),
            matrix.items.clone(),
            matrix.dimension(number)?,
        ),
        _ => (vec![arguments.len()], values(arguments)?.to_vec(), 0),
    };
    let stride: usize = shape[dimension + 1..].iter().product();
    matrix::each_place(&shape, |place| {
        let at = matrix::offset(&shape, place);
        if place[dimension] > 0 {
            items[at] = add(&items[at - stride], &items[at])?;
        }
        Ok(())
    })?;
    Matrix::value(shape, items)
}

fn differences(matrix: &Matrix, number: &Value) -> Answer<Value> {
    let (dimension, mut shape) = (matrix.dimension(number)?, matrix.shape.clone());
    shape[dimension] = shape[dimension].saturating_sub(1);
    Matrix::generate(shape, |place| {
        let mut next = place.to_vec();
        next[dimension] += 1;
        subtract(matrix.at(&next), matrix.at(place))
    })
}
