//! What an evaluation holds, told once for all rules. Most need one rare thing, and are not asked
//! without it.

use crate::expand::{Evaluation, Piece, Source};
use crate::expr::{Binary, Node, NodeKind, Number};

#[derive(Clone, Copy)]
pub(crate) enum Sign {
    /// A value that is not finite, or too large for a float to hold every integer.
    HugeValue,
    /// An operation that gives the float 0, or -0.
    Zero,
    Div,
    Round,
    /// A result that jumps: that of `#ifexpr`, a comparison, a remainder, or dropping a fraction.
    Step,
    /// A number with `-` or `/` right after it.
    GluedOperator,
    /// A number with a second point.
    SecondPoint,
    /// Text that another calculation, a function or a module printed.
    Printed,
    /// A parameter or a `#switch` that gave nothing.
    Blank,
    Unknown,
}

#[derive(Clone, Copy)]
pub(crate) struct Signs(u16);

impl Signs {
    /// Stands for any evaluation, also one with no sign.
    pub const ANY: Self = Self(u16::MAX);
    const OF_EVERY_EVALUATION: Self = Self(1 << 15);

    pub const fn of(mut signs: &[Sign]) -> Self {
        let mut bits = 0;
        while let [sign, rest @ ..] = signs {
            (bits, signs) = (bits | 1 << *sign as u16, rest);
        }
        Self(bits)
    }

    pub fn in_evaluation(evaluation: &Evaluation) -> Self {
        let mut signs = Self::OF_EVERY_EVALUATION;
        signs.add(
            evaluation
                .calculation
                .has_second_point
                .then_some(Sign::SecondPoint),
        );
        signs.add(evaluation.is_condition.then_some(Sign::Step));
        for node in &evaluation.calculation.nodes {
            signs.add(of_kind(node, evaluation.text));
            signs.add(of_value(node));
        }
        for piece in evaluation.input {
            signs.add(of_piece(piece));
        }
        signs
    }

    fn add(&mut self, sign: Option<Sign>) {
        self.0 |= sign.map_or(0, |sign| 1 << sign as u16);
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

fn of_kind(node: &Node, text: &str) -> Option<Sign> {
    match node.kind {
        NodeKind::Literal => matches!(text.as_bytes().get(node.token.end)?, b'-' | b'/')
            .then_some(Sign::GluedOperator),
        NodeKind::Unary(operator, _) => operator.drops_fraction().then_some(Sign::Step),
        NodeKind::Binary(Binary::Div, ..) => Some(Sign::Div),
        NodeKind::Binary(Binary::Round, ..) => Some(Sign::Round),
        NodeKind::Binary(Binary::Mod | Binary::Fmod, ..) => Some(Sign::Step),
        NodeKind::Binary(operator, ..) => operator.is_comparison().then_some(Sign::Step),
        NodeKind::Constant | NodeKind::Hole => None,
    }
}

fn of_value(node: &Node) -> Option<Sign> {
    let value = node.value?;
    if value == Number::Float(0.0) {
        return (!matches!(node.kind, NodeKind::Literal)).then_some(Sign::Zero);
    }
    let is_ordinary = value.as_float().abs() < Number::FLOAT_EXACT_LIMIT as f64;
    (!is_ordinary).then_some(Sign::HugeValue)
}

fn of_piece(piece: &Piece) -> Option<Sign> {
    match piece.source {
        Source::Computed(_) | Source::Printed(_) => Some(Sign::Printed),
        Source::Blank(_) | Source::NoCase(_) => Some(Sign::Blank),
        Source::Unknown(_) => Some(Sign::Unknown),
        _ => None,
    }
}
