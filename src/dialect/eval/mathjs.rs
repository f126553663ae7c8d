//! The `mathjs` dialect: floats, truth values and angles, with variables and functions.

use super::shortest;
use crate::dialect::failure::{Failure, Refusal, Result, Span};
use crate::dialect::functions::{self, Form, Function};
use crate::dialect::rich::Rich;
use crate::dialect::scope::{Binding, Callable, Scope, Walk};
use crate::dialect::syntax::literal;
use crate::dialect::syntax::tree::{Call, Kind, Link, Node, Op};
use crate::dialect::{Outcome, numeric};

const UNIT: Refusal = Refusal::Rich(Rich::Unit);

/// A kind of value that is now only named as [`Rich`] would become a variant here.
#[derive(Clone, Copy)]
enum Value {
    Number(f64),
    Boolean(bool),
    Angle(f64, AngleUnit),
}

#[derive(Clone, Copy, PartialEq)]
struct AngleUnit {
    name: &'static str,
    radians: f64,
}

const ANGLE_UNITS: [AngleUnit; 2] = [
    AngleUnit {
        name: "deg",
        radians: std::f64::consts::PI / 180.0,
    },
    AngleUnit {
        name: "rad",
        radians: 1.0,
    },
];

pub fn evaluate(tree: &Node) -> Result<Outcome> {
    Ok(
        match (Evaluator {
            scope: Scope::new(),
        })
        .binding(tree)?
        {
            Binding::Value(Value::Number(number)) => Outcome::exact(shortest(number), "number"),
            Binding::Value(Value::Boolean(truth)) => Outcome::exact(truth.to_string(), "boolean"),
            Binding::Value(Value::Angle(size, unit)) => {
                Outcome::exact(format!("{} {}", shortest(size), unit.name), "angle")
            }
            Binding::Function(Callable::Builtin(function)) => {
                Outcome::exact(function.name().to_owned(), "function")
            }
            Binding::Function(Callable::Defined(definition)) => Outcome::exact(
                format!("{}({})", definition.name, definition.parameters.join(", ")),
                "function",
            ),
        },
    )
}

impl Value {
    fn number(self) -> std::result::Result<f64, Refusal> {
        match self {
            Self::Number(number) => Ok(number),
            Self::Boolean(truth) => Ok(u8::from(truth).into()),
            Self::Angle(..) => Err(UNIT),
        }
    }

    fn is_true(self) -> bool {
        match self {
            Self::Boolean(truth) => truth,
            Self::Number(number) | Self::Angle(number, _) => numeric::is_true(number),
        }
    }

    fn result_of(op: Op, number: f64) -> Self {
        let gives_truth = op.is_comparison() || matches!(op, Op::And | Op::Or | Op::Xor | Op::Not);
        if gives_truth {
            Self::Boolean(number != 0.0)
        } else {
            Self::Number(number)
        }
    }

    fn unary(self, op: Op) -> std::result::Result<Self, Refusal> {
        match (self, op) {
            (Self::Angle(size, unit), Op::Plus | Op::Negate) => {
                Ok(Self::Angle(numeric::unary(op, size)?, unit))
            }
            _ => Ok(Self::result_of(op, numeric::unary(op, self.number()?)?)),
        }
    }

    fn binary(self, op: Op, right: Self) -> std::result::Result<Self, Refusal> {
        match (self, right) {
            (Self::Angle(a, unit), Self::Angle(b, other)) => {
                let result = numeric::binary(op, a, b * (other.radians / unit.radians))?;
                match op {
                    Op::Add | Op::Subtract => Ok(Self::Angle(result, unit)),
                    _ if op == Op::Divide || op.is_comparison() => Ok(Self::result_of(op, result)),
                    _ => Err(UNIT),
                }
            }
            (Self::Angle(size, unit), factor) | (factor, Self::Angle(size, unit))
                if op == Op::Multiply =>
            {
                Ok(Self::Angle(size * factor.number()?, unit))
            }
            (Self::Angle(size, unit), divisor) if op == Op::Divide => {
                Ok(Self::Angle(size / divisor.number()?, unit))
            }
            _ => Ok(Self::result_of(
                op,
                numeric::binary(op, self.number()?, right.number()?)?,
            )),
        }
    }
}

fn apply(function: &Function, arguments: &[Value]) -> std::result::Result<Value, Refusal> {
    let numbers = arguments.iter().map(|argument| match argument {
        Value::Angle(size, unit) if function.takes_angle() => Ok(size * unit.radians),
        other => other.number(),
    });
    let result = (function.compute)(&numbers.collect::<std::result::Result<Vec<_>, _>>()?)?;
    Ok(match function.form {
        Form::Operator(op) => Value::result_of(op, result),
        _ if function.name() == "boolean" => Value::Boolean(result != 0.0),
        // These hand back one of their arguments, which may be a truth value.
        _ if matches!(function.name(), "max" | "min") => {
            let winner = arguments
                .iter()
                .find(|argument| argument.number().is_ok_and(|number| number == result));
            winner.copied().unwrap_or(Value::Number(result))
        }
        _ => Value::Number(result),
    })
}

