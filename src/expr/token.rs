//! Splits an expression into tokens, with their places in the text as it was given.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use super::round::power_of_ten;
use super::{Binary, ErrorKind, Unary};

/// Stands for text that is not known, in an expression read with holes.
pub(crate) const HOLE: char = '\u{FFFC}';

const ESCAPES: [(&str, char); 4] = [
    ("&lt;", '<'),
    ("&gt;", '>'),
    ("&minus;", '-'),
    ("\u{2212}", '-'),
];

pub(super) const WORDS: [(&str, TokenKind); 22] = [
    ("e", TokenKind::E),
    ("pi", TokenKind::Pi),
    ("round", TokenKind::Infix(Binary::Round, "round")),
    ("mod", TokenKind::Infix(Binary::Mod, "mod")),
    ("fmod", TokenKind::Infix(Binary::Fmod, "fmod")),
    ("div", TokenKind::Infix(Binary::Div, "div")),
    ("and", TokenKind::Infix(Binary::And, "and")),
    ("or", TokenKind::Infix(Binary::Or, "or")),
    ("not", TokenKind::Function(Unary::Not)),
    ("abs", TokenKind::Function(Unary::Abs)),
    ("trunc", TokenKind::Function(Unary::Trunc)),
    ("floor", TokenKind::Function(Unary::Floor)),
    ("ceil", TokenKind::Function(Unary::Ceil)),
    ("sqrt", TokenKind::Function(Unary::Sqrt)),
    ("ln", TokenKind::Function(Unary::Ln)),
    ("exp", TokenKind::Function(Unary::Exp)),
    ("sin", TokenKind::Function(Unary::Sin)),
    ("cos", TokenKind::Function(Unary::Cos)),
    ("tan", TokenKind::Function(Unary::Tan)),
    ("asin", TokenKind::Function(Unary::Asin)),
    ("acos", TokenKind::Function(Unary::Acos)),
    ("atan", TokenKind::Function(Unary::Atan)),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TokenKind {
    Number(f64),
    /// Holes, with any digits glued to them.
    Hole,
    Pi,
    /// A constant or an operator, by its place.
    E,
    /// `+` or `-`: unary or binary, by its place.
    Sign(Unary, Binary),
    Function(Unary),
    /// With the spelling that MediaWiki's messages quote.
    Infix(Binary, &'static str),
    Open,
    Close,
    UnknownWord,
    UnknownCharacter,
}

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub kind: TokenKind,
    pub span: Range<usize>,
}

impl Token {
    /// Why this token cannot stand where it does.
    pub(super) fn refusal(&self, text: &str) -> ErrorKind {
        match self.kind {
            TokenKind::Function(operator) => ErrorKind::UnexpectedOperator(operator.name()),
            TokenKind::Infix(_, spelling) => ErrorKind::UnexpectedOperator(spelling),
            TokenKind::Open => ErrorKind::UnexpectedOperator("("),
            TokenKind::Close => ErrorKind::UnexpectedClosingBracket,
            TokenKind::UnknownWord => {
                ErrorKind::UnknownWord(text[self.span.clone()].to_ascii_lowercase())
            }
            TokenKind::UnknownCharacter => {
                ErrorKind::UnknownCharacter(match text[self.span.start..].nfc().next() {
                    Some('\0'..'\x20' | '\u{FFFE}' | '\u{FFFF}') | None => {
                        char::REPLACEMENT_CHARACTER
                    }
                    Some(character) => character,
                })
            }
            _ => ErrorKind::UnexpectedNumber,
        }
    }
}

#[derive(Clone)]
pub(crate) struct Tokens<'a> {
    text: &'a str,
    position: usize,
    with_holes: bool,
    pub(super) has_met_second_point: bool,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str, with_holes: bool) -> Self {
        Self {
            text,
            position: 0,
            with_holes,
            has_met_second_point: false,
        }
    }

    /// The next character as MediaWiki reads it, and how many bytes spell it.
    #[inline]
    fn peek(&self) -> Option<(char, usize)> {
        match *self.text.as_bytes().get(self.position)? {
            b'&' | 0x80.. => self.peek_escaped(),
            byte => Some((byte.into(), 1)),
        }
    }

    fn peek_escaped(&self) -> Option<(char, usize)> {
        let rest = &self.text[self.position..];
        let character = rest.chars().next()?;
        if matches!(character, '&' | '\u{2212}')
            && let Some((escape, meaning)) =
                ESCAPES.iter().find(|(escape, _)| rest.starts_with(escape))
        {
            return Some((*meaning, escape.len()));
        }
        Some((character, character.len_utf8()))
    }

    fn take(&mut self, wanted: char) -> bool {
        let found = self.peek().filter(|(character, _)| *character == wanted);
        self.position += found.map_or(0, |(_, length)| length);
        found.is_some()
    }

    #[inline]
    fn skip_while(&mut self, belongs: impl Fn(&u8) -> bool) {
        while self
            .text
            .as_bytes()
            .get(self.position)
            .is_some_and(&belongs)
        {
            self.position += 1;
        }
    }

    #[inline]
    fn number(&mut self, start: usize) -> TokenKind {
        match short_decimal(&self.text.as_bytes()[start..]).filter(|_| !self.with_holes) {
            Some((value, length)) => {
                self.position = start + length;
                TokenKind::Number(value)
            }
            None => self.any_number(start),
        }
    }

    fn any_number(&mut self, start: usize) -> TokenKind {
        let is_in_number = |next: &u8| matches!(next, b'0'..=b'9' | b'.');
        self.skip_while(is_in_number);
        while self.with_holes && self.take(HOLE) {
            self.skip_while(is_in_number);
        }
        let run = &self.text[start..self.position];
        if !run.is_ascii() {
            return TokenKind::Hole;
        }
        let read = run
            .bytes()
            .enumerate()
            .filter(|(_, byte)| *byte == b'.')
            .nth(1)
            .map_or(run, |(at, _)| &run[..at]);
        self.has_met_second_point |= read.len() < run.len();
        TokenKind::Number(read.parse().unwrap_or(0.0))
    }

    fn word(&mut self, start: usize) -> TokenKind {
        self.skip_while(u8::is_ascii_alphabetic);
        let word = &self.text.as_bytes()[start..self.position];
        let key = key_of(word);
        let place = KEYS.iter().position(|known| *known == key);
        place.map_or(TokenKind::UnknownWord, |place| WORDS[place].1)
    }
}

