//! The kinds of math.js value that `#expr` lacks.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rich {
    Complex,
    Unit,
    String,
    Matrix,
    Range,
    Object,
    BigNumber,
    Fraction,
    Function,
    /// `null` or `undefined`
    Nothing,
}

impl Rich {
    pub(super) fn noun(self) -> &'static str {
        match self {
            Self::Complex => "a complex number",
            Self::Unit => "a unit",
            Self::String => "a string",
            Self::Matrix => "a matrix",
            Self::Range => "a range",
            Self::Object => "an object",
            Self::BigNumber => "a BigNumber",
            Self::Fraction => "a fraction object",
            Self::Function => "a function",
            Self::Nothing => "a missing value",
        }
    }
}
