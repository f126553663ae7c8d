//! `<!-- exprlint-ignore: rule, rule -->` and `<!-- exprlint-ignore-page -->`.

use std::ops::RangeInclusive;
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use crate::evidence::{Alias, Fault};
use crate::expand::{Document, Library};
use crate::sync::locked;
use crate::wiki::Title;
use crate::wikitext::{self, Span, View};

const MARKER: &str = "exprlint-ignore";
/// More comments than this are not needed for one rule on one line, and count as unused.
const MAX_USED: usize = 8;

pub(crate) struct Suppression {
    pub comment: Span,
    /// Empty for all rules.
    pub rules: Vec<String>,
    /// None for the whole page.
    lines: Option<RangeInclusive<usize>>,
}

/// The suppression comments of one page.
pub(crate) struct Comments {
    /// Those for the whole page come first, and the others in order.
    pub all: Vec<Suppression>,
    /// Earlier answers, since one line or one rule can have any number of faults. Without a line,
    /// they are the comments for the whole page.
    answers: Mutex<FxHashMap<Question, Vec<Span>>>,
}

/// A line, and the name of a rule.
type Question = (Option<usize>, &'static str);

impl Suppression {
    pub fn may_be_in(text: &[u8]) -> bool {
        memchr::memmem::find(text, MARKER.as_bytes()).is_some()
    }

    fn read(document: &Document, comment: Span) -> Option<Self> {
        let text = comment
            .of(document.text())
            .strip_prefix("<!--")?
            .strip_suffix("-->")?;
        let rest = text.trim().strip_prefix(MARKER)?;
        let (is_for_page, rest) = rest
            .strip_prefix("-page")
            .map_or((false, rest), |rest| (true, rest));
        if rest.starts_with(|next: char| !next.is_whitespace() && next != ':') {
            return None;
        }
        // A reason may follow: after the last name, or in place of the list.
        let list = rest.trim_start().strip_prefix(':').unwrap_or_default();
        let mut rules = Vec::new();
        for item in list.split(',') {
            let mut words = item.split_whitespace();
            rules.extend(words.next().map(String::from));
            if words.next().is_some() {
                break;
            }
        }
        let lines = document.position(comment.start).0..=document.position(comment.end).0 + 1;
        Some(Self {
            comment,
            rules,
            lines: (!is_for_page).then_some(lines),
        })
    }
}

impl Comments {
    /// A comment counts in both views of its page, so it may stand in `<noinclude>`.
    pub fn of(document: &Document, library: &Library) -> Arc<Self> {
        document.memo.get_or_init(|| {
            let views = [View::Own, View::Transcluded]
                .into_iter()
                .filter(|_| Suppression::may_be_in(document.text().as_bytes()));
            let comments = views
                .flat_map(|view| wikitext::parse(document.text(), view, library.tags()).comments);
            let mut all: Vec<_> = comments
                .filter_map(|comment| Suppression::read(document, comment))
                .collect();
            all.sort_by_key(|suppression| (suppression.lines.is_some(), suppression.comment));
            all.dedup_by_key(|suppression| suppression.comment);
            Self {
                all,
                answers: Mutex::default(),
            }
        })
    }

    /// The comments that cover a rule on a line.
    fn covering(&self, line: usize, rule: &'static str) -> Vec<Span> {
        let (for_page, for_lines) = self.all.split_at(
            self.all
                .partition_point(|suppression| suppression.lines.is_none()),
        );
        let count_of = |is_counted: &dyn Fn(&RangeInclusive<usize>) -> bool| {
            for_lines.partition_point(|near| near.lines.as_ref().is_some_and(is_counted))
        };
        let nearby =
            count_of(&|lines| *lines.end() < line)..count_of(&|lines| *lines.start() <= line);
        let mut comments = self.naming((None, rule), for_page);
        comments.extend(self.naming((Some(line), rule), &for_lines[nearby]));
        comments.truncate(MAX_USED);
        comments
    }

    /// The first few of the candidates that name the question's rule.
    fn naming(&self, question @ (_, rule): Question, candidates: &[Suppression]) -> Vec<Span> {
        let names_rule = |suppression: &&Suppression| {
            suppression.rules.is_empty() || suppression.rules.iter().any(|name| name == rule)
        };
        let search = || {
            let found = candidates.iter().filter(names_rule).take(MAX_USED);
            found.map(|suppression| suppression.comment).collect()
        };
        locked(&self.answers)
            .entry(question)
            .or_insert_with(search)
            .clone()
    }
}

/// The comments that suppress a fault, under its own name and place or under an alias.
pub(crate) fn comments_covering(fault: &Fault, library: &Library) -> Vec<(Title, Span)> {
    let mut covering = Vec::new();
    for alias in std::iter::once(fault.alias()).chain(fault.aliases.iter().copied()) {
        let on_the_way = fault.calls().map(|call_site| Alias {
            document: call_site.document(),
            span: call_site.call.span,
            ..alias
        });
        for place in std::iter::once(alias).chain(on_the_way) {
            add_comments_at(place, library, &mut covering);
        }
    }
    covering
}

/// Adds the comments at the place itself, and at the start of any call round it.
fn add_comments_at(place: Alias, library: &Library, covering: &mut Vec<(Title, Span)>) {
    let Alias {
        rule,
        document,
        span,
    } = place;
    let comments = Comments::of(document, library);
    if comments.all.is_empty() {
        return;
    }
    let calls = document.calls_around(span).map(|call| call.span.start);
    for start in calls.chain([span.start]) {
        let found = comments.covering(document.position(start).0, rule.name);
        covering.extend(
            found
                .into_iter()
                .map(|comment| (document.page.title.clone(), comment)),
        );
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::Case;

    fn lines_reported(text: &str) -> Vec<u64> {
        Case::new(text)
            .findings()
            .iter()
            .map(|finding| finding.line())
            .collect()
    }

    #[test]
    fn its_own_line_and_the_next() {
        let calls = "{{#expr: 1/0}}\n{{#expr:\n1/0}}\n{{#expr: 1/0}}";
        assert_eq!(
            lines_reported(&format!(
                "<!-- exprlint-ignore: syntax-error, math-error on purpose -->{calls}"
            )),
            [4]
        );
        assert_eq!(
            lines_reported(&format!("<!-- exprlint-ignore: syntax-error -->{calls}")),
            [1, 3, 4]
        );
        assert_eq!(
            lines_reported(&format!("{calls}<!--exprlint-ignore-->")),
            [1, 3]
        );
        assert_eq!(
            lines_reported(&format!("{calls}<!-- exprlint-ignore-page -->")),
            [0u64; 0]
        );
        assert_eq!(
            lines_reported(&format!(
                "{calls}<nowiki><!-- exprlint-ignore-page --></nowiki>"
            )),
            [1, 3, 4]
        );
    }

    #[test]
    fn a_caller_can_suppress_a_template_s_fault_for_itself() {
        assert!(
            Case::new("Template:T = {{#expr: 1 / {{{1}}} }}\n<!-- exprlint-ignore -->{{T|0}}")
                .rules()
                .is_empty()
        );
        assert!(
            Case::new(
                "Template:T = {{#expr: 1 / {{{1}}} }}<noinclude><!-- exprlint-ignore-page --></noinclude>\n{{T|0}}"
            )
            .rules()
            .is_empty()
        );
    }
}
