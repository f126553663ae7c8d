//! The cases of a `#switch`, as they are written.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::expand::functions::SWITCH;
use crate::expand::{Document, Library, Role};
use crate::expr;
use crate::wikitext::{Call, Node, Part, Span};

/// A case that an earlier one takes the place of.
pub(crate) struct Shadowed {
    pub label: Span,
    pub earlier: String,
}

/// Each case that is compared, with its place among the arguments.
pub(crate) fn case_labels<'a>(
    document: &'a Document,
    call: &'a Call,
    library: &'a Library,
) -> impl Iterator<Item = (usize, Span)> {
    let label = |(index, case): (usize, &Part)| {
        let span = case
            .key_span()
            .or((index + 1 < call.arguments.len()).then_some(case.span))?;
        (!library
            .vocabulary
            .is("default", span.of(document.text()).trim()))
        .then_some((index, span))
    };
    call.arguments.iter().enumerate().filter_map(label)
}

/// What the first argument of a comparison is compared with.
pub(crate) fn other_sides(
    document: &Document,
    call: &Call,
    library: &Library,
) -> Option<Vec<Span>> {
    let (function, _) = document.function(call, library)?;
    Some(match function.role(1) {
        Role::Case => Vec::from_iter(case_labels(document, call, library).map(|(_, span)| span)),
        _ => vec![call.arguments.first()?.span],
    })
}

/// The source of what each case gives, by its place among the arguments.
pub(crate) fn case_results<'a>(document: &'a Document, call: &Call) -> Vec<&'a str> {
    let (text, cases) = (document.text(), &call.arguments);
    let mut results = vec![""; cases.len() + 1];
    for (index, case) in cases.iter().enumerate().rev() {
        let has_result = case.key().is_some() || index + 1 == cases.len();
        results[index] = if has_result {
            case.value_span().trimmed(text).of(text)
        } else {
            results[index + 1]
        };
    }
    results
}

/// The place of the default among the arguments.
pub(crate) fn default_case(document: &Document, call: &Call, library: &Library) -> Option<usize> {
    let labels = case_labels(document, call, library);
    let compared: FxHashSet<usize> = labels.map(|(place, _)| place).collect();
    (0..call.arguments.len()).rfind(|place| !compared.contains(place))
}

pub(crate) fn shadowed_cases(document: &Document, call: &Call, library: &Library) -> Vec<Shadowed> {
    if document.call_of(call, &SWITCH, library).is_none() {
        return Vec::new();
    }
    let (text, cases) = (document.text(), &call.arguments);
    let results = case_results(document, call);
    let mut first_with_value: FxHashMap<u64, (String, usize)> = FxHashMap::default();
    let mut shadowed = Vec::new();
    for (index, span) in case_labels(document, call, library) {
        let Some(label) = Node::plain_text(cases[index].key().unwrap_or(&cases[index].nodes), text)
        else {
            continue;
        };
        let Some(value) = expr::numeric_value(&label) else {
            continue;
        };
        let (earlier, earlier_index) = first_with_value
            .entry((value.as_float() + 0.0).to_bits())
            .or_insert_with(|| (label.trim().to_owned(), index));
        if expr::loosely_equal(earlier, label.trim()) && results[*earlier_index] != results[index] {
            shadowed.push(Shadowed {
                label: span.trimmed(text),
                earlier: earlier.clone(),
            });
        }
    }
    shadowed
}
