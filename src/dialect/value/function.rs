//! Functions as values.

use super::{Bulk, Value};
use crate::dialect::failure::Answer;
use crate::dialect::syntax::tree::Definition;
use std::rc::Rc;

/// The parameters of a call, and of the calls within which its function was defined.
pub type Locals = Vec<(Rc<str>, Value)>;

pub struct Function {
    pub body: Body,
    pub(super) bulk: Bulk,
}

pub enum Body {
    Builtin(String),
    Defined(Closure),
    /// What `typed` makes: the functions to choose from by the types of the arguments.
    Typed(Vec<Signature>),
}

pub struct Closure {
    pub definition: Rc<Definition>,
    pub captured: Locals,
    /// Was defined in a string that `evaluate` read.
    pub is_from_string: bool,
}

pub struct Signature {
    /// For each parameter, the names of the types that it takes.
    pub types: Vec<Vec<String>>,
    pub function: Value,
}

impl Function {
    pub fn value(body: Body) -> Answer<Value> {
        let bulk = match &body {
            Body::Builtin(_) => Bulk::default(),
            Body::Defined(closure) => Bulk::of(closure.captured.iter().map(|(_, value)| value), 1)?,
            Body::Typed(signatures) => Bulk::of(signatures.iter().map(|it| &it.function), 1)?,
        };
        Ok(Value::Function(Rc::new(Self { body, bulk })))
    }

    pub fn heading(&self) -> String {
        match &self.body {
            Body::Defined(Closure { definition, .. }) => {
                format!("{}({})", definition.name, definition.parameters.join(", "))
            }
            _ => "function".to_owned(),
        }
    }
}
