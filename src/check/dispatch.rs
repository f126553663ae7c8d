//! Shows each piece of evidence to the rules that look at its kind.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use super::generated::relocate;
use super::{Suppression, comments_covering};
use crate::evidence::{
    Assumption, Caught, Definition, Failure, Fault, LooksAt, Proposal, Run, Signs,
    SuppressionComment, WrittenCall,
};
use crate::expand::{Catch, Complaint, Document, Evaluation, Mode, Outcome, Reach};
use crate::finding::Trait;
use crate::rules;

/// One function of a rule.
#[derive(Clone)]
struct Check {
    /// The rule's row in the registry.
    row: usize,
    needs_one_of: Signs,
    definition: &'static Definition,
    looks_at: &'static LooksAt,
}

/// The checks for one kind of evidence, in the registry's order.
struct Checks {
    all: Vec<Check>,
    without_notes: Vec<Check>,
}

impl Checks {
    fn of_kind(is_of_kind: fn(&LooksAt) -> bool) -> Self {
        let mut all = Vec::new();
        for (row, rivals) in rules::REGISTRY.iter().enumerate() {
            for &definition in *rivals {
                let of_kind = definition.looks_at.iter().filter(|check| is_of_kind(check));
                all.extend(of_kind.map(|looks_at| Check {
                    row,
                    needs_one_of: definition.needs_one_of,
                    definition,
                    looks_at,
                }));
            }
        }
        let mut without_notes = all.clone();
        without_notes.retain(|check| !check.definition.rule.is_note());
        Self { all, without_notes }
    }
}

/// Offers evidence to the checks of one kind.
macro_rules! ask {
    ($panel:expr, $kind:ident, $evidence:expr) => {{
        static CHECKS: LazyLock<Checks> =
            LazyLock::new(|| Checks::of_kind(|check| matches!(check, LooksAt::$kind(_))));
        $panel.ask(&CHECKS, Signs::ANY, |check, run, faults| {
            if let LooksAt::$kind(check) = check {
                check($evidence, run, faults);
            }
        })
    }};
}

/// The rules that are asked about one run, and what they have found.
struct Panel<'r, 'a> {
    run: &'r Run<'a>,
    /// None to ask all.
    is_asked: Option<fn(&Definition) -> bool>,
    faults: Vec<Fault<'a>>,
}

impl<'r, 'a> Panel<'r, 'a> {
    fn new(run: &'r Run<'a>, is_asked: Option<fn(&Definition) -> bool>) -> Self {
        Self {
            run,
            is_asked,
            faults: Vec::new(),
        }
    }

    /// Offers one piece of evidence to some checks. In each row, the first rule that finds a fault
    /// wins.
    fn ask(
        &mut self,
        checks: &Checks,
        signs: Signs,
        offer: impl Fn(&LooksAt, &Run<'a>, &mut Vec<Fault<'a>>),
    ) {
        let (run, is_asked) = (self.run, self.is_asked);
        let checks = match run.context.wants_notes {
            true => &checks.all,
            false => &checks.without_notes,
        };
        // The row that has a winner, and where its faults start.
        let (mut settled_row, mut winners) = (None, 0);
        for check in checks {
            if !signs.overlaps(check.needs_one_of)
                || is_asked.is_some_and(|is_asked| !is_asked(check.definition))
            {
                continue;
            }
            let before = self.faults.len();
            if settled_row != Some(check.row) {
                offer(check.looks_at, run, &mut self.faults);
                if self.faults.len() > before {
                    (settled_row, winners) = (Some(check.row), before);
                }
            } else if self.faults[winners].rule.has(Trait::TakesOver) {
                let mut losers = Vec::new();
                offer(check.looks_at, run, &mut losers);
                add_aliases(&mut self.faults[winners..], &losers);
            }
        }
    }

    /// A deeper cause takes the place of the faults from `start` on, which lie on the surface.
    fn replace_by_deeper(&mut self, start: usize, look_deeper: impl FnOnce(&mut Self)) {
        let deeper = self.faults.len();
        look_deeper(self);
        if self.faults.len() > deeper {
            let replaced: Vec<_> = self.faults.drain(start..deeper).collect();
            add_aliases(&mut self.faults[start..], &replaced);
        }
    }

