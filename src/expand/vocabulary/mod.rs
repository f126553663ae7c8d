//! The functions and magic words of one language, by name.

mod extension;
mod page_word;
mod text_function;

pub(super) use extension::{
    ArrayFunction, Extension, LoopFunction, SectionFunction, VariableFunction,
};
pub(super) use page_word::{NamePart, PageWord};
pub(super) use text_function::TextFunction;

use rustc_hash::FxHashMap;

use super::Reason;

use crate::wiki::{Language, Spellings};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    Expr,
    IfExpr,
    If,
    IfEq,
    IfError,
    IfExist,
    Switch,
    Plural,
    FormatNum,
    Time,
    Tag,
    Text(TextFunction),
    Page(PageWord),
    Extension(Extension),
    /// A live count, formatted unless `R` stands among the arguments from this one on.
    Statistic {
        flag_from: usize,
    },
    /// Sets something, and prints nothing.
    Silent,
    Unknown(Reason),
    /// An extension's function that is not computed here, and that may call any template.
    Foreign,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Variable {
    Constant(&'static str),
    /// With its format for `#time`.
    Date(&'static str),
    /// These two are written as by `formatnum`, whose digits need not be those of `#time`.
    Week,
    Weekday,
    Page(PageWord),
    Statistic,
    Unknown(Reason),
}

impl Function {
    pub fn calculates(self) -> bool {
        matches!(self, Self::Expr | Self::IfExpr)
    }

    pub fn compares(self) -> bool {
        matches!(self, Self::IfEq | Self::Switch)
    }

    /// Whether it may run wikitext that cannot be told from its call.
    pub(super) fn may_set_anything(self) -> bool {
        match self {
            Self::Foreign | Self::Unknown(Reason::Lua) => true,
            Self::Extension(extension) => extension.calls_any_page(),
            _ => false,
        }
    }

    /// `name` starts with its `#`.
    fn of_extension(name: &str) -> Self {
        let name = name[1..].to_ascii_lowercase();
        match Extension::named(&name) {
            Some(extension) => Self::Extension(extension),
            None if extension::DATA_FUNCTIONS.contains(&&*name) => Self::Unknown(Reason::Extension),
            None => Self::Foreign,
        }
    }

    fn with_id(id: &str) -> Self {
        match id {
            "expr" => Self::Expr,
            "ifexpr" => Self::IfExpr,
            "if" => Self::If,
            "ifeq" => Self::IfEq,
            "iferror" => Self::IfError,
            "ifexist" => Self::IfExist,
            "switch" => Self::Switch,
            "plural" => Self::Plural,
            "formatnum" => Self::FormatNum,
            "time" | "timel" => Self::Time,
            "tag" => Self::Tag,
            "invoke" => Self::Unknown(Reason::Lua),
            "defaultsort" | "displaytitle" => Self::Silent,
            "pagesincategory" | "pagesize" | "numberingroup" => Self::Statistic { flag_from: 1 },
            _ if id.starts_with("numberof") => Self::Statistic { flag_from: 0 },
            _ => (TextFunction::with_id(id).map(Self::Text))
                .or_else(|| PageWord::with_id(id).map(Self::Page))
                .unwrap_or_else(|| Self::Unknown(reason_for(id))),
        }
    }
}

impl Variable {
    fn with_id(id: &str, language: &Language) -> Self {
        match id
            .strip_prefix("current")
            .or(id.strip_prefix("local"))
            .unwrap_or(id)
        {
            "!" => Self::Constant("|"),
            "=" => Self::Constant("="),
            "contentlanguage" => Self::Constant(language.code),
            "year" => Self::Date("Y"),
            "month" => Self::Date("m"),
            "month1" => Self::Date("n"),
            "monthname" => Self::Date("F"),
            "monthnamegen" => Self::Date("xg"),
            "monthabbrev" => Self::Date("M"),
            "week" => Self::Week,
            "day" => Self::Date("j"),
            "day2" => Self::Date("d"),
            "dow" => Self::Weekday,
            "dayname" => Self::Date("l"),
            "hour" => Self::Date("H"),
            "time" if language.code == "en" => Self::Date("H:i"),
            "timestamp" => Self::Date("xNYmdHis"),
            _ if id.starts_with("numberof") => Self::Statistic,
            _ => PageWord::with_id(id).map_or_else(|| Self::Unknown(reason_for(id)), Self::Page),
        }
    }
}

fn reason_for(id: &str) -> Reason {
    let is_live = ["revision", "protection", "pageid", "cascading"]
        .iter()
        .any(|start| id.starts_with(start));
    if is_live {
        Reason::LiveValue
    } else {
        Reason::Unsupported
    }
}

/// Words without a `#` that common extensions and newer releases add. They are not missing
/// templates.
const EXTENSION_WORDS: [&str; 14] = [
    "NOEXTERNALLANGLINKS",
    "WBREPONAME",
    "PENDINGCHANGELEVEL",
    "PAGESUSINGPENDINGCHANGES",
    "REVISIONLEVEL",
    "TRANSLATIONLANGUAGE",
    "TRANSLATABLEPAGE",
    "USERLANGUAGE",
    "NUMBEROFWIKIS",
    "NUMBEROFVIEWS",
    "SHORTDESC",
    "PAGEBANNER",
    "PAGESINNAMESPACE",
    "PAGESINNS",
];

struct Names<T> {
    exact: FxHashMap<&'static str, T>,
    any_case: FxHashMap<String, T>,
}

impl<T: Copy> Names<T> {
    fn new(words: impl Iterator<Item = (T, Spellings)>, of_extensions: T) -> Self {
        let exact = EXTENSION_WORDS
            .into_iter()
            .map(|word| (word, of_extensions))
            .collect();
        let mut names = Self {
            exact,
            any_case: FxHashMap::default(),
        };
        for (meaning, spellings) in words {
            for name in spellings.names {
                if spellings.any_case {
                    names.any_case.insert(name.to_lowercase(), meaning);
                } else {
                    names.exact.insert(name, meaning);
                }
            }
        }
        names
    }

    fn get(&self, name: &str) -> Option<T> {
        let small = || {
            self.any_case
                .get(name)
                .or_else(|| self.any_case.get(&name.to_lowercase()))
        };
        self.exact.get(name).or_else(small).copied()
    }
}

pub(crate) struct Vocabulary {
    functions: Names<Function>,
    variables: Names<Variable>,
    words: FxHashMap<&'static str, Spellings>,
}

impl Vocabulary {
    pub fn new(language: &'static Language) -> Self {
        let functions = language
            .magic_words("function.")
            .map(|(id, names)| (Function::with_id(id), names));
        let variables = language
            .magic_words("variable.")
            .map(|(id, names)| (Variable::with_id(id, language), names));
        Self {
            functions: Names::new(functions, Function::Unknown(Reason::Extension)),
            variables: Names::new(variables, Variable::Unknown(Reason::Extension)),
            words: language.magic_words("word.").collect(),
        }
    }

    /// `name` is what stands before the colon. Any other `#name` belongs to an extension.
    pub fn function(&self, name: &str) -> Option<Function> {
        let is_extension =
            name.len() > 1 && name.starts_with('#') && !name.contains(char::is_whitespace);
        self.functions
            .get(name)
            .or_else(|| is_extension.then(|| Function::of_extension(name)))
    }

    pub fn variable(&self, name: &str) -> Option<Variable> {
        self.variables.get(name)
    }

    pub fn spellings(&self, word: &str) -> &'static [&'static str] {
        self.words
            .get(word)
            .map_or(&[], |spellings| spellings.names)
    }

    /// Whether the text is one spelling of a word such as `default` or `rawsuffix`.
    pub fn is(&self, word: &str, text: &str) -> bool {
        self.after(word, text) == Some("")
    }

    /// The text without a word such as `safesubst` at its start.
    pub fn after<'a>(&self, word: &str, text: &'a str) -> Option<&'a str> {
        let spellings = self.words.get(word)?;
        spellings.names.iter().find_map(|name| {
            let (start, rest) = text.split_at_checked(name.len())?;
            let small = |text: &'a str| text.chars().flat_map(char::to_lowercase);
            (start == *name || spellings.any_case && small(start).eq(small(name))).then_some(rest)
        })
    }
}
