//! Laziness, which `#expr` lacks: it computes both arms of a choice, and an error in either is the
//! result.
//!
//! A choice becomes `c * a + not c * b`. While an arm is written its condition is the *guard*, and
//! each operand that could raise an error becomes `operand ^ guard`: itself when the arm counts,
//! and a harmless 1 when not.

use super::Writer;
use super::fragment::Fragment;
use super::operators::Placement;
use crate::dialect::failure::{Result, Span};
use crate::dialect::numeric::is_whole;
use crate::dialect::syntax::tree::{Link, Node, Op};
use crate::dialect::syntax::typography::is_placeholder;

/// Ordinary numbers do not overflow under a whole exponent up to this.
const SAFE_EXPONENT: f64 = 10.0;

impl<'t> Writer<'t, '_> {
    pub(super) fn conditional(
        &mut self,
        question_mark: &Span,
        parts: &'t [Node; 3],
    ) -> Result<Fragment> {
        let [condition, then, otherwise] = parts;
        self.note(question_mark, |_| {
            "#expr has no \"? :\" operator".to_owned()
        });
        let condition = self.operand(condition)?;
        let conditions = [
            self.truth(condition.clone(), question_mark)?,
            self.formula("not x", [condition], question_mark)?,
        ];
        let mut arms = Vec::new();
        for (condition, node) in conditions.into_iter().zip([then, otherwise]) {
            arms.extend(self.arm(node, &condition)?.map(|arm| vec![condition, arm]));
        }
        if let [only] = &mut arms[..] {
            return Ok(only.remove(1));
        }
        let terms = arms
            .into_iter()
            .map(|arm| self.fold(Op::Multiply, arm, question_mark))
            .collect::<Result<_>>()?;
        self.fold(Op::Add, terms, question_mark)
    }

    /// An `and` or `or` that does not look at its right side once the left one has decided.
    pub(super) fn lazily(
        &mut self,
        left: Fragment,
        link: &'t Link,
        placement: &Placement,
    ) -> Result<Fragment> {
        let op = link.operator.op;
        let undecided = match op {
            Op::And => self.truth(left.clone(), &placement.span)?,
            _ => self.formula("not x", [left.clone()], &placement.span)?,
        };
        match self.arm(&link.operand, &undecided)? {
            Some(right) => self.combine(op, left, right, placement),
            None => Ok(Fragment::truth(op == Op::Or)),
        }
    }

    /// `a < b < c` as `a < b and b < c`. A chain stops at the first comparison that fails.
    pub(super) fn chain(&mut self, first: &'t Node, links: &'t [Link]) -> Result<Fragment> {
        let (mut previous, mut left) = (first, self.operand(first)?);
        let mut so_far: Option<Fragment> = None;
        for link in links {
            let placement = self.link_placement(previous, link);
            let right = match &so_far {
                Some(condition) => self.arm(&link.operand, condition)?,
                None => Some(self.operand(&link.operand)?),
            };
            let Some(right) = right else { break };
            let comparison = self.binary(link.operator.op, left, right.clone(), &placement)?;
            so_far = Some(self.fold(
                Op::And,
                so_far.into_iter().chain([comparison]).collect(),
                &placement.span,
            )?);
            (previous, left) = (&link.operand, right);
        }
        Ok(so_far.unwrap_or(left))
    }

    fn truth(&mut self, fragment: Fragment, span: &Span) -> Result<Fragment> {
        if fragment.is_truth {
            Ok(fragment)
        } else {
            self.formula("x != 0", [fragment], span)
        }
    }

    /// Writes a part that counts only when `condition` holds. None if it never counts, and would do
    /// harm.
    fn arm(&mut self, node: &'t Node, condition: &Fragment) -> Result<Option<Fragment>> {
        match self.value(condition) {
            Some(holds) if holds != 0.0 => self.operand(node).map(Some),
            // Writing the untaken arm of a recursive function would never end.
            Some(_) if self.scope.is_in_function() => Ok(None),
            Some(_) if !self.source[node.span.clone()].contains(is_placeholder) => Ok(self
                .operand(node)
                .ok()
                .filter(|arm| self.value(arm).is_some_and(f64::is_finite))),
            _ => self.guarded_arm(node, condition).map(Some),
        }
    }

    fn guarded_arm(&mut self, node: &'t Node, condition: &Fragment) -> Result<Fragment> {
        let conditions = self
            .shared
            .guard
            .iter()
            .chain([condition])
            .cloned()
            .collect();
        let guard = self.fold(Op::And, conditions, &node.span)?;
        let (outer, overflows) = (self.shared.guard.replace(guard), self.shared.overflows);
        // Zero times INF is NAN, but INF to the power of zero is 1.
        let arm = self.operand(node).and_then(|arm| {
            match self.shared.overflows > overflows && !arm.is_truth {
                true => self.guarded(arm, |_| false, &node.span),
                false => Ok(arm),
            }
        });
        (self.shared.guard, self.shared.overflows) = (outer, overflows);
        arm
    }

    /// The operand under the present guard, unless there is none or its value is known to be safe.
    pub(super) fn guarded(
        &mut self,
        operand: Fragment,
        is_safe: fn(f64) -> bool,
        span: &Span,
    ) -> Result<Fragment> {
        let Some(guard) = self.shared.guard.take() else {
            return Ok(operand);
        };
        let guarded = match self.value(&operand) {
            Some(value) if is_safe(value) => Ok(operand),
            _ => self.formula("x^y", [operand, guard.clone()], span),
        };
        self.shared.guard = Some(guard);
        guarded
    }

    /// The right operand of `op`, made harmless if an arm is being written.
    pub(super) fn guarded_operand(
        &mut self,
        op: Op,
        right: Fragment,
        span: &Span,
    ) -> Result<Fragment> {
        match op {
            Op::Divide | Op::Remainder => self.guarded(right, |divisor| divisor != 0.0, span),
            Op::IntegerRemainder => self.guarded(right, |divisor| divisor.abs() >= 1.0, span),
            Op::Power | Op::TimesTenTo if self.shared.guard.is_some() => {
                let is_safe =
                    |exponent: f64| is_whole(exponent) && (0.0..=SAFE_EXPONENT).contains(&exponent);
                self.shared.overflows += usize::from(!self.value(&right).is_some_and(is_safe));
                Ok(right)
            }
            _ => Ok(right),
        }
    }
}
