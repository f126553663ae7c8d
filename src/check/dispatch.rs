//! Shows each piece of evidence to the rules that look at its kind.

use std::sync::LazyLock;

use super::Suppression;
use super::generated::relocate;
use crate::evidence::{
    Assumption, Definition, Failure, Fault, LooksAt, Run, SuppressionComment, WrittenCall,
};
use crate::expand::{Document, Evaluation, Function, Outcome, Reach};
use crate::finding::Trait;
use crate::rules;

/// One function of a rule.
struct Check {
    /// The rule's row in the registry.
    row: usize,
    definition: &'static Definition,
    looks_at: &'static LooksAt,
}

/// The checks that `is_wanted` picks, in the registry's order.
fn checks(is_wanted: fn(&LooksAt) -> bool) -> Vec<Check> {
    let mut checks = Vec::new();
    for (row, rivals) in rules::REGISTRY.iter().enumerate() {
        for &definition in *rivals {
            let wanted = definition.looks_at.iter().filter(|check| is_wanted(check));
            checks.extend(wanted.map(|looks_at| Check {
                row,
                definition,
                looks_at,
            }));
        }
    }
    checks
}

/// Offers evidence to the checks of one kind.
macro_rules! ask {
    ($panel:expr, $kind:ident, $evidence:expr) => {{
        static CHECKS: LazyLock<Vec<Check>> =
            LazyLock::new(|| checks(|check| matches!(check, LooksAt::$kind(_))));
        $panel.ask(&CHECKS, |check, run, faults| {
            if let LooksAt::$kind(check) = check {
                check($evidence, run, faults);
            }
        })
    }};
}

/// The rules that are asked about one run, and what they have found.
struct Panel<'r, 'a> {
    run: &'r Run<'a>,
    is_asked: fn(&Definition) -> bool,
    faults: Vec<Fault<'a>>,
}

impl<'r, 'a> Panel<'r, 'a> {
    fn new(run: &'r Run<'a>, is_asked: fn(&Definition) -> bool) -> Self {
        Self {
            run,
            is_asked,
            faults: Vec::new(),
        }
    }

    /// Offers one piece of evidence to some checks. In each row, the first rule that finds a fault
    /// wins.
    fn ask(&mut self, checks: &[Check], offer: impl Fn(&LooksAt, &Run<'a>, &mut Vec<Fault<'a>>)) {
        // The row that has a winner, and where its faults start.
        let mut settled: Option<(usize, usize)> = None;
        for Check {
            row,
            definition,
            looks_at,
        } in checks
        {
            let winners = settled
                .filter(|(settled_row, _)| settled_row == row)
                .map(|(_, start)| start);
            let is_moot =
                winners.is_some_and(|start| !self.faults[start].rule.has(Trait::TakesOver));
            let is_wanted = self.run.context.wants_notes || !definition.rule.is_note();
            if is_moot || !is_wanted || !(self.is_asked)(definition) {
                continue;
            }
            let before = self.faults.len();
            offer(looks_at, self.run, &mut self.faults);
            match winners {
                _ if self.faults.len() == before => {}
                None => settled = Some((*row, before)),
                Some(start) => {
                    let losers: Vec<_> = self.faults.drain(before..).collect();
                    add_aliases(&mut self.faults[start..], &losers);
                }
            }
        }
    }

    /// A deeper cause takes the place of the fault that lies on the surface.
    fn judge_failure(&mut self, failure: &Failure<'_, 'a>) {
        let start = self.faults.len();
        ask!(self, Failure, failure);
        let deeper = self.faults.len();
        ask!(self, DeeperCause, failure);
        if self.faults.len() > deeper {
            let replaced: Vec<_> = self.faults.drain(start..deeper).collect();
            add_aliases(&mut self.faults[start..], &replaced);
        }
        if let Some(assumption) = Assumption::behind(failure, self.run) {
            for fault in &mut self.faults[start..] {
                assumption.mention_in(fault, self.run.library().site());
            }
        }
    }

    fn judge_evaluation(&mut self, evaluation: &Evaluation<'a>) {
        static CHECKS: LazyLock<Vec<Check>> = LazyLock::new(|| {
            checks(|check| matches!(check, LooksAt::Operands(_) | LooksAt::Evaluation(_)))
        });
        let has_value = matches!(evaluation.outcome, Outcome::Value(_));
        self.ask(&CHECKS, |check, run, faults| match check {
            LooksAt::Operands(check) => check(evaluation, run, faults),
            LooksAt::Evaluation(check) if has_value => check(evaluation, run, faults),
            _ => {}
        });
    }
}

fn add_aliases<'a>(faults: &mut [Fault<'a>], replaced: &[Fault<'a>]) {
    for fault in faults {
        fault.aliases.extend(replaced.iter().map(Fault::alias));
    }
}

/// What some rules find in what happened while the page expanded.
pub(super) fn faults_in_expansion<'a>(
    run: &Run<'a>,
    is_asked: fn(&Definition) -> bool,
) -> Vec<Fault<'a>> {
    let expansion = &run.expansion;
    if expansion.is_uneventful() {
        return Vec::new();
    }
    let mut panel = Panel::new(run, is_asked);
    let shown = expansion
        .evaluations
        .iter()
        .filter(|evaluation| evaluation.reach != Reach::Dropped);
    for failure in shown.filter_map(|shown| Failure::behind(shown, run)) {
        panel.judge_failure(&failure);
    }
    for evaluation in expansion
        .evaluations
        .iter()
        .filter(|evaluation| evaluation.matters)
    {
        panel.judge_evaluation(evaluation);
    }
    for complaint in expansion
        .complaints
        .iter()
        .filter(|complaint| complaint.reach != Reach::Dropped)
    {
        ask!(panel, Complaint, complaint);
    }
    for matched in &expansion.loose_matches {
        ask!(panel, Comparison, matched);
    }
    for read in &expansion.compared_arithmetic {
        ask!(panel, ComparedArithmetic, read);
    }
    for read in &expansion.reads {
        ask!(panel, Read, read);
    }
    ask!(panel, Expansion, expansion);
    let faults = panel.faults.into_iter();
    faults
        .filter_map(|fault| relocate(fault, expansion))
        .collect()
}

/// What the rules find in the page's own calls, as they are written.
pub(super) fn faults_in_calls<'a>(run: &Run<'a>) -> Vec<Fault<'a>> {
    let document = run.document;
    let is_judged = |function: Function| {
        function.calculates() || function.compares() || function == Function::If
    };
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
