//! Where in a page's output each result lands: in text that people read, or in markup.

use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;
use rustc_hash::{FxHashMap, FxHasher};

use crate::expand::{Evaluation, Expansion, Library, Piece, Role, Source, Text, flatten};

/// Of a result that lands in several places, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Landing {
    /// In an attribute, or in CSS.
    Markup,
    Text,
}

/// Where the results of one expansion land.
pub(super) struct Landings(FxHashMap<u64, Landing>);

/// An output that is shared among many pieces is not followed for ever.
const MAX_STEPS: usize = 1 << 24;

static MARKUP: LazyLock<Option<Regex>> = LazyLock::new(|| {
    let properties = "left|right|top|bottom|(?:min-|max-)?(?:width|height)|opacity|z-index\
        |(?:margin|padding|border|background|transform|font|text|clip|inset)[a-z-]*";
    let patterns = [
        // A tag of HTML. An unknown may hold its end.
        r"<[a-z][a-z0-9]*\s[^<>=]*=[^<>]*(?:>|\u{FFFC})",
        r"(?s:<style\b.*?</style>)",
        // The start of a table or a row, and a cell's attributes.
        r"(?m:^[ \t:]*(?:\{\||\|-).*$)",
        r"(?m:(?:^[ \t]*[|!]|\|\||!!)[ \t]*[a-z-]+[ \t]*=[^|\n\[]*\|(?:[^|]|$))",
        // Templates give attributes and declarations by themselves, for a caller's tag.
        r#"\b(?:style|class|data-[a-z-]+)\s*=\s*(?:"[^"<>]*"?|'[^'<>]*'?)"#,
        &format!(r"\b(?:{properties})\s*:[^;:<>\n]*;"),
        r"-?[0-9.]+(?:px|r?em|vw|vh)\b",
    ];
    Regex::new(&format!("(?i){}", patterns.join("|"))).ok()
});

/// The stretches of some output that are attributes or CSS, in order.
pub(super) fn markup_in(text: &str) -> Vec<Range<usize>> {
    let found = MARKUP.iter().flat_map(|markup| markup.find_iter(text));
    found.map(|found| found.range()).collect()
}

impl Landings {
    /// The expansion must have all of its text.
    pub fn in_output(expansion: &Expansion, library: &Library) -> Self {
        let mut tracer = Tracer {
            evaluations: &expansion.evaluations,
            library,
            landings: FxHashMap::default(),
            steps_left: MAX_STEPS,
        };
        tracer.text(expansion.output);
        Self(tracer.landings)
    }

    /// The evaluation may be of another expansion of the same page. None if it lands nowhere.
    pub fn of(&self, evaluation: &Evaluation) -> Option<Landing> {
        self.0.get(&way_to(evaluation)).copied()
    }
}

/// Tells an evaluation from the others by the calls that lead to it.
pub(super) fn way_to(evaluation: &Evaluation) -> u64 {
    let mut hasher = FxHasher::default();
    for call_site in evaluation.call_site.chain() {
        std::ptr::from_ref(call_site.call).hash(&mut hasher);
    }
    hasher.finish()
}

struct Tracer<'r, 'a> {
    evaluations: &'r [Evaluation<'a>],
    library: &'r Library<'r>,
    landings: FxHashMap<u64, Landing>,
    steps_left: usize,
}

impl<'a> Tracer<'_, 'a> {
    /// Text with no markup round it.
    fn text(&mut self, text: Text<'a>) {
        let flat = flatten(text);
        self.steps_left = self.steps_left.saturating_sub(flat.len());
        let markup = markup_in(&flat);
        let mut offset = 0;
        for piece in text {
            let next = markup.partition_point(|range| range.end <= offset);
            let is_markup = markup.get(next).is_some_and(|range| range.start <= offset);
            self.piece(
                piece,
                if is_markup {
                    Landing::Markup
                } else {
                    Landing::Text
                },
            );
            offset += piece.text.len();
        }
    }

    fn piece(&mut self, piece: &Piece<'a>, landing: Landing) {
        let Some(steps_left) = self.steps_left.checked_sub(1) else {
            return;
        };
        self.steps_left = steps_left;
        match piece.source {
            Source::Computed(index) => self.note(index, landing),
            Source::Printed(printed) => self.inner(printed.from, landing),
            Source::Tag(marker) => self.inner(marker.body, landing),
            Source::Unknown(unknown) => {
                if let Some(index) = unknown.evaluation {
                    return self.note(index, landing);
                }
                for text in unknown.arms.iter().chain([&unknown.passed]) {
                    self.inner(text, landing);
                }
            }
            _ => {}
        }
    }

    /// Text that stands in the place of one piece.
    fn inner(&mut self, text: Text<'a>, landing: Landing) {
        match landing {
            Landing::Text => self.text(text),
            Landing::Markup => text.iter().for_each(|piece| self.piece(piece, landing)),
        }
    }

    fn note(&mut self, index: usize, landing: Landing) {
        let evaluation = &self.evaluations[index];
        let landing = if self.is_in_css_function(evaluation) {
            Landing::Markup
        } else {
            landing
        };
        let known = self.landings.entry(way_to(evaluation)).or_insert(landing);
        *known = landing.max(*known);
    }

    /// What a function such as `#css` gives is not in the output.
    fn is_in_css_function(&self, evaluation: &Evaluation) -> bool {
        let origin = evaluation.call_site.origin();
        let page = origin.document();
        page.calls_around(origin.call.span).any(|call| {
            let function = page.function(call, self.library);
            function.is_some_and(|(function, _)| function.argument_with(Role::Style).is_some())
        })
    }
}
