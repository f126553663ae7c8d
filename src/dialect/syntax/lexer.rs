//! Text to tokens.

use super::grammar::{Grammar, Language};
use super::{literal, typography};
use crate::dialect::failure::{Answer, Result, Span, refuse};
use crate::dialect::word_list::lists;

/// Names of functions in which digits belong to the name. Elsewhere `#expr` reads `ln2` as `ln 2`.
const NAMES_WITH_DIGITS: [&str; 8] = [
    "log10",
    "log1p",
    "log2",
    "atan2",
    "arctan2",
    "expm1",
    "log₂",
    "log₁₀",
];
const TAGS: [&str; 4] = ["<sup>", "</sup>", "<sub>", "</sub>"];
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
    /// Of a string, its characters. A line end that closes a statement is the symbol `\n`.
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
            .is_some_and(|last| last.ends_operand() || last.is("% in"));
        if is_mathjs && first == '\n' && open_brackets == 0 && after_operand {
            tokens.push(Token {
                class: Class::Symbol,
                text: "\n".into(),
                span: start..start + 1,
            });
        }
        if typography::is_blank(first) {
            start += first.len_utf8();
            continue;
        }
        if grammar
            .language
            .comment_sign()
            .is_some_and(|sign| rest.starts_with(sign))
        {
            start += rest.find('\n').unwrap_or(rest.len());
            continue;
        }
        let is_transposition = after_operand && !tokens.last().is_some_and(|last| last.is("in"));
        let opens_string = match grammar.language {
            Language::MathJs => first == '"' || (first == '\'' && !is_transposition),
            language => language == Language::Mendix && first == '\'',
        };
        let (class, text, length) = read(rest, opens_string, grammar)
            .map_err(|refusal| refusal.at(&(origin(start)..origin(start + first.len_utf8()))))?;
        let token = Token {
            class,
            text,
            span: origin(start)..origin(start + length),
        };
        if is_mathjs && class == Class::Number {
            literal::value(&token.text).map_err(|refusal| refusal.at(&token.span))?;
        }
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

/// The class, the text and the length of the token that `text` starts with.
fn read(text: &str, is_string: bool, grammar: &Grammar) -> Answer<(Class, String, usize)> {
    if is_string {
        let (characters, length) = literal::string(text, grammar.language)?;
        return Ok((Class::String, characters, length));
    }
    if let Some((alias, name)) = grammar
        .aliases
        .iter()
        .find(|(alias, _)| text.starts_with(alias))
    {
        return Ok((Class::Name, (*name).to_owned(), alias.len()));
    }
    match classify(text, grammar) {
        Some((class, length)) => Ok((class, text[..length].to_owned(), length)),
        None => refuse!(
            "unexpected character \"{}\"",
            text[..text.ceil_char_boundary(1)].escape_debug()
        ),
    }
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
    if let Some(tag) = TAGS.iter().find(|tag| is_mixed && text.starts_with(**tag)) {
        return Some((Class::Symbol, tag.len()));
    }
    // `a?.5:1` is a choice.
    let is_choice = text
        .strip_prefix("?.")
        .is_some_and(|rest| rest.starts_with(|next: char| next.is_ascii_digit()));
    let mut lengths = (1..=if is_choice { 1 } else { LONGEST_SYMBOL }).rev();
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
