//! Runs the rules on one view of one page.

use std::cell::OnceCell;

use bumpalo::Bump;

use super::{Fault, errors, notes, warnings, written};
use crate::expand::{self, Document, Expansion, Library, Options, Site};
use crate::finding::{Certainty, Severity};
use crate::wiki::{Title, namespace};
use crate::wikitext::{Node, Part, Span, View};

/// The steps that a template may take without a caller. Few branches are decided then, so it needs
/// far fewer than a page.
const WORK_WITH_HOLES: usize = 100_000;
const WORK_PER_CALL: usize = 20;

/// What stays the same for every page of a wiki.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub library: &'a Library<'a>,
    pub options: Options<'a>,
    /// Whether to look for notes too.
    pub wants_notes: bool,
    /// The titles that a missing template may have been meant as.
    pub templates: &'a [Title],
}

/// One expansion of a page, as the rules see it.
pub(super) struct Run<'a> {
    pub context: &'a Context<'a>,
    pub document: &'a Document,
    pub options: Options<'a>,
    pub expansion: Expansion<'a>,
    arena: &'a Bump,
    in_full: OnceCell<Expansion<'a>>,
}

pub(crate) struct Examination<'a> {
    pub faults: Vec<Fault<'a>>,
    pub expansion: Expansion<'a>,
}

impl<'a> Run<'a> {
    pub fn new(
        context: &'a Context<'a>,
        document: &'a Document,
        options: Options<'a>,
        arena: &'a Bump,
    ) -> Self {
        let expansion = expand::expand(document, context.library, options, arena);
        Self {
            context,
            document,
            options,
            expansion,
            arena,
            in_full: OnceCell::new(),
        }
    }

    pub fn library(&self) -> &'a Library<'a> {
        self.context.library
    }

    /// The same expansion with all of its text.
    pub fn in_full(&self) -> &Expansion<'a> {
        if self.options.shortcuts {
            self.in_full.get_or_init(|| self.again(self.options))
        } else {
            &self.expansion
        }
    }

    fn again(&self, options: Options<'a>) -> Expansion<'a> {
        expand::expand(
            self.document,
            self.library(),
            Options {
                shortcuts: false,
                ..options
            },
            self.arena,
        )
    }

    /// What the page shows as it is, and under other options.
    pub fn outputs_with(&self, options: Options<'a>) -> (String, String) {
        (
            expand::unstripped(self.in_full().output),
            expand::unstripped(self.again(options).output),
        )
    }

    /// All that the rules find in what happened.
    pub fn faults(&self) -> Vec<Fault<'a>> {
        let mut faults = Vec::new();
        if !self.expansion.evaluations.is_empty() || !self.expansion.loose_matches.is_empty() {
            errors::check(self, &mut faults);
            warnings::check(self, &mut faults);
        }
        if self.context.wants_notes {
            faults.extend(
                self.expansion
                    .evaluations
                    .iter()
                    .filter_map(notes::scientific_output::check),
            );
        }
        faults
    }
}

/// In its transcluded view a page stands for all of its uses, with its parameters as holes.
pub(crate) fn examine<'a>(
    document: &'a Document,
    context: &'a Context<'a>,
    options: Options<'a>,
    arena: &'a Bump,
) -> Examination<'a> {
    let is_anywhere = document.view == View::Transcluded;
    let is_template = document.page.title.namespace == namespace::TEMPLATE;
    let max_work = if is_anywhere {
        options
            .max_work
            .min(WORK_WITH_HOLES + WORK_PER_CALL * document.tree.call_count)
    } else {
        options.max_work
    };
    let run = Run::new(
        context,
        document,
        Options {
            max_work,
            is_anywhere,
            has_holes: is_anywhere || is_template,
            ..options
        },
        arena,
    );
    let mut faults: Vec<Fault> = run
        .faults()
        .into_iter()
        .filter_map(|fault| settle(fault, &run))
        .collect();
    // This rule judges the text as written, also where it took a caller to show that the text is a
    // number.
    let is_passed_number = |fault: &&mut Fault| {
        *fault.rule == written::ignored_digits::RULE && fault.certainty == Certainty::Observed
    };
    for fault in faults.iter_mut().filter(is_passed_number) {
        (fault.is_on_page, fault.certainty) = (true, Certainty::Always);
    }
    let first_written = faults.len();
    written::check(document, context, &mut faults);
    for fault in &mut faults[first_written..] {
        // Where the text is wrong as written, no page needs to show it, though this one does.
        fault.is_on_page = !is_anywhere && !is_template && fault.rule.severity > Severity::Note;
    }
    errors::malformed_call::check(document, context.library, &mut faults);
    Examination {
        faults,
        expansion: run.expansion,
    }
}

/// Decides what this page can really say about a fault that came up while it expanded.
fn settle<'a>(mut fault: Fault<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    let page = run.document;
    let is_own = fault.document.is_same_page(page);
    let (site, is_certain) = (fault.site?, fault.certainty == Certainty::Observed);
    // A count without `R` is wrong wherever it is written, since this page calculates with it.
    if *fault.rule == written::missing_raw_flag::RULE && !is_certain {
        return Some(fault);
    }
    if page.view == View::Own {
        let is_template = page.page.title.namespace == namespace::TEMPLATE;
        return (is_own || is_certain)
            .then_some(fault)
            .filter(|fault| !is_template || is_example(fault, site, run));
    }
    fault.certainty = Certainty::Always;
    if is_own {
        return Some(fault);
    }
    // A call that can only fail is this template's fault. Subpages are mostly manuals, with blank
    // calls to copy.
    let lacks_values =
        [&errors::empty_operand::RULE, &errors::math_error::RULE].contains(&fault.rule);
    (is_certain
        && lacks_values
        && !fault.is_beside_unknown
        && !site.frame.is_detached
        && !page.page.title.text.contains('/'))
    .then(|| Fault {
        document: page,
        span: site.origin().call.span,
        proposals: Vec::new(),
        help: Some("pass it a value that it can calculate with".into()),
        ..fault
    })
}

/// Whether a fault on a template's own page is in an example there, rather than in the template for
/// want of values.
fn is_example(fault: &Fault, site: Site, run: &Run) -> bool {
    let origin = site.origin().call.span;
    let is_in_template = run
        .library()
        .transcluded(&run.document.page.title)
        .is_some_and(|template| {
            Node::path_to(&template.tree.nodes, Span::empty(origin.start + 1))
                .any(|node| node.span().start == origin.start)
        });
    let is_blank_preview = site.chain().skip(1).any(|outer| {
        let is_blank = |part: &Part| {
            part.value_span()
                .trimmed(outer.document().text())
                .is_empty()
        };
        site.document().is_same_page(run.document) && outer.call.arguments.iter().all(is_blank)
    });
    !is_in_template && !is_blank_preview && *fault.rule != errors::empty_operand::RULE
}
