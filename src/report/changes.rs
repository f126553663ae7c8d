//! Which parts of some source a fix changes.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;
use similar::{Algorithm, DiffOp, DiffTag, capture_diff_slices};

use super::summary::counted;
use crate::finding::Fix;

/// A line that is no longer than this is shown whole.
const LONGEST_WHOLE: usize = 200;
/// How many tokens are shown on either side of a change in a longer text.
const CONTEXT: usize = 12;
const MAX_CHANGES: usize = 4;
/// Of one side of a change, only the two ends are shown past this.
const MAX_TOKENS: usize = 120;
const MAX_LINES: usize = 6;

/// Some source, and whether the fix changes it.
pub(super) type Token<'a> = (&'a str, bool);

/// What there is to show of a fix.
pub(super) struct Changes<'a> {
    pub shown: Vec<Change<'a>>,
    /// Such as "and 12 more changes further on".
    pub rest: Option<String>,
}

/// One place that a fix changes, with a little of the text beside it.
pub(super) struct Change<'a> {
    /// Set where a fix has several places.
    pub line: Option<usize>,
    pub before: Vec<Token<'a>>,
    pub after: Vec<Token<'a>>,
    /// All that takes the place of `before`, also where `after` is shortened.
    pub replacement: String,
}

impl<'a> Changes<'a> {
    pub fn of(fix: &'a Fix) -> Self {
        let first_line = fix
            .edits
            .first()
            .map_or(1, |edit| edit.location.in_page.start.line);
        let edits = fix.edits.iter().map(|edit| {
            let Range { start, end } = edit.location.bytes;
            (start - fix.start..end - fix.start, &*edit.replacement)
        });
        Self::in_text(&fix.before, edits, first_line as usize)
    }

    fn in_text(before: &'a str, edits: impl Iterator<Item = Edit<'a>>, first_line: usize) -> Self {
        let Comparison { old, new, steps } = Comparison::of(before, edits);
        let is_short = before.len() <= LONGEST_WHOLE && !before.contains('\n');
        let places = match is_short {
            true => vec![steps],
            false => similar::group_diff_ops(steps, CONTEXT),
        };
        let change = |steps: &Vec<DiffOp>| {
            let steps = if is_short {
                steps.clone()
            } else {
                within_its_lines(steps, &old)
            };
            let earlier = &old[..steps.first().map_or(0, |step| step.old_range().start)];
            let shortened = |tokens| if is_short { tokens } else { shortened(tokens) };
            let after = side(&steps, &new, DiffOp::new_range);
            Change {
                line: (places.len() > 1)
                    .then(|| first_line + earlier.iter().filter(|it| **it == "\n").count()),
                before: shortened(side(&steps, &old, DiffOp::old_range)),
                replacement: text_of(&after),
                after: shortened(after),
            }
        };
        let rest = places.len().saturating_sub(MAX_CHANGES) as u64;
        Self {
            shown: places.iter().take(MAX_CHANGES).map(change).collect(),
            rest: (rest > 0).then(|| format!("and {} further on", counted(rest, "more change"))),
        }
    }
}

/// A range of some text, and what takes its place.
type Edit<'a> = (Range<usize>, &'a str);

/// The tokens of a text before and after some edits, and how they line up.
#[derive(Default)]
struct Comparison<'a> {
    old: Vec<&'a str>,
    new: Vec<&'a str>,
    steps: Vec<DiffOp>,
}

impl<'a> Comparison<'a> {
    /// A diff of the whole texts would pair any brace with any other, and mark what stays.
    fn of(text: &'a str, edits: impl Iterator<Item = Edit<'a>>) -> Self {
        let (mut comparison, mut passed) = (Self::default(), 0);
        for (range, replacement) in edits {
            comparison.keep(text.get(passed..range.start).unwrap_or_default());
            passed = range.end;
            comparison.replace(text.get(range).unwrap_or_default(), replacement);
        }
        comparison.keep(text.get(passed..).unwrap_or_default());
        comparison
    }

    fn keep(&mut self, text: &'a str) {
        let same = tokens(text);
        self.add(true, &same, &same);
    }

    fn replace(&mut self, old: &'a str, new: &'a str) {
        let (old, new) = (tokens(old), tokens(new));
        for step in capture_diff_slices(Algorithm::Patience, &old, &new) {
            let is_equal = step.tag() == DiffTag::Equal;
            self.add(is_equal, &old[step.old_range()], &new[step.new_range()]);
        }
    }

    fn add(&mut self, is_equal: bool, old: &[&'a str], new: &[&'a str]) {
        let (old_index, new_index) = (self.old.len(), self.new.len());
        let (old_len, new_len) = (old.len(), new.len());
        self.old.extend(old);
        self.new.extend(new);
        match (is_equal, self.steps.last_mut()) {
            (true, _) if old.is_empty() => {}
            (true, Some(DiffOp::Equal { len, .. })) => *len += old_len,
            (true, _) => self.steps.push(DiffOp::Equal {
                old_index,
                new_index,
                len: old_len,
            }),
            (false, _) => self.steps.push(DiffOp::Replace {
                old_index,
                old_len,
                new_index,
                new_len,
            }),
        }
    }
}

