//! The DynamicPageList extension. Its list is not known, but the calls in its formats are read.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use super::shared::{no_arguments, nothing};
use crate::expand::expander::{Called, Expander, Extension, First, TagSite, functions, tags};
use crate::expand::{CallSite, Coding, Frame, Obstacle, Reason, Text, Unknown};

pub(super) static EXTENSION: Extension = Extension {
    functions: &[FUNCTIONS],
    tags: TAGS,
};

functions! {
    LIST {
        names: Hooks["dpl"],
        arguments: [],
        further: Shown,
        prints: Unknown(Reason::Extension),
        effects: [EXPANDS_ANYTHING, RUNS_UNKNOWN_CODE],
        run: |expander, call| expander.list_in_call(call),
    }
}

tags! {
    LIST_IN_TAG {
        names: Rare["dpl"],
        wikitext: nothing,
        decodes_references: false,
        uses: no_arguments,
        sees_arguments: false,
        runs_when_built: true,
        effects: [EXPANDS_ANYTHING, RUNS_UNKNOWN_CODE],
        run: |expander, site| expander.list_in_tag(site),
    }
}

/// The parameters that hold wikitext, and into how many parts their commas split them.
const FORMATS: [(&str, usize); 13] = [
    ("format", 4),
    ("listseparators", 4),
    ("secseparators", usize::MAX),
    ("multisecseparators", usize::MAX),
    ("tablerow", usize::MAX),
    ("table", usize::MAX),
    ("inlinetext", 1),
    ("resultsheader", 1),
    ("resultsfooter", 1),
    ("oneresultheader", 1),
    ("oneresultfooter", 1),
    ("noresultsheader", 1),
    ("noresultsfooter", 1),
];

/// What each row has its own value for. In `tablerow`, that is `%%`.
static TOKEN: LazyLock<Option<Regex>> = LazyLock::new(|| Regex::new(r"%[A-Z0-9_]*%").ok());

fn tokens(text: &str) -> impl Iterator<Item = regex::Match<'_>> {
    TOKEN.iter().flat_map(move |token| token.find_iter(text))
}

impl<'a> Expander<'a> {
    /// A token in an ordinary call is taken to be a hole too.
    fn list_in_call(&mut self, call: Called<'a>) {
        let (site, obstacle) = (call.site, call.site.meets(Reason::Extension));
        let written = tokens(site.call.span.of(site.document().text())).map(|token| token.as_str());
        let frame = self.with_unknown_tokens(site.frame, written, obstacle);
        let first = match call.first {
            First::Written(first) => self.first_value(CallSite { frame, ..site }, first),
            First::Expanded(_) | First::Absent => call.first_text(),
        };
        let others = site
            .call
            .arguments
            .iter()
            .map(|part| self.value(&part.nodes, frame));
        let parameters = Vec::from_iter([first].into_iter().chain(others));
        self.list(site, &parameters, obstacle);
    }

    fn list_in_tag(&mut self, site: TagSite<'a>) {
        let body = self.capture(|expander| expander.typed(site.frame, site.tag.parts.body));
        let lines = self.split_at(body, '\n', usize::MAX);
        self.list(
            self.call_site_of(site),
            &lines,
            site.meets(Reason::Extension),
        );
    }

    /// The list may have no rows, so only the shown page's own formats are expanded.
    fn list(&mut self, site: CallSite<'a>, parameters: &[Text<'a>], obstacle: Obstacle<'a>) {
        self.store.forget_all(obstacle);
        let start = self.pieces.len();
        parameters
            .iter()
            .for_each(|parameter| self.repeat(parameter));
        for format in parameters
            .iter()
            .flat_map(|it| self.formats_in(it))
            .collect::<Vec<_>>()
        {
            let decoded = self.with_holes_and_braces(site, format, obstacle);
            let Some(frame) = self.parse_again(site, decoded) else {
                continue;
            };
            // The list is parsed in a frame of its own, whose arguments are not followed.
            let frame = &*self.arena.alloc(Frame {
                unknown_arguments: Some(obstacle),
                ..*frame
            });
            let nodes = &frame.document.tree.nodes[..];
            if site.frame.is_root() {
                let shown = self.speculate(obstacle, |expander| expander.run_parsed(frame));
                self.repeat(shown);
            } else {
                self.leave_unexpanded(frame, [nodes].into_iter(), obstacle);
            }
        }
        self.store.forget_all(obstacle);
        let passed = self.take(start);
        self.push_unknown(Unknown {
            passed,
            ..Unknown::because(obstacle)
        });
    }

    fn split_at(&mut self, text: Text<'a>, separator: char, most: usize) -> Vec<Text<'a>> {
        let places = self.flat(text).match_indices(separator).take(most - 1);
        let places = Vec::from_iter(places.map(|(at, _)| at..at + 1));
        self.cut(text, &places).into_iter().step_by(2).collect()
    }

    fn formats_in(&mut self, parameter: Text<'a>) -> Vec<Text<'a>> {
        let [key, value] = self.split_at(parameter, '=', 2)[..] else {
            return Vec::new();
        };
        let key = self.flat(key).trim();
        let format = FORMATS
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(key));
        format.map_or_else(Vec::new, |(_, parts)| self.split_at(value, ',', *parts))
    }

    fn with_holes_and_braces(
        &mut self,
        site: CallSite<'a>,
        format: Text<'a>,
        obstacle: Obstacle<'a>,
    ) -> Text<'a> {
        let holes = Vec::from_iter(tokens(self.flat(format)).map(|token| token.range()));
        let format = self.splice(format, &holes, |expander, _, _| expander.unknown(obstacle));
        let flat = self.flat(format);
        let further = [("\n", r"\n"), ("\n", "¶"), ("<", "«"), (">", "»")];
        let spellings = Coding::ListBraces.spellings().iter().chain(&further);
        let found = spellings.flat_map(|(meaning, spelling)| {
            flat.match_indices(spelling)
                .map(|(at, _)| (at..at + spelling.len(), *meaning))
        });
        let mut meanings: Vec<(Range<usize>, &str)> = found.collect();
        meanings.sort_by_key(|(place, _)| place.start);
        meanings.dedup_by(|next, last| next.0.start < last.0.end);
        self.decode(site, format, Coding::ListBraces, &meanings)
    }
}
