//! What a name stands for: a variable, a constant, a function or a unit, in this order.

use super::{Evaluator, Locate};
use crate::dialect::failure::{Failure, Result, Span};
use crate::dialect::value::complex::Complex;
use crate::dialect::value::function::{Body, Function, Locals};
use crate::dialect::value::{Value, unit, work};
use crate::dialect::word_list::lists;
use crate::dialect::{builtins, functions};
use std::collections::HashMap;
use std::rc::Rc;

/// The functions of `callbacks.rs`.
const CALLING_BACK: &str = "map filter forEach sort evaluate typed";
const SYMBOLIC: &str = "simplify simplifyConstant simplifyCore derivative rationalize resolve \
    symbolicEqual leafCount parse compile";
const LEFT_OUT: &str = "createUnit bigint sparse random randomInt pickRandom eigs expm sqrtm pinv \
    lup qr slu schur lyap sylvester lsolve usolve fft ifft solveODE polynomialRoot nthRoots zeta \
    rotate rotationMatrix intersect bellNumbers bernoulli stirlingS2 multinomial mapSlices \
    partitionSelect matrixFromFunction setCartesian setPowerset setMultiplicity help config";
const STEPS_PER_SEARCH: usize = 20;

#[derive(Default)]
pub struct Variables {
    pub globals: HashMap<Rc<str>, Value>,
    /// Of the call that is running. A later one hides an earlier one of its name.
    pub locals: Locals,
}

impl Variables {
    pub fn get(&self, name: &str) -> Option<&Value> {
        let local = self.locals.iter().rfind(|(local, _)| &**local == name);
        local
            .map(|(_, value)| value)
            .or_else(|| self.globals.get(name))
    }

    /// Inside a function, too, any name but a parameter's is global.
    pub fn set(&mut self, name: &str, value: Value) {
        match self.locals.iter_mut().rfind(|(local, _)| &**local == name) {
            Some((_, local)) => *local = value,
            None => drop(self.globals.insert(name.into(), value)),
        }
    }

    pub fn count(&self) -> usize {
        self.globals.len() + self.locals.len()
    }

    /// After `b = a`, a change to a part of `b` shows in `a` too.
    pub fn replace_aliases(&mut self, old: &Value, new: &Value) {
        let locals = self.locals.iter_mut().map(|(_, value)| value);
        for value in self
            .globals
            .values_mut()
            .chain(locals)
            .filter(|it| it.is_alias_of(old))
        {
            *value = new.clone();
        }
    }
}

fn constant(name: &str) -> Option<Value> {
    Some(match name {
        "true" | "false" => Value::Boolean(name == "true"),
        "Infinity" => Value::Number(f64::INFINITY),
        "NaN" => Value::Number(f64::NAN),
        "i" => Value::Complex(Complex::I),
        "null" => Value::Null,
        "undefined" => Value::Undefined,
        _ => Value::Number(functions::constant(name)?.0),
    })
}

pub fn is_function(name: &str) -> bool {
    lists(CALLING_BACK, name) || builtins::find(name).is_some()
}

impl Evaluator {
    pub(super) fn find(&self, name: &str, span: &Span) -> Result<Option<Value>> {
        work::spend(self.variables.locals.len() / 8).at(span)?;
        if let Some(value) = self.variables.get(name) {
            return Ok(Some(value.clone()));
        }
        work::spend(STEPS_PER_SEARCH).at(span)?;
        match constant(name) {
            None if name == "end" => Ok(self.end.map(Value::from)),
            None if is_function(name) => Function::value(Body::Builtin(name.into()))
                .map(Some)
                .at(span),
            None => unit::named(name).at(span),
            constant => Ok(constant),
        }
    }

    pub(super) fn look_up(&self, name: &str, span: &Span) -> Result<Value> {
        self.find(name, span)?.ok_or_else(|| {
            let message = match name {
                "end" => "\"end\" has a value only inside an index".to_owned(),
                _ if lists(SYMBOLIC, name) => {
                    format!("{name} is not supported: exprlint does no symbolic algebra")
                }
                _ if lists(LEFT_OUT, name) => {
                    format!("the function {name} of math.js is not supported")
                }
                _ => format!("unknown name \"{name}\""),
            };
            Failure::invalid(span, message)
        })
    }
}
