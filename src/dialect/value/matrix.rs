//! Matrices of any number of dimensions.

use super::{Bulk, MAX_SIZE, Value};
use crate::dialect::failure::{Answer, refuse};
use std::rc::Rc;

pub struct Matrix {
    /// The length of each dimension. There is at least one.
    pub shape: Vec<usize>,
    /// With the last dimension varying fastest.
    pub items: Vec<Value>,
    pub(super) bulk: Bulk,
}

/// The number of elements, if such a matrix may be made.
pub fn volume(shape: &[usize]) -> Answer<usize> {
    Bulk::of([], shape.len())?;
    // Even rows without elements have to be printed.
    let room = shape
        .iter()
        .fold(1usize, |room, &length| room.saturating_mul(length.max(1)));
    if room > MAX_SIZE {
        return refuse!("the matrix is too large: it has more than {MAX_SIZE} elements");
    }
    Ok(shape.iter().product())
}

/// The shape that all of these stretch to: lengths of 1 and missing leading dimensions repeat.
fn common_shape(values: &[Value]) -> Answer<Vec<usize>> {
    let mut common: Vec<usize> = Vec::new();
    for value in values {
        let Value::Matrix(matrix) = value else {
            continue;
        };
        let mut wider = common.clone();
        wider.splice(
            ..0,
            vec![1; matrix.shape.len().saturating_sub(common.len())],
        );
        for (length, &other) in wider.iter_mut().rev().zip(matrix.shape.iter().rev()) {
            if *length == 1 {
                *length = other;
            } else if other != 1 && other != *length {
                return mismatch(&common, &matrix.shape);
            }
        }
        common = wider;
    }
    Ok(common)
}

pub fn mismatch<T>(a: &[usize], b: &[usize]) -> Answer<T> {
    refuse!("the sizes {a:?} and {b:?} do not match")
}

/// Applies `operation` to scalars, or to each set of corresponding elements.
pub fn broadcast(values: &[Value], operation: &dyn Fn(&[Value]) -> Answer<Value>) -> Answer<Value> {
    if !values.iter().any(Value::is_matrix) {
        return operation(values);
    }
    let mut elements = Vec::with_capacity(values.len());
    Matrix::generate(common_shape(values)?, |place| {
        elements.clear();
        elements.extend(values.iter().map(|value| match value {
            Value::Matrix(matrix) => matrix.stretched_at(place).clone(),
            scalar => scalar.clone(),
        }));
        operation(&elements)
    })
}

/// Calls `visit` with each place in a matrix of this shape, in order.
pub fn each_place(shape: &[usize], mut visit: impl FnMut(&[usize]) -> Answer<()>) -> Answer<()> {
    let mut place = vec![0; shape.len()];
    let count = volume(shape)?;
    super::work::spend(count * (shape.len() / 2))?;
    for _ in 0..count {
        visit(&place)?;
        for (position, &length) in place.iter_mut().zip(shape).rev() {
            *position = (*position + 1) % length;
            if *position > 0 {
                break;
            }
        }
    }
    Ok(())
}

pub fn offset(shape: &[usize], place: &[usize]) -> usize {
    shape
        .iter()
        .zip(place)
        .fold(0, |offset, (length, position)| offset * length + position)
}

impl Matrix {
    /// `items` fill `shape`. They are scalars, or matrices of one shape, which add its dimensions.
    /// Without any dimension the result is the one item.
    pub fn value(mut shape: Vec<usize>, mut items: Vec<Value>) -> Answer<Value> {
        if shape.is_empty() {
            return Ok(items.pop().unwrap_or(Value::Undefined));
        }
        if let Some(Value::Matrix(first)) = items.iter().find(|item| item.is_matrix()).cloned() {
            shape.extend(&first.shape);
            let mut flat = Vec::with_capacity(volume(&shape)?);
            for item in &items {
                match item {
                    Value::Matrix(row) if row.shape == first.shape => {
                        flat.extend_from_slice(&row.items)
                    }
                    Value::Matrix(row) => {
                        return refuse!(
                            "the rows differ in size: {:?} and {:?}",
                            first.shape,
                            row.shape
                        );
                    }
                    _ => return refuse!("a matrix cannot hold both rows and single values"),
                }
            }
            items = flat;
        }
        volume(&shape)?;
        let bulk = Bulk::of(&items, shape.len())?;
        Ok(Value::Matrix(Rc::new(Self { shape, items, bulk })))
    }

