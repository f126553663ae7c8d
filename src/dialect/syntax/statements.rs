//! Statements and assignments.

use super::grammar::{Language, Level};
use super::lexer::Class;
use super::parser::Parser;
use super::tree::{Definition, Key, Kind, Node, Statement};
use crate::dialect::failure::{Failure, Result};
use crate::dialect::word_list::lists;
use std::rc::Rc;

const SEPARATORS: &str = "; \n";
const RESERVED: &str = "true false null undefined NaN Infinity end";

impl Parser<'_> {
    pub(super) fn statements(mut self) -> Result<Node> {
        if !self.speaks(Language::MathJs) {
            return self.only_expression();
        }
        let mut statements = Vec::new();
        loop {
            while self.eat(SEPARATORS) {}
            if self.peek(0).class == Class::End {
                break;
            }
            let node = self.tighter_than(Level::Statement)?;
            if self.peek(0).class != Class::End && !self.peek(0).is(SEPARATORS) {
                return Err(self.expected("an operator"));
            }
            statements.push(Statement {
                node,
                is_shown: !self.peek(0).is(";"),
            });
        }
        match &statements[..] {
            [only] if only.is_shown => Ok(statements.remove(0).node),
            [first, ..] => self.node(first.node.span.start, Kind::Block(statements)),
            [] => self.node(0, Kind::Block(statements)),
        }
    }

    /// `plain` may have `display(…)` around it and a `;` after it.
    fn only_expression(mut self) -> Result<Node> {
        let is_displayed =
            self.speaks(Language::Plain) && self.peek(0).text == "display" && self.peek(1).is("(");
        if is_displayed {
            self.advance();
            self.advance();
        }
        let node = self.tighter_than(Level::Statement)?;
        if is_displayed {
            self.expect(")")?;
        }
        let is_closed = self.eat(";") || is_displayed;
        match self.peek(0).class {
            Class::End => Ok(node),
            _ => Err(self.expected(if is_closed { "the end" } else { "an operator" })),
        }
    }

    pub(super) fn assignment(&mut self, target: Node) -> Result<Kind> {
        self.advance();
        let value = self.tighter_than(Level::Statement)?;
        assigned(target, value)
    }
}

fn assigned(target: Node, value: Node) -> Result<Kind> {
    let unassignable = Failure::invalid(
        &target.span,
        "only a name, a part of it or a function's heading can be assigned to",
    );
    match target.kind {
        Kind::Name(name) if lists(RESERVED, &name) => Err(Failure::invalid(
            &target.span,
            format!("\"{name}\" cannot be assigned to"),
        )),
        Kind::Name(name) => Ok(Kind::Assign(name, Box::new(value))),
        Kind::Access(_) if is_part_of_variable(&target) => {
            Ok(Kind::AssignPart(Box::new([target, value])))
        }
        Kind::Call(call) => {
            let name_of = |node: Node| match node.kind {
                Kind::Name(name) if !lists(RESERVED, &name) => Some(name.into()),
                _ => None,
            };
            let parameters = call
                .arguments
                .into_iter()
                .map(name_of)
                .collect::<Option<_>>();
            Ok(Kind::Define(Rc::new(Definition {
                name: call.name,
                parameters: parameters.ok_or(unassignable)?,
                body: value,
            })))
        }
        _ => Err(unassignable),
    }
}

fn is_part_of_variable(node: &Node) -> bool {
    match &node.kind {
        Kind::Access(access) => {
            !access.is_optional
                && !matches!(access.key, Key::Arguments(_))
                && is_part_of_variable(&access.owner)
        }
        other => matches!(other, Kind::Name(_)),
    }
}