pub(super) fn text_of(tokens: &[Token]) -> String {
    tokens.iter().map(|(text, _)| *text).collect()
}

fn tokens(text: &str) -> Vec<&str> {
    // A number with its separators is one token, so that it is marked whole.
    static TOKEN: LazyLock<Option<Regex>> =
        LazyLock::new(|| Regex::new(r"(?s)\d+([.,]\d+)*|[\p{L}\p{M}]+|.").ok());
    let found = TOKEN.iter().flat_map(|token| token.find_iter(text));
    found.map(|token| token.as_str()).collect()
}

/// Leaves out the lines before and after a change.
fn within_its_lines(steps: &[DiffOp], old: &[&str]) -> Vec<DiffOp> {
    let mut steps = steps.to_vec();
    if let Some(DiffOp::Equal {
        old_index,
        new_index,
        len,
    }) = steps.first_mut()
    {
        let context = &old[*old_index..][..*len];
        // A change at the start of a line keeps the line before it, to say where it is.
        let passed = context[..len.saturating_sub(1)]
            .iter()
            .rposition(|it| *it == "\n");
        let passed = passed.map_or(0, |end| end + 1);
        (*old_index, *new_index, *len) = (*old_index + passed, *new_index + passed, *len - passed);
    }
    if let Some(DiffOp::Equal { old_index, len, .. }) = steps.last_mut() {
        let context = &old[*old_index..][..*len];
        *len = context.iter().position(|it| *it == "\n").unwrap_or(*len);
    }
    steps
}

fn side<'a>(
    steps: &[DiffOp],
    tokens: &[&'a str],
    range: fn(&DiffOp) -> Range<usize>,
) -> Vec<Token<'a>> {
    let of_step = |step: &DiffOp| {
        let changes = step.tag() != DiffTag::Equal;
        tokens[range(step)].iter().map(move |text| (*text, changes))
    };
    steps.iter().flat_map(of_step).collect()
}

fn shortened(mut tokens: Vec<Token>) -> Vec<Token> {
    fn kept<'a>(tokens: impl Iterator<Item = &'a Token<'a>>) -> usize {
        let mut lines = 0;
        let fits = |(text, _): &&Token| {
            lines += usize::from(*text == "\n");
            lines < MAX_LINES / 2
        };
        tokens.take(MAX_TOKENS / 2).take_while(fits).count()
    }
    let middle = kept(tokens.iter())..tokens.len() - kept(tokens.iter().rev());
    if middle.len() > CONTEXT {
        tokens.splice(middle, [(" […] ", false)]);
    }
    tokens
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each change as its line and its two sides, with what is marked in angle brackets.
    fn shown(before: &str, after: &str) -> Vec<String> {
        let marked = |tokens: &[Token]| {
            let token = |(text, changes): &Token| {
                if *changes {
                    format!("<{text}>")
                } else {
                    text.to_string()
                }
            };
            String::from_iter(tokens.iter().map(token)).replace("><", "")
        };
        let Changes { shown, rest } =
            Changes::in_text(before, [(0..before.len(), after)].into_iter(), 1);
        let line = |it: &Change| {
            format!(
                "{}: {} → {}",
                it.line.unwrap_or(0),
                marked(&it.before),
                marked(&it.after)
            )
        };
        shown.iter().map(line).chain(rest).collect()
    }

    #[test]
    fn only_what_changes_is_marked() {
        assert_eq!(
            shown("2x3 + 1,500", "2*3 + 1500"),
            ["0: 2<x>3 + <1,500> → 2<*>3 + <1500>"]
        );
    }

    #[test]
    fn a_word_that_stays_is_not_marked() {
        let [change] = &shown("{{{a|{{YEAR}}}}}", "{{#if: {{{a|}}}|{{{a}}}|{{YEAR}}}}")[..] else {
            panic!("not one change")
        };
        assert_eq!(change.matches("{{YEAR}}").count(), 2, "{change}");
    }

    #[test]
    fn the_lines_between_two_changes_are_left_out() {
        let before = format!("a\n{}z", "+ 1\n".repeat(300));
        assert_eq!(
            shown(&before, &format!("({before})")),
            ["1: a → <(>a", "302: z → z<)>"]
        );
    }

    #[test]
    fn many_changes_are_counted() {
        let before = format!("1,500{}", " + 1".repeat(20)).repeat(50);
        let all = shown(&before, &before.replace(',', ""));
        assert_eq!(all[MAX_CHANGES..], ["and 46 more changes further on"]);
    }

    #[test]
    fn a_long_change_shows_its_ends() {
        assert_eq!(
            shown(&"word\n".repeat(300), ""),
            ["0: <word\nword\nword> […] <word\nword\n> → "]
        );
    }
}
