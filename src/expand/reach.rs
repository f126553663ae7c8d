//! Follows a page's output, and what it saves, back to the evaluations that they came from.

use super::limits::MAX_CALLS;
use super::{
    Complaint, Evaluation, Expansion, Obstacle, Piece, Printer, Reach, Reader, Source, Text,
    Trouble,
};

const ERROR_CLASS: &str = "class=\"error\">";

/// How some text gets to the page.
#[derive(Clone, Copy)]
struct Way<'a> {
    reach: Reach,
    /// The text that functions have since made of it.
    rewritten: Option<(&'a str, Printer)>,
    /// The unknown that it goes through.
    doubt: Option<Obstacle<'a>>,
}

impl From<Reach> for Way<'_> {
    fn from(reach: Reach) -> Self {
        Self {
            reach,
            rewritten: None,
            doubt: None,
        }
    }
}

impl<'a> Expansion<'a> {
    /// How many evaluations failed with an error that gets neither to a reader nor into the data.
    pub fn swallowed_errors(&self) -> usize {
        let mut gets_out = Vec::from_iter(self.evaluations.iter().map(Evaluation::shows_error));
        // Any other function that fails on an error shows its own words in place of that.
        let is_about_date = |it: &&Complaint| matches!(it.trouble, Trouble::InvalidDate(_));
        let complaints = self
            .complaints
            .iter()
            .filter(is_about_date)
            .filter(|it| it.reach != Reach::Dropped);
        complaints.for_each(|complaint| note_results(complaint.from, &mut gets_out));
        for (index, evaluation) in self.evaluations.iter().enumerate().rev() {
            if gets_out[index] && evaluation.error().is_some() {
                note_results(evaluation.input, &mut gets_out);
            }
        }
        (self.evaluations.iter().zip(gets_out))
            .filter(|(evaluation, gets_out)| evaluation.error().is_some() && !gets_out)
            .count()
    }

    pub(super) fn trace_output(&mut self) {
        if self.evaluations.is_empty() && self.complaints.is_empty() && self.odd_dates.is_empty() {
            return;
        }
        self.mark(self.output, Reach::Shown.into());
        for index in 0..self.saved.len() {
            self.mark(self.saved[index], Reach::Saved.into());
        }
        for evaluation in &mut self.evaluations {
            evaluation.matters |=
                evaluation.is_condition && !evaluation.call_site.call.arguments.is_empty();
        }
        self.mark_inputs(|_| true);
        self.evaluations
            .iter_mut()
            .for_each(|evaluation| evaluation.is_only_compared = !evaluation.matters);
        let dates_that_matter = Vec::from_iter(self.odd_dates.iter().map(|date| date.matters));
        for index in 0..self.reads.len() {
            if self.reads[index].reader == Reader::Comparison {
                self.mark(self.reads[index].text, Reach::Dropped.into());
            }
        }
        self.mark_inputs(|evaluation| evaluation.is_only_compared);
        for (date, matters) in self.odd_dates.iter_mut().zip(dates_that_matter) {
            date.matters = matters;
        }
    }

    /// What goes into an evaluation that matters, matters too.
    fn mark_inputs(&mut self, is_due: impl Fn(&Evaluation) -> bool) {
        for index in (0..self.evaluations.len()).rev() {
            let evaluation = &self.evaluations[index];
            if evaluation.matters && is_due(evaluation) {
                self.mark(evaluation.input, Reach::Dropped.into());
            }
        }
    }

