//! Walks a page's nodes and gathers the pieces that they give.

use std::fmt;

use jiff::Timestamp;

use super::limits::{Limit, MAX_CALLS, MAX_DEPTH};
use super::piece::{self, Marker, Printed};
use super::store::Store;
use super::traits::{Goal, Traits};
use super::{
    Arena, CallSite, Document, Expansion, Frame, Library, Obstacle, Piece, Printer, Reason, Source,
    Text, Unknown,
};
use crate::expr::PhpVersion;
use crate::wiki::Title;
use crate::wikitext::{Call, Node, Span, Tag, TagBody};

#[derive(Clone, Copy)]
pub(crate) struct Options<'a> {
    pub php: PhpVersion,
    pub now: Timestamp,
    /// Skip what cannot reach a calculation. The output then lacks plain text.
    pub shortcuts: bool,
    /// With shortcuts, also skip what only decides whether an argument is shown, and take it to be.
    pub skims: bool,
    /// The page's own parameters are unknown, not absent.
    pub has_holes: bool,
    /// The page stands for any page that calls it, so its name is unknown.
    pub is_anywhere: bool,
    /// Text before the page's may have set any variable.
    pub follows_unknown_text: bool,
    /// Print results in plain digits, to see what exponents change.
    pub avoids_exponents: bool,
    /// A parameter that takes its default for a blank too, to see what that changes.
    pub defaults_blank: Option<&'a Call>,
    pub max_work: usize,
    /// Edited pages, which take the place of the library's.
    pub overlay: &'a [Document],
    /// The page and offset of each call whose results to keep. Sorted.
    pub watched_calls: &'a [(&'a Title, usize)],
    /// Pages whose transclusion is to be noted. Sorted.
    pub watched_pages: &'a [Title],
}

impl Options<'_> {
    pub fn new(php: PhpVersion, now: Timestamp) -> Self {
        Self {
            php,
            now,
            shortcuts: true,
            skims: false,
            has_holes: false,
            is_anywhere: false,
            follows_unknown_text: false,
            avoids_exponents: false,
            defaults_blank: None,
            max_work: MAX_CALLS,
            overlay: &[],
            watched_calls: &[],
            watched_pages: &[],
        }
    }
}

pub(crate) fn expand<'a>(
    document: &'a Document,
    library: &'a Library<'a>,
    options: Options<'a>,
    arena: &'a Arena,
) -> Expansion<'a> {
    // Few pages use variables, and to follow those far more calls must be expanded.
    let expansion = expand_for(Goal::Calculation, document, library, options, arena);
    if !expansion.uses_store {
        return expansion;
    }
    expand_for(Goal::Store, document, library, options, arena)
}

fn expand_for<'a>(
    goal: Goal,
    document: &'a Document,
    library: &'a Library<'a>,
    options: Options<'a>,
    arena: &'a Arena,
) -> Expansion<'a> {
    let is_store_unknown = options.has_holes || options.follows_unknown_text;
    let root = &*arena.alloc(Frame {
        document,
        caller: None,
        arguments: &[],
        unknown_arguments: options.has_holes.then_some(Reason::Parameter.into()),
        arguments_that_matter: 0,
        is_detached: false,
        meets_odd_number: document.has_odd_number(),
        tokens: &[],
    });
    let mut expander = Expander {
        library,
        options,
        arena,
        shown: &document.page.title,
        pieces: Vec::with_capacity(32),
        record: Expansion::default(),
        depth: 0,
        bytes: 0,
        markers: 0,
        is_speculating: false,
        is_skimming: false,
        goal,
        store: if is_store_unknown {
            Store::unknown(Reason::Parameter.into())
        } else {
            Store::default()
        },
        kept_outputs: Vec::new(),
        headings_used: Vec::new(),
        serial: None,
        running_modules: 0,
    };
    let whole = Span::new(0, document.text().len());
    let holes = document
        .message_parameters(whole)
        .map(|span| span.of(document.text()));
    let root = expander.with_unknown_tokens(root, holes, Reason::Parameter.into());
    expander.nodes(
        &document.tree.nodes,
        root,
        if options.shortcuts {
            Demand::Results
        } else {
            Demand::Value
        },
    );
    expander.record.output = expander.take(0);
    expander.record.trace_output();
    expander.record
}

/// How much of some text is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Demand {
    Value,
    /// It goes straight to the page, so only what calculations print in it matters.
    Results,
}

