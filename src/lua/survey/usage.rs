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
    /// From the tokens round the table. A method is handed all of it.
    fn between(before: &[Token], after: &[Token]) -> Self {
        match (before, after) {
            (_, [Sign(b'.'), Word(field), ..]) => Self::Field((*field).into()),
            // It is only tested.
            (_, [Word("then" | "and"), ..] | [Sign(b'=' | b'~'), Sign(b'='), ..])
            | ([.., Word("type"), Sign(b'(')], [Sign(b')'), ..]) => Self::Nothing,
            // It is taken for the message of a load that failed.
            ([.., Word("error"), Sign(b'(')], [Sign(b')' | b','), ..]) => Self::Nothing,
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

/// Each variable that the code reads or assigns to, each time.
pub(super) fn variables_in<'s>(code: &[Token<'s>]) -> impl Iterator<Item = (&'s str, Usage)> {
    (0..code.len()).filter_map(|place| match code.split_at(place) {
        ([.., Sign(b'.' | b':') | Word("local")] | [.., Word("local"), Word(_), Sign(b',')], _) => {
            None
        }
        (before, [Word(name), after @ ..]) => Some((*name, Usage::between(before, after))),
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
    let (variable, after) = match (before, after_name) {
        (_, [Text(_), after @ ..]) => (declared_by(before), Some(after)),
        (_, [Sign(b'('), arguments @ ..]) => (declared_by(before), after_arguments(arguments)),
        ([before @ .., Word("pcall"), Sign(b'(')], [Sign(b','), arguments @ ..]) => {
            (declared_second_by(before), after_arguments(arguments))
        }
        _ => (None, None),
    };
    match (variable, after) {
        (Some(variable), Some(after)) if ends_statement(after) => Fate::KeptIn(variable),
        (_, Some(after)) => Fate::Used(Usage::between(&[], after)),
        _ => Fate::Used(Usage::Whole),
    }
}

fn declared_by<'s>(before: &[Token<'s>]) -> Option<&'s str> {
    match before {
        [.., Word("local"), Word(name), Sign(b'=')] => Some(name),
        _ => None,
    }
}

fn declared_second_by<'s>(before: &[Token<'s>]) -> Option<&'s str> {
    match before {
        [
            ..,
            Word("local"),
            Word(_),
            Sign(b','),
            Word(name),
            Sign(b'='),
        ] => Some(name),
        _ => None,
    }
}

fn ends_statement(after: &[Token]) -> bool {
    match after.first() {
        Some(Word("and" | "or")) => false,
        Some(Word(_) | Sign(b';')) | None => true,
        _ => false,
    }
}

/// What follows the bracket that closes them.
fn after_arguments<'t, 's>(arguments: &'t [Token<'s>]) -> Option<&'t [Token<'s>]> {
    let mut depth = 1;
    let end = arguments.iter().take(LONGEST_CALL).position(|token| {
        depth += i32::from(*token == Sign(b'(')) - i32::from(*token == Sign(b')'));
        depth == 0
    })?;
    Some(&arguments[end + 1..])
}
