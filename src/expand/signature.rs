//! How a function, a magic word or a tag is described. The descriptions are in `extensions`, and
//! all code that must know what one does reads them.

use std::fmt;

use super::Reason;
use crate::memo::Memo;
use crate::wiki::TagKind;
use crate::wikitext::{FindWikitext, Span, Tag};

pub(crate) struct Signature {
    pub names: Names,
    /// From the one after the colon on.
    pub arguments: &'static [Role],
    /// The role of each argument after those.
    pub further: Role,
    pub prints: Prints,
    pub effects: Effects,
}

pub(crate) struct TagSignature {
    pub names: TagNames,
    pub wikitext: FindWikitext,
    /// Whether `&lt;` and its kin are decoded in that wikitext before it is parsed.
    pub decodes_references: bool,
    /// The arguments of its template that the tag itself reads. It gets its page's memo and text.
    pub uses: fn(&Memo, &str, &Tag) -> Vec<TagUse>,
    /// Whether that wikitext sees the arguments of the template that holds the tag.
    pub sees_arguments: bool,
    /// Whether it runs on a body that `#tag` has expanded. Otherwise that body is simply shown.
    pub runs_when_built: bool,
    pub effects: Effects,
}

pub(crate) struct TagUse {
    pub name: String,
    /// The wikitext that runs only if the argument is filled. None if the argument is shown.
    pub opens: Option<Span>,
}

/// All the descriptions. A place in one of these lists is the number of a function or a tag.
pub(crate) struct Signatures {
    pub functions: Vec<&'static Signature>,
    pub tags: Vec<&'static TagSignature>,
}

#[derive(Clone, Copy)]
pub(crate) enum Names {
    /// The ids of MediaWiki's magic words, which each language spells in its own way. A function
    /// takes a colon, and a variable none.
    Functions(&'static [&'static str]),
    Variables(&'static [&'static str]),
    FunctionsAndVariables(&'static [&'static str]),
    /// The ids of an extension's functions. With a `#`, each is the English name.
    Hooks(&'static [&'static str]),
    /// One such id, and its other English names.
    HookAndAliases(&'static [&'static str]),
    /// Words that are spelt just so, with a colon or without.
    Words(&'static [&'static str]),
    /// Each function or variable of the wiki that nothing else in the table describes.
    Others,
}

#[derive(Clone, Copy)]
pub(crate) enum TagNames {
    Common(&'static [&'static str]),
    /// Most wikis lack them. Unless siteinfo tells, they are guessed to be tags.
    Rare(&'static [&'static str]),
    /// The tags that the configuration says are of this kind.
    Configured(TagKind),
    /// Each tag that siteinfo lists, and that nothing else in the table describes.
    Others,
}

/// When an argument is expanded, and where its text ends up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// It is read as an expression.
    Expression,
    /// It is only asked whether it is blank or true.
    Condition,
    /// It is compared with the others of this role, or with the cases.
    Compared,
    /// It is shown unless it holds an error.
    Tried,
    /// It is expanded if all before it are empty, and is then shown.
    Alternative,
    /// It is expanded and shown only if it is chosen.
    Branch(When),
    /// `label = result`: a branch for when the label is the same as what is compared.
    Case,
    /// It is expanded and shown any number of times.
    Repeated,
    /// The result is made of it.
    Shown,
    /// The same, but it is expanded only if the function comes to need it.
    Lazy,
    /// It is read as a date.
    Date,
    /// It steers the result, as a flag or a separator does. It too is expanded only when needed.
    Setting,
    /// It goes into a variable or an array.
    Stored,
    /// It goes into the wiki's database, where queries find it.
    Saved,
    /// It goes into a style sheet.
    Style,
    /// The name of the one variable that the call sets.
    DefinedVariable,
    /// The name of a page that is transcluded.
    Page,
    /// The name of a page that is only asked whether it exists.
    ExistingPage,
    /// The name of a tag that is built.
    Tag,
    /// The names of a module and of its function.
    Module,
    ModuleFunction,
    /// `name = value`, expanded when a module reads it.
    Passed,
    /// Text that is replaced in the source of the pattern.
    Token,
    Pattern,
    /// Nothing is known of it. Other arguments may be tokens that are replaced in it.
    Unknown,
    /// It is never expanded.
    Unused,
}

