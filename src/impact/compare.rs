//! Expands some pages in both versions, and judges each.

use std::sync::Arc;

use rayon::prelude::*;
use xxhash_rust::xxh3::Xxh3;

use super::difference::{Change, Difference, Differences};
use super::edit::Edit;
use super::outcome::Outcome;
use crate::expand::{self, Arena, Document, Expansion, Library, Options, unstripped};
use crate::expr::HOLE;
use crate::wiki::{Page, Title};
use crate::wikitext::View;

pub(super) enum Verdict {
    Same,
    Undecided,
    Differs(Change, Vec<Difference>),
}

pub(super) struct Compared {
    pub verdict: Verdict,
    /// The templates on the way to its calculations, in either version.
    pub templates: Vec<Title>,
}

/// All the text of a page, in brief.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct WholeText {
    hash: u64,
    unknowns: usize,
}

/// `page_of` gives a subject's page in one version, if that has it.
pub(super) fn all<T: Sync>(
    subjects: &[T],
    page_of: impl Fn(&T, &Library) -> Option<Page> + Sync,
    edit: &Edit,
) -> Vec<Compared> {
    let options = Options::new(edit.after.site().php(), edit.settings.now);
    let [before, after] = in_both(
        subjects,
        &page_of,
        edit,
        options,
        |page, expansion, library| {
            Outcome::of(expansion, library, !edit.titles.contains(&page.title))
        },
    );
    let outcomes = || before.par_iter().zip(&after);
    let differences: Vec<_> = outcomes()
        .map(|(before, after)| Differences::between(before, after))
        .collect();

    let is_in_doubt = |index: &usize| {
        differences[*index]
            .as_ref()
            .is_some_and(|it| !it.is_evident)
    };
    let in_doubt: Vec<_> = (0..subjects.len()).filter(is_in_doubt).collect();
    let [old_texts, new_texts] = in_both(
        &in_doubt,
        &|index: &usize, library: &Library| page_of(&subjects[*index], library),
        edit,
        Options {
            shortcuts: false,
            ..options
        },
        |_, expansion, _| WholeText::of(expansion),
    );
    let mut texts = vec![None; subjects.len()];
    for (number, index) in in_doubt.into_iter().enumerate() {
        texts[index] = Some([old_texts[number], new_texts[number]]);
    }

    let judged = outcomes().zip(differences).zip(texts);
    judged
        .map(|(((before, after), differences), texts)| Compared {
            verdict: verdict(differences, texts, before.unknowns + after.unknowns > 0),
            templates: [&before.templates[..], &after.templates].concat(),
        })
        .collect()
}

/// One version after the other, since a thread keeps the compiled modules of only one.
fn in_both<T: Sync, R: Send + Default>(
    subjects: &[T],
    page_of: &(impl Fn(&T, &Library) -> Option<Page> + Sync),
    edit: &Edit,
    options: Options<'static>,
    read: impl Fn(&Page, &Expansion, &Library) -> R + Sync,
) -> [Vec<R>; 2] {
    [&edit.before, &edit.after].map(|library| {
        let expanded = |arena: &mut Arena, subject| {
            arena.reset();
            let page = Arc::new(page_of(subject, library).filter(|page| page.is_wikitext)?);
            let document = Document::new(page, View::Own, library.tags);
            let expansion = expand::expand(&document, library, options, arena);
            Some(read(&document.page, &expansion, library))
        };
        let results = subjects
            .par_iter()
            .with_max_len(16)
            .map_init(Arena::new, expanded);
        results.map(Option::unwrap_or_default).collect()
    })
}

fn verdict(
    differences: Option<Differences>,
    texts: Option<[WholeText; 2]>,
    has_unknowns: bool,
) -> Verdict {
    let is_same_text = texts.is_some_and(|[before, after]| before == after);
    // What is no longer calculated may be in the unknown that has come, or the other way round.
    let hangs_on_unknown = texts.is_some_and(|[before, after]| before.unknowns != after.unknowns);
    match differences.filter(|_| !is_same_text) {
        Some(found) if hangs_on_unknown && found.change != Change::Broken => Verdict::Undecided,
        Some(found) => Verdict::Differs(found.change, found.all),
        None if has_unknowns => Verdict::Undecided,
        None => Verdict::Same,
    }
}

impl WholeText {
    /// White space does not count, since moving a calculation to another template tends to add
    /// some.
    fn of(expansion: &Expansion) -> Self {
        let (text, mut hash) = (unstripped(expansion.output), Xxh3::new());
        text.split_ascii_whitespace()
            .for_each(|word| hash.update(word.as_bytes()));
        Self {
            hash: hash.digest(),
            unknowns: text.matches(HOLE).count(),
        }
    }
}
