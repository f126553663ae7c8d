mod later_numbers;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::shared::{Display, PeopleNumber, UnreadArgument, is_shown_elsewhere, move_footnote};
use crate::evidence::{Culprit, Failure, Fault, Proposal, Run, insert, readable, rule};
use crate::expand::functions::FORMAT_NUM;
use crate::expand::{Complaint, Document, Effects, Frame, Function, Library, Printed, Printer};
use crate::wikitext::{Node, Span};

rule! {
    /// A number is written for people, and `#expr` cannot read it.
    ///
    /// That covers group separators, a decimal comma, the digits of any script, a currency, a unit,
    /// a footnote, and the output of `formatnum`. The fix writes the bare number, and those
    /// that would stop the same expression next. It is unsafe where
    /// something is dropped, and for `1,234`, which the wiki's language decides. A footnote is
    /// moved after the call. Where the template also prints the value, the fix is
    /// `{{formatnum:…|R}}` there, so that readers keep the separators.
    ///
    /// Where a template that is made for display is the operand, the finding is at its call. With
    /// `--modules all`, an argument is reported that makes a module fail, if the bare number works.
    ///
    /// ```wikitext reported
    /// Template:Double = {{#expr: {{{1}}} * 2}}
    /// {{Double|1,234,567}}
    /// {{Double|12 km}}
    /// {{Double|12<ref>census</ref>}}
    /// {{#expr: ৪২ + 1}}
    /// {{#expr: {{formatnum:12000}} / 4}}
    /// ```
    ///
    /// ```wikitext quiet
    /// {{#expr: {{formatnum:1,234,567|R}} * 2}}
    /// ```
    name: "formatted-number",
    category: Error,
    severity: Error,
    looks_at: [Failure(check), DeeperCause(check_display), DeeperCause(check_module_in_operand), CauseOfComplaint(check_module)],
    triggers: [Trigger::CALCULATION],
    traits: [TypingSlip],
}

fn check<'a>(failure: &Failure<'_, 'a>, _: &Run<'a>) -> Option<Fault<'a>> {
    match failure.culprit {
        Culprit::Typed {
            frame,
            piece,
            token,
            is_argument,
        } => typed(failure, frame, piece, token, is_argument),
        Culprit::Printed(printed, _) if printed.printer == Printer::FormatNum => {
            Some(formatted(failure, printed))
        }
        Culprit::Printed(printed, _) if printed.printer == Printer::Module => {
            from_module(failure, printed)
        }
        Culprit::Footnote(document, span) => Some(footnote(failure, document, span)),
        _ => None,
    }
}

fn check_display<'a>(failure: &Failure<'_, 'a>, _: &Run<'a>) -> Option<Fault<'a>> {
    let display = Display::behind(failure).filter(|display| display.writes_number)?;
    let site = display.call_site;
    let fault = failure.fault(&RULE, site.document(), site.call.span, display.message);
    Some(
        fault
            .help(Display::HELP)
            .propose(display.proposals)
            .propose(read_back(failure)),
    )
}

/// The argument that makes a module fail, if the module works with the bare number.
fn unread_argument<'a>(complaint: &Complaint<'a>, run: &Run<'a>) -> Option<UnreadArgument<'a>> {
    let site = complaint.call_site;
    let invocation = run.expansion.invocations.iter().find(|it| {
        std::ptr::eq(it.call_site.call, site.call) && std::ptr::eq(it.call_site.frame, site.frame)
    })?;
    let suspects = UnreadArgument::of(invocation, true, run);
    suspects.into_iter().find(|it| {
        let [bare, typed] =
            [&*it.bare, it.typed()].map(|text| run.with_edit(site, it.document, (it.span, text)));
        bare.complaints < typed.complaints
    })
}

fn check_module<'a>(complaint: &Complaint<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    let fault = unread_argument(complaint, run)?.fault(&RULE, "fails");
    Some(fault.behind(complaint).showing("a Lua error"))
}

