//! What the calculations of one page give, as plain data.

use rustc_hash::FxHashSet;

use super::edit::Edit;
use super::given::{Given, Origin, Places};
use super::modules;
use crate::evidence::readable;
use crate::expand::{
    self, CallSite, Document, Evaluation, Expansion, Library, Limit, Mode, Piece, Printer, Reach,
    Source, Text,
};
use crate::wiki::{Title, namespace};

/// Pieces are shared, so a page can hold far more paths to one than it did work.
const MAX_STEPS: usize = 1 << 22;

#[derive(Default)]
pub(super) enum Ending {
    #[default]
    Whole,
    /// With the limit, as an error of the call that passed it.
    PastLimit(Given),
    /// A call was stopped early, and might have finished.
    Rationed,
}

#[derive(Default)]
pub(super) struct PageResults {
    pub ending: Ending,
    /// The results and errors that stand in the page's text.
    pub shown: Vec<Given>,
    /// Conditions, and results that go into something other than a calculation.
    pub indirect: Vec<Given>,
    /// What modules print, unless it goes into a calculation.
    pub of_modules: Vec<Given>,
    pub unknowns: usize,
    /// It is an edited page, or has transcluded one.
    pub meets_the_edit: bool,
    /// The templates on the way to its calculations.
    pub templates: Vec<Title>,
}

impl PageResults {
    pub fn of(expansion: &Expansion, library: &Library, title: &Title, edit: &Edit) -> Self {
        let is_edited = edit.titles.contains(title);
        let mut reader = Reader {
            expansion,
            library,
            places: Places::new(library, is_edited),
            outcome: Self::default(),
            is_accounted_for: vec![false; expansion.evaluations.len()],
            steps: 0,
        };
        reader.read_output(expansion.output);
        (expansion.saved.iter()).for_each(|text| reader.read_output(text));
        reader.read_the_rest();
        let is_cut_short = expansion.is_cut_short() || reader.steps > MAX_STEPS;
        reader.outcome.unknowns += expansion.undecided.len() + usize::from(is_cut_short);
        // Else every page with a module that asks Wikidata would be undecided, whatever the edit.
        if edit
            .titles
            .iter()
            .any(|title| title.namespace == namespace::MODULE)
        {
            let invocations = expansion.invocations.iter();
            reader.outcome.unknowns += invocations.filter(|it| it.output.is_none()).count();
        }
        let has_all_text = expansion.mode == Mode::Full;
        Self {
            of_modules: modules::results(expansion, has_all_text, &mut reader.places),
            ending: reader.ending(),
            meets_the_edit: is_edited || expansion.transcludes_watched_page,
            templates: templates_on_the_way(expansion),
            ..reader.outcome
        }
    }

    pub fn shows_error(&self) -> bool {
        self.shown
            .iter()
            .chain(&self.of_modules)
            .any(|given| given.is_error)
    }

    pub fn is_known_to_be_sound(&self) -> bool {
        self.unknowns == 0 && !self.shows_error()
    }
}

struct Reader<'r, 'a> {
    expansion: &'r Expansion<'a>,
    library: &'r Library<'r>,
    places: Places<'r>,
    outcome: PageResults,
    /// By the number of an evaluation: it is shown, or goes into another.
    is_accounted_for: Vec<bool>,
    steps: usize,
}

