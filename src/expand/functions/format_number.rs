//! `formatnum`.

use std::sync::LazyLock;

use regex::Regex;

use super::markers::outside_markers;
use crate::expand::expander::Expander;
use crate::expand::{CallSite, Obstacle, Printer, Reader, Reason, Text};
use crate::expr;
use crate::wiki::Language;

impl<'a> Expander<'a> {
    pub(super) fn format_number(
        &mut self,
        call_site: CallSite<'a>,
        input: Text<'a>,
    ) -> Result<(), Obstacle<'a>> {
        let (language, vocabulary) = (self.library.language(), &self.library.vocabulary);
        let flag = self.nth_text(call_site, 1)?;
        let text = self.known(input)?;
        if vocabulary.is("rawsuffix", flag) {
            let read = outside_markers(text, |part| Some(language.unformat_number(part)))
                .ok_or(Reason::Unsupported)?;
            self.rewrite(call_site, Printer::Respelling, input, text, &read);
            return Ok(());
        }
        let is_grouped = !vocabulary.is("nocommafysuffix", flag);
        if is_grouped {
            self.note_read(call_site, input, Reader::FormatNum);
        }
        let written = outside_markers(text, |part| write(part, is_grouped, language))
            .ok_or(Reason::Unsupported)?;
        self.rewrite(call_site, Printer::FormatNum, input, text, &written);
        Ok(())
    }
}

/// In text that is not one number, each number is written by itself.
fn write(text: &str, is_grouped: bool, language: &Language) -> Option<String> {
    static NUMBER: LazyLock<Option<Regex>> =
        LazyLock::new(|| Regex::new(r"-?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?").ok());
    let one = |number| {
        if is_grouped {
            language.format_number(number)
        } else {
            Some(language.format_ungrouped(number))
        }
    };
    match text {
        "INF" => return Some("∞".into()),
        "-INF" => return Some("\u{2212}∞".into()),
        "NAN" => return Some(language.not_a_number().into()),
        _ if expr::numeric_value(text).is_some() => return one(text),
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
