//! One finding, as the page shows it. All page text is printable here; the template escapes it.

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use crate::finding::{Finding, Fix, Location};
use crate::report::changes::{Token, compared};
use crate::report::summary::grouped;
use crate::report::{Seen, counted, other_pages, printable};
use crate::wiki::{Address, Site};

pub(super) struct Card<'a> {
    pub finding: &'a Finding,
    pub id: String,
    pub namespace: String,
    pub place: Place,
    /// Where the title does not tell which file to open.
    pub path: Option<String>,
    pub message: String,
    /// Before the fault, the fault, and after it.
    pub excerpt: [String; 3],
    pub seen: Option<Seen<String>>,
    pub help: Option<String>,
    pub fix: Option<Change>,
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
    pub edit_url: Option<String>,
}

pub(super) struct ShownOn {
    /// Such as "12 pages".
    pub count: String,
    pub pages: Vec<Link>,
    /// How many are not listed.
    pub rest: Option<String>,
}

pub(super) struct Change {
    pub is_safe: bool,
    /// Where the edit belongs, if not on the finding's page.
    pub elsewhere: Option<Place>,
    /// Stretches of source, each with whether it changes.
    pub before: Vec<(String, bool)>,
    pub after: Vec<(String, bool)>,
    /// The text to copy, percent-encoded, where the page shows pictures for some of it.
    pub exact: Option<String>,
    pub result: Option<String>,
}

impl<'a> Card<'a> {
    pub fn of(finding: &'a Finding, sites: &[Site], address: Option<&Address>) -> Self {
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
            id: format!("f-{}", finding.fingerprint_text()),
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
            fix: (finding.fix.as_ref()).map(|fix| Change::of(fix, location, address)),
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
            edit_url: address.map(|address| address.to_edit(&location.page)),
        }
    }
}

impl Change {
    fn of(fix: &Fix, fault: &Location, address: Option<&Address>) -> Self {
        let [before, after] = compared(&fix.before, &fix.after).map(|tokens| stretches(&tokens));
        let is_shown_exactly = printable_lines(&fix.after) == fix.after;
        Self {
            is_safe: fix.is_safe,
            elsewhere: (fix.place_apart_from(fault)).map(|place| Place::of(place, address)),
            before,
            after,
            exact: (!is_shown_exactly)
                .then(|| utf8_percent_encode(&fix.after, NON_ALPHANUMERIC).to_string()),
            result: fix.result.as_deref().map(printable),
        }
    }
}

fn stretches(tokens: &[Token]) -> Vec<(String, bool)> {
    let joined = |stretch: &[Token]| {
        let text: String = stretch.iter().map(|(text, _)| *text).collect();
        (printable_lines(&text), stretch[0].1)
    };
    let stretches = tokens.chunk_by(|one, next| one.1 == next.1);
    stretches.map(joined).collect()
}

fn printable_lines(text: &str) -> String {
    Vec::from_iter(text.split('\n').map(printable)).join("\n")
}
