//! A piece of `#expr` text that knows how tightly it holds together.

use crate::dialect::syntax::grammar::Level;
use crate::dialect::syntax::typography::{is_comment, is_placeholder};

/// From here on a float no longer holds every whole number.
pub const EXACT_INTEGERS: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

#[derive(Clone, Debug)]
pub struct Fragment {
    pub text: String,
    /// Of its loosest operator outside brackets.
    pub level: Level,
    /// Always 0 or 1.
    pub is_truth: bool,
    /// May just miss a whole number that the original hits, as `ln 1000 / ln 10` does.
    pub is_noisy: bool,
    /// Ends in an operation that the rewrite brought in and that can give `-0`.
    pub may_be_negative_zero: bool,
}

impl Fragment {
    pub fn new(text: impl Into<String>, level: Level) -> Self {
        Self {
            text: text.into(),
            level,
            is_truth: false,
            is_noisy: false,
            may_be_negative_zero: false,
        }
    }

    /// A finite number, with no more digits than a float keeps.
    pub fn number(value: f64) -> Self {
        let is_short = value == 0.0 || (1e-20..EXACT_INTEGERS).contains(&value.abs());
        let text = if is_short {
            format!("{}", value + 0.0)
        } else {
            format!("{value:e}")
        };
        Self::new(
            text,
            if value < 0.0 {
                Level::Sign
            } else {
                Level::Atom
            },
        )
    }

    pub fn truth(holds: bool) -> Self {
        Self {
            is_truth: true,
            ..Self::number(u8::from(holds).into())
        }
    }

    pub fn noisy(self) -> Self {
        Self {
            is_noisy: true,
            ..self
        }
    }

    pub fn bracketed_if(self, needed: bool) -> Self {
        if needed {
            Self {
                text: format!("({})", self.text),
                level: Level::Atom,
                ..self
            }
        } else {
            self
        }
    }

    pub fn is_open(&self) -> bool {
        self.text.contains(is_placeholder)
    }

    pub fn starts_with_minus(&self) -> bool {
        ["-", "−", "&minus;"]
            .iter()
            .any(|minus| self.text.starts_with(minus))
    }
}

/// The parts one after another, with a space wherever two words would otherwise run together.
pub fn join(parts: &[&str]) -> String {
    let is_letter =
        |edge: Option<char>| edge.is_some_and(|character| character.is_ascii_alphabetic());
    let mut joined = String::with_capacity(parts.iter().map(|part| part.len()).sum());
    for part in parts {
        if is_letter(joined.chars().rfind(|&it| !is_comment(it)))
            && is_letter(part.chars().find(|&it| !is_comment(it)))
        {
            joined.push(' ');
        }
        joined.push_str(part);
    }
    joined
}
