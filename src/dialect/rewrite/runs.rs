//! A run of operators of one level: what each of them means between its operands.

use super::fragment::Fragment;
use super::operators::{Placement, is_surprising_base};
use super::term::Term;
use super::{Question, Writer};
use crate::dialect::failure::{Result, Span};
use crate::dialect::numeric;
use crate::dialect::rich::Rich;
use crate::dialect::syntax::grammar::Language;
use crate::dialect::syntax::tree::{Kind, Link, Node, Op};

impl<'t> Writer<'t, '_> {
    pub(super) fn run(&mut self, first: &'t Node, links: &'t [Link]) -> Result<Term<'t>> {
        if links.len() > 1 && links[0].operator.op.is_comparison() {
            let is_foreign =
                |link: &Link| !self.is_native(&link.operator.span, "= != <> < <= > >=");
            if self.ask(Question::Chaining, links.iter().any(is_foreign)) {
                return self.chain(first, links).map(Term::Scalar);
            }
        }
        if links[0].operator.op == Op::Convert {
            return self.conversion(first, links);
        }
        let mut left = self.term(first)?;
        let mut previous = first;
        for link in links {
            let placement = self.link_placement(previous, link);
            left = self.link(left, &previous.span, link, &placement)?;
            previous = &link.operand;
        }
        Ok(left)
    }

    /// In math.js the operands of arithmetic and of a comparison may have units.
    fn link(
        &mut self,
        left: Term<'t>,
        left_span: &Span,
        link: &'t Link,
        placement: &Placement,
    ) -> Result<Term<'t>> {
        let op = link.operator.op.on_scalars();
        let takes_units = op.is_comparison()
            || matches!(
                op,
                Op::Add | Op::Subtract | Op::Multiply | Op::Divide | Op::Power
            );
        if self.language != Language::MathJs || !takes_units || link.relative_percentage().is_some()
        {
            let left = self.scalar(left, left_span)?;
            return self.scalar_link(left, link, placement).map(Term::Scalar);
        }
        let right = self.term(&link.operand)?;
        if let (Term::List(a), Term::List(b), Op::Multiply) = (&left, &right, link.operator.op) {
            return self.dot(a, b, &placement.span).map(Term::Scalar);
        }
        let [left, right] = [
            self.measure(left, left_span)?,
            self.measure(right, &link.operand.span)?,
        ];
        self.measured(op, left, right, placement)
    }

    fn scalar_link(
        &mut self,
        left: Fragment,
        link: &'t Link,
        placement: &Placement,
    ) -> Result<Fragment> {
        let op = link.operator.op.on_scalars();
        if op == Op::Nullish {
            self.meet(&placement.span, Rich::Nothing);
            return Ok(left);
        }
        if matches!(op, Op::And | Op::Or) && placement.kept.is_none() {
            return self.lazily(left, link, placement);
        }
        if self.language == Language::MathJs
            && matches!(op, Op::BitAnd | Op::BitOr)
            && self
                .value(&left)
                .is_some_and(|value| numeric::settled(op, value, left.is_truth).is_some())
        {
            return Ok(Fragment {
                is_truth: false,
                ..left
            });
        }
        if let Some(share) = link.relative_percentage()
            && self.ask(Question::Percentage, true)
        {
            self.note(&(share.span.end..link.operand.span.end), |_| {
                "#expr has no percentages".to_owned()
            });
            let operands = [left, self.operand(share)?];
            return self.formula(
                if op == Op::Add {
                    "x + x * y / 100"
                } else {
                    "x - x * y / 100"
                },
                operands,
                &placement.span,
            );
        }
        let is_quotient = matches!(
            op,
            Op::Divide | Op::FloorDivide | Op::Modulo | Op::Remainder | Op::IntegerRemainder
        );
        match &link.operand.kind {
            Kind::Name(unit)
                if op == Op::Multiply && unit == "deg" && self.scope.get(unit).is_none() =>
            {
                return self.unary(Op::Degrees, left, placement);
            }
            Kind::Run(_, factors) if is_quotient && factors[0].is_implicit() => {
                self.ask(Question::ImplicitProduct, false);
            }
            _ if op == Op::Power && placement.kept.is_some() && is_surprising_base(&left) => {
                self.ask(Question::PowerGrouping, false);
            }
            _ => {}
        }
        let right = self.operand(&link.operand)?;
        match op {
            // The sign is likelier to be C's than math.js's, and the function likelier to be
            // math.js's.
            Op::Modulo => self.modulo(left, right, placement, self.language == Language::MathJs),
            _ => self.binary(op, left, right, placement),
        }
    }
}
