//! The NumberFormat extension.

use crate::expand::expander::{Attempt, Expander, Extension, functions, nth};
use crate::expand::{CallSite, Printer, Reader, Reason, Text, Trouble};
use crate::expr::{leading_integer, numeric_value};

pub(super) static EXTENSION: Extension = Extension {
    functions: &[FUNCTIONS],
    tags: &[],
};

functions! {
    NUMBER_FORMAT {
        names: Hooks["number_format"],
        arguments: [Shown, Setting, Setting, Setting, Setting],
        further: Unused,
        prints: Text,
        effects: [FORMATS],
        run: |expander, call| expander.number_format(call.site, call.first_text()),
    }
}

const MAX_DECIMALS: usize = 30;

impl<'a> Expander<'a> {
    fn number_format(&mut self, call_site: CallSite<'a>, input: Text<'a>) -> Attempt<'a> {
        let mut setting = |number, default| match nth(call_site, number) {
            Some(_) => self.nth_text(call_site, number),
            None => Ok(default),
        };
        let (decimals, point, group, read_point) = (
            setting(1, "0")?,
            setting(2, ".")?,
            setting(3, ",")?,
            setting(4, "")?,
        );
        let spaced = |mark: &'a str| if mark == "_" { " " } else { mark };
        let text = match (self.known(input)?, spaced(read_point)) {
            ("", _) => {
                self.repeat(input);
                return Ok(());
            }
            (text, "") => text.to_owned(),
            (text, mark) => text.replace(mark, "."),
        };
        let decimals = match (decimals, text.rfind('.')) {
            ("_", Some(point @ 1..)) => text.len() - point - 1,
            _ => leading_integer(decimals)
                .try_into()
                .map_err(|_| Reason::Unsupported)?,
        };
        // A capital E goes too, and with it the meaning of an exponent.
        let digits: String = text
            .chars()
            .filter(|next| matches!(next, '0'..='9' | '.' | '-' | 'e'))
            .collect();
        let Some(value) = numeric_value(&digits).filter(|_| call_site.call.arguments.len() <= 4)
        else {
            self.print_failure(call_site, Trouble::Other, input);
            return Ok(());
        };
        let is_computed_here = value.is_finite()
            && decimals <= MAX_DECIMALS
            && !matches!((group, point.contains(['t', 'n'])), ("t" | "n", true));
        if !is_computed_here {
            return Err(Reason::Unsupported.into());
        }
        let group = match spaced(group) {
            "t" => "&thinsp;",
            "n" => "&nbsp;",
            other => other,
        };
        let rounded = self.options.php.round(value.as_float(), decimals as i64);
        let written = &*self
            .arena
            .alloc_str(&write(rounded, decimals, spaced(point), group));
        self.note_read(call_site, input, Reader::NumberFormat(written));
        self.print(call_site, Printer::FormatNum, written, input);
        Ok(())
    }
}

fn write(value: f64, decimals: usize, point: &str, group: &str) -> String {
    let plain = format!("{:.decimals$}", value.abs());
    let (whole, fraction) = plain.split_once('.').unwrap_or((&plain, ""));
    let mut written = String::from(if value < 0.0 { "-" } else { "" });
    for (index, digit) in whole.char_indices() {
        if index > 0 && (whole.len() - index).is_multiple_of(3) {
            written += group;
        }
        written.push(digit);
    }
    if decimals > 0 {
        written.extend([point, fraction]);
    }
    written
}
