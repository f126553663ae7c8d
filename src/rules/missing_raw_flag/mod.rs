mod query;

use super::shared::{digit_value, is_also_printed};
use crate::evidence::{
    Assumption, Culprit, Failure, Fault, Proposal, Run, WrittenCall, insert, readable, rule,
};
use crate::expand::{CallSite, Document, Evaluation, Head, Library, Piece, Printer, Prints};
use crate::finding::{Category, Certainty, Severity};
use crate::wiki::Numerals;
use crate::wikitext::{Call, Node};

rule! {
    /// A magic word or a query gives a calculation its number with commas or HTML.
    ///
    /// `NUMBEROFARTICLES`, `PAGESINCATEGORY`, `PAGESIZE` and their kin print separators without
    /// `R`, so the calculation breaks when the count reaches 1,000. In a language with its own
    /// digits, date words and `#time` print those. Where a page shows the resulting error today,
    /// the finding is an error. For a wiki that keeps Western digits, set
    /// `translate-numerals = false`.
    ///
    /// `#cargo_query` gives HTML without `no html`, and `limit=1` adds a link to its number. A query
    /// that only fails from 1,000 on, as `#show` does without `#-`, is a note.
    ///
    /// ```wikitext reported
    /// {{#expr: {{NUMBEROFARTICLES}} / 4}}
    /// {{#ifexpr: {{PAGESINCATEGORY:Stubs}} > 100|backlog}}
    /// {{#expr: {{#cargo_query:tables=Items|fields=price}} * 2}}
    /// ```
    ///
    /// ```wikitext quiet
    /// {{#expr: {{NUMBEROFARTICLES:R}} + {{PAGESINCATEGORY:Stubs|R}} + {{formatnum:{{NUMBEROFUSERS}}|R}} }}
    /// {{#expr: {{#cargo_query:tables=Items|fields=CONCAT(price)|no html}} + {{#show:Rope|?Price#-}} }}
    /// ```
    name: "missing-raw-flag",
    category: Pitfall,
    severity: Warning,
    looks_at: [Call(check), Operands(check_passed), Failure(check_date)],
    triggers: [Trigger::CALCULATION],
    needs_one_of: [Unknown],
    traits: [HoldsAcrossPages],
}

fn check<'a>(written: &WrittenCall<'a>, run: &Run<'a>) -> Vec<Fault<'a>> {
    let WrittenCall {
        document,
        call,
        function,
        first,
    } = *written;
    let mut faults = Vec::new();
    if function.calculates() {
        look_through(document, call, first.nodes(call), run, &mut faults);
    }
    faults
}

/// Looks through the operands of a calculation, and into the arms of branches among them.
fn look_through<'a>(
    document: &'a Document,
    calculation: &Call,
    operands: &'a [Node],
    run: &Run,
    faults: &mut Vec<Fault<'a>>,
) {
    let library = run.library();
    for node in operands {
        let (Node::Call(call) | Node::Parameter(call)) = node else {
            continue;
        };
        let function = document
            .function(call, library)
            .map(|(function, _)| function);
        let is_arm = |number: usize| match function {
            Some(function) => function.role(number).is_branch(),
            None => matches!(node, Node::Parameter(_)),
        };
        for (_, arm) in (1..)
            .zip(&call.arguments)
            .filter(|(number, _)| is_arm(*number))
        {
            look_through(document, calculation, arm.value(), run, faults);
        }
        let fault =
            formatted_count(document, call, run).or_else(|| date_word(document, call, library));
        faults.extend(fault.map(|fault| fault.in_call(calculation)));
    }
}

/// A statistic that reaches the calculation through a template.
fn check_passed<'a>(evaluation: &Evaluation<'a>, run: &Run<'a>) -> Vec<Fault<'a>> {
    let (library, mut faults) = (run.library(), Vec::new());
    let counts = evaluation
        .input
        .iter()
        .filter_map(|piece| piece.unknown()?.formatted_count);
    let is_written_in_it = |count: &CallSite<'a>| {
        let calculation = evaluation.call_site;
        std::ptr::eq(count.frame, calculation.frame)
            && calculation.call.span.contains(count.call.span)
    };
    for count in counts.filter(|count| !is_written_in_it(count)) {
        let Some(mut fault) = formatted_count(count.document(), count.call, run) else {
            continue;
        };
        let is_count = |piece: &Piece<'a>| {
            piece
                .unknown()
                .and_then(|unknown| unknown.formatted_count)
                .is_some_and(|other| std::ptr::eq(other.call, count.call))
        };
        // Readers would lose the separators where the count is shown, here or on a page that is not
        // in sight.
        let is_on_the_way = evaluation.call_site.passes_through(count.frame);
        let is_safe = is_on_the_way && !is_also_printed(evaluation.call_site, is_count, library);
        fault
            .proposals
            .iter_mut()
            .for_each(|proposal| proposal.is_safe &= is_safe);
        faults.push(fault.at(evaluation.call_site, false));
    }
    faults
}

/// The error that a date in local digits causes.
fn check_date<'a>(failure: &Failure<'_, 'a>, _: &Run<'a>) -> Option<Fault<'a>> {
    let Culprit::Printed(printed, _) = failure.culprit else {
        return None;
    };
    let is_digit = failure.evaluation.text[failure.error.span.clone()]
        .chars()
        .all(|next| !next.is_ascii() && digit_value(next).is_some());
    let (document, call) = (printed.call_site.document(), printed.call_site.call);
    let written = (matches!(printed.printer, Printer::Date(_)) && is_digit)
        .then(|| local_digits(document, call, failure.library()))?;
    let fault = Fault {
        help: written.help,
        proposals: written.proposals,
        ..failure.fault(&RULE, document, call.span, written.message)
    };
    let is_shown = fault.certainty == Certainty::Observed
        && !failure.evaluation.call_site.origin().frame.has_holes();
    Some(if is_shown {
        Fault {
            category: Category::Error,
            severity: Severity::Error,
            ..fault
        }
    } else {
        fault
    })
}

