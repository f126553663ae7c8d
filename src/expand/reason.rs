//! Why something is unknown.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Reason {
    Lua,
    /// A module that is not in the input. Reports count it as `Lua`.
    MissingModule,
    Extension,
    LiveValue,
    MissingTemplate,
    Limit,
    /// A function or a form of date that is not computed here.
    Unsupported,
    /// A setting of the wiki that nothing gives.
    Setting,
    /// A parameter of a template that is checked without a caller.
    Parameter,
}

impl Reason {
    /// Those that can leave something on a real page undecided.
    pub const COUNTED: [Self; 7] = [
        Self::Lua,
        Self::Extension,
        Self::LiveValue,
        Self::MissingTemplate,
        Self::Limit,
        Self::Unsupported,
        Self::Setting,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Lua | Self::MissingModule => "lua",
            Self::Extension => "extension",
            Self::LiveValue => "live-value",
            Self::MissingTemplate => "missing-template",
            Self::Limit => "limit",
            Self::Unsupported => "unsupported",
            Self::Setting => "setting",
            Self::Parameter => "parameter",
        }
    }
}
