//! Works out, once, what the name of each call in a page means.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::signature::Signature;
use super::{Document, FirstArgument, Function, Head, Library, TagUse};
use crate::expr::HOLE;
use crate::wikitext::{BLANKS, Call, Node, Span, Tag};

impl Document {
    pub fn head(&self, call: &Call, library: &Library) -> &Head {
        &self.heads(library)[call.index]
    }

    pub fn function(&self, call: &Call, library: &Library) -> Option<(Function, FirstArgument)> {
        match self.head(call, library) {
            Head::Function(function, first) => Some((*function, *first)),
            _ => None,
        }
    }

    /// Whether MediaWiki prints a call's braces, since its name is none.
    pub fn is_literal(&self, call: &Call, library: &Library) -> bool {
        matches!(self.head(call, library), Head::Literal)
    }

    /// The first argument of a call, if it calls this function.
    pub fn call_of(
        &self,
        call: &Call,
        wanted: &Signature,
        library: &Library,
    ) -> Option<FirstArgument> {
        let (function, first) = self.function(call, library)?;
        function.is(wanted).then_some(first)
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

    pub fn arguments_used_by(&self, tag: &Tag, library: &Library) -> Vec<TagUse> {
        (library.vocabulary.tag(tag).uses)(&self.memo, self.text(), tag)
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
        let name = call.name.span.of(self.text());
        if self.is_generated && name.contains(HOLE) && library.function_at_start(name).is_none() {
            return Head::Computed;
        }
        if let [Node::Text(span)] = call.name.nodes[..]
            && !span.of(self.text()).contains(':')
        {
            let name = span.trimmed(self.text()).of(self.text());
            return remembered_head(name, !call.arguments.is_empty(), library);
        }
        let mut name = String::new();
        for (index, node) in call.name.nodes.iter().enumerate() {
            match node {
                Node::Text(span) => {
                    name.push_str(span.of(self.text()));
                    if span.of(self.text()).contains(':')
                        && let Some((function, argument)) = library.function_at_start(&name)
                    {
                        let text = Span::new(span.end - argument.len(), span.end);
                        let rest = index + 1;
                        return Head::Function(function, FirstArgument { text, rest });
                    }
                }
                Node::Parameter(parameter) if self.only_allows_subst(parameter, library) => {}
                _ => return Head::Computed,
            }
        }
        library.head_named(name.trim_matches(BLANKS), !call.arguments.is_empty())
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

/// What names have meant to one thread, without arguments and with them.
#[derive(Default)]
struct Remembered {
    /// The generation of the library that numbered the templates.
    generation: u64,
    heads: [FxHashMap<Box<str>, Head>; 2],
}

/// Articles call the same few templates over and over, and reading a title takes time.
fn remembered_head(name: &str, has_arguments: bool, library: &Library) -> Head {
    const MAX_NAMES: usize = 1 << 14;
    thread_local! {
        static REMEMBERED: RefCell<Remembered> = RefCell::default();
    }
    let known = REMEMBERED.with_borrow_mut(|remembered| {
        let is_full = remembered
            .heads
            .iter()
            .any(|heads| heads.len() >= MAX_NAMES);
        if remembered.generation != library.generation || is_full {
            *remembered = Remembered {
                generation: library.generation,
                ..Remembered::default()
            };
        }
        remembered.heads[usize::from(has_arguments)]
            .get(name)
            .cloned()
    });
    known.unwrap_or_else(|| {
        let head = library.head_named(name, has_arguments);
        REMEMBERED.with_borrow_mut(|remembered| {
            remembered.heads[usize::from(has_arguments)].insert(name.into(), head.clone())
        });
        head
    })
}
