//! A conversion is a factor, and for temperatures a shift, so `#expr` can show its working.

use super::Writer;
use super::fragment::Fragment;
use super::term::{Measure, Term};
use crate::dialect::failure::{Cause, Failure, Refusal, Result, Span};
use crate::dialect::rich::Rich;
use crate::dialect::syntax::grammar::Level;
use crate::dialect::syntax::tree::{Call, Kind, Link, Node};
use crate::dialect::value::Value;
use crate::dialect::value::unit::{Compound, Factor, Quantity};
use std::f64::consts::PI;

/// Without the noise that multiplying two short decimals leaves in the last digits.
fn tidy(x: f64, digits: usize) -> f64 {
    format!("{x:.*e}", digits - 1).parse().unwrap_or(x)
}

/// The numbers, each with its power, whose product turns a size in `from` into one in `to`.
pub fn factors(from: &Compound, to: &Compound) -> Vec<(f64, f64)> {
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
pub fn refused(refusal: Refusal, span: &Span) -> Failure {
    Failure {
        cause: Cause::Rich(Rich::Unit),
        ..refusal.at(span)
    }
}

impl<'t> Writer<'t, '_> {
    /// Without regard for where the scales start.
    pub(super) fn rescaled(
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

    pub(super) fn converted(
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
}