fn check_module_in_operand<'a>(failure: &Failure<'_, 'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    let Fault {
        document,
        span,
        message,
        help,
        proposals,
        ..
    } = check_module(failure.complaint()?, run)?;
    Some(Fault {
        help,
        proposals,
        ..failure.fault(&RULE, document, span, message)
    })
}

fn typed<'a>(
    failure: &Failure<'_, 'a>,
    frame: &'a Frame<'a>,
    piece: Span,
    token: Span,
    is_argument: bool,
) -> Option<Fault<'a>> {
    let (document, site) = (frame.document, failure.library().site());
    let numerals = site.numerals();
    let number = PeopleNumber::around(
        piece.of(document.text()),
        token.start - piece.start,
        is_argument,
        numerals.map(|numerals| numerals.decimal_mark),
    )?;
    let span = piece.part(number.range.clone());
    let message = format!(
        "#expr cannot read {} in \"{}\"",
        number.obstacle,
        readable(span.of(document.text()))
    );
    let fault = failure.fault(&RULE, document, span, message);
    let Some(bare) = number.readings.first() else {
        return Some(fault.help("give the whole number in plain digits"));
    };
    let other_reading =
        (number.readings.get(1)).map_or_default(|it| format!("; it could also mean {it}"));
    let help = format!("write {bare}{other_reading}");
    let reads_back = number.is_bare
        && numerals
            .is_some_and(|numerals| numerals.unformat_number(span.of(document.text())) == *bare);
    let is_printed = is_argument && is_shown_elsewhere(failure, frame, span);
    let in_template = (is_printed && reads_back)
        .then(|| unformat_in_template(failure))
        .flatten();
    // Where a point separates groups, formatnum would misread the other callers' fractions.
    let in_template = in_template.map(|proposal| {
        proposal.safe_if(
            number.is_certain && numerals.is_some_and(|numerals| numerals.separator != "."),
        )
    });
    // Other pages may print a template that only holds a number.
    let is_shared = failure
        .evaluation
        .call_site
        .call_leading_to(frame)
        .is_some();
    let at_reader = (is_shared && reads_back)
        .then(|| read_back(failure))
        .flatten();
    let in_place = Proposal::replace(document, span, bare)
        .safe_if(number.is_certain && !is_shared && !is_printed)
        .ending_with(other_reading);
    let with_later = later_numbers::added_to(&in_place, failure, frame, is_argument);
    Some(
        fault
            .help(help)
            .propose(in_template)
            .propose(at_reader)
            .propose(with_later)
            .propose([in_place]),
    )
}

/// Has the failing calculation read back what a call or a parameter gives it.
fn read_back<'a>(failure: &Failure<'_, 'a>) -> Option<Proposal<'a>> {
    let segment = failure.evaluation.segment_at(failure.error.span.start)?;
    let document = failure.evaluation.call_site.document();
    segment
        .node
        .map(|_| Proposal::wrap(document, segment.source, "{{formatnum:", "|R}}"))
}

fn from_module<'a>(failure: &Failure<'_, 'a>, printed: &Printed<'a>) -> Option<Fault<'a>> {
    let (text, at) = (failure.evaluation.text, failure.error.span.start);
    let number = PeopleNumber::around(
        text,
        at,
        false,
        failure
            .library()
            .site()
            .numerals()
            .map(|numerals| numerals.decimal_mark),
    )?;
    let message = format!(
        "#expr cannot read {} in \"{}\", which this module prints",
        number.obstacle,
        readable(&text[number.range])
    );
    let fault = failure.fault(
        &RULE,
        printed.call_site.document(),
        printed.call_site.call.span,
        message,
    );
    Some(
        fault
            .advise("have the module give the bare number")
            .propose(read_back(failure).filter(|_| number.is_bare)),
    )
}

