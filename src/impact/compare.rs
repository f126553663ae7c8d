//! Expands some pages in both versions, and judges each.

use std::hash::Hash;
use std::sync::Arc;

use rayon::prelude::*;
use xxhash_rust::xxh3::Xxh3;

use super::difference::{Change, Difference, Differences};
use super::edit::Edit;
use super::outcome::PageResults;
use crate::evidence::may_have_odd_number;
use crate::expand::{
    self, Arena, Document, Effects, Expansion, Goal, Library, Mode, Options, Reach, Trigger,
    Trouble, Watch, unstripped,
};
use crate::expr::HOLE;
use crate::lint::{self, Renewed, Wave};
use crate::wiki::{Page, Title};
use crate::wikitext::View;

/// What is compared beside the calculations.
pub(super) const TRIGGERS: [Trigger; 1] = [Trigger::Runs(Effects::RUNS_MODULE)];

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
    is_cut_short: bool,
}

/// `page_of` gives a subject's page in one version, if that has it.
pub(super) fn all<T: Hash + Sync>(
    subjects: &[T],
    page_of: impl Fn(&T, &Library) -> Option<Page> + Sync,
    edit: &Edit,
) -> Vec<Compared> {
    lint::map_in_waves(&[&edit.before, &edit.after], subjects, |subjects, wave| {
        in_wave(subjects, wave, &page_of, edit)
    })
}

/// One version is expanded after the other, since a thread keeps the compiled modules of only one.
fn in_wave<T: Sync>(
    subjects: &[&T],
    wave: Wave,
    page_of: impl Fn(&T, &Library) -> Option<Page> + Sync,
    edit: &Edit,
) -> Vec<Compared> {
    let watched = Vec::from_iter(edit.titles.iter().cloned());
    let pass = Pass {
        page_of: &|index, library| page_of(subjects[index], library),
        count: subjects.len(),
        wave,
        options: Options {
            mode: edit.settings.mode(),
            watched_pages: &watched,
            goal: Goal::of(&TRIGGERS),
            watch: Some(Watch::Nothing),
            ..Options::new(edit.after.site().php(), edit.settings.now)
        },
    };
    let versions = edit.renewed();
    let outcomes = outcomes(&pass, &versions, edit);
    let differences: Vec<_> = outcomes
        .par_iter()
        .map(|(before, after)| Differences::between(before.as_ref()?, after))
        .collect();

    let in_full = Pass {
        options: pass.options.in_mode(Mode::Full),
        ..pass
    };
    let is_in_doubt = |index: usize| differences[index].as_ref().is_some_and(|it| !it.is_evident);
    let [old_texts, new_texts] = versions.each_ref().map(|version| {
        in_full.run(version, is_in_doubt, |_, expansion, _| {
            WholeText::of(expansion)
        })
    });

    let texts = old_texts.into_iter().zip(new_texts);
    let judged = outcomes.into_iter().zip(differences).zip(texts);
    judged
        .map(|(((before, after), differences), (old_text, new_text))| {
            let before = before.unwrap_or_default();
            let has_unknowns = before.unknowns + after.unknowns > 0;
            Compared {
                verdict: verdict(differences, old_text.zip(new_text), has_unknowns),
                templates: [before.templates, after.templates].concat(),
            }
        })
        .collect()
}

/// Before and after. The first is None where it must be the same as the second.
fn outcomes(
    pass: &Pass,
    [old, new]: &[Renewed; 2],
    edit: &Edit,
) -> Vec<(Option<PageResults>, PageResults)> {
    let read = |page: &Page, expansion: &Expansion, library: &Library| {
        PageResults::of(expansion, library, &page.title, edit)
    };
    let after = pass.run(new, |_| true, read).into_iter();
    let after = Vec::from_iter(after.map(Option::unwrap_or_default));
    let may_skip = edit.settings.shortcuts && edit.shows_only_in_transclusions();
    let before = pass.run(old, |index| !may_skip || after[index].meets_the_edit, read);
    before.into_iter().zip(after).collect()
}

/// Expands subjects, by their numbers.
#[derive(Clone, Copy)]
struct Pass<'a> {
    page_of: &'a (dyn Fn(usize, &Library) -> Option<Page> + Sync),
    count: usize,
    wave: Wave<'a>,
    options: Options<'a>,
}

impl Pass<'_> {
    /// None for those that are not wanted, and the default for those that the version lacks.
    fn run<R: Send + Default>(
        &self,
        version: &Renewed,
        is_wanted: impl Fn(usize) -> bool + Sync,
        read: impl Fn(&Page, &Expansion, &Library) -> R + Sync,
    ) -> Vec<Option<R>> {
        let expanded = |index, library: &Library, arena: &mut Arena| {
            arena.reset();
            let page = (self.page_of)(index, library).filter(|page| page.is_wikitext)?;
            let document = Document::new(Arc::new(page), View::Own, library.tags());
            let mut expansion = expand::expand(&document, library, self.options, arena);
            if may_have_odd_number(&expansion) {
                let options = Options {
                    watch: Some(Watch::Printing),
                    ..self.options.in_mode(Mode::Full)
                };
                expansion = expand::expand(&document, library, options, arena);
            }
            Some(read(&document.page, &expansion, library))
        };
        let result = |arena: &mut Arena, index| {
            (is_wanted(index) && !self.wave.is_abandoned())
                .then(|| version.with(|it| expanded(index, it.library, arena).unwrap_or_default()))
        };
        let indices = (0..self.count).into_par_iter().with_max_len(16);
        indices.map_init(Arena::new, result).collect()
    }
}

fn verdict(
    differences: Option<Differences>,
    texts: Option<(WholeText, WholeText)>,
    has_unknowns: bool,
) -> Verdict {
    let is_same_text = texts.is_some_and(|(before, after)| before == after);
    // What is no longer calculated may be in the unknown that has come, or the other way round.
    let hangs_on_unknown = texts.is_some_and(|(before, after)| before.unknowns != after.unknowns);
    // Two unknowns read alike, and need not be.
    let has_holes = texts.is_some_and(|(_, after)| after.unknowns > 0);
    // The shortcuts may have skipped the text in which the page passes a limit.
    let was_never_whole =
        texts.is_some_and(|(before, after)| before.is_cut_short && after.is_cut_short);
    match differences.filter(|_| !is_same_text) {
        Some(found) if found.is_by_limit && was_never_whole => Verdict::Undecided,
        Some(found) if found.is_by_limit => Verdict::Differs(found.change, found.all),
        Some(found) if hangs_on_unknown && found.change != Change::Broken => Verdict::Undecided,
        Some(found) => Verdict::Differs(found.change, found.all),
        None if has_unknowns || has_holes => Verdict::Undecided,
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
        // Of a script error only the words are unknown.
        let script_errors = expansion.complaints.iter().filter(|it| {
            it.reach == Reach::Shown
                && matches!(it.trouble, Trouble::Script(..) | Trouble::MissingModule(_))
        });
        Self {
            hash: hash.digest(),
            unknowns: text
                .matches(HOLE)
                .count()
                .saturating_sub(script_errors.count()),
            is_cut_short: expansion.is_cut_short(),
        }
    }
}
