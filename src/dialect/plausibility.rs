//! Whether text that parses as a calculation was meant as one. Much prose does parse: `12:30`,
//! `1234 (2010)`, `~500`.

use super::functions::{self, Form};
use super::syntax::literal;
use super::syntax::tree::{Call, Kind, Link, Node, Op};
use super::word_list::lists;

/// From the best to the worst, so that the whole is the maximum of its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Verdict {
    Calculation,
    /// Probably a calculation, but it has another use.
    Doubtful,
    Prose,
}

pub(super) fn judge(tree: &Node, source: &str) -> Verdict {
    judge_within(tree, source, false)
}

fn verdict(is_prose: bool, is_doubtful: bool) -> Verdict {
    match (is_prose, is_doubtful) {
        (true, _) => Verdict::Prose,
        (_, true) => Verdict::Doubtful,
        _ => Verdict::Calculation,
    }
}

/// Outside the argument of `sin` and its kin, degrees are a unit like any other.
fn judge_within(node: &Node, source: &str, mut is_angle: bool) -> Verdict {
    let own = match &node.kind {
        Kind::Name(name) if name == "deg" || name == "rad" => verdict(!is_angle, false),
        Kind::Name(name) => verdict(functions::constant(name).is_none(), false),
        // `[1]` marks a footnote.
        Kind::Group(inner) if !source[node.span.clone()].starts_with(['(', '（']) => {
            verdict(!matches!(inner.kind, Kind::Run(..)), true)
        }
        // `~500` is about five hundred.
        Kind::Prefix(operator, operand) if operator.op == Op::BitNot => {
            verdict(decimal(operand).is_some(), true)
        }
        // A percent sign may only be the unit of the number before it.
        Kind::Postfix(_, operator) => verdict(
            operator.op == Op::Degrees && !is_angle,
            operator.op == Op::Percent,
        ),
        // A raised number also marks a footnote, but hardly after a 10.
        Kind::Raised(_, parts) => verdict(false, decimal(&parts[0]) != Some("10")),
        Kind::Run(first, links) => judge_run(first, links, source),
        Kind::Call(call) => {
            is_angle =
                functions::find_loosely(&call.name).is_some_and(|function| function.takes_angle());
            judge_call(call, source)
        }
        _ => Verdict::Calculation,
    };
    node.kind
        .children()
        .into_iter()
        .map(|child| judge_within(child, source, is_angle))
        .fold(own, Verdict::max)
}

fn decimal(node: &Node) -> Option<&str> {
    match &node.kind {
        Kind::Number(text) if literal::split_radix(text).is_none() => Some(text),
        _ => None,
    }
}

fn is_numeral(node: &Node) -> bool {
    matches!(node.kind, Kind::Number(_) | Kind::Placeholder)
}

fn judge_run(first: &Node, links: &[Link], source: &str) -> Verdict {
    let lefts = [first]
        .into_iter()
        .chain(links.iter().map(|link| &link.operand));
    let mut worst = Verdict::Calculation;
    let mut previous_separator = None;
    for (left, link) in lefts.zip(links) {
        let (operator, right) = (&link.operator, &link.operand);
        let is_tight =
            left.span.end == operator.span.start && operator.span.end == right.span.start;
        let separator =
            (is_tight && is_numeral(left) && is_numeral(right)).then_some(operator.text.as_str());
        let repeats = separator.is_some() && separator == previous_separator;
        let numbers = decimal(left).zip(decimal(right));
        worst = worst.max(match operator.text.as_str() {
            "" => judge_juxtaposition(left, right),
            ":" if separator.is_some() => {
                verdict(repeats || numbers.is_some_and(is_clock_time), true)
            }
            // A dash also joins the ends of a range, and the parts of a date.
            "-" if !["-", "−", "&minus;"].contains(&&source[operator.span.clone()]) => {
                let rises =
                    numbers.is_some_and(|(from, to)| from.parse::<f64>().ok() < to.parse().ok());
                let is_padded =
                    numbers.is_some_and(|(from, to)| is_zero_padded(from) || is_zero_padded(to));
                verdict(repeats && is_padded, separator.is_some() || rises)
            }
            // The raised dot is also a decimal point.
            "·" => verdict(false, separator.is_some()),
            _ => Verdict::Calculation,
        });
        previous_separator = separator;
    }
    worst
}

fn is_zero_padded(digits: &str) -> bool {
    digits.len() == 2 && digits.starts_with('0')
}

fn is_clock_time((hours, minutes): (&str, &str)) -> bool {
    let at_most =
        |digits: &str, limit: u8| digits.parse::<u8>().is_ok_and(|number| number <= limit);
    minutes.len() == 2 && at_most(hours, 24) && at_most(minutes, 59)
}

fn judge_juxtaposition(left: &Node, right: &Node) -> Verdict {
    let is_spaced = left.span.end < right.span.start;
    match (&left.kind, &right.kind) {
        // `1234 (2010)` is a figure and its year.
        (_, Kind::Group(inner)) if is_numeral(left) => verdict(
            is_spaced && is_numeral(inner),
            is_spaced || is_numeral(inner) || decimal(left).is_none(),
        ),
        // `5 sec + 3` counts seconds.
        (_, Kind::Call(call)) if call.name == "sec" && !call.bracketed => Verdict::Prose,
        // `sin 2 pi` and `1 / 2 pi` are grouped in two ways.
        (Kind::Call(call), _) if !call.bracketed => Verdict::Doubtful,
        (Kind::Run(_, links), _) if links[0].operator.op == Op::Divide => Verdict::Doubtful,
        // A parameter beside a bracket may hold an operator.
        (Kind::Placeholder, _) | (_, Kind::Placeholder) => Verdict::Doubtful,
        _ => Verdict::Calculation,
    }
}

fn judge_call(call: &Call, source: &str) -> Verdict {
    if !call.bracketed {
        // `ln 2²` may square the 2 or the logarithm.
        let binds_tighter = match &call.arguments[0].kind {
            Kind::Run(_, links) => links[0].operator.op != Op::TimesTenTo,
            Kind::Raised(..) => true,
            other => matches!(other, Kind::Postfix(_, operator) if operator.op != Op::Degrees),
        };
        return verdict(false, binds_tighter);
    }
    // The colon of `sum(1:5)` makes a range.
    if let [
        Node {
            kind: Kind::Run(_, links),
            ..
        },
    ] = &call.arguments[..]
        && links[0].operator.text == ":"
        && lists("sum prod mean median min max", &call.name)
    {
        return Verdict::Prose;
    }
    // The comma of `floor(3,5)` or `max(1,234, 5)` is likelier part of a number.
    let takes_one =
        functions::find_loosely(&call.name).is_some_and(|it| matches!(it.form, Form::Native(_)));
    let splits_digits = |pair: &&[Node]| {
        let (before, after) = (&source[..pair[0].span.end], &source[pair[1].span.start..]);
        pair[0].span.end + 1 == pair[1].span.start
            && before.ends_with(|last: char| last.is_ascii_digit())
            && after.starts_with(|first: char| first.is_ascii_digit())
    };
    let commas = call.arguments.windows(2).filter(splits_digits).map(|pair| {
        let digits = source[pair[1].span.clone()]
            .bytes()
            .take_while(u8::is_ascii_digit)
            .count();
        verdict(takes_one || call.name == "ln", digits == 3)
    });
    commas.max().unwrap_or(Verdict::Calculation)
}
