//! Reads the names of pages and functions from the arguments of a call.

use super::tokens::Token::{self, Join, Sign, Text, Word};

/// How far after a function's name its arguments are looked at.
pub(super) const LONGEST_CALL: usize = 200;

/// What the source says of a name.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Name {
    Whole(String),
    /// The rest is computed.
    Start(String),
}

impl Name {
    /// What is known of it with more text at its end.
    pub fn followed_by(&self, text: &str) -> Self {
        match self {
            Self::Whole(name) => Self::Start(format!("{name}{text}")),
            Self::Start(_) => self.clone(),
        }
    }
}

/// A function's name comes without its colon.
pub(super) fn written_call(name: &str) -> Option<Name> {
    let colon = if name.starts_with('#') { ":" } else { "" };
    let is_whole = !name.contains(PLACEHOLDERS) && !name.contains('<');
    is_whole.then(|| Name::Whole(format!("{}{colon}", name.trim())))
}

/// Where formatting or an escape may put other text into a string.
const PLACEHOLDERS: [char; 3] = ['%', '$', '\\'];

/// The tokens from a call's first argument on.
pub(super) fn first_argument<'t, 's>(after_name: &'t [Token<'s>]) -> &'t [Token<'s>] {
    match after_name {
        [Text(_), ..] => &after_name[..1],
        // As in `pcall(require, name)`.
        [Sign(b'(' | b','), rest @ ..] => rest,
        _ => &[],
    }
}

/// What an expression's first tokens say of its text.
pub(super) fn name_in(expression: &[Token]) -> Option<Name> {
    match expression {
        [Text(text)] | [Text(text), Sign(b')' | b'}' | b',' | b';'), ..]
            if !text.contains('\\') =>
        {
            Some(Name::Whole((*text).into()))
        }
        [Text(text), Join, ..]
        | [
            Word("string"),
            Sign(b'.'),
            Word("format"),
            Sign(b'('),
            Text(text),
            ..,
        ]
        | [
            Sign(b'('),
            Text(text),
            Sign(b')'),
            Sign(b':'),
            Word("format"),
            ..,
        ] => Some(start_of(text)),
        _ => None,
    }
}

/// If an argument joins something to its start, the text that is known to come first in that.
pub(super) fn continuation_in(argument: &[Token]) -> Option<String> {
    let mut depth = 0;
    for (place, token) in argument.iter().enumerate() {
        match (token, argument.get(place + 1)) {
            (Sign(b'(' | b'[' | b'{'), _) => depth += 1,
            (Sign(b')' | b']' | b'}'), _) if depth == 0 => break,
            (Sign(b')' | b']' | b'}'), _) => depth -= 1,
            (Join, Some(Text(text))) if depth == 0 => return Some(before_placeholder(text).into()),
            (Join, _) if depth == 0 => return Some(String::new()),
            _ => {}
        }
    }
    None
}

fn before_placeholder(text: &str) -> &str {
    text.split(PLACEHOLDERS).next().unwrap_or(text)
}

fn start_of(text: &str) -> Name {
    Name::Start(before_placeholder(text).into())
}

pub(super) fn mention(text: &str, after: &[Token]) -> Name {
    let goes_on =
        after.first() == Some(&Join) || text.contains(PLACEHOLDERS) || text.ends_with([':', '/']);
    if goes_on {
        start_of(text)
    } else {
        Name::Whole(text.into())
    }
}

/// The tokens from the value of a field on, in the table that a call is given.
pub(super) fn field<'t, 's>(name: &str, after_name: &'t [Token<'s>]) -> Option<&'t [Token<'s>]> {
    let before_table = after_name
        .iter()
        .take_while(|token| matches!(token, Sign(b'(' | b',') | Word("frame")));
    let mut depth = 0;
    for place in before_table.count()..after_name.len() {
        match &after_name[place..] {
            [Sign(b'{'), ..] => depth += 1,
            [Sign(b'}'), ..] => depth -= 1,
            [Word(word), Sign(b'='), value @ ..] if depth == 1 && *word == name => {
                return Some(value);
            }
            _ => {}
        }
        if depth <= 0 {
            break;
        }
    }
    None
}

pub(super) fn function_name(after_name: &[Token]) -> Option<Name> {
    let argument = field("name", after_name).unwrap_or_else(|| first_argument(after_name));
    let name = match name_in(argument)? {
        Name::Whole(name) => name,
        Name::Start(start) => start.split_once(':')?.0.into(),
    };
    Some(Name::Whole(format!("{name}:")))
}
