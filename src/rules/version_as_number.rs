use std::cmp::Ordering;
use std::collections::BTreeSet;

use crate::evidence::{Fault, Proviso, Run, SharedCause, readable, rule};
use crate::expand::{Evaluation, Frame, Piece, piece_at};
use crate::expr::{Calculation, Node, NodeKind, Unary};
use crate::wikitext::Span;

rule! {
    /// Versions are compared as decimals, so that 1.10 counts as older than 1.4.
    ///
    /// It takes the whole input to tell. One parameter must get values such as 1.9 and 1.10, which
    /// count up as versions do, and its value must only be compared. The finding is at the
    /// comparison, with the pages for which that comes out wrong.
    ///
    /// ```wikitext reported
    /// Template:Added = {{#ifexpr: {{{1}}} <= 1.4|old|new}}
    /// {{Added|1.1}} {{Added|1.9}} {{Added|1.10}}
    /// ```
    ///
    /// ```wikitext quiet
    /// Template:Cost = {{#ifexpr: {{{1}}} <= 1.4|cheap|dear}} {{#expr: {{{1}}} * 2}}
    /// {{Cost|1.1}} {{Cost|1.9}} {{Cost|1.10}}
    /// ```
    name: "version-as-number",
    category: Pitfall,
    severity: Warning,
    looks_at: [Evaluation(check)],
    triggers: [Trigger::CALCULATION],
    needs_one_of: [Step],
    traits: [NormalInPreview],
}

/// It sorts before any number, so it is among the remarks that are kept.
const IN_ARITHMETIC: &str = " arithmetic";
const NAMES_OF_VERSIONS: [&str; 4] = ["version", "patch", "release", "firmware"];
/// How many minor versions in a row a wiki may fail to mention.
const WIDEST_GAP: u32 = 6;

/// An argument that is compared, with the parameter that it was typed for.
struct Compared<'a> {
    frame: &'a Frame<'a>,
    span: Span,
    /// Such as `Template:Item|added`.
    parameter: String,
}

fn check<'a>(evaluation: &Evaluation<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    if !evaluation.text.contains('.') {
        return None;
    }
    let mut found = None;
    for (node, operator, left, right) in evaluation.calculation.operations() {
        if !operator.is_comparison() {
            continue;
        }
        let [left, right] = [left, right].map(|side| without_plus(side, &evaluation.calculation));
        let [left_text, right_text] = [left, right].map(|side| &evaluation.text[side.span.clone()]);
        let versions = version(left_text).zip(version(right_text));
        let Some((left_version, right_version)) = versions else {
            continue;
        };
        let is_wrong =
            node.value?.is_true() != operator.holds_for(Some(left_version.cmp(&right_version)));
        for compared in [left, right]
            .into_iter()
            .filter_map(|side| compared(evaluation, side))
        {
            let topic = format!("versions in {}", compared.parameter);
            let is_calculated = run
                .expansion
                .evaluations
                .iter()
                .any(|it| compared.is_calculated_in(it));
            for remark in [left_text, right_text]
                .into_iter()
                .chain(is_calculated.then_some(IN_ARITHMETIC))
            {
                run.remark(evaluation.call_site, &topic, remark);
            }
            let as_decimals = left.value?.compare(right.value?)?;
            if is_wrong && found.is_none() {
                found = Some(fault(
                    evaluation,
                    node,
                    [left_text, right_text],
                    as_decimals,
                    topic,
                ));
            }
        }
    }
    found
}

fn without_plus<'c>(mut node: &'c Node, calculation: &'c Calculation) -> &'c Node {
    while let NodeKind::Unary(Unary::Plus, operand) = node.kind {
        node = &calculation.nodes[operand];
    }
    node
}

fn fault<'a>(
    evaluation: &Evaluation<'a>,
    comparison: &Node,
    [left, right]: [&str; 2],
    order: Ordering,
    topic: String,
) -> Fault<'a> {
    let relation = match order {
        Ordering::Less => "older than",
        Ordering::Equal => "the same as",
        Ordering::Greater => "newer than",
    };
    let message = format!(
        "versions are compared as decimals, so {} counts as {relation} {}",
        readable(left),
        readable(right)
    );
    let is_named_so = NAMES_OF_VERSIONS
        .iter()
        .any(|name| topic["versions in ".len()..].to_lowercase().contains(name));
    let asked = topic.clone();
    let proviso = Proviso::new(topic.clone(), move |wiki| {
        are_versions(wiki.remarks(&asked), is_named_so)
    });
    let fault = Fault::of_part(&RULE, evaluation, comparison.span.clone(), message);
    Fault {
        proviso: Some(proviso),
        ..fault
    }
    .sharing(SharedCause::OnPage(topic))
    .help("compare the parts before and after the point one by one; #explode gives each")
}

