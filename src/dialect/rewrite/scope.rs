//! Variables and functions defined in place, which the writer inlines.

use super::term::{Callable, Term};
use crate::dialect::syntax::tree::Definition;
use std::collections::HashMap;

/// A function sees its parameters, and the variables of the top level as they are when it is
/// called.
#[derive(Default)]
pub(super) struct Scope<'t> {
    globals: HashMap<&'t str, Term<'t>>,
    /// The parameters of each call that is being inlined.
    pub calls: Vec<HashMap<&'t str, Term<'t>>>,
}

impl<'t> Scope<'t> {
    pub(super) fn get(&self, name: &str) -> Option<Term<'t>> {
        self.calls
            .last()
            .and_then(|locals| locals.get(name))
            .or_else(|| self.globals.get(name))
            .cloned()
    }

    /// Hands the term back, as the value of the assignment.
    pub(super) fn set(&mut self, name: &'t str, term: Term<'t>) -> Term<'t> {
        self.calls
            .last_mut()
            .unwrap_or(&mut self.globals)
            .insert(name, term.clone());
        term
    }

    pub(super) fn define(&mut self, definition: &'t Definition) -> Term<'t> {
        self.set(
            &definition.name,
            Term::Function(Callable::Defined(definition)),
        )
    }

    pub(super) fn is_in_function(&self) -> bool {
        !self.calls.is_empty()
    }
}
