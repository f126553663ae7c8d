use crate::evidence::{Context, Fault, Lead, Proposal, Run, Skeleton, Values, WitnessPlan, rule};
use crate::expand::{CallSite, Evaluation, Function, Reach};
use crate::expr::{Binary, Calculation, NodeKind, Unary};
use crate::wikitext::Node;

rule! {
    /// A calculation prints `-0`.
    ///
    /// Rounding a small negative number keeps its sign, and so does multiplying zero by a negative
    /// number. Adding zero drops the sign: `0 + (…)`. That is safe, unless the call can also give
    /// an integer or nothing at all. A template is reported if an ordinary argument brings the `-0`
    /// out. In a `style` attribute it does no harm.
    ///
    /// ```wikitext reported
    /// {{#expr: -0.2 round 0}}
    /// <div style="top: 0">{{#expr: -0.2 round 0}}</div>
    /// Template:Celsius = {{#expr: ({{{1}}} - 32) / 1.8 round 0}}
    /// ```
    ///
    /// ```wikitext quiet
    /// {{#expr: 0 + (-0.2 round 0)}}
    /// {{#ifexpr: -0.2 round 0|a|b}}
    /// <div style="top: {{#expr: -0.2 round 0}}px"></div>
    /// Template:Feet = {{#expr: {{{1}}} * 3.28 round 0}}
    /// ```
    name: "negative-zero",
    category: NegativeZero,
    severity: Warning,
    looks_at: [Evaluation(check)],
    witness: WITNESS,
}

static WITNESS: WitnessPlan = WitnessPlan {
    is_worth_trying: may_give_negative_zero,
    bases: &["1", "10000"],
    values: &[
        Values::Each(&["1", "2050"]),
        Values::NearZeros,
        Values::Each(&["0.1", "0.999", "0.001", "0"]),
    ],
    does_harm: |_| true,
};

fn check<'a>(evaluation: &Evaluation<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    if evaluation.reach == Reach::Dropped
        || !evaluation.value()?.is_negative_zero()
        || evaluation.call_site.chain().any(is_in_style)
    {
        return None;
    }
    let (document, call) = (evaluation.call_site.document(), evaluation.call_site.call);
    let proposal = document.function(call, run.library()).map(|(_, first)| {
        let written =
            Calculation::with_holes(&Skeleton::with_holes(document, call, first).text, run.php());
        let is_sure = written.error.is_none() && !written.is_guessed;
        let is_safe = is_sure
            && written
                .nodes
                .len()
                .checked_sub(1)
                .is_some_and(|result| is_float(&written, result));
        Proposal::wrap(
            document,
            first.span(call).trimmed(document.text()),
            "0 + (",
            ")",
        )
        .safe_if(is_safe)
    });
    Some(
        Fault::of_call(&RULE, evaluation, "this prints \"-0\"")
            .help("add zero: 0 + (…)")
            .propose(proposal),
    )
}

/// Whether a call stands in a `style` attribute, where `-0px` is as good as `0px` and nobody reads
/// it.
fn is_in_style(call_site: CallSite) -> bool {
    const LONGEST_STYLE: usize = 500;
    let before = &call_site.document().text()[..call_site.call.span.start];
    let before = &before[before.ceil_char_boundary(before.len().saturating_sub(LONGEST_STYLE))..];
    before.rsplit_once('"').is_some_and(|(attribute, value)| {
        let name = attribute
            .trim_end()
            .strip_suffix('=')
            .map(|name| name.trim_end().to_ascii_lowercase());
        name.is_some_and(|name| name.ends_with("style")) && !value.contains(['>', '\n'])
    })
}

