//! A page, parsed in one view, with what each of its calls names.

use std::sync::{Arc, OnceLock};

use super::traits::{Goal, Layout, Traits};
use super::{Function, Reason, Variable};
use crate::memo::Memo;
use crate::wiki::{Label, Page, Title, namespace};
use crate::wikitext::{self, Call, LineIndex, Node, Span, Tags, Tree, View};

pub(crate) struct Document {
    pub page: Arc<Page>,
    pub view: View,
    pub tree: Tree,
    /// A module made this text up, so nobody can edit it.
    pub is_generated: bool,
    /// What rules and checks have worked out from the text.
    pub memo: Memo,
    /// By [`Call::index`].
    pub(super) heads: OnceLock<Vec<Head>>,
    /// By [`Goal`]: the traits of each call, and whether any call reaches that goal.
    pub(super) traits: [OnceLock<Vec<Traits>>; Goal::COUNT],
    pub(super) reaches: [OnceLock<bool>; Goal::COUNT],
    pub(super) redirect: OnceLock<Option<Title>>,
    /// By [`Call::index`], once a long call has run.
    pub(super) layouts: OnceLock<Vec<OnceLock<Option<Layout>>>>,
    /// Where those numbers end that a comparison can take for others.
    odd_numbers: OnceLock<Vec<usize>>,
    lines: OnceLock<LineIndex>,
    label: OnceLock<Arc<Label>>,
}

/// What the name of a call means.
#[derive(Clone, Debug)]
pub(crate) enum Head {
    Function(Function, FirstArgument),
    Variable(Variable),
    /// With its number in the [`Library`].
    Template(usize),
    Missing(Box<Title>),
    Unknown(Reason),
    /// No call at all: MediaWiki prints the braces.
    Literal,
    /// Only expansion can tell.
    Computed,
}

/// A function's first argument shares a part with its name.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct FirstArgument {
    /// The text right after the colon.
    pub text: Span,
    /// The first node of the name that comes after that.
    pub rest: usize,
    /// No other argument follows.
    pub is_alone: bool,
    /// A call of `#invoke` stands right in it.
    pub holds_module: bool,
}

impl FirstArgument {
    pub fn span(self, call: &Call) -> Span {
        Span::new(self.text.start, call.name.span.end)
    }

    pub fn nodes(self, call: &Call) -> &[Node] {
        &call.name.nodes[self.rest..]
    }
}

impl Document {
    pub fn new(page: Arc<Page>, view: View, tags: &Tags) -> Self {
        let tree = wikitext::parse(&page.text, view, tags);
        let (heads, traits, reaches, redirect, layouts, odd_numbers, lines) = Default::default();
        Self {
            page,
            view,
            tree,
            is_generated: false,
            memo: Memo::default(),
            heads,
            traits,
            reaches,
            redirect,
            layouts,
            odd_numbers,
            lines,
            label: OnceLock::new(),
        }
    }

    /// The same page with another text.
    pub fn with_text(&self, text: String, view: View, tags: &Tags) -> Self {
        let Page {
            title,
            name,
            origin,
            ..
        } = &*self.page;
        let page = Page {
            title: title.clone(),
            name: name.clone(),
            text,
            is_wikitext: true,
            redirect: None,
            origin: origin.clone(),
        };
        Self::new(Arc::new(page), view, tags)
    }

    pub fn text(&self) -> &str {
        &self.page.text
    }

    pub fn is_same_page(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || self.page.title == other.page.title
    }

    pub fn is_template(&self) -> bool {
        self.page.title.namespace == namespace::TEMPLATE
    }

    /// Whether it holds a number that a comparison can take for another.
    pub(super) fn has_odd_number(&self) -> bool {
        !self.odd_numbers().is_empty()
    }

    /// Whether the outermost call round this one holds such a number.
    pub(super) fn has_odd_number_around(&self, call: &Call) -> bool {
        let outermost = self.calls_around(call.span).next().unwrap_or(call).span;
        let ends = self.odd_numbers();
        let next = ends.get(ends.partition_point(|end| *end <= outermost.start));
        next.is_some_and(|end| *end <= outermost.end)
    }

    fn odd_numbers(&self) -> &[usize] {
        self.odd_numbers.get_or_init(|| {
            let text = self.text().as_bytes();
            let ends_in = |span: Span| wikitext::odd_numbers(text, span.range());
            // What stands between the calls of the shown page reaches no comparison.
            let mut ends: Vec<usize> = if self.view == View::Own && !self.is_generated {
                let nodes = self.tree.nodes.iter();
                let calls = nodes.filter(|node| !matches!(node, Node::Text(_)));
                calls.map(Node::span).flat_map(ends_in).collect()
            } else {
                ends_in(Span::new(0, text.len())).collect()
            };
            ends.sort_unstable();
            ends
        })
    }

    /// One for all places on the page.
    pub fn label(&self) -> Arc<Label> {
        self.label.get_or_init(|| self.page.label().into()).clone()
    }

    /// The line and column of a byte.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        self.lines
            .get_or_init(|| LineIndex::new(self.text()))
            .position(self.text(), offset)
    }

    /// The calls and parameters that hold a span, outermost first.
    pub fn calls_around(&self, span: Span) -> impl Iterator<Item = &Call> {
        Node::path_to(&self.tree.nodes, span).filter_map(|node| match node {
            Node::Call(call) | Node::Parameter(call) => Some(&**call),
            _ => None,
        })
    }
}
