//! An expression as it is written, with one character for each call or parameter in it.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::expand::{Coding, Document, FirstArgument};
use crate::expr::{Calculation, HOLE, PhpVersion};
use crate::wikitext::{Call, Node, Part, Span};

/// The characters that `dialect` reads as operands, and as white space.
const OPERANDS: Range<u32> = 0xE000..0xF000;
const GAPS: Range<u32> = 0xF000..0xF900;

pub(crate) struct Skeleton {
    pub text: String,
    /// Where each stretch of the text starts, what it stands for, and whether it is a copy of that.
    stretches: Vec<(usize, Span, bool)>,
}

impl Skeleton {
    /// For `expr`: each call or parameter is a hole, and comments are gone.
    pub fn with_holes(document: &Document, call: &Call, first: FirstArgument) -> Self {
        Self::of_nodes(document, first.text, first.nodes(call))
    }

    /// The same for an argument after the first.
    pub fn of_part(document: &Document, part: &Part) -> Self {
        Self::of_nodes(document, Span::empty(part.span.start), &part.nodes)
    }

    fn of_nodes(document: &Document, lead: Span, nodes: &[Node]) -> Self {
        let mut skeleton = Self {
            text: String::new(),
            stretches: Vec::new(),
        };
        skeleton.copy(document, lead, || Some(HOLE));
        for node in nodes {
            match node {
                Node::Text(span) => skeleton.copy(document, *span, || Some(HOLE)),
                _ => skeleton.stand_in(HOLE, node.span()),
            }
        }
        skeleton
    }

    /// Its calculation, if it reads without an error and without a guess.
    pub fn reads_as(&self, php: PhpVersion) -> Option<Calculation> {
        let calculation = Calculation::with_holes(&self.text, php);
        (calculation.error.is_none() && !calculation.is_guessed && !calculation.nodes.is_empty())
            .then_some(calculation)
    }

    /// For `dialect`: each call, parameter and comment has its own character, so that it can be put
    /// back.
    ///
    /// `nodes` may reach past `span`. None if the characters run out or are in the text already.
    pub fn with_placeholders(document: &Document, span: Span, nodes: &[Node]) -> Option<Self> {
        let mut skeleton = Self {
            text: String::new(),
            stretches: Vec::new(),
        };
        let (mut operands, mut gaps) = (
            OPERANDS.filter_map(char::from_u32),
            GAPS.filter_map(char::from_u32),
        );
        let mut end = span.start;
        for node in nodes
            .iter()
            .filter(|node| node.span().end > span.start && node.span().start < span.end)
        {
            let own = Span::new(
                node.span().start.max(span.start),
                node.span().end.min(span.end),
            );
            if end < own.start {
                skeleton.stand_in(gaps.next()?, Span::new(end, own.start));
            }
            match node {
                Node::Text(_) if own.of(document.text()).contains(is_placeholder) => return None,
                Node::Text(_) => skeleton.copy(document, own, || operands.next()),
                _ => skeleton.stand_in(operands.next()?, own),
            }
            end = own.end;
        }
        if end < span.end {
            skeleton.stand_in(gaps.next()?, Span::new(end, span.end));
        }
        Some(skeleton)
    }

    /// `operand` gives what stands for a message's `$1`, or for an unknown in text that was parsed
    /// again.
    fn copy(
        &mut self,
        document: &Document,
        mut span: Span,
        mut operand: impl FnMut() -> Option<char>,
    ) {
        let (whole, text) = (span, span.of(document.text()));
        let unknowns = text.match_indices(HOLE).filter(|_| document.is_generated);
        let unknowns = unknowns.map(|(at, hole)| whole.part(at..at + hole.len()));
        for parameter in BTreeSet::from_iter(document.message_parameters(span).chain(unknowns)) {
            let Some(character) = operand() else { break };
            self.verbatim(document, Span::new(span.start, parameter.start));
            self.stand_in(character, parameter);
            span.start = parameter.end;
        }
        self.verbatim(document, span);
    }

    /// Where the text is decoded before it runs, `&lt;` stands for its sign.
    fn verbatim(&mut self, document: &Document, mut span: Span) {
        let text = document.text();
        let coding = span
            .of(text)
            .contains('&')
            .then(|| document.coding_at(span))
            .flatten();
        let spellings = coding.map_or(&[][..], Coding::spellings);
        let next = |span: Span| {
            span.of(text).match_indices('&').find_map(|(at, _)| {
                let (sign, spelling) = spellings
                    .iter()
                    .find(|it| span.of(text)[at..].starts_with(it.1))?;
                Some((sign.chars().next()?, span.part(at..at + spelling.len())))
            })
        };
        while let Some((sign, reference)) = next(span) {
            self.copy_as_it_is(document, Span::new(span.start, reference.start));
            self.stand_in(sign, reference);
            span.start = reference.end;
        }
        self.copy_as_it_is(document, span);
    }

    fn copy_as_it_is(&mut self, document: &Document, span: Span) {
        self.stretches.push((self.text.len(), span, true));
        self.text.push_str(span.of(document.text()));
    }

    fn stand_in(&mut self, character: char, span: Span) {
        self.stretches.push((self.text.len(), span, false));
        self.text.push(character);
    }

    /// The source of a range of the text.
    pub fn source(&self, range: Range<usize>) -> Span {
        let last_from = |offset| {
            self.stretches[self
                .stretches
                .partition_point(|stretch| stretch.0 <= offset)
                .max(1)
                - 1]
        };
        let (start, span, is_copy) = last_from(range.start);
        let from = match is_copy {
            true => span.start + range.start - start,
            false if range.start == start => span.start,
            false => span.end,
        };
        if range.is_empty() {
            return Span::empty(from);
        }
        let (start, span, is_copy) = last_from(range.end - 1);
        Span::new(
            from,
            if is_copy {
                span.start + range.end - start
            } else {
                span.end
            },
        )
    }

    /// Text made from this one's, with the calls, parameters and comments back in it.
    pub fn restore(&self, document: &Document, text: &str) -> String {
        let source_of = |character: char| {
            let start = self
                .text
                .find(character)
                .filter(|_| is_placeholder(character))?;
            Some(
                self.source(start..start + character.len_utf8())
                    .of(document.text())
                    .to_owned(),
            )
        };
        text.chars()
            .map(|character| source_of(character).unwrap_or_else(|| character.into()))
            .collect()
    }
}

fn is_placeholder(character: char) -> bool {
    (OPERANDS.start..GAPS.end).contains(&u32::from(character))
}
