//! The ways an expression fails, in MediaWiki's words.

use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Error {
    pub kind: ErrorKind,
    /// The bytes of the token that failed.
    pub span: Range<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum ErrorKind {
    #[error("Expression error: Stack exhausted.")]
    StackExhausted,
    #[error("Expression error: Unexpected number.")]
    UnexpectedNumber,
    #[error("Expression error: Unrecognized word \"{0}\".")]
    UnknownWord(String),
    #[error("Expression error: Unrecognized punctuation character \"{0}\".")]
    UnknownCharacter(char),
    #[error("Expression error: Unexpected {0} operator.")]
    UnexpectedOperator(&'static str),
    #[error("Expression error: Missing operand for {0}.")]
    MissingOperand(&'static str),
    #[error("Expression error: Unexpected closing bracket.")]
    UnexpectedClosingBracket,
    #[error("Expression error: Unclosed bracket.")]
    UnclosedBracket,
    #[error("Division by zero.")]
    DivisionByZero,
    #[error("Invalid argument for {0}: < -1 or > 1.")]
    OutsideUnitRange(&'static str),
    #[error("Invalid argument for ln: <= 0.")]
    LogarithmOfNonPositive,
    #[error("In sqrt: Result is not a number.")]
    RootOfNegative,
}

impl ErrorKind {
    /// Whether the values are at fault rather than the text.
    pub fn is_mathematical(&self) -> bool {
        matches!(
            self,
            Self::DivisionByZero
                | Self::OutsideUnitRange(_)
                | Self::LogarithmOfNonPositive
                | Self::RootOfNegative
        )
    }

    pub(super) fn at(self, span: &Range<usize>) -> Error {
        Error {
            kind: self,
            span: span.clone(),
        }
    }
}
