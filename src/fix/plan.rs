//! Chooses the fixes for one round of `--fix`.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;

use crate::finding::{Finding, Fix};

/// The edits for one page file.
pub(crate) struct Rewrite<'a> {
    pub file: &'a Path,
    pub read_text: &'a str,
    pub edits: Vec<(Range<usize>, String)>,
    /// One for each fix.
    pub rules: Vec<&'static str>,
}

/// A fix that touches an earlier one waits for the next round, where it is worked out anew.
pub(crate) fn plan(findings: &[Finding], with_unsafe: bool) -> Vec<Rewrite<'_>> {
    let mut fixes: Vec<(&Fix, &'static str)> = findings
        .iter()
        .filter_map(|finding| Some((finding.fix.as_deref()?, finding.rule.name)))
        .collect();
    fixes.retain(|(fix, _)| fix.is_safe || with_unsafe);
    fixes.sort_by_key(|(fix, _)| fix.edits.first().map(|edit| edit.location.bytes.start));
    let mut by_file: BTreeMap<&Path, Rewrite> = BTreeMap::new();
    for (fix, rule) in fixes {
        let Some((page, first)) = fix.file.as_ref().zip(fix.edits.first()) else {
            continue;
        };
        let Some(file) = page.origin.file.as_deref() else {
            continue;
        };
        let rewrite = by_file.entry(file).or_insert_with(|| Rewrite {
            file,
            read_text: &page.text,
            edits: Vec::new(),
            rules: Vec::new(),
        });
        let is_clear = rewrite
            .edits
            .last()
            .is_none_or(|(last, _)| last.end < first.location.bytes.start);
        if is_clear
            && (std::ptr::eq(rewrite.read_text, &*page.text) || rewrite.read_text == page.text)
        {
            rewrite.edits.extend(
                fix.edits
                    .iter()
                    .map(|edit| (edit.location.bytes.clone(), edit.replacement.clone())),
            );
            rewrite.rules.push(rule);
        }
    }
    by_file.into_values().collect()
}
