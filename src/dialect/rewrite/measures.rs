//! Units. A conversion is a factor, and for temperatures a shift, so `#expr` can show its working.

use super::Writer;
use super::fragment::Fragment;
use super::operators::Placement;
use super::term::{Measure, Term};
use crate::dialect::failure::{Cause, Failure, Refusal, Result, Span};
use crate::dialect::functions::Function;
use crate::dialect::rich::Rich;
use crate::dialect::syntax::grammar::{Language, Level};
use crate::dialect::syntax::tree::{Call, Kind, Link, Node, Op};
use crate::dialect::value::Value;
use crate::dialect::value::unit::{self, Compound, Factor, Quantity};
use std::f64::consts::PI;

/// Without the noise that multiplying two short decimals leaves in the last digits.
fn tidy(x: f64, digits: usize) -> f64 {
    format!("{x:.*e}", digits - 1).parse().unwrap_or(x)
}

/// The numbers, each with its power, whose product turns a size in `from` into one in `to`.
fn factors(from: &Compound, to: &Compound) -> Vec<(f64, f64)> {
    let mut factors: Vec<(f64, f64)> = Vec::new();
    for factor in from.0.iter().chain(&to.raised(-1.0).0) {
        let (prefix, (above, below)) = (factor.prefix.size, factor.unit.size);
        let parts = match below {
            1.0 if prefix != 1.0 && above != 1.0 => [tidy(prefix * above, 15), 1.0, 1.0],
            _ => [prefix, above, below],
        };
        for (number, sign) in parts.into_iter().zip([1.0, 1.0, -1.0]) {
            match factors.iter_mut().find(|(known, _)| *known == number) {
                Some((_, power)) => *power += sign * factor.power,
                None => factors.push((number, sign * factor.power)),
            }
        }
    }
    factors.retain(|&(number, power)| number != 1.0 && power != 0.0);
    factors.sort_by_key(|&(_, power)| power < 0.0);
    factors
}

/// Text with units that math.js refuses is still text with units.
fn refused(refusal: Refusal, span: &Span) -> Failure {
    Failure {
        cause: Cause::Rich(Rich::Unit),
        ..refusal.at(span)
    }
}

impl Measure {
    fn bare(units: Compound, span: &Span) -> Self {
        Self {
            size: None,
            units,
            is_converted: false,
            span: span.clone(),
        }
    }

    fn size(&self) -> Result<Fragment> {
        self.size
            .clone()
            .ok_or_else(|| Failure::rich(&self.span, Rich::Unit))
    }

    fn has_units(&self) -> bool {
        !self.units.0.is_empty()
    }
}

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

    /// Without regard for where the scales start.
    fn rescaled(
        &mut self,
        mut size: Fragment,
        from: &Compound,
        to: &Compound,
        span: &Span,
    ) -> Result<Fragment> {
        for (number, power) in factors(from, to) {
            let mut factor = if number == PI {
                Fragment::new("pi", Level::Atom)
            } else {
                Fragment::number(number)
            };
            if power.abs() != 1.0 {
                factor = self.formula("x^y", [factor, Fragment::number(power.abs())], span)?;
            }
            size = self.formula(
                if power > 0.0 { "x * y" } else { "x / y" },
                [size, factor],
                span,
            )?;
        }
        Ok(size)
    }

    fn shifted(&mut self, size: Fragment, shift: f64, span: &Span) -> Result<Fragment> {
        match tidy(shift, 12) {
            0.0 => Ok(size),
            shift => self.formula(
                if shift > 0.0 { "x + y" } else { "x - y" },
                [size, Fragment::number(shift.abs())],
                span,
            ),
        }
    }

    fn converted(
        &mut self,
        measure: &Measure,
        units: Compound,
        span: &Span,
    ) -> Result<Box<Measure>> {
        let from = &measure.units;
        from.check_matches(&units)
            .map_err(|refusal| refused(refusal, span))?;
        let mut size = measure.size.clone().unwrap_or(Fragment::number(1.0));
        // How far the zeros of the scales are apart, in the degrees of one of them.
        let zero = |scale: &Compound| {
            scale
                .single()
                .map_or(0.0, |it| it.unit.offset * it.size() / it.prefix.size)
        };
        let degree = |scale: &Compound| scale.single().map_or(1.0, Factor::size);
        let gap = if measure.size.is_some() {
            zero(from) - zero(&units)
        } else {
            0.0
        };
        // The smaller degrees give the round figure: 32, not 17.77….
        if degree(from) < degree(&units) {
            size = self.shifted(size, gap / degree(from), span)?;
            size = self.rescaled(size, from, &units, span)?;
        } else {
            size = self.rescaled(size, from, &units, span)?;
            size = self.shifted(size, gap / degree(&units), span)?;
        }
        Ok(Box::new(Measure {
            size: Some(size),
            is_converted: true,
            ..Measure::bare(units, span)
        }))
    }

    /// The units that a node names, in a string or not.
    fn target(&mut self, node: &'t Node) -> Result<Compound> {
        if let Kind::Text(name) = &node.kind {
            // Reading them takes an evaluation's steps.
            self.evaluator();
            return Quantity::target(&Value::Text(name.as_str().into()))
                .map_err(|refusal| refusal.at(&node.span));
        }
        match self.term(node)? {
            Term::Measure(measure) if measure.size.is_none() => Ok(measure.units),
            _ => Err(Failure::invalid(
                &node.span,
                "expected a unit without a number",
            )),
        }
    }

    /// A run of `to` and `in`.
    pub(super) fn conversion(&mut self, first: &'t Node, links: &'t [Link]) -> Result<Term<'t>> {
        let span = first.span.start..links[links.len() - 1].operand.span.end;
        self.meet(&span, Rich::Unit);
        let mut term = self.term(first);
        for link in links {
            // `5 to 10` is prose, but in `5 km to mi * 2` a conversion was meant.
            let first_leaf = link
                .operand
                .descendants()
                .find(|it| it.kind.children().is_empty());
            let is_meant = matches!(first_leaf.map(|it| &it.kind), Some(Kind::Name(name)) if Factor::named(name).is_some());
            let units = self
                .target(&link.operand)
                .map_err(|failure| match is_meant {
                    true => refused(Refusal::Described(failure.message), &span),
                    false => failure,
                })?;
            let measure = term.and_then(|term| self.measure(term, &span));
            term = match measure {
                Ok(measure) if measure.has_units() => {
                    self.converted(&measure, units, &span).map(Term::Measure)
                }
                _ => Err(Failure::rich(&span, Rich::Unit)),
            };
        }
        term
    }

    /// `unit(x, "km")` or `to(x km, mi)`.
    pub(super) fn call_with_units(&mut self, call: &'t Call, span: &Span) -> Result<Term<'t>> {
        let [subject, units] = &call.arguments[..] else {
            return Err(Failure::rich(span, Rich::Unit));
        };
        let units = self.target(units)?;
        Ok(Term::Measure(match self.term(subject)? {
            Term::Scalar(size) if call.name == "unit" => Box::new(Measure {
                size: Some(size),
                ..Measure::bare(units, span)
            }),
            Term::Measure(measure) if call.name == "to" => self.converted(&measure, units, span)?,
            _ => return Err(Failure::rich(span, Rich::Unit)),
        }))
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