/// Whether a node is a float whatever its holes hold.
fn is_float(calculation: &Calculation, mut index: usize) -> bool {
    let mut undecided = Vec::new();
    loop {
        match calculation.nodes[index].kind {
            NodeKind::Unary(Unary::Plus | Unary::Minus | Unary::Abs, operand) => {
                undecided.push(operand)
            }
            NodeKind::Binary(Binary::Round | Binary::Fmod, ..)
            | NodeKind::Literal
            | NodeKind::Constant => return true,
            NodeKind::Binary(operator, left, right)
                if operator != Binary::Mod
                    && operator.precedence() > Binary::Round.precedence() =>
            {
                undecided.extend([left, right]);
            }
            NodeKind::Unary(Unary::Trunc | Unary::Not, _)
            | NodeKind::Binary(..)
            | NodeKind::Hole => {}
            NodeKind::Unary(..) => return true,
        }
        let Some(next) = undecided.pop() else {
            return false;
        };
        index = next;
    }
}

/// Without a way below zero, or with a last step that drops the sign, ordinary arguments cannot
/// give `-0`.
fn may_give_negative_zero(lead: &Lead, context: &Context) -> bool {
    let first = match lead.template.function(lead.call, context.library) {
        Some((Function::Expr, first)) => first,
        Some(_) => return false,
        // The other template has had its own search, but not with what this one calculates.
        None => return lead.reads_result,
    };
    let skeleton = Skeleton::with_holes(lead.template, lead.call, first);
    let written = Calculation::with_holes(&skeleton.text, context.options.php);
    if written.error.is_some() || written.is_guessed {
        return true;
    }
    let has_calls = first
        .nodes(lead.call)
        .iter()
        .any(|node| matches!(node, Node::Call(_)));
    (goes_below_zero(&written) || has_calls) && !drops_sign(&written)
}

fn goes_below_zero(written: &Calculation) -> bool {
    written.nodes.iter().any(|node| match node.kind {
        NodeKind::Unary(operator, _) => {
            matches!(
                operator,
                Unary::Minus | Unary::Ln | Unary::Sin | Unary::Cos | Unary::Tan
            )
        }
        NodeKind::Binary(operator, ..) => operator == Binary::Minus,
        _ => false,
    })
}

fn drops_sign(written: &Calculation) -> bool {
    written
        .nodes
        .last()
        .is_some_and(|result| match result.kind {
            NodeKind::Unary(operator, _) => {
                matches!(operator, Unary::Abs | Unary::Trunc | Unary::Not)
            }
            NodeKind::Binary(Binary::Plus, left, right) => [left, right]
                .iter()
                .any(|side| written.nodes[*side].kind == NodeKind::Literal),
            NodeKind::Binary(operator, ..) => {
                operator == Binary::Mod || operator.precedence() < Binary::Round.precedence()
            }
            _ => false,
        })
}

#[cfg(test)]
mod tests {
    use crate::testing::{Case, fixed};

    #[test]
    fn the_fix_is_safe_only_on_a_float() {
        assert_eq!(
            fixed("{{#expr: -0.2 round 0 }}"),
            ("{{#expr: 0 + (-0.2 round 0) }}".into(), true)
        );
        assert_eq!(
            fixed("Template:T = {{#expr: {{{1}}} }}\n{{T|-0}}"),
            ("{{#expr: 0 + ({{{1}}}) }}".into(), false)
        );
    }

    #[test]
    fn formatnum_shows_it_too() {
        assert_eq!(
            Case::new("{{formatnum: {{#expr: -0.2 round 0}} }}").rules(),
            ["negative-zero"]
        );
        assert!(
            Case::new("{{#len: {{#expr: -0.2 round 0}} }}")
                .rules()
                .is_empty()
        );
    }

    #[test]
    fn witnesses_come_from_the_template_s_own_numbers() {
        let witness = |text| Case::new(text).findings()[0].witness.clone().unwrap();
        assert_eq!(
            witness("Template:C = {{#expr: ({{{1}}} - 32) / 1.8 round 0}}"),
            "{{C|31.9}}"
        );
        assert_eq!(
            witness(
                "Template:F = {{#switch: {{{to}}}|F={{#expr: {{{k}}} * 1.8 - 459.67 round 0}}}}"
            ),
            "{{F|k=255.3|to=F}}"
        );
    }
}
