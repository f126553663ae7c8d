//! The operators: their names, how tightly they bind, and what they compute.

use std::cmp::Ordering;

use super::Number::{self, Float, Integer};
use super::{ErrorKind, PhpVersion};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unary {
    Plus,
    Minus,
    Not,
    Abs,
    Trunc,
    Floor,
    Ceil,
    Sqrt,
    Ln,
    Exp,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binary {
    TimesTenTo,
    Power,
    Times,
    Divide,
    Div,
    Mod,
    Fmod,
    Plus,
    Minus,
    Round,
    Equal,
    NotEqual,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    And,
    Or,
    /// A hole where an operator is due.
    Unknown,
}

impl Unary {
    pub fn name(self) -> &'static str {
        match self {
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Not => "not",
            Self::Abs => "abs",
            Self::Trunc => "trunc",
            Self::Floor => "floor",
            Self::Ceil => "ceil",
            Self::Sqrt => "sqrt",
            Self::Ln => "ln",
            Self::Exp => "exp",
            Self::Sin => "sin",
            Self::Cos => "cos",
            Self::Tan => "tan",
            Self::Asin => "asin",
            Self::Acos => "acos",
            Self::Atan => "atan",
        }
    }

    pub fn precedence(self) -> u8 {
        if matches!(self, Self::Plus | Self::Minus) {
            10
        } else {
            9
        }
    }

    /// Whether the result is the operand without its fraction.
    pub fn drops_fraction(self) -> bool {
        matches!(self, Self::Trunc | Self::Floor | Self::Ceil)
    }

    pub(super) fn apply(self, operand: Number) -> Result<Number, ErrorKind> {
        let float = operand.as_float();
        Ok(match self {
            Self::Plus => operand,
            Self::Minus => operand.times(Integer(-1)),
            Self::Not => (!operand.is_true()).into(),
            Self::Abs if float.is_sign_negative() => operand.times(Integer(-1)),
            Self::Abs => operand,
            Self::Trunc => Integer(operand.truncated()),
            Self::Floor => Float(float.floor()),
            Self::Ceil => Float(float.ceil()),
            Self::Sqrt if float.sqrt().is_nan() => return Err(ErrorKind::RootOfNegative),
            Self::Sqrt => Float(float.sqrt()),
            Self::Ln if float <= 0.0 => return Err(ErrorKind::LogarithmOfNonPositive),
            Self::Ln => Float(float.ln()),
            Self::Exp => Float(float.exp()),
            Self::Sin => Float(float.sin()),
            Self::Cos => Float(float.cos()),
            Self::Tan => Float(float.tan()),
            Self::Asin | Self::Acos if float.abs() > 1.0 => {
                return Err(ErrorKind::OutsideUnitRange(self.name()));
            }
            Self::Asin => Float(float.asin()),
            Self::Acos => Float(float.acos()),
            Self::Atan => Float(float.atan()),
        })
    }
}

impl Binary {
    /// The name in "Missing operand for …".
    pub fn name(self) -> &'static str {
        match self {
            Self::TimesTenTo => "e",
            Self::Power => "^",
            Self::Times => "*",
            Self::Divide | Self::Div => "/",
            Self::Mod => "mod",
            Self::Fmod => "fmod",
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Round => "round",
            Self::Equal => "=",
            Self::NotEqual => "<>",
            Self::Less => "<",
            Self::Greater => ">",
            Self::LessOrEqual => "<=",
            Self::GreaterOrEqual => ">=",
            Self::And => "and",
            Self::Or => "or",
            Self::Unknown => "?",
        }
    }

    pub fn precedence(self) -> u8 {
        match self {
            Self::TimesTenTo => 10,
            Self::Power => 8,
            Self::Times | Self::Divide | Self::Div | Self::Mod | Self::Fmod => 7,
            Self::Plus | Self::Minus => 6,
            Self::Round => 5,
            Self::Equal
            | Self::NotEqual
            | Self::Less
            | Self::Greater
            | Self::LessOrEqual
            | Self::GreaterOrEqual => 4,
            Self::And => 3,
            Self::Or => 2,
            Self::Unknown => 1,
        }
    }

    pub fn is_comparison(self) -> bool {
        self.precedence() == Self::Equal.precedence()
    }

    /// The outcome of a comparison whose operands stand in this order; None is the order of NAN.
    pub fn holds_for(self, order: Option<Ordering>) -> bool {
        match self {
            Self::NotEqual => order != Some(Ordering::Equal),
            Self::Less => order.is_some_and(Ordering::is_lt),
            Self::Greater => order.is_some_and(Ordering::is_gt),
            Self::LessOrEqual => order.is_some_and(Ordering::is_le),
            Self::GreaterOrEqual => order.is_some_and(Ordering::is_ge),
            _ => order == Some(Ordering::Equal),
        }
    }

    /// Whether this right operand makes a division by zero, whatever the left one is.
    pub(super) fn divides_by_zero(self, right: Number) -> bool {
        match self {
            Self::Divide | Self::Div | Self::Fmod => !right.is_true(),
            Self::Mod => right.truncated() == 0,
            _ => false,
        }
    }

    /// The caller has ruled out [`Self::divides_by_zero`].
    pub fn apply(self, left: Number, right: Number, php: PhpVersion) -> Option<Number> {
        let even_quotient =
            |left: i64, right: i64| left.checked_div(right).filter(|_| left % right == 0);
        Some(match self {
            Self::TimesTenTo => left.times(Integer(10).power(right)),
            Self::Power => left.power(right),
            Self::Times => left.times(right),
            Self::Divide | Self::Div => {
                left.combine(right, even_quotient, |left, right| left / right)
            }
            Self::Mod => Integer(left.truncated().checked_rem(right.truncated()).unwrap_or(0)),
            Self::Fmod => Float(left.as_float() % right.as_float()),
            Self::Plus => left.combine(right, i64::checked_add, |left, right| left + right),
            Self::Minus => left.combine(right, i64::checked_sub, |left, right| left - right),
            Self::Round if matches!(left, Integer(_)) && right.truncated() >= 0 => {
                Float(left.as_float())
            }
            Self::Round => Float(php.round(left.as_float(), right.truncated())),
            Self::And => (left.is_true() && right.is_true()).into(),
            Self::Or => (left.is_true() || right.is_true()).into(),
            Self::Unknown => return None,
            comparison => comparison.holds_for(left.compare(right)).into(),
        })
    }
}
