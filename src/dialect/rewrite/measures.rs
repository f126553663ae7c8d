//! Arithmetic on numbers with units. The units are worked out here, and the numbers by `#expr`.

use super::Writer;
use super::conversions::{factors, refused};
use super::fragment::Fragment;
use super::operators::Placement;
use super::term::{Measure, Term};
use crate::dialect::failure::{Failure, Result, Span};
use crate::dialect::functions::Function;
use crate::dialect::rich::Rich;
use crate::dialect::syntax::grammar::Language;
use crate::dialect::syntax::tree::{Call, Op};
use crate::dialect::value::unit::{self, Compound, Factor};

impl<'t> Writer<'t, '_> {
    pub(super) fn unit(&mut self, name: &str, span: &Span) -> Option<Term<'t>> {
        let is_free = self.language == Language::MathJs && !unit::is_constant(name);
        let factor = Factor::named(name).filter(|_| is_free)?;
        self.meet(span, Rich::Unit);
        Some(Term::Measure(Box::new(Measure::bare(
            Compound(vec![factor]),
            span,
        ))))
    }

    /// A scalar is a measure without units.
    pub(super) fn measure(&mut self, term: Term, span: &Span) -> Result<Box<Measure>> {
        match term {
            Term::Measure(measure) => Ok(measure),
            other => Ok(Box::new(Measure {
                size: Some(self.scalar(other, span)?),
                ..Measure::bare(Compound::default(), span)
            })),
        }
    }

    pub(super) fn resized(
        &mut self,
        mut measure: Box<Measure>,
        resize: impl FnOnce(&mut Self, Fragment) -> Result<Fragment>,
    ) -> Result<Term<'t>> {
        measure.size = Some(resize(self, measure.size()?)?);
        Ok(Term::Measure(measure))
    }

    /// An arithmetic operator or a comparison.
    pub(super) fn measured(
        &mut self,
        op: Op,
        left: Box<Measure>,
        right: Box<Measure>,
        placement: &Placement,
    ) -> Result<Term<'t>> {
        // What was converted is a number to `#expr`'s users: `(x km to mi) > 5`.
        let is_number = |measure: &Measure| measure.is_converted || !measure.has_units();
        let scales = matches!(op, Op::Multiply | Op::Divide | Op::Power);
        let one_is_plain = !left.has_units() || !right.has_units();
        if (!left.has_units() && !right.has_units())
            || (!scales && one_is_plain && is_number(&left) && is_number(&right))
        {
            return self
                .binary(op, left.size()?, right.size()?, placement)
                .map(Term::Scalar);
        }
        if scales {
            return self.scaled_measure(op, *left, *right, placement);
        }
        left.units
            .check_matches(&right.units)
            .map_err(|refusal| refused(refusal, &left.span))?;
        let is_left_kept =
            left.units.offset() != 0.0 || factors(&left.units, &right.units).is_empty();
        let units = if is_left_kept {
            left.units.clone()
        } else {
            left.units.in_si_units()
        };
        let a = self.rescaled(left.size()?, &left.units, &units, &left.span)?;
        let b = self.rescaled(right.size()?, &right.units, &units, &right.span)?;
        let result = self.binary(op, a, b, placement)?;
        Ok(match op.is_comparison() {
            true => Term::Scalar(result),
            false => Term::Measure(Box::new(Measure {
                size: Some(result),
                ..Measure::bare(units, &left.span)
            })),
        })
    }

    /// A product, a quotient or a power.
    fn scaled_measure(
        &mut self,
        op: Op,
        left: Measure,
        right: Measure,
        placement: &Placement,
    ) -> Result<Term<'t>> {
        let span = if left.has_units() {
            &left.span
        } else {
            &right.span
        };
        let units = if op == Op::Power {
            let exponent = self.value(&right.size()?).filter(|_| !right.has_units());
            left.units
                .raised(exponent.ok_or_else(|| Failure::rich(span, Rich::Unit))?)
        } else {
            let sign = if op == Op::Divide { -1.0 } else { 1.0 };
            left.units
                .times(&right.units.raised(sign))
                .map_err(|refusal| refused(refusal, span))?
        };
        let is_converted = op != Op::Power
            && ((left.is_converted && !right.has_units())
                || (right.is_converted && !left.has_units()));
        let size = match (left.size.clone(), right.size.clone(), op) {
            (None, _, Op::Power) => None,
            (size, None, _) | (None, size, Op::Multiply) => size,
            (a, Some(b), _) => {
                Some(self.binary(op, a.unwrap_or(Fragment::number(1.0)), b, placement)?)
            }
        };
        match size {
            Some(size) if units.is_dimensionless() => self
                .rescaled(size, &units, &Compound::default(), span)
                .map(Term::Scalar),
            size => Ok(Term::Measure(Box::new(Measure {
                size,
                is_converted,
                ..Measure::bare(units, span)
            }))),
        }
    }

    /// None unless the function has a meaning of its own for these measures.
    pub(super) fn call_on_measures(
        &mut self,
        function: &Function,
        call: &Call,
        arguments: &[Term<'t>],
        span: &Span,
    ) -> Result<Option<Term<'t>>> {
        Ok(Some(match (function.name(), arguments) {
            ("number", [Term::Measure(measure), Term::Measure(target)])
                if target.size.is_none() =>
            {
                Term::Scalar(
                    self.converted(measure, target.units.clone(), span)?
                        .size()?,
                )
            }
            (_, [Term::Measure(angle)]) if function.takes_angle() && angle.units.is_angle() => {
                let radians =
                    self.rescaled(angle.size()?, &angle.units, &Compound::default(), span)?;
                Term::Scalar(self.builtin(function, call, vec![radians], span)?)
            }
            ("abs", [Term::Measure(measure)]) if measure.units.offset() == 0.0 => self
                .resized(measure.clone(), |writer, size| {
                    writer.builtin(function, call, vec![size], span)
                })?,
            // Sizes in different units cannot be taken for numbers.
            _ if arguments
                .iter()
                .filter(|it| matches!(it, Term::Measure(_)))
                .count()
                > 1 =>
            {
                return Err(Failure::rich(span, Rich::Unit));
            }
            _ => return Ok(None),
        }))
    }
}
