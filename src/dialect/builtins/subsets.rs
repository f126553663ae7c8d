//! Reading and replacing parts of matrices, strings and objects. Positions count from 1.

use crate::dialect::failure::{Answer, refuse};
use crate::dialect::value::matrix::{self, Matrix, each_place, mismatch};
use crate::dialect::value::object::Object;
use crate::dialect::value::{Value, text, work};

/// The positions that an index picks in each dimension, from 0.
struct Selection {
    positions: Vec<Vec<usize>>,
    /// Of the part. A dimension indexed by a single number is dropped.
    shape: Vec<usize>,
}

impl Selection {
    fn new(selectors: &[Value]) -> Answer<Self> {
        let position = |value: &Value| match value {
            Value::Number(_) | Value::Big(_) => match value.integer("an index")? {
                number @ ..1 => refuse!("index {number} is out of range: indices start at 1"),
                number => Ok(usize::try_from(number - 1).unwrap_or(usize::MAX - 1)),
            },
            other => other.unexpected("a number as an index"),
        };
        let (mut positions, mut shape) = (Vec::new(), Vec::new());
        for selector in selectors {
            work::spend(selector.size())?;
            let Value::Matrix(list) = selector else {
                positions.push(vec![position(selector)?]);
                continue;
            };
            let list = list.as_vector()?;
            let picked: Vec<_> = if list.iter().all(|item| matches!(item, Value::Boolean(_))) {
                (0..list.len())
                    .filter(|&place| matches!(list[place], Value::Boolean(true)))
                    .collect()
            } else {
                list.iter().map(position).collect::<Answer<_>>()?
            };
            shape.push(picked.len());
            positions.push(picked);
        }
        Ok(Self { positions, shape })
    }

    fn counts(&self) -> Vec<usize> {
        self.positions.iter().map(Vec::len).collect()
    }

    /// The length that each dimension must have to hold the part.
    fn reach(&self) -> impl Iterator<Item = usize> {
        self.positions
            .iter()
            .map(|picked| picked.iter().max().map_or(0, |last| last + 1))
    }

    fn check_rank(&self, rank: usize) -> Answer<()> {
        match self.positions.len() {
            given if given == rank => Ok(()),
            given => refuse!(
                "expected {rank} {}, found {given}",
                if rank == 1 { "index" } else { "indices" }
            ),
        }
    }

    fn check_within(&self, shape: &[usize]) -> Answer<()> {
        self.check_rank(shape.len())?;
        match self
            .reach()
            .zip(shape)
            .find(|(reach, length)| reach > *length)
        {
            Some((reach, length)) => refuse!("index {reach} is out of range: the last is {length}"),
            None => Ok(()),
        }
    }

    /// Calls `visit` with each place in the part, and the offset of that place in the whole.
    fn each(&self, whole: &[usize], mut visit: impl FnMut(&[usize], usize)) -> Answer<()> {
        each_place(&self.counts(), |place| {
            let outer: Vec<_> = self
                .positions
                .iter()
                .zip(place)
                .map(|(picked, &at)| picked[at])
                .collect();
            visit(place, matrix::offset(whole, &outer));
            Ok(())
        })
    }
}

/// What `end` stands for in each dimension.
pub fn lengths(whole: &Value) -> Vec<usize> {
    match whole {
        Value::Matrix(matrix) => matrix.shape.clone(),
        Value::Text(text) => vec![text.encode_utf16().count()],
        _ => Vec::new(),
    }
}

fn property_name(selectors: &[Value]) -> Answer<&str> {
    match selectors {
        [name] => name.as_text(),
        _ => refuse!("an object takes one index, the name of a property"),
    }
}

fn unindexable(whole: &Value) -> Answer<Value> {
    whole.unexpected("a matrix, a string or an object to index")
}

