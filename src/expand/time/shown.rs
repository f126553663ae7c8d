//! A time as the clocks of one zone show it.

use jiff::civil::DateTime;
use jiff::tz::{Offset, TimeZone};

pub(crate) struct Shown {
    pub(super) time: DateTime,
    pub(super) seconds_ahead: i32,
    pub(super) is_summer_time: bool,
    pub(super) zone: TimeZone,
    /// None for UTC.
    pub(super) abbreviation: Option<String>,
}

impl Shown {
    /// None if the zone takes the time out of the years 0 to 9999.
    pub fn new(in_utc: DateTime, zone: &TimeZone) -> Option<Self> {
        let unshifted = Self {
            time: in_utc,
            seconds_ahead: 0,
            is_summer_time: false,
            zone: zone.clone(),
            abbreviation: None,
        };
        if *zone == TimeZone::UTC {
            return Some(unshifted);
        }
        let time = zone.to_datetime(Offset::UTC.to_timestamp(in_utc).ok()?);
        // MediaWiki keeps only the clock's reading. Where that comes twice, PHP takes the offset
        // that holds when UTC has this reading.
        let moment = if zone.to_ambiguous_timestamp(time).is_ambiguous() {
            time
        } else {
            in_utc
        };
        let offset = zone.to_offset_info(Offset::UTC.to_timestamp(moment).ok()?);
        (time.year() >= 0).then(|| Self {
            time,
            seconds_ahead: offset.offset().seconds(),
            is_summer_time: offset.dst().is_dst(),
            abbreviation: Some(offset.abbreviation().into()),
            ..unshifted
        })
    }

    /// Such as `+0530`, with `colon` between the hours and the minutes.
    pub(super) fn offset(&self, colon: &str) -> String {
        let sign = if self.seconds_ahead < 0 { '-' } else { '+' };
        let minutes = self.seconds_ahead.abs() / 60;
        format!("{sign}{:02}{colon}{:02}", minutes / 60, minutes % 60)
    }
}
