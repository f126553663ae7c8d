//! The defaults that stand in for a wiki's settings, and which of them a failure depends on.

use super::{Failure, Fault, Run};
use crate::expand::{Clock, Head, Library, Piece, Printed, Printer, Prints, Source, piece_at};
use crate::wiki::{Numerals, Site};

/// A page can have thousands of faults that all stem from one long chain of calculations.
const MAX_PIECES_FOLLOWED: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Assumption {
    OwnDigits,
    LocalTimeIsUtc,
    EscapedPageName,
}

impl Assumption {
    /// Values can be wrong for the time zone, and text for the other two.
    pub fn behind<'a>(failure: &Failure<'_, 'a>, run: &Run<'a>) -> Option<Self> {
        let (input, library) = (failure.evaluation.input, run.library());
        if failure.error.kind.is_mathematical() {
            let is_local = printed_into(input, run)
                .iter()
                .any(|printed| reads_local_clock(prints(printed, library)));
            return is_local.then_some(Self::LocalTimeIsUtc);
        }
        let token = failure.evaluation.text.get(failure.error.span.start..)?;
        let (piece, _) = piece_at(input, failure.error.span.start)?;
        let printers = printed_into(&[piece], run);
        if token.starts_with(|first: char| !first.is_ascii() && first.is_numeric()) {
            let writes_digits = |printed: &&Printed| {
                matches!(printed.printer, Printer::Date(_) | Printer::FormatNum)
            };
            let has_own_digits = library
                .site()
                .numerals()
                .is_some_and(Numerals::prints_own_digits);
            return (has_own_digits && printers.iter().any(writes_digits))
                .then_some(Self::OwnDigits);
        }
        let is_escaped_sign = token.starts_with("&#43;") || token.starts_with("&#45;");
        let names_page = |printed: &&Printed| prints(printed, library) == Some(Prints::PageName);
        (is_escaped_sign && printers.iter().any(names_page)).then_some(Self::EscapedPageName)
    }

    /// Names the key that changes it, unless some source has stated the setting.
    pub fn mention_in(self, fault: &mut Fault, site: &Site) {
        let (is_stated, hint) = match self {
            Self::OwnDigits => (
                site.facts.translates_numerals.is_some(),
                "if the wiki prints Western digits, set translate-numerals = false in exprlint.toml",
            ),
            Self::LocalTimeIsUtc => (
                site.facts.time_zone.is_some(),
                "if the wiki's local time is not UTC, set timezone in exprlint.toml",
            ),
            Self::EscapedPageName => (
                site.facts.mediawiki.is_some(),
                "if the wiki's MediaWiki is older than 1.43, set mediawiki in exprlint.toml",
            ),
        };
        if !is_stated && !fault.message.contains(hint) {
            fault.message = format!("{}; {hint}", fault.message);
        }
    }
}

/// What functions printed into a text, also by way of other calculations.
fn printed_into<'a>(text: &[Piece<'a>], run: &Run<'a>) -> Vec<&'a Printed<'a>> {
    let (mut found, mut texts) = (Vec::new(), vec![text]);
    let mut left = MAX_PIECES_FOLLOWED;
    while let Some(text) = texts.pop() {
        for piece in text.iter().take(left) {
            match piece.source {
                Source::Computed(index) => texts.push(run.expansion.evaluations[index].input),
                Source::Printed(printed) => {
                    found.push(printed);
                    texts.push(printed.from);
                }
                _ => {}
            }
        }
        left = left.saturating_sub(text.len());
    }
    found
}

/// What the function prints that made a piece.
fn prints(printed: &Printed, library: &Library) -> Option<Prints> {
    let call_site = printed.call_site;
    match call_site.document().head(call_site.call, library) {
        Head::Function(function, _) | Head::Variable(function) => Some(function.prints()),
        _ => None,
    }
}

fn reads_local_clock(prints: Option<Prints>) -> bool {
    matches!(
        prints,
        Some(Prints::Date(Clock::Local) | Prints::DateNumber(Clock::Local))
    )
}
