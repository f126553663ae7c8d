//! The parser's other half: what stands where a value is due.

use super::grammar::{Language, Level};
use super::lexer::Class;
use super::parser::{OPERATORS_THAT_NAME_FUNCTIONS, Parser};
use super::tree::{Call, Kind, Node};
use crate::dialect::failure::{Failure, Result};
use crate::dialect::functions::{self, Function};

impl Parser<'_> {
    pub(super) fn operand(&mut self) -> Result<Node> {
        let token = self.peek(0);
        let start = token.span.start;
        let kind = match token.class {
            Class::Number => Kind::Number(self.advance().text),
            Class::String => Kind::Text(self.advance().text),
            Class::Placeholder => {
                self.advance();
                Kind::Placeholder
            }
            Class::Name => self.named()?,
            Class::Symbol => self.opened_by_symbol()?,
            Class::Superscript | Class::End => return Err(self.expected("a value")),
        };
        let node = self.node(start, kind)?;
        match node.kind {
            Kind::Number(_) | Kind::Placeholder | Kind::Prefix(..) => Ok(node),
            _ => self.accessors(node),
        }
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
            self.matrix()
        } else if self.eat("{") {
            self.object()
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
    pub(super) fn enclosed(&mut self) -> Result<Node> {
        let outer = std::mem::replace(&mut self.colon_ends_arm, false);
        let inner = self.tighter_than(Level::Statement);
        self.colon_ends_arm = outer;
        inner
    }

    /// Expressions with commas between them, after their opening bracket.
    pub(super) fn list(&mut self, closer: &str) -> Result<Vec<Node>> {
        let mut items = Vec::new();
        while !self.peek(0).is(closer) && (items.is_empty() || self.eat(",")) {
            items.push(self.enclosed()?);
        }
        self.expect(closer).map(|()| items)
    }

    /// The base of `log_2 x`, `log_{2} x` or `log<sub>2</sub> x`.
    fn subscript(&mut self) -> Result<Option<Node>> {
        for (opener, closer) in [("<sub>", "</sub>"), ("_{", "}")] {
            if self.eat(opener) {
                let base = self.enclosed()?;
                return self.expect(closer).map(|()| Some(base));
            }
        }
        if !self.eat("_") {
            return Ok(None);
        }
        match self.peek(0) {
            token if token.is("e") || matches!(token.class, Class::Number | Class::Placeholder) => {
            }
            _ => return Err(self.expected("the base of the logarithm")),
        }
        let token = self.advance();
        let kind = match token.class {
            Class::Number => Kind::Number(token.text),
            Class::Placeholder => Kind::Placeholder,
            _ => Kind::Name(token.text),
        };
        self.node(token.span.start, kind).map(Some)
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
        let base = if is_mixed && token.text == "log" {
            self.subscript()?
        } else {
            None
        };
        let bracket = self.peek(0).span.start;
        let (mut arguments, mut bracketed) = if is_callable && self.eat("(") {
            (self.list(")")?, true)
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
        arguments.extend(base);
        Ok(Kind::Call(Box::new(Call {
            name: token.text,
            name_span: token.span,
            arguments,
            bracketed,
        })))
    }
}
