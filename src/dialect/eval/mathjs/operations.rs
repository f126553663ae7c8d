//! Operators, and the order in which their operands are evaluated, if at all.

use super::{Evaluator, Locate};
use crate::dialect::builtins::operators;
use crate::dialect::failure::{Answer, Result, Span};
use crate::dialect::numeric::{self};
use crate::dialect::syntax::tree::{Link, Node, Op, Operator};
use crate::dialect::value::Value;

impl Evaluator {
    pub(super) fn unary(&mut self, operator: &Operator, operand: &Node) -> Result<Value> {
        operators::unary(operator.op, &self.value(operand)?).at(&operator.span)
    }

    pub(super) fn run(&mut self, first: &Node, links: &[Link]) -> Result<Value> {
        let mut left = self.value(first)?;
        for link in links {
            let is_share = link.relative_percentage().is_some();
            let span = if link.is_implicit() {
                &link.operand.span
            } else {
                &link.operator.span
            };
            left = self.lazily(link.operator.op, &left, &link.operand, is_share, span)?;
        }
        Ok(left)
    }

    /// Evaluates the right operand only if the left one leaves the result open.
    pub(super) fn lazily(
        &mut self,
        op: Op,
        left: &Value,
        right: &Node,
        is_share: bool,
        span: &Span,
    ) -> Result<Value> {
        match settled(op, left) {
            Ok(None) => combined(op, left, self.value(right)?, is_share),
            settled => settled.map(|result| result.unwrap_or(Value::Undefined)),
        }
        .at(span)
    }

    /// In a chain of comparisons each operand meets the next, until one fails.
    pub(super) fn chain(&mut self, first: &Node, links: &[Link]) -> Result<Value> {
        let mut left = self.value(first)?;
        for link in links {
            let right = self.value(&link.operand)?;
            let result =
                operators::binary(link.operator.op, &left, &right).at(&link.operator.span)?;
            if links.len() == 1 || matches!(result, Value::Boolean(false)) {
                return Ok(result);
            }
            left = right;
        }
        Ok(Value::Boolean(true))
    }

    pub(super) fn conditional(
        &mut self,
        [condition, then, otherwise]: &[Node; 3],
    ) -> Result<Value> {
        let holds = self.value(condition)?.holds().at(&condition.span)?;
        self.value(if holds { then } else { otherwise })
    }
}

/// The result, where the left operand alone decides it.
fn settled(op: Op, left: &Value) -> Answer<Option<Value>> {
    Ok(match (op, left) {
        (Op::Nullish, _) => (!left.is_nothing()).then(|| left.clone()),
        (_, Value::Matrix(_)) => None,
        (Op::And | Op::Or, _) => {
            // This also refuses what cannot be combined with a truth value.
            let truth = operators::binary(op, left, &Value::Boolean(op == Op::And))?.holds()?;
            (truth == (op == Op::Or)).then_some(Value::Boolean(truth))
        }
        // To JavaScript these are NaN, which settles both operators.
        (Op::BitAnd | Op::BitOr, Value::Complex(_) | Value::Unit(_) | Value::Text(_))
            if left.float().is_err() =>
        {
            Some(Value::Number(f64::NAN))
        }
        (_, Value::Number(_) | Value::Boolean(_)) => {
            numeric::settled(op, left.float()?, matches!(left, Value::Boolean(_)))
                .map(Value::Number)
        }
        _ => None,
    })
}

fn combined(op: Op, left: &Value, mut right: Value, is_share: bool) -> Answer<Value> {
    if is_share {
        right = operators::binary(Op::Multiply, left, &right)?;
    }
    operators::binary(op, left, &right)
}
