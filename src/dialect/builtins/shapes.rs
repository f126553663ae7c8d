//! The size of a matrix, and putting its elements into another shape.

use super::{Entry, MANY, elements, making, subsets};
use crate::dialect::failure::{Answer, refuse};
use crate::dialect::value::matrix::{self, Matrix, mismatch};
use crate::dialect::value::{Value, text, work};

pub const FUNCTIONS: &[Entry] = &[
    ("size", 1..=1, |a| match &a[0] {
        Value::Object(_) | Value::Function(_) | Value::Undefined => {
            a[0].unexpected("a matrix, a string or a number")
        }
        sized => Matrix::vector(
            subsets::lengths(sized)
                .into_iter()
                .map(Value::from)
                .collect(),
        ),
    }),
    ("count", 1..=1, |a| match subsets::lengths(&a[0])[..] {
        [] => a[0].unexpected("a matrix or a string"),
        ref lengths => Ok(lengths.iter().product::<usize>().into()),
    }),
    ("flatten", 1..=1, |a| {
        Matrix::vector(a[0].as_matrix()?.items.clone())
    }),
    ("reshape", 2..=2, |a| {
        reshape(a[0].as_matrix()?, a[1].as_matrix()?.as_vector()?)
    }),
    ("resize", 2..=3, |a| {
        subsets::resized(a[0].as_matrix()?, making::shape(&a[1..2])?, a.get(2))
    }),
    ("squeeze", 1..=1, |a| {
        a[0].as_matrix().map_or(Ok(a[0].clone()), squeeze)
    }),
    ("concat", 1..=MANY, concat),
    ("row", 2..=2, |a| slice(a[0].as_matrix()?, 0, &a[1])),
    ("column", 2..=2, |a| slice(a[0].as_matrix()?, 1, &a[1])),
    ("index", 0..=MANY, Value::index),
    ("subset", 2..=4, |a| match (&a[1], a.get(2)) {
        (Value::Index(selectors), None) => subsets::get(&a[0], selectors),
        (Value::Index(selectors), Some(part)) => subsets::set(&a[0], selectors, part, a.get(3)),
        (other, _) => other.unexpected("index(…)"),
    }),
    ("deepEqual", 2..=2, |a| {
        are_deeply_equal(&a[0], &a[1]).map(Value::Boolean)
    }),
];

/// One length may be -1, for what the others leave.
fn reshape(matrix: &Matrix, lengths: &[Value]) -> Answer<Value> {
    let is_open = |length: &Value| matches!(length.float(), Ok(-1.0));
    let length = |it: &Value| {
        if is_open(it) {
            Ok(1)
        } else {
            it.count("a size")
        }
    };
    let mut shape: Vec<_> = lengths.iter().map(length).collect::<Answer<_>>()?;
    if lengths.iter().filter(|it| is_open(it)).count() > 1 {
        return refuse!("only one size can be -1");
    }
    if let Some(open) = lengths.iter().position(is_open) {
        shape[open] = matrix.items.len() / matrix::volume(&shape)?.max(1);
    }
    if shape.is_empty() || matrix::volume(&shape)? != matrix.items.len() {
        return mismatch(&matrix.shape, &shape);
    }
    Matrix::value(shape, matrix.items.clone())
}

/// Without the outermost and innermost dimensions of length 1.
fn squeeze(matrix: &Matrix) -> Answer<Value> {
    let mut shape = &matrix.shape[..];
    while let [1, rest @ ..] | [rest @ .., 1] = shape {
        shape = rest;
    }
    Matrix::value(shape.to_vec(), matrix.items.clone())
}

fn slice(matrix: &Matrix, dimension: usize, number: &Value) -> Answer<Value> {
    matrix.rows_and_columns()?;
    let (number, last) = (number.count("an index")?, matrix.shape[dimension]);
    if !(1..=last).contains(&number) {
        return refuse!("index {number} is out of range: the last is {last}");
    }
    let mut shape = matrix.shape.clone();
    shape[dimension] = 1;
    Matrix::value(shape, matrix.line(1 - dimension, &[number - 1; 2]))
}

fn concat(arguments: &[Value]) -> Answer<Value> {
    let Value::Matrix(first) = &arguments[0] else {
        let parts: Vec<_> = arguments
            .iter()
            .map(Value::as_text)
            .collect::<Answer<_>>()?;
        text::check_length(parts.iter().map(|part| part.len()).sum())?;
        return text::value(&parts.concat());
    };
    let (parts, dimension) = match arguments {
        [parts @ .., last] if !last.is_matrix() => (parts, first.dimension(last)?),
        _ => (arguments, first.shape.len() - 1),
    };
    let parts: Vec<_> = parts.iter().map(Value::as_matrix).collect::<Answer<_>>()?;
    let mut shape = first.shape.clone();
    for part in &parts[1..] {
        let mut lengths = part.shape.iter().zip(&first.shape).enumerate();
        if part.shape.len() != shape.len() || lengths.any(|(at, (a, b))| at != dimension && a != b)
        {
            return mismatch(&first.shape, &part.shape);
        }
        shape[dimension] += part.shape[dimension];
    }
    let mut items = Vec::with_capacity(matrix::volume(&shape)?);
    let blocks: usize = shape[..dimension].iter().product();
    work::spend(blocks * parts.len())?;
    for block in 0..blocks {
        for part in &parts {
            let each = part.items.len() / blocks;
            items.extend_from_slice(&part.items[block * each..][..each]);
        }
    }
    Matrix::value(shape, items)
}

fn are_deeply_equal(a: &Value, b: &Value) -> Answer<bool> {
    match (a, b) {
        (Value::Matrix(a), Value::Matrix(b)) if a.shape == b.shape => {
            let mut pairs = a.items.iter().zip(&b.items);
            pairs.try_fold(true, |so_far, (a, b)| {
                Ok(so_far && elements::are_equal(a, b)?)
            })
        }
        _ if a.is_matrix() || b.is_matrix() => Ok(false),
        _ => elements::are_equal(a, b),
    }
}
