//! A proposal becomes a fix only after expanding with it shows the finding gone, and no new one.

use std::sync::Arc;

use bumpalo::Bump;

use super::edits::Edits;
use crate::expand::{Document, Options, unstripped};
use crate::expr::HOLE;
use crate::finding::{Category, Edit, Fix, Rule, Severity};
use crate::rules::{self, Context, Fault, examine, locate, readable};
use crate::wiki::{Page, Title, namespace};
use crate::wikitext::{Node, Span, View};

/// The checking that one page's findings may take, in bytes parsed. Findings past it get no fix.
const BUDGET: usize = 32 << 20;
const BUDGET_PER_FINDING: usize = 2500;
const BYTES_PER_STEP: usize = 16;
const BYTES_PER_FAULT: usize = 1000;
/// A call that is longer than this is not shown whole beside its fix.
const LONGEST_SHOWN: usize = 160;

/// What is needed to check a fault's proposals, once all pages have been seen.
pub(crate) struct Pending {
    rule: &'static Rule,
    place: (Title, Span),
    subject: (Title, usize),
    /// The text is wrong for every caller, though expanding a caller brings up no fault.
    is_as_written: bool,
    proposals: Vec<Proposed>,
    pub page: Title,
    example: Example,
}

struct Proposed {
    title: Title,
    is_safe: bool,
    message: String,
    edits: Edits,
}

/// Where a fault came up.
pub(crate) enum Example {
    /// In this view of the page, and under this outermost call if that expands the same by itself.
    Page(View, Option<Span>),
    /// In this call of the page.
    Witness(String),
}

/// A call in the input that leads to a template.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Caller {
    pub title: Title,
    pub text: String,
}

impl Example {
    pub fn of(fault: &Fault, page: &Document) -> Self {
        let origin = fault
            .site
            .map_or(fault.span, |site| site.origin().call.span);
        let outermost = Node::path_to(&page.tree.nodes, origin)
            .next()
            .filter(|node| !matches!(node, Node::Text(_)));
        let stands_alone =
            page.view == View::Transcluded || page.page.title.namespace != namespace::TEMPLATE;
        Self::Page(
            page.view,
            outermost.map(Node::span).filter(|_| stands_alone),
        )
    }
}

impl Pending {
    pub fn new(fault: Fault, page: &Document, example: Example) -> Option<Self> {
        let title = |document: &Document| document.page.title.clone();
        let keep = |proposal: rules::Proposal| {
            let edits = Edits::new(proposal.edits)?;
            Some(Proposed {
                title: title(proposal.document),
                is_safe: proposal.is_safe,
                message: proposal.message,
                edits,
            })
        };
        let is_as_written = fault.site.is_none();
        let proposals: Vec<_> = fault.proposals.into_iter().filter_map(keep).collect();
        let (place, subject) = (
            (title(fault.document), fault.span),
            (title(fault.subject.0), fault.subject.1),
        );
        (!proposals.is_empty()).then(|| Self {
            rule: fault.rule,
            place,
            subject,
            is_as_written,
            proposals,
            page: title(page),
            example,
        })
    }
}

/// Checks the fixes of the faults that came up on one page.
pub(crate) struct Verifier<'a> {
    context: Context<'a>,
    page: Document,
    callers: &'a dyn Fn(&Title) -> Vec<&'a Caller>,
    budget: usize,
}

/// What one text gave.
struct Outcome {
    faults: Vec<Found>,
    /// Whether any calculation failed, seen or not.
    has_errors: bool,
    output: String,
    results: Vec<String>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Found {
    rule: &'static Rule,
    title: Title,
    span: Span,
    /// Whether its own first proposal edits another page.
    edits_elsewhere: bool,
}

/// Some text to expand before and after an edit.
struct Trial<'a> {
    document: &'a Document,
    /// Where the text starts in its page.
    offset: usize,
}

impl<'a> Verifier<'a> {
    pub fn new(
        title: &Title,
        context: &Context<'a>,
        callers: &'a dyn Fn(&Title) -> Vec<&'a Caller>,
    ) -> Option<Self> {
        let page = Document::new(
            Arc::new(context.library.page(title)?),
            View::Own,
            context.library,
        );
        Some(Self {
            context: *context,
            page,
            callers,
            budget: BUDGET,
        })
    }

    pub fn fix(&mut self, pending: &Pending) -> Option<Fix> {
        self.context.wants_notes = pending.rule.severity == Severity::Note;
        let mut budget = self.budget + BUDGET_PER_FINDING;
        let fix = pending
            .proposals
            .iter()
            .find_map(|proposed| self.check(pending, proposed, &mut budget));
        self.budget = budget;
        fix
    }

