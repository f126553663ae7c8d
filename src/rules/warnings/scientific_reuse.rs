use crate::expand::{
    Evaluation, Expansion, Library, LooseMatch, Piece, Printer, Reach, Source, Text, flatten,
};
use crate::expr::{self, Number};
use crate::rules::examine::Run;
use crate::rules::notes::nested_expr;
use crate::rules::{Fault, Proposal, readable};

rule! {
    /// A result that was printed with an exponent is read again.
    ///
    /// `#expr` prints 14 digits, with an exponent below 0.0001 and from 10^14. Another calculation
    /// or a comparison then reads a slightly different number, `formatnum` turns `1.1E-5` into `0`,
    /// and a digit glued to the end lands in the exponent. Where one call stands in the other, the
    /// unsafe fix puts brackets in its place. A template is reported if an ordinary argument
    /// changes what it shows in this way.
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
    "scientific-reuse", ScientificReuse, Warning
}

/// Each result with an exponent in the text, and the text that follows it.
pub(super) fn exponents_in<'r, 'a>(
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

/// Whether a comparison matched a printed exponent, which makes it this rule's business.
pub(super) fn explains(matched: &LooseMatch, expansion: &Expansion) -> bool {
    [matched.left, matched.right]
        .iter()
        .any(|side| side.contains("E+") || side.contains("E-"))
        && expansion
            .evaluations
            .iter()
            .any(Evaluation::prints_exponent)
}

pub(super) fn check<'a>(run: &Run<'a>, faults: &mut Vec<Fault<'a>>) {
    let expansion = &run.expansion;
    if !expansion
        .evaluations
        .iter()
        .any(Evaluation::prints_exponent)
    {
        return;
    }
    for reader in expansion
        .evaluations
        .iter()
        .filter(|reader| reader.matters && reader.error().is_none())
    {
        for (producer, after) in exponents_in(reader.input, expansion) {
            let loss = glued_digit(after).unwrap_or_else(|| {
                lost(
                    producer,
                    expr::evaluate(&printed(producer), run.options.php).unwrap_or_default(),
                )
            });
            let fault = fault(producer, "another calculation reads", &loss).during(reader);
            faults.push(fault.propose(brackets(producer, reader, run.library())));
        }
    }
    for read in &expansion.reads {
        for (producer, after) in
            exponents_in(read.text, expansion).filter(|(producer, _)| producer.matters)
        {
            // Unlike `#expr`, PHP reads an exponent exactly, so a comparison loses only what
            // printing lost.
            let compared = expr::numeric_value(&printed(producer));
            if read.is_comparison
                && compared == producer.value()
                && flatten(read.text) == printed(producer)
            {
                continue;
            }
            let loss = glued_digit(after).unwrap_or_else(|| lost(producer, compared));
            let written = run
                .library()
                .language()
                .format_number(&flatten(read.text))
                .filter(|_| !read.is_comparison);
            let mut fault = match &written {
                Some(written) => fault(
                    producer,
                    "formatnum reads",
                    &format!("and writes {written}"),
                ),
                None => fault(
                    producer,
                    if read.is_comparison {
                        "a comparison reads"
                    } else {
                        "formatnum reads"
                    },
                    &loss,
                ),
            };
            (fault.shows_result, fault.result) = (true, written);
            faults.push(fault.at(read.site, !read.is_speculative));
        }
    }
    if expansion
        .evaluations
        .iter()
        .any(|producer| producer.reach == Reach::Shown && producer.prints_exponent())
    {
        let whole = run.in_full();
        for (producer, after) in exponents_in(whole.output, whole) {
            if let Some(loss) = glued_digit(after) {
                let digits = after
                    .iter()
                    .flat_map(|piece| piece.text.chars())
                    .take_while(char::is_ascii_digit);
                let seen: String = printed(producer).chars().chain(digits.take(20)).collect();
                faults.push(fault(producer, "the page shows", &loss).showing(seen));
            }
        }
    }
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
    let is_inside = std::ptr::eq(producer.site.frame, reader.site.frame)
        && reader
            .segments
            .binary_search_by_key(&producer.site.call.span, |segment| segment.source)
            .is_ok();
    is_inside
        .then(|| nested_expr::brackets(reader.site.document(), producer.site.call, library))
        .flatten()
}

#[cfg(test)]
mod tests {
    use crate::rules::support::testing::{Case, fixed};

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
        assert!(
            Case::new("{{#if: {{#expr: {{#expr: 10^15+1}} + 1}}|a}}")
                .rules()
                .is_empty()
        );
    }
}
