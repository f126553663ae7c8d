//! The format codes of `#time`.

use std::fmt::Write;

use jiff::civil::DateTime;
use jiff::tz::Offset;

use crate::wiki::Language;

/// None for the codes of other calendars and numerals.
pub(crate) fn write(format: &str, time: DateTime, language: &Language) -> Option<String> {
    let mut written = String::new();
    let mut codes = format.chars();
    let (mut is_raw, mut next_is_raw) = (false, false);
    let month = |names| language.fact(names).get(time.month() as usize - 1).copied();
    let weekday = |names| language.fact(names).get(time.weekday().to_sunday_zero_offset() as usize).copied();
    while let Some(mut code) = codes.next() {
        if code == 'x' && !codes.as_str().is_empty() {
            match codes.next()? {
                'n' => next_is_raw = true,
                'N' => is_raw = !is_raw,
                'g' => written += month("months-genitive")?,
                'x' => written.push('x'),
                _ => return None,
            }
            continue;
        }
        if let Some((number, width)) = number(code, time) {
            let digits = format!("{number:0width$}");
            let stays = std::mem::take(&mut next_is_raw) || is_raw || number < 0;
            written += &if stays { digits.as_str().into() } else { language.local_digits(&digits) };
            continue;
        }
        match code {
            'F' => written += month("months")?,
            'M' => written += month("months-short")?,
            'l' => written += weekday("weekdays")?,
            'D' => written += weekday("weekdays-short")?,
            'a' => written += if time.hour() < 12 { "am" } else { "pm" },
            'A' => written += if time.hour() < 12 { "AM" } else { "PM" },
            'e' | 'T' => written += "UTC",
            'O' => written += "+0000",
            'P' => written += "+00:00",
            'c' => write!(written, "{}", time.strftime("%Y-%m-%dT%H:%M:%S+00:00")).ok()?,
            'r' => write!(written, "{}", time.strftime("%a, %d %b %Y %H:%M:%S +0000")).ok()?,
            '"' if codes.as_str().contains('"') => written.extend(codes.by_ref().take_while(|next| *next != '"')),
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

/// The number that a code prints, and the width that zeros fill it to.
fn number(code: char, time: DateTime) -> Option<(i64, usize)> {
    let clock_hour = (time.hour() + 11) % 12 + 1;
    let (number, width): (i16, _) = match code {
        'U' => return Some((Offset::UTC.to_timestamp(time).ok()?.as_second(), 1)),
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
        'I' | 'Z' => (0, 1),
        _ => return None,
    };
    Some((number.into(), width))
}