    fn check(&self, pending: &Pending, proposed: &Proposed, budget: &mut usize) -> Option<Fix> {
        let library = self.context.library;
        let is_here = proposed.title == self.page.page.title;
        let edited = if is_here {
            &self.page
        } else {
            library.transcluded(&proposed.title)?
        };
        let whole = Span::new(0, edited.text().len());
        let is_template = !is_here
            || proposed.title.namespace == namespace::TEMPLATE
            || edited.tree.has_include_tags;
        let callers = if is_template {
            (self.callers)(&proposed.title)
        } else {
            Vec::new()
        };
        let is_own_example =
            is_here && matches!(pending.example, Example::Page(View::Transcluded, _));
        let mut overlay = Vec::new();
        if is_template && !(is_own_example && callers.is_empty()) {
            *budget = budget.checked_sub(whole.len())?;
            overlay.push(edited.with_text(
                proposed.edits.apply(edited.text(), whole),
                View::Transcluded,
                library,
            ));
        }
        let (example, offset) = match &pending.example {
            Example::Witness(call) => (rules::example_page(call.clone(), library), 0),
            Example::Page(view, part) => {
                let holds_edits = |part: &Span| !is_here || part.contains(proposed.edits.extent());
                let part = part
                    .filter(holds_edits)
                    .unwrap_or(Span::new(0, self.page.text().len()));
                *budget = budget.checked_sub(part.len())?;
                (
                    self.page
                        .with_text(part.of(self.page.text()).into(), *view, library),
                    part.start,
                )
            }
        };
        let mut compare = |trial: Trial| self.compare(&trial, pending, proposed, &overlay, budget);
        let (before, after, is_gone) = compare(Trial {
            document: &example,
            offset,
        })?;
        // Only the whole run can tell that a suppression is unused.
        if !is_gone && *pending.rule != rules::unused_suppression::RULE {
            return None;
        }
        if is_template && !is_own_example {
            compare(Trial {
                document: library.transcluded(&proposed.title)?,
                offset: 0,
            })?;
        }
        let mut is_safe = proposed.is_safe;
        for caller in callers {
            let page = Page::made_up(caller.title.clone(), caller.text.clone(), library.site());
            let (before, after, _) = compare(Trial {
                document: &Document::new(Arc::new(page), View::Own, library),
                offset: 0,
            })?;
            if before.output != after.output && !pending.is_as_written {
                // Mending one caller's error must not spoil another's number, or hide a slip that
                // needs another edit.
                let is_hidden = |fault: &&Found| {
                    fault.rule == pending.rule
                        && fault.title == caller.title
                        && !fault.edits_elsewhere
                };
                let hides = before.faults.iter().filter(is_hidden).count()
                    > after.faults.iter().filter(is_hidden).count();
                if pending.rule.category == Category::Error && (!before.has_errors || hides) {
                    return None;
                }
                is_safe &= !before.faults.is_empty();
            }
        }
        let changed = before
            .results
            .iter()
            .zip(&after.results)
            .position(|(before, after)| before != after)
            .unwrap_or(0);
        let result = |outcome: &Outcome| {
            outcome
                .results
                .get(changed)
                .filter(|text| !text.contains(HOLE))
                .map(|text| as_seen(text))
        };
        let shown = shown_around(
            edited,
            proposed.edits.extent(),
            Some(pending.place.1).filter(|_| pending.place.0 == proposed.title),
        );
        let edit = |(span, replacement): &(Span, String)| Edit {
            location: locate(edited, *span),
            replacement: replacement.clone(),
        };
        Some(Fix {
            is_safe,
            message: proposed.message.clone(),
            edits: proposed.edits.0.iter().map(edit).collect(),
            file: Some(edited.page.clone())
                .filter(|page| page.origin.file.is_some() && page.origin.linted),
            before: shown.of(edited.text()).into(),
            after: proposed.edits.apply(edited.text(), shown),
            result_before: result(&before),
            result: result(&after),
        })
    }