fn formatted_count<'a>(document: &'a Document, call: &'a Call, run: &Run) -> Option<Fault<'a>> {
    statistic(document, call, run.library()).or_else(|| query::check(document, call, run))
}

fn statistic<'a>(document: &'a Document, call: &Call, library: &Library) -> Option<Fault<'a>> {
    let text = document.text();
    let may_be_raw =
        |flag: &str| flag.contains("{{") || library.vocabulary.is("rawsuffix", flag.trim());
    let edit = match *document.head(call, library) {
        Head::Variable(word) if matches!(word.prints(), Prints::Count(_)) => {
            insert(call.name.span.trimmed(text).end, ":R")
        }
        Head::Function(function, first) => {
            let Prints::Count(flag_from) = function.prints() else {
                return None;
            };
            let flags = [first.span(call)]
                .into_iter()
                .chain(call.arguments.iter().map(|part| part.span));
            match flags.clone().skip(flag_from).last() {
                _ if flags.skip(flag_from).any(|flag| may_be_raw(flag.of(text))) => return None,
                Some(flag) if flag_from == 0 || matches!(flag.of(text).trim(), "" | "r") => {
                    (flag, "R".into())
                }
                _ => insert(call.span.end - 2, "|R"),
            }
        }
        _ => return None,
    };
    let message = format!(
        "{} prints a separator from 1,000 on, which breaks the calculation",
        readable(call.span.of(text))
    );
    let proposal = Proposal::rewrite(document, call.span, vec![edit]).safe_if(true);
    Some(
        Fault::new(&RULE, document, call.span, message)
            .help("add the flag R")
            .propose([proposal]),
    )
}

fn date_word<'a>(document: &'a Document, call: &Call, library: &Library) -> Option<Fault<'a>> {
    let is_number = matches!(
        document.head(call, library),
        Head::Variable(word) if matches!(word.prints(), Prints::DateNumber(_))
    );
    (is_number
        && library
            .site()
            .numerals()
            .is_some_and(Numerals::prints_own_digits))
    .then(|| local_digits(document, call, library))
}

fn local_digits<'a>(document: &'a Document, call: &Call, library: &Library) -> Fault<'a> {
    let message = format!(
        "{} prints this language's own digits, which #expr cannot read",
        readable(call.span.of(document.text()))
    );
    let proposal = match document.function(call, library) {
        Some((_, first)) => Proposal::rewrite(
            document,
            call.span,
            vec![insert(
                first.span(call).trimmed(document.text()).start,
                "xN",
            )],
        ),
        None => Proposal::wrap(document, call.span, "{{formatnum:", "|R}}"),
    };
    // Where the date is passed on from elsewhere, readers may see it as well.
    let is_operand = document.calls_around(call.span).any(|outer| {
        outer.name.span.contains(call.span)
            && document
                .function(outer, library)
                .is_some_and(|(function, _)| function.calculates())
    });
    let mut fault = Fault::new(&RULE, document, call.span, message)
        .help("read it back with {{formatnum:…|R}}")
        .propose([proposal.safe_if(is_operand)]);
    Assumption::OwnDigits.mention_in(&mut fault, library.site());
    fault
}

#[cfg(test)]
mod tests {
    use crate::testing::{Case, fixed};

    #[test]
    fn the_flag_goes_where_each_word_takes_it() {
        assert_eq!(
            fixed("{{#expr: {{NUMBEROFUSERS}} }}"),
            ("{{#expr: {{NUMBEROFUSERS:R}} }}".into(), true)
        );
        assert_eq!(
            fixed("{{#expr: {{PAGESINCAT:A|files}} }}").0,
            "{{#expr: {{PAGESINCAT:A|files|R}} }}"
        );
        assert_eq!(
            fixed("Template:T = {{#expr: {{{1}}} + 1}}\n{{T|{{PAGESIZE:A}}}}").0,
            "{{T|{{PAGESIZE:A|R}}}}"
        );
    }

    #[test]
    fn a_count_that_is_also_shown_is_not_safe_to_change() {
        assert!(!fixed("Template:T = {{{1}}}: {{#expr: {{{1}}} + 1}}\n{{T|{{NUMBEROFUSERS}}}}").1);
        assert_eq!(
            fixed("Template:N = {{NUMBEROFUSERS}}\n{{#expr: {{N}} + 1}}"),
            ("{{NUMBEROFUSERS:R}}".into(), false)
        );
    }

    #[test]
    fn dates_in_local_digits() {
        let case = Case::new("{{#expr: {{CURRENTYEAR}} - 1971}}").language("bn");
        assert_eq!(case.rules(), ["missing-raw-flag"]);
        assert_eq!(
            case.fixed().0,
            "{{#expr: {{formatnum:{{CURRENTYEAR}}|R}} - 1971}}"
        );
        assert_eq!(
            Case::new("{{#expr: {{#time:Y}} - 1}}")
                .language("fa")
                .fixed()
                .0,
            "{{#expr: {{#time:xNY}} - 1}}"
        );
    }
}
