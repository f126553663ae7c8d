//! Findings in the order in which an editor would take them.

use std::cmp::Reverse;

use crate::finding::Finding;

/// The findings of a page stay together, since one edit mends them. The page with the most severe
/// and widespread finding comes first.
pub(super) fn by_urgency(findings: &[Finding]) -> Vec<&Finding> {
    let urgency = |finding: &Finding| (finding.severity, finding.affected_count);
    let mut pages: Vec<_> = findings
        .chunk_by(|one, next| one.wiki == next.wiki && one.location.title == next.location.title)
        .collect();
    pages.sort_by_cached_key(|page| Reverse(page.iter().map(urgency).max()));
    pages.into_iter().flatten().collect()
}
