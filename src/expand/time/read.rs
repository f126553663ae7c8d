//! Reads a date as PHP does: again and again, the longest form that fits.

use std::cell::RefCell;

use jiff::Timestamp;
use jiff::civil::{Date, DateTime};
use jiff::tz::Offset;
use rustc_hash::FxHashMap;

use self::Refusal::Invalid;
use super::forms::{END, FORMS, Form, UNIT_SIZES};
use super::moment::{Moment, MonthEdge, NextWeekday, OutOfRange};
use super::pattern::{self, Field, Match};
use super::zone::{self, Zone};

/// Why `#time` is certain to show an error.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Refusal {
    /// PHP cannot read the text.
    Invalid,
    /// It is after the year 9999 in any zone, as a timestamp in milliseconds is.
    TooLate,
}

/// Why a date that can be read may be another than the one that was meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Oddity {
    /// The month has no such day, so the date lies in the next.
    MissingDay(i64),
    /// The day or the month is 0, which counts as the last one before.
    Zero,
    /// These four digits were read as a time of day, and the year is the present one.
    YearAsClock(i64),
    /// It has no year, or is empty.
    NoYear,
}

/// Longer than any real date. It bounds the work, and keeps sums of shifts from overflowing.
const LONGEST: usize = 200;

/// None where the text is neither certainly a date nor certainly none.
type Reading = Option<Result<(DateTime, Option<Oddity>), Refusal>>;

pub(crate) fn read(text: &str, now: Timestamp) -> Reading {
    // Citations read the same dates again and again.
    const MAX_REMEMBERED: usize = 1 << 13;
    thread_local! {
        static REMEMBERED: RefCell<FxHashMap<Box<str>, (Timestamp, Reading)>> = RefCell::default();
    }
    REMEMBERED.with_borrow_mut(|remembered| {
        if let Some((_, reading)) = remembered.get(text).filter(|(then, _)| *then == now) {
            return *reading;
        }
        if remembered.len() == MAX_REMEMBERED {
            remembered.clear();
        }
        let reading = read_anew(text, now);
        if text.len() <= LONGEST {
            remembered.insert(text.into(), (now, reading));
        }
        reading
    })
}

fn read_anew(text: &str, now: Timestamp) -> Reading {
    if text.contains(is_in_no_form) {
        return Some(Err(Invalid));
    }
    // The few other letters and spaces that are left mean something only to some releases of PHP.
    if !text.is_ascii() || text.len() > LONGEST {
        return None;
    }
    // MediaWiki has four digits read as a year, and not as a time of day.
    let is_year = text.len() == 4 && text.bytes().all(|byte| byte.is_ascii_digit());
    let text = [if is_year { "00:00 " } else { "" }, text, END].concat();
    let mut reader = Reader::default();
    if let Err(invalid) = reader.read(&text) {
        return Some(Err(invalid));
    }
    if reader.has_date {
        reader.moment.clock.get_or_insert(0);
    }
    let now = Offset::UTC.to_datetime(now);
    let oddity = reader.oddity(now.year());
    match reader.moment.resolve(now) {
        _ if reader.is_undecided => None,
        Ok(time) => (time.year() >= 0).then_some(Ok((time, oddity))),
        Err(OutOfRange::Later) => Some(Err(Refusal::TooLate)),
        Err(OutOfRange::Otherwise) => None,
    }
}

fn is_in_no_form(character: char) -> bool {
    "{}[]<>?%&$!#\"'=|*~;^\x7F".contains(character)
        || !character.is_ascii() && !"µ\u{A0}\u{202F}".contains(character)
}

#[derive(Default)]
struct Reader {
    moment: Moment,
    has_date: bool,
    /// How many forms have claimed to be the time of day, and how many the zone.
    clocks: u8,
    zones: u8,
    /// Four digits that were taken for a time of day.
    bare_clock: Option<i64>,
    /// The day counts from the start of the year.
    lacks_month: bool,
    /// Reading goes on all the same, since what follows may still be certain to fail.
    is_undecided: bool,
}

impl Reader {
    fn read(&mut self, mut text: &str) -> Result<(), Refusal> {
        while text.len() > END.len() {
            let fitting = FORMS.iter().filter_map(|(form, parts)| {
                Some((*form, pattern::longest(parts, text.as_bytes())?))
            });
            let (form, found) = fitting
                .rev()
                .max_by_key(|(_, found)| found.length)
                .ok_or(Invalid)?;
            let (written, rest) = text.split_at(found.length);
            self.apply(form, &found, written)?;
            text = rest;
        }
        Ok(())
    }

