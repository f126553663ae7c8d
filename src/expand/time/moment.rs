//! What a text has said about a time, and the time that follows from it.

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime, Time};

/// Any number may be out of range, and then spills over into its neighbour.
#[derive(Default)]
pub(super) struct Moment {
    pub year: Option<i64>,
    pub month: Option<i64>,
    pub day: Option<i64>,
    /// Seconds since the day began.
    pub clock: Option<i64>,
    /// Seconds ahead of UTC.
    pub zone: i64,
    /// Months, days and seconds to add.
    pub shift: [i64; 3],
    pub weekday: Option<NextWeekday>,
    pub edge: Option<MonthEdge>,
}

#[derive(Clone, Copy)]
pub(super) struct NextWeekday {
    /// Sunday is 0.
    pub number: i64,
    pub may_be_today: bool,
}

#[derive(Clone, Copy)]
pub(super) enum MonthEdge {
    First,
    Last,
}

/// Why a moment has no date here.
pub(super) enum OutOfRange {
    /// It is at least a day after the end of 9999.
    Later,
    Otherwise,
}

impl Moment {
    /// In UTC, with `now` for what was not said.
    pub fn resolve(&self, now: DateTime) -> Result<DateTime, OutOfRange> {
        let start = self.without_seconds(now).ok_or(OutOfRange::Otherwise)?;
        let seconds = self.shift[2] - self.zone;
        after(start, seconds).ok_or_else(|| {
            let is_far_after = seconds > start.duration_until(DateTime::MAX).as_secs() + DAY;
            if is_far_after {
                OutOfRange::Later
            } else {
                OutOfRange::Otherwise
            }
        })
    }

    /// Before the shift in seconds and the zone are counted.
    fn without_seconds(&self, now: DateTime) -> Option<DateTime> {
        let [months, days, _] = self.shift;
        let or_now = |said: Option<i64>, now: i16| said.unwrap_or(now.into());
        let (month, day) = (
            or_now(self.month, now.month().into()),
            or_now(self.day, now.day().into()),
        );
        let clock = self
            .clock
            .unwrap_or(now.time().duration_since(Time::MIN).as_secs());
        let mut start = after(self.date(or_now(self.year, now.year()), month, day)?, clock)?;
        if let Some(NextWeekday {
            number,
            may_be_today,
        }) = self.weekday
        {
            let ahead = (number - i64::from(start.weekday().to_sunday_zero_offset())).rem_euclid(7);
            start = after(
                start,
                DAY * if ahead == 0 && !may_be_today && days >= 0 {
                    7
                } else {
                    ahead
                },
            )?;
        }
        let shifted = self.date(
            start.year().into(),
            i64::from(start.month()) + months,
            i64::from(start.day()) + days,
        )?;
        Some(shifted.date().to_datetime(start.time()))
    }

    fn date(&self, year: i64, month: i64, day: i64) -> Option<DateTime> {
        let (month, day) = match self.edge {
            None => (month, day),
            Some(MonthEdge::First) => (month, 1),
            Some(MonthEdge::Last) => (month + 1, 0),
        };
        let year = (year + (month - 1).div_euclid(12)).try_into().ok()?;
        let first = Date::new(year, (month - 1).rem_euclid(12) as i8 + 1, 1).ok()?;
        after(first.into(), DAY.checked_mul(day - 1)?)
    }
}

const DAY: i64 = 86_400;

fn after(time: DateTime, seconds: i64) -> Option<DateTime> {
    time.checked_add(SignedDuration::from_secs(seconds)).ok()
}
