//! Making matrices.

use super::{Entry, MANY, elements, linear};
use crate::dialect::failure::{Answer, refuse};
use crate::dialect::syntax::tree::Op;
use crate::dialect::value::matrix::{self, Matrix, broadcast};
use crate::dialect::value::{Value, fraction, numeral, text};

pub const FUNCTIONS: &[Entry] = &[
    ("matrix", 0..=1, |a| match a.first() {
        Some(value) => value
            .as_matrix()
            .and_then(|it| Matrix::value(it.shape.clone(), it.items.clone())),
        None => Matrix::vector(Vec::new()),
    }),
    ("matrixFromRows", 1..=MANY, from_rows),
    ("matrixFromColumns", 1..=MANY, |a| {
        linear::transposed(&from_rows(a)?)
    }),
    ("zeros", 0..=MANY, |a| filled(a, 0.0)),
    ("ones", 0..=MANY, |a| filled(a, 1.0)),
    ("identity", 0..=2, identity),
    ("diag", 1..=2, |a| {
        diagonal(
            a[0].as_matrix()?,
            a.get(1).map_or(Ok(0), |k| k.integer("the diagonal"))?,
        )
    }),
    ("range", 1..=4, range),
];

/// The lengths are the arguments, or the elements of the only one.
fn lengths(arguments: &[Value]) -> Answer<&[Value]> {
    match arguments {
        [sizes @ .., Value::Text(storage)] if &**storage == "dense" => Ok(sizes),
        [Value::Matrix(matrix)] => matrix.as_vector(),
        _ => Ok(arguments),
    }
}

pub fn shape(arguments: &[Value]) -> Answer<Vec<usize>> {
    let shape: Vec<_> = lengths(arguments)?
        .iter()
        .map(|it| it.count("a size"))
        .collect::<Answer<_>>()?;
    Ok(if shape.is_empty() { vec![0] } else { shape })
}

/// If a length is a BigNumber, so are the elements.
fn element(arguments: &[Value], x: f64) -> Answer<Value> {
    let big = lengths(arguments)?
        .iter()
        .find(|it| matches!(it, Value::Big(_)));
    numeral::like(big.unwrap_or(&Value::Null), x)
}

fn filled(arguments: &[Value], x: f64) -> Answer<Value> {
    let (shape, item) = (shape(arguments)?, element(arguments, x)?);
    let items = vec![item; matrix::volume(&shape)?];
    Matrix::value(shape, items)
}

fn identity(arguments: &[Value]) -> Answer<Value> {
    let plain = match shape(arguments)?[..] {
        _ if lengths(arguments)?.is_empty() => return Matrix::vector(Vec::new()),
        [side] if side > 0 => linear::identity(side, side)?,
        [rows, columns] if rows.min(columns) > 0 => linear::identity(rows, columns)?,
        _ => return refuse!("an identity matrix needs one or two sizes above zero"),
    };
    broadcast(&[plain], &|item| element(arguments, item[0].float()?))
}

fn from_rows(rows: &[Value]) -> Answer<Value> {
    let flat = rows
        .iter()
        .map(|row| Matrix::vector(row.as_matrix()?.items.clone()));
    Matrix::vector(flat.collect::<Answer<_>>()?)
}

/// Puts a vector on a diagonal, or takes one from a matrix. `above` counts from the main one.
fn diagonal(matrix: &Matrix, above: i64) -> Answer<Value> {
    let distance = usize::try_from(above.unsigned_abs()).unwrap_or(usize::MAX);
    let (down, right) = if above < 0 {
        (distance, 0)
    } else {
        (0, distance)
    };
    if let Ok(items) = matrix.as_vector() {
        let shape = [down, right].map(|extra| items.len().saturating_add(extra));
        return Matrix::generate(shape.into(), |place| {
            let is_on_it = place[0] + right == place[1] + down;
            Ok(if is_on_it {
                items[place[0] - down].clone()
            } else {
                0.into()
            })
        });
    }
    let (rows, columns) = matrix.rows_and_columns()?;
    Matrix::vector(
        (down..rows)
            .zip(right..columns)
            .map(|(row, column)| matrix.at(&[row, column]).clone())
            .collect(),
    )
}

/// The start, the end, perhaps a step, and perhaps whether the end is included.
fn range(arguments: &[Value]) -> Answer<Value> {
    let (bounds, includes_end) = match arguments {
        [bounds @ .., Value::Boolean(includes_end)] => (bounds, *includes_end),
        _ => (arguments, true),
    };
    match bounds {
        [Value::Text(written)] => {
            let parts = written
                .split(':')
                .map(|part| text::number(part).map(Value::Number));
            match &parts.collect::<Answer<Vec<_>>>()?[..] {
                [start, end] => steps(start, &1.into(), end, includes_end),
                [start, step, end] => steps(start, step, end, includes_end),
                _ => refuse!("{} is not a range", text::excerpt(written)),
            }
        }
        [start, end] => steps(start, &1.into(), end, includes_end),
        [start, end, step] => steps(start, step, end, includes_end),
        _ => refuse!("a range needs a start and an end"),
    }
}

pub fn steps(start: &Value, step: &Value, end: &Value, includes_end: bool) -> Answer<Value> {
    let goes_on = match (numeral::sign(elements::without_units(step)?)?, includes_end) {
        (0.0, _) => return refuse!("the step of a range cannot be zero"),
        (1.0, true) => Op::LessOrEqual,
        (1.0, false) => Op::Less,
        (_, true) => Op::GreaterOrEqual,
        (_, false) => Op::Greater,
    };
    let distance = elements::subtract(end, start)?;
    let count = elements::divide(&distance, step)?.float()?;
    matrix::volume(&[count as usize])?;
    // All the elements are of the kind that the three numbers have in common.
    let mut next = match elements::add(&distance, step)? {
        Value::Big(_) => numeral::as_big(start)?.into(),
        Value::Fraction(_) => fraction::value(numeral::as_fraction(start)?)?,
        _ => elements::unary(Op::Plus, start)?,
    };
    let mut items = Vec::new();
    while elements::binary(goes_on, &next, end)?.holds()? {
        matrix::volume(&[items.len() + 1])?;
        let after = elements::add(&next, step)?;
        items.push(std::mem::replace(&mut next, after));
    }
    Matrix::vector(items)
}
