//! Precedence climbing over a [`Grammar`]'s tables. Operands are read in `operand.rs`, statements
//! in `statements.rs`, and what only math.js has in `structures.rs`.

use super::grammar::{Grammar, Language, Level};
use super::lexer::{Class, Token, tokenize};
use super::tree::{Kind, Link, Node, Op, Operator};
use super::typography;
use crate::dialect::failure::{Failure, Result, Span};
use crate::dialect::word_list::lists;

/// Twice what `#expr`'s stacks hold, and far below what a thread's stack does.
const MAX_DEPTH: usize = 200;

pub(super) const OPERATORS_THAT_NAME_FUNCTIONS: &str = "mod fmod round and or xor to";

pub fn parse(source: &str, grammar: &Grammar) -> Result<Node> {
    let tokens = tokenize(source, grammar)?;
    Parser {
        grammar,
        tokens,
        position: 0,
        depth: 0,
        colon_ends_arm: false,
    }
    .statements()
}

pub(super) struct Parser<'a> {
    pub grammar: &'a Grammar,
    tokens: Vec<Token>,
    position: usize,
    depth: usize,
    /// Between `?` and `:`, where a colon is neither a range nor a division.
    pub colon_ends_arm: bool,
}

fn too_deep(span: &Span) -> Failure {
    Failure::invalid(
        span,
        format!("the expression is nested more than {MAX_DEPTH} levels deep"),
    )
}