/// Those of [`WORDS`].
const KEYS: [u64; WORDS.len()] = {
    let (mut keys, mut place) = ([0; WORDS.len()], 0);
    while place < WORDS.len() {
        keys[place] = key_of(WORDS[place].0.as_bytes());
        place += 1;
    }
    keys
};

/// The last eight letters in lower case, as one number. No word has as many.
const fn key_of(mut word: &[u8]) -> u64 {
    let mut key = 0;
    while let [letter, rest @ ..] = word {
        (key, word) = (key << 8 | letter.to_ascii_lowercase() as u64, rest);
    }
    key
}

/// The number that the text starts with, and its length. Up to 15 digits and a power of ten are
/// both exact, so their quotient is the nearest float.
#[inline]
fn short_decimal(text: &[u8]) -> Option<(f64, usize)> {
    const LONGEST: usize = 15;
    let mut digits = 0i64;
    let mut read_digits = |mut end: usize| {
        while let Some(digit @ b'0'..=b'9') = text.get(end) {
            digits = digits.wrapping_mul(10).wrapping_add((digit - b'0').into());
            end += 1;
        }
        end
    };
    let point = read_digits(0);
    if text.get(point) != Some(&b'.') {
        return (point <= LONGEST).then_some((digits as f64, point));
    }
    let end = read_digits(point + 1);
    let is_short = end <= LONGEST && text.get(end) != Some(&b'.');
    is_short.then(|| (digits as f64 / power_of_ten((end - point - 1) as i64), end))
}

impl Iterator for Tokens<'_> {
    type Item = Token;

    #[inline(always)]
    fn next(&mut self) -> Option<Token> {
        self.skip_while(|next| matches!(next, b' ' | b'\t' | b'\r' | b'\n'));
        let start = self.position;
        let (character, length) = self.peek()?;
        self.position += length;
        let infix = |operator: Binary| TokenKind::Infix(operator, operator.name());
        let kind = match character {
            '0'..='9' | '.' => self.number(start),
            HOLE if self.with_holes => self.any_number(start),
            'a'..='z' | 'A'..='Z' => self.word(start),
            '+' => TokenKind::Sign(Unary::Plus, Binary::Plus),
            '-' => TokenKind::Sign(Unary::Minus, Binary::Minus),
            '(' => TokenKind::Open,
            ')' => TokenKind::Close,
            '*' => infix(Binary::Times),
            '/' => infix(Binary::Divide),
            '^' => infix(Binary::Power),
            '=' => infix(Binary::Equal),
            '!' if self.take('=') => TokenKind::Infix(Binary::NotEqual, "!="),
            '<' if self.take('=') => infix(Binary::LessOrEqual),
            '<' if self.take('>') => infix(Binary::NotEqual),
            '<' => infix(Binary::Less),
            '>' if self.take('=') => infix(Binary::GreaterOrEqual),
            '>' => infix(Binary::Greater),
            _ => TokenKind::UnknownCharacter,
        };
        Some(Token {
            kind,
            span: start..self.position,
        })
    }
}
