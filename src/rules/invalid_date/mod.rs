mod respell;

use super::shared::{move_footnote, name_of};
use crate::evidence::{Exposure, Failure, Fault, Proposal, Run, SharedCause, readable, rule};
use crate::expand::{
    Complaint, Document, Effects, Piece, Printed, Printer, Source, Trouble, flatten,
};
use crate::wikitext::Span;

rule! {
    /// `#time` or `#timel` cannot read its date, and shows its error.
    ///
    /// The finding stands where the date is typed. The unsafe fix writes it in a form that PHP
    /// reads, where it has one reading: with a misspelt or local month in English, a year of three
    /// digits padded to four, a day that stands before its month put in order, or a footnote moved
    /// after the call.
    ///
    /// Where one `#time` reads the error of another, the finding stands at the first date.
    ///
    /// ```wikitext reported
    /// Template:Day = {{#time: j F|{{{1}}}}}
    /// {{Day|31 Febuary 2020}}
    /// {{Day|unknown}}
    /// {{Day|@1700000000000}}
    /// {{#expr: 2026 - {{#time: Y|31/12/1990}} }}
    /// ```
    ///
    /// ```wikitext quiet
    /// Template:Day = {{#iferror: {{#time: j F|{{{1}}}}}|{{{1}}}}}
    /// {{Day|unknown}} {{Day|4 March 2020}}
    /// ```
    name: "invalid-date",
    category: Error,
    severity: Error,
    looks_at: [Complaint(check), DeeperCause(check_operand)],
    triggers: [Trigger::Runs(Effects::READS_DATE)],
    traits: [CausedByArguments],
}

fn check<'a>(complaint: &Complaint<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    let Trouble::InvalidDate(shown) = complaint.trouble else {
        return None;
    };
    Some(describe(complaint, run).behind(complaint).showing(shown))
}

/// A calculation was given the error, and shows its own.
fn check_operand<'a>(failure: &Failure<'_, 'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    let complaint = failure
        .complaint()
        .filter(|complaint| matches!(complaint.trouble, Trouble::InvalidDate(_)))?;
    let lacks_value = |piece: &Piece| {
        matches!(
            piece.source,
            Source::Unfilled(_) | Source::Blank(_) | Source::Missing(_)
        )
    };
    if complaint.from.iter().any(lacks_value) {
        return None;
    }
    let Fault {
        document,
        span,
        message,
        help,
        proposals,
        aliases,
        ..
    } = describe(complaint, run);
    Some(Fault {
        help,
        proposals,
        aliases,
        ..failure.fault(&RULE, document, span, message)
    })
}

/// Where one `#time` reads the error of another, the first date is to blame.
fn describe<'a>(complaint: &Complaint<'a>, run: &Run<'a>) -> Fault<'a> {
    let earlier = |complaint: &&Complaint<'a>| {
        let Source::Printed(Printed {
            printer: Printer::Failure(index),
            ..
        }) = culprit(complaint)?.source
        else {
            return None;
        };
        let earlier = run.expansion.complaints.get(*index)?;
        matches!(earlier.trouble, Trouble::InvalidDate(_)).then_some(earlier)
    };
    let own = describe_date(complaint, run);
    let Some(first) = std::iter::successors(earlier(&complaint), earlier).last() else {
        return own;
    };
    Fault {
        aliases: vec![own.alias()],
        ..describe_date(first, run)
    }
}

fn describe_date<'a>(complaint: &Complaint<'a>, run: &Run<'a>) -> Fault<'a> {
    let message = match flatten(complaint.from) {
        date if date.contains("class=\"error\"") => "#time is given an error, not a date".into(),
        date => format!("#time cannot read the date \"{}\"", readable(&date)),
    };
    let at = |document: &'a Document, span: Span| {
        Fault::new(&RULE, document, span, &message).advise("give the date in the form YYYY-MM-DD")
    };
    let Some(piece) = culprit(complaint) else {
        return at(
            complaint.call_site.document(),
            complaint.call_site.call.span,
        );
    };
    let call_site = match piece.source {
        Source::Typed(_) | Source::Unknown(_) => {
            let Some((frame, span)) = piece.typed() else {
                return at(
                    complaint.call_site.document(),
                    complaint.call_site.call.span,
                );
            };
            let (document, span) = (frame.document, span.trimmed(frame.document.text()));
            let site = run.library().site();
            // Readers of another language are not to see a date in English.
            let hidden_from = if site.is_english() {
                Exposure::Link
            } else {
                Exposure::Text
            };
            let dates = respell::readings(span.of(document.text()), site.language).into_iter();
            let respelt = |date| Proposal::replace(document, span, date).hidden_from(hidden_from);
            return at(document, span).propose(dates.map(respelt));
        }
        Source::Tag(marker) => {
            let giver = complaint.call_site.call_leading_to(marker.frame);
            let (document, span) = giver.map_or((marker.frame.document, marker.span), |giver| {
                (giver.document(), giver.call.span)
            });
            return at(document, span)
                .advise("take the footnote out of the date")
                .propose(move_footnote(document, span, "date"));
        }
        Source::Unfilled(parameter) | Source::Blank(parameter) => {
            let name = name_of(parameter.call, parameter.document());
            let fault = at(parameter.document(), parameter.call.span)
                .sharing(SharedCause::OnPage(name.into()));
            return fault.advise(format!(
                "pass \"{}\", or test for it with #if first",
                readable(name)
            ));
        }
        Source::Computed(index) => run.expansion.evaluations[index].call_site,
        Source::Printed(printed) => printed.call_site,
        Source::Unset(call_site) | Source::Missing(call_site) => call_site,
        Source::NoCase(lookup) => lookup.call_site,
    };
    at(call_site.document(), call_site.call.span)
}

