use super::shared::UnreadArgument;
use crate::evidence::{Fault, Proposal, Run, WrittenCall, readable, rule};
use crate::expand::functions::FORMAT_NUM;
use crate::expand::{
    CallSite, Document, Evaluation, Expansion, Library, Piece, Printed, Printer, Source, flatten,
    only_filled,
};
use crate::expr::numeric_value;
use crate::finding::Severity;
use crate::wiki::Numerals;
use crate::wikitext::{Call, Node};

rule! {
    /// A formatted number is read as another number, with no error.
    ///
    /// `formatnum` with `R` takes out the separator of thousands, also where that was meant as the
    /// decimal mark. And where a point groups thousands, as in German, `#expr` reads the `12.000`
    /// of `formatnum` as 12. On such a wiki, an argument like `41.250` is a note. The unsafe fix
    /// hands `#expr` the bare number.
    ///
    /// With `--modules all`, an argument such as `1,500` or `12 km` is reported if a module cannot
    /// read it, and goes on with 0.
    ///
    /// ```wikitext reported
    /// Template:Double = {{#expr: {{formatnum:{{{1}}}|R}} * 2}}
    /// {{Double|12,5}}
    /// {{Double|1.234,56}}
    /// ```
    ///
    /// ```wikitext quiet
    /// Template:Double = {{#expr: {{formatnum:{{{1}}}|R}} * 2}}
    /// {{Double|12,500.5}} {{Double|12,34,567}}
    /// ```
    name: "misread-number",
    category: Pitfall,
    severity: Warning,
    looks_at: [Evaluation(check), Call(check_written), Expansion(check_modules)],
    triggers: [Trigger::CALCULATION],
    traits: [TakesOver],
}

fn check<'a>(evaluation: &Evaluation<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    // Templates pass anything at all through `#expr` to see whether it is a number.
    if evaluation.is_only_compared {
        return None;
    }
    let numerals = run.library().site().numerals()?;
    let fault = evaluation
        .input
        .iter()
        .find_map(|piece| match piece.source {
            Source::Printed(printed) if printed.printer == Printer::FormatNum => {
                grouped_with_points(piece.text, printed, evaluation, run.library())
            }
            Source::Printed(printed) if printed.printer == Printer::Respelling => {
                lost_decimal_mark(piece.text, printed, numerals, run.library())
            }
            Source::Typed(_) if run.context.wants_notes && numerals.separator == "." => {
                typed_with_point(piece, evaluation)
            }
            _ => None,
        })?;
    Some(fault.during(evaluation))
}

fn check_modules<'a>(expansion: &Expansion<'a>, run: &Run<'a>) -> Vec<Fault<'a>> {
    let invocations = expansion.invocations.iter();
    let mut faults = Vec::new();
    for invocation in invocations.filter(|it| !it.is_speculative) {
        let suspects = UnreadArgument::of(invocation, false, run).into_iter();
        let misread = suspects.filter(|it| counts_as_zero(it, invocation.call_site, run));
        faults.extend(misread.map(|it| it.fault(&RULE, "takes 0").at(invocation.call_site, true)));
    }
    faults
}

/// The page may also show the argument as it is typed, which is no sign that it was read.
fn counts_as_zero<'a>(argument: &UnreadArgument<'a>, invoke: CallSite<'a>, run: &Run<'a>) -> bool {
    let output = |text| {
        run.with_edit(invoke, argument.document, (argument.span, text))
            .output
    };
    let (typed, bare) = (argument.typed(), &*argument.bare);
    let shown = output(typed);
    let is_as_with = |number| shown.replace(typed, number) == output(number);
    is_as_with("0") && !is_as_with(bare) && shown != output(bare)
}

/// Where a point groups thousands, it goes wrong from 1000 on.
fn check_written<'a>(written: &WrittenCall<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    let (document, library) = (written.document, run.library());
    if !written.function.calculates() || library.site().numerals()?.separator != "." {
        return None;
    }
    let call = written
        .first
        .nodes(written.call)
        .iter()
        .find_map(|node| match node {
            Node::Call(call) if call.arguments.is_empty() => {
                let (function, first) = document.function(call, library)?;
                (function.is(&FORMAT_NUM) && !first.nodes(call).is_empty()).then_some(call)
            }
            _ => None,
        })?;
    let message = "from 1000 on, formatnum writes a point that #expr takes for the decimal mark";
    Some(at_formatnum(document, call, message.into(), library).in_call(written.call))
}

fn at_formatnum<'a>(
    document: &'a Document,
    call: &Call,
    message: String,
    library: &Library,
) -> Fault<'a> {
    let bare = document
        .function(call, library)
        .map(|(_, first)| first.span(call).trimmed(document.text()));
    let proposal =
        bare.map(|bare| Proposal::replace(document, call.span, bare.of(document.text())));
    Fault::new(&RULE, document, call.span, message)
        .advise("calculate with the bare number, and format only the result")
        .propose(proposal)
}