pub fn get(whole: &Value, selectors: &[Value]) -> Answer<Value> {
    match whole {
        Value::Object(object) => Ok(object
            .get(property_name(selectors)?)
            .cloned()
            .unwrap_or(Value::Undefined)),
        Value::Matrix(matrix) => {
            let (selection, mut items) = (Selection::new(selectors)?, Vec::new());
            if selection.counts().contains(&0) {
                return Matrix::vector(items);
            }
            selection.check_within(&matrix.shape)?;
            selection.each(&matrix.shape, |_, offset| {
                items.push(matrix.items[offset].clone())
            })?;
            Matrix::value(selection.shape, items)
        }
        Value::Text(whole) => {
            work::spend(whole.len())?;
            let (selection, units) = (Selection::new(selectors)?, text::units(whole));
            selection.check_within(&[units.len()])?;
            let picked: Vec<_> = selection.positions[0].iter().map(|&at| units[at]).collect();
            text::value(&String::from_utf16_lossy(&picked))
        }
        _ => unindexable(whole),
    }
}

/// The whole with another part. It grows as needed, by `filler`, or else by zeros or spaces.
pub fn set(
    whole: &Value,
    selectors: &[Value],
    part: &Value,
    filler: Option<&Value>,
) -> Answer<Value> {
    match whole {
        Value::Object(object) => Object::with(object, property_name(selectors)?, part.clone()),
        Value::Matrix(matrix) => set_elements(matrix, &Selection::new(selectors)?, part, filler),
        Value::Text(whole) => {
            let (selection, part) = (Selection::new(selectors)?, text::units(part.as_text()?));
            selection.check_rank(1)?;
            if selection.counts() != [part.len()] {
                return mismatch(&selection.counts(), &[part.len()]);
            }
            let mut units = text::units(whole);
            let length = selection.reach().fold(units.len(), usize::max);
            text::check_length(length)?;
            let filler = text::units(filler.map_or(Ok(" "), Value::as_text)?);
            units.resize(length, filler.first().copied().unwrap_or(b' '.into()));
            for (&at, unit) in selection.positions[0].iter().zip(part) {
                units[at] = unit;
            }
            text::value(&String::from_utf16_lossy(&units))
        }
        _ => unindexable(whole),
    }
}

fn set_elements(
    matrix: &Matrix,
    selection: &Selection,
    part: &Value,
    filler: Option<&Value>,
) -> Answer<Value> {
    if selection.positions.len() < matrix.shape.len() {
        selection.check_rank(matrix.shape.len())?;
    }
    let old_lengths = matrix.shape.iter().copied().chain(std::iter::repeat(1));
    let shape: Vec<_> = selection
        .reach()
        .zip(old_lengths)
        .map(|(reach, old)| reach.max(old))
        .collect();
    let mut items = match shape == matrix.shape {
        true => matrix.items.clone(),
        false => resized(matrix, shape.clone(), filler)?
            .as_matrix()?
            .items
            .clone(),
    };
    let counts = selection.counts();
    let squeezed =
        |shape: &[usize]| -> Vec<_> { shape.iter().copied().filter(|&it| it != 1).collect() };
    let stretches = |part: &Matrix| {
        let mut lengths = part.shape.iter().rev().zip(counts.iter().rev());
        part.shape.len() <= counts.len() && lengths.all(|(own, wanted)| own == wanted || *own == 1)
    };
    match part {
        Value::Matrix(_) if selection.shape.is_empty() => return part.unexpected("a single value"),
        Value::Matrix(part) if squeezed(&part.shape) == squeezed(&counts) => {
            selection.each(&shape, |place, offset| {
                items[offset] = part.items[matrix::offset(&counts, place)].clone();
            })
        }
        Value::Matrix(part) if stretches(part) => selection.each(&shape, |place, offset| {
            items[offset] = part.stretched_at(place).clone()
        }),
        Value::Matrix(part) => mismatch(&counts, &part.shape),
        single => selection.each(&shape, |_, offset| items[offset] = single.clone()),
    }?;
    Matrix::value(shape, items)
}

pub fn resized(matrix: &Matrix, shape: Vec<usize>, filler: Option<&Value>) -> Answer<Value> {
    let filler = filler.unwrap_or(&Value::Number(0.0));
    let padding = vec![0; matrix.shape.len().saturating_sub(shape.len())];
    Matrix::generate(shape, |place| {
        Ok(matrix
            .get(&[place, &padding].concat())
            .unwrap_or(filler)
            .clone())
    })
}
