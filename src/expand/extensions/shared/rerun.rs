//! Expanded text that an extension parses again, and expands in the frame of its call.

use crate::expand::expander::{Demand, Expander};
use crate::expand::{CallSite, Frame, Piece, Reason, Text, Unknown, piece};
use crate::wikitext::{Node, View};

impl<'a> Expander<'a> {
    /// The frame in which a text runs. None if the text has no markup.
    pub(in crate::expand::extensions) fn parse_again(
        &mut self,
        call_site: CallSite<'a>,
        text: Text<'a>,
    ) -> Option<&'a Frame<'a>> {
        let flat = self.flat(text);
        if !flat.contains("{{") && !flat.contains('<') {
            return None;
        }
        let view = match call_site.frame.is_root() {
            true => View::Own,
            false => View::Transcluded,
        };
        let title = call_site.document().page.title.clone();
        let document = self.generate(title, flat.into(), view, text);
        if matches!(document.tree.nodes[..], [Node::Text(span)] if span.len() == flat.len()) {
            return None;
        }
        let mut end = 0;
        let with_offset = |piece: &Piece<'a>| {
            end += piece.text.len();
            (end - piece.text.len(), *piece)
        };
        let frame = &*self.arena.alloc(Frame {
            document,
            caller: Some(call_site),
            tokens: &[],
            origins: self
                .arena
                .alloc_slice_fill_iter(text.iter().map(with_offset)),
            ..*call_site.frame
        });
        self.record.reruns.push(frame);
        Some(frame)
    }

    /// Only what has the effect `EXPANDS_ANYTHING` may run calls that no analysis has seen.
    pub(in crate::expand::extensions) fn run_parsed(&mut self, frame: &'a Frame<'a>) {
        self.nodes(&frame.document.tree.nodes, frame, Demand::Value)
    }

    /// For all others: a text in which a call comes into being is unknown.
    pub(in crate::expand::extensions) fn rerun_without_calls(
        &mut self,
        call_site: CallSite<'a>,
        text: Text<'a>,
    ) {
        let Some(frame) = self.parse_again(call_site, text) else {
            return self.repeat(text);
        };
        let (nodes, mut has_call) = (&frame.document.tree.nodes[..], false);
        Node::walk(
            nodes,
            &mut |node| {
                has_call |=
                    matches!(node, Node::Call(it) if !frame.document.is_literal(it, self.library))
            },
        );
        if !has_call {
            return self.run_parsed(frame);
        }
        let obstacle =
            call_site.meets(piece::obstacle_in(text).unwrap_or(Reason::Unsupported.into()));
        self.leave_unexpanded(frame, [nodes].into_iter(), obstacle);
        self.push_unknown(Unknown {
            passed: text,
            ..Unknown::because(obstacle)
        });
    }
}
