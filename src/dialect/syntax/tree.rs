//! The one tree that every language is read into.

use std::rc::Rc;

use crate::dialect::failure::Span;
pub use crate::dialect::op::Op;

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
    /// A string, with its escapes resolved.
    Text(String),
    Group(Box<Node>),
    Prefix(Operator, Box<Node>),
    Postfix(Box<Node>, Operator),
    /// Operators of one level, applied from the left. Flat, so that a long sum is not a deep tree.
    Run(Box<Node>, Vec<Link>),
    /// The `?`, then the condition and both arms.
    Conditional(Span, Box<[Node; 3]>),
    Call(Box<Call>),
    Assign(String, Box<Node>),
    /// A name with accessors after it, and the value.
    AssignPart(Box<[Node; 2]>),
    Define(Rc<Definition>),
    /// Anything but one statement that is shown.
    Block(Vec<Statement>),
    /// The elements, or the rows as matrices of their own.
    Matrix(Vec<Node>),
    /// The start, perhaps a step, and the end.
    Range(Vec<Node>),
    Object(Vec<(String, Node)>),
    Access(Box<Access>),
    /// The `<sup>`, then the base and the exponent.
    Raised(Span, Box<[Node; 2]>),
}

#[derive(Debug)]
pub struct Statement {
    pub node: Node,
    /// No `;` follows it.
    pub is_shown: bool,
}

#[derive(Debug)]
pub struct Access {
    pub owner: Node,
    pub key: Key,
    /// Is written with `?.`.
    pub is_optional: bool,
    /// Of the part after the owner.
    pub span: Span,
}

#[derive(Debug)]
pub enum Key {
    /// `[1, 2]`
    Index(Vec<Node>),
    /// `.name`
    Property(String),
    /// `(1, 2)`
    Arguments(Vec<Node>),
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
    pub parameters: Vec<Rc<str>>,
    pub body: Node,
}

#[derive(Debug)]
pub struct Operator {
    pub op: Op,
    /// As the grammar spells it. Empty for implicit multiplication.
    pub text: String,
    pub span: Span,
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
            Self::Number(_) | Self::Placeholder | Self::Name(_) | Self::Text(_) => Vec::new(),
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
            Self::Block(statements) => statements.iter().map(|statement| &statement.node).collect(),
            Self::AssignPart(parts) | Self::Raised(_, parts) => parts.iter().collect(),
            Self::Matrix(parts) | Self::Range(parts) => parts.iter().collect(),
            Self::Object(properties) => properties.iter().map(|(_, node)| node).collect(),
            Self::Access(access) => match &access.key {
                Key::Index(nodes) | Key::Arguments(nodes) => {
                    [&access.owner].into_iter().chain(nodes).collect()
                }
                Key::Property(_) => vec![&access.owner],
            },
        }
    }
}

impl Node {
    /// This node and all below it, from left to right.
    pub fn descendants(&self) -> impl Iterator<Item = &Node> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.kind.children().into_iter().rev());
            Some(next)
        })
    }
}
