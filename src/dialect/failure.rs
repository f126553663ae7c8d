//! Why a text has no value or no `#expr` form.

use std::ops::Range;

use super::rich::Rich;

pub(super) type Span = Range<usize>;
pub(super) type Result<T> = std::result::Result<T, Failure>;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub(crate) struct Failure {
    /// The cause, in lower case and without a full stop.
    pub(crate) message: String,
    /// Bytes of the text. Empty where something is missing.
    pub(crate) span: Range<usize>,
    pub(super) cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    /// The text is wrong in its own language.
    Invalid,
    /// The text is sound, but `#expr` cannot say it.
    NoForm,
    Rich(Rich),
    /// A function of math.js has no formula here, though it may have a value.
    Unwritten,
}

impl Failure {
    pub(super) fn invalid(span: &Span, message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            span: span.clone(),
            cause: Cause::Invalid,
        }
    }

    pub(super) fn no_form(span: &Span, message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            span: span.clone(),
            cause: Cause::NoForm,
        }
    }

    pub(super) fn unwritten(span: &Span, message: impl Into<String>) -> Self {
        Self {
            cause: Cause::Unwritten,
            ..Self::invalid(span, message)
        }
    }

    pub(super) fn rich(span: &Span, kind: Rich) -> Self {
        let message = format!("{} has no equivalent in #expr", kind.noun());
        Self {
            message,
            span: span.clone(),
            cause: Cause::Rich(kind),
        }
    }

    pub(super) fn unknown_name(span: &Span, name: &str) -> Self {
        Self::invalid(span, format!("unknown name \"{name}\""))
    }
}

/// A failure of arithmetic, which does not know where in the text it is.
#[derive(Clone, Debug)]
pub(super) enum Refusal {
    Invalid(&'static str),
    Described(String),
    /// The result of a function of floats is a complex number.
    NotReal,
    /// A function that was called back has failed, and does know where.
    Located(Box<Failure>),
}

pub(super) type Answer<T> = std::result::Result<T, Refusal>;

/// An [`Answer`] that refuses, with a formatted message.
macro_rules! refuse {
    ($($message:tt)+) => {
        Err($crate::dialect::failure::Refusal::Described(format!($($message)+)))
    };
}
pub(super) use refuse;

impl Refusal {
    pub(super) const DIVISION_BY_ZERO: Self = Self::Invalid("division by zero");

    pub(super) fn at(self, span: &Span) -> Failure {
        match self {
            Self::Invalid(message) => Failure::invalid(span, message),
            Self::Described(message) => Failure::invalid(span, message),
            Self::NotReal => Failure::rich(span, Rich::Complex),
            Self::Located(failure) => *failure,
        }
    }
}

impl From<Failure> for Refusal {
    fn from(failure: Failure) -> Self {
        Self::Located(Box::new(failure))
    }
}
