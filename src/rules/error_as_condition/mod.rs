mod answers;

use std::sync::LazyLock;

use regex::Regex;

use self::answers::{Branches, good_results};
use super::shared::{has_blank_default, mentions};
use crate::evidence::{Caught, Culprit, Fault, Run, rule};
use crate::expand::{Catcher, flatten, only_filled};

rule! {
    /// The text of an error decides an `#ifeq` or a `#switch`, so readers get a plausible wrong
    /// answer.
    ///
    /// An error equals nothing, so it takes the "else" or the default. That is reported where a good
    /// result can take the same branch. It is not where the comparison tests for a number, or where
    /// that branch complains or shows the value as it was typed. The finding and its fix are at the
    /// operand, as for an error that is shown.
    ///
    /// ```wikitext reported
    /// Template:Since = {{#ifeq: {{#expr: {{{1}}} < 3}}|1|removed|present}}
    /// {{Since|Alpha}}
    /// ```
    ///
    /// ```wikitext quiet
    /// Template:Kind = {{#ifeq: {{#expr: {{{1}}} * 0}}|0|number|word}} {{#ifeq: {{{1}}}|{{#expr: {{{1}}}}}|plain|other}}
    /// {{Kind|Alpha}}
    /// ```
    name: "error-as-condition",
    category: Pitfall,
    severity: Warning,
    looks_at: [Caught(check)],
    triggers: [Trigger::CALCULATION],
    traits: [NormalInPreview],
}

fn check<'a>(caught: &Caught<'_, 'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    let (Catcher::Comparison(other_side), site) = (caught.catch.catcher, caught.catch.call_site)
    else {
        return None;
    };
    let is_passed_in = match caught.failure.culprit {
        _ if caught.failure.error.kind.is_mathematical() => caught.has_passed_operand(),
        Culprit::Typed { is_argument, .. } => is_argument,
        Culprit::Blank(parameter) => !has_blank_default(parameter),
        Culprit::Place(..) => caught.has_passed_operand(),
        _ => true,
    };
    let compares_with_input = other_side.iter().any(|piece| caught.is_operand(piece));
    // With nothing round the argument, `#ifeq` only asks whether it has that value.
    let asks_for_value = !other_side.is_empty()
        && only_filled(caught.failure.evaluation.input)
            .is_some_and(|piece| !piece.text.contains(|next: char| next.is_ascii_digit()));
    if !is_passed_in || compares_with_input || asks_for_value || complains(&flatten(other_side)) {
        return None;
    }
    let branches = Branches::of(site, other_side, run.library())?;
    let taken = branches.otherwise();
    let source = taken.of(site.document().text()).trim();
    let is_plausible =
        !complains(source) && !mentions(site, taken, |piece| caught.is_operand(piece));
    let takes_same_branch = |result: &String| branches.taken_by(result) == source;
    if !is_plausible || !good_results(caught, run)?.iter().any(takes_same_branch) {
        return None;
    }
    let shown = caught.as_if_shown(&RULE)?;
    let function = site.document().function(site.call, run.library())?.0.id();
    let message = format!(
        "{}; #{function} then takes the error for an ordinary answer",
        shown.message
    );
    let is_plain = !source.is_empty() && !source.contains(['{', '<', '[']);
    Some(Fault {
        message,
        result: is_plain.then(|| source.into()),
        ..shown
    })
}

/// Whether some wikitext tells readers or editors that something is amiss.
fn complains(wikitext: &str) -> bool {
    static WORDS: LazyLock<Option<Regex>> = LazyLock::new(|| {
        let words = r"error|erreur|fehler|ошибка|invalid|unknown|unrecogni|warning|(?-u:\b(?:bad|wrong|n/a)\b)|must be|not a|non-?numeric|attention|missing|color: ?red";
        Regex::new(&format!(r"(?i){words}|^\W*\?+\W*$")).ok()
    });
    WORDS.as_ref().is_some_and(|words| words.is_match(wikitext))
}
