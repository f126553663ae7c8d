//! Shows each piece of evidence to the rules that look at its kind.

use super::Suppression;
use crate::evidence::{Definition, Failure, Fault, LooksAt, Run, SuppressionComment, WrittenCall};
use crate::expand::{Document, Function, Outcome, Reach};
use crate::rules;

/// The rules that are asked about one run, and what they have found.
struct Panel<'r, 'a> {
    run: &'r Run<'a>,
    /// The checks of those rules, each with the number of its row in the registry.
    checks: Vec<(usize, &'static LooksAt)>,
    faults: Vec<Fault<'a>>,
}

impl<'r, 'a> Panel<'r, 'a> {
    fn new(run: &'r Run<'a>, is_asked: impl Fn(&Definition) -> bool) -> Self {
        let mut checks = Vec::with_capacity(64);
        for (row, rivals) in rules::REGISTRY.iter().enumerate() {
            let asked = rivals.iter().filter(|definition| {
                (run.context.wants_notes || !definition.rule.is_note()) && is_asked(definition)
            });
            checks.extend(
                asked
                    .flat_map(|definition| definition.looks_at)
                    .map(|check| (row, check)),
            );
        }
        Self {
            run,
            checks,
            faults: Vec::new(),
        }
    }

    /// Offers one piece of evidence to every check. In each row, the first rule that finds a fault
    /// wins.
    fn ask(&mut self, offer: impl Fn(&LooksAt, &Run<'a>, &mut Vec<Fault<'a>>)) {
        let mut settled_row = None;
        for (row, check) in &self.checks {
            if settled_row == Some(row) {
                continue;
            }
            let before = self.faults.len();
            offer(check, self.run, &mut self.faults);
            if self.faults.len() > before {
                settled_row = Some(row);
            }
        }
    }
}

/// Offers evidence to the checks of one kind.
macro_rules! ask {
    ($panel:expr, $kind:ident, $evidence:expr) => {
        $panel.ask(|check, run, faults| {
            if let LooksAt::$kind(check) = check {
                check($evidence, run, faults);
            }
        })
    };
}

/// What some rules find in what happened while the page expanded.
pub(super) fn faults_in_expansion<'a>(
    run: &Run<'a>,
    is_asked: impl Fn(&Definition) -> bool,
) -> Vec<Fault<'a>> {
    let expansion = &run.expansion;
    if expansion.evaluations.is_empty() && expansion.loose_matches.is_empty() {
        return Vec::new();
    }
    let mut panel = Panel::new(run, is_asked);
    let shown = expansion
        .evaluations
        .iter()
        .filter(|evaluation| evaluation.reach != Reach::Dropped);
    for failure in shown.filter_map(|shown| Failure::behind(shown, run)) {
        ask!(panel, Failure, &failure);
    }
    for evaluation in expansion
        .evaluations
        .iter()
        .filter(|evaluation| evaluation.matters)
    {
        let has_value = matches!(evaluation.outcome, Outcome::Value(_));
        panel.ask(|check, run, faults| match check {
            LooksAt::Operands(check) => check(evaluation, run, faults),
            LooksAt::Evaluation(check) if has_value => check(evaluation, run, faults),
            _ => {}
        });
    }
    for matched in &expansion.loose_matches {
        ask!(panel, Comparison, matched);
    }
    for read in &expansion.reads {
        ask!(panel, Read, read);
    }
    ask!(panel, Expansion, expansion);
    panel.faults
}

/// What the rules find in the page's own calls, as they are written.
pub(super) fn faults_in_calls<'a>(run: &Run<'a>) -> Vec<Fault<'a>> {
    let document = run.document;
    let is_judged = |function: Function| function.calculates() || function.compares();
    let calls = document.calls_of(is_judged, run.library());
    if calls.is_empty() {
        return Vec::new();
    }
    let mut panel = Panel::new(run, |_| true);
    for (call, function, first) in calls {
        let written = WrittenCall {
            document,
            call,
            function,
            first,
        };
        ask!(panel, Call, &written);
        // An error is the more pressing fault, and leaves the grouping in doubt.
        let expression = written.expression(run.php());
        if let Some(expression) = expression.filter(|read| read.calculation.error.is_none()) {
            ask!(panel, Expression, &expression);
        }
    }
    panel.faults
}

/// What the rules find in text that is no call.
pub(super) fn faults_in_text<'a>(run: &Run<'a>) -> Vec<Fault<'a>> {
    let mut panel = Panel::new(run, |_| true);
    ask!(panel, Text, run.document);
    panel.faults
}

/// The faults that stand unless some page turns out to use this comment.
pub(crate) fn faults_in_comment<'a>(
    document: &'a Document,
    suppression: &Suppression,
    run: &Run<'a>,
) -> Vec<Fault<'a>> {
    let comment = SuppressionComment {
        document,
        span: suppression.comment,
        misspelling: suppression
            .rules
            .iter()
            .find_map(|name| rules::named(name).err()),
    };
    let mut panel = Panel::new(run, |_| true);
    ask!(panel, Suppression, &comment);
    panel.faults
}
