//! The format codes of `#time`.

use std::borrow::Cow;
use std::fmt::Write;

use jiff::civil::DateTime;

use super::Shown;
use crate::wiki::Language;

/// None for Hebrew numerals, and for the calendars that differ from the Gregorian in more than the
/// year's number. Also where the format needs the `language`, and that is not known.
pub(crate) fn write(
    format: &str,
    shown: &Shown,
    language: Option<&Language>,
    translates_numerals: bool,
) -> Option<String> {
    let time = shown.time;
    let mut written = String::new();
    let mut codes = format.chars();
    let (mut is_raw, mut next_is_raw, mut next_is_roman) = (false, false, false);
    let month = |names| {
        language?
            .fact(names)
            .get(time.month() as usize - 1)
            .copied()
    };
    let weekday = |names| {
        language?
            .fact(names)
            .get(time.weekday().to_sunday_zero_offset() as usize)
            .copied()
    };
    while let Some(mut code) = codes.next() {
        // MediaWiki can throw an exception for this.
        if code == 'o' && time.year() < 1000 {
            return None;
        }
        let mut number = number(code, shown);
        if code == 'x' && !codes.as_str().is_empty() {
            match codes.next()? {
                'n' => next_is_raw = true,
                'N' => is_raw = !is_raw,
                'r' => next_is_roman = true,
                'g' => written += month("months-genitive")?,
                calendar @ ('k' | 'o') if codes.next()? == 'Y' => {
                    number = Some((other_year(calendar, time), 1))
                }
                'h' | 'i' | 'j' | 'k' | 'm' | 'o' | 't' => return None,
                other => written.push(other),
            }
            if number.is_none() {
                continue;
            }
        }
        if let Some((number, width)) = number {
            let mut buffer = itoa::Buffer::new();
            let digits = match buffer.format(number) {
                digits if digits.len() >= width => Cow::Borrowed(digits),
                _ => Cow::Owned(format!("{number:0width$}")),
            };
            if std::mem::take(&mut next_is_raw) || is_raw {
                written += &digits;
            } else if std::mem::take(&mut next_is_roman) {
                written += &roman(number);
            } else if number < 0 || !translates_numerals {
                written += &digits;
            } else {
                written += &language?.numerals(true).local_digits(&digits);
            }
            continue;
        }
        match code {
            'F' => written += month("months")?,
            'M' => written += month("months-short")?,
            'l' => written += weekday("weekdays")?,
            'D' => written += weekday("weekdays-short")?,
            'a' => written += if time.hour() < 12 { "am" } else { "pm" },
            'A' => written += if time.hour() < 12 { "AM" } else { "PM" },
            'e' => written += shown.zone.iana_name()?,
            'T' => written += shown.abbreviation.as_deref().unwrap_or("UTC"),
            'O' => written += &shown.offset(""),
            'P' => written += &shown.offset(":"),
            'c' => write!(
                written,
                "{}{}",
                time.strftime("%Y-%m-%dT%H:%M:%S"),
                shown.offset(":")
            )
            .ok()?,
            'r' => write!(
                written,
                "{} {}",
                time.strftime("%a, %d %b %Y %H:%M:%S"),
                shown.offset("")
            )
            .ok()?,
            '"' if codes.as_str().contains('"') => {
                written.extend(codes.by_ref().take_while(|next| *next != '"'))
            }
            _ => {
                if code == '\\' {
                    code = codes.next().unwrap_or(code);
                }
                written.push(code);
            }
        }
    }
    Some(written)
}

/// The Thai year for `k`, and the Minguo year for `o`.
fn other_year(calendar: char, time: DateTime) -> i64 {
    // Until 1941 the Thai year began in April.
    let is_before_new_year = (1912..=1940).contains(&time.year()) && time.month() < 4;
    i64::from(time.year())
        + if calendar == 'k' {
            543 - i64::from(is_before_new_year)
        } else {
            -1911
        }
}

fn roman(number: i64) -> String {
    if !(1..=10_000).contains(&number) {
        return number.to_string();
    }
    let mut numeral = "M".repeat(number as usize / 1000);
    for (place, letters) in [
        (100, ['C', 'D', 'M']),
        (10, ['X', 'L', 'C']),
        (1, ['I', 'V', 'X']),
    ] {
        let shape = ["", "0", "00", "000", "01", "1", "10", "100", "1000", "02"]
            [(number / place % 10) as usize];
        numeral.extend(
            shape
                .bytes()
                .map(|letter| letters[usize::from(letter - b'0')]),
        );
    }
    numeral
}

/// The number that a code prints, and the width that zeros fill it to.
fn number(code: char, shown: &Shown) -> Option<(i64, usize)> {
    let (time, seconds_ahead) = (shown.time, i64::from(shown.seconds_ahead));
    let clock_hour = (time.hour() + 11) % 12 + 1;
    let (number, width): (i16, _) = match code {
        'U' => {
            let since_1970 = time.duration_since(DateTime::constant(1970, 1, 1, 0, 0, 0, 0));
            return Some((since_1970.as_secs() - seconds_ahead, 1));
        }
        'Z' => return Some((seconds_ahead, 1)),
        'Y' => (time.year(), 4),
        'y' => (time.year() % 100, 2),
        'o' => (time.iso_week_date().year(), 1),
        'L' => (time.in_leap_year().into(), 1),
        'm' => (time.month().into(), 2),
        'n' => (time.month().into(), 1),
        't' => (time.days_in_month().into(), 1),
        'W' => (time.iso_week_date().week().into(), 2),
        'd' => (time.day().into(), 2),
        'j' => (time.day().into(), 1),
        'z' => (time.day_of_year() - 1, 1),
        'N' => (time.weekday().to_monday_one_offset().into(), 1),
        'w' => (time.weekday().to_sunday_zero_offset().into(), 1),
        'H' => (time.hour().into(), 2),
        'G' => (time.hour().into(), 1),
        'h' => (clock_hour.into(), 2),
        'g' => (clock_hour.into(), 1),
        'i' => (time.minute().into(), 2),
        's' => (time.second().into(), 2),
        'I' => (shown.is_summer_time.into(), 1),
        _ => return None,
    };
    Some((number.into(), width))
}
