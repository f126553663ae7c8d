//! What a survey is given, and what it finds.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::lua::bytecode::{self, Prototype};
use crate::lua::compile::compile;
use crate::lua::meter::{Allowance, Meter};

/// All that one function of a module can ask of the wiki, beside its arguments.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Survey {
    /// Its own, and all that it can load.
    pub modules: BTreeSet<Name>,
    pub expanded: BTreeSet<Expanded>,
    /// It can look at any page.
    pub reads_pages: bool,
    /// It uses a module that is not at hand, or a library that is not computed here.
    pub runs_unknown_code: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Name {
    Whole(String),
    /// Any that starts so.
    Start(String),
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Expanded {
    Template(Name),
    /// With its first argument, where that is known.
    Function(String, Option<String>),
    Wikitext(String),
}

/// A module, compiled. One with a syntax error runs nothing.
#[derive(Clone)]
pub(crate) struct Code(pub(super) Option<Arc<Prototype>>);

impl Code {
    /// None for a source that takes too long to compile.
    pub fn of(source: &str) -> Option<Self> {
        let meter = Meter::default();
        meter.exchange(Allowance::WHOLE);
        let compiled = compile("", source, &meter).ok()?;
        Some(Self(match compiled.is_error {
            true => None,
            false => Some(Arc::new(bytecode::read(&compiled.bytes)?)),
        }))
    }
}

/// Gives the modules that a name may mean, with None for one that may exist but is not at hand.
/// Gives None if they cannot be listed or read.
pub(crate) type Loader<'a> = &'a dyn Fn(&Name) -> Option<Vec<Option<Code>>>;
