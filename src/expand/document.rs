//! A page, parsed in one view, with what each of its calls names.

use std::sync::{Arc, OnceLock};

use super::summary::{CallSummary, Layout};
use super::{Coding, Function, Reason};
use crate::memo::Memo;
use crate::wiki::{Label, Page, Title, namespace};
use crate::wikitext::{self, BLANKS, Call, LineIndex, Node, Span, Tags, Tree, View};

pub(crate) struct Document {
    pub page: Arc<Page>,
    pub view: View,
    pub tree: Tree,
    /// A module or a function made this text up, so nobody can edit it.
    pub is_generated: bool,
    /// What rules and checks have worked out from the text.
    pub memo: Memo,
    /// By [`Call::index`].
    pub(super) heads: OnceLock<Vec<Head>>,
    pub(super) summaries: OnceLock<Vec<CallSummary>>,
    pub(super) redirect: OnceLock<Option<Title>>,
    /// By [`Call::index`], once a long call has run.
    pub(super) layouts: OnceLock<Vec<OnceLock<Option<Layout>>>>,
    lines: OnceLock<LineIndex>,
    label: OnceLock<Arc<Label>>,
}

/// What the name of a call means.
#[derive(Clone, Debug)]
pub(crate) enum Head {
    Function(Function, FirstArgument),
    /// A magic word without a colon.
    Variable(Function),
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
}

impl FirstArgument {
    pub fn span(self, call: &Call) -> Span {
        Span::new(self.text.start, call.name.span.end)
    }

    pub fn nodes(self, call: &Call) -> &[Node] {
        &call.name.nodes[self.rest..]
    }

    /// An argument of the call, as the text right after the colon, if it is the first, and the
    /// nodes after that.
    pub fn argument(self, call: &Call, number: usize) -> Option<(Span, &[Node])> {
        match number.checked_sub(1) {
            None => Some((self.text, self.nodes(call))),
            Some(index) => Some((Span::default(), &call.arguments.get(index)?.nodes)),
        }
    }

    /// An argument of the call, trimmed, if it is nothing but text.
    pub fn plain_argument(self, call: &Call, number: usize, page: &str) -> Option<String> {
        let (start, nodes) = self.argument(call, number)?;
        let whole = [start.of(page), &Node::plain_text(nodes, page)?].concat();
        Some(whole.trim_matches(BLANKS).into())
    }
}

impl Document {
    pub fn new(page: Arc<Page>, view: View, tags: &Tags) -> Self {
        let tree = wikitext::parse(&page.text, view, tags);
        let (heads, summaries, redirect, layouts, lines) = Default::default();
        Self {
            page,
            view,
            tree,
            is_generated: false,
            memo: Memo::default(),
            heads,
            summaries,
            redirect,
            layouts,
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

    /// How markup may be spelt at a place, if a tag round it says so.
    pub fn coding_at(&self, span: Span) -> Option<Coding> {
        let decodes = |node: &Node| matches!(node, Node::Tag(tag) if tag.decodes_references && tag.parts.body.contains(span));
        Node::path_to(&self.tree.nodes, span)
            .any(decodes)
            .then_some(Coding::Entities)
    }

    /// The calls and parameters that hold a span, outermost first.
    pub fn calls_around(&self, span: Span) -> impl Iterator<Item = &Call> {
        Node::path_to(&self.tree.nodes, span).filter_map(|node| match node {
            Node::Call(call) | Node::Parameter(call) => Some(&**call),
            _ => None,
        })
    }
}
