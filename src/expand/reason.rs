//! Why something is unknown.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Reason {
    Lua,
    Extension,
    LiveValue,
    MissingTemplate,
    Limit,
    /// A function or a form of date that is not computed here.
    Unsupported,
    /// A parameter of a template that is checked without a caller.
    Parameter,
}

impl Reason {
    /// Those that can leave something on a real page undecided.
    pub const COUNTED: [Self; 6] = [
        Self::Lua,
        Self::Extension,
        Self::LiveValue,
        Self::MissingTemplate,
        Self::Limit,
        Self::Unsupported,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Lua => "lua",
            Self::Extension => "extension",
            Self::LiveValue => "live-value",
            Self::MissingTemplate => "missing-template",
            Self::Limit => "limit",
            Self::Unsupported => "unsupported",
            Self::Parameter => "parameter",
        }
    }
}
