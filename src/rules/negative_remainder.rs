use super::shared::{case_labels, case_results, default_case};
use crate::evidence::{Fault, Proposal, Run, rule};
use crate::expand::functions::SWITCH;
use crate::expand::{Document, Read, Reader};
use crate::expr::{Binary, Calculation, Node, NodeKind, numeric_value};
use crate::wikitext::{Call, Span};

rule! {
    /// `mod` gives a negative number, and a `#switch` over the remainders has no case for it.
    ///
    /// The remainder has the sign of what is divided, so `-2 mod 7` is -2, not 5. The unsafe fix
    /// adds the divisor and takes `mod` again. A plain `mod 10` is left alone: it takes a last
    /// digit, and that of -211 is not 9.
    ///
    /// ```wikitext reported
    /// Template:Day = {{#switch: {{#expr: ({{{1}}} - 3) mod 3}}|0=early|1=noon|2=late}}
    /// {{Day|1}}
    /// {{#switch: {{#expr: -2 mod 3 + 1}}|1=a|2=b|3=c}}
    /// ```
    ///
    /// ```wikitext quiet
    /// {{#switch: {{#expr: -211 mod 10}}|1=I|5=V|9=IX}}
    /// {{#switch: {{#expr: -5 mod 4}}|0=leap|1|2|3|#default=common}}
    /// {{#switch: {{#expr: -3 mod 2}}|0=even|odd}} {{#switch: {{#expr: -1 mod 3}}|0=a|1|-2=b|2|-1=c}}
    /// ```
    name: "negative-remainder",
    category: Pitfall,
    severity: Warning,
    looks_at: [Read(check)],
    triggers: [Trigger::CALCULATION],
}

fn check<'a>(read: &Read<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    if read.reader != Reader::Comparison {
        return None;
    }
    let evaluation = run.expansion.evaluation_behind(read.text)?;
    let remainder = Remainder::in_result_of(&evaluation.calculation)?;
    let (document, switch) = (read.call_site.document(), read.call_site.call);
    let first = document.call_of(switch, &SWITCH, run.library())?;
    let given = evaluation.value()?.as_float();
    if !lacks_case(document, switch, given, given + remainder.period, run) {
        return None;
    }

    let Remainder {
        node,
        divisor,
        value,
        period,
    } = remainder;
    let producer = evaluation.call_site.document();
    let again = |divisor: &str| format!(" + {divisor}) mod {divisor}");
    let typed_divisor = evaluation
        .source_of(divisor.outer.clone())
        .map(|span| span.of(producer.text()));
    let in_place = evaluation
        .source_of(node.span.clone())
        .zip(typed_divisor)
        .map(|(span, divisor)| Proposal::wrap(producer, span, "(", &again(divisor)));
    // Others may want the sign of what a template gives.
    let at_switch = node.parent.is_none().then(|| {
        let ending = again(&evaluation.text[divisor.outer.clone()]) + "}}";
        let subject = first.span(switch).trimmed(document.text());
        Proposal::wrap(document, subject, "{{#expr: (", &ending)
    });
    let meant = value + period;
    let message = format!("mod gives {value}, not {meant}, and #switch has no case for that");
    let fault = Fault::of_part(&RULE, evaluation, node.span.clone(), message)
        .at(read.call_site, !read.is_speculative);
    Some(
        fault
            .help("add the divisor, and take mod again")
            .propose(in_place)
            .propose(at_switch),
    )
}

/// A `mod` that gave a negative number.
struct Remainder<'c> {
    node: &'c Node,
    divisor: &'c Node,
    value: f64,
    period: f64,
}

impl<'c> Remainder<'c> {
    /// It is the result, or a number is added to it, as for cases that count from 1.
    fn in_result_of(calculation: &'c Calculation) -> Option<Self> {
        let nodes = &calculation.nodes;
        let is_number = |index: usize| nodes[index].kind == NodeKind::Literal;
        let node = match nodes.last()?.kind {
            NodeKind::Binary(Binary::Plus, left, right) if is_number(right) => &nodes[left],
            NodeKind::Binary(Binary::Plus, left, right) if is_number(left) => &nodes[right],
            _ => nodes.last()?,
        };
        let NodeKind::Binary(Binary::Mod, dividend, divisor) = node.kind else {
            return None;
        };
        let (value, divisor) = (node.value?.as_float(), &nodes[divisor]);
        let period = divisor.value?.as_float().trunc();
        let is_shifted = matches!(
            nodes[dividend].kind,
            NodeKind::Binary(Binary::Plus | Binary::Minus, ..)
        );
        let takes_last_digits = [10.0, 100.0, 1000.0].contains(&period) && !is_shifted;
        (value < 0.0 && !takes_last_digits).then_some(Self {
            node,
            divisor,
            value,
            period,
        })
    }
}

/// Whether `given` falls to the default, while `meant` has a case that gives something else.
fn lacks_case(document: &Document, switch: &Call, given: f64, meant: f64, run: &Run) -> bool {
    let case_for = |wanted: f64| {
        let is_it = |label: Span| {
            numeric_value(label.of(document.text())).is_some_and(|it| it.as_float() == wanted)
        };
        let mut labels = case_labels(document, switch, run.library());
        labels.find_map(|(place, label)| is_it(label).then_some(place))
    };
    let (None, Some(case)) = (case_for(given), case_for(meant)) else {
        return false;
    };
    let results = case_results(document, switch);
    let default = default_case(document, switch, run.library());
    results[case] != default.map_or("", |place| results[place])
}

#[cfg(test)]
mod tests {
    use crate::testing::fixed;

    #[test]
    fn the_divisor_is_added() {
        assert_eq!(
            fixed("Template:T = {{#switch: {{#expr: ({{{1}}} - 3) mod 3}}|0=a|1=b|2=c}}\n{{T|1}}")
                .0,
            "{{#switch: {{#expr: (({{{1}}} - 3) mod 3 + 3) mod 3}}|0=a|1=b|2=c}}"
        );
        assert_eq!(
            fixed("Template:M = {{#expr: ({{{1}}} - 3) mod 3}}\n{{#switch: {{M|1}}|0=a|1=b}}").0,
            "{{#switch: {{#expr: ({{M|1}} + 3) mod 3}}|0=a|1=b}}"
        );
    }
}
