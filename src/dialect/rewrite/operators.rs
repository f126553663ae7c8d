//! Operators: their spelling, spacing and brackets.

use super::Writer;
use super::fragment::{Fragment, join};
use super::term::Term;
use crate::dialect::failure::{Failure, Result, Span};
use crate::dialect::numeric;
use crate::dialect::rich::Rich;
use crate::dialect::syntax::grammar::{Language, Level};
use crate::dialect::syntax::literal;
use crate::dialect::syntax::tree::{Link, Node, Op, Operator};
use crate::dialect::syntax::typography::is_comment;

/// `#expr`'s own spellings of an operator, the usual one first, and its level.
fn native(op: Op) -> Option<(&'static str, Level)> {
    Some(match op {
        Op::Or => ("or", Level::Or),
        Op::And => ("and", Level::And),
        Op::Equal => ("=", Level::Comparison),
        Op::Unequal => ("!= <>", Level::Comparison),
        Op::Less => ("<", Level::Comparison),
        Op::LessOrEqual => ("<=", Level::Comparison),
        Op::Greater => (">", Level::Comparison),
        Op::GreaterOrEqual => (">=", Level::Comparison),
        Op::Round => ("round", Level::Round),
        Op::Add => ("+", Level::Sum),
        Op::Subtract => ("-", Level::Sum),
        Op::Multiply => ("*", Level::Product),
        Op::Divide => ("/ div", Level::Product),
        Op::IntegerRemainder => ("mod", Level::Product),
        Op::Remainder => ("fmod", Level::Product),
        Op::Power => ("^", Level::LoosePower),
        Op::Not => ("not", Level::Function),
        Op::Plus => ("+", Level::Sign),
        Op::Negate => ("-", Level::Sign),
        Op::TimesTenTo => ("e", Level::Sign),
        _ => return None,
    })
}

/// Where an operator stands, and how it was spaced and spelt there.
pub(super) struct Placement {
    pub span: Span,
    before: String,
    after: String,
    /// The spelling to keep, if `#expr` knows it. Such an operator keeps `#expr`'s behaviour too.
    pub kept: Option<String>,
}

impl Placement {
    /// For an operator that the source does not have.
    pub(super) fn spaced(span: &Span) -> Self {
        Self {
            span: span.clone(),
            before: " ".into(),
            after: " ".into(),
            kept: None,
        }
    }

    fn spell(&self, spellings: &str, is_prefix: bool) -> String {
        let usual = spellings.split(' ').next().unwrap_or(spellings);
        let needs_space = |gap: &str| {
            self.kept.is_none()
                && usual.starts_with(char::is_alphabetic)
                && gap.chars().all(is_comment)
        };
        let before = if needs_space(&self.before) && !is_prefix {
            " "
        } else {
            ""
        };
        let after = if needs_space(&self.after) { " " } else { "" };
        [
            &self.before,
            before,
            self.kept.as_deref().unwrap_or(usual),
            after,
            &self.after,
        ]
        .concat()
    }
}

