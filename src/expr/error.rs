//! The ways an expression fails, in MediaWiki's words.

use std::ops::Range;

use super::MediaWikiVersion;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Error {
    pub kind: ErrorKind,
    /// The bytes of the token that failed.
    pub span: Range<usize>,
}

/// It displays in the words of the default release.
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
    #[error("Invalid argument for {0}: less than -1 or greater than 1.")]
    OutsideUnitRange(&'static str),
    #[error("Invalid argument for ln: less than or equal to 0.")]
    LogarithmOfNonPositive,
    #[error("In sqrt: Result is not a number.")]
    RootOfNegative,
}

impl ErrorKind {
    pub fn message(&self, release: MediaWikiVersion) -> String {
        let uses_signs = release < MediaWikiVersion::V1_43;
        match self {
            Self::OutsideUnitRange(name) if uses_signs => {
                format!("Invalid argument for {name}: < -1 or > 1.")
            }
            Self::LogarithmOfNonPositive if uses_signs => "Invalid argument for ln: <= 0.".into(),
            _ => self.to_string(),
        }
    }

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
