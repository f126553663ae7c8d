//! Searches for arguments that bring a fault out of a template, and confirms them by expanding.
//!
//! The search is deterministic, and bounded by work rather than time.

mod scenario;

use std::sync::{Arc, LazyLock};

use bumpalo::Bump;
use regex::Regex;
use rustc_hash::FxHashSet;

use self::scenario::Scenario;
use super::examine::Run;
use super::warnings::{negative_zero, scientific_reuse};
use super::{Context, Fault, readable};
use crate::expand::{Document, Expansion, Library, Options, Reach, Site, unstripped};
use crate::expr::{Binary, NodeKind, Number, Unary};
use crate::finding::{Category, Certainty, Rule, Severity};
use crate::wiki::{Page, Title, namespace};
use crate::wikitext::{Span, View};

/// Steps of expansion for one trial, for one template, and for one template in an audit.
const TRIAL_WORK: usize = 5_000;
const TEMPLATE_WORK: usize = 12_000;
const AUDIT_WORK: usize = 200_000;
const WORK_OF_PARSING: usize = 10;

/// Of a call that shows more, only the faulty result is quoted.
const LONGEST_QUOTED_PAGE: usize = 40;

/// What the other parameters hold while one varies.
const BASES: [&str; 3] = ["1", "10000", "123456789"];
/// Not negative, below 10^9, and with three decimals at most.
const WHOLE: [&str; 2] = ["1", "2050"];
const SMALL: [&str; 4] = ["0.1", "0.999", "0.001", "0"];
const EXTREME: [&str; 3] = ["1", "0.001", "987654321"];
const UNUSUAL: [&str; 12] = [
    "1",
    "0",
    "-1",
    "-0.001",
    "",
    "0.00001",
    "0.5",
    "4.35",
    "0.07",
    "123456789012345",
    "12345678901234567891",
    "1e308",
];

/// A page that holds nothing but one call.
pub(crate) fn example_page(call: String, library: &Library) -> Document {
    let title = Title {
        namespace: namespace::MAIN,
        text: "Example".into(),
    };
    Document::new(
        Arc::new(Page::made_up(title, call, library.site())),
        View::Own,
        library,
    )
}

/// Reports each fault that some call brings out, with that call. An audit widens the search, and
/// finds notes.
pub(crate) fn search_witnesses(
    template: &Document,
    context: &Context,
    is_audit: bool,
    report: &mut dyn FnMut(Fault, &Document),
) {
    let scenarios = scenario::all(template, context);
    let mut search = Search {
        template,
        context,
        witnessed: Witnessed {
            found: FxHashSet::default(),
            settled: FxHashSet::default(),
            report,
        },
        work_left: TEMPLATE_WORK,
        arena: Bump::new(),
        tried: FxHashSet::default(),
        goal: None,
    };
    for scenario in scenarios
        .iter()
        .filter(|scenario| scenario.may_give_negative_zero || scenario.may_reuse)
    {
        search.try_ordinary(scenario);
    }
    if is_audit {
        (search.work_left, search.goal) = (AUDIT_WORK, None);
        search.tried.clear();
        scenarios
            .iter()
            .for_each(|scenario| search.try_unusual(scenario));
    }
}

struct Search<'a> {
    template: &'a Document,
    context: &'a Context<'a>,
    witnessed: Witnessed<'a>,
    work_left: usize,
    arena: Bump,
    tried: FxHashSet<String>,
    /// The one rule that ordinary arguments are being tried for. None in an audit.
    goal: Option<&'static Rule>,
}