impl<'t> Writer<'t, '_> {
    fn placement(&mut self, operator: &Operator, left_end: usize, right_start: usize) -> Placement {
        let span = operator.span.clone();
        let is_native =
            native(operator.op).is_some_and(|(spellings, _)| self.is_native(&span, spellings));
        if !is_native {
            self.note(&span, |typed| match operator.text.as_str() {
                _ if operator.op == Op::Superscript => "#expr has no raised exponents".to_owned(),
                "-" => format!("#expr does not read \"{typed}\" as a minus sign"),
                _ => format!("#expr has no \"{typed}\" operator"),
            });
        }
        let kept = is_native.then(|| self.source[span.clone()].to_owned());
        Placement {
            before: self.gap(left_end, span.start),
            after: self.gap(span.end, right_start),
            kept,
            span,
        }
    }

    pub(super) fn link_placement(&mut self, left: &Node, link: &Link) -> Placement {
        let right = &link.operand.span;
        if !link.is_implicit() {
            return self.placement(&link.operator, left.span.end, right.start);
        }
        let before = self.gap(left.span.end, right.start);
        self.note(right, |_| "#expr has no implicit multiplication".to_owned());
        let after = if before.is_empty() { "" } else { " " };
        Placement {
            span: right.clone(),
            before,
            after: after.into(),
            kept: None,
        }
    }

    pub(super) fn prefix(&mut self, operator: &Operator, operand: &'t Node) -> Result<Term<'t>> {
        let placement = self.placement(operator, operator.span.start, operand.span.start);
        match self.term(operand)? {
            Term::Measure(measure) if matches!(operator.op, Op::Plus | Op::Negate) => self
                .resized(measure, |writer, size| {
                    writer.unary(operator.op, size, &placement)
                }),
            other => {
                let operand = self.scalar(other, &operand.span)?;
                self.unary(operator.op, operand, &placement)
                    .map(Term::Scalar)
            }
        }
    }

    pub(super) fn postfix(&mut self, operand: &'t Node, operator: &Operator) -> Result<Fragment> {
        let placement = self.placement(operator, operand.span.end, operator.span.end);
        let operand = self.operand(operand)?;
        if operator.op == Op::Transpose {
            self.meet(&operator.span, Rich::Matrix);
            return Ok(operand);
        }
        if operator.op != Op::Superscript {
            return self.unary(operator.op, operand, &placement);
        }
        let exponent = Self::computed(literal::value(&operator.text), &placement.span)?;
        self.combine(Op::Power, operand, exponent, &placement)
    }

    pub(super) fn raised(
        &mut self,
        tag: &Span,
        [base, exponent]: &'t [Node; 2],
    ) -> Result<Fragment> {
        self.note(tag, |_| "#expr has no raised exponents".to_owned());
        let operands = [self.operand(base)?, self.operand(exponent)?];
        self.formula("x^y", operands, tag)
    }

    pub(super) fn unary(
        &mut self,
        op: Op,
        operand: Fragment,
        placement: &Placement,
    ) -> Result<Fragment> {
        let span = &placement.span;
        let Some((spellings, level)) = native(op) else {
            return match (op, self.value(&operand)) {
                (Op::Percent, _) => self.formula("x / 100", [operand], span),
                (Op::Degrees, _) => self.formula("x * pi / 180", [operand], span),
                (Op::BitNot, None) => {
                    self.guess();
                    self.formula("-x - 1", [operand], span)
                }
                (_, Some(value)) => Self::computed(numeric::unary(op, value), span)
                    .map_err(|failure| Failure::no_form(span, failure.message)),
                (_, None) => Err(Failure::no_form(span, "#expr has no factorial")),
            };
        };
        let is_noisy = operand.is_noisy && op != Op::Not;
        let needs_brackets = operand.level < Level::Function;
        let operand = operand.bracketed_if(needs_brackets);
        let spelt = placement.spell(spellings, true);
        let is_tight =
            (op != Op::Not || needs_brackets) && (self.is_formula || !placement.before.is_empty());
        let text = join(&[
            if is_tight {
                spelt.trim()
            } else {
                spelt.trim_start()
            },
            &operand.text,
        ]);
        Ok(Fragment {
            is_truth: op == Op::Not,
            is_noisy,
            ..Fragment::new(text, level.min(operand.level))
        })
    }

    /// The operator between all the operands.
    pub(super) fn fold(
        &mut self,
        op: Op,
        operands: Vec<Fragment>,
        span: &Span,
    ) -> Result<Fragment> {
        let mut operands = operands.into_iter();
        let first = operands
            .next()
            .ok_or_else(|| Failure::invalid(span, "expected a value"))?;
        operands.try_fold(first, |left, right| {
            self.binary(op, left, right, &Placement::spaced(span))
        })
    }

    pub(super) fn binary(
        &mut self,
        op: Op,
        left: Fragment,
        right: Fragment,
        placement: &Placement,
    ) -> Result<Fragment> {
        let (op, span) = (op.on_scalars(), &placement.span);
        match op {
            Op::Modulo => self.modulo(left, right, placement, true),
            Op::Remainder if self.language != Language::Mixed => {
                self.remainder(left, right, placement)
            }
            Op::FloorDivide => self.floored_quotient(left, right, span),
            Op::Tower => self.tower(&left, &right, span),
            Op::Xor if left.is_truth && right.is_truth => {
                self.formula("x != y", [left, right], span)
            }
            Op::Xor => self.formula("not x != not y", [left, right], span),
            _ if op.is_comparison() => self.comparison(op, left, right, placement),
            _ if native(op).is_some() => self.combine(op, left, right, placement),
            _ => self.bitwise(op, left, right, placement),
        }
    }

    /// Writes an operator that `#expr` has, with the brackets that it needs.
    pub(super) fn combine(
        &mut self,
        op: Op,
        left: Fragment,
        right: Fragment,
        placement: &Placement,
    ) -> Result<Fragment> {
        let (spellings, level) = native(op)
            .ok_or_else(|| Failure::no_form(&placement.span, "#expr has no such operator"))?;
        let right = self.guarded_operand(op, right, &placement.span)?;
        // Beyond what `#expr` needs, bracket what its readers get wrong: `-2^2`, `2^3^2`,
        // `a < b < c`, `x round 2 * 100`.
        let left_is_unclear = match level {
            Level::LoosePower => is_surprising_base(&left),
            _ => level == Level::Comparison && left.level == level,
        };
        let right_is_unclear = op == Op::Round
            && (right.level == Level::Product
                || (right.level == Level::Sum && placement.kept.is_none()));
        if right_is_unclear && placement.kept.is_some() {
            self.guess();
        }
        let is_truth = level <= Level::Comparison;
        let is_noisy = !is_truth && op != Op::Round && (left.is_noisy || right.is_noisy);
        let may_be_negative_zero = match op {
            Op::Multiply | Op::Divide => left.may_be_negative_zero || right.may_be_negative_zero,
            _ => placement.kept.is_none() && matches!(op, Op::Round | Op::Remainder),
        };
        let (left_level, right_level) = (left.level, right.level);
        let left = left.bracketed_if(left_level < level || left_is_unclear);
        let right = right.bracketed_if(
            (right_level <= level && right_level < Level::Function) || right_is_unclear,
        );
        let text = join(&[&left.text, &placement.spell(spellings, false), &right.text]);
        self.bounded(
            Fragment {
                text,
                level,
                is_truth,
                is_noisy,
                may_be_negative_zero,
            },
            &placement.span,
        )
    }
}

/// Whether a power of this base looks as if it grouped otherwise than `#expr` groups it.
pub(super) fn is_surprising_base(base: &Fragment) -> bool {
    base.level == Level::LoosePower || base.starts_with_minus()
}
