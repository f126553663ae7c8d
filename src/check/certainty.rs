//! Decides what a page can really say about a fault that came up while it expanded.

use crate::evidence::{Alias, Fault, Run};
use crate::expand::{CallSite, Document, Effects};
use crate::finding::{Category, Certainty, Trait};
use crate::wikitext::{Node, Part, Span, View};

/// None where the fault is some other page's to report, or nobody's.
pub(super) fn settle<'a>(fault: Fault<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    let call_site = fault.call_site?;
    if !fault.is_observed() && fault.rule.has(Trait::HoldsAcrossPages) {
        return Some(fault);
    }
    if fails_for_any_row(&fault, call_site, run) {
        return Some(at_query(fault, call_site.origin()));
    }
    match run.document.view {
        View::Own => as_readers_see_it(fault, call_site, run),
        View::Transcluded => for_any_caller(fault, call_site, run),
    }
}

/// Whether a template lacks an argument whatever row a query fills it with.
fn fails_for_any_row(fault: &Fault, call_site: CallSite, run: &Run) -> bool {
    let origin = call_site.origin();
    let function = origin.document().function(origin.call, run.library());
    function.is_some_and(|(function, _)| function.effects().contains(Effects::FILLS_TEMPLATE))
        && fault.rule.has(Trait::CausedByArguments)
        && !fault.document.is_same_page(run.document)
}

fn at_query<'a>(fault: Fault<'a>, query: CallSite<'a>) -> Fault<'a> {
    let help = "have the query pass it: check its fields, and that it has \"named args=yes\"";
    Fault {
        certainty: Certainty::Always,
        document: query.document(),
        span: query.call.span,
        proposals: Vec::new(),
        shared_cause: None,
        help: Some(help.into()),
        ..fault
    }
}

fn as_readers_see_it<'a>(fault: Fault<'a>, call_site: CallSite, run: &Run) -> Option<Fault<'a>> {
    // What only may happen is reported by the page whose text it is.
    if !fault.is_observed() && !fault.document.is_same_page(run.document) {
        return None;
    }
    if run.document.is_template() && !is_in_example(&fault, call_site, run) {
        return None;
    }
    if fault.is_observed() && fault.rule.has(Trait::JudgesText) {
        return Some(Fault {
            is_on_page: true,
            certainty: Certainty::Always,
            ..fault
        });
    }
    Some(fault)
}

fn for_any_caller<'a>(
    mut fault: Fault<'a>,
    call_site: CallSite,
    run: &Run<'a>,
) -> Option<Fault<'a>> {
    let template = run.document;
    if is_oddity_in_manual(&fault, call_site, run) {
        return None;
    }
    if fault.document.is_same_page(template) {
        // Under an alias in another template, it is reported at the call that leads there.
        let elsewhere = fault
            .aliases
            .iter()
            .filter(|alias| !alias.document.is_same_page(template));
        let span = call_site.origin().call.span;
        let at_call: Vec<_> = elsewhere
            .map(|alias| Alias {
                document: template,
                span,
                ..*alias
            })
            .collect();
        fault.aliases.extend(at_call);
        return Some(Fault {
            certainty: Certainty::Always,
            ..fault
        });
    }
    makes_call_that_must_fail(&fault, call_site, run).then(|| Fault {
        certainty: Certainty::Always,
        document: template,
        span: call_site.origin().call.span,
        proposals: Vec::new(),
        shared_cause: None,
        help: Some("pass it a value that it can calculate with".into()),
        ..fault
    })
}

/// A manual shows on purpose what a template makes of odd values. Other subpages are judged with
/// the pages that use them.
fn is_oddity_in_manual(fault: &Fault, call_site: CallSite, run: &Run) -> bool {
    let is_oddity = fault.rule.has(Trait::NormalInPreview) && fault.category != Category::Error;
    is_oddity && may_be_manual(run.document) && !call_site.frame.is_root()
}

/// Subpages are mostly manuals, with blank calls to copy.
fn may_be_manual(template: &Document) -> bool {
    template.page.title.text.contains('/')
}

/// Whether a fault in another template is due to what this one passes it, whatever its own caller
/// does.
fn makes_call_that_must_fail(fault: &Fault, call_site: CallSite, run: &Run) -> bool {
    let is_sure = fault.is_observed() && !fault.is_beside_unknown;
    // No argument reaches into a tag such as `<ref>`.
    let takes_arguments = !call_site.frame.is_detached;
    is_sure
        && fault.rule.has(Trait::CausedByArguments)
        && takes_arguments
        && !may_be_manual(run.document)
}

/// Whether a fault on a template's own page is in an example there, rather than in the template for
/// want of values.
fn is_in_example(fault: &Fault, call_site: CallSite, run: &Run) -> bool {
    // A deeper cause is a slip in the example, whatever its rule.
    let wants_only_values = fault.rule.has(Trait::NormalInPreview) && fault.aliases.is_empty();
    !wants_only_values
        && !is_transcluded_too(call_site.origin().call.span, run)
        && !is_blank_preview(call_site, run)
}

/// Whether a call of the page is part of the template proper, and not only of its manual.
fn is_transcluded_too(call: Span, run: &Run) -> bool {
    let Some(template) = run.library().transcluded(&run.document.page.title) else {
        return false;
    };
    Node::path_to(&template.tree.nodes, Span::empty(call.start + 1))
        .any(|node| node.span().start == call.start)
}

/// Whether the template calls itself with no values, to show what it looks like.
fn is_blank_preview(call_site: CallSite, run: &Run) -> bool {
    let has_no_values = |outer: CallSite| {
        let is_blank = |part: &Part| {
            part.value_span()
                .trimmed(outer.document().text())
                .is_empty()
        };
        outer.call.arguments.iter().all(is_blank)
    };
    call_site.document().is_same_page(run.document) && call_site.chain().skip(1).any(has_no_values)
}
