//! Reads the usual forms of date exactly as PHP does, and leaves the rest alone.

use std::sync::LazyLock;

use jiff::civil::{Date, DateTime};
use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp};
use regex::{Captures, Regex};

/// PHP is certain to refuse the text.
#[derive(Debug, PartialEq)]
pub(crate) struct Invalid;

const MONTHS: [&str; 12] = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const MONTH: &str = "(?<name>jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?\
                     |sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)";
const DAY: &str = "(?<day>3[01]|[0-2]?[0-9])";
const NUMERIC_MONTH: &str = "(?<month>1[0-2]|0?[0-9])";
const CLOCK: &str = "(?<hour>2[0-3]|[01]?[0-9]):(?<minute>[0-5][0-9])(?::(?<second>[0-5][0-9]))?";
const ZONE: &str = r"(?:z| ?\(?(?:utc|gmt)\)?| ?(?<sign>[+-])(?<zone_hour>[01][0-9]):(?<zone_minute>[0-5][0-9]))?";

/// Whole dates, each of which may have a time of day after it.
fn date_forms() -> [String; 10] {
    let year = "(?<year>[0-9]{4})";
    [
        format!("(?<year>[0-9]{{4}}|[0-9]{{1,3}})-{NUMERIC_MONTH}-{DAY}"),
        format!("{year}/{NUMERIC_MONTH}/{DAY}"),
        format!("{NUMERIC_MONTH}/{DAY}/{year}"),
        format!("{DAY}[.-]{NUMERIC_MONTH}[.-]{year}"),
        format!("{DAY}(?:st|nd|rd|th)? +{MONTH} +(?<year>[0-9]{{3,4}})"),
        format!("{DAY}-{MONTH}-{year}"),
        format!(r"{MONTH}\.? +{DAY}(?:st|nd|rd|th)?,? +{year}"),
        format!("{year}-{NUMERIC_MONTH}"),
        format!("{MONTH} +{year}"),
        format!("{year}(?<month>1[0-2]|0[0-9])(?<day>3[01]|[0-2][0-9])"),
    ]
}

struct Grammar {
    forms: Vec<Regex>,
    /// A relative offset at the end of the text.
    offset: Regex,
}

static GRAMMAR: LazyLock<Option<Grammar>> = LazyLock::new(|| {
    let dates = date_forms();
    let with_time = dates[..7].iter().map(|date| format!("{date}(?:(?:t|,? +){CLOCK}{ZONE}| +utc)?"));
    let others = [
        format!("{}(?<hour>2[0-3]|[01][0-9])(?<minute>[0-5][0-9])(?<second>[0-5][0-9])", dates[9]),
        format!("{CLOCK}, +{}{ZONE}", dates[4]),
        format!("{CLOCK}{ZONE}"),
        format!("{DAY} +{MONTH}"),
        format!("{MONTH} +{DAY}"),
        MONTH.to_owned(),
    ];
    let forms =
        with_time.chain(dates[7..].iter().cloned()).chain(others).map(|form| Regex::new(&format!("^(?:{form})$")));
    let offset = "(?:^| +)(?:(?<sign>[+-]*) *(?<count>[0-9]{1,10}) *|(?<word>next|last|this) +)\
                  (?<unit>sec|second|min|minute|hour|day|week|fortnight|month|year)s?$";
    Some(Grammar { forms: forms.collect::<Result<_, _>>().ok()?, offset: Regex::new(offset).ok()? })
});

/// None where the text is neither certainly a date nor certainly none.
pub(crate) fn read(text: &str, now: Timestamp) -> Option<Result<DateTime, Invalid>> {
    let now = Offset::UTC.to_datetime(now);
    let is_number = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let time = match text {
        "" => Some(now),
        // MediaWiki reads four digits as a year, and PHP fills in today's month and day.
        _ if is_number && text.len() == 4 => date(text.parse().ok()?, now.month().into(), now.day().into()),
        _ if is_number && matches!(text.len(), 1 | 2 | 3 | 5) || is_hopeless(text) => return Some(Err(Invalid)),
        _ => relative(&text.to_ascii_lowercase(), now),
    };
    time.filter(|time| (1..9999).contains(&time.year())).map(Ok)
}

/// Whether the text holds something that no form of date has.
fn is_hopeless(text: &str) -> bool {
    let is_foreign =
        |next: char| "{}[]<>?%&$!#\"=|*~;^\x7F".contains(next) || !next.is_ascii() && !"µ\u{A0}\u{202F}".contains(next);
    let is_numeric = text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'-');
    text.contains(is_foreign) || is_numeric && text.ends_with('-')
}

fn relative(text: &str, now: DateTime) -> Option<DateTime> {
    let grammar = GRAMMAR.as_ref()?;
    let (mut text, direction) = text.strip_suffix(" ago").map_or((text, 1), |text| (text, -1));
    let (mut months, mut seconds) = (0i64, 0i64);
    let mut is_signed = true;
    while let Some(offset) = grammar.offset.captures(text) {
        let sign = offset.name("sign").map_or("", |sign| sign.as_str());
        let count = match offset.name("word").map(|word| word.as_str()) {
            Some(_) if &offset["unit"] == "week" => return None,
            Some("next") => 1,
            Some("last") => -1,
            Some(_) => 0,
            None => field(&offset, "count")? * if sign.matches('-').count() % 2 == 1 { -1 } else { 1 },
        } * direction;
        match &offset["unit"] {
            "year" => months += 12 * count,
            "month" => months += count,
            unit => seconds = seconds.checked_add(count * seconds_in(unit))?,
        }
        is_signed = !sign.is_empty() || offset.name("word").is_some();
        text = &text[..offset.get(0)?.start()];
    }
    // A bare count could be read as part of the date before it, and a signed one after a time as its zone.
    if !is_signed && !matches!(text, "" | "now" | "today") || (months, seconds) == (0, 0) && direction < 0 {
        return None;
    }
    let (fields, clock) = absolute(text, now, grammar)?;
    date(fields[0], fields[1] + months, fields[2])?
        .checked_add(SignedDuration::from_secs(clock.checked_add(seconds)?))
        .ok()
}

