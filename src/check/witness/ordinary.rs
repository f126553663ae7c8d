//! Makes up the calls that editors are likely to write, to try an edit of a template on.

use std::collections::BTreeMap;

use super::scenario::{self, Scenario, write_call};
use crate::expand::{Document, Effects, Library};
use crate::wikitext::Span;

const MAX_CALLS: usize = 48;
const NUMBERS: [&str; 3] = ["7", "2.5", "0"];

/// The template with its defaults, with ordinary numbers, and with each of those left out or blank.
/// The calculations nearest to `edited` come first.
pub(crate) fn ordinary_calls(template: &Document, edited: Span, library: &Library) -> Vec<String> {
    let mut scenarios = scenario::all(template, library);
    scenarios.sort_by_key(|scenario| {
        let span = scenario.lead.call.span;
        (!span.touches(edited), span.start.abs_diff(edited.start))
    });
    let mut calls = vec![write_call(template, BTreeMap::new())];
    let runs_module = template.effects(library).contains(Effects::RUNS_MODULE);
    let names = scenario::parameters(template);
    let for_modules = runs_module
        .then(|| arguments_for_modules(&names))
        .into_iter()
        .flatten();
    for arguments in scenarios
        .iter()
        .flat_map(ordinary_arguments)
        .chain(for_modules)
    {
        let call = write_call(template, arguments);
        if !calls.contains(&call) {
            calls.push(call);
        }
        if calls.len() == MAX_CALLS {
            break;
        }
    }
    calls
}

/// The template with its defaults, and with a number for each way into it.
pub(crate) fn plain_calls(template: &Document, library: &Library) -> Vec<String> {
    const MAX_PLAIN_CALLS: usize = 6;
    let scenarios = scenario::all(template, library);
    let with_numbers = scenarios
        .iter()
        .map(|scenario| write_call(template, scenario.arguments("1")));
    let mut calls: Vec<String> = with_numbers
        .take(MAX_PLAIN_CALLS)
        .chain([write_call(template, BTreeMap::new())])
        .collect();
    calls.dedup();
    calls
}

fn ordinary_arguments<'s>(scenario: &'s Scenario) -> Vec<BTreeMap<&'s str, &'s str>> {
    let mut all = Vec::from(NUMBERS.map(|number| scenario.arguments(number)));
    all.push(scenario.arguments(""));
    for name in &scenario.numbers {
        let [mut left_out, mut blank] = [(); 2].map(|()| scenario.arguments(NUMBERS[0]));
        left_out.remove(name.as_str());
        blank.insert(name, "");
        all.extend([left_out, blank]);
    }
    all
}

/// A module may read arguments that the template does not name. The first two are the likeliest.
fn arguments_for_modules(names: &[String]) -> [BTreeMap<&str, &str>; 3] {
    let names = || names.iter().map(String::as_str).chain(["1", "2"]);
    NUMBERS.map(|number| names().map(|name| (name, number)).collect())
}
