//! The built-in functions that evaluate something themselves.

use super::names::Variables;
use super::{Evaluator, Locate, calls};
use crate::dialect::builtins::{self, compare_naturally, sorted};
use crate::dialect::failure::{Answer, Failure, Refusal, Result, Span, refuse};
use crate::dialect::functions::{MANY, check_arity};
use crate::dialect::syntax::tree::{Kind, Node};
use crate::dialect::syntax::{self, Grammar};
use crate::dialect::value::function::{Body, Closure};
use crate::dialect::value::matrix::{Matrix, broadcast, each_place};
use crate::dialect::value::{Value, work};
use std::cmp::Ordering;

/// Reading a string takes a stack of its own, on top of the evaluation's.
const MAX_DEPTH_TO_READ: usize = 60;
const STEPS_PER_BYTE_READ: usize = 100;
/// What a function that calls others counts as, since its frames are large.
const LEVELS_PER_CALLBACK: usize = 4;

/// Is given the corresponding elements of the matrices, and their place.
type Visitor<'f> = dyn FnMut(&mut Evaluator, &[Value], &[usize]) -> Answer<Value> + 'f;

impl Evaluator {
    pub(super) fn with_callback(
        &mut self,
        name: &str,
        arguments: &[Value],
        span: &Span,
    ) -> Answer<Value> {
        let arity = match name {
            "map" => 2..=MANY,
            "filter" | "forEach" => 2..=2,
            _ => 1..=2,
        };
        check_arity(name, arity, arguments.len())?;
        let (others, last) = (
            &arguments[..arguments.len() - 1],
            &arguments[arguments.len() - 1],
        );
        self.depth += LEVELS_PER_CALLBACK;
        let result = match name {
            "typed" => calls::typed(last),
            "evaluate" => self.evaluate_strings(&arguments[0], arguments.get(1)),
            "sort" => self.sort(&arguments[0], arguments.get(1), span),
            _ => self.visit_elements(name, others, &mut |evaluator, elements, place| {
                let arguments = callback_arguments(last, elements, place, others)?;
                Ok(evaluator.apply(last, &arguments, span)?)
            }),
        };
        self.depth -= LEVELS_PER_CALLBACK;
        result
    }

    /// In `filter(A, x > 0)` the first name that stands for nothing is each element in turn.
    pub(super) fn call_with_formula(
        &mut self,
        name: &str,
        matrix: &Node,
        formula: &Node,
        span: &Span,
    ) -> Result<Value> {
        let matrix = self.value(matrix)?;
        let is_function = matches!(formula.kind, Kind::Name(_) | Kind::Define(_));
        let parameter = if is_function {
            None
        } else {
            self.free_name(formula)?
        };
        let Some(parameter) = parameter else {
            let callback = self.value(formula)?;
            return self.apply_builtin(name, &[matrix, callback], span);
        };
        self.depth += LEVELS_PER_CALLBACK;
        let result = self.visit_elements(name, &[matrix], &mut |evaluator, elements, _| {
            evaluator
                .variables
                .locals
                .push((parameter.into(), elements[0].clone()));
            let result = evaluator.value(formula);
            evaluator.variables.locals.pop();
            Ok(result?)
        });
        self.depth -= LEVELS_PER_CALLBACK;
        result.at(span)
    }

