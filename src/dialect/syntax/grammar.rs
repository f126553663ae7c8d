//! The tables that tell the languages apart.

use super::tree::Op::{self, *};
use crate::dialect::word_list::lists;

/// How tightly an operator binds, loosest first. Each language uses some of the levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Statement,
    Assignment,
    Conditional,
    Or,
    Xor,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Comparison,
    Round,
    Shift,
    Conversion,
    Range,
    Sum,
    Product,
    Juxtaposition,
    Percent,
    /// `#expr`'s `^`: looser than a sign, and grouped from the left.
    LoosePower,
    Function,
    Sign,
    /// The power of textbooks: tighter than a sign, and grouped from the right.
    TightPower,
    Nullish,
    Postfix,
    Atom,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    MathJs,
    Mendix,
    Plain,
    /// `#expr` itself, with everything that people bring into it from elsewhere.
    Mixed,
}

impl Language {
    /// What starts a comment that runs to the end of its line.
    pub fn comment_sign(self) -> Option<&'static str> {
        match self {
            Self::MathJs => Some("#"),
            Self::Plain => Some("//"),
            Self::Mendix | Self::Mixed => None,
        }
    }
}

/// Spellings separated by spaces, their meaning, and their level.
type Table = &'static [(&'static str, Op, Level)];

#[derive(Clone, Copy)]
pub struct Grammar {
    pub language: Language,
    /// The first table that has a spelling decides.
    infix: &'static [Table],
    prefix: &'static [Table],
    postfix: &'static [Table],
    punctuation: &'static str,
    /// Other ways to write a name.
    pub aliases: &'static [(&'static str, &'static str)],
    /// The level of implicit multiplication, where there is any.
    pub juxtaposition: Option<Level>,
}

const SIGNS: Table = &[("+", Plus, Level::Sign), ("-", Negate, Level::Sign)];
const ARITHMETIC: Table = &[
    ("+", Add, Level::Sum),
    ("-", Subtract, Level::Sum),
    ("*", Multiply, Level::Product),
];
const TEXTBOOK_POWER: Table = &[("^", Power, Level::TightPower)];
const FACTORIAL_AND_PERCENT: Table = &[
    ("!", Factorial, Level::Postfix),
    ("%", Percent, Level::Percent),
];

const MATHJS_INFIX: Table = &[
    ("or", Or, Level::Or),
    ("xor", Xor, Level::Xor),
    ("and", And, Level::And),
    ("|", BitOr, Level::BitOr),
    ("^|", BitXor, Level::BitXor),
    ("&", BitAnd, Level::BitAnd),
    ("==", Equal, Level::Comparison),
    ("!=", Unequal, Level::Comparison),
    ("<", Less, Level::Comparison),
    ("<=", LessOrEqual, Level::Comparison),
    (">", Greater, Level::Comparison),
    (">=", GreaterOrEqual, Level::Comparison),
    ("<<", ShiftLeft, Level::Shift),
    (">>", ShiftRight, Level::Shift),
    (">>>", ShiftRightUnsigned, Level::Shift),
    (".*", DotMultiply, Level::Product),
    ("/", Divide, Level::Product),
    ("./", DotDivide, Level::Product),
    ("% mod", Modulo, Level::Product),
    (".^", DotPower, Level::TightPower),
];

const RICH_INFIX: Table = &[
    ("to in", Convert, Level::Conversion),
    (":", Range, Level::Range),
    ("??", Nullish, Level::Nullish),
];

const MIXED_INFIX: Table = &[
    ("|| ∨", Or, Level::Or),
    ("⊕ ⊻", Xor, Level::Xor),
    ("&& ∧", And, Level::And),
    ("= ===", Equal, Level::Comparison),
    ("<> !== ~= ≠", Unequal, Level::Comparison),
    ("=< ≤", LessOrEqual, Level::Comparison),
    ("=> ≥", GreaterOrEqual, Level::Comparison),
    ("round", Round, Level::Round),
    ("× ·", Multiply, Level::Product),
    ("div ÷ :", Divide, Level::Product),
    ("\\ //", FloorDivide, Level::Product),
    ("mod", IntegerRemainder, Level::Product),
    ("fmod", Remainder, Level::Product),
    ("^", Power, Level::LoosePower),
    ("e", TimesTenTo, Level::Sign),
    ("**", Power, Level::TightPower),
    ("^^", Tower, Level::TightPower),
];

