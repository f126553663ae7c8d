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
    let (mut part, mut text_start, mut deepest) = (&mut name, inner.start, 0);
    let mut add_text_before = |next: Span, part: &mut Part| {
        if text_start < next.start {
            let text = Span::new(text_start, next.start);
            part.nodes.push(Node::Text(text));
        }
        text_start = next.end;
    };
    for found in found {
        match found {
            Found::Node { node, depth } => {
                add_text_before(node.span(), part);
                // What was cut off no longer counts, or all that holds it would be cut off as well.
                if !matches!(node, Node::TooDeep(_)) {
                    deepest = deepest.max(depth);
                }
                part.nodes.push(node);
            }
            Found::Gap(span) => add_text_before(span, part),
            Found::Equals(at) => {
                let sign = Span::new(at, at + 1);
                add_text_before(sign, part);
                part.equals = Some(part.nodes.len());
                part.nodes.push(Node::Text(sign));
            }
            Found::Pipe(at) => {
                add_text_before(Span::new(at, at + 1), part);
                part.span.end = at;
                let place = arguments.len();
                arguments.push(new_part(at + 1));
                part = &mut arguments[place];
            }
        }
    }
    add_text_before(Span::empty(inner.end), part);
    (name, arguments, deepest)
}
