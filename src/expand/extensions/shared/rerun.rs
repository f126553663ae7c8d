//! Expanded text that an extension parses again, and expands in the frame of its call.

use crate::expand::expander::{Demand, Expander};
use crate::expand::{CallSite, Document, Frame, Obstacle, Piece, Reason, Text, Unknown, piece};
use crate::wikitext::{Node, View};

impl<'a> Expander<'a> {
    /// Only for what has the effect `EXPANDS_ANYTHING`.
    pub(in crate::expand::extensions) fn rerun(&mut self, call_site: CallSite<'a>, text: Text<'a>) {
        self.rerun_if(call_site, text, |_| true)
    }

    /// A call that comes into being here is one that no analysis has seen, so it is unknown.
    pub(in crate::expand::extensions) fn rerun_without_calls(
        &mut self,
        call_site: CallSite<'a>,
        text: Text<'a>,
    ) {
        self.rerun_if(call_site, text, |document| {
            let mut has_call = false;
            Node::walk(&document.tree.nodes, &mut |node| {
                has_call |= matches!(node, Node::Call(_))
            });
            !has_call
        })
    }

    fn rerun_if(
        &mut self,
        call_site: CallSite<'a>,
        text: Text<'a>,
        may_run: fn(&Document) -> bool,
    ) {
        let Some(frame) = self.parse_again(call_site, text) else {
            return self.repeat(text);
        };
        match piece::obstacle_in(text) {
            None if may_run(frame.document) => {
                self.nodes(&frame.document.tree.nodes, frame, Demand::Value)
            }
            obstacle => {
                let obstacle = obstacle.unwrap_or(Reason::Unsupported.into());
                self.leave_unparsed(call_site.meets(obstacle), frame, text)
            }
        }
    }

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
            self.record.generated.pop();
            return None;
        }
        let mut end = 0;
        let with_offset = |piece: &Piece<'a>| {
            end += piece.text.len();
            (end - piece.text.len(), *piece)
        };
        Some(
            self.arena.alloc(Frame {
                document,
                caller: Some(call_site),
                tokens: &[],
                origins: self
                    .arena
                    .alloc_slice_fill_iter(text.iter().map(with_offset)),
                ..*call_site.frame
            }),
        )
    }

    fn leave_unparsed(&mut self, obstacle: Obstacle<'a>, frame: &'a Frame<'a>, text: Text<'a>) {
        let nodes = &frame.document.tree.nodes[..];
        self.leave_unexpanded(frame, [nodes].into_iter(), obstacle);
        self.push_unknown(Unknown {
            passed: text,
            ..Unknown::because(obstacle)
        });
    }
}
