//! How a language writes and reads numbers.

use std::borrow::Cow;

const MINUS: &str = "\u{2212}";

/// A language's facts about numbers, worked out once.
pub(crate) struct Numerals {
    /// The decimal mark that `formatnum` reads.
    pub decimal_mark: &'static str,
    /// The group separator that `formatnum` reads.
    pub separator: &'static str,
    /// What `formatnum` writes for `NAN`.
    pub not_a_number: &'static str,
    /// The language's own, which are read even where they are not written. Empty if it has none.
    own_digits: Vec<&'static str>,
    is_translated: bool,
    style: Style,
    /// The forms of 0 to 199, of round thousands, and of fractions.
    plural: [&'static str; 3],
    /// Whether `1.0` takes the form of `1`.
    has_one_plural_for_floats: bool,
}

/// How `formatnum` writes. ICU has a say in that, so the marks need not be those that it reads.
enum Style {
    Grouped(Grouping),
    Ungrouped,
    Irregular,
}

struct Grouping {
    decimal_mark: &'static str,
    separator: &'static str,
    last_size: usize,
    other_size: usize,
    /// A number with fewer whole digits is not grouped.
    least_digits: usize,
    /// Empty for the Western ones.
    digits: Vec<&'static str>,
}

impl Grouping {
    fn read(written: &[&'static str], least_grouped: &[&str]) -> Option<Self> {
        let [decimal_mark, separator, last_size, other_size, digits @ ..] = written else {
            return None;
        };
        let last_size = last_size.parse().ok()?;
        let least: usize = least_grouped.first()?.parse().ok()?;
        Some(Self {
            decimal_mark,
            separator,
            last_size,
            other_size: other_size.parse().ok()?,
            least_digits: if least > 0 { least + last_size } else { 0 },
            digits: unless_western(digits),
        })
    }
}

fn unless_western(digits: &[&'static str]) -> Vec<&'static str> {
    match digits {
        [_, "1", ..] => Vec::new(),
        _ => digits.to_vec(),
    }
}

/// Whether a float holds all of its digits, so that they come out as they went in.
fn is_short_decimal(text: &str) -> bool {
    text.len() <= 15
        && text
            .bytes()
            .all(|byte| byte.is_ascii_digit() || byte == b'.')
}

impl Numerals {
    /// `fact` gives the values of a key in the language's data.
    pub(super) fn new<'l>(fact: impl Fn(&str) -> &'l [&'static str], is_translated: bool) -> Self {
        let [decimal_mark, separator] = fact("separators").try_into().unwrap_or([".", ","]);
        let style = match fact(if is_translated {
            "written"
        } else {
            "written-western"
        }) {
            ["ungrouped"] => Style::Ungrouped,
            written => Grouping::read(written, fact("least-grouped"))
                .map_or(Style::Irregular, Style::Grouped),
        };
        Self {
            decimal_mark,
            separator,
            not_a_number: fact("not-a-number").first().unwrap_or(&"NAN"),
            own_digits: unless_western(fact("digits")),
            is_translated,
            style,
            plural: fact("plural").try_into().unwrap_or_default(),
            has_one_plural_for_floats: fact("plural-of-floats") == ["same"],
        }
    }

    pub fn prints_own_digits(&self) -> bool {
        self.is_translated && !self.own_digits.is_empty()
    }

    /// Writes ASCII digits as the wiki prints them.
    pub fn local_digits<'a>(&self, text: &'a str) -> Cow<'a, str> {
        if self.prints_own_digits() {
            Cow::Owned(replace_digits(text, &self.own_digits))
        } else {
            Cow::Borrowed(text)
        }
    }

    /// `formatnum` with `NOSEP`, for one number.
    pub fn format_ungrouped(&self, number: &str) -> String {
        self.local_digits(number).replace('-', MINUS)
    }

    /// `formatnum`, for text that PHP takes as one number. None where the result is not known
    /// exactly.
    pub fn format_number(&self, number: &str) -> Option<String> {
        let style = match &self.style {
            Style::Grouped(grouping) => grouping,
            Style::Ungrouped => return Some(self.format_ungrouped(number)),
            Style::Irregular => return None,
        };
        let unsigned = number.strip_prefix('-').unwrap_or(number);
        let is_short = unsigned.bytes().take_while(u8::is_ascii_digit).count() < style.least_digits;
        if is_short && number.bytes().all(|byte| byte.is_ascii_digit()) {
            return Some(self.local_digits(number).into_owned());
        }
        if is_short || number == "-0" {
            return Some(self.format_ungrouped(&number.replace('.', self.decimal_mark)));
        }
        let (is_negative, plain) = if is_short_decimal(unsigned) {
            (unsigned.len() < number.len(), Cow::Borrowed(unsigned))
        } else {
            let value = number
                .trim()
                .parse()
                .ok()
                .filter(|value: &f64| value.is_finite())?;
            (
                value.is_sign_negative(),
                as_written(unsigned, value.abs())?.into(),
            )
        };
        let point = plain.bytes().position(|byte| byte == b'.');
        let (whole, fraction) = plain.split_at(point.unwrap_or(plain.len()));
        let mut formatted = String::with_capacity(2 * plain.len() + MINUS.len());
        formatted.push_str(if is_negative { MINUS } else { "" });
        for (index, digit) in whole.bytes().enumerate() {
            formatted.push(digit.into());
            let left = whole.len() - index - 1;
            if left >= style.last_size && (left - style.last_size).is_multiple_of(style.other_size)
            {
                formatted.push_str(style.separator);
            }
        }
        if let Some(digits) = fraction.strip_prefix('.') {
            formatted.push_str(style.decimal_mark);
            formatted.push_str(digits);
        }
        Some(if style.digits.is_empty() {
            formatted
        } else {
            replace_digits(&formatted, &style.digits)
        })
    }

    /// `formatnum` with `R`.
    pub fn unformat_number(&self, text: &str) -> String {
        if text == self.not_a_number {
            return "NAN".into();
        }
        let mut text = text.replace(MINUS, "-");
        if let Some(sign @ ("" | "-")) = text.strip_suffix('∞') {
            return format!("{sign}INF");
        }
        for (value, digit) in self.own_digits.iter().enumerate() {
            text = text.replace(digit, &value.to_string());
        }
        let (decimal, group) = (self.decimal_mark, self.separator);
        if !group.is_empty() && group != decimal {
            text = text.replace(group, "");
        }
        if decimal != "." && !decimal.is_empty() {
            text = text.replace(decimal, ".");
        }
        text.replace(',', "")
    }

    /// Which form of `plural` a count takes. None where that is not known exactly. PHP makes a
    /// float of any count that is not written in plain digits.
    pub fn plural_form(&self, count: f64, is_float: bool) -> Option<usize> {
        let [small, thousands, fractions] = self.plural;
        let size = count.abs();
        let form = match size {
            _ if !(0.0..1e14).contains(&count) => return None,
            // The rules read the count as PHP prints it, which is with an exponent or without the
            // fraction for these.
            _ if size.fract() != 0.0
                && (size < 1e-4 || (size - size.round()).abs() < size * 1e-13) =>
            {
                return None;
            }
            _ if size.fract() != 0.0 => fractions,
            _ if is_float && !self.has_one_plural_for_floats => return None,
            ..200.0 => small.get(size as usize..)?,
            _ if size % 1000.0 == 0.0 => thousands,
            _ => small.get(100 + (size % 100.0) as usize..)?,
        };
        form.get(..1)?.parse().ok()
    }
}

/// The digits that ICU prints: as many as were typed for a plain number, and up to three decimals
/// for any other.
fn as_written(typed: &str, size: f64) -> Option<String> {
    let shortest = size.to_string();
    let (whole, fraction) = shortest.split_once('.').unwrap_or((&shortest, ""));
    if typed
        .bytes()
        .all(|byte| byte.is_ascii_digit() || byte == b'.')
    {
        let (typed_whole, typed_fraction) = typed.split_once('.').unwrap_or((typed, ""));
        let whole = whole.trim_start_matches('0');
        let point = if typed.contains('.') { "." } else { "" };
        let (width, places) = (typed_whole.len(), typed_fraction.len());
        return (typed.len() < 100 && fraction.len() <= places)
            .then(|| format!("{whole:0>width$}{point}{fraction:0<places$}"));
    }
    if fraction.len() <= 3 {
        return Some(shortest);
    }
    // A tie is settled on the decimal digits there, and on the binary value here.
    (fraction.len() != 4 || !fraction.ends_with('5')).then(|| {
        format!("{size:.3}")
            .trim_end_matches('0')
            .trim_end_matches('.')
            .to_owned()
    })
}

fn replace_digits(text: &str, digits: &[&str]) -> String {
    let mut replaced = String::with_capacity(text.len());
    for character in text.chars() {
        match character
            .to_digit(10)
            .and_then(|value| digits.get(value as usize))
        {
            Some(digit) => replaced.push_str(digit),
            None => replaced.push(character),
        }
    }
    replaced
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::wiki::Language;

    fn language(code: &str) -> &'static Numerals {
        Language::find(code).unwrap().numerals(true)
    }

