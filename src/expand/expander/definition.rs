//! How an extension declares its functions and tags, and what they are handed when they run.

use std::ops::Deref;

use super::{Demand, Expander};
use crate::expand::obstacle::Subject;
use crate::expand::signature::{Signature, Signatures, TagSignature};
use crate::expand::{CallSite, FirstArgument, Frame, Function, Obstacle, Text};
use crate::wikitext::Tag;

/// A function has printed its result, or says why it cannot tell. The expander then drops what it
/// has printed, and makes the call an unknown as the roles of its arguments say.
pub(in crate::expand) type Attempt<'a> = Result<(), Obstacle<'a>>;

pub(crate) struct Definition {
    pub(in crate::expand) signature: Signature,
    pub(in crate::expand) run: for<'a> fn(&mut Expander<'a>, Called<'a>) -> Attempt<'a>,
}

pub(in crate::expand) struct TagDefinition {
    pub signature: TagSignature,
    pub run: for<'a> fn(&mut Expander<'a>, TagSite<'a>),
}

/// What one file or folder in `extensions` declares.
pub(in crate::expand) struct Extension {
    pub functions: &'static [&'static [&'static Definition]],
    pub tags: &'static [&'static TagDefinition],
}

/// All functions and tags, by their numbers.
pub(in crate::expand) struct Table {
    pub functions: Vec<&'static Definition>,
    pub tags: Vec<&'static TagDefinition>,
}

/// One call of a function or a magic word.
#[derive(Clone, Copy)]
pub(in crate::expand) struct Called<'a> {
    pub function: Function,
    pub site: CallSite<'a>,
    pub first: First<'a>,
    pub demand: Demand,
}

/// The argument after the colon.
#[derive(Clone, Copy)]
pub(in crate::expand) enum First<'a> {
    /// A function gets it so only if it is an expression, or if the function is not computed.
    Written(FirstArgument),
    /// Also trimmed.
    Expanded(Text<'a>),
    /// The call has no colon.
    Absent,
}

#[derive(Clone, Copy)]
pub(in crate::expand) struct TagSite<'a> {
    pub frame: &'a Frame<'a>,
    pub tag: &'a Tag,
    pub demand: Demand,
}

impl Deref for Definition {
    type Target = Signature;

    fn deref(&self) -> &Signature {
        &self.signature
    }
}

impl Table {
    pub fn of(extensions: &[&Extension]) -> Self {
        let functions = extensions.iter().flat_map(|it| it.functions.concat());
        let tags = extensions.iter().flat_map(|it| it.tags.iter().copied());
        Self {
            functions: functions.collect(),
            tags: tags.collect(),
        }
    }

    pub fn signatures(&self) -> Signatures {
        Signatures {
            functions: self.functions.iter().map(|it| &it.signature).collect(),
            tags: self.tags.iter().map(|it| &it.signature).collect(),
        }
    }
}

impl<'a> Called<'a> {
    /// Empty unless it has been expanded.
    pub fn first_text(self) -> Text<'a> {
        match self.first {
            First::Expanded(text) => text,
            First::Written(_) | First::Absent => &[],
        }
    }
}

impl<'a> TagSite<'a> {
    pub fn page(self) -> &'a str {
        self.frame.document.text()
    }

    /// Lays an obstacle to this tag, unless it lies elsewhere.
    pub fn meets(self, obstacle: impl Into<Obstacle<'a>>) -> Obstacle<'a> {
        let name = self.tag.name.of(self.page());
        obstacle.into().met_in(Subject::Tag(name))
    }
}

/// What `run` may give: an [`Attempt`], or nothing if it cannot fail.
pub(in crate::expand) trait Finish<'a> {
    fn finish(self) -> Attempt<'a>;
}

impl<'a> Finish<'a> for () {
    fn finish(self) -> Attempt<'a> {
        Ok(())
    }
}

impl<'a> Finish<'a> for Attempt<'a> {
    fn finish(self) -> Self {
        self
    }
}

/// Declares functions, each with the fields of a [`Signature`] and what it does, and lists them as
/// `FUNCTIONS`.
macro_rules! functions {
    ($(
        $(#[$doc:meta])*
        $visibility:vis $name:ident {
            names: $names:ident $([$($id:literal),+ $(,)?])?,
            arguments: [$($role:ident $(($when:ident))?),* $(,)?],
            further: $further:ident,
            prints: $prints:ident $(($detail:expr))?,
            effects: [$($effect:ident),*],
            run: |$expander:ident, $call:pat_param| $run:expr,
        }
    )+) => {
        $(
            $(#[$doc])*
            $visibility static $name: $crate::expand::expander::Definition = {
                use $crate::expand::signature::{Effects, Names, Prints, Role, Signature};
                $crate::expand::expander::Definition {
                    signature: Signature {
                        names: Names::$names $((&[$($id),+]))?,
                        arguments: &[$(Role::$role $(($crate::expand::When::$when))?),*],
                        further: Role::$further,
                        prints: Prints::$prints $(($detail))?,
                        effects: Effects::empty()$(.union(Effects::$effect))*,
                    },
                    run: |$expander, $call| $crate::expand::expander::Finish::finish($run),
                }
            };
        )+
        pub(super) static FUNCTIONS: &[&$crate::expand::expander::Definition] = &[$(&$name),+];
    };
}

/// Declares tags, each with the fields of a [`TagSignature`] and what it does, and lists them as
/// `TAGS`.
macro_rules! tags {
    ($(
        $(#[$doc:meta])*
        $name:ident {
            names: $names:ident $([$($id:literal),+ $(,)?])? $(($kind:ident))?,
            wikitext: $wikitext:expr,
            decodes_references: $decodes_references:literal,
            uses: $uses:expr,
            sees_arguments: $sees_arguments:literal,
            runs_when_built: $runs_when_built:literal,
            effects: [$($effect:ident),*],
            run: $run:expr,
        }
    )+) => {
        $(
            $(#[$doc])*
            static $name: $crate::expand::expander::TagDefinition = {
                use $crate::expand::signature::{Effects, TagNames, TagSignature};
                $crate::expand::expander::TagDefinition {
                    signature: TagSignature {
                        names: TagNames::$names $((&[$($id),+]))? $(($crate::wiki::TagKind::$kind))?,
                        wikitext: $wikitext,
                        decodes_references: $decodes_references,
                        uses: $uses,
                        sees_arguments: $sees_arguments,
                        runs_when_built: $runs_when_built,
                        effects: Effects::empty()$(.union(Effects::$effect))*,
                    },
                    run: $run,
                }
            };
        )+
        pub(super) static TAGS: &[&$crate::expand::expander::TagDefinition] = &[$(&$name),+];
    };
}

pub(in crate::expand) use {functions, tags};
