//! Evaluates an expression while reading it, as MediaWiki does, and keeps every step.

use std::f64::consts;
use std::ops::Range;

use smallvec::SmallVec;

use super::{Binary, Error, ErrorKind, Number, PhpVersion, TokenKind, Tokens, Unary};

const STACK_LIMIT: usize = 100;
/// As many as fit a small allocation, which is the quickest kind.
const USUAL_NODES: usize = 9;

/// The steps of one evaluation, as far as it got.
#[derive(Clone, Debug, Default)]
pub(crate) struct Calculation {
    /// Operands come before their operator, so the last node is the result.
    pub nodes: Vec<Node>,
    pub error: Option<Error>,
    /// A hole stood where only an operator or nothing fits, so the grouping is a guess.
    pub is_guessed: bool,
    /// Some number has one, and is read only up to it.
    pub has_second_point: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub kind: NodeKind,
    /// None if it depends on a hole, or failed.
    pub value: Option<Number>,
    /// The number or operator itself.
    pub token: Range<usize>,
    /// With its operands.
    pub span: Range<usize>,
    /// With the brackets round it.
    pub outer: Range<usize>,
    pub parent: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NodeKind {
    Literal,
    Constant,
    Hole,
    Unary(Unary, usize),
    Binary(Binary, usize, usize),
}

impl Node {
    pub fn is_bracketed(&self) -> bool {
        self.outer != self.span
    }
}

impl Calculation {
    pub fn of(text: &str, php: PhpVersion) -> Self {
        Self::read(text, Tokens::new(text, false), php)
    }

    /// Reads each [`super::HOLE`] as an operand of unknown value, where one fits.
    pub fn with_holes(text: &str, php: PhpVersion) -> Self {
        Self::read(text, Tokens::new(text, true), php)
    }

    fn read(text: &str, mut tokens: Tokens, php: PhpVersion) -> Self {
        let calculation = Self {
            nodes: Vec::with_capacity(USUAL_NODES),
            ..Self::default()
        };
        let mut machine = Machine {
            calculation,
            php,
            operands: SmallVec::new(),
            waiting: SmallVec::new(),
            wants_operand: true,
        };
        machine.calculation.error = machine.run(text, &mut tokens).err().map(|error| *error);
        machine.calculation.has_second_point = tokens.has_met_second_point;
        machine.calculation
    }

    pub fn value(&self) -> Option<Number> {
        self.nodes.last().filter(|_| self.error.is_none())?.value
    }

    /// The operator that is applied last, if it takes two operands.
    pub fn last_operator(&self) -> Option<Binary> {
        match self.nodes.last()?.kind {
            NodeKind::Binary(operator, ..) => Some(operator),
            _ => None,
        }
    }

    /// Whether its result is a truth value.
    pub fn is_test(&self) -> bool {
        self.last_operator().is_some_and(|operator| {
            operator.is_comparison() || matches!(operator, Binary::And | Binary::Or)
        }) || self
            .nodes
            .last()
            .is_some_and(|last| matches!(last.kind, NodeKind::Unary(Unary::Not, _)))
    }

    /// Each binary operation: its node, its operator and its operands.
    pub fn operations(&self) -> impl Iterator<Item = (&Node, Binary, &Node, &Node)> {
        self.nodes.iter().filter_map(|node| match node.kind {
            NodeKind::Binary(operator, left, right) => {
                Some((node, operator, &self.nodes[left], &self.nodes[right]))
            }
            _ => None,
        })
    }

    /// The operations that use this node's value, nearest first.
    pub fn ancestors<'a>(&'a self, node: &'a Node) -> impl Iterator<Item = &'a Node> {
        std::iter::successors(Some(node), |node| self.nodes.get(node.parent?)).skip(1)
    }

    /// The result if one node had another value.
    pub fn value_if(&self, changed: &Node, value: Number, php: PhpVersion) -> Option<Number> {
        let mut below = changed;
        self.ancestors(changed).try_fold(value, |value, node| {
            let child = std::mem::replace(&mut below, node);
            let operand = |index: usize| {
                if std::ptr::eq(child, &self.nodes[index]) {
                    Some(value)
                } else {
                    self.nodes[index].value
                }
            };
            match node.kind {
                NodeKind::Unary(operator, _) => operator.apply(value).ok(),
                NodeKind::Binary(operator, left, right) => {
                    let right = operand(right).filter(|right| !operator.divides_by_zero(*right))?;
                    operator.apply(operand(left)?, right, php)
                }
                _ => None,
            }
        })
    }
}

/// Errors are rare, and a boxed one is returned in a register.
type Step<T = ()> = Result<T, Box<Error>>;

#[cold]
fn failure(kind: ErrorKind, token: &Range<usize>) -> Box<Error> {
    Box::new(kind.at(token))
}

#[derive(Clone, Copy)]
enum Waiting {
    Bracket,
    Unary(Unary),
    Binary(Binary),
}

struct Machine {
    calculation: Calculation,
    php: PhpVersion,
    operands: SmallVec<usize, 16>,
    waiting: SmallVec<(Waiting, Range<usize>), 16>,
    wants_operand: bool,
}

impl Machine {
    fn run(&mut self, text: &str, tokens: &mut Tokens) -> Step {
        while let Some(token) = tokens.next() {
            if self.operands.len().max(self.waiting.len()) > STACK_LIMIT {
                return Err(failure(ErrorKind::StackExhausted, &token.span));
            }
            let span = token.span.clone();
            match (token.kind, self.wants_operand) {
                (TokenKind::Hole, _) => self.hole(span, tokens)?,
                (TokenKind::Number(value), true) => {
                    self.operand(NodeKind::Literal, Some(value), span)
                }
                (TokenKind::Pi, true) => self.operand(NodeKind::Constant, Some(consts::PI), span),
                (TokenKind::E, true) => self.operand(NodeKind::Constant, Some(consts::E), span),
                (TokenKind::E, false) => self.infix(Binary::TimesTenTo, span)?,
                (TokenKind::Sign(operator, _) | TokenKind::Function(operator), true) => {
                    self.waiting.push((Waiting::Unary(operator), span));
                }
                (TokenKind::Sign(_, operator) | TokenKind::Infix(operator, _), false) => {
                    self.infix(operator, span)?
                }
                (TokenKind::Open, true) => self.waiting.push((Waiting::Bracket, span)),
                (TokenKind::Close, _) => self.close(span)?,
                _ => return Err(failure(token.refusal(text), &span)),
            }
        }
        self.apply_while(0)?;
        self.waiting.last().map_or(Ok(()), |(_, bracket)| {
            Err(failure(ErrorKind::UnclosedBracket, bracket))
        })
    }

