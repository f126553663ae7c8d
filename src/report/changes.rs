//! Which parts of some source a fix changes.

use std::sync::LazyLock;

use regex::Regex;
use similar::{Algorithm, DiffTag, capture_diff_slices};

/// Some source, and whether the fix changes it.
pub(super) type Token<'a> = (&'a str, bool);

pub(super) fn compared<'a>(before: &'a str, after: &'a str) -> [Vec<Token<'a>>; 2] {
    // A number with its separators is one token, so that it is marked whole.
    static TOKEN: LazyLock<Option<Regex>> =
        LazyLock::new(|| Regex::new(r"(?s)\w+([.,]\d+)*|.").ok());
    let [old, new] = [before, after].map(|text| {
        let tokens = TOKEN.iter().flat_map(|token| token.find_iter(text));
        tokens.map(|token| token.as_str()).collect::<Vec<_>>()
    });
    let (mut before, mut after) = (Vec::new(), Vec::new());
    for step in capture_diff_slices(Algorithm::Myers, &old, &new) {
        let changes = step.tag() != DiffTag::Equal;
        before.extend(old[step.old_range()].iter().map(|text| (*text, changes)));
        after.extend(new[step.new_range()].iter().map(|text| (*text, changes)));
    }
    [before, after]
}
