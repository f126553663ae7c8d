//! The functions of linear algebra.

use super::elements::{self, abs, multiply, subtract, total};
use super::{Entry, linear, operators, scalars};
use crate::dialect::failure::{Answer, refuse};
use crate::dialect::syntax::tree::Op;
use crate::dialect::value::Value;
use crate::dialect::value::matrix::{Matrix, mismatch};

/// Each doubles the power, so these leave nothing of any smaller eigenvalue.
const SQUARINGS: usize = 50;

pub const FUNCTIONS: &[Entry] = &[
    ("transpose", 1..=1, |a| linear::transposed(&a[0])),
    ("ctranspose", 1..=1, |a| {
        operators::unary(Op::Transpose, &a[0])
    }),
    ("det", 1..=1, |a| {
        a[0].as_matrix()
            .map_or(Ok(a[0].clone()), linear::determinant)
    }),
    ("inv", 1..=1, |a| {
        operators::binary(Op::Divide, &Value::Number(1.0), &a[0])
    }),
    ("trace", 1..=1, |a| {
        a[0].as_matrix().map_or(Ok(a[0].clone()), trace)
    }),
    ("lusolve", 2..=2, |a| {
        linear::solve(a[0].as_matrix()?, a[1].as_matrix()?)
    }),
    ("dot", 2..=2, |a| {
        linear::dot(column(&a[0])?, column(&a[1])?)
    }),
    ("cross", 2..=2, |a| {
        cross(a[0].as_matrix()?, a[1].as_matrix()?)
    }),
    ("kron", 2..=2, |a| {
        kronecker(a[0].as_matrix()?, a[1].as_matrix()?)
    }),
    ("norm", 1..=2, norm),
    ("distance", 2..=2, |a| {
        distance(
            a[0].as_matrix()?.as_vector()?,
            a[1].as_matrix()?.as_vector()?,
        )
    }),
];

fn trace(matrix: &Matrix) -> Answer<Value> {
    total(
        matrix
            .items
            .iter()
            .step_by(matrix.side()? + 1)
            .cloned()
            .map(Ok),
    )
}

fn column(value: &Value) -> Answer<&[Value]> {
    match value.as_matrix()? {
        matrix if matches!(matrix.shape[..], [_, 1]) => Ok(&matrix.items),
        matrix => matrix.as_vector(),
    }
}

fn cross(a: &Matrix, b: &Matrix) -> Answer<Value> {
    if a.items.len() != 3 || b.items.len() != 3 {
        return refuse!("a cross product needs two vectors of length 3");
    }
    let are_flat = a.shape.len() == 1 && b.shape.len() == 1;
    Matrix::generate(if are_flat { vec![3] } else { vec![1, 3] }, |place| {
        let [next, last] = [1, 2].map(|step| (place[place.len() - 1] + step) % 3);
        subtract(
            &multiply(&a.items[next], &b.items[last])?,
            &multiply(&a.items[last], &b.items[next])?,
        )
    })
}

fn kronecker(a: &Matrix, b: &Matrix) -> Answer<Value> {
    let rank = a.shape.len().max(b.shape.len());
    let padded =
        |matrix: &Matrix| [vec![1; rank - matrix.shape.len()], matrix.shape.clone()].concat();
    let block = padded(b);
    let shape = padded(a).iter().zip(&block).map(|(a, b)| a * b).collect();
    Matrix::generate(shape, |place| {
        let outer: Vec<_> = place
            .iter()
            .zip(&block)
            .map(|(position, length)| position / length)
            .collect();
        multiply(a.stretched_at(&outer), b.stretched_at(place))
    })
}

fn distance(a: &[Value], b: &[Value]) -> Answer<Value> {
    if a.len() != b.len() {
        return mismatch(&[a.len()], &[b.len()]);
    }
    let sides: Vec<_> = a
        .iter()
        .zip(b)
        .map(|(a, b)| subtract(a, b))
        .collect::<Answer<_>>()?;
    vector_norm(&sides, 2.0)
}

fn norm(arguments: &[Value]) -> Answer<Value> {
    let matrix = match arguments {
        [Value::Unit(_)] => return arguments[0].unexpected("a number or a matrix"),
        [scalar] if !scalar.is_matrix() => return abs(scalar),
        _ => arguments[0].as_matrix()?,
    };
    let order = match arguments.get(1) {
        Some(Value::Text(name)) if &**name == "fro" => return vector_norm(&matrix.items, 2.0),
        Some(Value::Text(name)) if &**name == "inf" => f64::INFINITY,
        Some(Value::Text(name)) if &**name == "-inf" => f64::NEG_INFINITY,
        Some(order) => order.float()?,
        None => 2.0,
    };
    if let Ok(items) = matrix.as_vector() {
        return vector_norm(items, order);
    }
    matrix.rows_and_columns()?;
    let summed_along = match order {
        1.0 => 0,
        f64::INFINITY => 1,
        2.0 => return largest_singular_value(&arguments[0]),
        _ => return refuse!("the norm of a matrix is 1, 2, \"inf\" or \"fro\""),
    };
    let sums = matrix.reduced(summed_along, &|line| total(line.iter().map(abs)))?;
    vector_norm(&sums.as_matrix()?.items, f64::INFINITY)
}

fn vector_norm(items: &[Value], order: f64) -> Answer<Value> {
    if let Some(unit) = items.iter().find(|item| matches!(item, Value::Unit(_))) {
        return unit.unexpected("a number");
    }
    let mut sizes = items.iter().map(abs);
    if order.is_infinite() {
        let beats = if order > 0.0 { Op::Greater } else { Op::Less };
        let first = sizes.next().unwrap_or(Ok(Value::Number(0.0)))?;
        return sizes.try_fold(first, |best, next| {
            let next = next?;
            Ok(if elements::binary(beats, &next, &best)?.holds()? {
                next
            } else {
                best
            })
        });
    }
    if order == 0.0 {
        return Ok(Value::Number(f64::INFINITY));
    }
    let raised = |base: &Value, power| elements::binary(Op::Power, base, &Value::Number(power));
    match total(sizes.map(|size| raised(&size?, order)))? {
        sum @ Value::Number(_) if order == 2.0 => scalars::sqrt(&sum),
        sum => raised(&sum, 1.0 / order),
    }
}

/// The root of the largest eigenvalue of `a' * a`, which high powers of it single out.
fn largest_singular_value(a: &Value) -> Answer<Value> {
    let times = |a: &Value, b: &Value| operators::binary(Op::Multiply, a, b);
    let gram = times(&operators::unary(Op::Transpose, a)?, a)?;
    let mut share = gram.clone();
    if elements::is_zero(&trace(gram.as_matrix()?)?)? {
        return Ok(Value::Number(0.0));
    }
    for _ in 0..SQUARINGS {
        let square = times(&share, &share)?;
        share = operators::binary(Op::Divide, &square, &trace(square.as_matrix()?)?)?;
    }
    scalars::sqrt(&abs(&trace(times(&share, &gram)?.as_matrix()?)?)?)
}