impl Search<'_> {
    fn try_ordinary(&mut self, scenario: &Scenario) {
        self.goal = Some(&negative_zero::RULE);
        for (base, varied) in scenario
            .variations(&BASES[..2])
            .filter(|_| scenario.may_give_negative_zero)
        {
            self.try_each(scenario, base, varied, WHOLE);
            self.try_near_zeros(scenario, base, varied);
            self.try_each(scenario, base, varied, SMALL);
        }
        self.goal = Some(&scientific_reuse::RULE);
        for (base, varied) in scenario.variations(&BASES).filter(|_| scenario.may_reuse) {
            self.try_each(scenario, base, varied, EXTREME);
        }
    }

    /// Whether more trials could still tell something about this scenario.
    fn is_open(&self, scenario: &Scenario) -> bool {
        self.work_left >= WORK_OF_PARSING
            && self.goal.is_none_or(|rule| {
                !self
                    .witnessed
                    .settled
                    .contains(&(rule.name, scenario.call_span))
            })
    }

    fn try_unusual(&mut self, scenario: &Scenario) {
        for (base, varied) in scenario.variations(&BASES[..1]) {
            self.try_each(
                scenario,
                base,
                varied,
                UNUSUAL
                    .into_iter()
                    .chain(scenario.constants.iter().map(String::as_str)),
            );
            self.try_near_zeros(scenario, base, varied);
        }
    }

    fn try_each<'v>(
        &mut self,
        scenario: &Scenario,
        base: &str,
        varied: usize,
        values: impl IntoIterator<Item = &'v str>,
    ) {
        for value in values {
            self.attempt(scenario, base, varied, value);
        }
    }

    /// `-0` lies just beside where the number to round is zero. The template's constants hint at
    /// that place, and so does a line through two trials.
    fn try_near_zeros(&mut self, scenario: &Scenario, base: &str, varied: usize) {
        let mut points = Vec::new();
        let mut next = 2.0;
        for _ in 0..6 {
            let Some(unrounded) = self.probe(scenario, base, varied, next) else {
                break;
            };
            points.push((next, unrounded));
            next = match points[..] {
                [.., (x0, y0), (x1, y1)] => {
                    ((x1 - y1 * (x1 - x0) / (y1 - y0)) * 1000.0).round() / 1000.0
                }
                _ => 50.0,
            };
            if !self.allows(next) || points.iter().any(|(x, _)| *x == next) {
                break;
            }
        }
        let root = Some(next).filter(|_| points.len() > 1);
        let constants = scenario
            .constants
            .iter()
            .filter_map(|constant| constant.parse().ok());
        for zero in root
            .into_iter()
            .chain(constants.take(if root.is_some_and(f64::is_finite) {
                0
            } else {
                6
            }))
        {
            for scale in [10.0, 100.0, 1000.0] {
                for near in [
                    ((zero * scale).ceil() - 1.0) / scale,
                    ((zero * scale).floor() + 1.0) / scale,
                ] {
                    if self.allows(near) {
                        self.attempt(scenario, base, varied, &decimal(near));
                    }
                }
            }
        }
    }

    fn allows(&self, value: f64) -> bool {
        value.abs() < 1e9 && (value >= 0.0 || self.goal.is_none())
    }

    /// Expands one call, while there is work left.
    fn run<T>(
        &mut self,
        call: String,
        look: impl FnOnce(&Run, &mut Witnessed) -> Option<T>,
    ) -> Option<T> {
        self.work_left = self.work_left.checked_sub(WORK_OF_PARSING)?;
        self.arena.reset();
        let page = example_page(call, self.context.library);
        let run = Run::new(
            self.context,
            &page,
            Options {
                max_work: TRIAL_WORK,
                ..self.context.options
            },
            &self.arena,
        );
        self.work_left = self.work_left.saturating_sub(run.expansion.work);
        run.expansion
            .limit
            .is_none()
            .then(|| look(&run, &mut self.witnessed))
            .flatten()
    }

    /// The number that the scenario's own calculation rounds.
    fn probe(&mut self, scenario: &Scenario, base: &str, varied: usize, value: f64) -> Option<f64> {
        let template = Some(self.template).filter(|_| self.is_open(scenario))?;
        let call = scenario.call(&template.page.title.text, base, varied, &decimal(value));
        self.run(call, |run, _| {
            unrounded(&run.expansion, template, scenario.call_span)
        })
    }

    fn attempt(&mut self, scenario: &Scenario, base: &str, varied: usize, value: &str) {
        if !self.is_open(scenario) {
            return;
        }
        let call = scenario.call(&self.template.page.title.text, base, varied, value);
        let is_ordinary = self.goal.is_some();
        if self.tried.insert(call.clone()) {
            self.run(call, |run, witnessed| {
                (!is_ordinary || is_promising(&run.expansion))
                    .then(|| witnessed.note(run, is_ordinary))
            });
        }
    }
}

