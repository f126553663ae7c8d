//! Puts pieces on the stack, takes them off, and reads them as text.

use std::fmt;

use super::{Demand, Expander};
use crate::expand::{
    CallSite, Frame, Obstacle, Piece, Printed, Printer, Source, Text, Unknown, piece,
};
use crate::wikitext::{Node, Span};

impl<'a> Expander<'a> {
    #[inline]
    pub fn typed(&mut self, frame: &'a Frame<'a>, span: Span) {
        if !frame.tokens.is_empty() {
            return self.replacing_tokens(frame, span);
        }
        self.verbatim(frame, span);
    }

    #[cold]
    fn replacing_tokens(&mut self, frame: &'a Frame<'a>, span: Span) {
        self.typed_with_tokens(frame, span, |_, _, _| {});
    }

    /// `note` is told of each stretch: its source, its length after expansion, and whether it is a
    /// token.
    pub fn typed_with_tokens(
        &mut self,
        frame: &'a Frame<'a>,
        mut span: Span,
        mut note: impl FnMut(Span, usize, bool),
    ) {
        while !self.is_exhausted()
            && let Some((token, value)) = frame.first_token(span)
        {
            self.record.work += 1 + span.len() * frame.tokens.len() / 256;
            let before = Span::new(span.start, token.start);
            self.verbatim(frame, before);
            note(before, before.len(), false);
            self.replace_token(frame, token, value);
            note(token, piece::length(value), true);
            span.start = token.end;
        }
        self.verbatim(frame, span);
        note(span, span.len(), false);
    }

    /// A token that is only decoded keeps the place where it is typed.
    fn replace_token(&mut self, frame: &'a Frame<'a>, token: Span, value: Text<'a>) {
        if let [
            Piece {
                text,
                source: Source::Printed(printed),
            },
        ] = value
            && let (Printer::Decoded(_), []) = (printed.printer, printed.from)
        {
            let from = self.capture(|expander| expander.verbatim(frame, token));
            return self.print(printed.call_site, printed.printer, text, from);
        }
        self.repeat(value)
    }

    #[cold]
    fn restore_origins(&mut self, frame: &'a Frame<'a>, span: Span) {
        let start = self.pieces.len();
        self.pieces.extend(frame.origins_of(span));
        self.record.work += (self.pieces.len() - start) / 2;
    }

    #[inline]
    fn verbatim(&mut self, frame: &'a Frame<'a>, span: Span) {
        if !frame.origins.is_empty() {
            return self.restore_origins(frame, span);
        }
        self.pieces.push(Piece {
            text: span.of(frame.document.text()),
            source: Source::Typed(frame),
        });
    }

    pub fn unknown(&mut self, obstacle: impl Into<Obstacle<'a>>) {
        self.push_unknown(Unknown::because(obstacle));
    }

    pub fn push_unknown(&mut self, unknown: Unknown<'a>) {
        self.pieces.push(Piece {
            text: "\u{FFFC}",
            source: Source::Unknown(self.arena.alloc(unknown)),
        });
    }

    pub fn print(&mut self, call_site: CallSite<'a>, printer: Printer, text: &str, from: Text<'a>) {
        let source = Source::Printed(self.arena.alloc(Printed {
            call_site,
            printer,
            from,
        }));
        self.record.work += text.len() / 64;
        self.pieces.push(Piece {
            text: self.arena.alloc_str(text),
            source,
        });
    }

    /// Adds pieces that were made before. Copying is work too, or doubling them would be free.
    pub fn repeat(&mut self, text: Text<'a>) {
        self.record.work += text.len() / 2;
        match text {
            [only] => self.pieces.push(*only),
            _ => self.pieces.extend_from_slice(text),
        }
    }

    /// Moves the pieces from `start` on off the stack.
    pub fn take(&mut self, start: usize) -> Text<'a> {
        let text = self.arena.alloc_slice_copy(&self.pieces[start..]);
        self.record.work += text.len() / 4;
        self.pieces.truncate(start);
        text
    }

    pub fn value(&mut self, nodes: &'a [Node], frame: &'a Frame<'a>) -> Text<'a> {
        let start = self.pieces.len();
        self.trimmed(nodes, frame, Demand::Value);
        self.take(start)
    }

    pub fn untrimmed(&mut self, nodes: &'a [Node], frame: &'a Frame<'a>) -> Text<'a> {
        self.capture(|expander| expander.nodes(nodes, frame, Demand::Value))
    }

    pub fn trimmed(&mut self, nodes: &'a [Node], frame: &'a Frame<'a>, demand: Demand) {
        let start = self.pieces.len();
        self.nodes(nodes, frame, demand);
        piece::trim(&mut self.pieces[start..]);
    }

    /// The text as one string, or why it is not known.
    pub fn known(&mut self, text: Text<'a>) -> Result<&'a str, Obstacle<'a>> {
        piece::obstacle_in(text).map_or_else(|| Ok(self.flat(text)), Err)
    }

    pub fn flat(&mut self, text: Text<'a>) -> &'a str {
        let length = piece::length(text);
        let flat = match text.iter().find(|piece| piece.text.len() == length) {
            Some(only) => only.text,
            None => {
                let mut joined = bumpalo::collections::String::with_capacity_in(length, self.arena);
                text.iter().for_each(|piece| joined.push_str(piece.text));
                joined.into_bump_str()
            }
        };
        self.record.work += flat.len() / 64;
        flat
    }

    /// The trimmed text of nodes. Most names are plain text, and need no pieces.
    pub fn name(
        &mut self,
        nodes: &'a [Node],
        frame: &'a Frame<'a>,
    ) -> Result<&'a str, Obstacle<'a>> {
        if let [Node::Text(span)] = nodes
            && frame.is_as_typed()
        {
            return Ok(span
                .trimmed(frame.document.text())
                .of(frame.document.text()));
        }
        let text = self.value(nodes, frame);
        self.known(text)
    }

    pub fn untrimmed_name(
        &mut self,
        nodes: &'a [Node],
        frame: &'a Frame<'a>,
    ) -> Result<&'a str, Obstacle<'a>> {
        if let [Node::Text(span)] = nodes
            && frame.is_as_typed()
        {
            return Ok(span.of(frame.document.text()));
        }
        let text = self.untrimmed(nodes, frame);
        self.known(text)
    }

    pub fn format(&self, arguments: fmt::Arguments) -> &'a str {
        let mut text = bumpalo::collections::String::new_in(self.arena);
        // Writing to a string cannot fail.
        fmt::Write::write_fmt(&mut text, arguments).unwrap_or_default();
        text.into_bump_str()
    }

    /// The pieces that an expansion adds, off the stack.
    pub fn capture(&mut self, expand: impl FnOnce(&mut Self)) -> Text<'a> {
        let start = self.pieces.len();
        expand(self);
        self.take(start)
    }
}
