//! Chooses the pages that an edit can change, and compares them.

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashSet;

use super::compare::{self, Verdict};
use super::edit::Edit;
use super::{Impact, PageChange};
use crate::expand::{Document, Screen};
use crate::input::{Progress, RawText};
use crate::sync::locked;
use crate::wiki::{Page, PageSource, Title, namespace};
use crate::wikitext::View;

/// The results of this many pages are held at a time.
const BATCH: usize = 8192;

/// What the pages that were compared call. A template's documentation is no caller.
#[derive(Default)]
pub(super) struct Usage {
    pub has_callers: bool,
    pub templates: FxHashSet<Title>,
}

pub(super) fn compare(edit: &Edit, progress: &dyn Progress, impact: &mut Impact) -> Usage {
    let reaching = candidates(edit, true, progress);
    let all = (!edit.settings.shortcuts).then(|| candidates(edit, false, progress));
    let titles = all.as_ref().unwrap_or(&reaching);
    let mut usage = Usage::default();
    impact.compared = titles.len() as u64;
    for batch in titles.chunks(BATCH) {
        let results = compare::all(batch, |title, library| library.page(title), edit);
        for (title, compared) in batch.iter().zip(results) {
            let is_code = [namespace::TEMPLATE, namespace::MODULE].contains(&title.namespace);
            if !is_code && reaching.binary_search(title).is_ok() {
                usage.has_callers = true;
                usage.templates.extend(compared.templates);
            }
            match compared.verdict {
                Verdict::Same => {}
                // What is unknown on a page that cannot reach the edit is the same in both versions.
                Verdict::Undecided if reaching.binary_search(title).is_err() => {}
                Verdict::Undecided => impact.undecided.push(edit.name(title)),
                Verdict::Differs(change, differences) => impact.pages.push(PageChange {
                    name: edit.name(title),
                    change,
                    differences,
                }),
            }
        }
    }
    impact.undecided.sort();
    impact.pages.sort_by(|one, other| one.name.cmp(&other.name));
    usage
}

/// The edited pages, and all others or only those that can reach both a calculation or module
/// and an edited page. Sorted.
fn candidates(edit: &Edit, only_reaching: bool, progress: &dyn Progress) -> Vec<Title> {
    let (wiki, tags) = (edit.wiki, edit.after.tags());
    let screens: Vec<Mutex<[Screen; 2]>> = (0..rayon::current_num_threads())
        .map(|_| [(); 2].map(|()| Screen::new(&compare::TRIGGERS)).into())
        .collect();
    let versions = edit.renewed();
    let may_calculate = |text: &RawText| {
        let mut screens = locked(&screens[rayon::current_thread_index().unwrap_or(0)]);
        let mut both = versions.iter().zip(screens.iter_mut());
        !only_reaching
            || both
                .any(|(version, screen)| version.with(|it| screen.passes(text.bytes, it.library)))
    };
    let [_, after] = &versions;
    let is_wanted = |page: &Page| {
        page.is_wikitext
            && page.origin.linted
            && !(edit.settings).excludes_title(&page.name, &page.title, wiki.site())
    };
    let note_if_reaching = |titles: &mut Vec<Title>, page: Page| {
        if is_wanted(&page) && !edit.titles.contains(&page.title) {
            let document = Document::new(Arc::new(page), View::Own, tags);
            if !only_reaching || after.with(|it| edit.is_reached_from(&document, it.library)) {
                titles.push(document.page.title.clone());
            }
        }
    };
    let edited = edit.titles.iter().filter_map(|title| wiki.page(title));
    let all = Mutex::new(Vec::from_iter(
        edited.filter(is_wanted).map(|page| page.title),
    ));
    let gather = |titles| locked(&all).extend::<Vec<_>>(titles);
    wiki.visit(
        None,
        may_calculate,
        Vec::new,
        note_if_reaching,
        gather,
        progress,
    );
    let mut titles = std::mem::take(&mut *locked(&all));
    titles.sort_unstable();
    titles
}
