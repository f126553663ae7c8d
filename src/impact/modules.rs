//! What the modules of one page work out by themselves: the numbers that they print, and their
//! failures.

use rustc_hash::{FxHashMap, FxHashSet};

use super::given::{Given, Places, SCRIPT_ERROR};
use crate::evidence::{Oddness, module_of, odd_numbers, readable, shown_numbers};
use crate::expand::{CallSite, Expansion, Frame, Invocation, Piece, Reach, Source, Text, Trouble};
use crate::wikitext::Call;

/// Tells one run of an `#invoke` from the others.
type Key<'a> = (*const Call, *const Frame<'a>);

fn key(call_site: CallSite) -> Key {
    (call_site.call, call_site.frame)
}

/// `has_all_text` says that the expansion is whole, and has watched what modules print.
pub(super) fn results(
    expansion: &Expansion,
    has_all_text: bool,
    places: &mut Places,
) -> Vec<Given> {
    let operands = expansion.evaluations.iter().flat_map(|it| it.input);
    let calculated_with = FxHashSet::from_iter(operands.filter_map(module_of).map(key));
    let failures = shown_failures(expansion);
    let odd = has_all_text
        .then(|| odd_numbers(expansion))
        .into_iter()
        .flatten();
    let not_finite = odd.filter(|number| number.oddness == Oddness::NotFinite);
    let not_finite = FxHashSet::from_iter(not_finite.map(|number| key(number.call_site)));

    let mut results = Vec::new();
    for invocation in expansion.invocations.iter().filter(|it| !it.is_speculative) {
        let site = invocation.call_site;
        let mut add = |text: Option<&str>, is_error: bool| {
            let function = places.function(invocation.callee);
            results.push(Given {
                calculation: function.unwrap_or_else(|| places.calculation(site)),
                text: text.map(String::from),
                number: text
                    .and_then(|it| it.parse().ok())
                    .filter(|it: &f64| it.is_finite()),
                is_error: is_error && !is_preview(invocation),
                origin: places.origin(site),
            });
        };
        match (failures.get(&key(site)), invocation.output) {
            (Some(_), _) if is_preview(invocation) => add(None, false),
            (Some(message), _) => add(Some(message), true),
            (None, None) => add(None, false),
            (None, Some(_)) if calculated_with.contains(&key(site)) => {}
            (None, Some(output)) => {
                for number in shown_numbers(&without_calculations(output)) {
                    let is_word = Oddness::of(number) == Some(Oddness::NotFinite);
                    if !is_word || not_finite.contains(&key(site)) {
                        add(Some(number), is_word);
                    }
                }
            }
        }
    }
    results
}

/// A template's own page fails for want of a caller, and nobody minds.
fn is_preview(invocation: &Invocation) -> bool {
    let origin = invocation.call_site.origin();
    let source = origin.call.span.of(origin.document().text());
    origin.document().is_template()
        && (invocation.call_site.frame.is_root() || source.contains("{{{"))
}

fn shown_failures<'a>(expansion: &Expansion<'a>) -> FxHashMap<Key<'a>, String> {
    let shown = expansion
        .complaints
        .iter()
        .filter(|it| it.reach == Reach::Shown);
    let described = shown.filter_map(|complaint| {
        let cause = match complaint.trouble {
            Trouble::Script(_, message) => readable(without_line(message)),
            Trouble::MissingModule(module) => format!("{} does not exist", readable(module)),
            _ => return None,
        };
        Some((key(complaint.call_site), format!("{SCRIPT_ERROR}: {cause}")))
    });
    described.collect()
}

/// Any edit of a module may move the line.
fn without_line(message: &str) -> &str {
    let located = message
        .split_once(": ")
        .filter(|(place, _)| place.ends_with(|it: char| it.is_ascii_digit()));
    located.map_or(message, |(_, rest)| rest)
}

/// The results of `#expr` that a module hands on are compared as such.
fn without_calculations(output: Text) -> String {
    let is_calculated = |piece: &Piece| matches!(piece.source, Source::Computed(_));
    output
        .iter()
        .map(|piece| {
            if is_calculated(piece) {
                " "
            } else {
                piece.text
            }
        })
        .collect()
}
