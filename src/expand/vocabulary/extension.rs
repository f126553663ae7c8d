//! The names of the extensions' functions that are computed here.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extension {
    Variable(VariableFunction),
    Loop(LoopFunction),
    Array(ArrayFunction),
    Map,
    MapTemplate,
    Section(SectionFunction),
    NumberFormat,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum VariableFunction {
    Define,
    DefineAndPrint,
    Read,
    Exists,
    Final,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LoopFunction {
    Count,
    While,
    DoWhile,
    Arguments,
    NumberedArguments,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ArrayFunction {
    Define,
    Print,
    Index,
    Size,
    Search,
    Filter,
    Slice,
    Merge,
    Union,
    Intersect,
    Difference,
    Unique,
    Sort,
    Reset,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SectionFunction {
    Labelled,
    AllButLabelled,
    UnderHeading,
}

/// Common functions that are not computed here, but that run no wikitext beside their arguments.
pub(super) const DATA_FUNCTIONS: [&str; 12] = [
    "property",
    "statements",
    "set",
    "subobject",
    "cargo_store",
    "cargo_declare",
    "cargo_attach",
    "coordinates",
    "css",
    "default_form",
    "description2",
    "seo",
];

impl Extension {
    /// `name` is in small letters, without its `#`.
    pub fn named(name: &str) -> Option<Self> {
        use Extension::{Array, Loop, Section, Variable};
        Some(match name {
            "vardefine" => Variable(VariableFunction::Define),
            "vardefineecho" => Variable(VariableFunction::DefineAndPrint),
            "var" => Variable(VariableFunction::Read),
            "varexists" => Variable(VariableFunction::Exists),
            "var_final" => Variable(VariableFunction::Final),
            "loop" => Loop(LoopFunction::Count),
            "while" => Loop(LoopFunction::While),
            "dowhile" => Loop(LoopFunction::DoWhile),
            "forargs" => Loop(LoopFunction::Arguments),
            "fornumargs" => Loop(LoopFunction::NumberedArguments),
            "arraydefine" => Array(ArrayFunction::Define),
            "arrayprint" => Array(ArrayFunction::Print),
            "arrayindex" => Array(ArrayFunction::Index),
            "arraysize" => Array(ArrayFunction::Size),
            "arraysearch" => Array(ArrayFunction::Search),
            "arraysearcharray" => Array(ArrayFunction::Filter),
            "arrayslice" => Array(ArrayFunction::Slice),
            "arraymerge" => Array(ArrayFunction::Merge),
            "arrayunion" => Array(ArrayFunction::Union),
            "arrayintersect" => Array(ArrayFunction::Intersect),
            "arraydiff" => Array(ArrayFunction::Difference),
            "arrayunique" => Array(ArrayFunction::Unique),
            "arraysort" => Array(ArrayFunction::Sort),
            "arrayreset" => Array(ArrayFunction::Reset),
            "arraymap" => Self::Map,
            "arraymaptemplate" => Self::MapTemplate,
            "lst" | "section" => Section(SectionFunction::Labelled),
            "lstx" | "section-x" => Section(SectionFunction::AllButLabelled),
            "lsth" | "section-h" => Section(SectionFunction::UnderHeading),
            "number_format" => Self::NumberFormat,
            _ => return None,
        })
    }

    /// Whether it reads or sets what the whole page shares.
    pub fn uses_store(self) -> bool {
        matches!(self, Self::Variable(_) | Self::Loop(_) | Self::Array(_))
    }

    pub fn sets(self) -> bool {
        match self {
            Self::Variable(function) => matches!(
                function,
                VariableFunction::Define | VariableFunction::DefineAndPrint
            ),
            Self::Array(function) => !matches!(
                function,
                ArrayFunction::Print
                    | ArrayFunction::Index
                    | ArrayFunction::Size
                    | ArrayFunction::Search
            ),
            Self::Loop(_) => true,
            _ => false,
        }
    }

    /// Whether only expansion can tell which pages it calls.
    pub fn calls_any_page(self) -> bool {
        self.has_pattern() || matches!(self, Self::MapTemplate | Self::Section(_))
    }

    /// Whether its third argument is a token, which it replaces in the source of its fourth.
    pub fn has_pattern(self) -> bool {
        matches!(self, Self::Map | Self::Array(ArrayFunction::Print))
    }

    pub fn reads_all_arguments(self) -> bool {
        matches!(
            self,
            Self::Loop(LoopFunction::Arguments | LoopFunction::NumberedArguments)
        )
    }
}
