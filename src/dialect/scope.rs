//! Variables and functions defined in place, for both evaluating and inlining them.

use super::failure::{Failure, Result, Span};
use super::functions::{self, Function};
use super::syntax::tree::Definition;
use std::collections::HashMap;

/// How deep a walk may go through trees and the calls between them. Fits a 2 MB stack unoptimised.
const MAX_DEPTH: usize = 600;
/// Steps inside defined functions. Outside them each node is visited once, which needs no bound.
const MAX_STEPS: usize = 500_000;

#[derive(Clone, Copy)]
pub(super) enum Callable<'t> {
    Builtin(&'static Function),
    Defined(&'t Definition),
}

#[derive(Clone)]
pub(super) enum Binding<'t, T> {
    Value(T),
    Function(Callable<'t>),
}

impl<T> Binding<'_, T> {
    pub(super) fn into_value(self, span: &Span) -> Result<T> {
        match self {
            Self::Value(value) => Ok(value),
            Self::Function(_) => Err(Failure::invalid(span, "expected a number, found a function")),
        }
    }
}

/// A function sees its parameters, and the variables of the top level as they are when it is called.
pub(super) struct Scope<'t, T> {
    globals: HashMap<&'t str, Binding<'t, T>>,
    calls: Vec<HashMap<&'t str, Binding<'t, T>>>,
    depth: usize,
    steps: usize,
}

impl<'t, T: Clone> Scope<'t, T> {
    pub(super) fn new() -> Self {
        Self { globals: HashMap::new(), calls: Vec::new(), depth: 0, steps: 0 }
    }

    pub(super) fn get(&self, name: &str) -> Option<Binding<'t, T>> {
        self.calls.last().and_then(|locals| locals.get(name)).or_else(|| self.globals.get(name)).cloned()
    }

    /// Hands the binding back, as the value of the assignment.
    pub(super) fn set(&mut self, name: &'t str, binding: Binding<'t, T>) -> Binding<'t, T> {
        self.calls.last_mut().unwrap_or(&mut self.globals).insert(name, binding.clone());
        binding
    }

    pub(super) fn define(&mut self, definition: &'t Definition) -> Binding<'t, T> {
        self.set(&definition.name, Binding::Function(Callable::Defined(definition)))
    }

    /// The function called `name`: a defined one, or else the one that `builtin` finds.
    pub(super) fn callable(
        &self,
        name: &str,
        builtin: fn(&str) -> Option<&'static Function>,
        span: &Span,
    ) -> Result<Callable<'t>> {
        match self.get(name) {
            Some(Binding::Function(callable)) => Ok(callable),
            None if functions::constant(name).is_none() => {
                builtin(name).map(Callable::Builtin).ok_or_else(|| Failure::unknown_name(span, name))
            }
            _ => Err(Failure::invalid(span, format!("\"{name}\" is not a function"))),
        }
    }

    pub(super) fn is_in_function(&self) -> bool {
        !self.calls.is_empty()
    }

    pub(super) fn begin_call(
        &mut self,
        definition: &'t Definition,
        arguments: Vec<Binding<'t, T>>,
        span: &Span,
    ) -> Result<()> {
        let count = definition.parameters.len();
        functions::check_arity(&definition.name, count..=count, arguments.len(), span)?;
        self.calls.push(definition.parameters.iter().map(String::as_str).zip(arguments).collect());
        Ok(())
    }

    pub(super) fn end_call(&mut self) {
        self.calls.pop();
    }

    /// Counts a step into a node, which [`Self::ascend`] must follow if this succeeds.
    pub(super) fn descend(&mut self, span: &Span) -> Result<()> {
        if self.is_in_function() {
            // A long name or literal takes longer to read each time.
            self.steps += 1 + span.len() / 100;
        }
        if self.depth >= MAX_DEPTH {
            return Err(Failure::invalid(span, "the recursion is too deep, or never ends"));
        }
        if self.steps > MAX_STEPS {
            return Err(Failure::invalid(span, format!("the functions need more than {MAX_STEPS} steps")));
        }
        self.depth += 1;
        Ok(())
    }

    pub(super) fn ascend(&mut self) {
        self.depth -= 1;
    }
}