    #[test]
    fn numbers_are_written() {
        for (code, number, written) in [
            ("en", "-1234567.50", "−1,234,567.50"),
            ("en", "007", "007"),
            ("en", ".5", ".5"),
            ("en", "1.1E-5", "0"),
            ("en", "1.0E+14", "100,000,000,000,000"),
            ("de", "1234.5", "1.234,5"),
            ("pl", "1234.5", "1234,5"),
            ("pl", "12345", "12\u{A0}345"),
            ("bn", "1234567", "১২,৩৪,৫৬৭"),
        ] {
            assert_eq!(
                language(code).format_number(number).as_deref(),
                Some(written),
                "{code} {number}"
            );
        }
    }

    #[test]
    fn numbers_are_read() {
        assert_eq!(language("en").unformat_number("−1,234.5"), "-1234.5");
        assert_eq!(language("de").unformat_number("1.234,5"), "1234.5");
        assert_eq!(language("bn").unformat_number("১,২৩৪"), "1234");
    }

    #[test]
    fn plural_forms() {
        let forms = |code, counts: [f64; 4]| {
            counts.map(|count| language(code).plural_form(count, false).unwrap())
        };
        assert_eq!(forms("en", [0.0, 1.0, 1.5, 2000.0]), [1, 0, 1, 1]);
        assert_eq!(forms("ru", [1.0, 11.0, 322.0, 1021.0]), [0, 2, 1, 0]);
    }

    #[test]
    fn a_wiki_with_western_digits_still_reads_its_own() {
        let hindi = Language::find("hi").unwrap().numerals(false);
        assert_eq!(hindi.format_number("1234567.5").unwrap(), "12,34,567.5");
        assert_eq!(hindi.unformat_number("१,२३४"), "1234");
    }
}
