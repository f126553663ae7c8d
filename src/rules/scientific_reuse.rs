use super::shared::brackets_for_call;
use crate::evidence::{Fault, Proposal, Run, Values, WitnessPlan, read_alike, readable, rule};
use crate::expand::{
    Effects, Evaluation, Expansion, Library, Options, Piece, Printed, Printer, Reach, Read, Reader,
    Source, Text, flatten,
};
use crate::expr::{self, Number};

rule! {
    /// A result that `#expr` or a module printed with an exponent is read again.
    ///
    /// `#expr` prints 14 digits, with an exponent below 0.0001 and from 10^14. Another calculation
    /// or a comparison then reads a slightly different number, `formatnum` turns `1.1E-5` into `0`,
    /// `#number_format` turns `1.0E+15` into `1`, and a digit glued to the end lands in the
    /// exponent. Where one call stands in the other, the unsafe fix puts brackets in its place. A
    /// template is reported if an ordinary argument changes what it shows in this way.
    ///
    /// ```wikitext reported
    /// {{#expr: {{#expr: 10^15 + 1}} - 10^15}}
    /// {{#expr: 1 / 100000}}0
    /// Template:Share = {{formatnum: {{#expr: {{{1}}} / 8000000000}} }}
    /// ```
    ///
    /// ```wikitext quiet
    /// {{#expr: 6e23 / 2e20}} {{#expr: {{#expr: 2 + 2}} * 3}}
    /// ```
    name: "scientific-reuse",
    category: ScientificReuse,
    severity: Warning,
    looks_at: [
        Operands(check_operands),
        Operands(check_module_operands),
        Read(check_read),
        Read(check_module_read),
        Expansion(check_output),
    ],
    triggers: [Trigger::CALCULATION, Trigger::Feeds(Effects::RUNS_MODULE, Effects::FORMATS)],
    needs_one_of: [Printed],
    traits: [OvertakesNotes],
    witness: WITNESS,
}

static WITNESS: WitnessPlan = WitnessPlan {
    is_worth_trying: |lead, _| lead.reads_result,
    bases: &["1", "10000", "123456789"],
    values: &[Values::Each(&["1", "0.001", "987654321"])],
    does_harm: exponents_change_the_page,
};

/// Each result with an exponent in the text, and the text that follows it.
fn exponents_in<'r, 'a>(
    text: Text<'a>,
    expansion: &'r Expansion<'a>,
) -> impl Iterator<Item = (&'r Evaluation<'a>, Text<'a>)> {
    text.iter()
        .enumerate()
        .filter_map(move |(index, piece)| Some((producer(piece, expansion)?, &text[index + 1..])))
}

fn producer<'r, 'a>(piece: &Piece<'a>, expansion: &'r Expansion<'a>) -> Option<&'r Evaluation<'a>> {
    match piece.source {
        Source::Computed(index) => {
            Some(&expansion.evaluations[index]).filter(|producer| producer.prints_exponent())
        }
        Source::Printed(printed) if printed.printer == Printer::Respelling => printed
            .from
            .iter()
            .find_map(|from| producer(from, expansion)),
        _ => None,
    }
}

/// Another calculation reads it.
fn check_operands<'a>(reader: &Evaluation<'a>, run: &Run<'a>) -> Vec<Fault<'a>> {
    if reader.error().is_some() {
        return Vec::new();
    }
    let describe = |(producer, after)| {
        let read = expr::evaluate(&printed(producer), run.php()).unwrap_or_default();
        let loss = glued_digit(after).unwrap_or_else(|| lost(producer, read));
        let fault = fault(producer, "another calculation reads", &loss).during(reader);
        fault.propose(brackets(producer, reader, run.library()))
    };
    exponents_in(reader.input, &run.expansion)
        .map(describe)
        .collect()
}

/// A comparison or `formatnum` reads it.
fn check_read<'a>(read: &Read<'a>, run: &Run<'a>) -> Vec<Fault<'a>> {
    let mut faults = Vec::new();
    for (producer, after) in
        exponents_in(read.text, &run.expansion).filter(|(producer, _)| producer.matters)
    {
        // Unlike `#expr`, PHP reads an exponent exactly, so a comparison loses only what printing
        // lost.
        let compared = expr::numeric_value(&printed(producer));
        if read.reader == Reader::Comparison
            && compared == producer.value()
            && flatten(read.text) == printed(producer)
        {
            continue;
        }
        let loss = glued_digit(after).unwrap_or_else(|| lost(producer, compared));
        let (reader, written) = match read.reader {
            Reader::Comparison => ("a comparison reads", None),
            Reader::FormatNum => (
                "formatnum reads",
                run.library()
                    .site()
                    .numerals()
                    .and_then(|numerals| numerals.format_number(&flatten(read.text))),
            ),
            Reader::NumberFormat(written) => ("#number_format reads", Some(written.into())),
            Reader::Padding(_) | Reader::Test => continue,
        };
        let outcome = written
            .as_ref()
            .map_or(loss, |written| format!("and shows as {written}"));
        let mut fault = fault(producer, reader, &outcome);
        (fault.shows_result, fault.result) = (true, written);
        faults.push(fault.at(read.call_site, !read.is_speculative));
    }
    faults
}

