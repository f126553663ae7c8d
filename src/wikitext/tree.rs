//! The tree that the parser makes. Comments, and text that the view leaves out, are gaps between
//! its nodes.

use smallvec::SmallVec;

use super::{Span, TagParts};

#[derive(Debug, Default)]
pub(crate) struct Tree {
    pub nodes: Vec<Node>,
    pub comments: Vec<Span>,
    /// One more than the highest [`Call::index`]. The last is kept for [`Tree::call_for`].
    pub call_count: usize,
    /// Whether the other view of the page could differ.
    pub has_include_tags: bool,
    /// Whether some call was cut down to [`Node::TooDeep`].
    pub is_too_deep: bool,
    /// Where each guessed tag starts that holds a pipe, in order. On a wiki that lacks the tag, the
    /// pipe would split a call round it.
    pub guessed_tags: Vec<usize>,
}

#[derive(Debug)]
pub(crate) enum Node {
    Text(Span),
    /// `{{…}}`
    Call(Box<Call>),
    /// `{{{…}}}`
    Parameter(Box<Call>),
    Tag(Box<Tag>),
    TooDeep(Span),
}

#[derive(Debug)]
pub(crate) struct Call {
    pub span: Span,
    /// Numbers the calls and parameters of one tree.
    pub index: usize,
    pub name: Part,
    pub arguments: Vec<Part>,
    pub starts_line: bool,
}

/// What stands between two pipes.
#[derive(Debug)]
pub(crate) struct Part {
    pub span: Span,
    /// Most parts are a text, or a name, an `=` and a text.
    pub nodes: SmallVec<Node, 3>,
    /// Which node is the `=` that ends the argument's name.
    pub equals: Option<usize>,
}

/// An extension's tag, such as `<ref>…</ref>`.
#[derive(Debug)]
pub(crate) struct Tag {
    pub span: Span,
    pub name: Span,
    pub parts: TagParts,
    /// That of its [`super::TagSyntax`].
    pub number: usize,
    /// Whether `&lt;` in its wikitext stands for `<`.
    pub decodes_references: bool,
    /// What of it is wikitext, in its attributes and in its body.
    pub body: Vec<Node>,
}

impl Tree {
    /// A call with no name that stands for one of its tags, where a call is to blame.
    pub fn call_for(&self, tag: &Tag) -> Call {
        Call {
            span: tag.span,
            index: self.call_count.saturating_sub(1),
            name: Part {
                span: Span::empty(tag.name.start),
                nodes: SmallVec::new(),
                equals: None,
            },
            arguments: Vec::new(),
            starts_line: false,
        }
    }
}

impl Tag {
    /// The nodes of one of its stretches of wikitext.
    pub fn nodes_in(&self, stretch: Span) -> &[Node] {
        let before = |at| self.body.partition_point(|node| node.span().start < at);
        &self.body[before(stretch.start)..before(stretch.end)]
    }
}

impl Part {
    pub fn key(&self) -> Option<&[Node]> {
        self.equals.map(|equals| &self.nodes[..equals])
    }

    /// What follows the name, or all of an argument that has none.
    pub fn value(&self) -> &[Node] {
        &self.nodes[self.equals.map_or(0, |equals| equals + 1)..]
    }

    pub fn key_span(&self) -> Option<Span> {
        self.equals
            .map(|equals| Span::new(self.span.start, self.nodes[equals].span().start))
    }

    pub fn value_span(&self) -> Span {
        Span::new(
            self.equals
                .map_or(self.span.start, |equals| self.nodes[equals].span().end),
            self.span.end,
        )
    }
}

impl Call {
    pub fn parts(&self) -> impl Iterator<Item = &Part> {
        std::iter::once(&self.name).chain(&self.arguments)
    }

    /// The part that holds this span, with its number; the name is number 0.
    pub fn part_around(&self, span: Span) -> Option<(usize, &Part)> {
        let number = self
            .arguments
            .partition_point(|part| part.span.start <= span.start);
        let part = number
            .checked_sub(1)
            .map_or(&self.name, |index| &self.arguments[index]);
        part.span.contains(span).then_some((number, part))
    }
}

impl Node {
    pub fn span(&self) -> Span {
        match self {
            Self::Text(span) | Self::TooDeep(span) => *span,
            Self::Call(call) | Self::Parameter(call) => call.span,
            Self::Tag(tag) => tag.span,
        }
    }

    /// Visits each of these nodes and all that they hold, outer ones first.
    pub fn walk<'a>(nodes: &'a [Self], visit: &mut impl FnMut(&'a Self)) {
        for node in nodes {
            visit(node);
            match node {
                Self::Call(call) | Self::Parameter(call) => {
                    call.parts().for_each(|part| Self::walk(&part.nodes, visit))
                }
                Self::Tag(tag) => Self::walk(&tag.body, visit),
                Self::Text(_) | Self::TooDeep(_) => {}
            }
        }
    }

    /// The nodes that hold this span, outermost first.
    pub fn path_to(nodes: &[Self], span: Span) -> impl Iterator<Item = &Self> {
        fn around(nodes: &[Node], span: Span) -> Option<&Node> {
            let node =
                nodes[..nodes.partition_point(|node| node.span().start <= span.start)].last()?;
            node.span().contains(span).then_some(node)
        }
        std::iter::successors(around(nodes, span), move |node| match node {
            Self::Call(call) | Self::Parameter(call) => {
                around(&call.part_around(span)?.1.nodes, span)
            }
            Self::Tag(tag) => around(&tag.body, span),
            Self::Text(_) | Self::TooDeep(_) => None,
        })
    }

    /// The text of nodes that are nothing but text.
    pub fn plain_text<'a>(nodes: &[Self], source: &'a str) -> Option<std::borrow::Cow<'a, str>> {
        let text = |node: &Self| {
            if let Self::Text(span) = node {
                Some(span.of(source))
            } else {
                None
            }
        };
        match nodes {
            [] => Some("".into()),
            [only] => text(only).map(Into::into),
            _ => nodes
                .iter()
                .map(text)
                .collect::<Option<String>>()
                .map(Into::into),
        }
    }
}
