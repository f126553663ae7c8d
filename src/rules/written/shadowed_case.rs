use rustc_hash::FxHashMap;

use crate::expand::{Document, Function, Library};
use crate::expr;
use crate::rules::{Fault, readable};
use crate::wikitext::{Call, Node, Part, Span};

rule! {
    /// A `#switch` case is the same number as an earlier one, so its result can never be chosen for
    /// it.
    ///
    /// `#switch` compares numbers by value: `1`, `01` and `1.0` are one case. To tell them apart,
    /// put a letter before the value and before each case.
    ///
    /// ```wikitext reported
    /// Template:Pick = {{#switch: {{{1}}}|1=first|1.0=second}}
    /// Template:Version = {{#switch: {{{1}}}|1.1=old|1.10=new}}
    /// ```
    ///
    /// ```wikitext quiet
    /// Template:Month = {{#switch: {{{1}}}|1|01=January|2|02=February}}
    /// Template:Same = {{#switch: {{{1}}}|1=January|01=January}}
    /// ```
    "shadowed-case", Pitfall, Warning
}

pub(crate) struct Shadowed {
    pub label: Span,
    pub earlier: String,
}

/// Each case that is compared, with its place among the arguments.
pub(crate) fn labels<'a>(
    document: &'a Document,
    call: &'a Call,
    library: &'a Library,
) -> impl Iterator<Item = (usize, Span)> {
    let label = |(index, case): (usize, &Part)| {
        let span = case
            .key_span()
            .or((index + 1 < call.arguments.len()).then_some(case.span))?;
        Some((index, span)).filter(|_| {
            !library
                .vocabulary
                .is("default", span.of(document.text()).trim())
        })
    };
    call.arguments.iter().enumerate().filter_map(label)
}

pub(crate) fn shadowed(document: &Document, call: &Call, library: &Library) -> Vec<Shadowed> {
    if !matches!(
        document.function(call, library),
        Some((Function::Switch, _))
    ) {
        return Vec::new();
    }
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
    let mut first_with_value: FxHashMap<u64, (String, usize)> = FxHashMap::default();
    let mut shadowed = Vec::new();
    for (index, span) in labels(document, call, library) {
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

pub(super) fn check<'a>(
    document: &'a Document,
    call: &'a Call,
    library: &Library,
    faults: &mut Vec<Fault<'a>>,
) {
    faults.extend(shadowed(document, call, library).into_iter().map(|Shadowed { label, earlier }| {
        let (own, earlier) = (readable(label.of(document.text())), readable(&earlier));
        let (message, help) = if own == earlier {
            (format!("the case \"{own}\" comes twice, so this one never matches"), "remove or correct one of the two")
        } else {
            (
                format!("\"{own}\" is the same number as the earlier case \"{earlier}\", so it never matches"),
                "put a letter before the value and each case",
            )
        };
        Fault::new(&RULE, document, label, message).in_call(call).help(help)
    }));
}
