//! Does in memory what `--fix` does on disk, round after round, and for any input.

use std::collections::btree_map::{BTreeMap, Entry};
use std::path::PathBuf;
use std::sync::Arc;

use super::{Report, Settings, for_each_wiki, put_in_order, wiki};
use crate::finding::Finding;
use crate::fix;
use crate::input::{Draft, Problem, Progress, Wiki};
use crate::wiki::{Page, PageSource, Title};

/// Each round mends at least one fault in each call, so this is far more than any page needs.
pub(crate) const MOST_ROUNDS: usize = 200;

pub(crate) struct Preview {
    /// Of the input as it is.
    pub report: Report,
    /// The pages that change, by name.
    pub drafts: Vec<Draft>,
    pub fix_count: u64,
}

/// `drop_known` takes out the findings that are not to be fixed.
pub(crate) fn preview(
    paths: &[PathBuf],
    settings: &Settings,
    progress: &dyn Progress,
    with_unsafe: bool,
    drop_known: &(dyn Fn(&mut Vec<Finding>) + Sync),
) -> Preview {
    let (mut drafts, mut fix_count) = (Vec::new(), 0);
    let mut report = for_each_wiki(paths, settings, progress, |wiki, report| {
        let earlier = report.findings.len();
        wiki::lint(wiki, settings, progress, report);
        let mut findings = report.findings[earlier..].to_vec();
        let mut editor = Editor::default();
        for _ in 0..MOST_ROUNDS {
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
        drafts.extend(editor.drafts.into_values());
        report.errors.extend(editor.refusals.into_values());
    });
    drafts.sort_by(|left, right| left.name.cmp(&right.name));
    drop_known(&mut report.findings);
    Preview {
        report,
        drafts,
        fix_count,
    }
}

#[derive(Default)]
struct Editor {
    drafts: BTreeMap<Title, Draft>,
    refusals: BTreeMap<Title, Problem>,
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
            let edited = self
                .draft_of(page)
                .and_then(|draft| draft.edit(&page.text, &rewrite.edits));
            match edited {
                Ok(text) => {
                    wiki.edit(page.title.clone(), text);
                    fix_count += rewrite.fix_count as u64;
                }
                Err(problem) => drop(self.refusals.insert(page.title.clone(), problem)),
            }
        }
        fix_count
    }

    fn draft_of(&mut self, page: &Page) -> Result<&mut Draft, Problem> {
        Ok(match self.drafts.entry(page.title.clone()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(slot) => slot.insert(Draft::of(page)?),
        })
    }
}

/// Fixes are planned by file, so each linted page with a fix gets the name of one. Returns the
/// pages by those names.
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
        let stand_in = stand_ins.entry(title.clone()).or_insert_with(|| {
            let page = wiki.page(title).filter(|page| page.origin.linted)?;
            let (file, mut stand_in) = (PathBuf::from(pages.len().to_string()), page.clone());
            stand_in.origin.file = Some(file.clone());
            pages.insert(file, page);
            Some(Arc::new(stand_in))
        });
        fix.file.clone_from(stand_in);
    }
    pages
}