/// `1.10`, or a bare `2`.
fn version(text: &str) -> Option<(u32, u32)> {
    let (major, minor) = text.split_once('.').unwrap_or((text, "0"));
    let number = |digits: &str| digits.parse().ok().filter(|_| !digits.starts_with('+'));
    number(major).zip(number(minor))
}

/// Prices and measures have leading zeros, or jump to 25, 50 and 99. Versions count on from 9.
fn are_versions(remarks: &BTreeSet<String>, is_named_so: bool) -> bool {
    let has_leading_zero = |text: &String| {
        text.split_once('.')
            .is_some_and(|(_, it)| it.len() > 1 && it.starts_with('0'))
    };
    if remarks.contains(IN_ARITHMETIC) || remarks.iter().any(has_leading_zero) {
        return false;
    }
    let versions = BTreeSet::from_iter(remarks.iter().filter_map(|text| version(text)));
    let minors = BTreeSet::from_iter(versions.iter().map(|(_, minor)| *minor.max(&9)));
    // Who writes 1.1 and 1.9 does not write 1.10 for the same number.
    let has_twins = (versions.iter()).any(|(major, _)| {
        [1, 9, 10]
            .iter()
            .all(|minor| versions.contains(&(*major, *minor)))
    });
    let widest_gap = if has_twins {
        2 * WIDEST_GAP
    } else {
        WIDEST_GAP
    };
    let mut steps = minors.iter().zip(minors.iter().skip(1));
    let counts_up = steps.all(|(last, next)| next - last <= widest_gap);
    let has_short_minor = |major| versions.range((major, 1)..=(major, 9)).next().is_some();
    let ends_in_zero =
        |(major, minor): &(u32, u32)| *minor >= 10 && minor % 10 == 0 && has_short_minor(*major);
    let passes_nine =
        |(major, minor): &(u32, u32)| (10..=12).contains(minor) && versions.contains(&(*major, 9));
    is_named_so
        || counts_up
            && versions.len() > 2
            && versions
                .iter()
                .any(|it| ends_in_zero(it) || passes_nine(it))
}

/// None unless the operand is a whole argument of a template on the way to the calculation.
fn compared<'a>(evaluation: &Evaluation<'a>, operand: &Node) -> Option<Compared<'a>> {
    let (mut piece, _) = piece_at(evaluation.input, operand.span.start)?;
    if piece.text.trim().len() != operand.span.len() {
        return None;
    }
    piece.text = piece.text.trim();
    let (frame, span) = piece.typed()?;
    let is_called_there =
        |callee: &&Frame<'a>| callee.caller.is_some_and(|it| it.frame.is_same(frame));
    let callee = evaluation
        .call_site
        .chain()
        .map(|it| it.frame)
        .find(is_called_there)?;
    let argument = callee
        .arguments()
        .iter()
        .find(|argument| argument.part.span.contains(span))?;
    let parameter = format!("{}|{}", callee.document.page.name, argument.name);
    Some(Compared {
        frame,
        span,
        parameter,
    })
}

impl<'a> Compared<'a> {
    fn is_calculated_in(&self, evaluation: &Evaluation<'a>) -> bool {
        let is_own = |piece: &Piece<'a>| {
            piece
                .typed()
                .is_some_and(|(frame, span)| frame.is_same(self.frame) && span.overlaps(self.span))
        };
        let is_own_number = |node: &&Node| {
            piece_at(evaluation.input, node.token.start).is_some_and(|(piece, _)| is_own(&piece))
        };
        let calculation = &evaluation.calculation;
        evaluation.input.iter().any(is_own)
            && calculation
                .nodes
                .iter()
                .filter(is_own_number)
                .any(|node| is_in_arithmetic(node, calculation))
    }
}

/// A bare sign is no arithmetic.
fn is_in_arithmetic(node: &Node, calculation: &Calculation) -> bool {
    let is_sign = |it: &&Node| matches!(it.kind, NodeKind::Unary(Unary::Plus | Unary::Minus, _));
    let mut above = std::iter::successors(node.parent, |it| calculation.nodes[*it].parent)
        .map(|it| &calculation.nodes[it]);
    above.find(|it| !is_sign(it)).is_some_and(
        |it| !matches!(it.kind, NodeKind::Binary(operator, ..) if operator.is_comparison()),
    )
}