/// Reads the number back in each of the template's calculations that takes the same parameter.
fn unformat_in_template<'a>(failure: &Failure<'_, 'a>) -> Option<Proposal<'a>> {
    let (evaluation, document) = (failure.evaluation, failure.evaluation.call_site.document());
    let segment = evaluation.segment_at(failure.error.span.start)?;
    let name = parameter_name(segment.node?, document)?;
    let operands = document
        .memo
        .get_or_init(|| Operands::of(document, failure.library()));
    let edits = (operands.0.get(name)?.iter())
        .flat_map(|span| [insert(span.start, "{{formatnum:"), insert(span.end, "|R}}")])
        .collect();
    let message = format!(
        "in {}, calculate with {{{{formatnum:{}|R}}}}",
        document.page.name,
        readable(segment.source.of(document.text()))
    );
    Some(Proposal::new(document, message, edits))
}

/// The places, in order, where each parameter of a template stands right in an expression.
struct Operands(FxHashMap<String, BTreeSet<Span>>);

impl Operands {
    fn of(template: &Document, library: &Library) -> Self {
        let mut places: FxHashMap<_, BTreeSet<_>> = FxHashMap::default();
        let calculations = template.calls_of(Function::calculates, library);
        for node in calculations
            .iter()
            .flat_map(|(call, _, first)| first.nodes(call))
        {
            if let Some(name) = parameter_name(node, template) {
                places.entry(name.into()).or_default().insert(node.span());
            }
        }
        Self(places)
    }
}

fn parameter_name<'a>(node: &Node, document: &'a Document) -> Option<&'a str> {
    match node {
        Node::Parameter(parameter) => Some(parameter.name.span.of(document.text()).trim()),
        _ => None,
    }
}

fn footnote<'a>(failure: &Failure<'_, 'a>, document: &'a Document, span: Span) -> Fault<'a> {
    let help = "take the footnote out of the number, and put it after the call";

    failure
        .fault(
            &RULE,
            document,
            span,
            "#expr cannot read the footnote after this number",
        )
        .help(help)
        .propose(move_footnote(document, span, "number"))
}

fn formatted<'a>(failure: &Failure<'_, 'a>, printed: &Printed<'a>) -> Fault<'a> {
    let (document, call) = (printed.call_site.document(), printed.call_site.call);
    let name = match document.function(call, failure.library()) {
        Some((function, _))
            if function.effects().contains(Effects::FORMATS) && !function.is(&FORMAT_NUM) =>
        {
            format!("#{}", function.id())
        }
        _ => "formatnum".into(),
    };
    let fault = failure.fault(
        &RULE,
        document,
        call.span,
        format!("#expr cannot read what {name} writes here"),
    );
    let is_inside = failure.evaluation.call_site.call.span.contains(call.span)
        && document.is_same_page(failure.evaluation.call_site.document());
    let first = document
        .function(call, failure.library())
        .map(|(_, first)| first.span(call).trimmed(document.text()));
    let unwrapped = first
        .filter(|_| is_inside)
        .map(|first| Proposal::replace(document, call.span, first.of(document.text())));
    let read_back = read_back(failure).filter(|_| !is_inside);
    fault
        .help("calculate with the bare number, and format only the result")
        .propose(unwrapped)
        .propose(read_back)
}

#[cfg(test)]
mod tests {
    use crate::testing::{Case, fires, fixed};

    #[test]
    fn every_separator_and_script() {
        for number in [
            "1,234,567",
            "1 234 567",
            "1\u{A0}234\u{A0}567",
            "1\u{202F}234\u{2009}567",
            "1&nbsp;234&nbsp;567",
            "1'234'567",
            "1’234’567",
            "1_234_567",
            "12,34,567",
            "١٬٢٣٤٬٥٦٧",
            "۱۲۳۴۵۶۷",
            "१२३४५६७",
            "๑๒๓๔๕๖๗",
            "１２３４５６７",
            "၁၂၃၄၅၆၇",
            "𝟣𝟤𝟥𝟦𝟧𝟨𝟩",
        ] {
            assert_eq!(
                fixed(&format!("{{{{#expr: 2 * {number}}}}}")),
                ("{{#expr: 2 * 1234567}}".into(), true),
                "{number}"
            );
        }
        assert_eq!(
            fixed("{{#expr: 1.234,5 * 2}}"),
            ("{{#expr: 1234.5 * 2}}".into(), true)
        );
        assert_eq!(fixed("{{#expr: 10 mod1,000}}").0, "{{#expr: 10 mod1000}}");
    }