pub(super) struct Expander<'a> {
    pub library: &'a Library<'a>,
    pub options: Options<'a>,
    pub arena: &'a Arena,
    pub shown: &'a Title,
    /// A stack: each call adds its pieces to those of the calls around it.
    pub pieces: Vec<Piece<'a>>,
    pub record: Expansion<'a>,
    depth: usize,
    /// All that calls have given, counted again at each level as MediaWiki counts it.
    pub bytes: usize,
    markers: usize,
    pub is_speculating: bool,
    /// In an argument that is only taken to be shown.
    pub is_skimming: bool,
    /// The calls that can lead to this are expanded, also where their text is not needed.
    pub goal: Goal,
    pub store: Store<'a>,
    /// What MediaWiki has kept of a template without arguments, with the frame that called it.
    pub kept_outputs: Vec<(&'a Frame<'a>, &'a Document, Text<'a>)>,
    /// Tells this expansion from all others, once a module needs that.
    pub serial: Option<u64>,
    pub running_modules: usize,
    /// The stretches of pages that `#lsth` has given.
    pub headings_used: Vec<(*const Document, Span)>,
}

impl<'a> Expander<'a> {
    #[inline]
    pub fn nodes(&mut self, nodes: &'a [Node], frame: &'a Frame<'a>, demand: Demand) {
        self.depth += 1;
        self.nodes_in_place(nodes, frame, demand);
        self.depth -= 1;
    }

    /// For what MediaWiki expands without going a level deeper.
    pub fn nodes_in_place(&mut self, nodes: &'a [Node], frame: &'a Frame<'a>, demand: Demand) {
        for node in nodes {
            match node {
                Node::Text(span) if demand == Demand::Value => self.typed(frame, *span),
                Node::Text(_) => {}
                Node::Call(call) | Node::Parameter(call)
                    if demand == Demand::Results && !self.matters(call, frame) => {}
                Node::Call(call) | Node::Parameter(call) if self.is_past_limit() => {
                    self.limit_in(call, frame)
                }
                Node::Call(call) => self.call(CallSite { frame, call }, demand),
                Node::Parameter(call) => self.parameter(CallSite { frame, call }, demand),
                Node::Tag(tag) => self.tag(tag, frame, demand),
                Node::TooDeep(_) => self.unknown(Reason::Limit),
            }
        }
    }

    fn matters(&self, call: &Call, frame: &Frame) -> bool {
        let traits_for = |goal| frame.document.traits_of(call, goal, self.library);
        // A variable may take such a number to a comparison anywhere on the page.
        let may_compare = || {
            [Goal::Comparison, Goal::Setting]
                .iter()
                .any(|goal| traits_for(*goal).reaches_goal)
        };
        self.traits_matter(traits_for(self.goal), frame)
            || frame.meets_odd_number && may_compare() && self.meets_odd_number(call, frame)
    }

    pub fn traits_matter(&self, traits: Traits, frame: &Frame) -> bool {
        traits.reaches_goal
            || traits.parameters & frame.arguments_that_matter != 0
            || traits.compares && self.judges_comparisons(frame)
    }

    /// On the page that is shown, such a number stays in the call that holds it, unless a variable
    /// takes it along.
    pub fn meets_odd_number(&self, call: &Call, frame: &Frame) -> bool {
        let holds_it = || frame.document.has_odd_number_around(call);
        frame.meets_odd_number && (!frame.is_root() || self.goal == Goal::Store || holds_it())
    }

    pub fn any_matters(&self, nodes: &[Node], frame: &Frame) -> bool {
        nodes.iter().any(|node| match node {
            Node::Call(call) | Node::Parameter(call) => self.matters(call, frame),
            Node::Tag(tag) => self.any_matters(&tag.body, frame),
            Node::Text(_) | Node::TooDeep(_) => false,
        })
    }

    pub fn judges_comparisons(&self, frame: &Frame) -> bool {
        frame.is_root() || frame.document.calculates(self.library)
    }

    fn is_past_limit(&mut self) -> bool {
        self.record.work += 1;
        if self.is_exhausted() {
            return true;
        }
        let is_too_deep = self.depth >= MAX_DEPTH;
        if is_too_deep {
            self.record.note_limit(Limit::Depth);
        }
        is_too_deep
    }

    /// Text that was being made when the work ran out is dropped, or each level above would copy it
    /// again.
    pub fn drop_if_exhausted(&mut self, start: usize) {
        if self.is_exhausted() {
            self.pieces.truncate(start);
            self.unknown(Reason::Limit);
        }
    }

    /// Notes it if the work has run out.
    pub fn is_exhausted(&mut self) -> bool {
        let is_exhausted = self.record.work > self.options.max_work;
        if is_exhausted {
            self.record.note_limit(Limit::Work);
        }
        is_exhausted
    }

    #[cold]
    fn limit_in(&mut self, call: &'a Call, frame: &'a Frame<'a>) {
        self.record
            .stopped_at
            .get_or_insert(CallSite { frame, call });
        if frame.is_root()
            && frame
                .document
                .traits_of(call, Goal::Calculation, self.library)
                .reaches_goal
        {
            self.record.undecided.push(Reason::Limit.into());
        }
        self.store.forget_all(Reason::Limit.into());
        self.unknown(Reason::Limit);
    }

