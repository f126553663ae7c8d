//! Products, inverses and determinants, of matrices of any kind of number.

use super::elements::{
    add, conjugate, divide, is_zero, multiply, subtract, total, unary, without_units,
};
use crate::dialect::failure::{Answer, Refusal, refuse};
use crate::dialect::syntax::tree::Op;
use crate::dialect::value::matrix::{Matrix, mismatch};
use crate::dialect::value::{Value, numeral, work};

const SINGULAR: Refusal = Refusal::Invalid("the matrix is singular: its determinant is zero");

type Rows = Vec<Vec<Value>>;

pub fn identity(rows: usize, columns: usize) -> Answer<Value> {
    Matrix::generate(vec![rows, columns], |place| {
        Ok(usize::from(place[0] == place[1]).into())
    })
}

pub fn transposed(value: &Value) -> Answer<Value> {
    match value {
        Value::Matrix(matrix) if matrix.shape.len() > 1 => {
            let (rows, columns) = matrix.rows_and_columns()?;
            Matrix::generate(vec![columns, rows], |place| {
                Ok(matrix.at(&[place[1], place[0]]).clone())
            })
        }
        other => Ok(other.clone()),
    }
}

pub fn dot(a: &[Value], b: &[Value]) -> Answer<Value> {
    if a.len() != b.len() {
        return mismatch(&[a.len()], &[b.len()]);
    }
    if a.is_empty() {
        return refuse!("empty vectors have no product");
    }
    total(a.iter().zip(b).map(|(a, b)| multiply(&conjugate(a)?, b)))
}

/// A vector is a row on the left and a column on the right.
pub fn product(a: &Matrix, b: &Matrix) -> Answer<Value> {
    let (rows, inner, columns) = match (&a.shape[..], &b.shape[..]) {
        ([_], [_]) => return dot(&a.items, &b.items),
        ([rows @ .., inner], [other, columns @ ..])
            if inner == other && rows.len().max(columns.len()) < 2 =>
        {
            (rows, *inner, columns)
        }
        _ => return mismatch(&a.shape, &b.shape),
    };
    let width = columns.first().copied().unwrap_or(1);
    Matrix::generate([rows, columns].concat(), |place| {
        let row = if rows.is_empty() { 0 } else { place[0] };
        let column = if columns.is_empty() {
            0
        } else {
            place[rows.len()]
        };
        total((0..inner).map(|step| {
            multiply(
                &a.items[row * inner + step],
                &b.items[step * width + column],
            )
        }))
    })
}

pub fn power(base: &Matrix, exponent: &Value) -> Answer<Value> {
    base.rows_and_columns()?;
    let (side, times) = (base.side()?, exponent.integer("the power of a matrix")?);
    let mut square = if times < 0 {
        inverse(base)?
    } else {
        Matrix::value(base.shape.clone(), base.items.clone())?
    };
    let (mut result, mut times) = (identity(side, side)?, times.unsigned_abs());
    while times > 0 {
        if times % 2 == 1 {
            result = product(square.as_matrix()?, result.as_matrix()?)?;
        }
        times /= 2;
        if times > 0 {
            square = product(square.as_matrix()?, square.as_matrix()?)?;
        }
    }
    Ok(result)
}

fn rows_of(matrix: &Matrix, side: usize) -> Rows {
    matrix
        .items
        .chunks(side.max(1))
        .map(<[Value]>::to_vec)
        .collect()
}

/// By Bareiss's elimination, in which whole numbers stay whole.
pub fn determinant(matrix: &Matrix) -> Answer<Value> {
    let side = if matrix.items.is_empty() {
        0
    } else {
        matrix.side()?
    };
    let mut rows = rows_of(matrix, side);
    let (mut pivot, mut is_flipped) = (Value::Number(1.0), false);
    for step in 0..side {
        let is_usable =
            |row: &usize| step + 1 == side || !is_zero(&rows[*row][step]).unwrap_or(false);
        let Some(chosen) = (step..side).find(is_usable) else {
            return Ok(rows[step][step].clone());
        };
        rows.swap(step, chosen);
        is_flipped ^= chosen != step;
        for row in step + 1..side {
            for column in step + 1..side {
                let kept = multiply(&rows[row][column], &rows[step][step])?;
                let taken = multiply(&rows[row][step], &rows[step][column])?;
                rows[row][column] = divide(&subtract(&kept, &taken)?, &pivot)?;
            }
        }
        pivot = rows[step][step].clone();
    }
    if is_flipped {
        unary(Op::Negate, &pivot)
    } else {
        Ok(pivot)
    }
}

pub fn inverse(matrix: &Matrix) -> Answer<Value> {
    let side = matrix.side()?;
    let adjugate = match &matrix.items[..] {
        [_] => vec![Value::Number(1.0)],
        [a, b, c, d] => vec![
            d.clone(),
            unary(Op::Negate, b)?,
            unary(Op::Negate, c)?,
            a.clone(),
        ],
        _ => return solve(matrix, identity(side, side)?.as_matrix()?),
    };
    let determinant = determinant(matrix)?;
    if is_zero(&determinant)? {
        return Err(SINGULAR);
    }
    let items = adjugate.iter().map(|item| divide(item, &determinant));
    Matrix::value(matrix.shape.clone(), items.collect::<Answer<_>>()?)
}

/// The `x` of `a * x = b`, by Gauss–Jordan elimination.
pub fn solve(a: &Matrix, b: &Matrix) -> Answer<Value> {
    let (side, width) = (a.side()?, b.shape.get(1).copied().unwrap_or(1));
    if b.shape[0] != side || b.shape.len() > 2 {
        return mismatch(&a.shape, &b.shape);
    }
    let mut rows = rows_of(a, side);
    for (row, extension) in rows.iter_mut().zip(rows_of(b, width)) {
        row.extend(extension);
    }
    for step in 0..side {
        let chosen = largest_in_column(&rows, step)?;
        rows.swap(step, chosen);
        for row in 0..side {
            work::spend(1)?;
            let (lead, pivot) = (rows[row][step].clone(), rows[step][step].clone());
            if is_zero(&lead)? {
                continue;
            }
            let share = divide(&unary(Op::Negate, &lead)?, &pivot)?;
            let pivot_row = rows[step].clone();
            for (item, other) in rows[row].iter_mut().zip(&pivot_row).skip(step) {
                *item = match row == step {
                    true => divide(item, &pivot)?,
                    false => add(item, &multiply(&share, other)?)?,
                };
            }
        }
    }
    let solution = rows.into_iter().flat_map(|row| row.into_iter().skip(side));
    Matrix::value(vec![side, width], solution.collect())
}

/// Of the rows from the diagonal down.
fn largest_in_column(rows: &Rows, column: usize) -> Answer<usize> {
    let mut best = None;
    for (number, row) in rows.iter().enumerate().skip(column) {
        let size = numeral::abs(without_units(&row[column])?)?.float()?;
        if !is_zero(&row[column])? && best.is_none_or(|(_, largest)| size > largest) {
            best = Some((number, size));
        }
    }
    best.map(|(number, _)| number).ok_or(SINGULAR)
}
