//! How a language writes and reads numbers.

use std::borrow::Cow;

use super::Language;

const MINUS: &str = "\u{2212}";

impl Language {
    /// The decimal mark and the group separator that `formatnum` reads.
    pub fn separators(&self) -> (&'static str, &'static str) {
        match self.fact("separators") {
            [decimal, group] => (decimal, group),
            _ => (".", ","),
        }
    }

    /// What `formatnum` writes for `NAN`.
    pub fn not_a_number(&self) -> &'static str {
        self.fact("not-a-number").first().unwrap_or(&"NAN")
    }

    pub fn has_own_digits(&self) -> bool {
        self.fact("digits").get(1).is_some_and(|one| *one != "1")
    }

    /// Writes ASCII digits in the language's own.
    pub fn local_digits<'a>(&self, text: &'a str) -> Cow<'a, str> {
        if self.has_own_digits() {
            Cow::Owned(replace_digits(text, self.fact("digits")))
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
        if self.fact("written") == ["ungrouped"] {
            return Some(self.format_ungrouped(number));
        }
        let [decimal, group, last_size, other_size, digits @ ..] = self.fact("written") else {
            return None;
        };
        let (last_size, other_size): (usize, usize) =
            (last_size.parse().ok()?, other_size.parse().ok()?);
        let unsigned = number.strip_prefix('-').unwrap_or(number);
        let least: usize = self.fact("least-grouped").first()?.parse().ok()?;
        let is_short = least > 0
            && unsigned.bytes().take_while(u8::is_ascii_digit).count() < least + last_size;
        if is_short || number == "-0" {
            return Some(self.format_ungrouped(&number.replace('.', self.separators().0)));
        }
        let value: f64 = number
            .trim()
            .parse()
            .ok()
            .filter(|value: &f64| value.is_finite())?;
        let plain = as_written(unsigned, value.abs())?;
        let (whole, fraction) = plain
            .split_once('.')
            .map_or((&*plain, None), |(whole, rest)| (whole, Some(rest)));
        let mut formatted = String::from(if value.is_sign_negative() { MINUS } else { "" });
        for (index, digit) in whole.char_indices() {
            formatted.push(digit);
            let left = whole.len() - index - 1;
            if left >= last_size && (left - last_size).is_multiple_of(other_size) {
                formatted.push_str(group);
            }
        }
        formatted.extend(
            fraction
                .into_iter()
                .flat_map(|fraction| [*decimal, fraction]),
        );
        Some(replace_digits(&formatted, digits))
    }

    /// `formatnum` with `R`.
    pub fn unformat_number(&self, text: &str) -> String {
        if text == self.not_a_number() {
            return "NAN".into();
        }
        let mut text = text.replace(MINUS, "-");
        if let Some(sign @ ("" | "-")) = text.strip_suffix('∞') {
            return format!("{sign}INF");
        }
        if self.has_own_digits() {
            for (value, digit) in self.fact("digits").iter().enumerate() {
                text = text.replace(digit, &value.to_string());
            }
        }
        let (decimal, group) = self.separators();
        if !group.is_empty() && group != decimal {
            text = text.replace(group, "");
        }
        if decimal != "." && !decimal.is_empty() {
            text = text.replace(decimal, ".");
        }
        text.replace(',', "")
    }

    /// Which form of `plural` a count takes. None where that is not known exactly.
    pub fn plural_form(&self, count: f64) -> Option<usize> {
        let [small, thousands, fractions] = self.fact("plural") else {
            return None;
        };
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

    fn language(code: &str) -> &'static Language {
        Language::find(code).unwrap()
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
        let forms =
            |code, counts: [f64; 4]| counts.map(|count| language(code).plural_form(count).unwrap());
        assert_eq!(forms("en", [0.0, 1.0, 1.5, 2000.0]), [1, 0, 1, 1]);
        assert_eq!(forms("ru", [1.0, 11.0, 322.0, 1021.0]), [0, 2, 1, 0]);
    }
}
