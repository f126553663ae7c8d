//! What an operator means, whatever its spelling.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Power,
    /// `.*`, `./` and `.^`, which work on matrices element by element.
    DotMultiply,
    DotDivide,
    DotPower,
    Tower,
    /// Takes the divisor's sign.
    Modulo,
    /// Takes the dividend's sign.
    Remainder,
    /// `#expr`'s `mod`: the remainder of the truncated operands.
    IntegerRemainder,
    Round,
    /// `#expr`'s binary `e`.
    TimesTenTo,
    Equal,
    Unequal,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    And,
    Or,
    Xor,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,
    Range,
    Convert,
    /// `??`
    Nullish,
    Plus,
    Negate,
    Not,
    BitNot,
    Factorial,
    Transpose,
    Percent,
    Degrees,
    /// A raised exponent; the operator's text is that exponent.
    Superscript,
}

impl Op {
    /// The operator that does the same to single numbers.
    pub fn on_scalars(self) -> Self {
        match self {
            Self::DotMultiply => Self::Multiply,
            Self::DotDivide => Self::Divide,
            Self::DotPower => Self::Power,
            other => other,
        }
    }

    pub fn is_comparison(self) -> bool {
        use Op::*;
        matches!(
            self,
            Equal | Unequal | Less | LessOrEqual | Greater | GreaterOrEqual
        )
    }
}
