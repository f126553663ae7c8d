use super::shared::{default_of, has_blank_default, name_of};
use crate::evidence::{Fault, Proposal, Run, readable, rule};
use crate::expand::{
    CallSite, Document, Effects, OddDate, Oddity, Piece, Printer, Source, flatten, only_filled,
};
use crate::wikitext::Span;

rule! {
    /// `#time` reads another date than the one that was typed.
    ///
    /// A day that the month lacks moves into the next month, and day or month 0 into the one before.
    /// After a comma or before a shift such as `+1 year`, a year may be read as a time of day. A blank
    /// argument stands for today. A template may overflow a date on purpose, and may have a blank
    /// default; neither is reported.
    ///
    /// ```wikitext reported
    /// Template:Day = {{#time: j F Y|{{{1}}}}}
    /// {{Day|31 April 2019}}
    /// {{Day|12 June, 1948}}
    /// {{Day|}}
    /// ```
    ///
    /// ```wikitext quiet
    /// Template:Days = {{#time: j|{{{1}}}-{{#expr: {{{2}}} + 1}}-00}} {{#time: Y|{{{when|}}}}}
    /// {{Days|2024|2}}
    /// ```
    name: "misread-date",
    category: Pitfall,
    severity: Warning,
    looks_at: [Date(check)],
    triggers: [Trigger::Runs(Effects::READS_DATE)],
    traits: [NormalInPreview],
}

/// The codes of a format that depend on the year.
const YEARLY: [char; 11] = ['Y', 'y', 'o', 'L', 'U', 'c', 'r', 'D', 'l', 'N', 'w'];
const HOURLY: [char; 4] = ['G', 'g', 'H', 'h'];

fn check<'a>(date: &OddDate<'a>, _: &Run<'a>) -> Option<Fault<'a>> {
    let (site, typed) = (date.printed.call_site, flatten(date.printed.from));
    let (quoted, has_year) = (readable(&typed), date.format.contains(YEARLY));
    // A year alone is right as long as the date stays within it.
    let is_harmless = date.format == "Y" && typed.contains(date.result);
    let fault = match date.oddity {
        Oddity::MissingDay(day) if !is_harmless => {
            let (document, span) = part_typed_as(date, |number| number == day)?;
            let message = format!(
                "the month in \"{quoted}\" has no day {day}, so #time goes on into the next"
            );
            Fault::new(&RULE, document, span, message).help("correct the day or the month")
        }
        Oddity::Zero if !is_harmless => {
            let (document, span) = part_typed_as(date, |number| number == 0)?;
            let is_length_of_month =
                site.call.span.contains(span) && matches!(date.format, "j" | "d" | "t");
            let message =
                format!("#time takes the 0 in \"{quoted}\" for the last day or month before");
            let fault = Fault::new(&RULE, document, span, message);
            (!is_length_of_month)
                .then(|| fault.help("leave out the part that is not known, or give it"))?
        }
        Oddity::YearAsClock(year @ 1000..) if has_year && !date.format.contains(HOURLY) => {
            year_as_clock(date, year)?
        }
        Oddity::NoYear if has_year || typed.is_empty() => blank(date)?,
        _ => return None,
    };
    Some(
        fault
            .at(site, !date.is_speculative)
            .showing(readable(date.result)),
    )
}

/// Where a number of the date was typed. None if a template or a calculation puts it there, to
/// build a date with the other parts.
fn part_typed_as<'a>(
    date: &OddDate<'a>,
    is_wanted: impl Fn(i64) -> bool,
) -> Option<(&'a Document, Span)> {
    let (site, pieces) = (date.printed.call_site, date.printed.from);
    let holds_number = |piece: &&Piece| {
        let before_clock = piece.text.split(':').next().unwrap_or_default();
        let mut numbers = before_clock.split(|next: char| !next.is_ascii_digit());
        numbers.any(|digits| digits.parse().is_ok_and(&is_wanted))
    };
    let whole = only_filled(pieces);
    let piece = whole.or_else(|| pieces.iter().rfind(holds_number))?;
    let (frame, span) = match piece.source {
        Source::Printed(padded) if padded.printer == Printer::Respelling => {
            only_filled(padded.from)?.typed()?
        }
        _ => piece.typed()?,
    };
    let is_argument_of_page = frame.is_root() && !frame.has_holes() && !frame.is_same(site.frame);
    (whole.is_some() || is_argument_of_page)
        .then(|| (frame.document, span.trimmed(frame.document.text())))
}

fn year_as_clock<'a>(date: &OddDate<'a>, year: i64) -> Option<Fault<'a>> {
    let pieces = date
        .printed
        .from
        .iter()
        .filter(|piece| piece.text.contains(','));
    let with_comma = pieces.filter_map(Piece::typed).next_back();
    let (document, span) = with_comma
        .map(|(frame, span)| (frame.document, span.trimmed(frame.document.text())))
        .or_else(|| part_typed_as(date, |number| number == year))?;
    let message = format!(
        "#time takes {year} in \"{}\" for a time of day, and uses the present year",
        readable(&flatten(date.printed.from))
    );
    let typed = span.of(document.text());
    let mended = [
        typed.replace(", ", " ").replace(',', " "),
        typed.replace(',', ""),
    ];
    let proposals = mended
        .into_iter()
        .filter(|it| it != typed)
        .map(|it| Proposal::replace(document, span, it));
    Some(
        Fault::new(&RULE, document, span, message)
            .help("give the date in the form YYYY-MM-DD")
            .propose(proposals),
    )
}

/// A blank default means today on purpose, and so does one that says so.
fn blank<'a>(date: &OddDate<'a>) -> Option<Fault<'a>> {
    let blanks = date
        .printed
        .from
        .iter()
        .filter_map(|piece| match piece.source {
            Source::Blank(parameter) => Some(parameter),
            _ => None,
        });
    let means_today = |parameter: CallSite| {
        let default = default_of(parameter.call, parameter.document()).unwrap_or_default();
        has_blank_default(parameter) || ["now", "today", "{{"].iter().any(|it| default.contains(it))
    };
    if blanks.clone().any(means_today) {
        return None;
    }
    let is_whole = date.printed.from.iter().all(Piece::is_blank);
    let parameter = if is_whole {
        blanks.clone().next()?
    } else {
        blanks.clone().next_back()?
    };
    let name = name_of(parameter.call, parameter.document());
    let (argument, caller) = (parameter.frame.argument(name)?, parameter.frame.caller?);
    let taken = if is_whole {
        "today"
    } else {
        "the present year"
    };
    let message = format!(
        "\"{}\" is blank, which #time takes for {taken}",
        readable(name)
    );
    let span = argument.part.span.trimmed(caller.document().text());
    let fault = Fault::new(&RULE, caller.document(), span, message);
    Some(fault.help("give the date, or have the template test for a blank with #if"))
}

#[cfg(test)]
mod tests {
    use crate::testing::Case;

    #[test]
    fn a_manual_may_show_what_becomes_of_a_wrong_date() {
        let text =
            "Template:Day = {{#time: j F|{{{1}}}}}\nTemplate:Day/doc = {{Day|31 April 2019}}";
        assert!(Case::new(text).rules().is_empty());
    }
}
