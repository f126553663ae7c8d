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

    pub(super) fn rich(span: &Span, kind: Rich) -> Self {
        let message = format!("{} has no equivalent in #expr", kind.noun());
        Self {
            message,
            span: span.clone(),
            cause: Cause::Rich(kind),
        }
    }

    pub(super) fn unknown_name(span: &Span, name: &str) -> Self {
        match Rich::of_name(name) {
            Some(kind) => Self::rich(span, kind),
            None => Self::invalid(span, format!("unknown name \"{name}\"")),
        }
    }
}

/// A failure of arithmetic, which does not know where in the text it is.
#[derive(Clone, Copy, Debug)]
pub(super) enum Refusal {
    Invalid(&'static str),
    Rich(Rich),
}

impl Refusal {
    pub(super) const DIVISION_BY_ZERO: Self = Self::Invalid("division by zero");

    pub(super) fn at(self, span: &Span) -> Failure {
        match self {
            Self::Invalid(message) => Failure::invalid(span, message),
            Self::Rich(kind) => Failure::rich(span, kind),
        }
    }
}
