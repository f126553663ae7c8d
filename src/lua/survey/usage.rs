//! What code does with a table that it names or loads.

use super::names::LONGEST_CALL;
use super::tokens::Token::{self, Sign, Text, Word};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Usage {
    Nothing,
    Field(String),
    /// It is handed on, walked, or indexed with something computed, so any field may be read.
    Whole,
}

impl Usage {
    /// From the tokens that follow the table. A method is handed all of it.
    pub(super) fn before(after: &[Token]) -> Self {
        match after {
            [Sign(b'.'), Word(field), ..] => Self::Field((*field).into()),
            _ => Self::Whole,
        }
    }

    pub(super) fn covers(&self, field: &str) -> bool {
        match self {
            Self::Nothing => false,
            Self::Field(read) => read == field,
            Self::Whole => true,
        }
    }
}

/// Each variable that the code reads or assigns to, other than where it is declared.
pub(super) fn variables_in<'t, 's>(
    code: &'t [Token<'s>],
) -> impl Iterator<Item = (&'s str, &'t [Token<'s>])> {
    (0..code.len()).filter_map(|place| match code.split_at(place) {
        ([.., Sign(b'.' | b':') | Word("local")], _) => None,
        (_, [Word(name), after @ ..]) => Some((*name, after)),
        _ => None,
    })
}

/// What becomes of a call's result.
pub(super) enum Fate<'s> {
    /// It is all the value of a new local variable.
    KeptIn(&'s str),
    Used(Usage),
}

/// From the tokens before and after the function's name.
pub(super) fn fate_of_result<'s>(before: &[Token<'s>], after_name: &[Token]) -> Fate<'s> {
    let Some(after) = after_arguments(after_name) else {
        return Fate::Used(Usage::Whole);
    };
    let ends_statement = match after.first() {
        Some(Word("and" | "or")) => false,
        Some(Word(_) | Sign(b';')) | None => true,
        _ => false,
    };
    match before {
        [.., Word("local"), Word(name), Sign(b'=')] if ends_statement => Fate::KeptIn(name),
        _ => Fate::Used(Usage::before(after)),
    }
}

/// None if the function is not called there, or its arguments do not end.
fn after_arguments<'t, 's>(after_name: &'t [Token<'s>]) -> Option<&'t [Token<'s>]> {
    let arguments = match after_name {
        [Text(_), rest @ ..] => return Some(rest),
        [Sign(b'('), arguments @ ..] => arguments,
        _ => return None,
    };
    let mut depth = 1;
    let end = arguments.iter().take(LONGEST_CALL).position(|token| {
        depth += i32::from(*token == Sign(b'(')) - i32::from(*token == Sign(b')'));
        depth == 0
    })?;
    Some(&arguments[end + 1..])
}