fn grouped_with_points<'a>(
    written: &str,
    printed: &Printed<'a>,
    evaluation: &Evaluation<'a>,
    library: &Library,
) -> Option<Fault<'a>> {
    let meant = numeric_value(&flatten(printed.from))?.as_float().abs();
    let digits = written.trim_start_matches(['-', '\u{2212}']);
    let read: f64 = digits
        .split_inclusive('.')
        .take(2)
        .collect::<String>()
        .trim_end_matches('.')
        .parse()
        .ok()?;
    if meant < 1000.0 || read >= 1000.0 {
        return None;
    }
    let message = format!(
        "this writes {}, which #expr reads as {read}",
        readable(written)
    );
    let mut fault = at_formatnum(
        printed.call_site.document(),
        printed.call_site.call,
        message,
        library,
    );
    // Other text may show what it writes.
    let reader = evaluation.call_site;
    if !(printed.call_site.frame.is_same(reader.frame) && reader.call.span.contains(fault.span)) {
        let operand = evaluation.segments.iter().find(|segment| {
            segment.node.is_some() && evaluation.text[segment.range.clone()].trim() == written
        });
        fault.proposals = Vec::from_iter(operand.map(|operand| {
            Proposal::wrap(reader.document(), operand.source, "{{formatnum:", "|R}}")
        }));
    }
    Some(fault)
}

fn lost_decimal_mark<'a>(
    read: &str,
    printed: &Printed<'a>,
    numerals: &Numerals,
    library: &Library,
) -> Option<Fault<'a>> {
    let (document, call) = (printed.call_site.document(), printed.call_site.call);
    let piece = only_filled(printed.from)?;
    document.call_of(call, &FORMAT_NUM, library)?;
    let given = piece.text.trim();
    let (whole, fraction) = given
        .rsplit_once(numerals.separator)
        .filter(|_| matches!(numerals.separator, "." | ","))?;
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let bare_whole = whole.replace(numerals.decimal_mark, "");
    let is_computed = matches!(piece.source, Source::Computed(_));
    let is_no_group = is_computed
        || fraction.len() != 3
        || whole.trim_start_matches('-') == "0"
        || bare_whole != whole;
    if !is_digits(fraction) || !is_digits(bare_whole.trim_start_matches('-')) || !is_no_group {
        return None;
    }
    let message = format!(
        "formatnum takes the \"{}\" out of {}, which leaves {}",
        numerals.separator,
        readable(given),
        readable(read)
    );
    let Some((frame, span)) = piece.typed() else {
        return Some(at_formatnum(document, call, message, library));
    };
    let (span, meant) = (
        span.trimmed(frame.document.text()),
        format!("{bare_whole}{}{fraction}", numerals.decimal_mark),
    );
    let fault = Fault::new(&RULE, frame.document, span, message).help(format!("write {meant}"));
    Some(fault.propose([Proposal::replace(frame.document, span, meant)]))
}

fn typed_with_point<'a>(piece: &Piece<'a>, evaluation: &Evaluation<'a>) -> Option<Fault<'a>> {
    let (frame, span) = piece
        .typed()
        .filter(|(frame, _)| !frame.is_same(evaluation.call_site.frame))?;
    let (typed, span) = (piece.text.trim(), span.trimmed(frame.document.text()));
    let (whole, rest) = typed
        .split_once('.')
        .filter(|_| numeric_value(typed).is_some())?;
    let looks_grouped =
        (1..=3).contains(&whole.len()) && !whole.starts_with(['0', '-']) && rest.len() == 3;
    let message = format!(
        "#expr reads the point in {typed} as the decimal mark, though on this wiki it groups thousands"
    );
    let fault = Fault::new(&RULE, frame.document, span, message)
        .help(format!("if thousands are meant, write {whole}{rest}"));
    looks_grouped.then_some(Fault {
        severity: Severity::Note,
        ..fault
    })
}

#[cfg(test)]
mod tests {
    use crate::testing::{Case, fixed};

    #[test]
    fn the_bare_number_is_handed_on() {
        for (text, mended) in [
            (
                "{{#expr: {{formatnum:1234567}} / 4}}",
                "{{#expr: 1234567 / 4}}",
            ),
            (
                "{{#expr: {{formatnum:{{#expr: 5/2}}|R}} * 2}}",
                "{{#expr: {{#expr: 5/2}} * 2}}",
            ),
            (
                "{{#expr: {{formatnum:2.5|R}} * 2}}",
                "{{#expr: {{formatnum:2,5|R}} * 2}}",
            ),
            (
                "Template:T = {{#expr: {{formatnum:{{{1}}}}} / 4}}",
                "{{#expr: {{{1}}} / 4}}",
            ),
            (
                "Template:N = {{formatnum:12000}}\n{{#expr: {{N}} / 4}}",
                "{{#expr: {{formatnum:{{N}}|R}} / 4}}",
            ),
        ] {
            let case = Case::new(text).language("de");
            assert_eq!(case.rules(), ["misread-number"], "{text}");
            assert_eq!(case.fixed().0, mended);
        }
        assert_eq!(
            fixed("{{#expr: {{formatnum:1.234,5|R}} }}").0,
            "{{#expr: {{formatnum:1234.5|R}} }}"
        );
    }

    #[test]
    fn a_module_may_add_the_unit_that_a_bare_number_lacks() {
        let text = "Module:Size = return { f = function (frame) local size = frame.args[1] \
                    return (tonumber(size) or 0) > 0 and size .. 'px' or size end }\n\
                    {{#invoke:Size|f|220px}}";
        let case = Case::new(text).with(|settings| settings.rules.runs_all_modules = true);
        assert!(case.rules().is_empty());
    }

    #[test]
    fn a_typed_point_is_only_a_note() {
        let case =
            || Case::new("Template:T = {{#expr: {{{1}}} * 3.142}}\n{{T|41.250}}").language("de");
        assert!(case().rules().is_empty());
        assert!(
            case()
                .with(|settings| settings.rules.is_audit = true)
                .rules()
                .contains(&"misread-number")
        );
    }
}