    #[test]
    fn guesses_are_unsafe() {
        for (number, bare) in [
            ("1,234", "1234"),
            ("3,5", "3.5"),
            ("$5", "5"),
            ("12 km", "12"),
            ("5 €", "5"),
            ("US$1,000.50", "1000.50"),
        ] {
            assert_eq!(
                fixed(&format!("{{{{#expr: {number} * 2}}}}")),
                (format!("{{{{#expr: {bare} * 2}}}}"), false)
            );
        }
        assert_eq!(
            Case::new("{{#expr: 1,234}}").language("de").fixed().0,
            "{{#expr: 1.234}}"
        );
        assert_eq!(fixed("{{#expr: ۱۲/5}}"), ("{{#expr: 12/5}}".into(), false));
        for text in ["{{#expr: 5 million}}", "{{#expr: 2026 - 44 BC}}"] {
            assert!(Case::new(text).findings()[0].fix.is_none());
        }
    }

    #[test]
    fn other_notation_is_not_a_unit() {
        for text in ["0xFF", "2 pi", "3 xor 4", "50% * 8"] {
            fires("foreign-syntax", &format!("{{{{#expr: {text}}}}}"));
        }
    }

    #[test]
    fn a_footnote_template_is_blamed_where_it_is_called() {
        for note in ["<sup>[source?]</sup>", "{{#tag:ref|{{{1}}}}}"] {
            let case = Case::new(&format!(
                "Template:T = {{{{#expr: {{{{{{1}}}}}} * 2}}}}\nTemplate:Note = {note}\n{{{{T|12{{{{Note|a}}}}}}}}"
            ));
            assert_eq!(case.fixed(), ("{{T|12}}{{Note|a}}".into(), false));
        }
    }

    #[test]
    fn a_number_that_other_pages_may_print_stays_as_it_is() {
        assert_eq!(
            fixed("Template:People = 1,234,567\n{{#expr: {{People}} * 2}}"),
            ("{{#expr: {{formatnum:{{People}}|R}} * 2}}".into(), false)
        );
        assert!(
            Case::new("Template:Length = 12 km\n{{#expr: {{Length}} * 2}}").findings()[0]
                .fix
                .is_none()
        );
    }

    #[test]
    fn a_template_is_left_alone_if_reading_back_would_mislead_another_caller() {
        let template = "Template:T = {{{1}}} makes {{#expr: {{{1}}} * 2}}";
        let case = Case::new(&format!("{template}\n{{{{T|1,234,567}}}} {{{{T|3,5}}}}"));
        assert_eq!(case.fixed(), ("{{T|1234567}} {{T|3,5}}".into(), false));
        let case =
            Case::new(&format!("{template}\n{{{{T|1.234,5}}}} {{{{T|2.5}}}}")).language("de");
        assert_eq!(case.fixed(), ("{{T|1234.5}} {{T|2.5}}".into(), false));
    }

    #[test]
    fn every_calculation_reads_a_printed_value_back() {
        let case =
            Case::new("Template:T = {{{1}}} {{#expr: {{{1}}}-1}} {{#expr: {{{1}}}+1}}\n{{T|২০০০}}")
                .language("bn");
        assert_eq!(
            case.fixed().0,
            "{{{1}}} {{#expr: {{formatnum:{{{1}}}|R}}-1}} {{#expr: {{formatnum:{{{1}}}|R}}+1}}"
        );
    }

    #[test]
    fn a_template_that_prints_the_value_reads_it_back() {
        let case = Case::new("Template:T = {{{1}}} makes {{#expr: {{{1}}} * 2}}\n{{T|1,234,567}}");
        assert_eq!(
            case.fixed(),
            (
                "{{{1}}} makes {{#expr: {{formatnum:{{{1}}}|R}} * 2}}".into(),
                true
            )
        );
    }
}