/// A template may join the parts of a date. The one to blame is markup, or lacks a value, or else
/// is passed in and likely not a plain number.
fn culprit<'a>(complaint: &Complaint<'a>) -> Option<Piece<'a>> {
    let is_plain = |text: &str| text.trim().bytes().all(|byte| byte.is_ascii_digit());
    let suspicion =
        |piece: &&Piece<'a>| match piece.source {
            Source::Tag(_) | Source::Unfilled(_) | Source::Missing(_) => 6,
            _ if piece.text.contains("class=\"error\"") => 6,
            Source::Typed(frame)
                if !piece.is_blank() && !frame.is_same(complaint.call_site.frame) =>
            {
                if is_plain(piece.text) { 3 } else { 5 }
            }
            Source::Blank(_) => 4,
            Source::Typed(_) if piece.text.contains(char::is_alphanumeric) => 2,
            _ => i32::from(!piece.is_blank() && piece.typed().is_none()),
        };
    // Of equals, the first counts.
    complaint.from.iter().rev().max_by_key(suspicion).copied()
}

#[cfg(test)]
mod tests {
    use crate::testing::{Case, fixed};

    const DAY: &str = "Template:Day = {{#time: Y-m-d|{{{1}}}}}";

    #[test]
    fn a_date_with_one_reading_is_respelt() {
        for (typed, mended) in [
            ("3 Febuary 2020", "3 February 2020"),
            ("31/12/2020", "2020-12-31"),
            ("812", "0812"),
            ("3 May 2020<ref>a</ref>", "3 May 2020}}<ref>a</ref>"),
        ] {
            let (text, is_safe) = fixed(&format!("{DAY}\n{{{{Day|{typed}}}}}"));
            assert_eq!(
                (text.trim_end_matches('}'), is_safe),
                (&*format!("{{{{Day|{mended}"), false)
            );
        }
        for (code, typed) in [
            ("de", "4. März 2020"),
            ("es", "4 de marzo de 2020"),
            ("ru", "4 марта 2020"),
        ] {
            assert_eq!(
                Case::new(&format!("{DAY}\n{{{{Day|{typed}}}}}"))
                    .language(code)
                    .fixed()
                    .0,
                "{{Day|4 March 2020}}"
            );
        }
        assert!(
            Case::new(&format!("{DAY}\n{{{{Day|Juny 2020}}}}")).findings()[0]
                .fix
                .is_none()
        );
    }

    #[test]
    fn a_date_that_is_also_linked_or_shown_in_another_language_stays() {
        for (code, shown, typed) in [
            ("en", "[[{{{1}}}]]", "31/12/1990"),
            ("de", "{{{1}}}", "4 Mai 2020"),
        ] {
            let case = Case::new(&format!("{DAY} {shown}\n{{{{Day|{typed}}}}}")).language(code);
            assert!(case.findings()[0].fix.is_none(), "{typed}");
        }
    }

    #[test]
    fn the_part_to_blame() {
        let template = "Template:T = {{#time: Y|{{{1}}} {{{2}}} {{{3}}}}}";
        for (call, blamed) in [
            ("{{T|3|Marhc|2020}}", "Marhc"),
            ("{{T|3|March}}", "{{{3}}}"),
        ] {
            assert_eq!(
                &*Case::new(&format!("{template}\n{call}")).findings()[0].quote,
                blamed
            );
        }
    }

    #[test]
    fn a_template_s_own_page_lacks_a_date_and_nobody_minds() {
        assert!(
            Case::new("Template:T = {{#time: Y|{{{1}}}}}<noinclude>{{T}}</noinclude>")
                .rules()
                .is_empty()
        );
    }
}
