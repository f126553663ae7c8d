//! Variables and functions defined in place, for both evaluating and inlining them.

use super::failure::{Failure, Result, Span};
use super::functions::{self, Function};
use super::syntax::tree::{Definition, Node};
use std::collections::HashMap;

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

/// A function sees its parameters, and the variables of the top level as they are when it is
/// called.
pub(super) struct Scope<'t, T> {
    globals: HashMap<&'t str, Binding<'t, T>>,
    calls: Vec<HashMap<&'t str, Binding<'t, T>>>,
    depth: usize,
    steps: usize,
}

impl<'t, T: Clone> Scope<'t, T> {
    pub(super) fn new() -> Self {
        Self {
            globals: HashMap::new(),
            calls: Vec::new(),
            depth: 0,
            steps: 0,
        }
    }

    pub(super) fn get(&self, name: &str) -> Option<Binding<'t, T>> {
        self.calls
            .last()
            .and_then(|locals| locals.get(name))
            .or_else(|| self.globals.get(name))
            .cloned()
    }

    /// Hands the binding back, as the value of the assignment.
    pub(super) fn set(&mut self, name: &'t str, binding: Binding<'t, T>) -> Binding<'t, T> {
        self.calls
            .last_mut()
            .unwrap_or(&mut self.globals)
            .insert(name, binding.clone());
        binding
    }

    pub(super) fn define(&mut self, definition: &'t Definition) -> Binding<'t, T> {
        self.set(
            &definition.name,
            Binding::Function(Callable::Defined(definition)),
        )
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
            None if functions::constant(name).is_none() => builtin(name)
                .map(Callable::Builtin)
                .ok_or_else(|| Failure::unknown_name(span, name)),
            _ => Err(Failure::invalid(
                span,
                format!("\"{name}\" is not a function"),
            )),
        }
    }

    pub(super) fn is_in_function(&self) -> bool {
        !self.calls.is_empty()
    }
}

/// A walk over a tree with variables and functions, within bounds on its depth and its steps.
pub(super) trait Walk<'t> {
    type Value: Clone;

    /// How deep the walk may go through trees and the calls between them. Must fit a 2 MB stack
    /// unoptimised.
    const MAX_DEPTH: usize;

    fn scope(&mut self) -> &mut Scope<'t, Self::Value>;

    /// Works out one node, using [`Self::binding`] or [`Self::operand`] for its children.
    fn visit(&mut self, node: &'t Node) -> Result<Binding<'t, Self::Value>>;

    fn binding(&mut self, node: &'t Node) -> Result<Binding<'t, Self::Value>> {
        let scope = self.scope();
        if scope.is_in_function() {
            // A long name or literal takes longer to read each time.
            scope.steps += 1 + node.span.len() / 100;
        }
        if scope.depth >= Self::MAX_DEPTH {
            return Err(Failure::invalid(
                &node.span,
                "the recursion is too deep, or never ends",
            ));
        }
        if scope.steps > MAX_STEPS {
            return Err(Failure::invalid(
                &node.span,
                format!("the functions need more than {MAX_STEPS} steps"),
            ));
        }
        scope.depth += 1;
        let binding = self.visit(node);
        self.scope().depth -= 1;
        binding
    }

    fn operand(&mut self, node: &'t Node) -> Result<Self::Value> {
        match self.binding(node)? {
            Binding::Value(value) => Ok(value),
            Binding::Function(_) => Err(Failure::invalid(
                &node.span,
                "expected a number, found a function",
            )),
        }
    }

    /// A loop, as iterator adapters would add their frames to every level of a recursion.
    fn operands(&mut self, nodes: &'t [Node]) -> Result<Vec<Self::Value>> {
        let mut values = Vec::with_capacity(nodes.len());
        for node in nodes {
            values.push(self.operand(node)?);
        }
        Ok(values)
    }

    /// The result of the last statement.
    fn block(&mut self, statements: &'t [Node]) -> Result<Binding<'t, Self::Value>> {
        let first = self.binding(&statements[0])?;
        statements[1..]
            .iter()
            .try_fold(first, |_, statement| self.binding(statement))
    }

    fn call_defined(
        &mut self,
        definition: &'t Definition,
        arguments: &'t [Node],
        span: &Span,
    ) -> Result<Binding<'t, Self::Value>> {
        let count = definition.parameters.len();
        functions::check_arity(&definition.name, count..=count, arguments.len(), span)?;
        let mut locals = HashMap::new();
        for (parameter, argument) in definition.parameters.iter().zip(arguments) {
            locals.insert(parameter.as_str(), self.binding(argument)?);
        }
        self.scope().calls.push(locals);
        let result = self.binding(&definition.body);
        self.scope().calls.pop();
        result
    }
}
