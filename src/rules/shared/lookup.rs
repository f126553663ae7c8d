//! A `#switch` that serves as a table of numbers, and finds no case.

use super::switch_cases::{case_labels, case_results};
use crate::evidence::{Proposal, readable};
use crate::expand::{Document, Evaluation, Library, Lookup, Source, flatten, only_filled};
use crate::expr::{Calculation, PhpVersion};
use crate::spelling::nearest;
use crate::wikitext::Span;

/// A key that a table lacks, where it is typed.
pub(crate) struct MissingKey<'a> {
    pub document: &'a Document,
    pub span: Span,
    /// Such as `Template:Stat has no case "rotr"`.
    pub message: String,
    pub help: String,
    pub proposal: Option<Proposal<'a>>,
}

/// Each lookup that gave nothing to an evaluation, with its offset. Inner ones come first.
pub(crate) fn empty_lookups<'a>(
    evaluation: &Evaluation<'a>,
) -> impl Iterator<Item = (usize, &'a Lookup<'a>)> {
    let mut offset = 0;
    evaluation.input.iter().filter_map(move |piece| {
        offset += piece.text.len();
        match piece.source {
            Source::NoCase(lookup) => Some((offset, lookup)),
            _ => None,
        }
    })
}

impl<'a> MissingKey<'a> {
    /// None unless the key was typed, and the cases give numbers.
    pub fn of(lookup: &Lookup<'a>, library: &'a Library) -> Option<Self> {
        let (table, call) = (lookup.call_site.document(), lookup.call_site.call);
        let results = case_results(table, call);
        let labels = Vec::from_iter(case_labels(table, call, library));
        let is_number = |source: &str| {
            let calculation = Calculation::of(source, PhpVersion::default());
            source.starts_with("{{") || calculation.value().is_some() && !source.starts_with('+')
        };
        let numbers = labels
            .iter()
            .filter(|(place, _)| is_number(results[*place]))
            .count();
        if numbers < 2 || 2 * numbers <= labels.len() {
            return None;
        }
        let mut typed = lookup
            .key
            .iter()
            .filter(|piece| !piece.is_blank())
            .filter_map(|piece| match piece.source {
                // Such as `{{lc:{{{1}}}}}`.
                Source::Printed(printed) => only_filled(printed.from)?.typed(),
                _ => piece.typed(),
            });
        let first = typed.next()?;
        let passed_in = [first]
            .into_iter()
            .chain(typed)
            .find(|(frame, _)| !frame.is_same(lookup.call_site.frame));
        let (frame, span) = passed_in.unwrap_or(first);
        let (document, key) = (frame.document, flatten(lookup.key));
        let span = span.trimmed(document.text());
        let near = nearest(
            &key,
            labels
                .iter()
                .map(|(_, label)| label.of(table.text()).trim()),
        );
        let place = if table.is_same_page(document) {
            "the #switch"
        } else {
            &table.page.name
        };
        let is_whole_key = span.of(document.text()).eq_ignore_ascii_case(&key);
        Some(Self {
            document,
            span,
            message: format!("{place} has no case \"{}\"", readable(&key)),
            help: match near {
                Some(near) => format!("the nearest case is \"{}\"", readable(near)),
                None => format!("correct it, or add the case to {place}"),
            },
            proposal: near
                .filter(|_| is_whole_key)
                .map(|near| Proposal::replace(document, span, near)),
        })
    }
}