    fn oddity(&self, present_year: i16) -> Option<Oddity> {
        let Moment {
            year, month, day, ..
        } = self.moment;
        let length_of_month = || {
            let year = year.map_or(Ok(present_year), i16::try_from).ok()?;
            Some(
                Date::new(year, month?.try_into().ok()?, 1)
                    .ok()?
                    .days_in_month(),
            )
        };
        let counts_in_month = !self.lacks_month && self.moment.edge.is_none();
        match (day, self.bare_clock) {
            (_, Some(digits)) if year.is_none() => Some(Oddity::YearAsClock(digits)),
            _ if counts_in_month && (month == Some(0) || day == Some(0)) => Some(Oddity::Zero),
            (Some(day), _)
                if counts_in_month && length_of_month().is_some_and(|it| day > it.into()) =>
            {
                Some(Oddity::MissingDay(day))
            }
            _ => year.is_none().then_some(Oddity::NoYear),
        }
    }

    fn apply(&mut self, form: Form, found: &Match, written: &str) -> Result<(), Refusal> {
        let sign = if found
            .get(Field::Sign)
            .is_some_and(|minuses| minuses % 2 == 1)
        {
            -1
        } else {
            1
        };
        let count = found.get(Field::Count);
        match form {
            Form::Filler => {}
            Form::DayFromNow(days) => {
                self.start_of_day();
                if days != 0 {
                    self.moment.shift[1] = days;
                }
            }
            Form::Noon => {
                self.start_of_day();
                (self.moment.clock, self.clocks) = (Some(12 * 3600), 1);
            }
            Form::UnixTime => {
                self.is_undecided |= self.zones > 0;
                (self.has_date, self.clocks) = (false, 0);
                self.zone(Zone::Fixed(0))?;
                let moment = &mut self.moment;
                (moment.year, moment.month, moment.day, moment.clock) =
                    (Some(1970), Some(1), Some(1), Some(0));
                moment.shift[2] += sign * count.unwrap_or(0);
            }
            Form::FirstOfMonth => self.moment.edge = Some(MonthEdge::First),
            Form::LastOfMonth => self.moment.edge = Some(MonthEdge::Last),
            Form::ClockOrYear if self.clocks == 1 => {
                self.moment.year = found
                    .get(Field::Hour)
                    .zip(found.get(Field::Minute))
                    .map(|(high, low)| high * 100 + low);
                self.clocks = 2;
            }
            Form::Clock => self.clock(found)?,
            Form::ClockOrYear => {
                self.bare_clock = written.parse().ok();
                self.clock(found)?
            }
            Form::Date => self.date(found, written)?,
            Form::WholeMonth => {
                self.date(found, written)?;
                self.moment.day = Some(1);
            }
            Form::DateAndClock => {
                self.date(found, written)?;
                self.clock(found)?;
            }
            Form::IsoWeek => self.iso_week(found)?,
            Form::YearAlone => self.moment.year = found.get(Field::Year),
            Form::DayOfWeek => self.weekday(found, true),
            Form::Shift => self.shift(found, sign * count.unwrap_or(0)),
            Form::NamedShift => self.named_shift(found, count.unwrap_or(-1)),
            Form::Ago => {
                self.is_undecided |= self.moment.weekday.is_some();
                self.moment.shift = self.moment.shift.map(|amount| -amount);
            }
            Form::ZoneOffset => self.zone(zone::offset(written))?,
            Form::ZoneName => self.zone(zone::named(written))?,
            Form::NotComputed => self.give_up(),
        }
        Ok(())
    }

    /// The form may have made PHP forget the date or the time, so a second one is no longer certain
    /// to fail.
    fn give_up(&mut self) {
        (self.is_undecided, self.has_date, self.clocks) = (true, false, 0);
    }

    fn start_of_day(&mut self) {
        // Whether a time before the word survives it differs between releases.
        if self.clocks > 0 {
            self.give_up();
        }
        self.moment.clock = Some(0);
    }

    fn clock(&mut self, found: &Match) -> Result<(), Refusal> {
        if std::mem::replace(&mut self.clocks, 1) > 0 {
            return Err(Invalid);
        }
        let [hour, minute, second] =
            [Field::Hour, Field::Minute, Field::Second].map(|field| found.get(field).unwrap_or(0));
        let hour = found
            .get(Field::Meridian)
            .map_or(hour, |half| hour % 12 + 12 * half);
        self.moment.clock = Some(hour * 3600 + minute * 60 + second);
        Ok(())
    }