    /// The first use ends an expansion that has not followed what sets variables.
    pub fn use_store(&mut self) {
        self.record.uses_store = true;
        self.store.uses += 1;
        if self.goal != Goal::Store {
            self.options.max_work = 0;
        }
    }

    /// Footnotes are expanded later, when variables may hold anything.
    #[inline(never)]
    fn tag(&mut self, tag: &'a Tag, frame: &'a Frame<'a>, demand: Demand) {
        let name = tag.name.of(frame.document.text());
        if self.goal != Goal::Store || !name.eq_ignore_ascii_case("ref") {
            return self.tag_in_place(tag, frame, demand);
        }
        let store = std::mem::replace(&mut self.store, Store::unknown(Reason::Extension.into()));
        self.tag_in_place(tag, frame, demand);
        self.store = store;
    }

    fn tag_in_place(&mut self, tag: &'a Tag, frame: &'a Frame<'a>, demand: Demand) {
        // Its calls run only when a function takes them out, with tokens that only that one knows.
        if tag.kind == TagBody::Escaped && frame.tokens.is_empty() {
            return self.unknown(Reason::Extension);
        }
        let inner = match tag.kind {
            _ if tag.body.is_empty() => frame,
            TagBody::Detached => self.arena.alloc(Frame {
                arguments: &[],
                unknown_arguments: None,
                arguments_that_matter: 0,
                is_detached: true,
                ..*frame
            }),
            TagBody::Live | TagBody::Inert | TagBody::Escaped => frame,
        };
        if demand == Demand::Results {
            return self.nodes(&tag.body, inner, demand);
        }
        let start = self.pieces.len();
        // Functions see only the marker, so the body's text is of no use to them.
        let of_body = if self.may_skim(Demand::Results) {
            Demand::Results
        } else {
            demand
        };
        self.nodes(&tag.body, inner, of_body);
        // A body with no pieces stands for one that was not expanded.
        if !tag.body.is_empty() && self.pieces.len() == start {
            self.typed(frame, Span::empty(tag.span.start));
        }
        let body = self.take(start);
        self.marker(Marker {
            frame,
            span: tag.span,
            name: tag.name.of(frame.document.text()),
            body,
            made: &[],
        });
    }

    /// Functions see a tag as a marker that no other equals.
    pub fn marker(&mut self, marker: Marker<'a>) {
        let name = marker.name;
        let text = self.format(format_args!(
            "\x7F'\"`UNIQ--{name}-{:08X}-QINU`\"'\x7F",
            self.markers
        ));
        self.markers += 1;
        self.pieces.push(Piece {
            text,
            source: Source::Tag(self.arena.alloc(marker)),
        });
    }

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
        while self.record.work <= self.options.max_work
            && let Some((token, value)) = frame.first_token(span)
        {
            self.record.work += 1 + span.len() * frame.tokens.len() / 256;
            let before = Span::new(span.start, token.start);
            self.verbatim(frame, before);
            note(before, before.len(), false);
            self.repeat(value);
            note(token, piece::length(value), true);
            span.start = token.end;
        }
        self.verbatim(frame, span);
        note(span, span.len(), false);
    }

    fn verbatim(&mut self, frame: &'a Frame<'a>, span: Span) {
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
            && frame.tokens.is_empty()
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
            && frame.tokens.is_empty()
        {
            return Ok(span.of(frame.document.text()));
        }
        let start = self.pieces.len();
        self.nodes(nodes, frame, Demand::Value);
        let text = self.take(start);
        self.known(text)
    }

    pub fn format(&self, arguments: fmt::Arguments) -> &'a str {
        let mut text = bumpalo::collections::String::new_in(self.arena);
        // Writing to a string cannot fail.
        fmt::Write::write_fmt(&mut text, arguments).unwrap_or_default();
        text.into_bump_str()
    }

    /// Expands what may or may not run, for want of `obstacle`. Only the shown page's own text is
    /// worth that: each template has its own check.
    pub fn speculate(
        &mut self,
        obstacle: Obstacle<'a>,
        expand: impl FnOnce(&mut Self),
    ) -> Text<'a> {
        let (was_speculating, mark) = (
            std::mem::replace(&mut self.is_speculating, true),
            self.store.mark(),
        );
        let text = self.capture(expand);
        self.is_speculating = was_speculating;
        self.store.forget_since(mark, obstacle);
        text
    }

    /// The pieces that an expansion adds, off the stack.
    pub fn capture(&mut self, expand: impl FnOnce(&mut Self)) -> Text<'a> {
        let start = self.pieces.len();
        expand(self);
        self.take(start)
    }
}
