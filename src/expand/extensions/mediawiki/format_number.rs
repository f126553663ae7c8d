//! `formatnum`.

use std::sync::LazyLock;

use regex::Regex;

use crate::expand::expander::{Expander, functions};
use crate::expand::extensions::shared::outside_markers;
use crate::expand::{CallSite, Obstacle, Printer, Reader, Reason, Text};
use crate::expr::{self, MediaWikiVersion};
use crate::wiki::Numerals;

functions! {
    pub(crate) FORMAT_NUM {
        names: Functions["formatnum"],
        arguments: [Shown, Setting, Setting],
        further: Unused,
        prints: Text,
        effects: [FORMATS],
        run: |expander, call| expander.format_number(call.site, call.first_text()),
    }
}

#[derive(Clone, Copy)]
struct Flags {
    /// `R`
    reads: bool,
    /// No `NOSEP`
    is_grouped: bool,
    /// `LOSSLESS`: what would not read back as it was stays as it is.
    is_lossless: bool,
}

impl Flags {
    fn apply(self, text: &str, numerals: &Numerals) -> Option<String> {
        outside_markers(text, |part| {
            if self.reads {
                return Some(numerals.unformat_number(part));
            }
            let written = write(part, self.is_grouped, numerals)?;
            let is_refused = self.is_lossless && numerals.unformat_number(&written) != part;
            Some(if is_refused { part.into() } else { written })
        })
    }
}

impl<'a> Expander<'a> {
    fn format_number(
        &mut self,
        call_site: CallSite<'a>,
        input: Text<'a>,
    ) -> Result<(), Obstacle<'a>> {
        let (flags, other_reading) = self.number_flags(call_site)?;
        let text = self.known(input)?;
        let numerals = self.library.site().numerals().ok_or(Reason::Unsupported)?;
        let result = flags.apply(text, numerals);
        if other_reading.is_some_and(|other| other.apply(text, numerals) != result) {
            return Err(Reason::Unsupported.into());
        }
        let is_kept = flags.is_lossless && result.as_deref() == Some(text);
        if flags.is_grouped && !flags.reads && !is_kept {
            self.note_read(call_site, input, Reader::FormatNum);
        }
        let printer = if flags.reads {
            Printer::Respelling
        } else {
            Printer::FormatNum
        };
        self.rewrite(
            call_site,
            printer,
            input,
            text,
            &result.ok_or(Reason::Unsupported)?,
        );
        Ok(())
    }

    /// Also returns what a later release makes of the flags, where the wiki may well run one.
    fn number_flags(
        &mut self,
        call_site: CallSite<'a>,
    ) -> Result<(Flags, Option<Flags>), Obstacle<'a>> {
        let (site, vocabulary) = (self.library.site(), &self.library.vocabulary);
        let first = self.nth_text(call_site, 1)?;
        let of = |given: &[&str]| {
            let has = |word| {
                given
                    .iter()
                    .any(|flag| !flag.is_empty() && vocabulary.is(word, flag))
            };
            Flags {
                reads: has("rawsuffix"),
                is_grouped: !has("nocommafysuffix"),
                is_lossless: has("lossless"),
            }
        };
        // The second flag came with LOSSLESS.
        if site.mediawiki() >= MediaWikiVersion::V1_45
            || site.facts.magic_words.contains_key("lossless")
        {
            return Ok((of(&[first, self.nth_text(call_site, 2)?]), None));
        }
        let flags = Flags {
            is_lossless: false,
            ..of(&[first])
        };
        if site
            .facts
            .mediawiki
            .is_some_and(|release| release <= MediaWikiVersion::V1_43)
        {
            return Ok((flags, None));
        }
        let later = of(&[first, self.nth_text(call_site, 2).unwrap_or_default()]);
        Ok((flags, later.is_lossless.then_some(later)))
    }
}

/// In text that is not one number, each number is written by itself.
fn write(text: &str, is_grouped: bool, numerals: &Numerals) -> Option<String> {
    static NUMBER: LazyLock<Option<Regex>> =
        LazyLock::new(|| Regex::new(r"-?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?").ok());
    let one = |number| {
        if is_grouped {
            numerals.format_number(number)
        } else {
            Some(numerals.format_ungrouped(number))
        }
    };
    match text {
        "INF" => return Some("∞".into()),
        "-INF" => return Some("\u{2212}∞".into()),
        "NAN" => return Some(numerals.not_a_number.into()),
        _ if expr::is_numeric(text) => return one(text),
        _ => {}
    }
    let (mut written, mut end) = (String::new(), 0);
    for number in NUMBER.as_ref()?.find_iter(text) {
        written += &text[end..number.start()];
        written += &one(number.as_str())?;
        end = number.end();
    }
    Some(written + &text[end..])
}
