//! Operators on any values. Most work on a matrix element by element.

use super::{elements, linear};
use crate::dialect::failure::Answer;
use crate::dialect::syntax::tree::Op;
use crate::dialect::value::Value;
use crate::dialect::value::matrix::broadcast;

/// The operator before the only operand, or between all of them.
pub(super) fn apply(op: Op, operands: &[Value]) -> Answer<Value> {
    match operands {
        [only] => unary(op, only),
        _ => operands[1..]
            .iter()
            .try_fold(operands[0].clone(), |left, right| binary(op, &left, right)),
    }
}

pub fn unary(op: Op, x: &Value) -> Answer<Value> {
    match op {
        Op::Transpose => linear::transposed(&broadcast(std::slice::from_ref(x), &|it| {
            elements::conjugate(&it[0])
        })?),
        _ => broadcast(std::slice::from_ref(x), &|it| elements::unary(op, &it[0])),
    }
}

pub fn binary(op: Op, a: &Value, b: &Value) -> Answer<Value> {
    match (op, a, b) {
        (Op::Nullish, ..) => Ok(if a.is_nothing() { b } else { a }.clone()),
        (Op::Multiply, Value::Matrix(a), Value::Matrix(b)) => linear::product(a, b),
        (Op::Divide, _, Value::Matrix(divisor)) => {
            binary(Op::Multiply, a, &linear::inverse(divisor)?)
        }
        (Op::Power, _, Value::Matrix(_)) => b.unexpected("a number as the exponent of \"^\""),
        (Op::Power, Value::Matrix(base), _) => linear::power(base, b),
        _ => broadcast(&[a.clone(), b.clone()], &|it| {
            elements::binary(op.on_scalars(), &it[0], &it[1])
        }),
    }
}
