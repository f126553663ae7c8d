use super::shared::case_labels;
use crate::evidence::{Fault, Proposal, Run, rule};
use crate::expand::{Function, Read, Reader, Source};
use crate::expr::{Binary, NodeKind, numeric_value};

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
    /// ```
    ///
    /// ```wikitext quiet
    /// {{#switch: {{#expr: -211 mod 10}}|1=I|5=V|9=IX}}
    /// {{#switch: {{#expr: -3 mod 2}}|0=even|odd}} {{#switch: {{#expr: -1 mod 3}}|0=a|1|-2=b|2|-1=c}}
    /// ```
    name: "negative-remainder",
    category: Pitfall,
    severity: Warning,
    looks_at: [Read(check)],
}

fn check<'a>(read: &Read<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    let mut filled = read.text.iter().filter(|piece| !piece.is_blank());
    let (Reader::Comparison, Source::Computed(index), None) =
        (read.reader, filled.next()?.source, filled.next())
    else {
        return None;
    };
    let evaluation = &run.expansion.evaluations[index];
    let remainder = evaluation
        .value()
        .map(|value| value.as_float())
        .filter(|value| *value < 0.0)?;
    let (nodes, result) = (
        &evaluation.calculation.nodes,
        evaluation.calculation.nodes.last()?,
    );
    let NodeKind::Binary(Binary::Mod, dividend, divisor) = result.kind else {
        return None;
    };
    let period = nodes[divisor].value?.as_float().trunc();
    let is_shifted = matches!(
        nodes[dividend].kind,
        NodeKind::Binary(Binary::Plus | Binary::Minus, ..)
    );
    let takes_last_digits = [10.0, 100.0, 1000.0].contains(&period) && !is_shifted;
    if takes_last_digits {
        return None;
    }
    let meant = remainder + period;
    let (document, switch) = (read.call_site.document(), read.call_site.call);
    let (Function::Switch, first) = document.function(switch, run.library())? else {
        return None;
    };
    let cases: Vec<f64> = case_labels(document, switch, run.library())
        .filter_map(|(_, label)| Some(numeric_value(label.of(document.text()))?.as_float()))
        .collect();
    if cases.contains(&remainder) || !cases.contains(&meant) {
        return None;
    }

    let producer = evaluation.call_site.document();
    let again = |divisor: &str| format!(" + {divisor}) mod {divisor}");
    let typed_divisor = evaluation
        .source_of(nodes[divisor].outer.clone())
        .map(|span| span.of(producer.text()));
    let in_place = evaluation
        .source_of(result.span.clone())
        .zip(typed_divisor)
        .map(|(span, divisor)| Proposal::wrap(producer, span, "(", &again(divisor)));
    // Others may want the sign of what a template gives.
    let ending = again(&evaluation.text[nodes[divisor].outer.clone()]) + "}}";
    let at_switch = Proposal::wrap(
        document,
        first.span(switch).trimmed(document.text()),
        "{{#expr: (",
        &ending,
    );
    let message = format!("mod gives {remainder}, not {meant}, and #switch has no case for that");
    let fault = Fault::of_part(&RULE, evaluation, result.span.clone(), message)
        .at(read.call_site, !read.is_speculative);
    Some(
        fault
            .help("add the divisor, and take mod again")
            .propose(in_place)
            .propose([at_switch]),
    )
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
