//! A page, parsed in one view, with what each of its calls names.

use std::sync::{Arc, OnceLock};

use super::reach::Traits;
use super::{Function, Library, Reason, Variable};
use crate::wiki::{Page, Title};
use crate::wikitext::{self, BLANKS, Call, LineIndex, Node, Span, Tree, View};

pub(crate) struct Document {
    pub page: Arc<Page>,
    pub view: View,
    pub tree: Tree,
    /// By [`Call::index`].
    heads: OnceLock<Vec<Head>>,
    pub(super) traits: OnceLock<Vec<Traits>>,
    pub(super) calculates: OnceLock<bool>,
    pub(super) redirect: OnceLock<Option<Title>>,
    lines: OnceLock<LineIndex>,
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
    pub fn new(page: Arc<Page>, view: View, library: &Library) -> Self {
        let tree = wikitext::parse(&page.text, view, library.tags);
        let (heads, traits, calculates, redirect, lines) = Default::default();
        Self {
            page,
            view,
            tree,
            heads,
            traits,
            calculates,
            redirect,
            lines,
        }
    }

    /// The same page with another text.
    pub fn with_text(&self, text: String, view: View, library: &Library) -> Self {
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
            origin: origin.clone(),
        };
        Self::new(Arc::new(page), view, library)
    }

    pub fn text(&self) -> &str {
        &self.page.text
    }

    pub fn is_same_page(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || self.page.title == other.page.title
    }

    /// The line and column of a byte.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        self.lines
            .get_or_init(|| LineIndex::new(self.text()))
            .position(self.text(), offset)
    }

    pub fn head(&self, call: &Call, library: &Library) -> &Head {
        &self.heads(library)[call.index]
    }

    pub fn function(&self, call: &Call, library: &Library) -> Option<(Function, FirstArgument)> {
        match self.head(call, library) {
            Head::Function(function, first) => Some((*function, *first)),
            _ => None,
        }
    }

    /// Every call of some functions, outer ones first.
    pub fn calls_of(
        &self,
        is_wanted: fn(Function) -> bool,
        library: &Library,
    ) -> Vec<(&Call, Function, FirstArgument)> {
        let mut calls = Vec::new();
        if !self
            .heads(library)
            .iter()
            .any(|head| matches!(head, Head::Function(function, _) if is_wanted(*function)))
        {
            return calls;
        }
        Node::walk(&self.tree.nodes, &mut |node| {
            if let Node::Call(call) = node {
                calls.extend(
                    self.function(call, library)
                        .filter(|(function, _)| is_wanted(*function))
                        .map(|(function, first)| (&**call, function, first)),
                );
            }
        });
        calls
    }

    /// The calls and parameters that hold a span, outermost first.
    pub fn calls_around(&self, span: Span) -> impl Iterator<Item = &Call> {
        Node::path_to(&self.tree.nodes, span).filter_map(|node| match node {
            Node::Call(call) | Node::Parameter(call) => Some(&**call),
            _ => None,
        })
    }

    pub(super) fn heads(&self, library: &Library) -> &[Head] {
        self.heads.get_or_init(|| {
            let mut heads = vec![Head::Literal; self.tree.call_count];
            Node::walk(&self.tree.nodes, &mut |node| {
                if let Node::Call(call) = node {
                    heads[call.index] = self.read_head(call, library);
                }
            });
            heads
        })
    }

    fn read_head(&self, call: &Call, library: &Library) -> Head {
        let mut name = String::new();
        for (index, node) in call.name.nodes.iter().enumerate() {
            match node {
                Node::Text(span) => {
                    name.push_str(span.of(self.text()));
                    if span.of(self.text()).contains(':')
                        && let Some((function, argument)) = library.function_at_start(&name)
                    {
                        let text = Span::new(span.end - argument.len(), span.end);
                        return Head::Function(
                            function,
                            FirstArgument {
                                text,
                                rest: index + 1,
                            },
                        );
                    }
                }
                Node::Parameter(parameter) if self.only_allows_subst(parameter, library) => {}
                _ => return Head::Computed,
            }
        }
        library.head_named(name.trim_matches(BLANKS), !call.arguments.is_empty(), None)
    }

    /// `{{{|safesubst:}}}` and `{{{subst|}}}` change nothing in a saved page.
    fn only_allows_subst(&self, parameter: &Call, library: &Library) -> bool {
        let text = |nodes| Node::plain_text(nodes, self.text());
        let name = text(&parameter.name.nodes);
        parameter
            .arguments
            .first()
            .and_then(|default| text(&default.nodes))
            .is_some_and(|default| {
                library.vocabulary.is("safesubst", default.trim())
                    || default.is_empty()
                        && name.is_some_and(|name| name.trim().eq_ignore_ascii_case("subst"))
            })
    }
}
