//! What only math.js has: matrices, ranges, objects, and the accessors of their parts.

use super::grammar::{Language, Level};
use super::lexer::Class;
use super::parser::Parser;
use super::tree::{Access, Key, Kind, Node};
use crate::dialect::failure::Result;

impl Parser<'_> {
    /// After its `[`. Both a row and the matrix may end in their separator.
    pub(super) fn matrix(&mut self) -> Result<Kind> {
        let (mut rows, mut items) = (Vec::new(), Vec::new());
        while !self.peek(0).is("]") {
            items.push(self.enclosed()?);
            let has_comma = self.eat(",");
            if self.peek(0).is(";") || (self.peek(0).is("]") && !rows.is_empty()) {
                let start = items[0].span.start;
                rows.push(self.node(start, Kind::Matrix(std::mem::take(&mut items)))?);
                self.eat(";");
            } else if !has_comma {
                break;
            }
        }
        self.expect("]")?;
        Ok(Kind::Matrix(if rows.is_empty() { items } else { rows }))
    }

    /// After its `{`.
    pub(super) fn object(&mut self) -> Result<Kind> {
        let mut properties = Vec::new();
        while !self.peek(0).is("}") {
            let name = match self.peek(0).class {
                Class::String => self.advance().text,
                _ => self.property_name()?,
            };
            self.expect(":")?;
            properties.push((name, self.enclosed()?));
            if !self.eat(",") {
                break;
            }
        }
        self.expect("}").map(|()| Kind::Object(properties))
    }

    /// A word, even one that is an operator elsewhere.
    fn property_name(&mut self) -> Result<String> {
        match self.peek(0) {
            token if token.class == Class::Name || token.is("mod and not or xor to in round") => {
                Ok(self.advance().text)
            }
            _ => Err(self.expected("the name of a property")),
        }
    }

    /// Whether a range without its start is ahead, as in `a[:2]`.
    pub(super) fn is_open_range(&self, floor: Level) -> bool {
        self.speaks(Language::MathJs)
            && floor < Level::Range
            && !self.colon_ends_arm
            && self.peek(0).is(":")
    }

    /// A node that nobody wrote, before the next token.
    pub(super) fn implied(&self, kind: Kind) -> Node {
        let start = self.peek(0).span.start;
        Node {
            kind,
            span: start..start,
            height: 1,
        }
    }

    pub(super) fn range(&mut self, start: Node) -> Result<Kind> {
        let mut parts = vec![start];
        while self.peek(0).is(":") {
            if parts.len() == 3 {
                return Err(self.expected("the end of the range"));
            }
            self.advance();
            let is_open = self.peek(0).is(") ] ,") || self.peek(0).class == Class::End;
            parts.push(if is_open {
                self.implied(Kind::Name("end".into()))
            } else {
                self.tighter_than(Level::Range)?
            });
        }
        Ok(Kind::Range(parts))
    }

    /// The operand with any indices, properties and calls of them that follow.
    pub(super) fn accessors(&mut self, mut owner: Node) -> Result<Node> {
        while self.speaks(Language::MathJs) {
            let start = self.peek(0).span.start;
            let is_optional = self.eat("?.");
            // After anything else a bracket multiplies: `sqrt(4)(1 + 2)`.
            let is_member = matches!(&owner.kind, Kind::Access(access) if !matches!(access.key, Key::Arguments(_)));
            let key = if self.eat("[") {
                Key::Index(self.list("]")?)
            } else if (is_optional || is_member) && self.eat("(") {
                Key::Arguments(self.list(")")?)
            } else if is_optional || self.eat(".") {
                Key::Property(self.property_name()?)
            } else {
                break;
            };
            let (whole_start, span) = (owner.span.start, start..self.previous().span.end);
            owner = self.node(
                whole_start,
                Kind::Access(Box::new(Access {
                    owner,
                    key,
                    is_optional,
                    span,
                })),
            )?;
        }
        Ok(owner)
    }
}
