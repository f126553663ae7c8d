//! Substitutes for the binary operators that `#expr` lacks.

use super::fragment::{EXACT_INTEGERS, Fragment};
use super::operators::Placement;
use super::{Question, Writer};
use crate::dialect::failure::{Failure, Result, Span};
use crate::dialect::numeric::{self, is_whole, nearly_equal};
use crate::dialect::syntax::grammar::{Language, Level};
use crate::dialect::syntax::tree::Op;

/// Any taller tower of a base from 2 up overflows.
const TALLEST_TOWER: f64 = 4.0;

impl Writer<'_, '_> {
    pub(super) fn floored_quotient(
        &mut self,
        dividend: Fragment,
        divisor: Fragment,
        span: &Span,
    ) -> Result<Fragment> {
        let quotient = self.formula("x / y", [dividend, divisor], span)?;
        let quotient = self.denoised(quotient, span)?;
        self.formula(
            "floor x",
            [Fragment {
                is_noisy: false,
                ..quotient
            }],
            span,
        )
    }

    /// A remainder whose sign is in doubt, or is the divisor's.
    pub(super) fn modulo(
        &mut self,
        left: Fragment,
        right: Fragment,
        placement: &Placement,
        likelier_floored: bool,
    ) -> Result<Fragment> {
        let (dividend, divisor) = (self.value(&left), self.value(&right));
        let signs_agree = dividend.zip(divisor).is_some_and(|(a, b)| {
            numeric::binary(Op::Modulo, a, b).is_ok_and(|floored| nearly_equal(floored, a % b))
        });
        if signs_agree || !self.ask(Question::RemainderSign, likelier_floored) {
            return self.remainder(left, right, placement);
        }
        // Modulo zero leaves the dividend as it is.
        let nonzero = match divisor {
            Some(0.0) => return Ok(left),
            Some(_) => right.clone(),
            None => self.formula("x + (x = 0)", [right.clone()], &placement.span)?,
        };
        let times = self.floored_quotient(left.clone(), nonzero, &placement.span)?;
        let multiple = self.formula("x * y", [right, times], &placement.span)?;
        self.formula("x - y", [left, multiple], &placement.span)
    }

    /// A remainder with the dividend's sign: `mod`, unless that would cut off a fraction.
    pub(super) fn remainder(
        &mut self,
        left: Fragment,
        right: Fragment,
        placement: &Placement,
    ) -> Result<Fragment> {
        let are_whole = [&left, &right]
            .into_iter()
            .all(|operand| match self.value(operand) {
                Some(value) => is_whole(value) && value.abs() <= EXACT_INTEGERS,
                None => {
                    ["floor", "ceil", "trunc"].iter().any(|cut| {
                        operand.level == Level::Function && operand.text.starts_with(cut)
                    }) || !operand.text.contains(['.', '/'])
                }
            });
        let op = if are_whole {
            Op::IntegerRemainder
        } else {
            Op::Remainder
        };
        self.combine(op, left, right, placement)
    }

    pub(super) fn tower(
        &mut self,
        base: &Fragment,
        height: &Fragment,
        span: &Span,
    ) -> Result<Fragment> {
        let no_form = || Failure::no_form(span, "#expr has no \"^^\" operator");
        let is_low = |height: &f64| is_whole(*height) && (0.0..=TALLEST_TOWER).contains(height);
        let height = self.value(height).filter(is_low).ok_or_else(no_form)?;
        let mut tower = if height == 0.0 {
            self.formula("x^0", [base.clone()], span)?
        } else {
            base.clone()
        };
        for _ in 1..height as usize {
            tower = self.formula("x^y", [base.clone(), tower], span)?;
        }
        if self.value(&tower).is_some_and(f64::is_infinite) {
            Err(no_form())
        } else {
            Ok(tower)
        }
    }

    pub(super) fn bitwise(
        &mut self,
        op: Op,
        left: Fragment,
        right: Fragment,
        placement: &Placement,
    ) -> Result<Fragment> {
        let span = &placement.span;
        let values = self.value(&left).zip(self.value(&right));
        let logical = [
            (Op::BitAnd, Op::And),
            (Op::BitOr, Op::Or),
            (Op::BitXor, Op::Xor),
        ];
        if let Some(&(_, logical)) = logical.iter().find(|(bitwise, _)| *bitwise == op) {
            let are_truths = left.is_truth && right.is_truth;
            if are_truths || (values.is_some() && !self.ask(Question::Bitwise, true)) {
                // To math.js the result is a number, and it treats `1 | 2` and `true | 2`
                // differently.
                let is_truth = self.language != Language::MathJs;
                return self
                    .binary(logical, left, right, placement)
                    .map(|fragment| Fragment {
                        is_truth,
                        ..fragment
                    });
            }
        }
        let exact = values
            .map(|(a, b)| Self::computed(numeric::binary(op, a, b), span))
            .transpose()?;
        let scaled = match op {
            Op::ShiftLeft => self.formula("x * 2^y", [left, right], span)?,
            Op::ShiftRight => self.formula("floor(x / 2^y)", [left, right], span)?,
            _ => {
                return exact
                    .ok_or_else(|| Failure::no_form(span, "#expr has no bitwise operators"));
            }
        };
        // Scaling differs from a shift of 32 bits once it overflows them.
        match exact {
            Some(exact) if self.value(&exact) == self.value(&scaled) => Ok(scaled),
            exact => {
                self.guess();
                Ok(exact.unwrap_or(scaled))
            }
        }
    }
}
