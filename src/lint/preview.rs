//! Does in memory what `--fix` does on disk, round after round, and for any input.

use std::collections::btree_map::{BTreeMap, Entry};
use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;
use std::sync::Arc;

use jiff::Timestamp;

use super::{Report, Settings, for_each_wiki, put_in_order, wiki};
use crate::finding::Finding;
use crate::fix::{self, Rewrite};
use crate::input::{Draft, Problem, Progress, Wiki};
use crate::wiki::{Page, PageSource, Title};

/// Each round mends at least one fault in each call, so this is far more than any page needs.
pub(crate) const MAX_ROUNDS: usize = 200;

pub(crate) struct Preview {
    /// Of the input as it is, with the known findings.
    pub report: Report,
    /// The pages that change, by name.
    pub pages: Vec<MendedPage>,
    pub fix_count: u64,
}

pub(crate) struct MendedPage {
    /// Its place in [`Report::sites`].
    pub wiki: usize,
    /// With its new text.
    pub page: Page,
    pub draft: Draft,
    /// When the revision that was read was saved.
    pub saved_at: Option<Timestamp>,
    pub rules: BTreeSet<&'static str>,
    /// The listed pages of the findings that it mends.
    pub affected: BTreeSet<String>,
}

/// `drop_known` takes out the findings that are not to be fixed.
pub(crate) fn preview(
    paths: &[PathBuf],
    settings: &Settings,
    progress: &dyn Progress,
    with_unsafe: bool,
    drop_known: &(dyn Fn(&mut Vec<Finding>) + Sync),
) -> Preview {
    let (mut pages, mut fix_count) = (Vec::new(), 0);
    let report = for_each_wiki(paths, settings, progress, |wiki, report| {
        let earlier = report.findings.len();
        wiki::lint(wiki, settings, progress, report);
        let mut findings = report.findings[earlier..].to_vec();
        let mut editor = Editor {
            wiki: report.sites.len(),
            titles_by_file: wiki.titles_by_file(),
            ..Editor::default()
        };
        for _ in 0..MAX_ROUNDS {
            put_in_order(&mut findings);
            drop_known(&mut findings);
            match editor.apply(&mut findings, with_unsafe, wiki) {
                0 => break,
                count => fix_count += count,
            }
            let mut next = Report::default();
            wiki::lint(wiki, settings, progress, &mut next);
            findings = next.findings;
        }
        pages.extend(editor.pages.into_values());
        report.errors.extend(editor.refusals.into_values());
    });
    pages.sort_by(|left, right| left.draft.name.cmp(&right.draft.name));
    Preview {
        report,
        pages,
        fix_count,
    }
}

#[derive(Default)]
struct Editor {
    wiki: usize,
    titles_by_file: HashMap<PathBuf, Vec<Title>>,
    pages: BTreeMap<Title, MendedPage>,
    refusals: BTreeMap<Title, Problem>,
}

impl MendedPage {
    pub fn edit_summary(&self) -> String {
        format!(
            "exprlint: fix {}",
            Vec::from_iter(self.rules.iter().copied()).join(", ")
        )
    }
}

impl Editor {
    /// One round. Returns how many fixes it made.
    fn apply(&mut self, findings: &mut [Finding], with_unsafe: bool, wiki: &mut Wiki) -> u64 {
        let pages = give_each_page_a_file(findings, wiki);
        let mut fix_count = 0;
        for rewrite in fix::plan(findings, with_unsafe) {
            let Some(page) = pages.get(rewrite.file) else {
                continue;
            };
            let twins = self.pages_in_file_of(page, wiki);
            match twins
                .iter()
                .try_for_each(|twin| self.rewrite(twin, &rewrite, wiki))
            {
                Ok(()) => fix_count += rewrite.rules.len() as u64,
                Err(problem) => drop(self.refusals.insert(page.title.clone(), problem)),
            }
        }
        for finding in findings {
            let fix = finding
                .fix
                .as_ref()
                .filter(|fix| fix.is_safe || with_unsafe);
            let edit = fix.and_then(|fix| fix.edits.first());
            if let Some(mended) = edit.and_then(|edit| self.pages.get_mut(&edit.location.title)) {
                mended
                    .affected
                    .extend(finding.affected_pages.iter().cloned());
            }
        }
        fix_count
    }

    /// The page itself, and those that are links to the same file and so change with it.
    fn pages_in_file_of(&self, page: &Page, wiki: &Wiki) -> Vec<Page> {
        match page
            .origin
            .file
            .as_ref()
            .and_then(|file| self.titles_by_file.get(file))
        {
            Some(titles) => titles.iter().filter_map(|title| wiki.page(title)).collect(),
            None => vec![page.clone()],
        }
    }

    fn rewrite(&mut self, page: &Page, rewrite: &Rewrite, wiki: &mut Wiki) -> Result<(), Problem> {
        let mended = match self.pages.entry(page.title.clone()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(slot) => slot.insert(MendedPage {
                wiki: self.wiki,
                page: page.clone(),
                draft: Draft::of(page)?,
                saved_at: wiki.saved_at(&page.title),
                rules: BTreeSet::new(),
                affected: BTreeSet::new(),
            }),
        };
        mended.page.text = mended.draft.edit(&page.text, &rewrite.edits)?;
        mended.rules.extend(&rewrite.rules);
        wiki.edit(page.title.clone(), mended.page.text.clone());
        Ok(())
    }
}

/// Fixes are planned by file, so each linted page that has a fix and no file gets a made-up name
/// for one. Returns the pages by their files.
fn give_each_page_a_file(findings: &mut [Finding], wiki: &Wiki) -> BTreeMap<PathBuf, Page> {
    let mut pages = BTreeMap::new();
    let mut stand_ins: BTreeMap<Title, Option<Arc<Page>>> = BTreeMap::new();
    for fix in findings
        .iter_mut()
        .filter_map(|finding| finding.fix.as_mut())
    {
        let Some(title) = fix.edits.first().map(|edit| &edit.location.title) else {
            continue;
        };
        let stand_in = stand_ins.entry(Title::clone(title)).or_insert_with(|| {
            let page = wiki.page(title).filter(|page| page.origin.linted)?;
            let mut stand_in = page.clone();
            // No real path holds a NUL.
            let made_up = || PathBuf::from(format!("\0{}", pages.len()));
            let file = stand_in.origin.file.get_or_insert_with(made_up);
            pages.insert(file.clone(), page);
            Some(Arc::new(stand_in))
        });
        fix.file.clone_from(stand_in);
    }
    pages
}