impl<'a> Reader<'_, 'a> {
    fn read_output(&mut self, text: Text<'a>) {
        if !self.may_walk(text) {
            return;
        }
        for piece in text {
            match piece.source {
                Source::Tag(marker) => self.read_output(marker.body),
                _ => self.read_piece(piece),
            }
        }
    }

    fn read_piece(&mut self, piece: &Piece<'a>) {
        let Some(index) = self.account_for(std::slice::from_ref(piece)) else {
            return;
        };
        let evaluation = &self.expansion.evaluations[index];
        let text = match evaluation.error() {
            _ if piece.unknown().is_some() => None,
            Some(_) if evaluation.reach.is_certain() => self.text_of(evaluation),
            _ => Some(readable(piece.text)),
        };
        let given = self.given(evaluation, text);
        self.outcome.shown.push(given);
    }

    /// Marks the evaluations whose results are in a text, perhaps formatted. Returns the first.
    fn account_for(&mut self, text: &[Piece<'a>]) -> Option<usize> {
        let mut first = None;
        for piece in self.may_walk(text).then_some(text)? {
            let index = match piece.source {
                Source::Computed(index) => Some(index),
                Source::Unknown(unknown) => unknown.evaluation,
                Source::Printed(printed) if keeps_the_value(printed.printer) => {
                    self.account_for(printed.from)
                }
                _ => None,
            };
            index.inspect(|index| self.is_accounted_for[*index] = true);
            first = first.or(index);
        }
        first
    }

    fn may_walk(&mut self, text: &[Piece]) -> bool {
        self.steps += text.len();
        self.steps <= MAX_STEPS
    }

    fn read_the_rest(&mut self) {
        let evaluations = &self.expansion.evaluations;
        for evaluation in evaluations {
            self.account_for(evaluation.input);
        }
        for (index, evaluation) in evaluations.iter().enumerate() {
            if evaluation.is_speculative || evaluation.reach == Reach::Maybe {
                self.outcome.unknowns += 1;
            } else if !self.is_accounted_for[index] {
                let given = self.given(evaluation, self.text_of(evaluation));
                match given.is_error {
                    true => self.outcome.shown.push(given),
                    false => self.outcome.indirect.push(given),
                }
            }
        }
    }

    fn ending(&mut self) -> Ending {
        let limits = &self.expansion.limits;
        let passed = limits.iter().find(|it| !matches!(it, Limit::Ration(_)));
        match passed.zip(self.expansion.stopped_at) {
            Some((limit, call_site)) => Ending::PastLimit(Given {
                calculation: self.places.calculation(call_site),
                text: Some(limit.to_string()),
                number: None,
                is_error: true,
                origin: Origin::Offset(call_site.origin().call.span.start),
            }),
            None if limits.is_empty() => Ending::Whole,
            None => Ending::Rationed,
        }
    }

    fn text_of(&self, evaluation: &Evaluation) -> Option<String> {
        Some(match &evaluation.outcome {
            expand::Outcome::Unknown(_) => return None,
            expand::Outcome::Error(error) => {
                readable(&error.kind.message(self.library.site().mediawiki()))
            }
            expand::Outcome::Value(value) if evaluation.is_condition => {
                let is_true = value.is_some_and(|value| value.is_true());
                plain_arm(evaluation, is_true).unwrap_or_else(|| is_true.to_string())
            }
            expand::Outcome::Value(value) => value.map(|it| it.to_string()).unwrap_or_default(),
        })
    }

    fn given(&mut self, evaluation: &Evaluation<'a>, text: Option<String>) -> Given {
        let origin = evaluation.call_site.origin();
        let source = origin.call.span.of(origin.document().text());
        // A template's own page fails for want of a caller, and nobody minds.
        let is_preview = evaluation.error().is_some()
            && origin.document().is_template()
            && source.contains("{{{");
        let value = evaluation.value().filter(|_| !evaluation.is_condition);
        Given {
            calculation: self.places.calculation(evaluation.call_site),
            text: text.filter(|_| !is_preview),
            number: value.map(|value| value.as_float()),
            is_error: evaluation.error().is_some()
                && evaluation.reach == Reach::Shown
                && !is_preview,
            origin: self.places.origin(evaluation.call_site),
        }
    }
}

fn keeps_the_value(printer: Printer) -> bool {
    matches!(printer, Printer::FormatNum | Printer::Respelling)
}

/// The arm that a condition took, if it is nothing but text and plain arguments.
fn plain_arm(evaluation: &Evaluation, is_true: bool) -> Option<String> {
    let CallSite { frame, call } = evaluation.call_site;
    match call.arguments.get(usize::from(!is_true)) {
        Some(arm) => frame.plain_text(&arm.nodes).map(|text| readable(&text)),
        None => Some(String::new()),
    }
}

fn templates_on_the_way(expansion: &Expansion) -> Vec<Title> {
    let mut seen = FxHashSet::<*const Document>::default();
    let evaluations = expansion.evaluations.iter().map(|it| it.call_site);
    let invocations = expansion.invocations.iter().map(|it| it.call_site);
    (evaluations.chain(invocations).flat_map(|it| it.chain()))
        .filter(|call_site| !call_site.frame.is_root() && seen.insert(call_site.document()))
        .map(|call_site| call_site.document().page.title.clone())
        .collect()
}