    /// Both outcomes, and whether the fault is gone. None if the edit brings a new fault.
    fn compare(
        &self,
        trial: &Trial,
        pending: &Pending,
        proposed: &Proposed,
        overlay: &[Document],
        budget: &mut usize,
    ) -> Option<(Outcome, Outcome, bool)> {
        let Trial { document, offset } = *trial;
        let moved = |title: &Title, span| {
            if *title == proposed.title {
                proposed.edits.moved(span)
            } else {
                span
            }
        };
        let (subject_page, subject) = &pending.subject;
        let before = self.outcome(trial, &[], (subject_page, *subject), budget)?;
        let rewritten = (document.page.title == proposed.title).then(|| {
            let shifted = |(span, text): &(Span, String)| {
                (
                    Span::new(span.start - offset, span.end - offset),
                    text.clone(),
                )
            };
            let edits = Edits(proposed.edits.0.iter().map(shifted).collect());
            document.with_text(
                edits.apply(document.text(), Span::new(0, document.text().len())),
                document.view,
                self.context.library,
            )
        });
        let subject = (
            subject_page,
            moved(subject_page, Span::empty(*subject)).start,
        );
        let after = self.outcome(
            &Trial {
                document: rewritten.as_ref().unwrap_or(document),
                offset,
            },
            overlay,
            subject,
            budget,
        )?;

        let mut old: Vec<_> = before
            .faults
            .iter()
            .map(
                |Found {
                     rule, title, span, ..
                 }| (rule.name, title, moved(title, *span)),
            )
            .collect();
        old.sort_unstable();
        let changed = proposed.edits.moved(proposed.edits.extent());
        let is_new = |Found {
                          rule, title, span, ..
                      }: &Found| {
            let is_old = old.binary_search(&(rule.name, title, *span)).is_ok()
                || old
                    .iter()
                    .any(|old| old.0 == rule.name && old.1 == title && old.2.touches(*span));
            let is_in_edit = *title == proposed.title && span.overlaps(changed);
            let was_hidden = pending.rule.category == Category::Error
                && rules::is_typing_slip(rule)
                && !is_in_edit;
            !is_old && !was_hidden && (rule.severity > Severity::Note || *rule == pending.rule)
        };
        if after.faults.iter().any(is_new) {
            return None;
        }
        let count = |outcome: &Outcome, place: Span| {
            let overlaps = |span: &Span| *span == place || span.overlaps(place);
            outcome
                .faults
                .iter()
                .filter(
                    |Found {
                         rule, title, span, ..
                     }| {
                        *rule == pending.rule && *title == pending.place.0 && overlaps(span)
                    },
                )
                .count()
        };
        let is_gone = count(&after, moved(&pending.place.0, pending.place.1))
            < count(&before, pending.place.1);
        Some((before, after, is_gone))
    }

    fn outcome(
        &self,
        trial: &Trial,
        overlay: &[Document],
        subject: (&Title, usize),
        budget: &mut usize,
    ) -> Option<Outcome> {
        let Trial { document, offset } = *trial;
        *budget = budget.checked_sub(document.text().len())?;
        let offset_in = |title: &Title| {
            if *title == document.page.title {
                offset
            } else {
                0
            }
        };
        let watch = subject
            .1
            .checked_sub(offset_in(subject.0))
            .map(|start| (subject.0, start));
        let arena = Bump::new();
        let options = Options {
            shortcuts: false,
            overlay,
            watch,
            ..self.context.options
        };
        let examination = examine(document, &self.context, options, &arena);
        *budget = budget.saturating_sub(
            examination.expansion.work * BYTES_PER_STEP
                + examination.faults.len() * BYTES_PER_FAULT,
        );
        let place = |fault: &Fault| {
            let title = &fault.document.page.title;
            let span = Span::new(
                fault.span.start + offset_in(title),
                fault.span.end + offset_in(title),
            );
            let edits_elsewhere = fault
                .proposals
                .first()
                .is_some_and(|proposal| !proposal.document.is_same_page(fault.document));
            Found {
                rule: fault.rule,
                title: title.clone(),
                span,
                edits_elsewhere,
            }
        };
        let mut faults: Vec<_> = examination.faults.iter().map(place).collect();
        faults.sort_unstable();
        faults.dedup();
        let results = examination
            .expansion
            .watched
            .iter()
            .map(|text| unstripped(text))
            .collect();
        let has_errors = examination
            .expansion
            .evaluations
            .iter()
            .any(|evaluation| evaluation.error().is_some());
        Some(Outcome {
            faults,
            has_errors,
            output: unstripped(examination.expansion.output),
            results,
        })
    }
}

/// A call's result, with an error in plain words.
fn as_seen(text: &str) -> String {
    let message = text
        .strip_prefix("<strong class=\"error\">")
        .and_then(|rest| rest.strip_suffix("</strong>"));
    readable(&message.map_or(text.into(), htmlize::unescape))
}

/// The call around some edits, or else their argument or the fault, if it is short enough to show.
fn shown_around(document: &Document, edits: Span, fault: Option<Span>) -> Span {
    let call = Node::path_to(&document.tree.nodes, edits)
        .filter_map(|node| {
            if let Node::Call(call) = node {
                Some(call)
            } else {
                None
            }
        })
        .last();
    let part = call
        .and_then(|call| call.part_around(edits))
        .map(|(_, part)| part.span.trimmed(document.text()));
    let is_short = |span: &Span| {
        span.contains(edits)
            && span.len() <= LONGEST_SHOWN
            && !span.of(document.text()).contains('\n')
    };
    [call.map(|call| call.span), part, fault]
        .into_iter()
        .flatten()
        .find(is_short)
        .unwrap_or(edits)
}
