//! Sorts documents into wikis, and works out each wiki's language and namespaces.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::store::{Document, Header, Naming};
use crate::wiki::{Language, Site, SiteInfo, namespace};

/// `linted` and `serving` are the documents of the paths to lint and of `--templates`, in input
/// order.
pub(super) fn group(
    linted: Vec<Arc<Document>>,
    serving: &[Arc<Document>],
    language: Option<&'static Language>,
) -> Vec<(Site, Vec<Arc<Document>>)> {
    let mut groups: Vec<(Option<String>, Vec<Arc<Document>>)> = Vec::new();
    let mut names = linted.iter().filter_map(|document| dbname(document));
    let is_one_wiki = names
        .next()
        .is_none_or(|first| names.all(|name| name == first));
    for document in linted {
        let name = dbname(&document).filter(|_| !is_one_wiki);
        match groups
            .iter_mut()
            .rfind(|(known, _)| known.as_deref() == name)
        {
            Some((_, members)) => members.push(document),
            None => groups.push((name.map(str::to_owned), vec![document])),
        }
    }
    if groups.is_empty() && !serving.is_empty() {
        groups.push((None, Vec::new()));
    }
    groups
        .into_iter()
        .map(|(_, own)| (site(&own, serving, language), [&own, serving].concat()))
        .collect()
}

fn dbname(document: &Document) -> Option<&str> {
    document.header()?.site_info.as_ref()?.dbname.as_deref()
}

fn headers(documents: &[Arc<Document>]) -> impl Iterator<Item = &Header> {
    documents.iter().filter_map(|document| document.header())
}

fn site(
    own: &[Arc<Document>],
    serving: &[Arc<Document>],
    language: Option<&'static Language>,
) -> Site {
    let all_headers = || headers(own).chain(headers(serving));
    let mut info = all_headers()
        .find_map(|header| header.site_info.clone())
        .unwrap_or_default();
    let declared = all_headers()
        .filter_map(|header| header.site_info.as_ref())
        .flat_map(|info| &info.namespaces);
    for namespace in declared.chain(all_headers().flat_map(|header| &header.learned_namespaces)) {
        if !info.namespaces.contains(namespace) {
            info.namespaces.push(namespace.clone());
        }
    }
    let stated =
        |documents| headers(documents).find_map(|header| Language::find(header.language.as_ref()?));
    let language = stated(own).or(language).or_else(|| stated(serving));
    Site::new(
        language
            .or_else(|| guess_language(own.iter().chain(serving), &info))
            .unwrap_or_else(Language::english),
        info,
    )
}

/// Among the languages whose word for "Template" occurs, the one that explains the most names.
fn guess_language<'a>(
    documents: impl Iterator<Item = &'a Arc<Document>>,
    info: &'a SiteInfo,
) -> Option<&'static Language> {
    let mut counts: BTreeMap<&str, usize> = info
        .namespaces
        .iter()
        .map(|(_, name)| (name.as_str(), 1))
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