    fn judge_catch(&mut self, catch: &Catch<'a>) {
        let run = self.run;
        let evaluation = Some(&run.expansion.evaluations[catch.evaluation]);
        let hidden = evaluation.filter(|evaluation| evaluation.reach == Reach::Dropped);
        let Some(failure) = &hidden.and_then(|evaluation| Failure::behind(evaluation, run)) else {
            return;
        };
        let judge = &|| {
            let mut panel = Panel::new(run, None);
            panel.judge_failure(failure);
            panel.faults.into_iter().next()
        };
        ask!(
            self,
            Caught,
            &Caught {
                catch,
                failure,
                judge
            }
        );
    }

    fn judge_failure(&mut self, failure: &Failure<'_, 'a>) {
        let start = self.faults.len();
        ask!(self, Failure, failure);
        self.replace_by_deeper(start, |panel| ask!(panel, DeeperCause, failure));
        let assumption = Assumption::behind(failure, self.run);
        for fault in &mut self.faults[start..] {
            fault.mention(failure.reach());
            if let Some(assumption) = &assumption {
                assumption.mention_in(fault, self.run.library().site());
            }
        }
    }

    fn judge_complaint(&mut self, complaint: &Complaint<'a>) {
        let start = self.faults.len();
        ask!(self, Complaint, complaint);
        self.replace_by_deeper(start, |panel| ask!(panel, CauseOfComplaint, complaint));
        (self.faults[start..].iter_mut()).for_each(|fault| fault.mention(complaint.reach));
    }

    fn judge_evaluation(&mut self, evaluation: &Evaluation<'a>) {
        static CHECKS: LazyLock<Checks> = LazyLock::new(|| {
            Checks::of_kind(|check| matches!(check, LooksAt::Operands(_) | LooksAt::Evaluation(_)))
        });
        let has_value = matches!(evaluation.outcome, Outcome::Value(_));
        let signs = match self.run.context.options.mode {
            Mode::Full => Signs::ANY,
            _ => Signs::in_evaluation(evaluation),
        };
        self.ask(&CHECKS, signs, |check, run, faults| match check {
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

/// The first proposal for a slip, with those for the slips of its kind that its error hides in
/// other calculations. None if there are none.
fn with_hidden_slips<'r, 'a>(
    fault: &Fault<'a>,
    failure: &Failure<'r, 'a>,
    run: &'r Run<'a>,
) -> Option<Proposal<'a>> {
    let first = (fault.proposals.first()).filter(|_| fault.rule.has(Trait::TypingSlip))?;
    let mut panel = Panel::new(run, None);
    for hidden in failure.hidden(run) {
        panel.judge_failure(&hidden);
    }
    let is_wanted = |other: &Fault| {
        other.rule == fault.rule && comments_covering(other, run.library()).is_empty()
    };
    let is_alike = |other: &Proposal| {
        std::ptr::eq(other.document, first.document)
            && other.may_remove == first.may_remove
            && (other.is_safe || !first.is_safe)
    };
    let wanted = panel.faults.into_iter().filter(is_wanted);
    let proposals = wanted.filter_map(|other| other.proposals.into_iter().next());
    first.with_later(proposals.filter(is_alike).flat_map(|other| other.edits))
}

/// What all rules, or some, find in what happened while the page expanded.
pub(super) fn faults_in_expansion<'a>(
    run: &Run<'a>,
    is_asked: Option<fn(&Definition) -> bool>,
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
    let mut first_causes = FxHashSet::default();
    for failure in shown.filter_map(|shown| Failure::behind(shown, run)) {
        let start = panel.faults.len();
        panel.judge_failure(&failure);
        if let [fault] = &mut panel.faults[start..]
            && first_causes.insert(std::ptr::from_ref(failure.evaluation))
            && let Some(proposal) = with_hidden_slips(fault, &failure, run)
        {
            fault.proposals.insert(0, proposal);
        }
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
        panel.judge_complaint(complaint);
    }
    (expansion.catches.iter()).for_each(|catch| panel.judge_catch(catch));
    for date in expansion.odd_dates.iter().filter(|date| date.matters) {
        ask!(panel, Date, date);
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
    let calls = document.calls_of(|_| true, run.library());
    if calls.is_empty() {
        return Vec::new();
    }
    let mut panel = Panel::new(run, None);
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
    let mut panel = Panel::new(run, None);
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
    let mut panel = Panel::new(run, None);
    ask!(panel, Suppression, &comment);
    panel.faults
}
