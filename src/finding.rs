//! Findings, as plain data.

use std::fmt;
use std::ops::{Deref, DerefMut, Range};
use std::sync::Arc;

use serde::Deserialize;

use crate::wiki::{Label, Page};

/// How much a finding matters. The order is from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// Could go wrong with unusual arguments, or is a matter of style.
    Note,
    /// Readers see a wrong or ugly number.
    Warning,
    /// Readers see red text.
    Error,
}

/// How a finding is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Certainty {
    /// It fails for the arguments in the witness.
    Possible,
    /// It fails for any argument, or is wrong as written.
    Always,
    /// A page shows it.
    Observed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Category {
    Error,
    NonTransitiveComparison,
    ScientificReuse,
    NegativeZero,
    Pitfall,
}

/// What is said of a rule. What it looks at is in its [`crate::evidence::Definition`].
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rule {
    pub name: &'static str,
    pub category: Category,
    pub severity: Severity,
    pub traits: &'static [Trait],
    /// Markdown, whose first paragraph is a summary. Each line starts with a space, as in a doc
    /// comment.
    pub doc_comment: &'static str,
}

/// A way in which a rule's faults are treated otherwise than most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Trait {
    /// A slip in typing. It can hide behind another error in its expression, so a fix may uncover
    /// it.
    TypingSlip,
    /// It judges the text as written, also where it took a caller to bring that text to a
    /// calculation.
    JudgesText,
    /// Its text is wrong on whichever page it stands, once any page may calculate with it.
    HoldsAcrossPages,
    /// The arguments bring it about. A template that passes such arguments whatever it is given
    /// takes the blame.
    CausedByArguments,
    /// A template's own page shows it for want of a caller, and nobody minds.
    NormalInPreview,
    /// It tells more of faults that the rules after it in its row find too. Those stay as aliases.
    TakesOver,
    /// Notes at its place only repeat it, and are dropped.
    OvertakesNotes,
    /// It does no harm in an attribute. A witness counts for nothing if the input puts the result
    /// only there.
    HarmlessInMarkup,
    /// It needs modules run that no calculation depends on, so it is off unless it is named, or all
    /// modules run anyway.
    RunsEveryModule,
    /// It judges suppression comments. None can silence it, and only the whole input bears it out.
    JudgesSuppressions,
}

/// One cause, at the place where the edit belongs.
#[derive(Clone, Debug)]
pub struct Finding(Box<Particulars>);

/// Boxed, so that a million findings can be merged and sorted without a second copy.
#[derive(Clone, Debug)]
pub struct Particulars {
    pub(crate) rule: &'static Rule,
    pub(crate) category: Category,
    pub(crate) severity: Severity,
    pub(crate) certainty: Certainty,
    pub(crate) message: Box<str>,
    pub(crate) help: Option<Box<str>>,
    /// Which wiki of the input it is in, from 0.
    pub(crate) wiki: usize,
    pub(crate) location: Location,
    pub(crate) excerpt: Excerpt,
    /// The faulty text, on one line and not too long.
    pub(crate) quote: Box<str>,
    pub(crate) expression: Option<Box<str>>,
    /// What readers see.
    pub(crate) result: Option<Box<str>>,
    /// False where the result only goes into something else.
    pub(crate) shows_result: bool,
    pub(crate) witness: Option<Box<str>>,
    pub(crate) trace: Vec<Location>,
    /// Sorted, and perhaps only the first few.
    pub(crate) affected_pages: Vec<String>,
    pub(crate) affected_count: u64,
    /// It is in a template whose calculations no page of the input reaches.
    pub(crate) is_unused: bool,
    pub(crate) fix: Option<Box<Fix>>,
    pub(crate) fingerprint: u64,
    /// Baselines may know it by these too: faults that it merges, or that it reports in another
    /// way.
    pub(crate) aliases: Vec<Identity>,
}

/// A fingerprint, with the place that tells it from identical ones.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Identity {
    pub fingerprint: u64,
    pub path: Arc<str>,
    pub bytes: (usize, usize),
}

/// Counted from 1, with columns in characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Position {
    pub line: u32,
    pub column: u32,
}

