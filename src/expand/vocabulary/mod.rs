//! The functions and magic words of one wiki, by name.

mod extension;
mod names;
mod page_word;
mod tables;
mod text_function;

pub(super) use extension::{
    ArrayFunction, Extension, LoopFunction, SectionFunction, VariableFunction,
};
pub(super) use page_word::{NamePart, PageWord};
pub(crate) use text_function::TextFunction;

use rustc_hash::FxHashMap;

use self::names::Names;
use super::Reason;
use crate::wiki::{Site, Spellings};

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
    Time(Clock),
    Tag,
    Text(TextFunction),
    Page(PageWord),
    Extension(Extension),
    Invoke(Expands),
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
    Date(&'static str, Clock),
    /// These two are written as by `formatnum`, whose digits need not be those of `#time`.
    Week(Clock),
    Weekday(Clock),
    Setting(Setting),
    Page(PageWord),
    Statistic,
    Unknown(Reason),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Clock {
    Utc,
    /// In the wiki's time zone.
    Local,
}

/// A word that prints one of the wiki's settings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Setting {
    SiteName,
    Server,
    ArticlePath,
    ScriptPath,
}

impl Setting {
    /// None where no source gives it.
    pub fn of(self, site: &Site) -> Option<&str> {
        match self {
            Self::SiteName => site.facts.sitename.as_deref(),
            Self::Server => site.facts.server.as_deref(),
            Self::ArticlePath => site.facts.article_path.as_deref(),
            Self::ScriptPath => site.facts.script_path.as_deref(),
        }
    }
}

/// Whether a module can expand wikitext.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Expands {
    Never,
    /// Only in code that is not in the input.
    Untold,
    /// Only the calls of the library's list with this number.
    Calls(u32),
    Maybe,
}

impl Function {
    pub fn calculates(self) -> bool {
        matches!(self, Self::Expr | Self::IfExpr)
    }

    pub fn compares(self) -> bool {
        matches!(self, Self::IfEq | Self::Switch)
    }

    pub(super) fn formats_number(self) -> bool {
        matches!(
            self,
            Self::FormatNum | Self::Extension(Extension::NumberFormat)
        )
    }

    /// Whether it may run wikitext that cannot be told from its call.
    pub(super) fn may_set_anything(self) -> bool {
        match self {
            Self::Foreign => true,
            Self::Invoke(expands) => expands != Expands::Never,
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
            "time" => Self::Time(Clock::Utc),
            "timel" => Self::Time(Clock::Local),
            "tag" => Self::Tag,
            "invoke" => Self::Invoke(Expands::Maybe),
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
    fn with_id(id: &str, site: &Site) -> Self {
        let (part, clock) = match id.strip_prefix("local") {
            Some(part) => (part, Clock::Local),
            None => (id.strip_prefix("current").unwrap_or(id), Clock::Utc),
        };
        let language = site.known_language();
        let constant = |text: Option<&'static str>| {
            text.map_or(Self::Unknown(Reason::Unsupported), Self::Constant)
        };
        let of_language =
            |key| constant(language.and_then(|language| language.fact(key).first().copied()));
        match part {
            "!" => Self::Constant("|"),
            "=" => Self::Constant("="),
            "contentlanguage" => constant(language.map(|language| language.code)),
            "language" => of_language("own-name"),
            "bcp47" => of_language("standard-code"),
            "dir" => of_language("direction"),
            "sitename" => Self::Setting(Setting::SiteName),
            "server" => Self::Setting(Setting::Server),
            "articlepath" => Self::Setting(Setting::ArticlePath),
            "scriptpath" => Self::Setting(Setting::ScriptPath),
            "year" => Self::Date("Y", clock),
            "month" => Self::Date("m", clock),
            "month1" => Self::Date("n", clock),
            "monthname" => Self::Date("F", clock),
            "monthnamegen" => Self::Date("xg", clock),
            "monthabbrev" => Self::Date("M", clock),
            "week" => Self::Week(clock),
            "day" => Self::Date("j", clock),
            "day2" => Self::Date("d", clock),
            "dow" => Self::Weekday(clock),
            "dayname" => Self::Date("l", clock),
            "hour" => Self::Date("H", clock),
            "time" if site.is_english() => Self::Date("H:i", clock),
            "timestamp" => Self::Date("xNYmdHis", clock),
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

pub(crate) struct Vocabulary {
    functions: Names<Function>,
    unlisted: Unlisted,
    variables: Names<Variable>,
    words: FxHashMap<&'static str, Spellings>,
}

/// What a `#name` is that the table of functions lacks.
enum Unlisted {
    /// Nothing says which extensions the wiki has.
    OfAnyExtension,
    /// Siteinfo lists the functions, but not their names in the wiki's language.
    MaybeLocalName,
    Text,
}

impl Vocabulary {
    pub fn new(site: &Site) -> Self {
        Self {
            functions: tables::functions(site),
            unlisted: match site.facts.function_hooks {
                None => Unlisted::OfAnyExtension,
                Some(_) if site.facts.magic_words.is_empty() && !site.is_english() => {
                    Unlisted::MaybeLocalName
                }
                Some(_) => Unlisted::Text,
            },
            variables: tables::variables(site),
            words: tables::words(site),
        }
    }

    /// `name` is what stands before the colon. Any other `#name` belongs to an extension, unless
    /// siteinfo rules that out.
    pub fn function(&self, name: &str) -> Option<Function> {
        self.functions.get(name).or_else(|| {
            let has_the_form =
                name.len() > 1 && name.starts_with('#') && !name.contains(char::is_whitespace);
            let function = has_the_form.then(|| Function::of_extension(name))?;
            match self.unlisted {
                Unlisted::OfAnyExtension => Some(function),
                Unlisted::MaybeLocalName => {
                    (!matches!(function, Function::Extension(_))).then_some(function)
                }
                Unlisted::Text => None,
            }
        })
    }

    pub fn variable(&self, name: &str) -> Option<Variable> {
        self.variables.get(name)
    }

    pub fn spellings(&self, word: &str) -> &[String] {
        self.words
            .get(word)
            .map_or(&[], |spellings| &spellings.names)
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
            (start == name || spellings.any_case && small(start).eq(small(name))).then_some(rest)
        })
    }
}

fn small(text: &str) -> impl Iterator<Item = char> {
    text.chars().flat_map(char::to_lowercase)
}
