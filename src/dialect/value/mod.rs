//! The values of math.js, one file a type. What combines several types is in `builtins`.

pub(super) mod big;
pub(super) mod big_functions;
pub(super) mod complex;
pub(super) mod digits;
pub(super) mod format;
pub(super) mod fraction;
pub(super) mod function;
pub(super) mod matrix;
pub(super) mod numeral;
pub(super) mod object;
pub(super) mod text;
pub(super) mod unit;
pub(super) mod work;

use super::failure::{Answer, refuse};
use super::numeric;
use big::Big;
use complex::Complex;
use fraction::Fraction;
use function::Function;
use matrix::Matrix;
use object::Object;
use std::rc::Rc;
use unit::Quantity;

/// In numbers, or bytes of text.
pub(super) const MAX_SIZE: usize = 1_000_000;
/// Printing and dropping a value recurse.
const MAX_NESTING: usize = 100;

#[derive(Clone)]
pub(super) enum Value {
    Number(f64),
    Boolean(bool),
    Complex(Complex),
    Big(Rc<Big>),
    Fraction(Rc<Fraction>),
    Unit(Rc<Quantity>),
    Text(Rc<str>),
    Matrix(Rc<Matrix>),
    Object(Rc<Object>),
    /// What `index(…)` makes for `subset`.
    Index(Rc<[Value]>),
    Function(Rc<Function>),
    Null,
    Undefined,
}

/// How much a value holds, with all that is nested in it.
#[derive(Clone, Copy, Default)]
pub(super) struct Bulk {
    size: usize,
    nesting: usize,
}

impl Bulk {
    /// Of a container that adds `levels` of nesting. Making one is work.
    fn of<'v>(contents: impl IntoIterator<Item = &'v Value>, levels: usize) -> Answer<Self> {
        let (mut bulk, mut count) = (Self::default(), 0);
        for value in contents {
            let part = value.bulk();
            bulk.size = bulk.size.saturating_add(part.size.max(1));
            bulk.nesting = bulk.nesting.max(part.nesting);
            count += 1;
        }
        bulk.nesting += levels;
        if bulk.size > MAX_SIZE {
            return refuse!("the value is too large: it holds more than {MAX_SIZE} elements");
        }
        if bulk.nesting > MAX_NESTING {
            return refuse!("the value is nested more than {MAX_NESTING} levels deep");
        }
        work::spend(count).map(|()| bulk)
    }
}

/// Starts an evaluation that may take `steps`, and knows nothing of earlier ones.
pub(super) fn begin(steps: usize) {
    work::allow(steps);
    unit::forget_recent();
}

impl Value {
    pub(super) fn index(selectors: &[Self]) -> Answer<Self> {
        let is_selector =
            |value: &Self| value.is_real() || matches!(value, Self::Text(_) | Self::Matrix(_));
        match selectors.iter().find(|value| !is_selector(value)) {
            Some(other) => other.unexpected("an index"),
            None => Bulk::of(selectors, 1).map(|_| Self::Index(selectors.into())),
        }
    }

    fn bulk(&self) -> Bulk {
        let flat = |size| Bulk { size, nesting: 0 };
        match self {
            Self::Text(text) => flat(text.len()),
            Self::Matrix(matrix) => matrix.bulk,
            Self::Object(object) => object.bulk,
            Self::Function(function) => function.bulk,
            Self::Index(selectors) => {
                selectors
                    .iter()
                    .map(Self::bulk)
                    .fold(flat(1), |all, one| Bulk {
                        size: all.size + one.size,
                        nesting: all.nesting.max(one.nesting + 1),
                    })
            }
            _ => flat(1),
        }
    }

    /// The steps that it takes to read all of the value.
    pub(super) fn size(&self) -> usize {
        self.bulk().size
    }