    fn hole(&mut self, span: Range<usize>, rest: &Tokens) -> Step {
        use TokenKind::{Function, Hole, Number, Open, Pi};
        let next = rest.clone().next().map(|token| token.kind);
        let before_operand = matches!(next, Some(Number(_) | Pi | Function(_) | Open));
        if self.wants_operand && !before_operand {
            self.operand(NodeKind::Hole, None, span);
            return Ok(());
        }
        self.calculation.is_guessed = true;
        if !self.wants_operand && (before_operand || next == Some(Hole)) {
            self.infix(Binary::Unknown, span)?;
        }
        Ok(())
    }

    fn operand(&mut self, kind: NodeKind, value: Option<f64>, token: Range<usize>) {
        self.push(kind, value.map(Number::Float), token.clone(), token);
        self.wants_operand = false;
    }

    #[inline(always)]
    fn push(
        &mut self,
        kind: NodeKind,
        value: Option<Number>,
        token: Range<usize>,
        span: Range<usize>,
    ) {
        self.operands.push(self.calculation.nodes.len());
        self.calculation.nodes.push(Node {
            kind,
            value,
            token,
            outer: span.clone(),
            span,
            parent: None,
        });
    }

    fn infix(&mut self, operator: Binary, span: Range<usize>) -> Step {
        self.apply_while(operator.precedence())?;
        self.waiting.push((Waiting::Binary(operator), span));
        self.wants_operand = true;
        Ok(())
    }

    fn close(&mut self, span: Range<usize>) -> Step {
        self.apply_while(0)?;
        let (_, open) = self
            .waiting
            .pop()
            .ok_or_else(|| failure(ErrorKind::UnexpectedClosingBracket, &span))?;
        if let Some(node) = self
            .calculation
            .nodes
            .last_mut()
            .filter(|node| node.span.start > open.start)
        {
            node.outer = open.start..span.end;
        }
        self.wants_operand = false;
        Ok(())
    }

    /// Applies the waiting operators that bind at least this tightly, back to the nearest bracket.
    #[inline(always)]
    fn apply_while(&mut self, precedence: u8) -> Step {
        while let Some((waiting, token)) = self.waiting.last().cloned() {
            match waiting {
                Waiting::Unary(operator) if operator.precedence() >= precedence => {
                    self.unary(operator, token)?
                }
                Waiting::Binary(operator) if operator.precedence() >= precedence => {
                    self.binary(operator, token)?
                }
                _ => break,
            }
            self.waiting.pop();
        }
        Ok(())
    }

    /// Takes the top operand for the node that is about to be made.
    #[inline(always)]
    fn pop(
        &mut self,
        name: impl Fn() -> &'static str,
        token: &Range<usize>,
    ) -> Step<(usize, Option<Number>)> {
        let index = self
            .operands
            .pop()
            .ok_or_else(|| failure(ErrorKind::MissingOperand(name()), token))?;
        let parent = self.calculation.nodes.len();
        let node = &mut self.calculation.nodes[index];
        node.parent = Some(parent);
        Ok((index, node.value))
    }

    /// An operator may take an operand from outside its bracket, as in `2*(3+)`, so any order is
    /// possible.
    fn spanning(&self, token: &Range<usize>, first: usize, last: usize) -> Range<usize> {
        let nodes = &self.calculation.nodes;
        token.start.min(nodes[first].outer.start)..token.end.max(nodes[last].outer.end)
    }

    fn unary(&mut self, operator: Unary, token: Range<usize>) -> Step {
        let (operand, value) = self.pop(|| operator.name(), &token)?;
        let result = value
            .map(|value| operator.apply(value))
            .transpose()
            .map_err(|kind| failure(kind, &token));
        let span = self.spanning(&token, operand, operand);
        self.push(
            NodeKind::Unary(operator, operand),
            result.as_ref().ok().copied().flatten(),
            token,
            span,
        );
        result.map(drop)
    }

    fn binary(&mut self, operator: Binary, token: Range<usize>) -> Step {
        let (right, right_value) = self.pop(|| operator.name(), &token)?;
        let (left, left_value) = self.pop(|| operator.name(), &token)?;
        let fails = right_value.is_some_and(|value| operator.divides_by_zero(value));
        let operands = left_value.zip(right_value).filter(|_| !fails);
        let value = operands.and_then(|(left, right)| operator.apply(left, right, self.php));
        let span = self.spanning(&token, left, right);
        self.push(
            NodeKind::Binary(operator, left, right),
            value,
            token.clone(),
            span,
        );
        if fails {
            Err(failure(ErrorKind::DivisionByZero, &token))
        } else {
            Ok(())
        }
    }
}
