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
use super::worklist::by_urgency;
use crate::wiki::Address;

const STYLE: &str = include_str!("style.css");
const SCRIPT: &str = include_str!("script.js");

/// A browser lays out only the batches that are in sight, which keeps a long report quick.
const BATCH: usize = 25;

#[derive(Template)]
#[template(path = "page.html", config = "src/report/html/askama.toml")]
struct Page<'a> {
    overview: Overview,
    cards: Vec<Card<'a>>,
    style: String,
    script: String,
}

pub(super) fn write(contents: &Contents, out: &mut dyn Write) -> io::Result<()> {
    let addresses = Vec::from_iter(contents.sites.iter().map(|site| Address::of(&site.facts)));
    let cards: Vec<_> = by_urgency(contents.findings)
        .into_iter()
        .map(|finding| Card::of(finding, contents.sites, addresses[finding.wiki].as_ref()))
        .collect();
    // A browser hashes the text with LF line ends, whatever the checkout has.
    let [style, script] = [STYLE, SCRIPT].map(|text| text.replace('\r', ""));
    let page = Page {
        overview: Overview::of(contents, &cards),
        cards,
        style,
        script,
    };
    page.write_into(out)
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
