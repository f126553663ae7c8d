//! `#time`, `#timel` and the date words.

use jiff::civil::ISOWeekDate;
use jiff::tz::TimeZone;

use super::red;
use crate::expand::expander::Expander;
use crate::expand::time::{self, Shown};
use crate::expand::{CallSite, Clock, Obstacle, Printer, Reason, Text, Trouble};
use crate::wiki::Language;

/// A timestamp that is so in any zone, as one in milliseconds is.
fn is_after_9999(text: &str) -> bool {
    const SECOND_DAY_OF_10000: u64 = 253_402_387_200;
    let digits = text
        .strip_prefix('@')
        .filter(|it| it.starts_with(|first: char| first.is_ascii_digit()));
    let seconds = digits.and_then(|digits| digits.parse().ok());
    seconds.is_some_and(|seconds| (SECOND_DAY_OF_10000..10u64.pow(16)).contains(&seconds))
}

impl<'a> Expander<'a> {
    pub(super) fn time(
        &mut self,
        call_site: CallSite<'a>,
        format: Text<'a>,
        clock: Clock,
    ) -> Result<(), Obstacle<'a>> {
        let site = self.library.site();
        let date = self.nth_value(call_site, 1);
        let (format, text) = (self.known(format)?, self.known(date)?);
        let language = match self.nth_text(call_site, 2)? {
            "" => site.known_language(),
            code => Language::find(code).and_then(|language| language.in_release(site.mediawiki())),
        };
        let is_local = clock == Clock::Local || !matches!(self.nth_text(call_site, 3)?, "" | "0");
        let clock = if is_local { Clock::Local } else { Clock::Utc };
        self.record.work += 2 + text.len() / 2;
        self.record.reads_clock = true;
        let reading = match time::read(text, self.options.now) {
            Some(reading) => reading.map_err(|time::Invalid| "Error: Invalid time."),
            None if is_after_9999(text) => Err("Error: #time only supports years up to 9999."),
            None => return Err(Reason::Unsupported.into()),
        };
        match reading {
            Ok(time) => {
                let shown = Shown::new(time, &self.zone_of(clock));
                self.print_time(call_site, format, shown, language, date)?;
            }
            Err(message) => {
                let printer = self.complain(call_site, Trouble::InvalidDate(message), date);
                self.print(call_site, printer, &red(message), date);
            }
        }
        Ok(())
    }

    pub(super) fn date_word(
        &mut self,
        call_site: CallSite<'a>,
        format: &str,
        clock: Clock,
    ) -> Result<(), Obstacle<'a>> {
        self.record.work += 2;
        self.record.reads_clock = true;
        let now = Shown::new(
            TimeZone::UTC.to_datetime(self.options.now),
            &self.zone_of(clock),
        );
        self.print_time(
            call_site,
            format,
            now,
            self.library.site().known_language(),
            &[],
        )
    }

    /// A part of today's date, written as by `formatnum`.
    pub(super) fn date_number(
        &mut self,
        call_site: CallSite<'a>,
        part: fn(ISOWeekDate) -> i8,
        clock: Clock,
    ) -> Result<(), Obstacle<'a>> {
        self.record.reads_clock = true;
        let today = self
            .zone_of(clock)
            .to_datetime(self.options.now)
            .iso_week_date();
        let numerals = self.library.site().numerals();
        let written =
            numerals.and_then(|numerals| numerals.format_number(&part(today).to_string()));
        self.print(
            call_site,
            Printer::Date,
            &written.ok_or(Reason::Unsupported)?,
            &[],
        );
        Ok(())
    }

    /// As `#time`, but for a module. None for a date that cannot be read.
    pub(in crate::expand) fn format_date(
        &self,
        format: &str,
        date: &str,
        language: &Language,
        clock: Clock,
    ) -> Result<Option<String>, Reason> {
        let Ok(time) = time::read(date, self.options.now).ok_or(Reason::Unsupported)? else {
            return Ok(None);
        };
        let is_translated = self.library.site().translates_numerals();
        let written = Shown::new(time, &self.zone_of(clock))
            .and_then(|shown| time::write(format, &shown, Some(language), is_translated));
        written.map(Some).ok_or(Reason::Unsupported)
    }

    fn zone_of(&self, clock: Clock) -> TimeZone {
        match clock {
            Clock::Utc => TimeZone::UTC,
            Clock::Local => self.library.site().time_zone(),
        }
    }

    fn print_time(
        &mut self,
        call_site: CallSite<'a>,
        format: &str,
        time: Option<Shown>,
        language: Option<&Language>,
        from: Text<'a>,
    ) -> Result<(), Obstacle<'a>> {
        let is_translated = self.library.site().translates_numerals();
        let written = time.and_then(|time| time::write(format, &time, language, is_translated));
        self.print(
            call_site,
            Printer::Date,
            &written.ok_or(Reason::Unsupported)?,
            from,
        );
        Ok(())
    }
}