    /// As `typeOf` gives it.
    pub(super) fn type_name(&self) -> &'static str {
        self.names().0
    }

    /// As `eval --json` gives it.
    pub(super) fn kind(&self) -> &'static str {
        match self {
            Self::Unit(quantity) if quantity.units.is_angle() => "angle",
            _ => self.names().1,
        }
    }

    /// As a message gives it.
    pub(super) fn noun(&self) -> &'static str {
        self.names().2
    }

    fn names(&self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Number(_) => ("number", "number", "a number"),
            Self::Boolean(_) => ("boolean", "boolean", "a truth value"),
            Self::Complex(_) => ("Complex", "complex", "a complex number"),
            Self::Big(_) => ("BigNumber", "bignumber", "a BigNumber"),
            Self::Fraction(_) => ("Fraction", "fraction", "a fraction"),
            Self::Unit(_) => ("Unit", "unit", "a unit"),
            Self::Text(_) => ("string", "string", "a string"),
            Self::Matrix(_) => ("DenseMatrix", "matrix", "a matrix"),
            Self::Object(_) => ("Object", "object", "an object"),
            Self::Index(_) => ("Index", "index", "an index"),
            Self::Function(_) => ("function", "function", "a function"),
            Self::Null => ("null", "null", "null"),
            Self::Undefined => ("undefined", "undefined", "undefined"),
        }
    }

    pub(super) fn unexpected<T>(&self, wanted: &str) -> Answer<T> {
        refuse!("expected {wanted}, found {}", self.noun())
    }

    pub(super) fn is_real(&self) -> bool {
        matches!(self, Self::Number(_) | Self::Big(_) | Self::Fraction(_))
    }

    pub(super) fn is_nothing(&self) -> bool {
        matches!(self, Self::Null | Self::Undefined)
    }

    pub(super) fn is_matrix(&self) -> bool {
        matches!(self, Self::Matrix(_))
    }

    /// Whether both are one and the same matrix or object.
    pub(super) fn is_alias_of(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Matrix(a), Self::Matrix(b)) => Rc::ptr_eq(a, b),
            (Self::Object(a), Self::Object(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }

    /// The nearest float of a real number, a truth value or a string of digits.
    pub(super) fn float(&self) -> Answer<f64> {
        match self {
            Self::Number(number) => Ok(*number),
            Self::Boolean(truth) => Ok(u8::from(*truth).into()),
            Self::Big(big) => Ok(big.float()),
            Self::Fraction(fraction) => Ok(fraction::float(fraction)),
            Self::Text(text) => text::number(text),
            other => other.unexpected("a number"),
        }
    }

    /// `role` says what the number is for.
    pub(super) fn integer(&self, role: &str) -> Answer<i64> {
        match self.float()? {
            number if numeric::is_whole(number) => Ok(number as i64),
            _ => refuse!("{role} must be a whole number"),
        }
    }

    pub(super) fn count(&self, role: &str) -> Answer<usize> {
        match self.integer(role)? {
            ..0 => refuse!("{role} cannot be negative"),
            count => Ok(usize::try_from(count).unwrap_or(usize::MAX)),
        }
    }

    pub(super) fn as_text(&self) -> Answer<&str> {
        match self {
            Self::Text(text) => Ok(text),
            other => other.unexpected("a string"),
        }
    }

    pub(super) fn as_matrix(&self) -> Answer<&Matrix> {
        match self {
            Self::Matrix(matrix) => Ok(matrix),
            other => other.unexpected("a matrix"),
        }
    }

    /// Whether the value counts as true before a `?`.
    pub(super) fn holds(&self) -> Answer<bool> {
        match self {
            Self::Text(text) => Ok(!text.is_empty()),
            Self::Null | Self::Undefined => Ok(false),
            Self::Complex(z) => Ok(numeric::is_true(z.re) || numeric::is_true(z.im)),
            Self::Big(big) => Ok(numeric::is_true(big.sign())),
            Self::Unit(quantity) => quantity.base.as_ref().map_or(Ok(false), Self::holds),
            Self::Number(_) | Self::Boolean(_) => self.float().map(numeric::is_true),
            other => other.unexpected("a condition"),
        }
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Self {
        Self::Number(count as f64)
    }
}

impl From<Big> for Value {
    fn from(big: Big) -> Self {
        Self::Big(Rc::new(big))
    }
}