    pub fn vector(items: Vec<Value>) -> Answer<Value> {
        Self::value(vec![items.len()], items)
    }

    pub fn generate(
        shape: Vec<usize>,
        mut item: impl FnMut(&[usize]) -> Answer<Value>,
    ) -> Answer<Value> {
        let mut items = Vec::with_capacity(volume(&shape)?);
        each_place(&shape, |place| item(place).map(|item| items.push(item)))?;
        Self::value(shape, items)
    }

    pub fn at(&self, place: &[usize]) -> &Value {
        &self.items[offset(&self.shape, place)]
    }

    /// The element at a place in a larger shape that this matrix stretches to.
    pub fn stretched_at(&self, place: &[usize]) -> &Value {
        let own = self
            .shape
            .iter()
            .zip(&place[place.len() - self.shape.len()..]);
        &self.items[own.fold(0, |offset, (length, position)| {
            offset * length + position % length
        })]
    }

    /// None outside the matrix. Dimensions that it lacks have the length 1.
    pub fn get(&self, place: &[usize]) -> Option<&Value> {
        let lengths = self.shape.iter().chain(std::iter::repeat(&1));
        let is_inside = place
            .iter()
            .zip(lengths)
            .all(|(position, length)| position < length);
        self.items
            .get(offset(&self.shape, place))
            .filter(|_| is_inside)
    }

    pub fn as_vector(&self) -> Answer<&[Value]> {
        match self.shape[..] {
            [_] => Ok(&self.items),
            _ => refuse!("expected a vector, found a matrix of size {:?}", self.shape),
        }
    }

    pub fn rows_and_columns(&self) -> Answer<(usize, usize)> {
        match self.shape[..] {
            [rows, columns] => Ok((rows, columns)),
            _ => refuse!(
                "expected two dimensions, found a matrix of size {:?}",
                self.shape
            ),
        }
    }

    /// The number of rows of a square matrix.
    pub fn side(&self) -> Answer<usize> {
        match self.shape[..] {
            [1] => Ok(1),
            [rows, columns] if rows == columns => Ok(rows),
            _ => refuse!(
                "expected a square matrix, found one of size {:?}",
                self.shape
            ),
        }
    }

    /// The dimension that a user's number, counted from 1, stands for.
    pub fn dimension(&self, number: &Value) -> Answer<usize> {
        let (number, most) = (number.integer("a dimension")?, self.shape.len());
        match usize::try_from(number) {
            Ok(number) if (1..=most).contains(&number) => Ok(number - 1),
            _ => refuse!("dimension {number} is out of range: the matrix has {most}"),
        }
    }

    /// The elements along a dimension, through a place. Its own position there is not looked at.
    pub fn line(&self, dimension: usize, place: &[usize]) -> Vec<Value> {
        let mut place = place.to_vec();
        let mut element = |position| {
            place[dimension] = position;
            self.at(&place).clone()
        };
        (0..self.shape[dimension]).map(&mut element).collect()
    }

    /// The matrix without a dimension, with `reduce` of each line along it.
    pub fn reduced(
        &self,
        dimension: usize,
        reduce: &dyn Fn(&[Value]) -> Answer<Value>,
    ) -> Answer<Value> {
        let mut shape = self.shape.clone();
        shape.remove(dimension);
        Self::generate(shape, |place| {
            let place = [&place[..dimension], &[0], &place[dimension..]].concat();
            reduce(&self.line(dimension, &place))
        })
    }
}
