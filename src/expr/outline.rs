//! Decides whether an expression with unknown parts fails however they are filled.
//!
//! It follows every way of reading at once. A hole may be any text with balanced brackets, or none.

use super::token::WORDS;
use super::{Binary, Error, Token, TokenKind, Tokens};

/// The states that reading may be in. Each field is a set of bracket depths, one bit a depth.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Outline {
    wants_operand: u128,
    wants_operator: u128,
    /// Just after a digit, so more digits belong to the same number.
    in_number: u128,
    /// Just after `<` or `>`, which `=` or `>` may complete.
    in_comparison: u128,
    /// After a `(` or at the start, where the expression may also end.
    empty: u128,
}

impl Outline {
    pub fn start() -> Self {
        Self {
            wants_operand: 1,
            empty: 1,
            ..Self::default()
        }
    }

    pub fn is_stuck(self) -> bool {
        self.depths() == 0
    }

    /// Either of two readings, as after a branch.
    pub fn or(self, other: Self) -> Self {
        Self {
            wants_operand: self.wants_operand | other.wants_operand,
            wants_operator: self.wants_operator | other.wants_operator,
            in_number: self.in_number | other.in_number,
            in_comparison: self.in_comparison | other.in_comparison,
            empty: self.empty | other.empty,
        }
    }

    pub fn after_hole(self) -> Self {
        let depths = self.depths();
        Self {
            wants_operand: depths,
            wants_operator: depths,
            ..self
        }
    }

    /// After a hole that may also open and close brackets.
    pub fn after_anything(self) -> Self {
        if self.is_stuck() {
            self
        } else {
            Self {
                wants_operand: !0,
                wants_operator: !0,
                ..self
            }
        }
    }

    /// Reads known text. An error's span lies in `text`.
    pub fn after_text(mut self, text: &str) -> Result<Self, Error> {
        let mut end = 0;
        for token in Tokens::new(text, false) {
            if token.span.start > 0 {
                self = self.detached();
            }
            end = token.span.end;
            self = self.after_token(&token, text);
            if self.is_stuck() {
                return Err(token.refusal(text).at(&token.span));
            }
        }
        Ok(if end < text.len() {
            self.detached()
        } else {
            self
        })
    }

    pub fn can_end(self) -> bool {
        (self.wants_operator | self.empty) & 1 != 0
    }

    fn depths(self) -> u128 {
        self.wants_operand | self.wants_operator
    }

    fn detached(self) -> Self {
        Self {
            in_number: 0,
            in_comparison: 0,
            ..self
        }
    }

    fn after_token(self, token: &Token, text: &str) -> Self {
        let operand = |depths| Self {
            wants_operator: depths,
            ..Self::default()
        };
        let operator = |depths| Self {
            wants_operand: depths,
            ..Self::default()
        };
        let number = self.wants_operand | self.in_number;
        match token.kind {
            TokenKind::Number(_) | TokenKind::Hole => Self {
                in_number: number,
                ..operand(number)
            },
            TokenKind::Pi => operand(self.wants_operand),
            TokenKind::E => operand(self.wants_operand).or(operator(self.wants_operator)),
            TokenKind::Sign(..) => operator(self.depths()),
            TokenKind::Function(_) => operator(self.wants_operand),
            TokenKind::Infix(Binary::Equal, _) => {
                operator(self.wants_operator | self.in_comparison)
            }
            TokenKind::Infix(Binary::Less | Binary::Greater, _) => Self {
                in_comparison: self.wants_operator,
                ..operator(self.wants_operator | self.in_comparison)
            },
            TokenKind::Infix(..) => operator(self.wants_operator),
            TokenKind::Open => Self {
                empty: self.wants_operand << 1,
                ..operator(self.wants_operand << 1)
            },
            TokenKind::Close => operand(self.depths() >> 1),
            TokenKind::UnknownWord | TokenKind::UnknownCharacter
                if may_be_completed(token, text) =>
            {
                self.after_hole()
            }
            TokenKind::UnknownWord | TokenKind::UnknownCharacter => Self::default(),
        }
    }
}

/// Whether a token at the edge of the known text could be part of a longer one.
fn may_be_completed(token: &Token, text: &str) -> bool {
    let part = text[token.span.clone()].to_ascii_lowercase();
    let spellings = || WORDS.iter().map(|(word, _)| *word).chain(["!="]);
    token.span.start == 0 && spellings().any(|spelling| spelling.ends_with(&part))
        || token.span.end == text.len() && spellings().any(|spelling| spelling.starts_with(&part))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `_` is a hole.
    fn always_fails(text: &str) -> bool {
        let mut parts = text.split('_');
        let first = Outline::start().after_text(parts.next().unwrap());
        let end = first.and_then(|first| {
            parts.try_fold(first, |outline, part| outline.after_hole().after_text(part))
        });
        end.map_or(true, |outline| !outline.can_end())
    }

    #[test]
    fn some_filling_mends() {
        for text in [
            "_",
            "_ _ _",
            "1 _",
            "0._",
            "_0 + 1",
            "1 !_ 2",
            "(_) _ (2)",
            "1 _od 2",
            "1 <_",
            "_ e _",
        ] {
            assert!(!always_fails(text), "{text}");
        }
    }

    #[test]
    fn no_filling_mends() {
        for text in [
            "(_ / 2",
            "_ % 2",
            "_ *",
            "* _",
            "_ * 1,000",
            "_ km",
            "_ == 1",
            "_)",
            "1 2 _",
            "_ + 1 (2)",
        ] {
            assert!(always_fails(text), "{text}");
        }
    }
}
