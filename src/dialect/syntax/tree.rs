//! The one tree that every language is read into.

use crate::dialect::failure::Span;
use crate::dialect::rich::Rich;

#[derive(Debug)]
pub struct Node {
    pub kind: Kind,
    pub span: Span,
    /// Bounded by the parser, so that whatever walks the tree may recurse.
    pub height: usize,
}

#[derive(Debug)]
pub enum Kind {
    Number(String),
    /// A template parameter or nested call, with any digits glued to it.
    Placeholder,
    Name(String),
    Group(Box<Node>),
    Prefix(Operator, Box<Node>),
    Postfix(Box<Node>, Operator),
    /// Operators of one level, applied from the left. Flat, so that a long sum is not a deep tree.
    Run(Box<Node>, Vec<Link>),
    /// The `?`, then the condition and both arms.
    Conditional(Span, Box<[Node; 3]>),
    Call(Box<Call>),
    Assign(String, Box<Node>),
    Define(Box<Definition>),
    /// Two or more statements.
    Block(Vec<Node>),
    Rich(Rich),
}

#[derive(Debug)]
pub struct Link {
    pub operator: Operator,
    pub operand: Node,
}

#[derive(Debug)]
pub struct Call {
    pub name: String,
    pub name_span: Span,
    pub arguments: Vec<Node>,
    /// False for `sin 1`.
    pub bracketed: bool,
}

#[derive(Debug)]
pub struct Definition {
    pub name: String,
    pub parameters: Vec<String>,
    pub body: Node,
}

#[derive(Debug)]
pub struct Operator {
    pub op: Op,
    /// As the grammar spells it. Empty for implicit multiplication.
    pub text: String,
    pub span: Span,
}

/// What an operator means, whatever its spelling.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Power,
    Tower,
    /// Takes the divisor's sign.
    Modulo,
    /// Takes the dividend's sign.
    Remainder,
    /// `#expr`'s `mod`: the remainder of the truncated operands.
    IntegerRemainder,
    Round,
    /// `#expr`'s binary `e`.
    TimesTenTo,
    Equal,
    Unequal,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    And,
    Or,
    Xor,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,
    Range,
    Convert,
    Plus,
    Negate,
    Not,
    BitNot,
    Factorial,
    Percent,
    Degrees,
    /// A raised exponent; the operator's text is that exponent.
    Superscript,
}

impl Op {
    pub fn is_comparison(self) -> bool {
        use Op::*;
        matches!(
            self,
            Equal | Unequal | Less | LessOrEqual | Greater | GreaterOrEqual
        )
    }
}

impl Link {
    pub fn is_implicit(&self) -> bool {
        self.operator.text.is_empty()
    }

    /// The `3` of `100 + 3%`, which is a share of the left operand.
    pub fn relative_percentage(&self) -> Option<&Node> {
        match (&self.operand.kind, self.operator.op) {
            (
                Kind::Postfix(
                    share,
                    Operator {
                        op: Op::Percent, ..
                    },
                ),
                Op::Add | Op::Subtract,
            ) => Some(share),
            _ => None,
        }
    }
}

impl Kind {
    pub fn children(&self) -> Vec<&Node> {
        match self {
            Self::Number(_) | Self::Placeholder | Self::Name(_) | Self::Rich(_) => Vec::new(),
            Self::Group(node)
            | Self::Prefix(_, node)
            | Self::Postfix(node, _)
            | Self::Assign(_, node) => vec![node],
            Self::Run(first, links) => [&**first]
                .into_iter()
                .chain(links.iter().map(|link| &link.operand))
                .collect(),
            Self::Conditional(_, parts) => parts.iter().collect(),
            Self::Call(call) => call.arguments.iter().collect(),
            Self::Define(definition) => vec![&definition.body],
            Self::Block(statements) => statements.iter().collect(),
        }
    }
}
