//! `#time` and `#timel`.

use crate::expand::expander::{Expander, functions};
use crate::expand::extensions::shared::red;
use crate::expand::time::{self, Refusal, Shown};
use crate::expand::{CallSite, Clock, Obstacle, Oddity, Reason, Source, Text, Trouble};
use crate::wiki::Language;

functions! {
    TIME {
        names: Functions["time"],
        arguments: [Setting, Date, Setting, Setting],
        further: Unused,
        prints: Date(Clock::Utc),
        effects: [READS_DATE],
        run: |expander, call| expander.time(call.site, call.first_text(), Clock::Utc),
    }
    LOCAL_TIME {
        names: Functions["timel"],
        arguments: [Setting, Date, Setting],
        further: Unused,
        prints: Date(Clock::Local),
        effects: [READS_DATE],
        run: |expander, call| expander.time(call.site, call.first_text(), Clock::Local),
    }
}

impl<'a> Expander<'a> {
    fn time(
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
        match time::read(text, self.options.now).ok_or(Reason::Unsupported)? {
            Ok((time, oddity)) => {
                let shown = Shown::new(time, &self.zone_of(clock));
                // Most dates without a year are meant so.
                let has_blank = || {
                    date.iter()
                        .any(|piece| matches!(piece.source, Source::Blank(_)))
                };
                let oddity = oddity.filter(|oddity| *oddity != Oddity::NoYear || has_blank());
                self.print_time(call_site, format, shown, language, date, oddity)?;
            }
            Err(refusal) => {
                let message = match refusal {
                    Refusal::Invalid => "Error: Invalid time.",
                    Refusal::TooLate => "Error: #time only supports years up to 9999.",
                };
                let printer = self.complain(call_site, Trouble::InvalidDate(message), date);
                self.print(call_site, printer, &red(message), date);
            }
        }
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
        let time = match time::read(date, self.options.now) {
            Some(Ok((time, _))) => time,
            Some(Err(Refusal::Invalid)) => return Ok(None),
            Some(Err(Refusal::TooLate)) | None => return Err(Reason::Unsupported),
        };
        let is_translated = self.library.site().translates_numerals();
        let written = Shown::new(time, &self.zone_of(clock))
            .and_then(|shown| time::write(format, &shown, Some(language), is_translated));
        written.map(Some).ok_or(Reason::Unsupported)
    }
}
