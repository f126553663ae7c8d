//! Prints a time in the wiki's zone and language.

use jiff::tz::TimeZone;

use crate::expand::expander::Expander;
use crate::expand::time::{self, Shown};
use crate::expand::{CallSite, Clock, Obstacle, Printer, Reason, Text};
use crate::wiki::Language;

impl<'a> Expander<'a> {
    pub(in crate::expand::extensions) fn zone_of(&self, clock: Clock) -> TimeZone {
        match clock {
            Clock::Utc => TimeZone::UTC,
            Clock::Local => self.library.site().time_zone(),
        }
    }

    pub(in crate::expand::extensions) fn print_time(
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
