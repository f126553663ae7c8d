//! One page for editors, which needs no other file.

mod card;
mod overview;

use std::io::{self, Write};

use askama::Template;
use base64::prelude::{BASE64_STANDARD, Engine};
use sha2::{Digest, Sha256};

use self::card::Card;
use self::overview::Overview;
use super::Contents;
use super::worklist::{Task, by_urgency, tasks};
use crate::finding::Finding;
use crate::wiki::Address;

const STYLE: &str = include_str!("style.css");
const SCRIPT: &str = concat!(
    include_str!("marks.js"),
    include_str!("place.js"),
    include_str!("script.js")
);

/// A browser lays out only the batches that are in sight, which keeps a long report quick.
const BATCH: usize = 25;

#[derive(Template)]
#[template(path = "page.html", config = "src/report/html/askama.toml")]
struct Page<'a> {
    overview: Overview,
    cards: Vec<Card<'a>>,
    marks_key: i32,
    style: String,
    script: String,
}

pub(super) fn write<'a>(contents: &Contents<'a>, out: &mut dyn Write) -> io::Result<()> {
    let addresses = Vec::from_iter(contents.sites.iter().map(|site| Address::of(&site.facts)));
    let findings = by_urgency(contents.findings);
    let marks_key = marks_key(&findings);
    let cards_of =
        |task: &Task<'a>| Card::all_of(task, contents.sites, addresses[task.finding.wiki].as_ref());
    let cards = Vec::from_iter(tasks(findings, false).iter().flat_map(cards_of));
    // A browser hashes the text with LF line ends, whatever the checkout has.
    let [style, script] = [STYLE, SCRIPT].map(|text| text.replace('\r', ""));
    let page = Page {
        overview: Overview::of(contents, &cards),
        cards,
        marks_key,
        style,
        script,
    };
    page.write_into(out)
}

/// Stands for one set of findings. Browsers keep Done marks under it, so it must never change.
fn marks_key(findings: &[&Finding]) -> i32 {
    let add = |sum: i32, finding: &&Finding| {
        sum.wrapping_mul(31)
            .wrapping_add(finding.fingerprint as i32)
    };
    findings.iter().fold(0, add)
}

impl Page<'_> {
    /// Lets the browser run the page's own style and script, and load nothing.
    fn security_policy(&self) -> String {
        let [style, script] =
            [&self.style, &self.script].map(|text| BASE64_STANDARD.encode(Sha256::digest(text)));
        format!(
            "default-src 'none'; img-src data:; base-uri 'none'; form-action 'none'; \
             style-src 'sha256-{style}'; script-src 'sha256-{script}'"
        )
    }
}
