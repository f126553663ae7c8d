//! The points on which languages disagree about one text.

use crate::dialect::syntax::Grammar;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    /// `-8 % 3`
    RemainderSign,
    /// `log 100`
    LogarithmBase,
    /// `-2^2`, `2^3^2`
    PowerGrouping,
    /// `1 < 2 < 3`
    Chaining,
    /// `8 / 2 pi`
    ImplicitProduct,
    /// `100 + 3%`
    Percentage,
    /// `5 & 3`
    Bitwise,
}

impl Question {
    /// The labels of the answers no and yes.
    pub fn meaning(self, answer: bool) -> &'static str {
        let labels = match self {
            Self::RemainderSign => [
                "with the dividend's sign, as in C",
                "with the divisor's sign, as in math.js",
            ],
            Self::LogarithmBase => ["the natural logarithm", "the logarithm to base 10"],
            Self::PowerGrouping => ["powers grouped as in #expr", "powers grouped as in math.js"],
            Self::Chaining => [
                "comparing the first comparison's result",
                "a chain of comparisons",
            ],
            Self::ImplicitProduct => ["multiplying first, as in math.js", "from left to right"],
            Self::Percentage => [
                "a plain hundredth",
                "a share of the left side, as in math.js",
            ],
            Self::Bitwise => ["on truth values", "bit by bit, as in math.js"],
        };
        labels[usize::from(answer)]
    }

    /// The grammar that answers yes, for a question that the parser decides.
    pub fn other_grammar(self) -> Option<&'static Grammar> {
        match self {
            Self::PowerGrouping => Some(&Grammar::MIXED_TEXTBOOK_POWERS),
            Self::ImplicitProduct => Some(&Grammar::MIXED_LEFT_TO_RIGHT),
            _ => None,
        }
    }
}
