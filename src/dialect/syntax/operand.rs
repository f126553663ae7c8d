//! The parser's other half: what stands where a value is due.

use super::grammar::{Language, Level};
use super::lexer::Class;
use super::parser::{OPERATORS_THAT_NAME_FUNCTIONS, Parser};
use super::tree::{Call, Kind, Node};
use crate::dialect::failure::{Failure, Result};
use crate::dialect::functions::{self, Function};
use crate::dialect::rich::Rich;

impl Parser<'_> {
    pub(super) fn operand(&mut self) -> Result<Node> {
        let token = self.peek(0);
        let start = token.span.start;
        let kind = match token.class {
            Class::Number => Kind::Number(self.advance().text),
            Class::Placeholder | Class::String => match self.advance().class {
                Class::String => Kind::Rich(Rich::String),
                _ => Kind::Placeholder,
            },
            Class::Name => self.named()?,
            Class::Symbol => self.opened_by_symbol()?,
            Class::Superscript | Class::End => return Err(self.expected("a value")),
        };
        let kind = if self.speaks(Language::MathJs) {
            self.accessors(kind)?
        } else {
            kind
        };
        self.node(start, kind)
    }

    fn opened_by_symbol(&mut self) -> Result<Kind> {
        let token = self.peek(0);
        if let Some((op, level)) = self.grammar.prefix(&token.text) {
            return Ok(Kind::Prefix(
                self.operator(op),
                Box::new(self.tighter_than(level)?),
            ));
        }
        let is_function = !self.speaks(Language::Mendix) && token.is(OPERATORS_THAT_NAME_FUNCTIONS);
        if token.is("e in") || (is_function && self.peek(1).is("(")) {
            return self.named();
        }
        if self.eat("(") {
            self.group(")")
        } else if self.speaks(Language::Mixed) && self.eat("[") {
            self.group("]")
        } else if self.eat("[") {
            self.list("]", Self::element)
                .map(|_| Kind::Rich(Rich::Matrix))
        } else if self.eat("{") {
            self.list("}", Self::property)
                .map(|_| Kind::Rich(Rich::Object))
        } else {
            Err(self.expected("a value"))
        }
    }

    fn group(&mut self, closer: &str) -> Result<Kind> {
        let inner = self.enclosed()?;
        self.expect(closer)?;
        Ok(Kind::Group(Box::new(inner)))
    }

    /// An expression inside brackets, which shield it from a `?` outside.
    fn enclosed(&mut self) -> Result<Node> {
        let outer = std::mem::replace(&mut self.colon_ends_arm, false);
        let inner = self.tighter_than(Level::Statement);
        self.colon_ends_arm = outer;
        inner
    }

    fn list<T>(&mut self, closer: &str, item: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let separators = if closer == "]" { ", ;" } else { "," };
        let mut items = Vec::new();
        while !self.peek(0).is(closer) && (items.is_empty() || self.eat(separators)) {
            items.push(item(self)?);
        }
        self.expect(closer).map(|()| items)
    }

    /// An element of a matrix or an index, where a lone colon selects everything.
    fn element(&mut self) -> Result<()> {
        if self.eat(":") && self.peek(0).is(", ]") {
            Ok(())
        } else {
            self.enclosed().map(drop)
        }
    }

    fn property(&mut self) -> Result<()> {
        if !matches!(self.peek(0).class, Class::Name | Class::String) {
            return Err(self.expected("the name of a property"));
        }
        self.advance();
        self.expect(":")?;
        self.enclosed().map(drop)
    }

    /// Indexing, transposition and property access, which only rich values have.
    fn accessors(&mut self, mut kind: Kind) -> Result<Kind> {
        while !matches!(kind, Kind::Number(_) | Kind::Placeholder | Kind::Prefix(..)) {
            let implied = if self.eat("[") {
                self.list("]", Self::element).map(|_| Rich::Matrix)?
            } else if self.eat("'") {
                Rich::Matrix
            } else if self.peek(0).is(".") && self.peek(1).class == Class::Name {
                self.advance();
                self.named().map(|_| Rich::Object)?
            } else {
                break;
            };
            if !matches!(kind, Kind::Rich(_)) {
                kind = Kind::Rich(implied);
            }
        }
        Ok(kind)
    }

    fn named(&mut self) -> Result<Kind> {
        let is_glued_to_bracket = self.is_call_ahead(0);
        let token = self.advance();
        let is_mixed = self.speaks(Language::Mixed);
        let function = functions::find_loosely(&token.text).filter(|_| is_mixed);
        // Without a declaration to go by, only a known function is called: `pi(2)` is a product.
        let is_callable = if is_mixed {
            function.is_some()
        } else {
            token.text != "true" && token.text != "false"
        };
        let bracket = self.peek(0).span.start;
        let (mut arguments, mut bracketed) = if is_callable && self.eat("(") {
            (self.list(")", Self::enclosed)?, true)
        } else if function.is_some_and(Function::may_omit_brackets) {
            (vec![self.tighter_than(Level::Function)?], false)
        } else {
            return Ok(Kind::Name(token.text));
        };
        if is_mixed && bracketed && arguments.len() == 1 {
            // `round(2)` is a call, but `round (2)` follows a blank parameter.
            if token.class == Class::Symbol && !is_glued_to_bracket {
                return Err(Failure::invalid(
                    &token.span,
                    "the operator lacks its left operand",
                ));
            }
            // `#expr` reads `floor(2.5)e1` as the floor of 25.
            if self.peek(0).is("e") {
                let group = self.node(bracket, Kind::Group(Box::new(arguments.remove(0))))?;
                arguments.push(self.extend(group, Level::Function)?);
                bracketed = false;
            }
        }
        Ok(Kind::Call(Box::new(Call {
            name: token.text,
            name_span: token.span,
            arguments,
            bracketed,
        })))
    }
}
