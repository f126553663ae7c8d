//! Text to tokens.

use super::grammar::{Grammar, Language};
use super::{literal, typography};
use crate::dialect::failure::{Failure, Result, Span};
use crate::dialect::word_list::lists;

/// Names of functions in which digits belong to the name. Elsewhere `#expr` reads `ln2` as `ln 2`.
const NAMES_WITH_DIGITS: [&str; 5] = ["log10", "log1p", "log2", "atan2", "expm1"];
const LONGEST_SYMBOL: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Number,
    Placeholder,
    Name,
    /// An operator, which may be a word, or punctuation.
    Symbol,
    Superscript,
    String,
    End,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub class: Class,
    pub text: String,
    pub span: Span,
}

impl Token {
    pub fn is(&self, symbols: &str) -> bool {
        self.class == Class::Symbol && lists(symbols, &self.text)
    }

    pub fn ends_operand(&self) -> bool {
        self.class != Class::Symbol || self.is(") ] } ! '")
    }
}

/// The tokens of `source`, closed by one of class [`Class::End`].
pub fn tokenize(source: &str, grammar: &Grammar) -> Result<Vec<Token>> {
    if grammar.language != Language::Mixed {
        return scan(source, grammar, |offset| offset);
    }
    let mut plain = String::with_capacity(source.len());
    let mut origins = Vec::with_capacity(source.len() + 1);
    for (character, span) in typography::plain_characters(source) {
        plain.push(character);
        origins.resize(plain.len(), span.start);
    }
    origins.push(source.len());
    scan(&plain, grammar, |offset| origins[offset])
}

fn scan(text: &str, grammar: &Grammar, origin: impl Fn(usize) -> usize) -> Result<Vec<Token>> {
    let is_mathjs = grammar.language == Language::MathJs;
    let mut tokens: Vec<Token> = Vec::new();
    let mut open_brackets = 0usize;
    let mut start = 0;
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let after_operand = tokens
            .last()
            .is_some_and(|last| last.ends_operand() || last.is("%"));
        if is_mathjs && first == '\n' && open_brackets == 0 && after_operand {
            tokens.push(Token {
                class: Class::Symbol,
                text: ";".into(),
                span: start..start + 1,
            });
        }
        if typography::is_blank(first) {
            start += first.len_utf8();
            continue;
        }
        if is_mathjs && first == '#' {
            start += rest.find('\n').unwrap_or(rest.len());
            continue;
        }
        let found = if is_mathjs && (first == '"' || (first == '\'' && !after_operand)) {
            string_length(rest)
                .map(|length| (Class::String, length))
                .ok_or("the string is not closed".to_owned())
        } else {
            classify(rest, grammar)
                .ok_or_else(|| format!("unexpected character \"{}\"", first.escape_debug()))
        };
        let (class, length) = found.map_err(|message| {
            Failure::invalid(&(origin(start)..origin(start + first.len_utf8())), message)
        })?;
        let token = Token {
            class,
            text: rest[..length].to_owned(),
            span: origin(start)..origin(start + length),
        };
        open_brackets = (open_brackets + usize::from(token.is("( [ {")))
            .saturating_sub(token.is(") ] }").into());
        tokens.push(token);
        start += length;
    }
    tokens.push(Token {
        class: Class::End,
        text: String::new(),
        span: origin(start)..origin(start),
    });
    Ok(tokens)
}

fn classify(text: &str, grammar: &Grammar) -> Option<(Class, usize)> {
    let number = literal::length(text, grammar.language);
    if number > 0 {
        let is_opaque = text[..number].contains(typography::is_placeholder);
        return Some((
            if is_opaque {
                Class::Placeholder
            } else {
                Class::Number
            },
            number,
        ));
    }
    let is_mixed = grammar.language == Language::Mixed;
    let word = if is_mixed {
        mixed_word_length(text)
    } else {
        identifier_length(text)
    };
    if word > 0 {
        return Some((
            if grammar.has_symbol(&text[..word]) {
                Class::Symbol
            } else {
                Class::Name
            },
            word,
        ));
    }
    let raised = text
        .find(|character| typography::lowered(character).is_none())
        .unwrap_or(text.len());
    if is_mixed && raised > 0 {
        return Some((Class::Superscript, raised));
    }
    let mut lengths = (1..=LONGEST_SYMBOL).rev();
    lengths
        .find(|&length| text.get(..length).is_some_and(|it| grammar.has_symbol(it)))
        .map(|it| (Class::Symbol, it))
}

fn identifier_length(text: &str) -> usize {
    let is_part = |character: char| {
        character.is_alphabetic() || character.is_ascii_digit() || "_$".contains(character)
    };
    text.find(|character| !is_part(character))
        .unwrap_or(text.len())
}

fn mixed_word_length(text: &str) -> usize {
    if let Some(sign) = text.chars().next().filter(|&first| "πτ√∛".contains(first)) {
        return sign.len_utf8();
    }
    if let Some(member) = text.strip_prefix("math.") {
        return "math.".len() + member.bytes().take_while(u8::is_ascii_alphanumeric).count();
    }
    // `log10(5)` and `log10 5` name a function; `log100` and `log10/2` apply `log`.
    let has_argument = |rest: &str| {
        let next = rest.trim_start_matches(typography::is_blank);
        let starts_operand =
            |c: char| c.is_alphanumeric() || ".√".contains(c) || typography::is_placeholder(c);
        next.starts_with('(') || (next.len() < rest.len() && next.starts_with(starts_operand))
    };
    match NAMES_WITH_DIGITS
        .iter()
        .find(|name| text.strip_prefix(**name).is_some_and(has_argument))
    {
        Some(name) => name.len(),
        None => text.bytes().take_while(u8::is_ascii_alphabetic).count(),
    }
}

fn string_length(text: &str) -> Option<usize> {
    let mut bytes = text.bytes().enumerate();
    let (_, quote) = bytes.next()?;
    loop {
        match bytes.next()? {
            (_, b'\\') => drop(bytes.next()),
            (offset, byte) if byte == quote => return Some(offset + 1),
            _ => {}
        }
    }
}
