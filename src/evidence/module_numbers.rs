//! The numbers in what modules print.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use super::landing::markup_in;
use crate::expand::{CallSite, Expansion, Piece, Printer, Source, Text, flatten};

/// A number that readers see, and that a module made of a number and not of words.
pub(crate) struct ModuleNumber<'a> {
    pub call_site: CallSite<'a>,
    pub text: String,
    pub oddness: Oddness,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Oddness {
    NotFinite,
    NegativeZero,
    Exponent,
}

impl Oddness {
    /// None for an ordinary number.
    pub fn of(number: &str) -> Option<Self> {
        if number.contains('n') {
            Some(Self::NotFinite)
        } else if number.contains('e') {
            Some(Self::Exponent)
        } else {
            let is_zero = |digits: &str| digits.chars().all(|next| "0.,".contains(next));
            number
                .strip_prefix('-')
                .is_some_and(is_zero)
                .then_some(Self::NegativeZero)
        }
    }
}

/// The numbers that readers see in a module's text.
pub(crate) fn shown_numbers(text: &str) -> Vec<&str> {
    let markup = markup_in(text);
    let shown = numbers_in(text).filter(|(at, _)| !is_inside(&markup, *at));
    shown.map(|(_, number)| number).collect()
}

fn is_inside(stretches: &[Range<usize>], at: usize) -> bool {
    let next = stretches.get(stretches.partition_point(|it| it.end <= at));
    next.is_some_and(|it| it.start <= at)
}

/// Each with its offset. Those in tags, in the targets of links and in units are left out.
fn numbers_in(text: &str) -> impl Iterator<Item = (usize, &str)> {
    static NUMBER: LazyLock<Option<Regex>> = LazyLock::new(|| {
        let markup =
            r"</?[a-zA-Z][^<>]*>|&#?\w+;|\x7F[^\x7F]*\x7F|\[\[[^\]|]*[:|]|(?-u:m(?:<sup>)?[23]\b)";
        let number = r"(?:\B-)?(?:[0-9]+(?:[.,][0-9]+)*(?:e[+-][0-9]+)?|\b(?:inf|nan)\b)";
        Regex::new(&format!("{markup}|(?-u:{number})")).ok()
    });
    let found = NUMBER.iter().flat_map(move |number| number.find_iter(text));
    found
        .filter(|it| !it.as_str().starts_with(['<', '&', '\x7F', '[', 'm']))
        .map(|it| (it.start(), it.as_str()))
}

/// Whether any module's text has what looks like an odd number. Only a run that watches what they
/// print can tell whether it is one.
pub(crate) fn may_have_odd_number(expansion: &Expansion) -> bool {
    let has_odd_number = |text: &str| {
        ["inf", "nan", "-0", "e+", "e-"]
            .iter()
            .any(|it| text.contains(it))
            && numbers_in(text).any(|(_, number)| Oddness::of(number).is_some())
    };
    let mut outputs = expansion.invocations.iter().filter_map(|it| it.output);
    outputs.any(|output| has_odd_number(&flatten(output)))
}

/// The `#invoke` whose own words a piece is.
pub(crate) fn module_of<'a>(piece: &Piece<'a>) -> Option<CallSite<'a>> {
    match piece.source {
        Source::Printed(printed) if printed.printer == Printer::Module => Some(printed.call_site),
        _ => None,
    }
}

/// The expansion must have all of its text, and have watched what modules print.
pub(crate) fn odd_numbers<'a>(expansion: &Expansion<'a>) -> Vec<ModuleNumber<'a>> {
    let mut found = Vec::new();
    add_odd_numbers(expansion.output, expansion, &mut found, 0);
    found
}

fn add_odd_numbers<'a>(
    text: Text<'a>,
    expansion: &Expansion<'a>,
    found: &mut Vec<ModuleNumber<'a>>,
    depth: usize,
) {
    const MAX_DEPTH: usize = 4;
    let flat = flatten(text);
    let markup = markup_in(&flat);
    let shown = numbers_in(&flat)
        .filter(|(at, number)| Oddness::of(number).is_some() && !is_inside(&markup, *at));
    let mut shown = shown.peekable();
    let mut end = 0;
    for piece in text {
        end += piece.text.len();
        if let Source::Tag(marker) = piece.source
            && depth < MAX_DEPTH
        {
            add_odd_numbers(marker.body, expansion, found, depth + 1);
        }
        // Digits that are also an argument count as typed, so a number may go on in the next piece.
        while let Some((_, number)) = shown.next_if(|(at, _)| *at < end) {
            found.extend(
                module_of(piece).and_then(|printer| calculated(number, printer, expansion)),
            );
        }
    }
}

/// It may have come from another module, under the same call of the page.
fn calculated<'a>(
    text: &str,
    printer: CallSite<'a>,
    expansion: &Expansion<'a>,
) -> Option<ModuleNumber<'a>> {
    let oddness = Oddness::of(text)?;
    let makers = expansion.invocations.iter().filter(|invocation| {
        std::ptr::eq(invocation.call_site.origin().call, printer.origin().call)
            && invocation
                .printed_numbers
                .iter()
                .any(|number| Oddness::of(number) == Some(oddness))
    });
    let maker = makers.min_by_key(|it| !std::ptr::eq(it.call_site.call, printer.call))?;
    Some(ModuleNumber {
        call_site: maker.call_site,
        text: text.into(),
        oddness,
    })
}