    /// A unit's name counts too, so that `b` or `t` can be the element.
    fn free_name<'n>(&self, formula: &'n Node) -> Result<Option<&'n str>> {
        let mut unit = None;
        for node in formula.descendants() {
            let Kind::Name(name) = &node.kind else {
                continue;
            };
            match self.find(name, &node.span)? {
                None => return Ok(Some(name)),
                Some(Value::Unit(it))
                    if it.base.is_none() && self.variables.get(name).is_none() =>
                {
                    unit = unit.or(Some(name.as_str()))
                }
                _ => {}
            }
        }
        Ok(unit)
    }

    /// `map`, `filter` or `forEach`.
    fn visit_elements(
        &mut self,
        name: &str,
        values: &[Value],
        visitor: &mut Visitor,
    ) -> Answer<Value> {
        values.iter().try_for_each(|it| it.as_matrix().map(drop))?;
        let matrices: Vec<_> = values.iter().flat_map(Value::as_matrix).collect();
        let common = broadcast(values, &|_| Ok(Value::Null))?;
        let shape = &common.as_matrix()?.shape;
        if name == "filter" && shape.len() > 1 {
            return refuse!("filter takes a vector, not a matrix of size {shape:?}");
        }
        let mut results = Vec::new();
        each_place(shape, |place| {
            let elements: Vec<_> = matrices
                .iter()
                .map(|it| it.stretched_at(place).clone())
                .collect();
            let result = visitor(self, &elements, place)?;
            match name {
                "map" => results.push(result),
                "filter" if result.holds()? => results.extend(elements),
                _ => {}
            }
            Ok(())
        })?;
        match name {
            "map" => Matrix::value(shape.clone(), results),
            "filter" => Matrix::vector(results),
            _ => Ok(Value::Undefined),
        }
    }

    fn sort(&mut self, vector: &Value, order: Option<&Value>, span: &Span) -> Answer<Value> {
        let items = vector.as_matrix()?.as_vector()?;
        let by_size = |a: &Value, b: &Value| Ok(builtins::compare(a, b)?.unwrap_or(Ordering::Less));
        Matrix::vector(match order {
            Some(function @ Value::Function(_)) => sorted(items, &mut |a, b| {
                let verdict = self
                    .apply(function, &[a.clone(), b.clone()], span)?
                    .float()?;
                Ok(verdict.partial_cmp(&0.0).unwrap_or(Ordering::Equal))
            }),
            _ => match order.map_or(Ok("asc"), Value::as_text)? {
                "asc" => sorted(items, &mut |a, b| by_size(a, b)),
                "desc" => sorted(items, &mut |a, b| by_size(b, a)),
                "natural" => sorted(items, &mut compare_naturally),
                _ => refuse!("expected \"asc\", \"desc\", \"natural\" or a function"),
            },
        }?)
    }

    /// The strings see the properties of `scope`, and none of the variables around them.
    fn evaluate_strings(&mut self, strings: &Value, scope: Option<&Value>) -> Answer<Value> {
        let mut variables = Variables::default();
        match scope {
            Some(Value::Object(scope)) => variables.globals.extend(scope.properties.clone()),
            Some(other) => return other.unexpected("an object of variables"),
            None => {}
        }
        work::spend(variables.count())?;
        let outer = std::mem::replace(&mut self.variables, variables);
        let result = match strings {
            Value::Matrix(list) => Matrix::generate(list.shape.clone(), |place| {
                self.evaluate_string(list.at(place))
            }),
            single => self.evaluate_string(single),
        };
        self.variables = outer;
        result
    }

    fn evaluate_string(&mut self, string: &Value) -> Answer<Value> {
        let text = string.as_text()?;
        if self.depth > MAX_DEPTH_TO_READ {
            return refuse!("the recursion is too deep, or never ends");
        }
        work::spend(text.len() * STEPS_PER_BYTE_READ)?;
        // Its failures have their places in the string, so only their messages are of use.
        let inside = |failure: Failure| Refusal::Described(failure.message);
        let tree = syntax::parse(text, &Grammar::MATHJS).map_err(inside)?;
        let outer = std::mem::replace(&mut self.is_in_string, true);
        let results = self.statements(&tree);
        self.is_in_string = outer;
        let (last, shown) = results.map_err(inside)?;
        match &tree.kind {
            Kind::Block(statements) if !statements.is_empty() => Matrix::vector(shown),
            _ => Ok(last),
        }
    }
}

/// A defined function with parameters to spare is also given the index, and then the matrices.
fn callback_arguments(
    function: &Value,
    elements: &[Value],
    place: &[usize],
    matrices: &[Value],
) -> Answer<Vec<Value>> {
    let mut arguments = elements.to_vec();
    if let Value::Function(function) = function
        && let Body::Defined(Closure { definition, .. }) = &function.body
        && definition.parameters.len() > elements.len()
    {
        arguments.push(Matrix::vector(
            place.iter().map(|at| (at + 1).into()).collect(),
        )?);
        arguments.extend_from_slice(matrices);
        arguments.truncate(definition.parameters.len());
    }
    Ok(arguments)
}
