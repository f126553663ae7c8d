//! `CURRENTYEAR`, `LOCALDAY` and their kin.

use jiff::tz::TimeZone;

use crate::expand::expander::{Attempt, Called, Expander, functions};
use crate::expand::time::Shown;
use crate::expand::{Clock, Printer, Reason};

functions! {
    CURRENT_NUMBER {
        names: Variables[
            "currentday", "currentday2", "currentdow", "currenthour", "currentmonth",
            "currentmonth1", "currentweek", "currentyear",
        ],
        arguments: [],
        further: Unused,
        prints: DateNumber(Clock::Utc),
        effects: [],
        run: |expander, call| expander.date_word(call, Clock::Utc),
    }
    CURRENT_TEXT {
        names: Variables[
            "currentdayname", "currentmonthabbrev", "currentmonthname", "currentmonthnamegen",
            "currenttime", "currenttimestamp",
        ],
        arguments: [],
        further: Unused,
        prints: Date(Clock::Utc),
        effects: [],
        run: |expander, call| expander.date_word(call, Clock::Utc),
    }
    LOCAL_NUMBER {
        names: Variables[
            "localday", "localday2", "localdow", "localhour", "localmonth", "localmonth1",
            "localweek", "localyear",
        ],
        arguments: [],
        further: Unused,
        prints: DateNumber(Clock::Local),
        effects: [],
        run: |expander, call| expander.date_word(call, Clock::Local),
    }
    LOCAL_TEXT {
        names: Variables[
            "localdayname", "localmonthabbrev", "localmonthname", "localmonthnamegen",
            "localtime", "localtimestamp",
        ],
        arguments: [],
        further: Unused,
        prints: Date(Clock::Local),
        effects: [],
        run: |expander, call| expander.date_word(call, Clock::Local),
    }
}

impl<'a> Expander<'a> {
    fn date_word(&mut self, call: Called<'a>, clock: Clock) -> Attempt<'a> {
        let (id, site) = (call.function.id(), self.library.site());
        self.record.work += 2;
        self.record.reads_clock = true;
        let today = || {
            self.zone_of(clock)
                .to_datetime(self.options.now)
                .iso_week_date()
        };
        let format = match id.trim_start_matches("current").trim_start_matches("local") {
            "week" => return self.date_number(call, today().week()),
            "dow" => return self.date_number(call, today().weekday().to_sunday_zero_offset()),
            "year" => "Y",
            "month" => "m",
            "month1" => "n",
            "monthname" => "F",
            "monthnamegen" => "xg",
            "monthabbrev" => "M",
            "day" => "j",
            "day2" => "d",
            "dayname" => "l",
            "hour" => "H",
            "time" if site.is_english() => "H:i",
            "timestamp" => "xNYmdHis",
            _ => return Err(Reason::Unsupported.into()),
        };
        let now = TimeZone::UTC.to_datetime(self.options.now);
        let now = Shown::new(now, &self.zone_of(clock));
        self.print_time(call.site, format, now, site.known_language(), &[], None)
    }

    /// It is written as by `formatnum`, whose digits need not be those of `#time`.
    fn date_number(&mut self, call: Called<'a>, number: i8) -> Attempt<'a> {
        let numerals = self.library.site().numerals();
        let written = numerals.and_then(|numerals| numerals.format_number(&number.to_string()));
        self.print(
            call.site,
            Printer::Date(None),
            &written.ok_or(Reason::Unsupported)?,
            &[],
        );
        Ok(())
    }
}