fn seconds_in(unit: &str) -> i64 {
    match unit {
        "min" | "minute" => 60,
        "hour" => 3600,
        "day" => 86_400,
        "week" => 7 * 86_400,
        "fortnight" => 14 * 86_400,
        _ => 1,
    }
}

fn field(found: &Captures, name: &str) -> Option<i64> {
    found.name(name)?.as_str().parse().ok()
}

/// The year, month and day, which may be out of range, and the seconds since that day began.
fn absolute(text: &str, now: DateTime, grammar: &Grammar) -> Option<([i64; 3], i64)> {
    let today = [now.year().into(), now.month().into(), now.day().into()];
    match text {
        "" | "now" => return Some((today, now.time().duration_since(jiff::civil::Time::MIN).as_secs())),
        "today" | "midnight" => return Some((today, 0)),
        "noon" => return Some((today, 43_200)),
        "tomorrow" => return Some(([today[0], today[1], today[2] + 1], 0)),
        "yesterday" => return Some(([today[0], today[1], today[2] - 1], 0)),
        _ => {}
    }
    if let Some(seconds) = text.strip_prefix('@') {
        return Some(([1970, 1, 1], seconds.parse().ok().filter(|_| !seconds.starts_with('+'))?));
    }
    let found = grammar.forms.iter().find_map(|form| form.captures(text))?;
    let year = found.name("year").map(|year| year.as_str()).map_or(Some(today[0]), |year| {
        let number: i64 = year.parse().ok()?;
        Some(match number {
            _ if year.len() == 4 => number,
            ..70 => number + 2000,
            70..100 => number + 1900,
            _ => number,
        })
    })?;
    let named_month = || {
        Some(
            MONTHS.iter().position(|month| found.name("name").is_some_and(|name| name.as_str().starts_with(month)))?
                as i64
                + 1,
        )
    };
    let month = field(&found, "month").or_else(named_month).unwrap_or(today[1]);
    let day = field(&found, "day").unwrap_or(if found.name("year").is_some() { 1 } else { today[2] });
    let seconds = |hour, minute| field(&found, hour).unwrap_or(0) * 3600 + field(&found, minute).unwrap_or(0) * 60;
    let is_behind = found.name("sign").is_some_and(|sign| sign.as_str() == "-");
    let zone = seconds("zone_hour", "zone_minute") * if is_behind { -1 } else { 1 };
    if zone != 0 && found.name("year").is_none() {
        return None;
    }
    Some(([year, month, day], seconds("hour", "minute") + field(&found, "second").unwrap_or(0) - zone))
}

/// Months and days out of range spill over into their neighbours.
fn date(year: i64, month: i64, day: i64) -> Option<DateTime> {
    let year = (year + (month - 1).div_euclid(12)).try_into().ok()?;
    let first = Date::new(year, (month - 1).rem_euclid(12) as i8 + 1, 1).ok()?;
    DateTime::from(first).checked_add(SignedDuration::from_hours(24 * (day - 1))).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at_new_year(text: &str) -> Option<Result<String, Invalid>> {
        read(text, "2026-01-02T03:04:05Z".parse().unwrap()).map(|time| time.map(|time| time.to_string()))
    }

    #[test]
    fn results_recorded_from_mediawiki() {
        for (text, expected) in [
            ("1999", "1999-01-02T00:00:00"),
            ("2020-02-31", "2020-03-02T00:00:00"),
            ("2020-00-00", "2019-11-30T00:00:00"),
            ("5-6-7", "2005-06-07T00:00:00"),
            ("4-3-2020", "2020-03-04T00:00:00"),
            ("20200304050607", "2020-03-04T05:06:07"),
            ("2020-03-04T05:06:07+02:00", "2020-03-04T03:06:07"),
            ("05:06, 4 March 2020 (UTC)", "2020-03-04T05:06:00"),
            ("March 4th, 2020", "2020-03-04T00:00:00"),
            ("March 2020", "2020-03-01T00:00:00"),
            ("March", "2026-03-02T00:00:00"),
            ("now + 3 weeks", "2026-01-23T03:04:05"),
            ("1 day ago", "2026-01-01T03:04:05"),
            ("2020-01-31 +1 month", "2020-03-02T00:00:00"),
            ("@0", "1970-01-01T00:00:00"),
        ] {
            assert_eq!(at_new_year(text), Some(Ok(expected.into())), "{text}");
        }
    }

    #[test]
    fn refused_or_left_alone() {
        for text in ["12", "1999?", "{{{1}}}", "2020--", "Μαρτίου"] {
            assert_eq!(at_new_year(text), Some(Err(Invalid)), "{text}");
        }
        for text in ["c. 1999", "4 mars 2020", "2020 +1 day", "monday", "12.5"] {
            assert_eq!(at_new_year(text), None, "{text}");
        }
    }
}