impl Grammar {
    pub const MATHJS: Self = Self {
        language: Language::MathJs,
        infix: &[ARITHMETIC, TEXTBOOK_POWER, MATHJS_INFIX, RICH_INFIX],
        prefix: &[
            SIGNS,
            &[("not", Not, Level::Sign), ("~", BitNot, Level::Sign)],
        ],
        postfix: &[FACTORIAL_AND_PERCENT, &[("'", Transpose, Level::Postfix)]],
        punctuation: "( ) [ ] { } , ; ? = . ?.",
        aliases: &[],
        juxtaposition: Some(Level::Juxtaposition),
    };

    /// [`Self::MATHJS`] as people type it into `#expr`: with the operator `round`, `°C` and `°F`.
    pub const MATHJS_IN_EXPR: Self = Self {
        infix: &[
            ARITHMETIC,
            TEXTBOOK_POWER,
            MATHJS_INFIX,
            RICH_INFIX,
            &[("round", Round, Level::Round)],
        ],
        aliases: &[
            ("°C", "degC"),
            ("°F", "degF"),
            ("℃", "degC"),
            ("℉", "degF"),
            ("&deg;C", "degC"),
            ("&deg;F", "degF"),
        ],
        ..Self::MATHJS
    };

    pub const MENDIX: Self = Self {
        language: Language::Mendix,
        infix: &[
            ARITHMETIC,
            &[
                ("div :", Divide, Level::Product),
                ("mod", Remainder, Level::Product),
            ],
        ],
        prefix: &[SIGNS],
        postfix: &[],
        punctuation: "( ) ,",
        aliases: &[],
        juxtaposition: None,
    };

    pub const PLAIN: Self = Self {
        language: Language::Plain,
        infix: &[
            ARITHMETIC,
            TEXTBOOK_POWER,
            &[
                ("/", Divide, Level::Product),
                ("%", Remainder, Level::Product),
            ],
        ],
        prefix: &[SIGNS],
        postfix: &[],
        punctuation: "( ) ;",
        aliases: &[],
        juxtaposition: None,
    };

    pub const MIXED: Self = Self {
        language: Language::Mixed,
        infix: &[ARITHMETIC, MIXED_INFIX, MATHJS_INFIX],
        prefix: &[
            SIGNS,
            &[
                ("not ! ¬", Not, Level::Function),
                ("~", BitNot, Level::Sign),
            ],
        ],
        postfix: &[FACTORIAL_AND_PERCENT, &[("°", Degrees, Level::Postfix)]],
        punctuation: "( ) [ ] , ? _ _{ }",
        aliases: &[],
        juxtaposition: Some(Level::Juxtaposition),
    };

    /// [`Self::MIXED`], but `-2^2` is −4 and `2^3^2` is 512.
    pub const MIXED_TEXTBOOK_POWERS: Self = Self {
        infix: &[ARITHMETIC, TEXTBOOK_POWER, MIXED_INFIX, MATHJS_INFIX],
        ..Self::MIXED
    };

    /// [`Self::MIXED`], but implicit multiplication is no tighter than `/`.
    pub const MIXED_LEFT_TO_RIGHT: Self = Self {
        juxtaposition: Some(Level::Product),
        ..Self::MIXED
    };

    pub fn infix(&self, spelling: &str) -> Option<(Op, Level)> {
        look_up(self.infix, spelling)
    }

    pub fn prefix(&self, spelling: &str) -> Option<(Op, Level)> {
        look_up(self.prefix, spelling)
    }

    pub fn postfix(&self, spelling: &str) -> Option<(Op, Level)> {
        look_up(self.postfix, spelling)
    }

    pub fn has_symbol(&self, spelling: &str) -> bool {
        lists(self.punctuation, spelling)
            || [self.infix, self.prefix, self.postfix]
                .iter()
                .any(|tables| look_up(tables, spelling).is_some())
    }
}

fn look_up(tables: &[Table], spelling: &str) -> Option<(Op, Level)> {
    let row = tables
        .iter()
        .copied()
        .flatten()
        .find(|(spellings, ..)| lists(spellings, spelling));
    row.map(|&(_, op, level)| (op, level))
}