struct Evaluator<'t> {
    scope: Scope<'t, Value>,
}

impl<'t> Walk<'t> for Evaluator<'t> {
    type Value = Value;

    const MAX_DEPTH: usize = 400;

    fn scope(&mut self) -> &mut Scope<'t, Value> {
        &mut self.scope
    }

    fn visit(&mut self, node: &'t Node) -> Result<Binding<'t, Value>> {
        let value = match &node.kind {
            Kind::Number(text) => {
                Value::Number(literal::value(text).map_err(|refusal| refusal.at(&node.span))?)
            }
            Kind::Prefix(operator, operand) | Kind::Postfix(operand, operator) => self
                .operand(operand)?
                .unary(operator.op)
                .map_err(|refusal| refusal.at(&operator.span))?,
            Kind::Run(first, links) => self.run(first, links)?,
            Kind::Name(name) => return self.look_up(name, &node.span),
            Kind::Group(inner) => return self.binding(inner),
            Kind::Call(call) => return self.call(call, &node.span),
            Kind::Conditional(_, parts) => {
                let [condition, then, otherwise] = &**parts;
                let taken = if self.operand(condition)?.is_true() {
                    then
                } else {
                    otherwise
                };
                return self.binding(taken);
            }
            Kind::Assign(name, value) => {
                let binding = self.binding(value)?;
                return Ok(self.scope.set(name, binding));
            }
            Kind::Define(definition) => return Ok(self.scope.define(definition)),
            Kind::Block(statements) => return self.block(statements),
            Kind::Rich(kind) => return Err(Failure::rich(&node.span, *kind)),
            Kind::Placeholder => return Err(Failure::invalid(&node.span, "expected a number")),
        };
        Ok(Binding::Value(value))
    }
}

impl<'t> Evaluator<'t> {
    fn run(&mut self, first: &'t Node, links: &'t [Link]) -> Result<Value> {
        let mut left = self.operand(first)?;
        let mut result = left;
        for link in links {
            let op = link.operator.op;
            if matches!((op, left.is_true()), (Op::And, false) | (Op::Or, true)) {
                return Ok(Value::Boolean(left.is_true()));
            }
            let is_truth = matches!(left, Value::Boolean(_));
            if let Some(settled) = left
                .number()
                .ok()
                .and_then(|left| numeric::settled(op, left, is_truth))
            {
                (left, result) = (Value::Number(settled), Value::Number(settled));
                continue;
            }
            let here = |refusal: Refusal| refusal.at(&link.operator.span);
            let mut right = self.operand(&link.operand)?;
            if link.relative_percentage().is_some() {
                right = left.binary(Op::Multiply, right).map_err(here)?;
            }
            result = left.binary(op, right).map_err(here)?;
            // In a chain of comparisons each operand meets the next, until one fails.
            if op.is_comparison() && !result.is_true() {
                break;
            }
            left = if op.is_comparison() { right } else { result };
        }
        Ok(result)
    }

    fn look_up(&self, name: &str, span: &Span) -> Result<Binding<'t, Value>> {
        let constant = || match name {
            "true" | "false" => Some(Value::Boolean(name == "true")),
            "Infinity" => Some(Value::Number(f64::INFINITY)),
            "NaN" => Some(Value::Number(f64::NAN)),
            _ => match ANGLE_UNITS.into_iter().find(|unit| unit.name == name) {
                Some(unit) => Some(Value::Angle(1.0, unit)),
                None => functions::constant(name).map(|(value, _)| Value::Number(value)),
            },
        };
        let builtin =
            || functions::find(name).map(|function| Binding::Function(Callable::Builtin(function)));
        let found = self
            .scope
            .get(name)
            .or_else(|| constant().map(Binding::Value))
            .or_else(builtin);
        found.ok_or_else(|| Failure::unknown_name(span, name))
    }

    fn call(&mut self, call: &'t Call, span: &Span) -> Result<Binding<'t, Value>> {
        match self
            .scope
            .callable(&call.name, functions::find, &call.name_span)?
        {
            Callable::Builtin(function) => {
                let arguments = self.operands(&call.arguments)?;
                function.check_arity(arguments.len(), span)?;
                apply(function, &arguments)
                    .map(Binding::Value)
                    .map_err(|refusal| refusal.at(span))
            }
            Callable::Defined(definition) => self.call_defined(definition, &call.arguments, span),
        }
    }
}
