//! One transclusion of a page, with its arguments.

use std::cell::Cell;
use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::{Piece, Text};
use crate::expand::obstacle::Subject;
use crate::expand::summary::{CallSummary, NameSet, hash_of};
use crate::expand::{Document, Effects, Obstacle};
use crate::wikitext::{Call, Part, Span};

/// With fewer arguments than this, a plain search beats sorting them.
pub(in crate::expand) const SORTED_FROM: usize = 24;

pub(crate) struct Frame<'a> {
    pub document: &'a Document,
    /// The call that made this frame. None for the page that is being shown.
    pub caller: Option<CallSite<'a>>,
    pub(in crate::expand) arguments: &'a [Argument<'a>],
    /// Set where any parameter could have any value.
    pub(in crate::expand) unknown_arguments: Option<Obstacle<'a>>,
    /// The arguments that may lead to the goal.
    pub(in crate::expand) arguments_that_matter: NameSet,
    /// What reading any of the arguments may do.
    pub(in crate::expand) argument_effects: Effects,
    /// In the body of a tag such as `<ref>`, which does not see the arguments.
    pub is_detached: bool,
    /// Text that is replaced before it is expanded, as in the pattern of a function that repeats
    /// one.
    pub(in crate::expand) tokens: &'a [Token<'a>],
    /// For expanded text that is parsed again: its pieces, each with its offset. They take the
    /// place of what would count as typed here.
    pub(in crate::expand) origins: &'a [(usize, Piece<'a>)],
}

#[derive(Clone, Copy)]
pub(in crate::expand) struct Token<'a> {
    /// Never empty.
    pub text: &'a str,
    pub value: Text<'a>,
}

pub(crate) struct Argument<'a> {
    pub name: &'a str,
    pub(in crate::expand) hash: u64,
    pub part: &'a Part,
    /// The frame that it is expanded in.
    pub(in crate::expand) frame: &'a Frame<'a>,
    pub(in crate::expand) is_named: bool,
    /// How many arguments stand before it.
    pub(in crate::expand) place: u32,
    /// Set when the parameter is first used.
    pub value: Cell<Option<Text<'a>>>,
    pub(in crate::expand) is_skimmed: Cell<bool>,
}

/// A call or a parameter, in the frame where it ran.
#[derive(Clone, Copy)]
pub(crate) struct CallSite<'a> {
    pub frame: &'a Frame<'a>,
    pub call: &'a Call,
}

impl<'a> Frame<'a> {
    pub fn is_root(&self) -> bool {
        self.caller.is_none()
    }

    /// Whether its page's text stands for nothing but itself.
    pub(in crate::expand) fn is_as_typed(&self) -> bool {
        self.tokens.is_empty() && self.origins.is_empty()
    }

    /// The first token in a stretch of the page. Of two in one place, the longer counts.
    #[inline]
    pub(in crate::expand) fn first_token(&self, span: Span) -> Option<(Span, Text<'a>)> {
        (!self.tokens.is_empty()).then(|| self.find_token(span))?
    }

    fn find_token(&self, span: Span) -> Option<(Span, Text<'a>)> {
        let text = span.of(self.document.text());
        let found = self
            .tokens
            .iter()
            .filter_map(|token| Some((text.find(token.text)?, token)));
        let (at, token) = found.min_by_key(|(at, token)| (*at, Reverse(token.text.len())))?;
        Some((span.part(at..at + token.text.len()), token.value))
    }

    /// What the arguments may do that some text of this frame can read.
    pub(in crate::expand) fn effects_handed_to(&self, text: CallSummary) -> Effects {
        match text.parameters {
            0 => Effects::empty(),
            _ => self.argument_effects,
        }
    }

    pub fn has_holes(&self) -> bool {
        self.unknown_arguments.is_some()
    }

    pub fn arguments(&self) -> &'a [Argument<'a>] {
        self.arguments
    }

    /// The arguments that count: first the unnamed ones, then the others as they are written.
    pub(in crate::expand) fn arguments_in_order(
        &self,
    ) -> Result<Vec<&'a Argument<'a>>, Obstacle<'a>> {
        if let Some(obstacle) = self.unknown_arguments {
            return Err(obstacle);
        }
        let mut written: Vec<&Argument> = self.arguments.iter().collect();
        written.sort_by_key(|argument| argument.place);

        // A name that comes again keeps its place, unless it was a position the first time.
        let mut seen = FxHashSet::default();
        let mut counted: Vec<&Argument> = written
            .iter()
            .filter_map(|argument| {
                self.argument(argument.name)
                    .filter(|last| last.is_named == argument.is_named)
            })
            .filter(|argument| seen.insert(argument.name))
            .collect();
        counted.sort_by_key(|argument| argument.is_named);
        Ok(counted)
    }

    /// Whether the two are one transclusion, whatever tokens or tags they stand in.
    pub fn is_same(&self, other: &Self) -> bool {
        let caller = |frame: &Self| {
            frame.caller.map(|caller| {
                (
                    std::ptr::from_ref(caller.frame).cast::<()>(),
                    std::ptr::from_ref(caller.call),
                )
            })
        };
        std::ptr::eq(self, other)
            || caller(self) == caller(other)
                && std::ptr::eq(self.arguments, other.arguments)
                && std::ptr::eq(self.document, other.document)
    }

    pub(in crate::expand) fn arrange(arguments: &mut [Argument]) {
        if arguments.len() >= SORTED_FROM {
            arguments.sort_unstable_by_key(|argument| (argument.hash, argument.place));
        }
    }

    /// Of two arguments with one name, the later counts.
    pub fn argument(&self, name: &str) -> Option<&'a Argument<'a>> {
        let (mut candidates, hash) = (self.arguments, hash_of(name));
        if candidates.len() >= SORTED_FROM {
            candidates =
                &candidates[..candidates.partition_point(|argument| argument.hash <= hash)];
            candidates = &candidates[candidates.partition_point(|argument| argument.hash < hash)..];
        }
        candidates
            .iter()
            .rfind(|argument| argument.hash == hash && argument.name == name)
    }
}

impl<'a> CallSite<'a> {
    pub fn document(self) -> &'a Document {
        self.frame.document
    }

    /// Lays an obstacle to this call, unless it lies in another.
    pub(in crate::expand) fn meets(self, obstacle: impl Into<Obstacle<'a>>) -> Obstacle<'a> {
        obstacle
            .into()
            .met_in(Subject::Typed(self.call, self.document().text()))
    }

    /// This call, then the call of its template, and so on out to the page that is being shown.
    pub fn chain(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |call_site| call_site.frame.caller)
    }

    /// Whether a frame is on the way from the page being shown to this call.
    pub fn passes_through(self, frame: &Frame<'a>) -> bool {
        self.chain().any(|call_site| call_site.frame.is_same(frame))
    }

    /// Whether a page is being transcluded on the way to this call, so that it would loop.
    pub fn is_inside(self, page: &Document) -> bool {
        self.chain()
            .any(|outer| !outer.frame.is_root() && std::ptr::eq(outer.document(), page))
    }

    /// For a frame that is not on the way to this call, the call on that way which led to it.
    pub fn call_leading_to(self, frame: &Frame<'a>) -> Option<Self> {
        let caller = frame.caller.filter(|_| !self.passes_through(frame))?;
        caller
            .chain()
            .find(|outer| self.passes_through(outer.frame))
    }

    /// The call on the page being shown that led here.
    pub fn origin(self) -> Self {
        self.chain().last().unwrap_or(self)
    }
}
