//! The `mathjs` dialect: statements, variables and literals, over the values of `value`.

mod access;
mod callbacks;
mod calls;
mod names;
mod operations;

pub use names::is_function;

use crate::dialect::builtins::{self};
use crate::dialect::failure::{Answer, Failure, Result, Span};
use crate::dialect::numeric::{self, shortest};
use crate::dialect::syntax::literal;
use crate::dialect::syntax::tree::{Definition, Kind, Node};
use crate::dialect::value::format::Style;
use crate::dialect::value::function::{Body, Closure, Function};
use crate::dialect::value::matrix::Matrix;
use crate::dialect::value::object::Object;
use crate::dialect::value::{self, Value, text, work};
use crate::dialect::{Evaluated, rich::Rich};
use names::Variables;
use std::rc::Rc;

/// For a text that somebody asked to have evaluated.
pub const MAX_STEPS: usize = 20_000_000;
/// Through trees and the calls between them. Must fit a 2 MB stack unoptimised.
const MAX_DEPTH: usize = 400;
const STEPS_PER_NODE: usize = 10;

pub struct Evaluator {
    variables: Variables,
    /// What `end` stands for, inside an index.
    end: Option<usize>,
    depth: usize,
    /// The tree is of a string that `evaluate` read.
    is_in_string: bool,
    /// Something on the way was no float, truth value or function, or a function set a variable.
    is_beyond_formulas: bool,
}

pub fn evaluate(tree: &Node, steps: usize) -> Result<Evaluated> {
    let mut evaluator = Evaluator::new(steps);
    let (last, shown) = evaluator.statements(tree)?;
    let display = displayed(&last).at(&tree.span)?;
    // A large matrix is slow to print, and the last value is usually among those shown.
    let result = |value: &Value| match value.is_alias_of(&last) {
        true => work::spend(display.len() / 8).map(|()| display.clone()),
        false => displayed(value),
    };
    let results = shown
        .iter()
        .map(result)
        .collect::<Answer<_>>()
        .at(&tree.span)?;
    Ok(Evaluated {
        results: Some(results),
        amount: amount(&last),
        is_beyond_formulas: evaluator.is_beyond_formulas,
        ..Evaluated::exact(display, last.kind())
    })
}

/// A bare number prints as in JavaScript, with an exponent only where it is very large or small.
fn displayed(value: &Value) -> Answer<String> {
    match value {
        Value::Number(number) => Ok(shortest(*number)),
        other => Style::USUAL.write(other),
    }
}

/// The real number that the value is, or was converted to; or else what it is instead.
pub fn amount(value: &Value) -> std::result::Result<f64, Rich> {
    match value {
        Value::Unit(quantity) if quantity.is_converted => {
            amount(&quantity.amount().ok().flatten().ok_or(Rich::Unit)?)
        }
        Value::Complex(z) if numeric::nearly_equal(z.re + z.im, z.re) => Ok(z.re),
        Value::Complex(_) => Err(Rich::Complex),
        Value::Unit(_) => Err(Rich::Unit),
        Value::Text(_) => Err(Rich::String),
        Value::Matrix(_) | Value::Index(_) => Err(Rich::Matrix),
        Value::Object(_) => Err(Rich::Object),
        Value::Function(_) => Err(Rich::Function),
        other => other.float().map_err(|_| Rich::Nothing),
    }
}

/// Gives a refusal its place in the text.
trait Locate<T> {
    fn at(self, span: &Span) -> Result<T>;
}

impl<T> Locate<T> for Answer<T> {
    fn at(self, span: &Span) -> Result<T> {
        self.map_err(|refusal| refusal.at(span))
    }
}

impl Evaluator {
    /// Ends any other evaluation on this thread, as they would share their count of steps.
    pub fn new(steps: usize) -> Self {
        value::begin(steps);
        Self {
            variables: Variables::default(),
            end: None,
            depth: 0,
            is_in_string: false,
            is_beyond_formulas: false,
        }
    }

    /// The value of a tree without any earlier variables, for a caller that is `depth` levels deep.
    pub fn value_alone(&mut self, node: &Node, depth: usize) -> Result<Value> {
        (self.variables, self.depth) = (Variables::default(), depth);
        self.value(node)
    }

