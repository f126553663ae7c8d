use crate::evidence::{Fault, Proposal, Run, rule};
use crate::expand::{CallSite, Evaluation, Expansion, Piece, Reach, Source, Text};
use crate::expr::{Binary, Calculation, Node, NodeKind};

rule! {
    /// A remainder follows its quotient without its leading zeros, as in `3:5` for 185 seconds.
    ///
    /// That holds after `:`, a point or a group separator, for a remainder of 60 or of a power of
    /// ten. The fix pads it, and is unsafe since readers then see other digits.
    ///
    /// ```wikitext reported
    /// {{#expr: floor(185 / 60)}}:{{#expr: 185 mod 60}}
    /// {{#expr: floor(1205 / 100)}}.{{#expr: 1205 mod 100}}
    /// ```
    ///
    /// ```wikitext quiet
    /// {{#expr: floor(185 / 60)}}:{{padleft:{{#expr: 185 mod 60}}|2|0}}
    /// {{#expr: floor(185 / 60)}} min {{#expr: 185 mod 60}} s
    /// ```
    name: "unpadded-remainder",
    category: Pitfall,
    severity: Warning,
    looks_at: [Evaluation(check)],
    triggers: [Trigger::CALCULATION],
    needs_one_of: [Step],
}

const GROUP_SEPARATORS: [&str; 8] = [
    ",", ".", " ", "'", "\u{A0}", "\u{202F}", "&nbsp;", "&thinsp;",
];

fn check<'a>(evaluation: &Evaluation<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    let value = evaluation
        .value()
        .filter(|_| evaluation.reach == Reach::Shown)?
        .as_float();
    let divisor = divisor_of_remainder(&evaluation.calculation)?;
    let width = width_of_remainders(divisor)?;
    let is_short = (0.0..10f64.powi(width - 1)).contains(&value);
    if !is_short || !run.expansion.uses_store && !may_follow_separator(evaluation.call_site) {
        return None;
    }
    if divisor != 1000.0 && follows_typed_space(evaluation.call_site) {
        return None;
    }
    let full = run.in_full();
    let twin = full
        .evaluations
        .iter()
        .position(|it| it.is_twin_of(evaluation))?;
    let (quotient, separator) = before_result(full.output, twin, 0)?;
    let fits = match &*separator {
        ":" => true,
        // After a point, a lone 0 says the same as several.
        "." | "," if divisor != 60.0 => value != 0.0 || separator == "," && divisor == 1000.0,
        other => divisor == 1000.0 && GROUP_SEPARATORS.contains(&other),
    };
    if !fits || !is_quotient(&quotient, divisor, full) {
        return None;
    }
    let shown = format!("{}{separator}{}", quotient.text, evaluation.value()?);
    let (document, span) = (
        evaluation.call_site.document(),
        evaluation.call_site.call.span,
    );
    let fault = Fault::of_call(
        &RULE,
        evaluation,
        format!("this lacks its leading zero in \"{shown}\""),
    );
    let padded = Proposal::wrap(document, span, "{{padleft:", &format!("|{width}|0}}}}"));
    Some(
        fault
            .showing(shown)
            .help("pad it with padleft")
            .propose([padded]),
    )
}

/// `a mod n`, or `a - floor(a / n) * n`, or a fraction times `n`; also once it is rounded.
fn divisor_of_remainder(calculation: &Calculation) -> Option<f64> {
    let nodes = &calculation.nodes;
    let value = |index: usize| nodes[index].value.map(|value| value.as_float());
    let mut node = nodes.last()?;
    loop {
        node = match node.kind {
            NodeKind::Binary(Binary::Mod | Binary::Fmod, _, right) => return value(right),
            NodeKind::Binary(Binary::Minus, _, right) => {
                return factor_of_whole(&nodes[right], nodes);
            }
            NodeKind::Binary(Binary::Times, left, right) if is_fraction(&nodes[left], nodes) => {
                return value(right);
            }
            NodeKind::Binary(Binary::Round, left, _) => &nodes[left],
            NodeKind::Unary(operator, operand) if operator.drops_fraction() => &nodes[operand],
            // Minutes from seconds: `(a mod 3600) / 60`.
            NodeKind::Binary(Binary::Divide | Binary::Div, left, right) => {
                let NodeKind::Binary(Binary::Mod | Binary::Fmod, _, whole) = nodes[left].kind
                else {
                    return None;
                };
                return Some(value(whole)? / value(right)?);
            }
            _ => return None,
        };
    }
}