/// A digit on the page is glued to it.
fn check_output<'a>(expansion: &Expansion<'a>, run: &Run<'a>) -> Vec<Fault<'a>> {
    let shows_exponent =
        |producer: &Evaluation| producer.reach == Reach::Shown && producer.prints_exponent();
    if !expansion.evaluations.iter().any(shows_exponent) {
        return Vec::new();
    }
    let describe = |(producer, after): (_, Text)| {
        let loss = glued_digit(after)?;
        let digits = after
            .iter()
            .flat_map(|piece| piece.text.chars())
            .take_while(char::is_ascii_digit);
        let seen: String = printed(producer).chars().chain(digits.take(20)).collect();
        Some(fault(producer, "the page shows", &loss).showing(seen))
    };
    let whole = run.in_full();
    exponents_in(whole.output, whole)
        .filter_map(describe)
        .collect()
}

fn check_module_operands<'a>(reader: &Evaluation<'a>, _: &Run<'a>) -> Option<Fault<'a>> {
    let fault = of_module(
        reader.input,
        "the calculation that uses it gets 14 digits at most",
    )?;
    reader.error().is_none().then(|| fault.during(reader))
}

fn check_module_read<'a>(read: &Read<'a>, _: &Run<'a>) -> Option<Fault<'a>> {
    let fault = of_module(read.text, "that can be formatted into a wrong number")?;
    // A comparison reads such a number just as Lua printed it.
    let formats = matches!(read.reader, Reader::FormatNum | Reader::NumberFormat(_));
    formats.then(|| fault.at(read.call_site, !read.is_speculative))
}

/// Lua too prints 14 digits, with an exponent below 0.0001 and from 10^14.
fn of_module<'a>(text: Text<'a>, outcome: &str) -> Option<Fault<'a>> {
    text.iter().find_map(|piece| {
        let Source::Printed(
            printed @ Printed {
                printer: Printer::Module,
                ..
            },
        ) = piece.source
        else {
            return None;
        };
        let mut words = piece.text.split([' ', '*', '/', '(', ')', '^']);
        let number = words.find(|word| {
            (word.contains("e+") || word.contains("e-")) && expr::numeric_value(word).is_some()
        })?;
        let message = format!(
            "this module gives its number as {number}, in scientific notation, and {outcome}"
        );
        let fault = Fault::new(
            &RULE,
            printed.call_site.document(),
            printed.call_site.call.span,
            message,
        );
        Some(fault.help("the module needs an edit: have it give plain digits, with string.format"))
    })
}

fn printed(producer: &Evaluation) -> String {
    producer
        .value()
        .map(|value| value.to_string())
        .unwrap_or_default()
}

fn fault<'a>(producer: &Evaluation<'a>, reader: &str, loss: &str) -> Fault<'a> {
    let message = format!("this prints {}, which {reader} {loss}", printed(producer));
    Fault::of_call(&RULE, producer, readable(&message))
        .help("calculate in one expression, or round or scale the result before it is passed on")
}

fn glued_digit(after: Text) -> Option<String> {
    let next = after.iter().find_map(|piece| piece.text.chars().next())?;
    next.is_ascii_digit()
        .then(|| format!("with the digit {next} in its exponent"))
}

fn lost(producer: &Evaluation, read: Option<Number>) -> String {
    match (producer.value(), read) {
        (Some(value), Some(read)) if read != value => {
            format!(
                "as {}, not {}",
                read.full_precision(),
                value.full_precision()
            )
        }
        _ => "back; that is exact for this value, but only up to 14 digits".into(),
    }
}

fn brackets<'a>(
    producer: &Evaluation<'a>,
    reader: &Evaluation<'a>,
    library: &Library,
) -> Option<Proposal<'a>> {
    let is_inside = std::ptr::eq(producer.call_site.frame, reader.call_site.frame)
        && reader
            .segments
            .binary_search_by_key(&producer.call_site.call.span, |segment| segment.source)
            .is_ok();
    is_inside
        .then(|| {
            brackets_for_call(
                reader.call_site.document(),
                producer.call_site.call,
                library,
            )
        })
        .flatten()
}

fn exponents_change_the_page(trial: &Run) -> bool {
    let (shown, without_exponents) = trial.outputs_with(Options {
        avoids_exponents: true,
        ..trial.options
    });
    !read_alike(&shown, &without_exponents)
}

#[cfg(test)]
mod tests {
    use crate::testing::{Case, fixed};

    #[test]
    fn the_message_says_what_was_lost() {
        let text = "{{#expr: {{#expr: 10^15+1}} - 10^15}}";
        assert!(
            Case::new(text).findings()[0]
                .message()
                .ends_with("as 1000000000000000, not 1000000000000001")
        );
        assert_eq!(fixed(text), ("{{#expr: (10^15+1) - 10^15}}".into(), false));
    }

    #[test]
    fn brackets_do_not_take_the_place_of_a_guarded_call() {
        assert!(
            Case::new("{{#expr: 2 * {{#iferror: {{#expr: 0.000011}}|0}} }}").findings()[0]
                .fix
                .is_none()
        );
    }

    #[test]
    fn comparisons_read_it_too() {
        assert_eq!(
            Case::new("{{#ifeq: {{#expr: 10^15+1}}|1000000000000000|a|b}}").rules(),
            ["scientific-reuse"]
        );
        assert_eq!(
            Case::new("{{#if: {{#expr: {{#expr: 10^15+1}} + 1}}|a}}").rules(),
            ["constant-condition"]
        );
    }
}
