//! One finding, as the page shows it. All page text is printable here; the template escapes it.

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use crate::finding::{Finding, Fix, Location};
use crate::report::changes::{self, Changes, Token, text_of};
use crate::report::summary::grouped;
use crate::report::worklist::Task;
use crate::report::{Seen, counted, other_pages, printable, window};
use crate::wiki::{Address, Site};

const LONGEST_QUOTE: usize = 28;

pub(super) struct Card<'a> {
    pub finding: &'a Finding,
    pub id: String,
    /// The ids that earlier reports may have had for it, with spaces between.
    pub former_ids: String,
    /// The id of the note that it is folded under.
    pub folded_under: Option<String>,
    /// Such as "3 more notes like this".
    pub alike: Option<String>,
    /// The start of the faulty text, which tells the findings of one line apart.
    pub quote: String,
    pub namespace: String,
    pub place: Place,
    /// Where the title does not tell which file to open.
    pub path: Option<String>,
    pub message: String,
    /// Before the fault, the fault, and after it.
    pub excerpt: [String; 3],
    pub seen: Option<Seen<String>>,
    pub help: Option<String>,
    pub fix: Option<Suggestion>,
    pub trace: Vec<Place>,
    pub shown_on: Option<ShownOn>,
}

pub(super) struct Link {
    pub name: String,
    pub url: Option<String>,
}

pub(super) struct Place {
    pub page: Link,
    pub line: u32,
    pub column: u32,
    pub edit_url: Option<String>,
}

pub(super) struct ShownOn {
    /// Such as "12 pages".
    pub count: String,
    pub pages: Vec<Link>,
    /// How many are not listed.
    pub rest: Option<String>,
}

pub(super) struct Suggestion {
    pub is_safe: bool,
    /// Where the edit belongs, if not on the finding's page.
    pub elsewhere: Option<Place>,
    pub changes: Vec<Change>,
    pub rest: Option<String>,
    pub result: Option<String>,
}

pub(super) struct Change {
    pub line: Option<usize>,
    /// Stretches of source, each with whether it changes.
    pub before: Vec<(String, bool)>,
    pub after: Vec<(String, bool)>,
    /// The text to copy, percent-encoded, where the page does not show all of it as it is.
    pub exact: Option<String>,
}

impl<'a> Card<'a> {
    /// Those of a finding, and of the notes that are folded under it.
    pub fn all_of(task: &Task<'a>, sites: &[Site], address: Option<&Address>) -> Vec<Self> {
        let count = task.alike.len() as u64;
        let first = Self {
            alike: (count > 0).then(|| counted(count, "more note") + " like this"),
            ..Self::of(task.finding, sites, address)
        };
        let folded = task.alike.iter().map(|note| Self {
            folded_under: Some(id_of(task.finding)),
            ..Self::of(note, sites, address)
        });
        [first].into_iter().chain(folded).collect()
    }

    fn of(finding: &'a Finding, sites: &[Site], address: Option<&Address>) -> Self {
        let location = &finding.location;
        let number = location.title.namespace;
        let namespace = match sites[finding.wiki].namespace_name(number) {
            Some("") => "(Main)".into(),
            Some(name) => printable(name),
            None => format!("Namespace {number}"),
        };
        let shown_on = other_pages(finding).map(|(pages, rest)| ShownOn {
            count: counted(finding.affected_count, "page"),
            pages: pages.iter().map(|name| Link::to(name, address)).collect(),
            rest: (rest > 0).then(|| grouped(rest)),
        });
        let place = |location| Place::of(location, address);
        Self {
            finding,
            id: id_of(finding),
            former_ids: Vec::from_iter(ids_of(finding).skip(1)).join(" "),
            folded_under: None,
            alike: None,
            quote: window(
                ["", &printable(&finding.quote), ""].map(String::from),
                LONGEST_QUOTE,
            )
            .concat(),
            namespace,
            place: place(location),
            path: (!location.in_export || sites.len() > 1).then(|| printable(&location.path)),
            message: printable(&finding.message),
            excerpt: finding.excerpt.parts().map(printable),
            seen: Seen::of(finding).map(|seen| Seen {
                label: seen.label,
                witness: seen.witness.map(printable),
                result: seen.result.map(printable),
            }),
            help: finding.help().map(printable),
            fix: (finding.fix.as_ref()).map(|fix| Suggestion::of(fix, location, address)),
            trace: finding.trace.iter().map(place).collect(),
            shown_on,
        }
    }
}

impl Link {
    fn to(name: &str, address: Option<&Address>) -> Self {
        Self {
            name: printable(name),
            url: address.map(|address| address.to_view(name)),
        }
    }
}

impl Place {
    fn of(location: &Location, address: Option<&Address>) -> Self {
        Self {
            page: Link::to(&location.page, address),
            line: location.in_page.start.line,
            column: location.in_page.start.column,
            edit_url: address.map(|address| address.to_edit(&location.page)),
        }
    }
}

impl Suggestion {
    fn of(fix: &Fix, fault: &Location, address: Option<&Address>) -> Self {
        let Changes { shown, rest } = Changes::of(fix);
        Self {
            is_safe: fix.is_safe,
            elsewhere: (fix.place_apart_from(fault)).map(|place| Place::of(place, address)),
            changes: shown.iter().map(Change::of).collect(),
            rest,
            result: fix.result.as_deref().map(printable),
        }
    }
}

impl Change {
    fn of(change: &changes::Change) -> Self {
        let is_shown_exactly = printable_lines(&text_of(&change.after)) == change.replacement;
        let encoded = || utf8_percent_encode(&change.replacement, NON_ALPHANUMERIC).to_string();
        Self {
            line: change.line,
            before: stretches(&change.before),
            after: stretches(&change.after),
            exact: (!is_shown_exactly).then(encoded),
        }
    }
}

fn ids_of(finding: &Finding) -> impl Iterator<Item = String> {
    finding.fingerprint_texts().map(|text| format!("f-{text}"))
}

fn id_of(finding: &Finding) -> String {
    ids_of(finding).next().unwrap_or_default()
}

fn stretches(tokens: &[Token]) -> Vec<(String, bool)> {
    let joined = |stretch: &[Token]| (printable_lines(&text_of(stretch)), stretch[0].1);
    let stretches = tokens.chunk_by(|one, next| one.1 == next.1);
    stretches.map(joined).collect()
}

fn printable_lines(text: &str) -> String {
    Vec::from_iter(text.split('\n').map(printable)).join("\n")
}
