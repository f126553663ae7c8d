//! Tries the templates that no page calls on the calls in their documentation, and on made-up ones.

use std::sync::{Arc, LazyLock};

use regex::Regex;
use rustc_hash::FxHashSet;

use super::compare::{self, Verdict};
use super::edit::Edit;
use super::pages::Usage;
use super::{PageChange, Trial};
use crate::check::{ordinary_calls, witness_page};
use crate::evidence::readable;
use crate::expand::{Document, Effects, Head, Library};
use crate::wiki::{Page, Title};
use crate::wikitext::{Node, Span};

const MAX_WRAPPERS: usize = 50;
const MAX_EXAMPLES: usize = 100;

/// Documentation shows a call inside one of these, where it does not run.
static QUOTING_TAG: LazyLock<Option<Regex>> = LazyLock::new(|| {
    Regex::new(r"(?i)</?(nowiki|pre|syntaxhighlight|source|includeonly)\b[^<>]*>").ok()
});

/// With no callers at all, the templates that are built on an edited page are tried too: a module
/// or a constant calculates nothing by itself.
pub(super) fn of_uncalled(edit: &Edit, usage: &Usage) -> Vec<Trial> {
    let all = edit.wiki.template_titles();
    let (edited, others): (Vec<_>, Vec<_>) =
        all.iter().partition(|title| edit.titles.contains(title));
    let versions = |title: &Title| {
        let (before, after) = (
            edit.before.transcluded(title),
            edit.after.transcluded(title)?,
        );
        let calculates = before.is_some_and(|before| may_give_numbers(before, &edit.before))
            || may_give_numbers(after, &edit.after);
        (calculates && !is_documentation(title)).then_some((before, after))
    };
    let uncalled = edited
        .into_iter()
        .filter(|title| !usage.templates.contains(title));
    let wrappers = others
        .into_iter()
        .take_while(|_| !usage.has_callers)
        .filter_map(versions)
        .filter(|(_, after)| edit.is_reached_from(after, &edit.after));
    let templates = uncalled
        .filter_map(versions)
        .chain(wrappers.take(MAX_WRAPPERS));
    templates
        .map(|(before, after)| trial(before, after, &all, edit))
        .collect()
}

fn may_give_numbers(template: &Document, library: &Library) -> bool {
    let effects = template.effects(library);
    effects.may_calculate() || effects.contains(Effects::RUNS_MODULE)
}

fn is_documentation(title: &Title) -> bool {
    title.text.ends_with("/doc")
}

/// `before` is None for a template that the edit adds.
fn trial(before: Option<&Document>, after: &Document, templates: &[Title], edit: &Edit) -> Trial {
    let title = &after.page.title;
    let pairs = before
        .map_or("", Document::text)
        .bytes()
        .zip(after.text().bytes());
    let first_change = Span::empty(pairs.take_while(|(old, new)| old == new).count());
    let mut calls = Vec::new();
    let earlier = before.map(|before| (before, &edit.before));
    for (template, library) in [(after, &edit.after)].into_iter().chain(earlier) {
        calls.extend(examples(template, templates, library));
        calls.extend(ordinary_calls(template, first_change, library));
    }
    let mut seen = FxHashSet::default();
    calls.retain(|call| seen.insert(call.clone()));

    let page_of = |call: &String, library: &Library| {
        Some(Arc::unwrap_or_clone(
            witness_page(call.clone(), library).page,
        ))
    };
    let mut trial = Trial {
        template: edit.name(title),
        tried: calls.len() as u64,
        undecided: 0,
        calls: Vec::new(),
    };
    for (call, compared) in calls.iter().zip(compare::all(&calls, page_of, edit)) {
        match compared.verdict {
            Verdict::Same => {}
            Verdict::Undecided => trial.undecided += 1,
            Verdict::Differs(change, differences) => trial.calls.push(PageChange {
                name: readable(call),
                change,
                differences,
            }),
        }
    }
    trial
}

/// The calls of a template on its own page and on its subpages.
fn examples(template: &Document, templates: &[Title], library: &Library) -> Vec<String> {
    let title = &template.page.title;
    let folder = format!("{}/", title.text);
    // A live wiki lists only the pages that it has been asked for.
    let usual = Title {
        text: format!("{folder}doc"),
        ..title.clone()
    };
    let subpages = templates
        .iter()
        .filter(|other| other.text.starts_with(&folder));
    let titles = [title, &usual]
        .into_iter()
        .chain(subpages.filter(|other| **other != usual));
    let pages = titles.filter_map(|title| library.page(title));
    let calls = pages.flat_map(|page| calls_in(&page, template, library));
    calls.take(MAX_EXAMPLES).collect()
}

fn calls_in(page: &Page, template: &Document, library: &Library) -> Vec<String> {
    let unquoted = QUOTING_TAG
        .as_ref()
        .map(|tag| tag.replace_all(&page.text, ""));
    let document = witness_page(unquoted.unwrap_or_default().into(), library);
    let mut calls = Vec::new();
    Node::walk(&document.tree.nodes, &mut |node| {
        if let Node::Call(call) = node
            && let Head::Template(number) = document.head(call, library)
            && library.document(*number).is_same_page(template)
        {
            calls.push(call.span.of(document.text()).to_owned());
        }
    });
    calls.retain(|call| !call.contains("{{{"));
    calls
}
