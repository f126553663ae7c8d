//! Finds the functions of a module that can run only if other code names them.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::tokens::Token::{self, Sign, Word};

/// A function that is defined at the top level, and kept in a local variable or in an own table.
pub(super) struct Definition<'s> {
    pub variable: &'s str,
    pub field: Option<&'s str>,
    /// From its parameters to its `end`.
    pub body: Range<usize>,
}

#[derive(Default)]
pub(super) struct Outline<'s> {
    pub definitions: Vec<Definition<'s>>,
    /// All other code, which runs when the module is loaded.
    pub top_level: Vec<Range<usize>>,
    /// The own table that the module returns. That `return` is not part of the top level.
    pub exports: Option<&'s str>,
}

impl<'s> Outline<'s> {
    pub fn of(tokens: &[Token<'s>]) -> Self {
        let outermost = outermost_places(tokens);
        let is_own_table = own_tables(tokens, &outermost);
        let is_own_table = |name: &str| is_own_table.get(name) == Some(&true);
        let (mut outline, mut start) = (Self::default(), 0);
        for (index, &place) in outermost.iter().enumerate() {
            let Some((header, variable, field)) = header_at(tokens, place) else {
                continue;
            };
            let end = outermost.get(index + 1).map_or(tokens.len(), |next| *next);
            let is_whole = start <= header.start && header.end <= end;
            if is_whole && (field.is_none() || is_own_table(variable)) {
                outline.top_level.push(start..header.start);
                outline.definitions.push(Definition {
                    variable,
                    field,
                    body: header.end..end,
                });
                start = end;
            }
        }
        let mut end = tokens.len();
        if let [rest @ .., Word("return"), Word(name)]
        | [rest @ .., Word("return"), Word(name), Sign(b';')] = &tokens[start..]
            && is_own_table(name)
        {
            (outline.exports, end) = (Some(*name), start + rest.len());
        }
        outline.top_level.push(start..end);
        outline
    }
}

/// The places of the tokens that are in no block. The word that opens one stands for all of it.
fn outermost_places(tokens: &[Token]) -> Vec<usize> {
    let (mut places, mut depth) = (Vec::new(), 0usize);
    for (place, token) in tokens.iter().enumerate() {
        places.extend((depth == 0).then_some(place));
        match token {
            Word("function" | "do" | "if" | "repeat") => depth += 1,
            Word("end" | "until") => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    places
}

/// For each local variable, whether it is declared once, with a new table. No other code has that
/// table unless the variable is read.
fn own_tables<'s>(tokens: &[Token<'s>], outermost: &[usize]) -> FxHashMap<&'s str, bool> {
    let mut verdicts = FxHashMap::default();
    for &place in outermost {
        let [Word("local"), Word(name), after @ ..] = &tokens[place..] else {
            continue;
        };
        let is_new_table = after.starts_with(&[Sign(b'='), Sign(b'{')]);
        let verdict = verdicts.entry(*name).and_modify(|verdict| *verdict = false);
        verdict.or_insert(is_new_table);
        // A second name is declared too. A third counts as a use of the whole table anyway.
        if let [Sign(b','), Word(second), ..] = after {
            verdicts.insert(second, false);
        }
    }
    verdicts
}

/// The tokens that name the function which starts at a place, with its variable and its field.
fn header_at<'s>(
    tokens: &[Token<'s>],
    place: usize,
) -> Option<(Range<usize>, &'s str, Option<&'s str>)> {
    let (before, [Word("function"), after @ ..]) = tokens.split_at(place) else {
        return None;
    };
    match (before, after) {
        ([.., Word("local")], [Word(name), ..]) => Some((place - 1..place + 2, name, None)),
        (_, [Word(table), Sign(b'.' | b':'), Word(field), Sign(b'('), ..]) => {
            Some((place..place + 4, table, Some(field)))
        }
        ([.., Word("local"), Word(name), Sign(b'=')], _) => {
            Some((place - 3..place + 1, name, None))
        }
        // Not a deeper field, nor the last of several targets.
        (
            [
                ..,
                previous,
                Word(table),
                Sign(b'.'),
                Word(field),
                Sign(b'='),
            ],
            _,
        ) if !matches!(previous, Sign(b'.' | b',')) => {
            Some((place - 4..place + 1, table, Some(field)))
        }
        _ => None,
    }
}