/// The faults that have a witness already, and who to tell of new ones.
struct Witnessed<'a> {
    found: FxHashSet<(&'static str, Title, Span)>,
    /// The template's calls that those faults came up under.
    settled: FxHashSet<(&'static str, Span)>,
    report: &'a mut dyn FnMut(Fault, &Document),
}

impl Witnessed<'_> {
    fn note(&mut self, run: &Run, is_ordinary: bool) {
        for fault in run.faults() {
            let key = (
                fault.rule.name,
                fault.document.page.title.clone(),
                fault.span,
            );
            let is_in_template = fault.certainty == Certainty::Observed
                && !fault.document.is_same_page(run.document);
            if is_in_template
                && !self.found.contains(&key)
                && (!is_ordinary || is_ordinary_finding(fault.rule, run))
            {
                self.found.insert(key);
                let in_template = fault.site.into_iter().flat_map(Site::chain).filter(|site| {
                    site.frame
                        .caller
                        .is_some_and(|caller| caller.frame.is_root())
                });
                self.settled
                    .extend(in_template.map(|site| (fault.rule.name, site.call.span)));
                let severity = if is_ordinary {
                    fault.severity
                } else {
                    Severity::Note
                };
                let whole = Some(readable(&unstripped(run.in_full().output)))
                    .filter(|whole| whole.len() <= LONGEST_QUOTED_PAGE);
                let result = whole
                    .filter(|_| fault.category != Category::Error)
                    .or(fault.result.clone());
                (self.report)(
                    Fault {
                        certainty: Certainty::Possible,
                        severity,
                        result,
                        ..fault
                    },
                    run.document,
                );
            }
        }
    }
}

/// An ordinary call is one that works, but for the `-0` or the exponent.
fn is_promising(expansion: &Expansion) -> bool {
    let mut evaluations = expansion.evaluations.iter();
    evaluations.clone().any(|evaluation| {
        evaluation.prints_exponent() || evaluation.value().is_some_and(Number::is_negative_zero)
    }) && !evaluations
        .any(|evaluation| evaluation.error().is_some() && evaluation.reach != Reach::Dropped)
}

fn decimal(value: f64) -> String {
    (value + 0.0).to_string()
}

fn is_ordinary_finding(rule: &Rule, run: &Run) -> bool {
    *rule == negative_zero::RULE
        || *rule == scientific_reuse::RULE && {
            let (shown, without_exponents) = run.outputs_with(Options {
                avoids_exponents: true,
                ..run.options
            });
            !read_alike(&shown, &without_exponents)
        }
}

/// Whether two texts differ at most in how their numbers are written, and in those numbers' last
/// digits.
fn read_alike(left: &str, right: &str) -> bool {
    static NUMBER: LazyLock<Option<Regex>> =
        LazyLock::new(|| Regex::new(r"[0-9]+(?:\.[0-9]+)?(?:E[+-][0-9]+)?").ok());
    let Some(number) = NUMBER.as_ref() else {
        return true;
    };
    let values = |text| {
        number
            .find_iter(text)
            .map(|found| found.as_str().parse().unwrap_or(0.0))
            .collect::<Vec<f64>>()
    };
    let are_near =
        |(left, right): (f64, f64)| left == right || (left - right).abs() <= 1e-12 * left;
    number.split(left).eq(number.split(right))
        && values(left).into_iter().zip(values(right)).all(are_near)
}

/// What the last calculation under a call gives before it rounds.
fn unrounded(expansion: &Expansion, template: &Document, call: Span) -> Option<f64> {
    let is_under_call =
        |site: Site| site.call.span == call && std::ptr::eq(site.document(), template);
    let evaluation = expansion.evaluations.iter().rfind(|evaluation| {
        !evaluation.is_condition && evaluation.site.chain().any(is_under_call)
    })?;
    let nodes = &evaluation.calculation.nodes;
    let rounded = nodes.iter().rev().find_map(|node| match node.kind {
        NodeKind::Binary(Binary::Round, operand, _) | NodeKind::Unary(Unary::Ceil, operand) => {
            Some(&nodes[operand])
        }
        _ => None,
    });
    Some(rounded.or(nodes.last())?.value?.as_float())
}
