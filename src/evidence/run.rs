//! One expansion of a page, and what it takes to make another.

use std::cell::{Cell, OnceCell, RefCell};

use rustc_hash::FxHashMap;

use super::landing::{Landing, Landings, way_to};
use crate::expand::{self, Arena, Document, Evaluation, Expansion, Library, Mode, Options};
use crate::expr::{Number, PhpVersion};
use crate::spelling::Dictionary;
use crate::wikitext::Call;

/// What stays the same for every page of a wiki.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub library: &'a Library<'a>,
    pub options: Options<'a>,
    /// Whether to look for notes too.
    pub wants_notes: bool,
    /// The names that a missing template may have been meant as.
    pub templates: Option<&'a Dictionary>,
}

/// One expansion of a page, as the rules see it.
pub(crate) struct Run<'a> {
    pub context: &'a Context<'a>,
    pub document: &'a Document,
    pub options: Options<'a>,
    pub expansion: Expansion<'a>,
    arena: &'a Arena,
    needs_exact_run: Cell<bool>,
    in_full: OnceCell<Expansion<'a>>,
    landings: OnceCell<Landings>,
    changes_with_php: OnceCell<bool>,
    /// By the parameter, and then by the way to an evaluation.
    values_with_default: RefCell<FxHashMap<*const Call, FxHashMap<u64, Option<Number>>>>,
}

impl<'a> Run<'a> {
    pub fn new(
        context: &'a Context<'a>,
        document: &'a Document,
        options: Options<'a>,
        arena: &'a Arena,
    ) -> Self {
        let expansion = expand::expand(document, context.library, options, arena);
        let (in_full, landings, changes_with_php) = Default::default();
        Self {
            context,
            document,
            options,
            expansion,
            arena,
            needs_exact_run: Cell::new(false),
            in_full,
            landings,
            changes_with_php,
            values_with_default: RefCell::default(),
        }
    }

    /// Another run of the same page.
    pub fn with_options(&self, options: Options<'a>) -> Self {
        Self::new(self.context, self.document, options, self.arena)
    }

    pub fn library(&self) -> &'a Library<'a> {
        self.context.library
    }

    pub fn php(&self) -> PhpVersion {
        self.options.php
    }

    /// The same expansion with all of its text.
    pub fn in_full(&self) -> &Expansion<'a> {
        if self.expansion.mode == Mode::Full {
            return &self.expansion;
        }
        self.ask_for_exact_run();
        self.in_full.get_or_init(|| self.again(self.options))
    }

    /// A skim may hold evaluations that the page lacks, and results that seem to matter. A rule
    /// that keeps quiet because of one must call this.
    pub fn ask_for_exact_run(&self) {
        self.needs_exact_run.set(true);
    }

    /// Whether a rule has asked for more than a skim can tell.
    pub fn needs_exact_run(&self) -> bool {
        self.needs_exact_run.get()
    }

    /// Where a result lands in the page's output. None if that cannot be told.
    pub fn landing(&self, evaluation: &Evaluation) -> Option<Landing> {
        self.landings
            .get_or_init(|| Landings::in_output(self.in_full(), self.library()))
            .of(evaluation)
    }

    fn again(&self, options: Options<'a>) -> Expansion<'a> {
        let options = options.in_mode(Mode::Full);
        expand::expand(self.document, self.library(), options, self.arena)
    }

    /// What an evaluation would give if this parameter took its default for a blank.
    pub fn value_with_default(
        &self,
        evaluation: &Evaluation,
        parameter: &'a Call,
    ) -> Option<Number> {
        let mut known = self.values_with_default.borrow_mut();
        let values = known
            .entry(std::ptr::from_ref(parameter))
            .or_insert_with(|| {
                let options = Options {
                    defaults_blank: Some(parameter),
                    ..self.options
                };
                let arena = Arena::new();
                let other = expand::expand(self.document, self.library(), options, &arena);
                // In reverse, so that the first evaluation that went each way is kept.
                let twins = other.evaluations.iter().rev();
                twins.map(|twin| (way_to(twin), twin.value())).collect()
            });
        *values.get(&way_to(evaluation))?
    }

    /// What the page shows as it is, and under other options.
    pub fn outputs_with(&self, options: Options<'a>) -> (String, String) {
        (
            expand::unstripped(self.in_full().output),
            expand::unstripped(self.again(options).output),
        )
    }

    /// Whether the page shows something else under a PHP that rounds the other way.
    pub fn changes_with_php(&self) -> bool {
        *self.changes_with_php.get_or_init(|| {
            let php = self.php().with_other_round();
            let (own, other) = self.outputs_with(Options {
                php,
                ..self.options
            });
            own != other
        })
    }
}
