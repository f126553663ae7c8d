//! One expansion of a page, and what it takes to make another.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::landing::{Landing, Landings, way_to};
use super::module_numbers::{ModuleNumber, may_have_odd_number, odd_numbers};
use crate::expand::{
    self, Arena, CallSite, Document, Evaluation, Expansion, Library, Mode, Options, Reach, Watch,
};
use crate::expr::{Number, PhpVersion};
use crate::spelling::Dictionary;
use crate::wiki::Title;
use crate::wikitext::{Call, Node, Span, View};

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

pub(crate) struct Edited {
    pub output: String,
    /// How many of them readers may see.
    pub complaints: usize,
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
    odd_module_numbers: OnceCell<Vec<ModuleNumber<'a>>>,
    /// Each with its topic.
    remarks: RefCell<Vec<(String, String)>>,
    /// The outermost nodes of the page that the remarks are about.
    remarked_nodes: RefCell<BTreeSet<Span>>,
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
            odd_module_numbers: OnceCell::new(),
            remarks: RefCell::default(),
            remarked_nodes: RefCell::default(),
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

    /// Notes something about a call that provisos may ask about. A skim cannot vouch for it.
    pub fn remark(&self, about: CallSite, topic: &str, remark: &str) {
        let origin = about.origin();
        let outermost = Node::path_to(&self.document.tree.nodes, origin.call.span).next();
        match outermost.filter(|_| std::ptr::eq(origin.document(), self.document)) {
            Some(node) => _ = self.remarked_nodes.borrow_mut().insert(node.span()),
            None => self.ask_for_exact_run(),
        }
        self.remarks
            .borrow_mut()
            .push((topic.into(), remark.into()));
    }

    /// Whether each remark is about a part of the page that no skim has touched.
    pub fn vouches_for_remarks(&self) -> bool {
        let is_unskimmed = |node| self.options.unskimmed.binary_search(node).is_ok();
        self.expansion.mode != Mode::Skim || self.remarked_nodes.borrow().iter().all(is_unskimmed)
    }

    /// The same skim, but exact where this one has remarks. That spares the rest of the page.
    pub fn exact_where_remarked(&self) -> Self {
        let nodes = Vec::from_iter(self.remarked_nodes.borrow().iter().copied());
        self.with_options(Options {
            unskimmed: self.arena.alloc_slice_copy(&nodes),
            ..self.options
        })
    }

    pub fn take_remarks(&self) -> Vec<(String, String)> {
        self.remarks.take()
    }

    /// Any page, also one that is no wikitext, as the place of a fault.
    pub fn page(&self, title: &Title) -> Option<&'a Document> {
        let page = Arc::new(self.library().page(title)?);
        Some(
            self.arena
                .keep(Document::new(page, View::Own, self.library().tags())),
        )
    }

    pub fn odd_module_numbers(&self) -> &[ModuleNumber<'a>] {
        self.odd_module_numbers.get_or_init(|| {
            let options = Options {
                watch: Some(Watch::Printing),
                ..self.options
            };
            let watched = may_have_odd_number(&self.expansion).then(|| self.again(options));
            watched.as_ref().map_or_else(Vec::new, odd_numbers)
        })
    }

    /// What the call of the page that leads to a call site would give with one edit.
    pub fn with_edit(
        &self,
        call_site: CallSite<'a>,
        page: &Document,
        edit: (Span, &str),
    ) -> Edited {
        let (library, own, arena) = (self.library(), self.document, Arena::new());
        let whole = |document: &Document| Span::new(0, document.text().len());
        let outermost = own.calls_around(call_site.origin().call.span).next();
        let (edits, is_own) = ([(edit.0, edit.1.to_owned())], page.is_same_page(own));
        let stands_alone =
            |call: &Span| !self.expansion.uses_store && (!is_own || call.contains(edit.0));
        let part = outermost
            .map(|call| call.span)
            .filter(stands_alone)
            .unwrap_or(whole(own));
        let text = part.edited(own.text(), if is_own { &edits } else { &[] });
        let template = (!is_own).then(|| {
            page.with_text(
                whole(page).edited(page.text(), &edits),
                page.view,
                library.tags(),
            )
        });
        let overlay = if is_own {
            self.options.overlay
        } else {
            template.as_slice()
        };
        let document = own.with_text(text, own.view, library.tags());
        let options = Options {
            mode: Mode::Full,
            overlay,
            ..self.options
        };
        let expansion = expand::expand(&document, library, options, &arena);
        Edited {
            output: expand::unstripped(expansion.output),
            complaints: expansion
                .complaints
                .iter()
                .filter(|it| it.reach != Reach::Dropped)
                .count(),
        }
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