fn is_whole(node: &Node) -> bool {
    matches!(node.kind, NodeKind::Unary(operator, _) if operator.drops_fraction())
}

fn is_fraction(node: &Node, nodes: &[Node]) -> bool {
    matches!(node.kind, NodeKind::Binary(Binary::Minus, _, right) if is_whole(&nodes[right]))
}

fn factor_of_whole(product: &Node, nodes: &[Node]) -> Option<f64> {
    let NodeKind::Binary(Binary::Times, left, right) = product.kind else {
        return None;
    };
    let factor = [(left, right), (right, left)]
        .into_iter()
        .find(|(whole, _)| is_whole(&nodes[*whole]));
    Some(
        nodes[factor.map_or(right, |(_, factor)| factor)]
            .value?
            .as_float(),
    )
}

fn width_of_remainders(divisor: f64) -> Option<i32> {
    (2..=6)
        .find(|width| divisor == 10f64.powi(*width))
        .or((divisor == 60.0).then_some(2))
}

/// A quick test, which spares most pages a second expansion.
fn may_follow_separator(call_site: CallSite) -> bool {
    call_site.chain().any(|CallSite { frame, call }| {
        let mut calls = frame.document.calls_around(call.span);
        calls.any(|call| {
            frame.document.text()[..call.span.start].ends_with([
                ':', '.', ',', ';', '\'', '}', '>', ' ', '\u{A0}', '\u{202F}',
            ])
        })
    })
}

/// As in `12° {{…}}`. After markup a space may be trimmed, but after plain text it stays.
fn follows_typed_space(call_site: CallSite) -> bool {
    let before = call_site.document().text()[..call_site.call.span.start].strip_suffix(' ');
    let is_plain = |last: char| last.is_alphanumeric() || matches!(last, '°' | '′' | '\'');
    before.is_some_and(|text| text.ends_with(is_plain))
}

/// The number that stands before a result in some text, and what is typed between them.
fn before_result<'a>(
    text: Text<'a>,
    evaluation: usize,
    depth: usize,
) -> Option<(Piece<'a>, String)> {
    const MAX_DEPTH: usize = 3;
    let is_result =
        |piece: &Piece| matches!(piece.source, Source::Computed(it) if it == evaluation);
    let Some(place) = text.iter().position(is_result) else {
        return text.iter().find_map(|piece| match piece.source {
            Source::Tag(marker) if depth < MAX_DEPTH => {
                before_result(marker.body, evaluation, depth + 1)
            }
            _ => None,
        });
    };
    let is_made = |piece: &Piece| !piece.text.is_empty() && piece.typed().is_none();
    let quotient = text[..place].iter().rposition(is_made)?;
    Some((
        text[quotient],
        text[quotient + 1..place]
            .iter()
            .map(|piece| piece.text)
            .collect(),
    ))
}

/// Whether a piece is the result of a division by the divisor or a multiple, or a whole part.
fn is_quotient(piece: &Piece, divisor: f64, expansion: &Expansion) -> bool {
    let index = match piece.source {
        Source::Computed(index) => index,
        Source::Printed(printed) => {
            return printed.from.iter().any(|it| {
                matches!(it.source, Source::Computed(_)) && is_quotient(it, divisor, expansion)
            });
        }
        _ => return false,
    };
    let calculation = &expansion.evaluations[index].calculation;
    let divides = calculation.operations().any(|(_, operator, _, right)| {
        matches!(operator, Binary::Divide | Binary::Div)
            && right.value.is_some_and(|it| it.as_float() % divisor == 0.0)
    });
    divides || calculation.nodes.last().is_some_and(is_whole)
}