    fn mark(&mut self, text: Text<'a>, way: Way<'a>) {
        // Pieces are shared, so a page can hold far more paths to one than it did work.
        self.work += text.len();
        if self.work > 4 * MAX_CALLS {
            return;
        }
        let Way {
            reach, rewritten, ..
        } = way;
        for piece in text {
            match piece.source {
                Source::Computed(index) => self.mark_result(index, piece, way),
                Source::Printed(printed) => {
                    if let Printer::Failure(index) = printed.printer
                        && rewritten.is_none_or(|(text, printer)| keeps_error(text, printer))
                    {
                        self.complaints[index].reach = self.complaints[index].reach.max(reach);
                    }
                    if let Printer::Date(Some(index)) = printed.printer {
                        self.odd_dates[index].matters = true;
                    }
                    let outermost = rewritten.unwrap_or((piece.text, printed.printer));
                    let printer = match (outermost.1, printed.printer) {
                        (failure @ Printer::Failure(_), _) | (_, failure @ Printer::Failure(_)) => {
                            failure
                        }
                        (outer, Printer::FormatNum | Printer::Respelling) => outer,
                        _ => Printer::Other,
                    };
                    let rewritten = Some((outermost.0, printer));
                    self.mark(printed.from, Way { rewritten, ..way });
                }
                Source::Tag(marker) => self.mark(
                    marker.body,
                    Way {
                        rewritten: None,
                        ..way
                    },
                ),
                Source::Unknown(unknown) => {
                    if let Some(index) = unknown.evaluation {
                        self.evaluations[index].matters = true;
                    }
                    let as_error = unknown.evaluation.map(|_| (ERROR_CLASS, Printer::Other));
                    let way = Way {
                        reach: reach.min(Reach::Maybe),
                        rewritten: as_error.or(rewritten),
                        doubt: Some(unknown.obstacle),
                    };
                    for text in unknown.arms.iter().chain([&unknown.passed]) {
                        self.mark(text, way);
                    }
                }
                _ => {}
            }
        }
    }

    fn mark_result(&mut self, index: usize, piece: &Piece, way: Way<'a>) {
        let evaluation = &mut self.evaluations[index];
        evaluation.matters = true;
        let is_lost = |(text, printer)| !survives(evaluation, piece, text, printer);
        if way.reach <= evaluation.reach || way.rewritten.is_some_and(is_lost) {
            return;
        }
        let has_failed = evaluation.error().is_some();
        // A saved error spoils every query. What becomes of a saved number is not known.
        let is_in_doubt = way.reach == Reach::Saved && (!has_failed || evaluation.is_speculative);
        evaluation.reach = evaluation
            .reach
            .max(if is_in_doubt { Reach::Maybe } else { way.reach });
        // An error that only may be seen is a finding only in the shown page's own text.
        if has_failed && way.reach == Reach::Maybe && !evaluation.call_site.frame.is_root() {
            self.undecided.extend(way.doubt);
        }
    }
}

/// Sets the flag of each evaluation whose result is in a text, or went into it.
fn note_results(text: Text, flags: &mut [bool]) {
    for piece in text {
        match piece.source {
            Source::Computed(index) => flags[index] = true,
            Source::Printed(printed) if piece.text.contains(ERROR_CLASS) => {
                note_results(printed.from, flags)
            }
            _ => {}
        }
    }
}

/// Whether readers still see a result in the text that a function made of it.
fn survives(evaluation: &Evaluation, piece: &Piece, rewritten: &str, printer: Printer) -> bool {
    if evaluation.error().is_some() {
        return keeps_error(rewritten, printer);
    }
    match evaluation.value() {
        _ if !matches!(printer, Printer::FormatNum | Printer::Respelling) => false,
        Some(value) if value.is_negative_zero() => {
            rewritten.starts_with(['-', '\u{2212}']) || rewritten.contains(" -0")
        }
        Some(value) if !value.is_finite() => true,
        _ => holds_in_any_case(rewritten, piece.text),
    }
}

/// Whether an error that went into a function is still one in what it made.
fn keeps_error(rewritten: &str, printer: Printer) -> bool {
    !matches!(printer, Printer::Failure(_)) && holds_in_any_case(rewritten, ERROR_CLASS)
}

fn holds_in_any_case(text: &str, ascii: &str) -> bool {
    let is_it = |part: &[u8]| part.eq_ignore_ascii_case(ascii.as_bytes());
    ascii.is_empty() || text.as_bytes().windows(ascii.len()).any(is_it)
}
