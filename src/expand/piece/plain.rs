//! What can be told of some nodes without expanding them, by following parameters to their text.

use super::{Argument, Frame, Piece, Source, flatten};
use crate::wikitext::{BLANKS, Call, Node};

/// Parameters that repeat each other could double the work at every level.
const MAX_NODES: usize = 64;

impl<'a> Frame<'a> {
    /// What nodes give, if that is only text and parameters that give the same.
    pub fn plain_text(&self, nodes: &'a [Node]) -> Option<String> {
        let mut nodes_left = MAX_NODES;
        self.plain_text_within(nodes, &mut nodes_left)
    }

    fn plain_text_within(&self, nodes: &'a [Node], nodes_left: &mut usize) -> Option<String> {
        *nodes_left = nodes_left.checked_sub(nodes.len())?;
        let text_of = |node: &'a Node| match node {
            Node::Text(span) => Some(span.of(self.document.text()).to_owned()),
            Node::Parameter(parameter) => self.plain_parameter(parameter, nodes_left),
            _ => None,
        };
        nodes.iter().map(text_of).collect()
    }

    fn plain_parameter(&self, parameter: &'a Call, nodes_left: &mut usize) -> Option<String> {
        let [Node::Text(name)] = parameter.name.nodes[..] else {
            return None;
        };
        if self.has_holes() || !self.is_as_typed() {
            return None;
        }
        let text = self.document.text();
        match self.argument(name.trimmed(text).of(text)) {
            Some(argument) => argument.plain_text(nodes_left),
            None => self.plain_text_within(&parameter.arguments.first()?.nodes, nodes_left),
        }
    }
}

impl Argument<'_> {
    fn plain_text(&self, nodes_left: &mut usize) -> Option<String> {
        // One that a module or a function made has no source of its own.
        if let Some(value) = self.value.get() {
            let is_plain =
                |piece: &Piece| matches!(piece.source, Source::Typed(_) | Source::Blank(_));
            return value.iter().all(is_plain).then(|| flatten(value).into());
        }
        let text = self
            .frame
            .plain_text_within(self.part.value(), nodes_left)?;
        Some(if self.is_named {
            text.trim_matches(BLANKS).into()
        } else {
            text
        })
    }
}
