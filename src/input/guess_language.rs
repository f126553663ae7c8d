//! Guesses a wiki's language from the names of its namespaces.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::store::{Document, Naming};
use crate::wiki::{Language, SiteFacts, namespace};

/// Among the languages whose word for "Template" occurs, the one that explains the most names.
pub(super) fn guess_language<'a>(
    documents: impl Iterator<Item = &'a Arc<Document>>,
    facts: &'a SiteFacts,
) -> Option<&'static Language> {
    let mut counts: BTreeMap<&str, usize> = facts
        .namespaces
        .iter()
        .filter_map(|stated| Some((stated.name.as_deref()?, 1)))
        .collect();
    for document in documents {
        if let Naming::PageFile(place) = &document.naming {
            place
                .possible_namespaces()
                .for_each(|name| *counts.entry(name).or_default() += 1);
        }
    }
    // Looking a name up takes a while, and a namespace is among the commonest.
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    counts.truncate(64);
    if counts
        .iter()
        .all(|(name, _)| super::files::is_english_template_folder(name))
    {
        return None;
    }
    let meanings: Vec<_> = counts
        .iter()
        .map(|&(name, count)| (Language::naming_namespace(name), count))
        .collect();
    let score = |language: &Language| -> usize {
        let explains = |meanings: &[(&Language, i32)]| {
            meanings
                .iter()
                .any(|(other, _)| std::ptr::eq(*other, language))
        };
        meanings
            .iter()
            .filter(|(meanings, _)| explains(meanings))
            .map(|(_, count)| count)
            .sum()
    };
    // Many languages keep the English word, which says nothing about them.
    let is_english = |meanings: &[(&Language, i32)]| {
        meanings
            .first()
            .is_some_and(|(first, _)| std::ptr::eq(*first, Language::english()))
    };
    let candidates = meanings.iter().flat_map(|(meanings, _)| {
        if is_english(meanings) {
            &meanings[..1]
        } else {
            meanings
        }
    });
    let candidates = candidates
        .filter(|(_, number)| *number == namespace::TEMPLATE)
        .map(|(language, _)| *language);
    candidates.min_by_key(|language| std::cmp::Reverse(score(language)))
}
