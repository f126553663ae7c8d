//! What a part of a text comes to while it is written. Only a scalar is `#expr` as it stands.

use super::fragment::Fragment;
use crate::dialect::failure::{Failure, Result, Span};
use crate::dialect::functions::Function;
use crate::dialect::rich::Rich;
use crate::dialect::syntax::tree::Definition;
use crate::dialect::value::unit::Compound;
use std::rc::Rc;

#[derive(Clone)]
pub enum Term<'t> {
    Scalar(Fragment),
    Measure(Box<Measure>),
    List(Rc<List>),
    Function(Callable<'t>),
}

#[derive(Clone, Copy)]
pub enum Callable<'t> {
    Builtin(&'static Function),
    Defined(&'t Definition),
}

/// A number with units.
#[derive(Clone)]
pub struct Measure {
    /// In its own units. None for a bare `km`.
    pub size: Option<Fragment>,
    pub units: Compound,
    /// Its units are what a `to` asked for, so its size is the number that was wanted.
    pub is_converted: bool,
    /// Of its first unit.
    pub span: Span,
}

/// A vector, or a matrix of two dimensions.
pub struct List {
    pub cells: Vec<Fragment>,
    /// The length of each row. None for a vector.
    pub width: Option<usize>,
    pub span: Span,
}

impl Measure {
    pub fn bare(units: Compound, span: &Span) -> Self {
        Self {
            size: None,
            units,
            is_converted: false,
            span: span.clone(),
        }
    }

    pub fn size(&self) -> Result<Fragment> {
        self.size
            .clone()
            .ok_or_else(|| Failure::rich(&self.span, Rich::Unit))
    }

    pub fn has_units(&self) -> bool {
        !self.units.0.is_empty()
    }
}
