//! Tries what reads the clock on the days when calculations with dates go wrong.

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::Offset;

use crate::check::certainty::settle;
use crate::check::dispatch::faults_in_expansion;
use crate::evidence::{Context, Fault, Run};
use crate::expand::{Arena, Document, Options};
use crate::finding::{Certainty, Severity};

/// Reports each fault that the page has on an awkward day but not today, with that day.
pub(crate) fn search_days(page: &Document, context: &Context, report: &mut dyn FnMut(Fault, Date)) {
    let key = |fault: &Fault| {
        (
            fault.rule.name,
            fault.document.page.title.clone(),
            fault.span,
        )
    };
    let mut known = Vec::new();
    let mut arena = Arena::new();
    let today = Offset::UTC.to_datetime(context.options.now).date();
    let days = awkward_days(today)
        .into_iter()
        .filter_map(|day| Some((day, start_of(day)?)));
    for (index, (day, now)) in [(today, context.options.now)]
        .into_iter()
        .chain(days)
        .enumerate()
    {
        arena.reset();
        let run = Run::new(
            context,
            page,
            Options {
                now,
                ..context.options
            },
            &arena,
        );
        if !run.expansion.reads_clock || run.expansion.is_cut_short() {
            return;
        }
        let faults = faults_in_expansion(&run, None)
            .into_iter()
            .filter_map(|fault| settle(fault, &run));
        for fault in faults.filter(Fault::is_observed) {
            if known.contains(&key(&fault)) {
                continue;
            }
            known.push(key(&fault));
            if index > 0 {
                // An edit is tried on today's clock, where it would mend nothing.
                report(
                    Fault {
                        certainty: Certainty::Possible,
                        severity: Severity::Note,
                        proposals: Vec::new(),
                        ..fault
                    },
                    day,
                );
            }
        }
    }
}

fn start_of(day: Date) -> Option<Timestamp> {
    Offset::UTC.to_timestamp(day.at(0, 0, 0, 0)).ok()
}

/// In order, and all in the future: the next 1st and 31st, the ends of January, February and
/// December, 29 February, and this day in later years.
fn awkward_days(today: Date) -> Vec<Date> {
    let next = |month: Option<i8>, day: i8| {
        let months = (0..12 * 9).map(|ahead| i16::from(today.month() - 1) + ahead);
        let dates = months.filter_map(|months| {
            Date::new(
                today.year().checked_add(months / 12)?,
                (months % 12) as i8 + 1,
                day,
            )
            .ok()
        });
        dates
            .into_iter()
            .find(|date| *date > today && month.is_none_or(|month| date.month() == month))
    };
    let fixed = [
        (None, 1),
        (None, 31),
        (Some(1), 1),
        (Some(1), 31),
        (Some(2), 28),
        (Some(2), 29),
        (Some(12), 1),
        (Some(12), 31),
    ];
    let later_years = [1, 2, 3, 4, 5, 10].map(|years| {
        Date::new(
            today.year().checked_add(years)?,
            today.month(),
            today.day().min(28),
        )
        .ok()
    });
    let mut days: Vec<Date> = fixed
        .map(|(month, day)| next(month, day))
        .into_iter()
        .chain(later_years)
        .flatten()
        .collect();
    days.sort_unstable();
    days.dedup();
    days
}

#[cfg(test)]
mod tests {
    use crate::testing::Case;

    fn witnesses(text: &str) -> Vec<String> {
        let findings = Case::new(text)
            .with(|settings| settings.rules.is_audit = true)
            .findings();
        let math_errors = findings
            .iter()
            .filter(|finding| finding.rule() == "math-error");
        math_errors
            .filter_map(|finding| finding.witness.as_deref().map(String::from))
            .collect()
    }

    #[test]
    fn the_witness_names_the_day() {
        assert_eq!(
            witnesses("Template:T = {{#expr: {{{1}}} / ({{CURRENTDAY}} - 1) }}"),
            ["{{T|1}} on 2026-02-01"]
        );
        assert_eq!(
            witnesses("Template:T = {{#expr: 1 / ({{#time:md}} - 229) }}"),
            ["{{T}} on 2028-02-29"]
        );
        assert_eq!(
            witnesses("{{#expr: 1 / (2029 - {{CURRENTYEAR}}) }}"),
            ["Test on 2029-01-02"]
        );
        assert!(witnesses("{{#expr: 1 / {{CURRENTDAY}} }}").is_empty());
    }
}