    /// The value of the last statement, and those of all that no `;` hides.
    fn statements(&mut self, tree: &Node) -> Result<(Value, Vec<Value>)> {
        let Kind::Block(statements) = &tree.kind else {
            return self.value(tree).map(|value| (value.clone(), vec![value]));
        };
        let (mut last, mut shown) = (Value::Undefined, Vec::new());
        for statement in statements {
            last = self.value(&statement.node)?;
            shown.extend(statement.is_shown.then(|| last.clone()));
        }
        Ok((last, shown))
    }

    fn value(&mut self, node: &Node) -> Result<Value> {
        self.enter(&node.span)?;
        let value = self.visit(node);
        self.depth -= 1;
        self.is_beyond_formulas |= !matches!(
            value,
            Ok(Value::Number(_) | Value::Boolean(_) | Value::Function(_))
        );
        value
    }

    fn enter(&mut self, span: &Span) -> Result<()> {
        if self.depth >= MAX_DEPTH {
            return Err(Failure::invalid(
                span,
                "the recursion is too deep, or never ends",
            ));
        }
        // A long name or literal takes longer to read each time.
        work::spend(STEPS_PER_NODE + span.len() / 100).at(span)?;
        self.depth += 1;
        Ok(())
    }

    /// A loop, as iterator adapters would add their frames to every level of a recursion.
    fn values(&mut self, nodes: &[Node]) -> Result<Vec<Value>> {
        let mut values = Vec::with_capacity(nodes.len());
        for node in nodes {
            values.push(self.value(node)?);
        }
        Ok(values)
    }

    /// Each arm is one call, to keep small the frame that every level of a recursion has.
    fn visit(&mut self, node: &Node) -> Result<Value> {
        let span = &node.span;
        match &node.kind {
            Kind::Name(name) => self.look_up(name, span),
            Kind::Group(inner) => self.value(inner),
            Kind::Prefix(operator, operand) | Kind::Postfix(operand, operator) => {
                self.unary(operator, operand)
            }
            Kind::Run(first, links) if links[0].operator.op.is_comparison() => {
                self.chain(first, links)
            }
            Kind::Run(first, links) => self.run(first, links),
            Kind::Conditional(_, parts) => self.conditional(parts),
            Kind::Call(call) => self.call(call, span),
            Kind::Access(access) => self.access(access, span),
            Kind::Assign(name, value) => self.assign(name, value),
            Kind::AssignPart(parts) => self.assign_part(&parts[0], &parts[1]),
            Kind::Define(definition) => self.define(definition, span),
            Kind::Block(_) => self.statements(node).map(|(last, _)| last),
            Kind::Matrix(parts) | Kind::Range(parts) => self.matrix(node, parts),
            Kind::Object(properties) => self.object(properties, span),
            Kind::Number(_) | Kind::Text(_) | Kind::Placeholder | Kind::Raised(..) => literal(node),
        }
    }

    fn set(&mut self, name: &str, value: Value) {
        self.is_beyond_formulas |= !self.variables.locals.is_empty();
        self.variables.set(name, value);
    }

    fn assign(&mut self, name: &str, value: &Node) -> Result<Value> {
        let value = self.value(value)?;
        self.set(name, value.clone());
        Ok(value)
    }

    fn define(&mut self, definition: &Rc<Definition>, span: &Span) -> Result<Value> {
        let body = Body::Defined(Closure {
            definition: Rc::clone(definition),
            captured: self.variables.locals.clone(),
            is_from_string: self.is_in_string,
        });
        let function = Function::value(body).at(span)?;
        self.set(&definition.name, function.clone());
        Ok(function)
    }

    fn matrix(&mut self, node: &Node, parts: &[Node]) -> Result<Value> {
        let values = self.values(parts)?;
        match (&node.kind, &values[..]) {
            (Kind::Range(_), [start, end]) => builtins::steps(start, &1.into(), end, true),
            (Kind::Range(_), [start, step, end]) => builtins::steps(start, step, end, true),
            _ => Matrix::vector(values),
        }
        .at(&node.span)
    }

    fn object(&mut self, properties: &[(String, Node)], span: &Span) -> Result<Value> {
        let mut values = Vec::with_capacity(properties.len());
        for (name, node) in properties {
            values.push((name.as_str().into(), self.value(node)?));
        }
        Object::value(values).at(span)
    }
}

fn literal(node: &Node) -> Result<Value> {
    match &node.kind {
        Kind::Number(digits) => literal::value(digits).map(Value::Number).at(&node.span),
        Kind::Text(characters) => text::value(characters).at(&node.span),
        _ => Err(Failure::invalid(&node.span, "expected a number")),
    }
}
