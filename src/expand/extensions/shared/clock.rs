//! Prints a time in the wiki's zone and language.

use jiff::tz::TimeZone;

use crate::expand::expander::Expander;
use crate::expand::time::{self, Shown};
use crate::expand::{
    CallSite, Clock, Obstacle, OddDate, Oddity, Piece, Printer, Reason, Source, Text,
};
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
        oddity: Option<Oddity>,
    ) -> Result<(), Obstacle<'a>> {
        let is_translated = self.library.site().translates_numerals();
        let written = time.and_then(|time| time::write(format, &time, language, is_translated));
        let printer = Printer::Date(oddity.map(|_| self.record.odd_dates.len()));
        self.print(
            call_site,
            printer,
            &written.ok_or(Reason::Unsupported)?,
            from,
        );
        if let (
            Some(oddity),
            Some(&Piece {
                text,
                source: Source::Printed(printed),
            }),
        ) = (oddity, self.pieces.last())
        {
            self.record.odd_dates.push(OddDate {
                printed,
                result: text,
                format: self.arena.alloc_str(format),
                oddity,
                matters: false,
                is_speculative: self.is_speculating,
            });
        }
        Ok(())
    }
}
