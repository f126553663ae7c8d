//! Requests of `os.date` and `os.time`, answered as C does in UTC and without a locale.

use jiff::Timestamp;
use jiff::civil::{Date, DateTime};
use jiff::tz::Offset;

use super::{Reply, Request};

const STEPS_PER_FIELD: usize = 30;

pub(super) fn date(request: &mut Request) -> Reply {
    let (format, seconds): (String, i64) = request.read()?;
    request
        .meter
        .charge(STEPS_PER_FIELD * format.matches('%').count())?;
    let time = Offset::UTC.to_datetime(request.known(Timestamp::from_second(seconds).ok())?);
    let mut written = String::new();
    let mut characters = format.chars();
    while let Some(character) = characters.next() {
        match (character == '%').then(|| characters.next()).flatten() {
            Some(code) => written += &request.known(field(code, &time))?,
            None => written.push(character),
        }
    }
    request.reply(written)
}

fn field(code: char, time: &DateTime) -> Option<String> {
    let format = match code {
        // C does not pad these.
        'Y' | 'G' | 'C' | 'F' | 'c' if time.year() < 1000 => return None,
        'c' => "%a %b %e %H:%M:%S %Y".into(),
        'x' | 'D' => return Some(format!("{}/{}", time.strftime("%m/%d"), field('y', time)?)),
        'y' => return Some(format!("{:02}", time.year().rem_euclid(100))),
        'z' => return Some("+0000".into()),
        'X' => "%T".into(),
        'r' => "%I:%M:%S %p".into(),
        _ if "aAbBCdeFGhHIjklmMnpPRStTuUVwWY%".contains(code) => format!("%{code}"),
        _ => return None,
    };
    Some(time.strftime(&format).to_string())
}

/// The time at which a month starts, counted from January of the year 0.
pub(super) fn month_start(request: &mut Request) -> Reply {
    let months: i64 = request.read()?;
    let year = request.known(i16::try_from(months.div_euclid(12)).ok())?;
    let start = Date::new(year, months.rem_euclid(12) as i8 + 1, 1)
        .and_then(|day| Offset::UTC.to_timestamp(day.at(0, 0, 0, 0)));
    request.reply(request.known(start.ok())?.as_second())
}
