//! The writer's way through a tree, within bounds on its depth and its steps.

use super::Writer;
use super::folding::kind_of;
use super::fragment::Fragment;
use super::term::Term;
use crate::dialect::failure::{Cause, Failure, Result, Span};
use crate::dialect::functions::check_arity;
use crate::dialect::rich::Rich;
use crate::dialect::syntax::grammar::Language;
use crate::dialect::syntax::tree::{Definition, Kind, Node, Statement};
use std::collections::HashMap;

/// Through trees and the calls between them. Must fit a 2 MB stack unoptimised.
const MAX_DEPTH: usize = 240;
const MAX_STEPS: usize = 500_000;

impl<'t> Writer<'t, '_> {
    pub(super) fn term(&mut self, node: &'t Node) -> Result<Term<'t>> {
        self.enter(&node.span)?;
        let term = self.visit(node);
        self.depth -= 1;
        self.finished(term, node)
    }

    fn enter(&mut self, span: &Span) -> Result<()> {
        if self.scope.is_in_function() {
            // A long name or literal takes longer to read each time.
            self.shared.steps += 1 + span.len() / 100;
        }
        if self.depth >= MAX_DEPTH {
            return Err(Failure::invalid(
                span,
                "the recursion is too deep, or never ends",
            ));
        }
        if self.shared.steps > MAX_STEPS {
            return Err(Failure::invalid(
                span,
                format!("the functions need more than {MAX_STEPS} steps"),
            ));
        }
        self.depth += 1;
        Ok(())
    }

    fn finished(&mut self, term: Result<Term<'t>>, node: &Node) -> Result<Term<'t>> {
        match term {
            Ok(Term::Scalar(fragment)) => self.bounded(fragment, &node.span).map(Term::Scalar),
            Err(failure)
                if self.language == Language::MathJs
                    && matches!(failure.cause, Cause::Rich(_) | Cause::Unwritten) =>
            {
                self.folded(node, failure)
            }
            other => other,
        }
    }

    /// A loop, as iterator adapters would add their frames to every level of a recursion.
    pub(super) fn terms(&mut self, nodes: &'t [Node]) -> Result<Vec<Term<'t>>> {
        let mut terms = Vec::with_capacity(nodes.len());
        for node in nodes {
            terms.push(self.term(node)?);
        }
        Ok(terms)
    }

    pub(super) fn operand(&mut self, node: &'t Node) -> Result<Fragment> {
        let term = self.term(node)?;
        self.scalar(term, &node.span)
    }

    pub(super) fn scalar(&mut self, term: Term, span: &Span) -> Result<Fragment> {
        match term {
            Term::Scalar(fragment) => Ok(fragment),
            Term::Measure(measure) => {
                let size = measure.size.filter(|_| measure.is_converted);
                size.ok_or_else(|| Failure::rich(&measure.span, Rich::Unit))
            }
            Term::List(list) => Err(Failure::rich(&list.span, Rich::Matrix)),
            Term::Function(_) => Err(Failure::invalid(
                span,
                "expected a number, found a function",
            )),
        }
    }

    /// Each arm is one call, to keep small the frame that every level of a recursion has.
    fn visit(&mut self, node: &'t Node) -> Result<Term<'t>> {
        let span = &node.span;
        match &node.kind {
            Kind::Name(name) => self.name(name, span),
            Kind::Group(inner) => self.group(inner, span),
            Kind::Prefix(operator, operand) => self.prefix(operator, operand),
            Kind::Run(first, links) => self.run(first, links),
            Kind::Call(call) => self.call(call, span),
            Kind::Matrix(items) => self.list(items, span),
            Kind::Assign(name, value) => self.term(value).map(|term| self.scope.set(name, term)),
            Kind::Define(definition) => Ok(self.scope.define(definition)),
            Kind::Block(statements) => self.block(statements, span),
            _ => self.visit_scalar(node).map(Term::Scalar),
        }
    }

    fn visit_scalar(&mut self, node: &'t Node) -> Result<Fragment> {
        let span = &node.span;
        match &node.kind {
            Kind::Number(text) => self.number(text, span),
            Kind::Placeholder => Ok(self.copy(span)),
            Kind::Postfix(operand, operator) => self.postfix(operand, operator),
            Kind::Raised(tag, parts) => self.raised(tag, parts),
            Kind::Conditional(question_mark, parts) => self.conditional(question_mark, parts),
            Kind::Text(characters) => self.quoted_number(characters, span),
            _ => Err(Failure::rich(span, kind_of(node))),
        }
    }

    /// The result of the last statement.
    fn block(&mut self, statements: &'t [Statement], span: &Span) -> Result<Term<'t>> {
        let mut last = None;
        for statement in statements {
            last = Some(self.term(&statement.node)?);
        }
        last.ok_or_else(|| Failure::invalid(span, "expected a value"))
    }

    pub(super) fn inline(
        &mut self,
        definition: &'t Definition,
        arguments: &'t [Node],
        span: &Span,
    ) -> Result<Term<'t>> {
        let count = definition.parameters.len();
        check_arity(&definition.name, count..=count, arguments.len())
            .map_err(|refusal| refusal.at(span))?;
        let mut locals = HashMap::new();
        for (parameter, argument) in definition.parameters.iter().zip(arguments) {
            locals.insert(&**parameter, self.term(argument)?);
        }
        self.scope.calls.push(locals);
        let result = self.term(&definition.body);
        self.scope.calls.pop();
        result
    }
}
