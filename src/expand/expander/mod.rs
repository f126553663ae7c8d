//! Walks a page's nodes and gathers the pieces that they give.

mod arguments;
mod ask;
mod definition;
mod forget;
mod function;
mod options;
mod shortcuts;
mod tag;
mod text;
mod tokens;
mod transclude;
mod unknown;

pub(super) use arguments::Given;
pub(super) use definition::{
    Attempt, Called, Definition, Extension, Finish, First, Table, TagDefinition, TagSite,
    functions, tags,
};
pub(super) use function::nth;
pub(crate) use options::Options;

use super::limits::{Limit, MAX_DEPTH};
use super::store::Store;
use super::{
    Arena, CallSite, Document, Effects, Expansion, Frame, Goal, Library, Mode, Piece, Reason, Text,
};
use crate::wiki::Title;
use crate::wikitext::{Call, Node, Span};

/// How much of some text is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Demand {
    Value,
    /// It goes straight to the page, so only what may lead to the goal matters in it.
    Results,
    /// The same, in an argument that is only taken to be shown.
    Skimmed,
}

pub(super) struct Expander<'a> {
    pub library: &'a Library<'a>,
    table: &'static Table,
    pub options: Options<'a>,
    goal: Goal,
    pub arena: &'a Arena,
    pub shown: &'a Title,
    /// A stack: each call adds its pieces to those of the calls around it.
    pub pieces: Vec<Piece<'a>>,
    pub record: Expansion<'a>,
    depth: usize,
    /// All that calls have given, counted again at each level as MediaWiki counts it.
    bytes: usize,
    markers: usize,
    pub is_speculating: bool,
    pub store: Store<'a>,
    /// What MediaWiki has kept of a template without arguments, with the frame that called it.
    kept_outputs: Vec<(&'a Frame<'a>, &'a Document, Text<'a>)>,
    /// Tells this expansion from all others, once a module needs that.
    pub serial: Option<u64>,
    pub running_modules: usize,
    /// Once this is set, nothing more is expanded.
    start_again: Option<Mode>,
}

pub(super) fn expand<'a>(
    document: &'a Document,
    library: &'a Library<'a>,
    table: &'static Table,
    mut options: Options<'a>,
    arena: &'a Arena,
) -> Expansion<'a> {
    loop {
        match Expander::new(document, library, table, options, arena).page(document) {
            Ok(expansion) => return expansion,
            Err(StartAgain(mode)) => options.mode = mode,
        }
    }
}

/// The page needs a mode that expands more.
struct StartAgain(Mode);

impl<'a> Expander<'a> {
    fn new(
        document: &'a Document,
        library: &'a Library<'a>,
        table: &'static Table,
        options: Options<'a>,
        arena: &'a Arena,
    ) -> Self {
        let is_store_unknown = options.has_holes || options.follows_unknown_text;
        Self {
            library,
            table,
            options,
            goal: match options.mode {
                Mode::WithVariables => options.goal.with_variables(),
                _ => options.goal,
            },
            arena,
            shown: &document.page.title,
            pieces: Vec::with_capacity(32),
            record: Expansion {
                mode: match options.mode {
                    Mode::Skim => Mode::Selective,
                    mode => mode,
                },
                ..Expansion::default()
            },
            depth: 0,
            bytes: 0,
            markers: 0,
            is_speculating: false,
            store: match is_store_unknown {
                true => Store::unknown(Reason::Parameter.into()),
                false => Store::default(),
            },
            kept_outputs: Vec::new(),
            serial: None,
            running_modules: 0,
            start_again: None,
        }
    }

    fn page(mut self, document: &'a Document) -> Result<Expansion<'a>, StartAgain> {
        let root = &*self.arena.alloc(Frame {
            document,
            caller: None,
            arguments: &[],
            unknown_arguments: self.options.has_holes.then_some(Reason::Parameter.into()),
            arguments_that_matter: 0,
            argument_effects: Effects::empty(),
            is_detached: false,
            tokens: &[],
            origins: &[],
        });
        let holes = document
            .message_parameters(Span::new(0, document.text().len()))
            .map(|span| span.of(document.text()));
        let root = self.with_unknown_tokens(root, holes, Reason::Parameter.into());
        self.nodes_of_page(&document.tree.nodes, root);
        if let Some(mode) = self.start_again {
            return Err(StartAgain(mode));
        }
        self.record.output = self.take(0);
        self.record.trace_output();
        Ok(self.record)
    }

    #[inline]
    pub fn nodes(&mut self, nodes: &'a [Node], frame: &'a Frame<'a>, demand: Demand) {
        self.depth += 1;
        self.nodes_in_place(nodes, frame, demand);
        self.depth -= 1;
    }

    /// For what MediaWiki expands without going a level deeper.
    fn nodes_in_place(&mut self, nodes: &'a [Node], frame: &'a Frame<'a>, demand: Demand) {
        for node in nodes {
            match node {
                Node::Text(span) if demand == Demand::Value => self.typed(frame, *span),
                Node::Text(_) => {}
                Node::TooDeep(_) => self.unknown(Reason::Limit),
                _ if demand != Demand::Value && !self.node_matters(node, frame) => {}
                Node::Call(call) | Node::Parameter(call) if self.is_past_limit() => {
                    self.limit_in(call, frame)
                }
                Node::Call(call) => self.call(CallSite { frame, call }, demand),
                Node::Parameter(call) => self.parameter(CallSite { frame, call }, demand),
                Node::Tag(tag) => self.tag(TagSite { frame, tag, demand }),
            }
        }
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
    fn drop_if_exhausted(&mut self, start: usize) {
        if self.is_exhausted() {
            self.pieces.truncate(start);
            self.unknown(Reason::Limit);
        }
    }

    /// Whether nothing more is to be expanded. Notes it if the work has run out.
    pub fn is_exhausted(&mut self) -> bool {
        let has_run_out = self.record.work > self.options.max_work;
        if has_run_out {
            self.record.note_limit(Limit::Work);
        }
        has_run_out || self.start_again.is_some()
    }

    #[cold]
    fn limit_in(&mut self, call: &'a Call, frame: &'a Frame<'a>) {
        self.record
            .stopped_at
            .get_or_insert(CallSite { frame, call });
        let summary = frame.document.summary_of(call, self.library);
        if frame.is_root() && summary.effects.may_calculate() {
            self.record.undecided.push(Reason::Limit.into());
        }
        self.store.forget_all(Reason::Limit.into());
        self.unknown(Reason::Limit);
    }
}
