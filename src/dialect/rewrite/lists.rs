//! Matrices that a function turns into a number. They are written element by element, so their
//! elements may be parameters.

use super::Writer;
use super::fragment::Fragment;
use super::term::{List, Term};
use crate::dialect::failure::{Failure, Result, Span};
use crate::dialect::functions::{self, Function};
use crate::dialect::rich::Rich;
use crate::dialect::syntax::tree::{Call, Node, Op};
use crate::dialect::word_list::lists;
use std::rc::Rc;

const STATISTICS: &str = "sum prod mean median min max hypot gcd";
/// The formula of a determinant grows with the factorial of its side.
const LARGEST_SIDE: usize = 4;

impl<'t> Writer<'t, '_> {
    pub(super) fn list(&mut self, items: &'t [Node], span: &Span) -> Result<Term<'t>> {
        self.meet(span, Rich::Matrix);
        let (mut cells, mut widths) = (Vec::new(), Vec::new());
        for item in items {
            match self.term(item) {
                Ok(Term::Scalar(cell)) => {
                    cells.push(cell);
                    widths.push(None);
                }
                Ok(Term::List(row)) if row.width.is_none() => {
                    for cell in &row.cells {
                        cells.push(self.bounded(cell.clone(), span)?);
                    }
                    widths.push(Some(row.cells.len()));
                }
                _ => return Err(Failure::rich(span, Rich::Matrix)),
            }
        }
        widths.dedup();
        match widths[..] {
            [width] if !cells.is_empty() => Ok(Term::List(Rc::new(List {
                cells,
                width,
                span: span.clone(),
            }))),
            _ => Err(Failure::rich(span, Rich::Matrix)),
        }
    }

    /// A function of many numbers, of all the elements.
    pub(super) fn statistic(
        &mut self,
        function: &Function,
        call: &Call,
        list: &List,
        span: &Span,
    ) -> Result<Fragment> {
        let written = lists(STATISTICS, function.name())
            .then(|| self.builtin(function, call, list.cells.clone(), span));
        written
            .and_then(Result::ok)
            .ok_or_else(|| Failure::rich(&list.span, Rich::Matrix))
    }

    /// A call of a function that is not one of floats.
    pub(super) fn call_on_rich_values(&mut self, call: &'t Call, span: &Span) -> Result<Term<'t>> {
        let unwritable = self.unwritable(&call.name, &call.name_span);
        if !lists("det trace dot norm unit to", &call.name) {
            return Err(unwritable);
        }
        self.overcome(&unwritable);
        let written = if lists("unit to", &call.name) {
            self.call_with_units(call, span)
        } else {
            let arguments = self.terms(&call.arguments);
            arguments
                .and_then(|it| self.algebra(call, &it, span))
                .map(Term::Scalar)
        };
        written.map_err(|_| unwritable)
    }

    fn algebra(&mut self, call: &Call, arguments: &[Term], span: &Span) -> Result<Fragment> {
        let side = |list: &List| list.width.filter(|side| side * side == list.cells.len());
        let no_form = || Failure::rich(span, Rich::Matrix);
        match (call.name.as_str(), arguments) {
            ("det", [Term::List(list)]) => {
                let side = side(list)
                    .filter(|&side| side <= LARGEST_SIDE)
                    .ok_or_else(no_form)?;
                self.determinant(&list.cells, side, span)
            }
            ("trace", [Term::List(list)]) => {
                let diagonal = list
                    .cells
                    .iter()
                    .step_by(side(list).ok_or_else(no_form)? + 1);
                self.fold(Op::Add, diagonal.cloned().collect(), span)
            }
            ("norm", [Term::List(list)]) if list.width.is_none() => self.statistic(
                functions::find("hypot").ok_or_else(no_form)?,
                call,
                list,
                span,
            ),
            ("dot", [Term::List(a), Term::List(b)]) => self.dot(a, b, span),
            _ => Err(no_form()),
        }
    }

    pub(super) fn dot(&mut self, a: &List, b: &List, span: &Span) -> Result<Fragment> {
        if a.width.or(b.width).is_some() || a.cells.len() != b.cells.len() {
            return Err(Failure::rich(&a.span, Rich::Matrix));
        }
        let pairs = a.cells.iter().cloned().zip(b.cells.iter().cloned());
        let products = pairs
            .map(|pair| self.formula("x * y", pair.into(), span))
            .collect::<Result<_>>()?;
        self.fold(Op::Add, products, span)
    }

    /// Expanded along the first row.
    fn determinant(&mut self, cells: &[Fragment], side: usize, span: &Span) -> Result<Fragment> {
        let mut sum = cells[0].clone();
        for column in (0..side).filter(|_| side > 1) {
            let is_kept = |place: &usize| place % side != column;
            let minor: Vec<_> = (side..cells.len())
                .filter(is_kept)
                .map(|place| cells[place].clone())
                .collect();
            let factors = [
                cells[column].clone(),
                self.determinant(&minor, side - 1, span)?,
            ];
            let term = self.formula("x * y", factors, span)?;
            sum = match column {
                0 => term,
                _ => self.formula(
                    if column % 2 == 1 { "x - y" } else { "x + y" },
                    [sum, term],
                    span,
                )?,
            };
        }
        Ok(sum)
    }
}