/// What chooses a branch.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum When {
    /// The first argument is not blank.
    Filled,
    /// The first argument holds an error.
    Failed,
    /// The first argument calculates to something other than 0, or to 0.
    True,
    False,
    /// The first two arguments are the same.
    Equal,
    Otherwise,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Prints {
    Text,
    Nothing,
    PageName,
    /// A date or a part of one.
    Date(Clock),
    /// A part of the date that is a bare number, in the language's digits.
    DateNumber(Clock),
    /// A live count. It has separators, unless `R` is among the arguments from this one on.
    Count(usize),
    /// The function is not computed here.
    Unknown(Reason),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Clock {
    Utc,
    /// In the wiki's time zone.
    Local,
}

bitflags::bitflags! {
    /// What a call may do beside giving text.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct Effects: u16 {
        /// It evaluates an expression.
        const CALCULATES = 1;
        /// It reads a date, and fails on one that it cannot read.
        const READS_DATE = 1 << 1;
        /// It asks whether a text is blank.
        const TESTS = 1 << 2;
        const COMPARES = 1 << 3;
        /// It compares texts that look like numbers by their values.
        const COMPARES_NUMBERS = 1 << 4;
        const PADS = 1 << 5;
        /// It reads a number to write it for people.
        const FORMATS = 1 << 6;
        const RUNS_MODULE = 1 << 7;
        /// It can read any argument of the template that holds it.
        const READS_ALL_ARGUMENTS = 1 << 8;
        /// The store is what all templates of a page share, such as its variables.
        const READS_STORE = 1 << 9;
        const SETS_STORE = 1 << 10;
        /// It runs code that is not followed here. That gives no finding, but may set variables.
        const RUNS_UNKNOWN_CODE = 1 << 11;
        /// Only expansion can tell which calls it leads to, so it may have any effect.
        const EXPANDS_ANYTHING = 1 << 12;
        /// It may call a template for each row of a query.
        const FILLS_TEMPLATE = 1 << 13;
    }
}

impl Effects {
    pub const USES_STORE: Self = Self::READS_STORE.union(Self::SETS_STORE);
    pub const OF_OPAQUE_TAG: Self = Self::RUNS_UNKNOWN_CODE.union(Self::READS_ALL_ARGUMENTS);

    /// Whether one of `effects` cannot be ruled out.
    pub fn may_have(self, effects: Self) -> bool {
        self.intersects(effects | Self::EXPANDS_ANYTHING)
    }

    /// Reading a date counts too, since it fails on its input as a calculation does.
    pub fn may_calculate(self) -> bool {
        self.may_have(Self::CALCULATES | Self::READS_DATE)
    }

    pub fn may_set_store(self) -> bool {
        self.may_have(Self::SETS_STORE | Self::RUNS_UNKNOWN_CODE)
    }
}

impl Names {
    pub fn ids(self) -> &'static [&'static str] {
        match self {
            Self::Functions(ids)
            | Self::Variables(ids)
            | Self::FunctionsAndVariables(ids)
            | Self::Hooks(ids)
            | Self::HookAndAliases(ids)
            | Self::Words(ids) => ids,
            Self::Others => &[],
        }
    }
}

impl TagSignature {
    pub fn is_opaque(&self) -> bool {
        self.effects.contains(Effects::OF_OPAQUE_TAG)
    }
}

impl Role {
    pub fn is_branch(self) -> bool {
        matches!(self, Self::Branch(_) | Self::Case | Self::Alternative)
    }

    /// Whether what stands before an `=` in it is no part of its value.
    pub fn has_key(self) -> bool {
        matches!(self, Self::Case | Self::Passed)
    }
}

/// A function or a magic word of the table, under one of its ids.
#[derive(Clone, Copy)]
pub(crate) struct Function {
    signature: &'static Signature,
    number: u16,
    id: u16,
}

impl Function {
    /// `id` is a place among the signature's ids.
    pub(super) fn new(signature: &'static Signature, number: usize, id: usize) -> Self {
        Self {
            signature,
            number: number as u16,
            id: id as u16,
        }
    }

    pub(super) fn number(self) -> usize {
        self.number.into()
    }

    /// Empty for a function that the table does not name.
    pub fn id(self) -> &'static str {
        let ids = self.signature.names.ids();
        ids.get(usize::from(self.id)).copied().unwrap_or_default()
    }

    pub fn is(self, signature: &Signature) -> bool {
        std::ptr::eq(self.signature, signature)
    }

    /// The argument after the colon is number 0.
    pub fn role(self, number: usize) -> Role {
        let listed = self.signature.arguments.get(number);
        listed.copied().unwrap_or(self.signature.further)
    }

    /// The number of the first argument that has a role.
    pub fn argument_with(self, role: Role) -> Option<usize> {
        (0..=self.signature.arguments.len()).find(|number| self.role(*number) == role)
    }

    pub fn prints(self) -> Prints {
        self.signature.prints
    }

    pub fn effects(self) -> Effects {
        self.signature.effects
    }

    pub fn is_computed(self) -> bool {
        !matches!(self.prints(), Prints::Unknown(_))
    }

    pub fn is_in_table(self) -> bool {
        !matches!(self.signature.names, Names::Others)
    }

    pub fn calculates(self) -> bool {
        self.effects().contains(Effects::CALCULATES)
    }

    pub fn compares(self) -> bool {
        self.effects().contains(Effects::COMPARES)
    }
}

impl PartialEq for Function {
    fn eq(&self, other: &Self) -> bool {
        (self.number, self.id) == (other.number, other.id)
    }
}

impl fmt::Debug for Function {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.id())
    }
}