    fn date(&mut self, found: &Match, written: &str) -> Result<(), Refusal> {
        if std::mem::replace(&mut self.has_date, true) {
            return Err(Invalid);
        }
        let year = found.get(Field::Year).map(|year| match year {
            _ if found.get(Field::Sign) == Some(1) => -year,
            _ if found.width(Field::Year) == 4 => year,
            ..70 => year + 2000,
            70..100 => year + 1900,
            _ => year,
        });
        // A month and a day at the start of a form take away a year that came before.
        let starts_with_month =
            written.starts_with(char::is_alphabetic) && found.get(Field::Day).is_some();
        self.is_undecided |= starts_with_month && year.is_none() && self.moment.year.is_some();
        self.moment.year = year.or(self.moment.year);
        // With no month at all, the day counts from the start of the year.
        let month = found.get(Field::Month).or_else(|| roman_month(written));
        (self.moment.month, self.lacks_month) = (month.or(Some(1)), month.is_none());
        self.moment.day = found.get(Field::Day).or(self.moment.day);
        Ok(())
    }

    fn iso_week(&mut self, found: &Match) -> Result<(), Refusal> {
        self.date(found, "")?;
        self.moment.day = Some(1);
        // The first week is the one that holds the 4th of January.
        let fourth =
            Date::new(found.get(Field::Year).unwrap_or(0) as i16, 1, 4).map_err(|_| Invalid)?;
        let first_monday = 3 - i64::from(fourth.weekday().to_monday_zero_offset());
        let [week, weekday] =
            [Field::Week, Field::Weekday].map(|field| found.get(field).unwrap_or(1) - 1);
        self.moment.shift[1] = first_monday + 7 * week + weekday;
        Ok(())
    }

    fn weekday(&mut self, found: &Match, may_be_today: bool) {
        self.start_of_day();
        self.moment.weekday = found.get(Field::Weekday).map(|number| NextWeekday {
            number,
            may_be_today,
        });
    }

    fn shift(&mut self, found: &Match, count: i64) {
        match found
            .get(Field::Unit)
            .and_then(|unit| UNIT_SIZES.get(unit as usize))
        {
            Some(size) => self
                .moment
                .shift
                .iter_mut()
                .zip(size)
                .for_each(|(total, size)| *total += count * size),
            None => self.give_up(),
        }
    }

    fn named_shift(&mut self, found: &Match, count: i64) {
        if found.get(Field::Weekday).is_none() {
            return self.shift(found, count);
        }
        self.weekday(found, count == 0);
        self.moment.shift[1] += 7 * if count > 0 { count - 1 } else { count };
    }

    /// PHP overlooks a second zone, whatever it is called, but not a third.
    fn zone(&mut self, zone: Zone) -> Result<(), Refusal> {
        self.zones += 1;
        match (self.zones, zone) {
            (1, Zone::Fixed(seconds)) => self.moment.zone = seconds,
            (1, Zone::Nonexistent) if !self.is_undecided => return Err(Invalid),
            (1, _) => self.is_undecided = true,
            (2, _) => {}
            _ => return Err(Invalid),
        }
        Ok(())
    }
}

fn roman_month(written: &str) -> Option<i64> {
    let numeral = written.trim_matches(|character| !"IVX".contains(character));
    let numerals = [
        "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII",
    ];
    (1..)
        .zip(numerals)
        .find(|(_, known)| *known == numeral)
        .map(|(month, _)| month)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at_new_year(text: &str) -> Option<Result<String, Refusal>> {
        read(text, "2026-01-02T03:04:05Z".parse().unwrap())
            .map(|time| time.map(|(time, _)| time.to_string()))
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
            ("@31 +-04 day ago", "1970-01-04T23:59:29"),
            ("2020-02-31 +1 month", "2020-04-02T00:00:00"),
            ("Wednesday, 4 March 2020 5:06 pm EST", "2020-03-04T22:06:00"),
            ("4. III. 2020", "2020-03-04T00:00:00"),
            ("2020-W10-3", "2020-03-04T00:00:00"),
            ("last day of next month", "2026-02-28T03:04:05"),
            ("next friday", "2026-01-09T00:00:00"),
            ("12.5", "2026-01-02T12:05:00"),
        ] {
            assert_eq!(at_new_year(text), Some(Ok(expected.into())), "{text}");
        }
    }

    #[test]
    fn refused_or_left_alone() {
        for text in [
            "12",
            "1999?",
            "{{{1}}}",
            "2020--",
            "Μαρτίου",
            "2020-13-45",
            "2020-5-123",
            "12 km",
            "unknown",
            "1,000",
            "12TH Dec 1904",
            "4 janvier 2020",
        ] {
            assert_eq!(at_new_year(text), Some(Err(Invalid)), "{text}");
        }
        for text in [
            "next week",
            "2020-03-04 Europe/Paris",
            "+3 weekdays",
            "first monday of",
            "4\u{A0}March",
            "9999-12-31 +1 day",
        ] {
            assert_eq!(at_new_year(text), None, "{text}");
        }
    }
}
