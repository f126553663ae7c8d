//! Sorting, and matrices as sets.

use super::{Entry, elements};
use crate::dialect::failure::Answer;
use crate::dialect::value::format::Style;
use crate::dialect::value::matrix::Matrix;
use crate::dialect::value::{Value, work};
use std::cmp::Ordering;

pub const FUNCTIONS: &[Entry] = &[
    ("compareNatural", 2..=2, |a| {
        Ok(Value::Number(f64::from(
            compare_naturally(&a[0], &a[1])? as i8
        )))
    }),
    ("setSize", 1..=1, |a| {
        Ok(a[0].as_matrix()?.items.len().into())
    }),
    ("setDistinct", 1..=1, |a| {
        let mut distinct: Vec<Value> = Vec::new();
        for item in sorted(&a[0].as_matrix()?.items, &mut compare_naturally)? {
            if distinct.last().map_or(Ok(true), |last| {
                compare_naturally(last, &item).map(Ordering::is_ne)
            })? {
                distinct.push(item);
            }
        }
        Matrix::vector(distinct)
    }),
    ("setDifference", 2..=2, |a| picked(a, &[FIRST])),
    ("setIntersect", 2..=2, |a| picked(a, &[BOTH])),
    ("setSymDifference", 2..=2, |a| picked(a, &[FIRST, SECOND])),
    ("setUnion", 2..=2, |a| picked(a, &[FIRST, SECOND, BOTH])),
    ("setIsSubset", 2..=2, |a| {
        Ok(Value::Boolean(partition(a)?[FIRST].is_empty()))
    }),
];

const FIRST: usize = 0;
const BOTH: usize = 1;
const SECOND: usize = 2;

type Order<'f> = dyn FnMut(&Value, &Value) -> Answer<Ordering> + 'f;

/// A merge sort, as the standard one can neither fail nor bear an order that contradicts itself.
pub fn sorted(items: &[Value], order: &mut Order) -> Answer<Vec<Value>> {
    if items.len() < 2 {
        return Ok(items.to_vec());
    }
    let (left, right) = items.split_at(items.len() / 2);
    let (left, right) = (sorted(left, order)?, sorted(right, order)?);
    let (mut merged, mut right) = (
        Vec::with_capacity(items.len()),
        right.into_iter().peekable(),
    );
    for item in left {
        while let Some(next) = right.peek()
            && order(next, &item)?.is_lt()
        {
            merged.extend(right.next());
        }
        merged.push(item);
    }
    merged.extend(right);
    Ok(merged)
}

/// An order of all values: numbers by size, the digits in strings too, and else by their types.
pub fn compare_naturally(a: &Value, b: &Value) -> Answer<Ordering> {
    work::spend(a.size().min(b.size()))?;
    let by_type = a.type_name().cmp(b.type_name());
    match (a, b) {
        _ if a.is_real() && b.is_real() => Ok(elements::compare(a, b)?
            .unwrap_or(Ordering::Less)
            .then(by_type)),
        (Value::Text(a), Value::Text(b)) => Ok(chunks(a).cmp(chunks(b))),
        (Value::Complex(a), Value::Complex(b)) => {
            Ok(a.re.total_cmp(&b.re).then(a.im.total_cmp(&b.im)))
        }
        (Value::Matrix(a), Value::Matrix(b)) => {
            let mut pairs = a.items.iter().zip(&b.items);
            let first = pairs.try_fold(Ordering::Equal, |so_far, (a, b)| {
                Answer::Ok(so_far.then(compare_naturally(a, b)?))
            });
            Ok(first?.then(a.items.len().cmp(&b.items.len())))
        }
        _ if by_type.is_ne() => Ok(by_type),
        _ => match elements::compare(a, b) {
            Ok(Some(order)) => Ok(order),
            _ => Ok(Style::USUAL.write(a)?.cmp(&Style::USUAL.write(b)?)),
        },
    }
}

/// Runs of digits and of other characters, which compare as numbers and as text.
fn chunks(text: &str) -> impl Iterator<Item = (bool, usize, &[u8])> {
    let runs = text
        .as_bytes()
        .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    runs.map(|run| {
        let is_number = run[0].is_ascii_digit();
        let digits = &run[run.iter().take_while(|&&byte| byte == b'0').count()..];
        (!is_number, if is_number { digits.len() } else { 0 }, digits)
    })
}

/// What is in the first only, in both, and in the second only.
fn partition(sets: &[Value]) -> Answer<[Vec<Value>; 3]> {
    let [first, second] =
        [0, 1].map(|at| sorted(&sets[at].as_matrix()?.items, &mut compare_naturally));
    let (mut first, mut second) = (
        first?.into_iter().peekable(),
        second?.into_iter().peekable(),
    );
    let mut parts = [const { Vec::new() }; 3];
    while let Some((a, b)) = first.peek().zip(second.peek()) {
        match compare_naturally(a, b)? {
            Ordering::Less => parts[FIRST].extend(first.next()),
            Ordering::Equal => parts[BOTH].extend(second.next().and(first.next())),
            Ordering::Greater => parts[SECOND].extend(second.next()),
        }
    }
    parts[FIRST].extend(first);
    parts[SECOND].extend(second);
    Ok(parts)
}

fn picked(sets: &[Value], wanted: &[usize]) -> Answer<Value> {
    let parts = partition(sets)?;
    Matrix::vector(
        wanted
            .iter()
            .flat_map(|&part| parts[part].clone())
            .collect(),
    )
}