impl Parser<'_> {
    pub fn peek(&self, ahead: usize) -> &Token {
        &self.tokens[(self.position + ahead).min(self.tokens.len() - 1)]
    }

    pub fn previous(&self) -> &Token {
        &self.tokens[self.position.saturating_sub(1)]
    }

    pub fn advance(&mut self) -> Token {
        let token = self.peek(0).clone();
        self.position = (self.position + 1).min(self.tokens.len() - 1);
        token
    }

    pub fn eat(&mut self, symbols: &str) -> bool {
        let found = self.peek(0).is(symbols);
        self.position += usize::from(found);
        found
    }

    pub fn expect(&mut self, symbol: &str) -> Result<()> {
        if self.eat(symbol) {
            Ok(())
        } else {
            Err(self.expected(&format!("\"{symbol}\"")))
        }
    }

    pub fn expected(&self, what: &str) -> Failure {
        let token = self.peek(0);
        let found = if token.class == Class::End {
            "the end".into()
        } else if token.class == Class::String {
            "a string".into()
        } else if token.is("\n") {
            "the end of the line".into()
        } else {
            format!("\"{}\"", token.text)
        };
        Failure::invalid(&token.span, format!("expected {what}, found {found}"))
    }

    pub fn speaks(&self, language: Language) -> bool {
        self.grammar.language == language
    }

    /// Whether the next token touches the one before it.
    pub fn is_glued(&self) -> bool {
        self.previous().span.end == self.peek(0).span.start
    }

    /// A node from `start` to the last token read.
    pub fn node(&self, start: usize, kind: Kind) -> Result<Node> {
        let span = start..self.previous().span.end;
        let height = kind
            .children()
            .iter()
            .map(|child| child.height)
            .max()
            .unwrap_or(0)
            + 1;
        if height > MAX_DEPTH {
            Err(too_deep(&span))
        } else {
            Ok(Node { kind, span, height })
        }
    }

    pub fn operator(&mut self, op: Op) -> Operator {
        let Token { text, span, .. } = self.advance();
        Operator { op, text, span }
    }

    /// An expression whose operators all bind tighter than `floor`.
    pub fn tighter_than(&mut self, floor: Level) -> Result<Node> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(too_deep(&self.peek(0).span));
        }
        let first = if self.is_open_range(floor) {
            self.implied(Kind::Number("1".into()))
        } else {
            self.operand()?
        };
        let whole = self.extend(first, floor);
        self.depth -= 1;
        whole
    }

    pub fn extend(&mut self, mut left: Node, floor: Level) -> Result<Node> {
        loop {
            let start = left.span.start;
            let kind = if let Some((op, level)) = self.next_postfix() {
                if level <= floor {
                    return Ok(left);
                }
                left = self.postfix(left, op, level)?;
                continue;
            } else if floor < Level::Postfix && self.peek(0).is("<sup>") {
                self.raised(left)?
            } else if floor < Level::Percent && self.is_coefficient_fraction(&left) {
                let link = Link {
                    operator: self.operator(Op::Divide),
                    operand: self.operand()?,
                };
                Kind::Run(Box::new(left), vec![link])
            } else if let Some((_, level)) = self
                .next_infix(Some(&left))
                .filter(|&(_, level)| level > floor)
            {
                if level == Level::Range {
                    self.range(left)?
                } else {
                    self.run(left, level)?
                }
            } else if floor < Level::Conditional && self.peek(0).is("?") {
                self.conditional(left)?
            } else if floor < Level::Assignment && self.peek(0).is("=") {
                self.assignment(left)?
            } else {
                return Ok(left);
            };
            left = self.node(start, kind)?;
        }
    }

    fn postfix(&mut self, operand: Node, op: Op, level: Level) -> Result<Node> {
        let start = operand.span.start;
        let kind = Kind::Postfix(Box::new(operand), self.postfix_operator(op));
        let node = self.node(start, kind)?;
        if level == Level::Postfix {
            self.accessors(node)
        } else {
            Ok(node)
        }
    }

    fn raised(&mut self, base: Node) -> Result<Kind> {
        let tag = self.advance().span;
        let exponent = self.enclosed()?;
        self.expect("</sup>")?;
        Ok(Kind::Raised(tag, Box::new([base, exponent])))
    }

    fn run(&mut self, first: Node, level: Level) -> Result<Kind> {
        let mut links = Vec::new();
        while let Some((op, _)) = self
            .next_infix(links.is_empty().then_some(&first))
            .filter(|&(_, next)| next == level && self.next_postfix().is_none())
        {
            let operator = if self.is_juxtaposed(links.is_empty().then_some(&first)) {
                let end = self.previous().span.end;
                Operator {
                    op,
                    text: String::new(),
                    span: end..end,
                }
            } else {
                self.operator(op)
            };
            // Letting the right operand take its own level is what groups powers from the right.
            let operand = self.tighter_than(if level == Level::TightPower {
                Level::Sign
            } else {
                level
            })?;
            links.push(Link { operator, operand });
        }
        Ok(Kind::Run(Box::new(first), links))
    }

    fn conditional(&mut self, condition: Node) -> Result<Kind> {
        let question_mark = self.advance().span;
        let outer = std::mem::replace(&mut self.colon_ends_arm, true);
        let then = self.tighter_than(Level::Statement)?;
        // To math.js a colon after the second arm starts a range, even within another choice.
        self.colon_ends_arm = outer && !self.speaks(Language::MathJs);
        self.expect(":")?;
        let otherwise = self.tighter_than(Level::Statement)?;
        self.colon_ends_arm = outer;
        Ok(Kind::Conditional(
            question_mark,
            Box::new([condition, then, otherwise]),
        ))
    }

    /// `left` is the whole operand before it, unless that is itself a run of this level.
    fn next_infix(&self, left: Option<&Node>) -> Option<(Op, Level)> {
        if self.is_juxtaposed(left) {
            return self
                .grammar
                .juxtaposition
                .map(|level| (Op::Multiply, level));
        }
        let token = self.peek(0);
        let is_operator = token.class == Class::Symbol && !(self.colon_ends_arm && token.is(":"));
        self.grammar.infix(&token.text).filter(|_| is_operator)
    }

    fn next_postfix(&self) -> Option<(Op, Level)> {
        let token = self.peek(0);
        match token.class {
            Class::Superscript => Some((Op::Superscript, Level::Postfix)),
            Class::Symbol if token.is("%") && !self.is_percentage() => None,
            Class::Symbol if token.is("!") && self.speaks(Language::Mixed) && !self.is_glued() => {
                None
            }
            Class::Symbol => self.grammar.postfix(&token.text),
            _ => None,
        }
    }

    fn postfix_operator(&mut self, op: Op) -> Operator {
        let mut operator = self.operator(op);
        if op == Op::Superscript {
            operator.text = operator
                .text
                .chars()
                .filter_map(typography::lowered)
                .collect();
        }
        operator
    }

    /// Whether the `%` ahead is a percentage, not a remainder.
    fn is_percentage(&self) -> bool {
        // math.js takes `50% + 3` for a remainder, which no person means.
        let (sign, after) = (self.peek(1), self.peek(2));
        let spaced_as_sum = self.is_glued() && sign.is("+ -") && sign.span.end < after.span.start;
        let is_second = self.speaks(Language::MathJs) && self.previous().is("%");
        !is_second && (!self.starts_operand(1) || (self.speaks(Language::Mixed) && spaced_as_sum))
    }

    fn starts_operand(&self, ahead: usize) -> bool {
        let token = self.peek(ahead);
        match token.class {
            Class::Symbol => {
                let is_call = token.is(OPERATORS_THAT_NAME_FUNCTIONS) && self.is_call_ahead(ahead);
                token.is("( [ { e in") || is_call || self.grammar.prefix(&token.text).is_some()
            }
            Class::Superscript | Class::End => false,
            _ => true,
        }
    }

    pub fn is_call_ahead(&self, ahead: usize) -> bool {
        let bracket = self.peek(ahead + 1);
        bracket.is("(") && bracket.span.start == self.peek(ahead).span.end
    }

    /// Whether the token ahead multiplies the operand before it.
    fn is_juxtaposed(&self, left: Option<&Node>) -> bool {
        let (previous, next) = (self.previous(), self.peek(0));
        match next.class {
            _ if self.grammar.juxtaposition.is_none() => false,
            Class::Name => true,
            // Two numbers side by side are a mistake in every language, and `e5` is no product.
            Class::Number | Class::Placeholder if self.speaks(Language::Mixed) => {
                previous.is(") !")
                    || lists("π τ", &previous.text)
                    || (previous.text == "pi" && !self.is_glued())
            }
            Class::Number | Class::Placeholder => {
                !matches!(previous.class, Class::Number | Class::Placeholder)
                    && !lists("true false", &previous.text)
            }
            // After a bare number `in` is the inch, as it is with nothing to work on.
            Class::Symbol if next.is("in") => {
                left.is_some_and(is_signed_literal) || !self.starts_operand(1)
            }
            // With nothing to work on, `e` is the constant.
            Class::Symbol if next.is("e") => {
                self.peek(1).is("^ ** * / × ·") || self.peek(1).class == Class::Superscript
            }
            Class::Symbol => next.is("("),
            _ => false,
        }
    }

    /// Whether `left` starts a fraction such as that of `1 / 2 pi`, which stays together as a
    /// coefficient.
    fn is_coefficient_fraction(&self, left: &Node) -> bool {
        self.grammar.juxtaposition == Some(Level::Juxtaposition)
            && is_signed_literal(left)
            && !left
                .descendants()
                .any(|node| matches!(node.kind, Kind::Placeholder))
            && self.peek(0).is("/")
            && self.peek(1).class == Class::Number
            && (self.peek(2).class == Class::Name || self.peek(2).is("( in"))
    }
}

fn is_signed_literal(node: &Node) -> bool {
    let unsigned = match &node.kind {
        Kind::Prefix(_, operand) => operand,
        _ => node,
    };
    match &unsigned.kind {
        Kind::Name(name) => lists("true false", name),
        other => matches!(other, Kind::Number(_) | Kind::Placeholder),
    }
}
