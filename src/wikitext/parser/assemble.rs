//! Makes nodes of what the parser found between two braces.

use std::vec::Drain;

use crate::wikitext::{Node, Part, Span};

/// Something that interrupts plain text.
pub(super) enum Found {
    Node { node: Node, depth: usize },
    Gap(Span),
    Pipe(usize),
    Equals(usize),
}

/// Makes the parts of a call from what was found inside it: its name, its arguments, and their
/// depth.
pub(super) fn assemble(inner: Span, found: Drain<Found>) -> (Part, Vec<Part>, usize) {
    let new_part = |start| Part {
        span: Span::new(start, inner.end),
        nodes: Default::default(),
        equals: None,
    };
    let pipes = found
        .as_slice()
        .iter()
        .filter(|found| matches!(found, Found::Pipe(_)));
    let (mut name, mut arguments) = (new_part(inner.start), Vec::with_capacity(pipes.count()));
    let mut text_start = inner.start;
    let mut deepest = 0;
    for found in found.chain([Found::Gap(Span::empty(inner.end))]) {
        let span = match &found {
            Found::Node { node, .. } => node.span(),
            Found::Gap(span) => *span,
            Found::Pipe(at) | Found::Equals(at) => Span::new(*at, at + 1),
        };
        let part = arguments.last_mut().unwrap_or(&mut name);
        if text_start < span.start {
            part.nodes
                .push(Node::Text(Span::new(text_start, span.start)));
        }
        text_start = span.end;
        match found {
            Found::Node { node, depth } => {
                // What was cut off no longer counts, or all that holds it would be cut off as well.
                deepest = deepest.max(if matches!(node, Node::TooDeep(_)) {
                    0
                } else {
                    depth
                });
                part.nodes.push(node);
            }
            Found::Gap(_) => {}
            Found::Equals(_) => {
                part.equals = Some(part.nodes.len());
                part.nodes.push(Node::Text(span));
            }
            Found::Pipe(at) => {
                part.span.end = at;
                arguments.push(new_part(span.end));
            }
        }
    }
    (name, arguments, deepest)
}
