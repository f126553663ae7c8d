//! Calling functions: built in, defined in place, or chosen by the types of their arguments.

use super::{Evaluator, Locate};
use crate::dialect::builtins;
use crate::dialect::failure::{Answer, Failure, Refusal, Result, Span, refuse};
use crate::dialect::functions::check_arity;
use crate::dialect::syntax::tree::{Call, Op};
use crate::dialect::value::function::{Body, Closure, Function, Locals, Signature};
use crate::dialect::value::{Value, fraction, numeral, text, work};
use crate::dialect::word_list::lists;

const TYPES: &str = "any number boolean string Complex BigNumber Fraction Unit Matrix DenseMatrix \
    Array Object Index function Function null undefined";

impl Evaluator {
    pub(super) fn call(&mut self, call: &Call, span: &Span) -> Result<Value> {
        let function = self.callee(call)?;
        if self.variables.get(&call.name).is_none() {
            match (
                call.name.as_str(),
                &call.arguments[..],
                lazy_operator(&call.name),
            ) {
                (_, [left, right], Some(op)) => {
                    let left = self.value(left)?;
                    return self.lazily(op, &left, right, false, span);
                }
                ("map" | "filter" | "forEach", [matrix, formula], _) => {
                    return self.call_with_formula(&call.name, matrix, formula, span);
                }
                _ => {}
            }
        }
        let arguments = self.values(&call.arguments)?;
        self.apply(&function, &arguments, span)
    }

    fn callee(&self, call: &Call) -> Result<Value> {
        match self.look_up(&call.name, &call.name_span)? {
            function @ Value::Function(_) => Ok(function),
            _ => Err(Failure::invalid(
                &call.name_span,
                format!("\"{}\" is not a function", call.name),
            )),
        }
    }

    pub(super) fn apply(
        &mut self,
        function: &Value,
        arguments: &[Value],
        span: &Span,
    ) -> Result<Value> {
        let Value::Function(function) = function else {
            return function.unexpected("a function").at(span);
        };
        match &function.body {
            Body::Defined(closure) => self.apply_defined(closure, arguments, span),
            Body::Builtin(name) => self.apply_builtin(name, arguments, span),
            Body::Typed(signatures) => self.apply_typed(signatures, arguments, span),
        }
    }

    pub(super) fn apply_builtin(
        &mut self,
        name: &str,
        arguments: &[Value],
        span: &Span,
    ) -> Result<Value> {
        self.enter(span)?;
        let result = match builtins::find(name) {
            Some(builtin) => builtin.call(arguments),
            None => self.with_callback(name, arguments, span),
        };
        self.depth -= 1;
        result.at(span)
    }

    fn apply_typed(
        &mut self,
        signatures: &[Signature],
        arguments: &[Value],
        span: &Span,
    ) -> Result<Value> {
        let (function, arguments) = choose(signatures, arguments).at(span)?;
        self.enter(span)?;
        let result = self.apply(function, &arguments, span);
        self.depth -= 1;
        result
    }

    fn apply_defined(
        &mut self,
        closure: &Closure,
        arguments: &[Value],
        span: &Span,
    ) -> Result<Value> {
        let locals = bound(closure, arguments).at(span)?;
        let outer = std::mem::replace(&mut self.variables.locals, locals);
        let result = self.value(&closure.definition.body);
        self.variables.locals = outer;
        // A place in a string that `evaluate` read is none in the text.
        result.map_err(|failure| match closure.is_from_string {
            true => Failure {
                span: span.clone(),
                ..failure
            },
            false => failure,
        })
    }
}

fn bound(closure: &Closure, arguments: &[Value]) -> Answer<Locals> {
    let Closure {
        definition,
        captured,
        ..
    } = closure;
    let count = definition.parameters.len();
    check_arity(&definition.name, count..=count, arguments.len())?;
    work::spend(captured.len() + count)?;
    let own = definition
        .parameters
        .iter()
        .cloned()
        .zip(arguments.iter().cloned());
    Ok(captured.iter().cloned().chain(own).collect())
}

fn lazy_operator(function: &str) -> Option<Op> {
    Some(match function {
        "and" => Op::And,
        "or" => Op::Or,
        "bitAnd" => Op::BitAnd,
        "bitOr" => Op::BitOr,
        "nullish" => Op::Nullish,
        _ => return None,
    })
}

/// From an object whose names are lists of types, such as `"number, string | boolean"`.
pub fn typed(table: &Value) -> Answer<Value> {
    let Value::Object(table) = table else {
        return table.unexpected("an object of functions");
    };
    let mut signatures = Vec::new();
    for (written, function) in &table.properties {
        work::spend(written.len())?;
        let choices = |parameter: &str| {
            parameter
                .split('|')
                .map(|it| it.trim().to_owned())
                .collect()
        };
        let types: Vec<Vec<_>> = written.split_terminator(',').map(choices).collect();
        if let Some(unknown) = types.iter().flatten().find(|name| !lists(TYPES, name)) {
            return refuse!("unknown type {}", text::excerpt(unknown));
        }
        if !matches!(function, Value::Function(_)) {
            return function.unexpected("a function");
        }
        signatures.push(Signature {
            types,
            function: function.clone(),
        });
    }
    Function::value(Body::Typed(signatures))
}

/// The argument as one of this type, and how far-fetched that is.
fn fitted(argument: &Value, wanted: &str) -> Option<(usize, Value)> {
    let own = argument.type_name();
    let converted = match (wanted, own) {
        _ if wanted.eq_ignore_ascii_case(own) => return Some((0, argument.clone())),
        ("Matrix" | "Array", "DenseMatrix") => return Some((0, argument.clone())),
        ("any", _) => return Some((1, argument.clone())),
        ("number", "boolean" | "string") => {
            return Some((2, Value::Number(argument.float().ok()?)));
        }
        ("BigNumber", "number" | "boolean" | "string") => {
            numeral::as_big(argument).map(Value::from)
        }
        ("Fraction", "number" | "boolean" | "string") => {
            numeral::as_fraction(argument).and_then(fraction::value)
        }
        ("Complex", _) => numeral::as_complex(argument).map(Value::Complex),
        _ => return None,
    };
    Some((3, converted.ok()?))
}

/// The function that fits best, and the arguments as it takes them.
fn choose<'s>(signatures: &'s [Signature], arguments: &[Value]) -> Answer<(&'s Value, Vec<Value>)> {
    work::spend(
        signatures
            .iter()
            .flat_map(|it| &it.types)
            .map(Vec::len)
            .sum(),
    )?;
    let fit = |signature: &'s Signature| {
        let best = |(choices, argument): (&Vec<String>, _)| {
            choices
                .iter()
                .filter_map(|wanted| fitted(argument, wanted))
                .min_by_key(|fit| fit.0)
        };
        let (costs, values): (Vec<_>, _) = signature
            .types
            .iter()
            .zip(arguments)
            .map(best)
            .collect::<Option<_>>()?;
        Some((costs.iter().sum::<usize>(), &signature.function, values))
    };
    let candidates = signatures
        .iter()
        .filter(|it| it.types.len() == arguments.len());
    let (_, function, values) = candidates
        .filter_map(fit)
        .min_by_key(|fit| fit.0)
        .ok_or_else(|| {
            let given: Vec<_> = arguments.iter().map(Value::type_name).collect();
            Refusal::Described(format!(
                "the function has no signature for ({})",
                given.join(", ")
            ))
        })?;
    Ok((function, values))
}
