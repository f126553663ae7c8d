//! Lua sees plain strings. Where text that went into a module stands in what comes out, it gets its
//! pieces back.

use std::ops::Range;

use memchr::memmem;

use crate::expand::expander::Expander;
use crate::expand::{CallSite, Obstacle, Piece, Printer, Source, Text, flatten, piece};
use crate::expr::HOLE;

/// Longer text is no operand, so where its plain parts were typed does not matter.
const LONGEST_OPERAND: usize = 300;
/// Of more inputs, only the latest are looked for in an operand.
const MAX_TYPED: usize = 64;

/// A stretch of a module's text, and what it is.
type Match<'a> = (Range<usize>, Text<'a>);

impl<'a> Expander<'a> {
    /// `of_own_words` is the obstacle for text that quotes one of the library's messages.
    pub(super) fn trace_origins(
        &mut self,
        call_site: CallSite<'a>,
        text: &str,
        inputs: &[Text<'a>],
        of_own_words: Obstacle<'a>,
    ) -> Text<'a> {
        let pieces = || inputs.iter().flat_map(|input| input.iter());
        let typed = if text.len() <= LONGEST_OPERAND {
            self.latest_inputs(inputs)
        } else {
            Vec::new()
        };
        let distinctive = pieces()
            .filter(|piece| self.is_distinctive(piece))
            .map(std::slice::from_ref);
        let results = pieces()
            .filter(|piece| is_result(piece))
            .map(std::slice::from_ref);
        let (mut matches, mut searches) = (Vec::new(), 0);
        for origin in distinctive.chain(typed.iter().copied()).chain(results) {
            add_matches(text, origin, &mut matches);
            searches += 1;
        }
        self.record.work += inputs.len() / 32 + searches * text.len() / 4096;
        // Blame may still go to an input in which the token that fails was typed.
        let typed = typed
            .iter()
            .flat_map(|input| input.iter())
            .filter(|piece| piece.typed().is_some());
        let from = &*self
            .arena
            .alloc_slice_copy(&typed.copied().collect::<Vec<_>>());
        let rewritten: Vec<Piece> = pieces()
            .filter(|piece| self.is_rewritten_in(piece, text))
            .map(|piece| Piece { text: "", ..*piece })
            .collect();

        self.capture(|expander| {
            let mut end = 0;
            for (range, origin) in matches
                .into_iter()
                .chain([(text.len()..text.len(), &[][..])])
            {
                for (index, own) in text[end..range.start].split(HOLE).enumerate() {
                    if index > 0 {
                        expander.unknown(of_own_words);
                    }
                    if !own.is_empty() {
                        expander.print(call_site, Printer::Module, own, from);
                    }
                }
                expander.repeat(origin);
                end = range.end;
            }
            expander.pieces.extend(rewritten);
        })
    }

    /// Whatever a module was handed has had a say in its result.
    pub(super) fn note_used(&mut self, call_site: CallSite<'a>, inputs: &[Text<'a>]) {
        let results: Vec<Piece> = inputs
            .iter()
            .flat_map(|input| input.iter())
            .filter(|piece| is_result(piece))
            .copied()
            .collect();
        if !results.is_empty() {
            let results = self.arena.alloc_slice_copy(&results);
            self.print(call_site, Printer::Other, "", results);
        }
    }

    /// Trimmed, the longest first.
    fn latest_inputs(&mut self, inputs: &[Text<'a>]) -> Vec<Text<'a>> {
        let short = inputs
            .iter()
            .rev()
            .take(MAX_TYPED)
            .filter(|input| (1..=LONGEST_OPERAND).contains(&piece::length(input)));
        let trim = |input: &Text<'a>| {
            let input = self.arena.alloc_slice_copy(input);
            piece::trim(input);
            &*input
        };
        let mut inputs: Vec<Text> = short.map(trim).collect();
        inputs.sort_by_key(|input| std::cmp::Reverse(piece::length(input)));
        inputs
    }

    /// A marker or an error, which no module prints by chance.
    fn is_distinctive(&self, piece: &Piece) -> bool {
        match piece.source {
            Source::Tag(_) => true,
            Source::Computed(index) => self.record.evaluations[index].error().is_some(),
            Source::Printed(printed) => {
                printed.printer != Printer::Module && piece.text.contains("class=\"error\"")
            }
            _ => false,
        }
    }

    /// Whether readers see a calculation's error in the text, though not in the markup that it had.
    fn is_rewritten_in(&self, piece: &Piece, text: &str) -> bool {
        let Source::Computed(index) = piece.source else {
            return false;
        };
        let Some(error) = self.record.evaluations[index].error() else {
            return false;
        };
        if !piece.text.is_empty() && text.contains(piece.text) {
            return false;
        }
        let seen = htmlize::unescape(htmlize::unescape(text));
        seen.contains("class=\"error") && seen.contains(&error.kind.to_string())
    }
}

/// What a calculation printed, or a function made of that.
fn is_result(piece: &Piece) -> bool {
    match piece.source {
        Source::Computed(_) => true,
        Source::Printed(printed) => {
            printed.printer != Printer::Module
                && printed
                    .from
                    .iter()
                    .take(8)
                    .any(|from| matches!(from.source, Source::Computed(_)))
        }
        _ => false,
    }
}

/// Adds each place where `origin` stands whole and no earlier match does. They stay in order.
fn add_matches<'a>(text: &str, origin: Text<'a>, matches: &mut Vec<Match<'a>>) {
    const MAX_PLACES: usize = 200;
    let wanted = flatten(origin);
    let (Some(first), Some(last)) = (wanted.chars().next(), wanted.chars().last()) else {
        return;
    };
    for start in memmem::find_iter(text.as_bytes(), wanted.as_bytes()).take(MAX_PLACES) {
        let (before, after) = (&text[..start], &text[start + wanted.len()..]);
        let goes_on_before = first.is_alphanumeric()
            && before.ends_with(|next: char| next.is_alphanumeric() || next == '.')
            || first == '-' && before.ends_with(char::is_alphanumeric);
        let goes_on_after = last.is_numeric()
            && after
                .trim_start_matches(['.', ','])
                .starts_with(char::is_numeric)
            || last.is_alphabetic() && after.starts_with(char::is_alphabetic);
        let range = start..start + wanted.len();
        let place = matches.partition_point(|(other, _)| other.end <= start);
        let is_free = matches
            .get(place)
            .is_none_or(|(next, _)| range.end <= next.start);
        if is_free && !goes_on_before && !goes_on_after {
            matches.insert(place, (range, origin));
        }
    }
}
