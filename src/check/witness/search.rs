//! Chooses the arguments to try, and runs the trials.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::record::Witnessed;
use super::scenario::{self, Scenario, Variation};
use crate::evidence::{Context, Fault, Lead, Run, Values, WitnessPlan};
use crate::expand::{Arena, CallSite, Document, Expansion, Library, Mode, Options};
use crate::expr::{Binary, NodeKind, Unary};
use crate::finding::Rule;
use crate::rules;
use crate::wiki::{Page, Title, namespace};
use crate::wikitext::View;

/// Steps of expansion for one trial, for one template, and for one template in an audit.
const TRIAL_WORK: usize = 5_000;
const TEMPLATE_WORK: usize = 12_000;
const AUDIT_WORK: usize = 200_000;
const WORK_OF_PARSING: usize = 10;

/// What an audit tries, beside the template's own constants. Larger numbers would only show that
/// they are large.
const UNUSUAL: [&str; 10] = [
    "1",
    "0",
    "-1",
    "-0.001",
    "",
    "0.00001",
    "0.5",
    "4.35",
    "0.07",
    "987654321",
];

/// A page that holds nothing but one call.
pub(crate) fn witness_page(call: String, library: &Library) -> Document {
    let title = Title {
        namespace: namespace::MAIN,
        text: "Example".into(),
    };
    Document::new(
        Arc::new(Page::made_up(title, call, library.site())),
        View::Own,
        library.tags(),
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
    let scenarios = scenario::all(template, context.library);
    let mut search = Search {
        context,
        witnessed: Witnessed::new(report),
        work_left: TEMPLATE_WORK,
        arena: Arena::new(),
        tried: FxHashSet::default(),
        goal: None,
    };
    for scenario in &scenarios {
        for definition in rules::definitions() {
            if let Some(plan) = definition.witness {
                search.try_ordinary(scenario, definition.rule, plan);
            }
        }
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
    context: &'a Context<'a>,
    witnessed: Witnessed<'a>,
    work_left: usize,
    arena: Arena,
    tried: FxHashSet<String>,
    /// The one rule that ordinary arguments are being tried for. None in an audit.
    goal: Option<&'static Rule>,
}

impl Search<'_> {
    fn try_ordinary(&mut self, scenario: &Scenario, rule: &'static Rule, plan: &WitnessPlan) {
        if !(plan.is_worth_trying)(&scenario.lead, self.context) {
            return;
        }
        self.goal = Some(rule);
        for variation in scenario.variations(plan.bases) {
            for values in plan.values {
                match values {
                    Values::Each(values) => values
                        .iter()
                        .for_each(|value| self.attempt(variation, value)),
                    Values::NearZeros => self.try_near_zeros(variation),
                }
            }
        }
    }

    fn try_unusual(&mut self, scenario: &Scenario) {
        for variation in scenario.variations(&["1"]) {
            let constants = scenario.constants.iter().map(String::as_str);
            for value in UNUSUAL.into_iter().chain(constants) {
                self.attempt(variation, value);
            }
            self.try_near_zeros(variation);
        }
    }

    /// The zero is found by trials, or else the template's constants hint at it.
    fn try_near_zeros(&mut self, variation: Variation) {
        const MAX_CONSTANTS: usize = 6;
        let zeros: Vec<f64> = match self.find_zero(variation) {
            Some(zero) => vec![zero],
            None => {
                let constants = variation.scenario.constants.iter();
                constants
                    .filter_map(|constant| constant.parse().ok())
                    .take(MAX_CONSTANTS)
                    .collect()
            }
        };
        for zero in zeros {
            for scale in [10.0, 100.0, 1000.0] {
                let below = ((zero * scale).ceil() - 1.0) / scale;
                let above = ((zero * scale).floor() + 1.0) / scale;
                for near in [below, above] {
                    if self.allows(near) {
                        self.attempt(variation, &decimal(near));
                    }
                }
            }
        }
    }

    /// Follows the line through the last two trials to where the number to round is zero.
    fn find_zero(&mut self, variation: Variation) -> Option<f64> {
        const MAX_STEPS: usize = 6;
        let mut points = Vec::new();
        let mut next = 2.0;
        for _ in 0..MAX_STEPS {
            let Some(unrounded) = self.probe(variation, next) else {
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
        (points.len() > 1 && next.is_finite()).then_some(next)
    }

    fn allows(&self, value: f64) -> bool {
        value.abs() < 1e9 && (value >= 0.0 || self.goal.is_none())
    }

    /// Whether more trials could still tell something about this scenario.
    fn is_open(&self, Variation { scenario, .. }: Variation) -> bool {
        let is_reached = |goal| self.witnessed.has_witness(goal, scenario.lead.call.span);
        self.work_left >= WORK_OF_PARSING && !self.goal.is_some_and(is_reached)
    }

    /// Expands one call, while there is work left.
    fn trial<T>(
        &mut self,
        call: String,
        look: impl FnOnce(&Run, &mut Witnessed) -> T,
    ) -> Option<T> {
        self.work_left = self.work_left.checked_sub(WORK_OF_PARSING)?;
        self.arena.reset();
        let page = witness_page(call, self.context.library);
        let options = Options {
            follows_unknown_text: true,
            ..self.context.options
        };
        // The search is bounded by its steps, so those are counted alike in every mode.
        let bounded = Options {
            mode: Mode::Selective,
            max_work: TRIAL_WORK,
            ..options
        };
        let mut run = Run::new(self.context, &page, bounded, &self.arena);
        self.work_left = self.work_left.saturating_sub(run.expansion.work);
        if run.expansion.is_cut_short() {
            return None;
        }
        if options.mode == Mode::Full {
            run = Run::new(self.context, &page, options, &self.arena);
        }
        Some(look(&run, &mut self.witnessed))
    }

    /// The number that the scenario's own calculation rounds.
    fn probe(&mut self, variation: Variation, value: f64) -> Option<f64> {
        if !self.is_open(variation) {
            return None;
        }
        let call = variation.call(&decimal(value));
        self.trial(call, |run, _| {
            unrounded(&run.expansion, &variation.scenario.lead)
        })?
    }

    fn attempt(&mut self, variation: Variation, value: &str) {
        if !self.is_open(variation) {
            return;
        }
        let call = variation.call(value);
        if !self.tried.insert(call.clone()) {
            return;
        }
        match self.goal {
            Some(_) => self.trial(call, |run, witnessed| witnessed.note_ordinary(run)),
            None => self.trial(call, |run, witnessed| witnessed.note_unusual(run)),
        };
    }
}

fn decimal(value: f64) -> String {
    (value + 0.0).to_string()
}

/// What the last calculation under a lead gives before it rounds.
fn unrounded(expansion: &Expansion, lead: &Lead) -> Option<f64> {
    let is_under_call = |call_site: CallSite| {
        call_site.call.span == lead.call.span && std::ptr::eq(call_site.document(), lead.template)
    };
    let evaluation = expansion.evaluations.iter().rfind(|evaluation| {
        !evaluation.is_condition && evaluation.call_site.chain().any(is_under_call)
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