impl Position {
    pub fn new(line: u64, column: u64) -> Self {
        let [line, column] = [line, column].map(|number| number.try_into().unwrap_or(u32::MAX));
        Self { line, column }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Location {
    pub label: Arc<Label>,
    pub bytes: Range<usize>,
    /// Within the page's own text.
    pub in_page: Range<Position>,
    /// Within the file, which differs for a page in an export.
    pub in_file: Range<Position>,
}

/// The source line of a finding, or a window of it.
#[derive(Clone, Debug)]
pub(crate) struct Excerpt {
    pub text: String,
    pub fault: Range<usize>,
}

/// Edits of one page that were seen to remove a finding.
#[derive(Clone, Debug)]
pub(crate) struct Fix {
    pub is_safe: bool,
    pub message: String,
    /// Sorted and disjoint.
    pub edits: Vec<Edit>,
    /// The page as it was read, if it is a file that may be rewritten.
    pub file: Option<Arc<Page>>,
    /// False for a page that only serves expansion.
    pub is_on_linted_page: bool,
    /// Where `before` starts in the page.
    pub start: usize,
    /// The source around the edits.
    pub before: String,
    pub after: String,
    /// What the call gives, where that is known.
    pub result_before: Option<String>,
    pub result: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Edit {
    pub location: Location,
    pub replacement: String,
}

impl Particulars {
    pub(crate) fn into_finding(self) -> Finding {
        Finding(Box::new(self))
    }
}

#[doc(hidden)]
impl Deref for Finding {
    type Target = Particulars;

    fn deref(&self) -> &Particulars {
        &self.0
    }
}

#[doc(hidden)]
impl DerefMut for Finding {
    fn deref_mut(&mut self) -> &mut Particulars {
        &mut self.0
    }
}

impl Deref for Location {
    type Target = Label;

    fn deref(&self) -> &Label {
        &self.label
    }
}

impl Finding {
    /// The name of the rule, such as `negative-zero`.
    pub fn rule(&self) -> &str {
        self.rule.name
    }

    /// How much it matters.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// How it is known.
    pub fn certainty(&self) -> Certainty {
        self.certainty
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The file that holds the page to edit.
    pub fn path(&self) -> &str {
        &self.location.path
    }

    /// The title of the page to edit.
    pub fn page(&self) -> &str {
        &self.location.page
    }

    /// The line to edit, from 1, within the page's own text.
    pub fn line(&self) -> u64 {
        self.location.in_page.start.line.into()
    }

    /// The column to edit, from 1, in characters.
    pub fn column(&self) -> u64 {
        self.location.in_page.start.column.into()
    }

    /// What readers see, where that is known.
    pub fn result(&self) -> Option<&str> {
        self.result.as_deref()
    }

    /// How many pages show the fault.
    pub fn affected_count(&self) -> u64 {
        self.affected_count
    }

    /// What to do about it: the fix if there is one, else advice.
    pub fn help(&self) -> Option<&str> {
        self.fix
            .as_ref()
            .map(|fix| fix.message.as_str())
            .or(self.help.as_deref())
    }

    /// By file, page and place. One place can have several causes, as a computed name does.
    pub(crate) fn order(&self) -> impl Ord {
        let place = &self.location;
        let bytes = (place.bytes.start, place.bytes.end);
        (
            &place.path,
            &place.page,
            bytes,
            self.rule.name,
            &self.message,
            self.fingerprint,
        )
    }

    pub(crate) fn fingerprint_text(&self) -> String {
        format!("{:016x}", self.fingerprint)
    }

    /// All that a baseline may hold for it.
    pub(crate) fn fingerprint_texts(&self) -> impl Iterator<Item = String> {
        let aliases = self
            .aliases
            .iter()
            .map(|alias| format!("{:016x}", alias.fingerprint));
        std::iter::once(self.fingerprint_text()).chain(aliases)
    }
}

impl Excerpt {
    /// Before the fault, the fault, and after it.
    pub fn parts(&self) -> [&str; 3] {
        let Self { text, fault } = self;
        [
            &text[..fault.start],
            &text[fault.clone()],
            &text[fault.end..],
        ]
    }
}

impl Fix {
    /// Where its edits start, if that is on another page than `fault`.
    pub fn place_apart_from(&self, fault: &Location) -> Option<&Location> {
        let first = self.edits.first().map(|edit| &edit.location);
        first.filter(|place| place.title != fault.title)
    }
}

impl Rule {
    pub fn has(&self, wanted: Trait) -> bool {
        self.traits.contains(&wanted)
    }

    /// Whether it is only a note, which `--audit` asks for.
    pub fn is_note(&self) -> bool {
        self.severity == Severity::Note
    }

    pub fn manual(&self) -> String {
        self.doc_comment
            .lines()
            .flat_map(|line| [line.strip_prefix(' ').unwrap_or(line), "\n"])
            .collect()
    }

    /// The manual for readers, with a heading over each block of examples.
    pub fn page(&self) -> String {
        let manual = self
            .manual()
            .replace("```wikitext reported", "Reported:\n\n```wikitext");
        manual.replace("```wikitext quiet", "Not reported:\n\n```wikitext")
    }

    pub fn summary(&self) -> String {
        let lines = self.doc_comment.lines().map(str::trim);
        let first_paragraph: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
        first_paragraph.join(" ")
    }
}

impl Category {
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::NonTransitiveComparison => "non-transitive-comparison",
            Self::ScientificReuse => "scientific-reuse",
            Self::NegativeZero => "negative-zero",
            Self::Pitfall => "pitfall",
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        })
    }
}

impl fmt::Display for Certainty {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(match self {
            Self::Possible => "possible",
            Self::Always => "always",
            Self::Observed => "observed",
        })
    }
}
