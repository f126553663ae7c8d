use super::shared::printed_by_modules;
use crate::evidence::{
    Context, Fault, Landing, Lead, Oddness, Proposal, Run, Skeleton, Values, WitnessPlan, rule,
};
use crate::expand::{Evaluation, Expansion, Reach, Source};
use crate::expr::{Binary, Calculation, NodeKind, Unary};
use crate::wikitext::Node;

rule! {
    /// A calculation prints `-0`.
    ///
    /// Rounding a small negative number keeps its sign, and so does multiplying zero by a negative
    /// number. Adding zero drops the sign: `0 + (…)`. That is safe, unless the call can also give
    /// an integer or nothing at all. A template is reported if an ordinary argument brings the `-0`
    /// out. In an attribute or in CSS it does no harm, whichever template writes that.
    ///
    /// With `--modules all`, so it is for a number that a module calculates and prints.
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
    looks_at: [Evaluation(check), Expansion(check_modules)],
    triggers: [Trigger::CALCULATION],
    needs_one_of: [Zero],
    traits: [HarmlessInMarkup],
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
    does_harm: has_ordinary_keys,
};

/// A made-up key that no `#switch` knows leaves a minus before 0, which no ordinary call does.
fn has_ordinary_keys(trial: &Run) -> bool {
    let mut operands = trial.expansion.evaluations.iter().flat_map(|it| it.input);
    !operands.any(|piece| matches!(piece.source, Source::NoCase(_)))
}

fn check_modules<'a>(_: &Expansion<'a>, run: &Run<'a>) -> Vec<Fault<'a>> {
    let help = "have the module add 0 to it before it prints it";
    printed_by_modules(&RULE, Oddness::NegativeZero, help, run)
}

fn check<'a>(evaluation: &Evaluation<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    if evaluation.reach == Reach::Dropped
        || !evaluation.value()?.is_negative_zero()
        || run.landing(evaluation) == Some(Landing::Markup)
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
        Some((function, first)) if function.calculates() && !function.role(1).is_branch() => first,
        // Another template has had its own search, but not with what this one calculates.
        _ => return lead.runs_wikitext && lead.reads_result,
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
            fixed("Template:T = {{#expr: {{{1}}} * {{{2}}} }}\n{{T|-1|0}}"),
            ("{{#expr: 0 + ({{{1}}} * {{{2}}}) }}".into(), false)
        );
    }

    #[test]
    fn zero_is_not_added_where_a_blank_gives_nothing() {
        let findings = Case::new("Template:T = {{#expr: {{{1|}}} }}\n{{T|-0}}").findings();
        assert!(findings[0].fix.is_none());
        assert!(!findings[0].help().unwrap().contains("0 +"));
    }

    #[test]
    fn nobody_reads_markup() {
        for text in [
            "<span style=\"\n left:Z;\">a</span>",
            "<span title='a\"b' data-x=Z>a</span>",
            "<div style='top:Z%'>a</div>",
            "{| width=Z\n|}",
            "{|\n|- height=Z\n| a || width=Z | b\n|}",
            "style=\"order: Z\"",
            "margin-top: Z%;",
            "[[File:A.png|Zpx]]",
            "{{#css: .a { order: Z } }}",
            "{{#tag:span|a|style=order:Z}}",
            "<b id=\"{{#if:{{#property:P1}}|Z}}\">a</b>",
            "Template:Box = <div style=\"order:{{{1}}}\">a</div>\n{{Box|Z}}",
        ] {
            let text = text.replace('Z', "{{#expr: -0.2 round 0}}");
            assert!(Case::new(&text).rules().is_empty(), "{text}");
        }
    }

    #[test]
    fn people_read_what_stands_beside_markup() {
        for text in [
            "a <b and width = Z",
            "top: Z",
            "{|\n| width=5 | Z\n|}",
            "{|\n| x = Z || b\n|}",
            "Template:Box = <div style=\"order:{{{1}}}\">{{{1}}}</div>\n{{Box|Z}}",
        ] {
            let text = text.replace('Z', "{{#expr: -0.2 round 0}}");
            assert_eq!(Case::new(&text).rules(), ["negative-zero"], "{text}");
        }
    }

    #[test]
    fn a_template_is_judged_by_where_its_callers_put_it() {
        let offset = "Template:X = {{#expr: {{{1}}} - 25 round 0}}";
        let pin = "Template:Pin = <b style=\"order:{{X|{{{1}}}}}\">a</b>";
        let rules = |rest: &str| Case::new(&format!("{offset}\n{rest}")).rules();
        assert!(rules(pin).is_empty());
        assert!(rules("<b id=\"{{X|40}}\">a</b>").is_empty());
        assert_eq!(rules(&format!("{pin}\n{{{{X|40}}}}")), ["negative-zero"]);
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
        let witness = |text| {
            Case::new(text).findings()[0]
                .witness
                .clone()
                .unwrap()
                .into_string()
        };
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
